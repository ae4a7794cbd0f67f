"""χ and Q against integrals that are known in closed form."""

import mpmath
import pytest
from problems import ode

from asymkit.asymptotics.transport import carry, carry_singulant
from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import to_mp, working_precision


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(90):
        yield


@pytest.mark.parametrize("digits", [12, 30, 70])
def test_the_singulant_has_the_digits_that_were_asked_for(digits):
    case = ode("eps*y' + y^2 = 1 - x^2", "sqrt(1 - x^2)", at="1/2")
    # χ' = 2 √(1 - x²), from the turning point at 1.
    exact = mpmath.sqrt(3) / 4 - mpmath.pi / 3
    assert abs(to_mp(carry_singulant(case.path, case.branch, digits).value) - exact) < 10.0 ** (3 - digits)


def test_a_slow_fractional_power_is_followed_all_the_way():
    # χ' = 2 + x^(1/7), and Q is constant.
    case = ode("eps*u' + (2 + x^(1/7))*u = 1/x")
    carried = carry(case.path, case.branch, 30)
    assert abs(to_mp(carried.singulant.value) - mpmath.mpf(23) / 8) < 1e-27
    assert abs(to_mp(carried.amplitude_power)) < 1e-27


def test_the_power_of_the_amplitude_and_its_finite_part():
    # Q'/Q = -(3/x + 1), so Q = x⁻³ exp(-x), whose leading term is t⁻³.
    case = ode("eps*u' + (1 + 3*eps/x + eps)*u = 1/x", at=2)
    carried = carry(case.path, case.branch, 30)
    assert abs(to_mp(carried.amplitude_power) + 3) < 1e-27
    assert abs(to_mp(carried.log_amplitude - 3 * carried.log_t) + 3 * mpmath.log(2) + 2) < 1e-26


def test_a_series_with_long_runs_of_zeros_does_not_overstep():
    case = ode("eps*u' + (1 + x^40/1000)*u = 1/(x - 1)", at=0)
    exact = -1 - mpmath.mpf(1) / 41000
    assert abs(to_mp(carry_singulant(case.path, case.branch, 12).value) - exact) < 1e-10


def test_the_argument_of_the_singulant_is_followed_through_whole_turns():
    # χ = (exp((1 + 8i)x) - 1)/(1 + 8i) winds round zero, and its argument gains about 8x - arg(1 + 8i).
    case = ode("eps*u' + exp((1 + 8*i)*x)*u = 1/x", at=2)
    carried = carry(case.path, case.branch, 15)
    gained = 16 + mpmath.arg(1 - mpmath.exp(-2 - 16j)) - mpmath.arg(1 + 8j)
    assert abs(to_mp(carried.log_singulant).imag - gained) < 1e-12


def test_an_amplitude_that_is_no_power_is_refused():
    case = ode("eps*u' + (1 + eps/x^2)*u = 1/x")
    with pytest.raises(UnsupportedError, match="not like a power"):
        carry(case.path, case.branch, 15)
