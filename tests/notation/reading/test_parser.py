import random

import pytest
import sympy as sp

from asymkit import InputError
from asymkit.algebra.jets import Element, Jet
from asymkit.notation.reading.parser import Vocabulary, parse
from asymkit.notation.reading.tokens import ParseError
from asymkit.notation.writing.text import text

x, n, gamma, lam = sp.symbols("x n gamma lambda")
q, theta, qbar = Jet("q"), Jet("theta"), Jet("qbar")
NAMES = Vocabulary({s.name: s for s in (x, n, gamma, lam, q, theta, qbar)}, x, {"q": q, "theta": theta})


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("x^2 + x**3 + x⁴", x**2 + x**3 + x**4),
        ("-x^2", -(x**2)),
        ("x^-1*2", 2 / x),
        ("1/2*x", x / 2),
        ("0.1 + .2 + 1e-3 + 1/750", sp.Rational(301, 1000) + sp.Rational(1, 750)),
        ("gamma*lambda − γ·λ", 0),
        ("θ₀″ - theta_0'' + q̄′", qbar.prime()),
        ("q’ × 2", 2 * q.prime()),
        ("(q*theta')'", q.prime() * theta.prime() + q * theta.prime(2)),
        ("q[n-1]'' + q''[n - 1] + q_{n-1}''", 3 * Element(q.prime(2), n - 1)),
        ("q[2] - q2 + q_n", Element(q, n)),
        ("q'(x) + diff(q, x, 2) + (x^2)'", q.prime() + q.prime(2) + 2 * x),
        ("√x + [x + 1]*i*π", sp.sqrt(x) + (x + 1) * sp.I * sp.pi),
        ("sum(j*x, j, 1, 3) = Γ(3)", 6 * x - 2),
    ],
)
def test_what_mathematicians_type(typed, expected):
    assert sp.expand(parse(typed, NAMES) - expected) == 0


@pytest.mark.parametrize(
    ("typed", "column", "message"),
    [
        ("x^2^3", 4, "ambiguous"),
        ("q^2'", 4, "ambiguous"),
        ("q^(4)", 2, "power .* or the derivative"),
        ("sin^2*x", 1, "is a function"),
        ("gamma(n)", 6, r"gamma\*n or Gamma\(n\)"),
        ("x + thetta", 5, "did you mean theta"),
        ("(x + 1", 1, "never closed"),
        ("x + 0,4", 6, "point, not a comma"),
        ("x = 1 = 2", 7, "one '='"),
        ("x/(1 - 1)", 2, "division by zero"),
        ("n'", 2, "constant"),
        (r"\frac{1}{2}", 1, "backslash"),
        ("__import__('os')", 1, "no meaning"),
        ("x.real", 2, "no meaning"),
        ("", 1, "empty"),
    ],
)
def test_an_error_points_at_the_column(typed, column, message):
    with pytest.raises(ParseError, match=message) as error:
        parse(typed, NAMES)
    assert error.value.column == column


@pytest.mark.parametrize(
    "typed",
    [
        "9^(9^9)",
        "((10^999)^999)^999",
        "(x^1000)^1000",
        "1e99999999",
        "exp(exp(exp(9)))",
        "exp(10^9*log(2))",
        "(" * 500 + "x" + ")" * 500,
        "x+" * 60000 + "x",
        "q" + "'" * 500,
        "1" * 5000,
        "sum(j, j, 1, 10^9)",
        "Gamma(10^9)",
        "(10^999)^(1/3)",
    ],
    ids=lambda typed: typed[:20],
)
def test_huge_expressions_are_refused(typed):
    with pytest.raises(InputError, match=r"limit|too large|at most"):
        parse(typed, NAMES)


def test_fuzzed_text_gives_an_expression_that_parses_back_or_a_refusal():
    choose = random.Random(5)
    operands = "x q n θ q0 q[n-1] 2 0 1 .5 1e3 i pi sin( exp( log( sqrt( Gamma( diff( int( sum( gd( "
    pieces = (operands + "( ) ( ) [ ] + - * / + - * ^ ** ' ″ = , _ { } √ ² ∞ \\ é").split()
    accepted = 0
    for _ in range(6000):
        typed = "".join(choose.choices(pieces, k=choose.randint(1, 7))) + ")" * choose.randint(0, 1)
        try:
            value = parse(typed, NAMES)
        except InputError:
            continue
        accepted += 1
        assert sp.expand(parse(text(value), NAMES) - value) == 0, typed
    assert accepted > 200
