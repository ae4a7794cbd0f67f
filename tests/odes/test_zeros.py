"""Zeros of polynomials, radicals and rational functions of an exponential."""

import flint
import sympy as sp

from asymkit.numeric.precision import working_precision
from asymkit.odes.zeros import zeros

x = sp.Symbol("x")


def test_the_roots_of_a_quintic_come_to_any_precision():
    points = zeros(x**5 + x + 3, x, 0)
    assert len(points) == 5
    with working_precision(60):
        for root in (point.value() for point in points):
            assert abs(root**5 + root + 3) < flint.arb(10) ** -55


def test_a_radical_has_the_zeros_of_its_other_sheet_too():
    assert [point.exact for point in zeros(2 + sp.sqrt(x), x, 0)] == [4]


def test_a_row_gives_its_nearest_members_in_one_form():
    heights = [sp.log(2 + sp.sqrt(3)), sp.log(2 - sp.sqrt(3))]
    expected = {k * sp.pi + sp.I * height for k in (5, 7, 9) for height in heights}
    assert {point.exact for point in zeros(2 + sp.cos(x), x, 20)} == expected
