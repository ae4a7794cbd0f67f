import random
from fractions import Fraction

import numpy as np
import pytest
from reference import MODEL, matches

import asymkit
from asymkit.waves.equations import WATER
from asymkit.waves.model import double_base
from asymkit.waves.modelbranches import least_ripple_bond, pole
from asymkit.waves.remainder import Truncation
from asymkit.waves.resonance import phase
from asymkit.waves.selection import select

WAVE = select(None, None)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("row", MODEL)
def test_reference_values(row, digits):
    found = asymkit.solve_model(
        row["bond"], order=row["order"], energy_condition=row["energy_condition"], digits=digits
    )
    assert matches(found.Fbar, row["Fbar"])
    assert matches(found.qbar_trough, row["qbar_trough"])


def test_every_digit_of_a_double_precision_solution_is_right():
    choose = random.Random(3)
    resonant = Fraction(f"{pole(double_base(WAVE, Truncation(), False), phase(WAVE, WATER), 20) * (1 + 1e-7):.15g}")
    cases = [
        (Fraction(choose.randint(100, 9000), 10**6), choose.choice(["0.05", "0.4", "0.7"]), choose.choice([2, 5]))
        for _ in range(10)
    ]
    for bond, energy, order in [(resonant, "0.4", 2), *cases]:
        quick, exact = (asymkit.solve_model(bond, energy=energy, order=order, digits=d) for d in (None, 18))
        for name in ("F", "Fbar", "qbar_trough", "q_trough"):
            assert matches(getattr(exact, name), getattr(quick, name)), (bond, energy, name)


def test_poles_fall_where_sin_g_vanishes_with_an_error_that_shrinks_with_b():
    base, angle = double_base(WAVE, Truncation(), False), phase(WAVE, WATER)
    errors = [abs(angle.count(pole(base, angle, count)) - count) for count in (15, 30, 60, 120)]
    assert errors[0] < 0.1
    ratios = np.array(errors[:-1]) / errors[1:]
    assert ratios.min() > 2
    assert ratios[-1] == pytest.approx(2, rel=0.1)


def test_the_least_ripple_on_the_papers_branch():
    bond = least_ripple_bond(double_base(WAVE, Truncation(), False), phase(WAVE, WATER), 20)
    assert bond == pytest.approx(0.00133, abs=5e-6)


def test_the_profile_holds_the_solution():
    found = asymkit.solve_model(0.00133)
    profile = found.profile
    assert profile.q[0] == pytest.approx(float(found.q_trough), abs=1e-12)
    assert profile.qbar[-1] == pytest.approx(float(found.qbar_trough), abs=1e-12)
    assert profile.x[-1] == pytest.approx(0.5, abs=1e-3)
    assert profile.y == pytest.approx(
        np.interp(profile.phi, *(getattr(asymkit.solve_full(0.00133).profile, k) for k in ("phi", "y"))), abs=1e-3
    )
