import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from known_series import AIRY, EULER, OSCILLATOR, near

from asymkit import FitError, InputError, borel_sum

pytestmark = pytest.mark.usefixtures("sixty_digits")


def test_eulers_series_on_either_side_of_its_stokes_line():
    above, below = (borel_sum(EULER[:12], Fraction(1, 5), side) for side in (1, -1))
    middle, jump = 5 * mpmath.exp(-5) * mpmath.ei(5), 5j * mpmath.pi * mpmath.exp(-5)
    assert near(above, middle + jump, 1e-30)
    assert near(below, middle - jump, 1e-30)
    with pytest.raises(InputError, match="Stokes line"):
        borel_sum(EULER, 0.2)


def test_airys_series_sums_to_the_airy_function():
    x = mpmath.mpf(9) ** (mpmath.mpf(2) / 3)
    true = mpmath.airyai(x) * 2 * mpmath.sqrt(mpmath.pi) * x**0.25 * mpmath.exp(6)
    assert near(borel_sum(AIRY[:24], Fraction(-1, 6)), true, 1e-15)


def euler_sum(epsilon):
    """Σ n! εⁿ, off the positive axis."""
    z = -1 / mpmath.mpmathify(epsilon)
    return z * mpmath.exp(z) * mpmath.e1(z)


@pytest.mark.parametrize("imaginary", ["0.001", "-0.001", "1e-7"])
def test_beside_a_stokes_line(imaginary):
    found = borel_sum(map(float, EULER[:12]), complex(0.2, float(imaginary)))
    assert near(found, euler_sum(mpmath.mpc("0.2", imaginary)), 1e-10)


def test_a_double_pole_in_floats():
    epsilon = mpmath.mpf("-0.2")
    assert near(borel_sum(map(float, EULER[1:21]), -0.2), (euler_sum(epsilon) - 1) / epsilon, 1e-11)


def test_a_convergent_series_has_its_ordinary_sum():
    assert near(borel_sum([1] * 11, Fraction(1, 2)), 2, 1e-30)
    assert near(borel_sum([Fraction(1, e) for e in EULER[:12]], 1), mpmath.e, 1e-12)
    assert near(borel_sum([1, 2, 3, 0, 0, 0, 0], 0.5), 2.75, 1e-30)


def ground_state(epsilon):
    """The oscillator's energy by a second route: the least eigenvalue in the basis of the harmonic one."""
    lowering = np.diag(np.sqrt(np.arange(1, 160)), 1)
    x = (lowering + lowering.T) / math.sqrt(2)
    energy = np.diag(np.arange(160) + 0.5) + epsilon * np.linalg.matrix_power(x, 4)
    return np.linalg.eigvalsh(energy[:150, :150])[0]


@pytest.mark.parametrize(("count", "epsilon", "printed"), [(15, 0.1, 0.559146327), (40, 1, 0.80377065)])
def test_the_quartic_oscillator(count, epsilon, printed):
    assert ground_state(epsilon) == pytest.approx(printed, abs=5e-9)
    assert near(borel_sum(OSCILLATOR[:count], epsilon), ground_state(epsilon), 1e-7)


def test_a_float_epsilon_is_the_decimal_that_it_prints_as():
    terms = [(-1) ** n * e for n, e in enumerate(EULER[:9])]
    assert borel_sum(terms, 0.1) == borel_sum(terms, Fraction(1, 10))


def test_five_terms_are_enough():
    assert near(borel_sum([1, -1, 2, -6, 24, -120, 720], Fraction(1, 20)), euler_sum("-0.05"), 1e-20)
    assert near(borel_sum(OSCILLATOR[:5], 0.1), ground_state(0.1), 0.2)
    with pytest.raises(FitError, match="at least 5 terms"):
        borel_sum([1, -1, 2, -6], 0.1)


def test_a_conjugate_pair_whose_pade_cut_would_cross_the_path():
    """The transform is (1 - 1.6 s + s²)^(-1/2). Plain approximants join its branch points across the real axis."""
    terms = [math.factorial(n) * mpmath.legendre(n, mpmath.mpf("0.8")) for n in range(24)]
    with mpmath.workdps(20):
        true = mpmath.quad(lambda s: mpmath.exp(-s) / mpmath.sqrt(1 - 2 * s / 5 + s**2 / 16), [0, 2, 4, 8, mpmath.inf])
    assert near(borel_sum(terms, 0.25), true, 1e-4)


def test_a_weak_singularity_on_the_path_is_not_passed_over():
    terms = [float(e * ((-1) ** n + 3.0**-n)) for n, e in enumerate(EULER)]
    above = euler_sum("-0.3") + euler_sum(mpmath.mpc("0.1", "1e-40"))
    assert near(borel_sum(terms, 0.3, side=1), above, 1e-7)


def test_typed_terms_on_a_stokes_line():
    exact = borel_sum(AIRY[:20], 0.2, side=1)
    assert near(borel_sum([f"{float(term):.9e}" for term in AIRY[:15]], 0.2, side=1), exact.value, 1e-6)


def test_what_cannot_be_summed_is_refused_by_name():
    with pytest.raises(FitError, match="needs the early terms"):
        borel_sum({n: math.factorial(n) for n in range(200, 240)}, -0.01)
    with pytest.raises(FitError, match="times the nearest singulant"):
        borel_sum(EULER[:10], "-1e400")
    with pytest.raises(FitError, match="do not agree"):
        borel_sum(OSCILLATOR[:6], 1000)
