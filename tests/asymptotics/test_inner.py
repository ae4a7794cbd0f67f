import pytest
import sympy as sp
from problems import airy_from_nothing, ode, wave

from asymkit.algebra.balance import z
from asymkit.asymptotics.inner import U, inner_problem
from asymkit.errors import UnsupportedError


def test_measured_and_derived_behaviours_give_the_same_inner_equation():
    measured, derived = (inner_problem(case.branch) for case in (ode("eps*y' + y^2 = x"), airy_from_nothing()))
    assert measured.equation == derived.equation
    assert sp.expand(2 * derived.equation.expression) == 2 * U.prime() + U**2 + 2 * U / (3 * z) - 1
    assert (derived.power, derived.centre, derived.equation.first) == (sp.S.Half, 0, 1)


def test_an_ode_with_the_water_waves_singular_terms_has_its_inner_equation():
    # Bernoulli's equation off the surface, with what is analytic there frozen and made real.
    frozen = ode("q^3*q' - 1/4 + eps*q^2*q'' = 0", "x^(1/4)")
    theirs, ours = (inner_problem(case.branch).equation.expression for case in (frozen, wave()))
    assert sp.expand(theirs - ours) == 0


def test_a_function_of_the_unknown_is_summed():
    inner = inner_problem(ode("eps*u' + exp(u) = x").branch)
    assert inner.equation.expression.has(sp.exp(U))
    assert (inner.power, inner.centre) == (0, 1)


def test_regular_terms_are_taken_out_until_the_singularity_shows():
    inner = inner_problem(ode("eps*u' + u = x + x^2 + x^(7/2)").branch)
    assert inner.centre > 1


def test_a_wider_inner_region_is_refused():
    with pytest.raises(UnsupportedError, match="wider inner region"):
        inner_problem(ode("eps*u' + u = 1/(x^2 + eps)").branch)
