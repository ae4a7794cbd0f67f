import pytest
import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.jets import Jet
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import RATIONALS

u, U, eps = Jet("u"), Jet("U"), sp.Symbol("eps")


def test_the_inner_series_of_eulers_equation_is_the_factorials():
    terms = InnerEquation(U.prime() + U - U / z - 1, U, sp.S.One).coefficients(RATIONALS)
    assert [int(next(terms)) for _ in range(7)] == [1, 1, 2, 6, 24, 120, 720]


def test_a_resonant_recurrence_is_refused():
    terms = InnerEquation(z * U.prime() + 2 * U - 1 / z**2, U, sp.S.Zero).coefficients(RATIONALS)
    with pytest.raises(UnsupportedError, match="resonant at n = 2"):
        [next(terms) for _ in range(4)]
