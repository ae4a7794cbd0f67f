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


@dataclass(frozen=True)
class Data:
    """A sequence as it was given, and how many digits it carries."""

    items: list[Any]
    exact: bool
    real: bool
    digits: int

    @property
    def working(self) -> int:
        """Digits at which an ill-conditioned fit adds no error of its own."""
        return self.digits + 3 * min(len(self.items), 100) + 20

    def noise(self, sizes: Iterable[Any]) -> list[flint.arb]:
        """The rounding of numbers of these sizes."""
        unit = flint.arb(10) ** -(self.working if self.exact else self.digits)
        return [abs(size) * unit for size in sizes]

    def rationals(self) -> list[flint.fmpq]:
        return [flint.fmpq(int(v.numerator), int(v.denominator)) for v in self.items]

    def balls(self) -> list[flint.acb]:
        """At the working precision."""
        numbers = map(to_mp, self.items)
        return [flint.acb(to_arb(v.real), to_arb(v.imag)) for v in numbers]


def read(sequence: Iterable[Any], least: int) -> Data:
    """Take rationals, floats, complex, mpmath and SymPy numbers, or numbers typed as text."""
    items: list[Any] = []
    digits = []
    for item in sequence:
        if len(items) >= limits.POINTS.high:
            raise InputError(f"the sequence is longer than the limit of {limits.POINTS.high} terms")
        if isinstance(item, str | Decimal):
            if not str(item).strip().lstrip("+-").replace("/", "").isdigit():
                digits.append(sum(c.isdigit() for c in str(item).lower().partition("e")[0].lstrip("+-0.")))
            item = exact(item, "a term")
        elif not isinstance(item, Rational | flint.fmpq | flint.fmpz):
            item, carried = _inexact(item)
            digits.append(carried)
        items.append(item)
    if len(items) < least:
        raise FitError(f"at least {least} terms are needed, and {len(items)} were given")
    real = not any(isinstance(item, mpmath.mpc) and item.imag for item in items)
    return Data(items, not digits, real, max(*digits, 3) if digits else 30 + len(items[:200]))


def _inexact(item: Any) -> tuple[Any, int]:
    if not (isinstance(item, Complex | flint.arb | flint.acb) or getattr(item, "is_number", False)):
        raise InputError(f"a term must be a number, not {item!r}")
    with working_precision(100):
        number = to_mp(item)
        if not mpmath.isfinite(number):
            raise InputError(f"a term is {number}, not a finite number")
    bits = max(53, *(part._mpf_[3] for part in (number.real, number.imag)))
    return number, getattr(item, "digits", int(bits * math.log10(2)))
