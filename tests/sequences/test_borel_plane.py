import math
from fractions import Fraction

import flint
import mpmath
import pytest
from known_series import AIRY, EULER, near

from asymkit import FitError, borel_singularities

pytestmark = pytest.mark.usefixtures("sixty_digits")


def test_poles_and_branch_points():
    assert near(*borel_singularities(EULER), 1, 1e-20)
    assert near(*borel_singularities(AIRY[:20]), 2, 1e-20)
    assert near(*borel_singularities([float(term) for term in AIRY]), 2, 1e-10)
    upper, lower = borel_singularities([e * (1, 0, -1, 0)[n % 4] for n, e in enumerate(EULER)])
    assert near(upper, 1j, 1e-20)
    assert near(lower, -1j, 1e-20)


def test_a_branch_point_behind_another_on_its_cut():
    first, second = borel_singularities([a * (1 + Fraction(2, 5) ** n) for n, a in enumerate(AIRY[:30])])
    assert near(first, 2, 1e-10)
    assert near(second, 5, 1e-4)


def test_a_row_of_poles():
    """The Bernoulli numbers have the transform s/(exp(s) - 1)."""
    found = borel_singularities([flint.fmpq.bernoulli(n) for n in range(60)])
    assert len(found) >= 8
    for k, pole in enumerate(found):
        assert near(pole, 2j * mpmath.pi * (k // 2 + 1) * (-1) ** k, 1e-3)


def test_a_pole_on_another_sheet_is_not_listed():
    """1/(1 + 2√(1 - s)) has its pole, at s = 3/4, where the root is negative. Its recurrence has that root too."""
    root = [(-1) ** k * mpmath.binomial(0.5, k) for k in range(25)]
    transform = [1 / mpmath.mpf(3)]
    for n in range(1, 25):
        transform.append(-2 * mpmath.fdot(root[1 : n + 1], transform[::-1]) / 3)
    (branch_point,) = borel_singularities([c * math.factorial(n) for n, c in enumerate(transform)])
    assert near(branch_point, 1, 1e-6)


@pytest.mark.parametrize("terms", [[1] * 30, [0] * 9, [1] + [0] * 9, [math.gamma(n / 2 + 1) for n in range(30)]])
def test_an_entire_transform_has_none(terms):
    with pytest.raises(FitError, match="no singularity"):
        borel_singularities(terms)
