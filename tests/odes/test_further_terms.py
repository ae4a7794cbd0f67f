"""The equations behind the corrections, as `analyse` prints them."""

import pytest
import sympy as sp

import asymkit
from asymkit.algebra.antiderivatives import integrated_radical, integrated_sech
from asymkit.algebra.gudermannian import gd


def test_the_further_inner_terms_hold_the_series_of_the_outer_terms():
    """In ε y' + y³ = x (1 + x/4), z = 9 x^(5/3)/5ε. So Uₖ[n] is the part of yₙ that is smaller by xᵏ."""
    found = asymkit.analyse("eps*y' + y^3 = x*(1 + x/4)", "(x*(1 + x/4))^(1/3)", at=0.5, corrections=2, digits=6)
    x = sp.Symbol("x", positive=True)
    y0 = sp.cbrt(x) * sp.cbrt(1 + x / 4)
    y1 = -y0.diff(x) / (3 * y0**2)
    y2 = -(y1.diff(x) + 3 * y0 * y1**2) / (3 * y0**2)
    for n, y in enumerate((y0, y1, y2)):
        scaled = sp.factor(y * (sp.Rational(9, 5) * x ** sp.Rational(5, 3)) ** n / sp.cbrt(x))
        for k, letter in enumerate("abc", 1):
            assert found[f"U{letter}{n}_1"].right == scaled.diff(x, k).subs(x, 0) / sp.factorial(k)
    assert [str(found[f"inner_power{k}_1"].right) for k in (1, 2, 3)] == ["3/5", "6/5", "9/5"]


def test_a_further_amplitude_is_given_in_closed_form():
    found = asymkit.analyse("eps*y' + y^2 = x", "sqrt(x)", corrections=2, digits=6)
    assert str(found["amplitude1_solution_1"]) == "Q1 = Q*(C1 - 5/(24*x^(3/2)))"


@pytest.mark.parametrize("power", range(6))
def test_integrals_of_sech_and_tanh(power):
    x = sp.Symbol("x")
    integrand = sp.sech(2 * x) ** power * (1 + 3 * sp.tanh(2 * x) + sp.tanh(2 * x) ** 2)
    integral, rest = integrated_sech(integrand, x)
    assert rest == 0
    plain = integral.replace(gd, lambda y: sp.atan(sp.sinh(y)))
    assert abs((plain.diff(x) - integrand).subs(x, 0.3)) < 1e-12


def test_an_integral_that_is_no_multiple_of_its_radical_is_not_found():
    x = sp.Symbol("x")
    assert integrated_radical(1 / sp.sqrt(1 + x**2), sp.sqrt(1 + x**2), x) is None
