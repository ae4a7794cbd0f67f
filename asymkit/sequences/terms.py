"""The terms of a sequence: their indices, their values, and how far each may be from the truth."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any

import flint

from asymkit import limits
from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import working_precision
from asymkit.sequences.corrections import START
from asymkit.sequences.numbers import Given, read_number

_EXACT_DIGITS = 30
_MOST_CREDITED_TERMS = 200
"""Exact terms are credited with 30 digits, and one more for each of up to 200 terms, since more terms fit better."""

_FEWEST_DIGITS = 3
"""Decimals are credited with at least this many, since 0.5 and 2.5 are seldom meant as roundings."""

_NEIGHBOURS = 2
"""A decimal that is shorter than any of this many before it is taken to have dropped its zeros."""

_DIGITS_LOST_PER_TERM = 3
_MOST_FITTED_TERMS = 100
_GUARD_DIGITS = 20
"""A fit is worse conditioned with each term. It works with 3 more digits for each of up to 100, and 20 besides."""

_RADIUS_DIGITS = 15
"""The precision at which a radius is worked out."""


@dataclass(frozen=True)
class Terms:
    """A sequence. Each of `items` has its index n and its radius, and the best of them carries `digits` digits."""

    items: Sequence[Given]
    indices: Sequence[int]
    radii: Sequence[flint.arb]
    digits: int

    def __len__(self) -> int:
        return len(self.items)

    @property
    def exact(self) -> bool:
        return all(radius == 0 for radius in self.radii)

    @property
    def rational(self) -> bool:
        return all(item.fraction is not None for item in self.items)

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
        """The terms, which must be `rational`."""
        return [item.fraction for item in self.items]

    def balls(self) -> list[flint.acb]:
        """The terms at the working precision, with no radii."""
        return [item.value() for item in self.items]

    def shaken(self) -> list[flint.acb]:
        """The terms, each moved up or down by its radius. The signs are random, but the same in every run."""
        signs = random.Random(0)
        moved = [value + signs.choice((-1, 1)) * radius for value, radius in zip(self.balls(), self.radii, strict=True)]
        return [value.mid() for value in moved]

    def head(self, count: int) -> "Terms":
        """The first `count` terms."""
        return replace(self, items=self.items[:count], indices=self.indices[:count], radii=self.radii[:count])

    def filled(self, first: int) -> "Terms":
        """As the coefficients of a series from n = `first`, in which the powers that are skipped have zeros."""
        for (a, b), (_, c) in pairwise(pairwise(self.indices)):
            if c - b != b - a:
                raise InputError(f"the indices of a series must be evenly spaced, but they run {a}, {b}, {c}")
        indices = range(first, self.indices[-1] + 1)
        _require_few(len(indices))
        items = dict(zip(self.indices, self.items, strict=True))
        radii = dict(zip(self.indices, self.radii, strict=True))
        zero = read_number(0, "a term")
        return Terms([items.get(n, zero) for n in indices], indices, [radii.get(n, 0) for n in indices], self.digits)


def read_terms(sequence: Iterable[Any], least: int, start: int = 0) -> Terms:
    """Take `least` or more terms from n = `start`, or a mapping from n to each term."""
    start = START.check(start)
    if isinstance(sequence, str | bytes | Set) or not isinstance(sequence, Iterable):
        raise InputError(f"the terms must be a list, an array or a dict {{n: term}}, not a {type(sequence).__name__}")
    listed = list(islice(sequence, limits.POINTS.high + 1))
    _require_few(len(listed))
    indices: Sequence[int] = range(start, start + len(listed))
    if isinstance(sequence, Mapping):
        indices = sorted(START._replace(name="the index of a term").check(key) for key in listed)
        listed = [sequence[n] for n in indices]
    items = [read_number(item, "a term") for item in listed]
    if len(items) < least:
        raise FitError(f"at least {least} terms are needed, and {len(items)} were given")
    return terms_of(items, indices)


def terms_of(items: Sequence[Given], indices: Sequence[int]) -> Terms:
    """Work out the radii. A short number such as 0.5 may only have dropped its zeros, so the others help to tell."""
    longest = max((item.bits for item in items if item.trimmed), default=0)
    finest_place = min((item.place for item in items if item.figures), default=0)
    finest_place -= max(_FEWEST_DIGITS - max(item.figures for item in items), 0)
    radii = []
    with working_precision(_RADIUS_DIGITS):
        for item, figures in zip(items, _credited_figures(items), strict=True):
            radius = flint.arb(item.radius)
            if item.bits:
                bits = longest if item.trimmed else item.bits
                radius += abs(item.value()) * flint.arb(2) ** -bits
            if item.figures:
                # The terms may have been cut to so many figures, or to so many places. The coarser is assumed.
                place = max(item.place + item.figures - figures, finest_place)
                radius += flint.arb(10) ** place / 2
            radii.append(radius.upper())
    carried = [max(item.figures, int(item.bits * math.log10(2)), _FEWEST_DIGITS) for item in items if not item.is_exact]
    credited = _EXACT_DIGITS + min(len(items), _MOST_CREDITED_TERMS)
    return Terms(items, indices, radii, max(carried, default=credited))


def _credited_figures(items: Sequence[Given]) -> list[int]:
    """For each decimal, the figures of the longest from just before it onward: a table may lose digits as it goes."""
    onward = [_FEWEST_DIGITS]
    for item in reversed(items):
        onward.append(max(onward[-1], item.figures))
    onward.reverse()
    return [onward[max(k - _NEIGHBOURS, 0)] for k in range(len(items))]


def _require_few(count: int) -> None:
    if count > limits.POINTS.high:
        raise InputError(f"the sequence is longer than the limit of {limits.POINTS.high} terms")
