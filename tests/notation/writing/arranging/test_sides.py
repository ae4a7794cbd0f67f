import random

import mpmath
import pytest
import sympy as sp
from random_expressions import F0, F1, UNKNOWNS, B, a, expression, q0, q1, theta0, u, value_of, x, z

import asymkit
from asymkit.algebra.jets import Int
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.notation.writing.arranging.sides import arranged_sides
from asymkit.notation.writing.text import text


def arranged(left, right=0, unknowns=UNKNOWNS):
    return " = ".join(map(text, arranged_sides(Statement("test", left, right, x, unknowns))))


def assert_is_the_same_equation(statement):
    """The ratio is the same fraction at two points, and is ±1 if neither side was zero."""
    left, right = arranged_sides(statement)
    with mpmath.workdps(40):
        first, second = (
            (value_of(left, at) - value_of(right, at)) / value_of(statement.expression, at)
            for at in map(mpmath.mpf, ("0.37", "0.81"))
        )
        assert abs(first - second) < 1e-20 * abs(first) and abs(first.imag) < 1e-20 * abs(first), statement
        if statement.right != 0:
            assert abs(abs(first) - 1) < 1e-20, statement


@pytest.mark.parametrize("seed", range(3))
def test_a_random_equation_is_the_same_when_arranged(seed):
    choose = random.Random(seed)
    for _ in range(25):
        right = choose.choice([0, expression(choose, 1)])
        assert_is_the_same_equation(Statement("test", expression(choose, 2), right, x, choose.choice([UNKNOWNS, ()])))


def test_each_derived_equation_is_the_same_when_arranged():
    for statement in statements_of(asymkit.derive(["governing", "orders", "model", "energy"]).steps.values()).values():
        assert_is_the_same_equation(statement)


def test_terms_go_by_unknown_and_then_by_rising_power():
    left = B**2 * q1 * u.prime() + F0 * u + a * q0 * u.prime() + sp.I * B * q0 * u.prime(2) + sp.I * B**2 * u.prime(2)
    assert arranged(left, 1) == "i*B*(q0 + B)*u'' + (a*q0 + B^2*q1)*u' + F0*u = 1"


def test_a_polynomial_is_factorised_and_gathered_by_its_functions():
    factored = F0**4 * (q0**2 - 1) * ((q0**2 - 3) * sp.cos(theta0) + 2 * q0) / (8 * q0)
    assert arranged(u, sp.expand(factored)) == "u = F0^4*(q0^2 - 1)*((q0^2 - 3)*cos(theta0) + 2*q0)/(8*q0)"
    assert arranged(u, sp.factor(factored)) == arranged(u, sp.expand(factored))


def test_only_constants_leave_an_integral():
    assert arranged(u, Int(2 * F1 * x * q0, 0, x)) == "u = 2*F1*int(x*q0, 0, x)"


def test_a_series_in_the_inner_variable_keeps_its_terms():
    series = 1 / z - sp.Rational(57, 10) / z**2 + sp.Rational(117, 50) / z**3
    assert arranged(u.prime() + series * u, 1) == "u' + (1/z - 57/(10*z^2) + 117/(50*z^3))*u = 1"


@pytest.mark.parametrize(
    ("left", "right", "written"),
    [
        (2 * sp.sqrt(x) - u.prime(), 0, "u' = 2*sqrt(x)"),
        (-u.prime(2) - x * u, 0, "u'' + x*u = 0"),
        (u.prime() + sp.sin(theta0), 0, "u' + sin(theta0) = 0"),
        (u, sp.Mul(-1, F0, q0**2 - 1), "u = F0*(1 - q0^2)"),
        (u, sp.Mul(-1, F0, x**2 - x + 1), "u = -F0*(x^2 - x + 1)"),
        (u, 0, "u = 0"),
    ],
)
def test_sides_and_signs(left, right, written):
    assert arranged(left, right) == written
