from fractions import Fraction

import sympy as sp

from asymkit.algebra.balance import z
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.asymptotics.stokes_constant import richardson, stokes_constant
from asymkit.numeric.precision import working_precision


def test_richardson_is_exact_for_a_polynomial_in_one_over_n():
    values = [7 + Fraction(3, n) - Fraction(5, n**3) for n in range(10, 14)]
    assert richardson(values, 13) == 7


def test_a_rival_of_the_opposite_sign_is_filtered_out():
    # U - U'' = 1/z has the coefficients (n - 1)! at odd n, which is Γ(n) (1 - (-1)ⁿ)/2.
    equation = InnerEquation(U - U.prime(2) - 1 / z, U, sp.S.Zero)
    with working_precision(40):
        assert abs(stokes_constant(equation, sp.S.Zero, 25, 0, (sp.S.NegativeOne,)) - 0.5) < 1e-25


def test_a_series_that_converges_has_the_constant_zero():
    equation = InnerEquation(U - U / z - 1, U, sp.S.One)
    assert stokes_constant(equation, sp.S.One, 15, 0, ()) == 0
