from fractions import Fraction

import mpmath
import pytest
from known_series import AIRY, EULER, near

from asymkit import FitError, fit_late_terms

pytestmark = pytest.mark.usefixtures("sixty_digits")


def test_airys_late_terms():
    (found,) = fit_late_terms(AIRY)
    assert near(found.chi, 2, 1e-12)
    assert near(found.gamma, 0, 1e-10)
    assert near(found.prefactor, 1 / (2 * mpmath.pi), 1e-10)


def test_a_negative_singulant_takes_the_principal_power():
    prefactor = 3 * mpmath.expjpi(0.25)
    terms = [
        (prefactor * mpmath.gamma(n + 0.25) / mpmath.mpc(-2) ** (n + 0.25)).real * (1 + 1 / mpmath.mpf(n + 1))
        for n in range(50)
    ]
    (found,) = fit_late_terms(terms)
    assert near(found.chi, -2, 1e-10)
    assert near(found.prefactor, prefactor, 1e-8)


def test_a_conjugate_pair():
    chi, prefactor = mpmath.mpc(1, 2), mpmath.mpc(0.5, -0.25)
    terms = [
        2 * (prefactor * mpmath.gamma(n + 0.5) / chi ** (n + 0.5) * (1 + 1j / mpmath.mpf(n + 2))).real
        for n in range(60)
    ]
    upper, lower = fit_late_terms(terms, pair=True)
    assert near(upper.chi, chi, 1e-8)
    assert near(upper.gamma, 0.5, 1e-6)
    assert near(upper.prefactor, prefactor, 1e-5)
    assert near(lower.prefactor, prefactor.conjugate(), 1e-5)
    with pytest.raises(FitError):
        fit_late_terms(terms)


def test_a_series_in_the_square_is_a_pair():
    first, second = fit_late_terms([0 if n % 2 else 2 * term for n, term in enumerate(AIRY)], pair=True)
    assert near(first.chi, 2, 1e-6)
    assert near(second.chi, -2, 1e-6)
    assert near(first.prefactor, 1 / (2 * mpmath.pi), 1e-4)


@pytest.mark.parametrize(
    "terms", [[2**n for n in range(30)], [e * e for e in EULER], [Fraction(1, e) for e in EULER], [0] * 30]
)
@pytest.mark.parametrize("pair", [False, True])
def test_other_growth_is_not_a_factorial_over_a_power(terms, pair):
    with pytest.raises(FitError):
        fit_late_terms(terms, pair=pair)
