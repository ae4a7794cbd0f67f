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

_LARGEST_FIT = 40
"""Every size up to this is solved afresh, so the cost grows like its fourth power."""

_SPARE_UNKNOWNS = 8
"""Beyond one for each digit: a fit that has used up the digits needs some larger ones to show it."""

_GUARD_DIGITS = 30
_JITTER_DIGITS = 5
"""Beyond the digits that a fit may lose. The last few of them are jittered."""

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
    def largest_fit(self) -> int:
        """The most unknowns in a fit. Each costs about a digit, so inexact terms soon have no more to give."""
        return min(len(self), _LARGEST_FIT, self.digits + _SPARE_UNKNOWNS)

    @property
    def working(self) -> int:
        """Digits at which an ill-conditioned fit adds no error of its own."""
        lost = self.largest_fit * (1 + math.log10(self.indices[-1] + 1))
        return self.digits + math.ceil(lost) + _GUARD_DIGITS

    def rationals(self) -> list[flint.fmpq]:
        """The terms, which must be `rational`."""
        return [item.fraction for item in self.items]

    def balls(self) -> list[flint.acb]:
        """The terms at the working precision, with no radii."""
        return [item.value() for item in self.items]

    def versions(self) -> list[list[flint.acb]]:
        """The terms to fit and, unless they are exact, the same with each moved up or down by its radius.

        The signs are random, but alike in every run. Both versions are jittered in their last working digits, so that
        terms which a small fit matches exactly do not make the larger fits singular.
        """
        choose = random.Random(0)
        unit = flint.arb(10) ** (_JITTER_DIGITS - self.working)
        plain = [(value * (1 + unit * choose.uniform(-1, 1))).mid() for value in self.balls()]
        if self.exact:
            return [plain]
        moves = [choose.choice((-1, 1)) * radius for radius in self.radii]
        return [plain, [(value + move).mid() for value, move in zip(plain, moves, strict=True)]]

    def part(self, which: slice) -> "Terms":
        return replace(self, items=self.items[which], indices=self.indices[which], radii=self.radii[which])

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


def read_series(terms: Iterable[Any], least: int, start: int = 0) -> Terms:
    """As `read_terms`, with a zero for each power that a mapping skips after its first."""
    data = read_terms(terms, least, start)
    return data.filled(data.indices[0])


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
        carried = [max(_digits(item), _FEWEST_DIGITS) for item in items if not item.is_exact]
    credited = _EXACT_DIGITS + min(len(items), _MOST_CREDITED_TERMS)
    return Terms(items, indices, radii, max(carried, default=credited))


def _digits(item: Given) -> int:
    """Those of its type. A ball has two more than its radius leaves, so that a result can show that radius."""
    digits = max(item.figures, int(item.bits * math.log10(2)))
    if item.radius == 0:
        return digits
    left = (abs(item.value()) / item.radius + 1).log() / math.log(10)
    return min(digits, math.ceil(float(left)) + 2)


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
