import random

import pytest
import sympy as sp

from asymkit.algebra.expansion import Symbols
from asymkit.algebra.jets import Jet
from asymkit.algebra.power_series import PowerSeries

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
