"""A value with an estimate of its error: as the fits pass it on, and as it is rounded for the user."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.numeric.checked import CheckedReal, checked
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import UNLISTED

_GUARD_DIGITS = 10
"""Beyond the most digits that may be shown, so that the rounding of the last one is itself measured well."""

_LEAST_UNITS = 3
"""A value is shown to the last place in which its error is 3 units or more. So rounding adds at most a sixth."""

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
    """A value and an estimate of its absolute error. The error covers the value both as it is and as it prints.

    Attributes
    ----------
    value
        A `Fraction` where exact input allowed that. Otherwise an mpmath number, which prints as far as the first
        or second digit of the error. So its last digits mean nothing without the error beside them.
    error
        Rounded up to two digits. It comes from the agreement of successive approximations, and is not a proven bound.
    ball
        The centre and radius before any rounding, for further computation.

    Examples
    --------
    >>> estimate(mpmath.pi, 5e-5, most=10)
    Estimate(value=3.14159, error=5.5e-5)
    """

    value: Any
    error: Any
    ball: tuple[Any, Any] = field(repr=False, metadata=UNLISTED)


def estimate(value: Any, error: Any, most: int) -> Estimate:
    """Round the value to where its error begins, or to `most` digits, and add that rounding to the error."""
    with working_precision(most + _GUARD_DIGITS):
        error = abs(to_mp(error))
        number = to_mp(value)
        if isinstance(value, flint.fmpq):
            fraction = Fraction(int(value.p), int(value.q))
            return Estimate(fraction, _rounded_up(error), (number, error))

        # However well the fits agree, the value is no better than the digits that went into it.
        error = max(error, abs(number) * mpmath.mpf(10) ** -most)
        if isinstance(number, mpmath.mpc) and abs(number.imag) <= error / _NEGLIGIBLE_PART:
            error += abs(number.imag)
            number = number.real
        larger_part = max(abs(number.real), abs(number.imag))
        if not larger_part:
            return Estimate(CheckedReal(0, 1), _rounded_up(error), (number, error))
        digits = min(most, _place(larger_part) - _place(error / _LEAST_UNITS) + 1)
        shown = checked(number, digits) if digits > 0 else CheckedReal(0, 1)
        rounding = max(abs(_as_printed(shown) - number), abs(shown - number))
        return Estimate(shown, _rounded_up(error + rounding), (number, error))


def _place(size: mpmath.mpf) -> int:
    """The power of ten of the first digit."""
    return int(mpmath.floor(mpmath.log10(size)))


def _as_printed(number: Any) -> Any:
    parts = number.parts if isinstance(number, mpmath.mpc) else [number]
    return mpmath.mpc(*(mpmath.mpf(str(part)) for part in parts))


def _rounded_up(error: mpmath.mpf) -> CheckedReal:
    return CheckedReal(error * _ROUND_UP, 2)
