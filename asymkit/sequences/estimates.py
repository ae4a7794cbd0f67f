"""What the tools for series share: reading a sequence, small linear fits, and estimates with their errors."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import flint
import mpmath

from asymkit.numeric.checked import CheckedReal, checked, digits_within
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import UNLISTED


@dataclass(frozen=True)
class Estimate:
    """A value and an estimate of its absolute error.

    The value is a `Fraction` where exact input allowed that. Otherwise it is an mpmath number that prints
    the digits that the error leaves, and 0 if the error leaves none.
    """

    value: Any
    error: Any
    ball: tuple[Any, Any] = field(repr=False, metadata=UNLISTED)
    """The centre and radius before any rounding, for further computation."""


def estimate(value: Any, error: Any, most: int) -> Estimate:
    """Round the error up to two digits, and the value to what the error and `most` digits allow."""
    with working_precision(most + 10):
        error = abs(to_mp(error))
        if isinstance(value, flint.fmpq):
            return Estimate(Fraction(int(value.p), int(value.q)), CheckedReal(error * 1.05, 2), (to_mp(value), error))
        number = to_mp(value)
        error = max(error, abs(number) * mpmath.mpf(10) ** -most)
        if isinstance(number, mpmath.mpc) and abs(number.imag) < error / 100:
            number = number.real
        count, ball = digits_within(number, error, most), (number, error)
        if count < most and isinstance(number, mpmath.mpf) and number:
            # One more digit is right too, if rounding happens to take less than its half of the unit.
            unit = mpmath.mpf(10) ** (mpmath.floor(mpmath.log10(abs(number))) - count)
            count += abs(mpmath.nint(number / unit) * unit - number) + error <= unit
        known = checked(number, count) if count else None
        if known is None:
            known, error = CheckedReal(0, 1), error + abs(number)
        return Estimate(known, CheckedReal(error * 1.05, 2), ball)
