"""A value with an estimate of its error: as the fits pass it on, and as it is rounded for the user."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.numeric.checked import CheckedReal, checked, digits_within
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import UNLISTED

_GUARD_DIGITS = 10
"""Beyond the most digits that may be shown, so that the test of the last one is not itself spoilt by rounding."""

_ROUND_UP = 1.05
"""Rounding to two digits takes off less than a twentieth, so an error times this is never printed too small."""

_NEGLIGIBLE_PART = 100
"""An imaginary part this many times smaller than the error is taken for rounding, and the value for real."""


class Measured(NamedTuple):
    """A value, exact or a ball's midpoint, and its absolute error. Neither is rounded."""

    value: Any
    error: Any


@dataclass(frozen=True)
class Estimate:
    """A value and an estimate of its absolute error.

    Attributes
    ----------
    value
        A `Fraction` where exact input allowed that. Otherwise an mpmath number that prints the digits that the
        error leaves, and 0 if the error leaves none.
    error
        Rounded up to two digits. It comes from the agreement of successive approximations, and is not a proven bound.
    ball
        The centre and radius before any rounding, for further computation.

    Examples
    --------
    >>> estimate(mpmath.pi, 2e-5, most=10)
    Estimate(value=3.1416, error=2.1e-5)
    """

    value: Any
    error: Any
    ball: tuple[Any, Any] = field(repr=False, metadata=UNLISTED)


def estimate(value: Any, error: Any, most: int) -> Estimate:
    """Round the error up to two digits, and the value to what the error and `most` digits allow."""
    with working_precision(most + _GUARD_DIGITS):
        error = abs(to_mp(error))
        number = to_mp(value)
        if isinstance(value, flint.fmpq):
            fraction = Fraction(int(value.p), int(value.q))
            return Estimate(fraction, _rounded_up(error), (number, error))

        # However well the fits agree, the value is no better than the digits that went into it.
        least_error = abs(number) * mpmath.mpf(10) ** -most
        error = max(error, least_error)
        if isinstance(number, mpmath.mpc) and abs(number.imag) < error / _NEGLIGIBLE_PART:
            number = number.real
        ball = (number, error)
        digits = digits_within(number, error, most)
        if digits < most and _next_digit_is_right(number, error, digits):
            digits += 1
        if not digits:
            # Zero is shown in its place, so the error must cover the number too.
            return Estimate(CheckedReal(0, 1), _rounded_up(error + abs(number)), ball)
        return Estimate(checked(number, digits), _rounded_up(error), ball)


def _rounded_up(error: mpmath.mpf) -> CheckedReal:
    return CheckedReal(error * _ROUND_UP, 2)


def _next_digit_is_right(number: Any, error: mpmath.mpf, digits: int) -> bool:
    """One more digit of a real number is right too, if rounding happens to take less than its half of the unit."""
    if not isinstance(number, mpmath.mpf) or not number:
        return False
    first_place = mpmath.floor(mpmath.log10(abs(number)))
    unit = mpmath.mpf(10) ** (first_place - digits)
    shown = mpmath.nint(number / unit) * unit
    rounding = abs(shown - number)
    return bool(rounding + error <= unit)
