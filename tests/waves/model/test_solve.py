import random
from fractions import Fraction

import numpy as np
import pytest
from reference import MODEL, matches

import asymkit
from asymkit.waves.constants.resonance import phase
from asymkit.waves.model.landmarks import pole
from asymkit.waves.model.solve import coefficients_in_doubles
from asymkit.waves.parameters import select
from asymkit.waves.theory.model import Truncation

WAVE = select(None, None)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("row", MODEL)
def test_reference_values(row, digits):
    found = asymkit.solve_model(
        row["bond"], order=row["order"], energy_condition=row["energy_condition"], digits=digits
    )
    assert matches(found.Fbar, row["Fbar"])
    assert matches(found.qbar_trough, row["qbar_trough"])


@pytest.mark.slow
def test_every_digit_of_a_double_precision_solution_is_right():
    choose = random.Random(3)
    resonant = Fraction(
        f"{pole(coefficients_in_doubles(WAVE, Truncation(), False), phase(WAVE), 20) * (1 + 1e-7):.15g}"
    )
    cases = [
        (Fraction(choose.randint(100, 9000), 10**6), choose.choice(["0.05", "0.4", "0.7"]), choose.choice([2, 5]))
        for _ in range(10)
    ]
    for bond, energy, order in [(resonant, "0.4", 2), *cases]:
        quick, exact = (asymkit.solve_model(bond, energy=energy, order=order, digits=d) for d in (None, 18))
        for name in ("F", "Fbar", "qbar_trough", "q_trough"):
            assert matches(getattr(exact, name), getattr(quick, name)), (bond, energy, name)


def test_the_profile_holds_the_solution():
    found = asymkit.solve_model(0.00133)
    profile = found.profile
    assert profile.q[0] == pytest.approx(float(found.q_trough), abs=1e-12)
    assert profile.qbar[-1] == pytest.approx(float(found.qbar_trough), abs=1e-12)
    assert profile.x[-1] == pytest.approx(0.5, abs=1e-3)
    assert profile.y == pytest.approx(
        np.interp(profile.phi, *(getattr(asymkit.solve_full(0.00133).profile, k) for k in ("phi", "y"))), abs=1e-3
    )
