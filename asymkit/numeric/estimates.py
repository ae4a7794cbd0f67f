"""What the tools for series share: reading a sequence, small linear fits, and estimates with their errors."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Complex, Rational
from typing import Any

import flint
import mpmath

from asymkit import limits
from asymkit.errors import FitError, InputError
from asymkit.inputs import exact
from asymkit.numeric.checked import CheckedReal, checked, digits_within
from asymkit.numeric.precision import to_arb, to_mp, working_precision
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


def sums_of(generators: Iterable[Fraction]) -> Iterator[Fraction]:
    """All sums of one or more of the generators, repeats allowed, in rising order.

    >>> from itertools import islice
    >>> [str(p) for p in islice(sums_of([Fraction(2, 5), Fraction(1)]), 6)]
    ['2/5', '4/5', '1', '6/5', '7/5', '8/5']
    """
    steps = set(generators)
    waiting, seen = sorted(steps), set(steps)
    while True:
        power = heapq.heappop(waiting)
        yield power
        for following in {power + step for step in steps} - seen:
            seen.add(following)
            heapq.heappush(waiting, following)


def power(n: int, exponent: Fraction, rational: bool) -> Any:
    """n to the power -exponent."""
    return flint.fmpq(n) ** -int(exponent) if rational else flint.arb(n) ** -to_arb(exponent)


def solve(rows: Sequence[Sequence[Any]], right: Sequence[Any], rational: bool) -> list[Any] | None:
    """Solve a small square system, exactly or on midpoints. Returns None if it is singular."""
    try:
        if rational:
            return list(flint.fmpq_mat(rows).solve(flint.fmpq_mat([[v] for v in right])).entries())
        solution = flint.acb_mat(rows).solve(flint.acb_mat([[v] for v in right]), algorithm="approx").entries()
    except ZeroDivisionError:
        return None
    return [v.mid() for v in solution] if all(v.is_finite() for v in solution) else None


def plateau(values: Sequence[Any]) -> tuple[Any, Any] | None:
    """Where fits of rising order agree best, and the error there. Failed fits are None.

    Four fits that zigzag straddle the answer, so their weighted mean errs by less than half a step. But if
    the form is slightly wrong the fits creep, each by about 1/order of the error that remains; so in any
    other case their spread is multiplied by the order.
    """
    best = None
    for k in range(3, len(values)):
        a, b, c, d = four = values[k - 3 : k + 1]
        if any(value is None for value in four):
            continue
        steps = [to_mp(b - a), to_mp(c - b), to_mp(d - c)]
        turns = [second / first if first else 0 for first, second in pairwise(steps)]
        noise = 0 if isinstance(d, flint.fmpq) else to_mp(d.rad())
        if all(mpmath.re(turn) < -0.25 for turn in turns) and abs(steps[-1]) > 10 * noise:
            found = (a + 3 * b + 3 * c + d) / 8, max(map(abs, steps)) / 2
        else:
            spread = max(abs(to_mp(c - value)) for value in four)
            found = c, spread * max(k, 4) / 2 + (noise and to_mp(c.rad()))
        if best is None or found[1] < best[1]:
            best = found
    return best and (best[0] if isinstance(best[0], flint.fmpq) else best[0].mid(), best[1])
