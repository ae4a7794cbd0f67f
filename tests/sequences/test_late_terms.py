from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import factorial

import mpmath
import pytest
from calibration.cases import draw
from calibration.late_families import no_singulant
from known_series import AIRY, EULER, OSCILLATOR, near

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


def holds(found, chi, gamma, prefactor, within):
    return all(near(*pair, within) for pair in zip(vars(found).values(), (chi, gamma, prefactor), strict=False))


@pytest.mark.parametrize("kind", [Fraction, float])
def test_a_second_singulant_further_out(kind):
    (found,) = fit_late_terms([kind((-1) ** n * factorial(n) * (1 + Fraction(1, 3 * 2**n))) for n in range(18)])
    assert holds(found, -1, 1, -1, 1e-9)


def test_the_nearest_singulant_is_found_beneath_a_stronger_one():
    (found,) = fit_late_terms([factorial(n) * (1 + 10**6 * Fraction(2, 3) ** n) for n in range(20)])
    assert holds(found, 1, 1, 1, 1e-20)


def test_the_quartic_oscillator():
    assert OSCILLATOR[:4] == [Fraction(1, 2), Fraction(3, 4), Fraction(-21, 8), Fraction(333, 16)]
    true = (-mpmath.mpf(1) / 3, 0.5, -1j * mpmath.sqrt(2 / mpmath.pi**3))
    assert holds(*fit_late_terms(OSCILLATOR), *true, 1e-10)
    assert holds(*fit_late_terms(map(float, OSCILLATOR)), *true, 1e-2)


def test_connected_chord_diagrams():
    counts = [0, 1]
    for n in range(2, 24):
        counts.append((n - 1) * sum(counts[k] * counts[n - k] for k in range(1, n)))
    assert counts[1:6] == [1, 1, 4, 27, 248]
    # They are (2n - 1)!!/e to leading order.
    true = (0.5, 0.5, 1 / (mpmath.e * mpmath.sqrt(2 * mpmath.pi)))
    assert holds(*fit_late_terms(counts[1:], start=1), *true, 0.01)
    assert holds(*fit_late_terms(dict(enumerate(counts[1:], 1))), *true, 0.01)


HARMONIC = list(accumulate((Fraction(1, k) for k in range(1, 40)), initial=0))


@pytest.mark.parametrize(("kind", "within"), [(Fraction, 1e-10), (float, 1e-3)])
def test_a_logarithm_is_named(kind, within):
    (found,) = fit_late_terms([kind(factorial(n) * h) for n, h in enumerate(HARMONIC)])
    assert found.log == 1
    assert holds(found, 1, 1, 1, within)


@pytest.mark.parametrize("power", [2, -1])
def test_a_logarithm_that_is_not_fitted_widens_the_errors(power):
    (found,) = fit_late_terms([factorial(n) * Fraction(1 + h) ** power for n, h in enumerate(HARMONIC)])
    assert found.log == 0
    assert near(found.gamma, 1, 0.6)


def test_known_constants_sharpen_the_rest_and_wrong_ones_are_refused():
    terms = list(map(float, OSCILLATOR[:40]))
    (free,) = fit_late_terms(terms)
    (held,) = fit_late_terms(terms, chi=Fraction(-1, 3), gamma=Fraction(1, 2))
    assert held.chi.value == Fraction(-1, 3)
    assert near(held.prefactor, -1j * mpmath.sqrt(2 / mpmath.pi**3), free.prefactor.error / 10)
    with pytest.raises(FitError, match="not have the chi that was given"):
        fit_late_terms(terms, chi=-0.5)
    with pytest.raises(FitError, match="not have the gamma that was given"):
        fit_late_terms(terms, gamma=1)


def test_many_terms_with_few_digits():
    with mpmath.workdps(12):
        exact = accumulate(range(5000), lambda term, n: term * (n + 1.5), initial=mpmath.gamma(1.5))
        terms = [Decimal(mpmath.nstr(term, 6, strip_zeros=False)) for term in exact]
    assert holds(*fit_late_terms(terms), 1, 1.5, 1, 0.3)


def test_other_growth_is_not_mimicked_by_a_huge_gamma():
    _, case = draw(no_singulant, 2019)
    with pytest.raises(FitError):
        fit_late_terms(case.terms)


def test_a_pair_is_not_made_up():
    with pytest.raises(FitError, match="only one singulant"):
        fit_late_terms(AIRY[:20], pair=True)
