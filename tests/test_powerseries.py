import random
import time

import pytest
import sympy as sp

from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import RATIONALS
from asymkit.symbolic.balance import z
from asymkit.symbolic.expansion import Symbols, expand_in
from asymkit.symbolic.inner import InnerEquation
from asymkit.symbolic.jets import Jet
from asymkit.symbolic.powerseries import PowerSeries
from asymkit.symbolic.timelimit import TimeLimitError, attempt, time_limit

u, U, eps = Jet("u"), Jet("U"), sp.Symbol("eps")


@pytest.mark.parametrize(
    "expression",
    [
        u**5 - eps * u**2,
        1 / u**3,
        sp.sqrt(u) * eps**2,
        sp.exp(u - 1) / (u + eps),
        sp.log(u),
        sp.sin(u - 1) * sp.tanh(u - 1),
        u**eps,
    ],
)
def test_coefficients_are_those_of_taylors_theorem(expression):
    choose = random.Random(str(expression))
    given = [sp.S.One] + [sp.Rational(choose.randint(-9, 9), choose.randint(1, 5)) for _ in range(4)]
    series = PowerSeries([expression], eps, [u], Symbols())
    whole = expression.subs(u, sum(c * eps**k for k, c in enumerate(given)))
    for k, value in enumerate(given):
        series.push({u: sp.Integer(7) if k else value})
        assert series.revise({u: value})[0] == whole.diff(eps, k).subs(eps, 0) / sp.factorial(k)


def test_named_sub_expressions_stand_for_the_written_out_ones():
    expression = u**2 * u.prime() + sp.sin(u) - eps * u / (1 + u)
    expansion = expand_in([expression], eps, [u], 7)
    inputs = {Jet(f"u{k}{p}"): sp.Rational(k * k + len(p), 3) for k in range(8) for p in ("", "'")}
    values = dict(inputs)
    for name, value in expansion.definitions:
        values[name] = value.xreplace(values)
    plain = PowerSeries([expression], eps, [u, u.prime()], Symbols())
    assert expansion.definitions
    for k in range(8):
        (expected,) = plain.push({u: inputs[Jet(f"u{k}")], u.prime(): inputs[Jet(f"u{k}'")]})
        assert expansion.orders[k][0].xreplace(values) == expected


def test_the_inner_series_of_eulers_equation_is_the_factorials():
    terms = InnerEquation(U.prime() + U - U / z - 1, U, sp.S.One).coefficients(RATIONALS)
    assert [int(next(terms)) for _ in range(7)] == [1, 1, 2, 6, 24, 120, 720]


def test_a_resonant_recurrence_is_refused():
    terms = InnerEquation(z * U.prime() + 2 * U - 1 / z**2, U, sp.S.Zero).coefficients(RATIONALS)
    with pytest.raises(UnsupportedError, match="resonant at n = 2"):
        [next(terms) for _ in range(4)]


def forever():
    while True:
        try:
            time.sleep(0.001)
        except Exception:
            continue


def test_a_time_limit_stops_code_that_swallows_exceptions_and_limits_nest():
    assert attempt(forever, 0.05) is None
    with pytest.raises(TimeLimitError), time_limit(0.05):
        attempt(forever, 60)
