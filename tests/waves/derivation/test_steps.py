import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import Jet

B = sp.Symbol("B")


@pytest.mark.parametrize("number", ["3.2a", "3.2b", "3.4a", "5.2b", "5.4a", "5.4b", "B.2", "B.4", "B.5"])
def test_the_derived_equations_are_the_printed_ones(number):
    assert asymkit.verify(only=number).claims[0].verdict == "agrees"


def test_the_inner_equation_is_the_printed_one_term_by_term():
    z, U = sp.Symbol("z"), Jet("U")
    r = sp.Rational
    printed = (1 / (2 * z) - r(5, 6)) * U.prime(2) + (-r(17, 10) / z**2 + r(23, 6) / z - r(5, 6)) * U.prime()
    printed += (r(117, 50) / z**3 - r(57, 10) / z**2 + 1 / z) * U - 1 / z
    assert sp.expand(asymkit.derive("inner")["inner"].expression - printed) == 0
