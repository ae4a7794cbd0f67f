from fractions import Fraction

import mpmath
import pytest
from known_series import AIRY, EULER, near

from asymkit import FitError, InputError, borel_singularities, borel_sum

pytestmark = pytest.mark.usefixtures("sixty_digits")


def test_borel_singularities():
    assert near(borel_singularities(EULER)[0], 1, 1e-20)
    (branch_point,) = borel_singularities(AIRY)
    assert near(branch_point, 2, 0.05)
    assert near(borel_singularities([float(term) for term in AIRY])[0], 2, 0.3)
    upper, lower = borel_singularities([e * (1, 0, -1, 0)[n % 4] for n, e in enumerate(EULER)])
    assert near(upper, 1j, 1e-20)
    assert near(lower, -1j, 1e-20)
    with pytest.raises(FitError):
        borel_singularities([1] * 30)


def test_eulers_series_on_either_side_of_its_stokes_line():
    above, below = (borel_sum(EULER, Fraction(1, 5), side) for side in (1, -1))
    middle, jump = 5 * mpmath.exp(-5) * mpmath.ei(5), 5j * mpmath.pi * mpmath.exp(-5)
    assert near(above, middle + jump, 1e-30)
    assert near(below, middle - jump, 1e-30)
    with pytest.raises(InputError, match="Stokes line"):
        borel_sum(EULER, 0.2)


def test_airys_series_sums_to_the_airy_function():
    x = mpmath.mpf(9) ** (mpmath.mpf(2) / 3)
    true = mpmath.airyai(x) * 2 * mpmath.sqrt(mpmath.pi) * x**0.25 * mpmath.exp(6)
    assert near(borel_sum(AIRY, Fraction(-1, 6)), true, 1e-15)
