"""The further inner terms that `derive` prints, against the corrections that the numerical matching finds."""

from fractions import Fraction
from itertools import islice

import mpmath
import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import term
from asymkit.asymptotics.inner_series import rows
from asymkit.numeric.arithmetic import RATIONALS
from asymkit.waves.equations import WATER, F
from asymkit.waves.theory.branch_point import c
from asymkit.waves.theory.further_terms import full_expansion


@pytest.mark.slow
def test_the_stokes_constant_of_the_first_further_term_is_the_first_correction():
    """U1[n] goes like Γ(n + γ + 1), Γ(n + γ), ... from the changes in χ and Q, and like K Γ(n + γ - 2/5).

    It has the factor 1/F₀⁴c⁶, and t^(1/2) = (χ/scale)^(2/5), with |scale| = 4F₀²|c|/5.
    """
    expansion = full_expansion(WATER, sp.Rational(2, 5))
    (first,) = expansion.terms
    one = RATIONALS.number(sp.S.One)
    found = islice(rows(expansion.inner.equation, [first], RATIONALS, {c: one, term(F, 0): one}), 200)
    wave = asymkit.constants(["F0", "c_abs", "limit_full", "lambda_full"], digits=8, corrections="2/5")
    with mpmath.workdps(80):
        series = [mpmath.mpf(int(row.values[first.unknown].p)) / int(row.values[first.unknown].q) for row in found]
        shifts = [start - k for k in range(8) for start in (mpmath.mpf(2) / 5, mpmath.mpf(9) / 5)]
        orders = range(200 - len(shifts), 200)
        matrix = mpmath.matrix([[mpmath.rf(n, shift) for shift in shifts] for n in orders])
        K = mpmath.lu_solve(matrix, mpmath.matrix([series[n] / mpmath.gamma(n) for n in orders]))[0]
        size = K / wave.limit_full / (wave.F0**4 * wave.c_abs**6) / (0.8 * wave.F0**2 * wave.c_abs) ** 0.4
    assert float(abs(size)) == pytest.approx(abs(float(wave.corrections[0]["coefficient"])), rel=1e-7)


@pytest.mark.parametrize(("order", "powers"), [("full", ["2/5", "4/5"]), (2, ["1/5", "2/5", "3/5", "4/5"])])
def test_only_a_model_has_the_odd_fifths(order, powers):
    step = asymkit.derive("corrections", order=order, corrections=Fraction(4, 5)).steps["corrections"]
    assert list(map(str, step.values["powers"])) == powers


def test_the_step_is_taken_only_if_it_is_asked_for(cli):
    assert "amplitude1" not in cli("derive", "amplitude")
    assert "[amplitude1]" in cli("derive", "amplitude", "--corrections", 1)
    assert "from 0 to 12" in cli("derive", "--corrections", 13, status=2)
