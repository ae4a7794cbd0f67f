"""Reading the terms of a sequence, and how many digits they carry."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Complex, Rational
from typing import Any

import flint
import mpmath

from asymkit import limits
from asymkit.errors import FitError, InputError
from asymkit.inputs import exact
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.results import Checked

_EXACT_DIGITS = 30
_MOST_CREDITED_TERMS = 200
"""Exact terms are credited with 30 digits, and one more for each of up to 200 terms, since more terms fit better."""

_FEWEST_DIGITS = 3
"""Inexact terms are credited with at least this many, so that a result which gives up two still has one."""

_DOUBLE_BITS = 53
"""A binary float is credited with at least a double's bits, since its mantissa drops trailing zeros."""

_READING_DIGITS = 100
"""The precision at which an inexact term is converted, if it is not a binary float already."""

_DIGITS_LOST_PER_TERM = 3
_MOST_FITTED_TERMS = 100
_GUARD_DIGITS = 20
"""A fit is worse conditioned with each term. It works with 3 more digits for each of up to 100, and 20 besides."""


@dataclass(frozen=True)
class Terms:
    """A sequence as it was given, whether all of it is `exact`, and how many `digits` it carries."""

    items: list[Any]
    exact: bool
    digits: int

    def __len__(self) -> int:
        return len(self.items)

    @property
    def working(self) -> int:
        """Digits at which an ill-conditioned fit adds no error of its own."""
        lost = _DIGITS_LOST_PER_TERM * min(len(self), _MOST_FITTED_TERMS)
        return self.digits + lost + _GUARD_DIGITS

    def noise(self, sizes: Iterable[Any]) -> list[flint.arb]:
        """The rounding of numbers of these sizes. Exact terms are rounded only to the working precision."""
        digits = self.working if self.exact else self.digits
        unit = flint.arb(10) ** -digits
        return [abs(size) * unit for size in sizes]

    def rationals(self) -> list[flint.fmpq]:
        """The terms, which must be exact."""
        return [flint.fmpq(int(item.numerator), int(item.denominator)) for item in self.items]

    def balls(self) -> list[flint.acb]:
        """The terms at the working precision."""
        numbers = map(to_mp, self.items)
        return [flint.acb(to_arb(number.real), to_arb(number.imag)) for number in numbers]


def read_terms(sequence: Iterable[Any], least: int) -> Terms:
    """Take `least` or more rationals, floats, complex, mpmath and SymPy numbers, or numbers typed as text."""
    items: list[Any] = []
    carried = []
    for item in sequence:
        if len(items) >= limits.POINTS.high:
            raise InputError(f"the sequence is longer than the limit of {limits.POINTS.high} terms")
        number, digits = _read_term(item)
        items.append(number)
        if digits is not None:
            carried.append(digits)
    if len(items) < least:
        raise FitError(f"at least {least} terms are needed, and {len(items)} were given")
    if carried:
        # The longest term sets the digits, since a short one such as 0.5 may only have dropped its zeros.
        return Terms(items, exact=False, digits=max(*carried, _FEWEST_DIGITS))
    credited = _EXACT_DIGITS + min(len(items), _MOST_CREDITED_TERMS)
    return Terms(items, exact=True, digits=credited)


def _read_term(item: Any) -> tuple[Any, int | None]:
    """A term as a fraction or an mpmath number, and its digits: None if it is exact."""
    if isinstance(item, str | Decimal):
        return exact(item, "a term"), _typed_digits(str(item))
    if isinstance(item, Rational | flint.fmpq | flint.fmpz):
        return item, None
    number = _inexact(item)
    if isinstance(item, Checked):
        return number, item.digits
    bits = max(_DOUBLE_BITS, _mantissa_bits(number.real), _mantissa_bits(number.imag))
    return number, int(bits * math.log10(2))


def _typed_digits(text: str) -> int | None:
    """The significant digits of a decimal. A whole number or a fraction is exact."""
    unsigned = text.strip().lstrip("+-")
    if unsigned.replace("/", "").isdigit():
        return None
    mantissa, _, _ = text.lower().partition("e")
    # Leading zeros only place the point, while trailing ones count.
    significant = mantissa.lstrip("+-0.")
    return sum(character.isdigit() for character in significant)


def _inexact(item: Any) -> Any:
    """A finite mpmath number."""
    if not _is_number(item):
        raise InputError(f"a term must be a number, not {item!r}")
    with working_precision(_READING_DIGITS):
        number = to_mp(item)
        if not mpmath.isfinite(number):
            raise InputError(f"a term is {number}, not a finite number")
    return number


def _is_number(item: Any) -> bool:
    """Whether it is a real or complex number, a ball, or a SymPy expression with no symbol."""
    if isinstance(item, Complex | flint.arb | flint.acb):
        return True
    # The import is slow, but a caller whose terms are SymPy's has already made it.
    import sympy as sp

    return isinstance(item, sp.Basic) and bool(item.is_number)


def _mantissa_bits(part: mpmath.mpf) -> int:
    _, _, _, bits = part._mpf_
    return bits
