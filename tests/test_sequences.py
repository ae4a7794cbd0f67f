import math
import random
from fractions import Fraction

import mpmath
import pytest

from asymkit import FitError, InputError, borel_singularities, borel_sum, extrapolate, fit_late_terms

EULER = [math.factorial(n) for n in range(30)]
AIRY = [Fraction(math.prod(range(2 * n + 1, 6 * n, 2)), 216**n * math.factorial(n)) for n in range(50)]
"""Γ(n + 1/6) Γ(n + 5/6)/(2π 2^n n!), which goes like Γ(n)/(2π 2^n)."""


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(60):
        yield


def near(estimate, true, within):
    value = estimate.value
    value = mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value
    return abs(value - true) <= estimate.error + 1e-55 and estimate.error <= within


def test_exact_input_stays_exact():
    found = extrapolate([sum(Fraction(1, k * k) for k in range(1, n + 1)) for n in range(1, 41)])
    assert isinstance(found.value, Fraction)
    assert near(found, mpmath.pi**2 / 6, 1e-25)


def test_fractional_exponents():
    sums = [mpmath.fsum(mpmath.mpf(k) ** -1.5 for k in range(1, n + 1)) for n in range(1, 60)]
    assert near(extrapolate(sums, ["1/2", 1]), mpmath.zeta(1.5), 1e-12)


def test_errors_are_honest_on_random_sequences():
    choose = random.Random(4)
    for _ in range(25):
        power, limit, b, c = (
            Fraction(1, choose.randint(1, 3)),
            choose.uniform(1, 9),
            choose.uniform(-1, 1),
            choose.uniform(0, 2),
        )
        terms = [limit + b / (mpmath.root(n, power.denominator) + c) for n in range(1, 50)]
        assert near(extrapolate(terms, power), limit, 1e-6)
        assert near(extrapolate([float(term) for term in terms], power), limit, 0.01)


@pytest.mark.parametrize(
    "term",
    [
        math.log,
        math.sin,
        lambda n: n**-0.5,
        lambda n: (-1) ** n,
        lambda n: 1.1**n,
        lambda n: 1 / math.log(n + 1),
        float,
    ],
)
def test_a_sequence_that_does_not_fit_gives_no_number(term):
    with pytest.raises(FitError):
        extrapolate([term(n) for n in range(1, 50)])


def test_bad_sequences():
    for terms, message in (([1, None] * 5, "must be a number"), ([math.nan] * 9, "not a finite number")):
        with pytest.raises(InputError, match=message):
            extrapolate(terms)
    with pytest.raises(FitError, match="at least 6 terms"):
        extrapolate([1, 2])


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
