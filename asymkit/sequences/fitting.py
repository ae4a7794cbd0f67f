"""Linear fits of rising size to the last terms of a sequence.

The fit of size m makes c₁ f₁(n) + ... + cₘ fₘ(n) equal to m of the last terms. Such fits form a ladder.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Generic, TypeVar

import flint

T = TypeVar("T")
U = TypeVar("U")

Row = Callable[[int], tuple[Sequence[Any], Any]]
"""At a position in the sequence: the basis functions, most important first, and the value that they must fit."""

SPACINGS = (1, 3, 0.7)
"""Those that Richardson's method tries: see `backwards`. An even one would be blind to a part that alternates."""

_SPAN = 0.6
_ONLY_SPREAD = 7
"""Rows are spread over this share of a sequence. Once they are 7 apart, neighbouring rows are not tried at all."""

_FINE_STEPS = 20
"""A ladder with no more equations than this takes every size, since it has no rung to spare."""


class Ladder(Generic[T]):
    """Approximations of rising size. Each is computed when it is first needed, and is None if it fails."""

    def __init__(self, sizes: Sequence[int], approximation: Callable[[int], T | None]) -> None:
        self.sizes = sizes
        self.at = cache(approximation)

    def map(self, function: Callable[[T], U | None]) -> "Ladder[U]":
        """The ladder of a function of these approximations."""
        return Ladder(self.sizes, lambda size: None if (rung := self.at(size)) is None else function(rung))


def solve(rows: Sequence[Sequence[Any]], right: Sequence[Any], rational: bool = False) -> list[Any] | None:
    """Solve a small square system, exactly or on midpoints. Returns None if it is singular."""
    column = [[entry] for entry in right]
    try:
        if rational:
            exact = flint.fmpq_mat(rows).solve(flint.fmpq_mat(column))
            return list(exact.entries())
        # Rigorous bounds would be useless for so ill-conditioned a matrix. Errors are judged by the caller.
        matrix = flint.acb_mat(rows)
        solution = matrix.solve(flint.acb_mat(column), algorithm="approx").entries()
    except ZeroDivisionError:
        return None
    if not all(entry.is_finite() for entry in solution):
        return None
    return [entry.mid() for entry in solution]


def fits(row: Row, positions: Sequence[int], smallest: int = 1, step: int = 1) -> Ladder[list[flint.acb]]:
    """The coefficients that fit the first m of `positions`, for m from `smallest` until they or the basis run out."""
    row = cache(row)
    largest = min(len(positions), len(row(positions[0])[0])) if positions else 0

    def fit(size: int) -> list[flint.acb] | None:
        equations = [row(k) for k in positions[:size]]
        return solve([basis[:size] for basis, _ in equations], [value for _, value in equations])

    # The sizes are counted down, so that the largest is among them.
    return Ladder(range(largest, smallest - 1, -step if largest > _FINE_STEPS else -1)[::-1], fit)


def averaged(ladder: Ladder[list[flint.acb]]) -> Ladder[list[flint.acb]]:
    """(a + 2b + c)/4 of three successive fits, as in Euler's summation.

    Where the corrections diverge with alternating signs the fits zigzag about the answer, and this is far closer.
    """

    def mean(size: int) -> list[flint.acb] | None:
        end = ladder.sizes.index(size)
        first, middle, last = (ladder.at(other) for other in ladder.sizes[end - 2 : end + 1])
        if not (first and middle and last):
            return None
        return [(a + 2 * b + c) / 4 for a, b, c in zip(first, middle, last, strict=False)]

    return Ladder(ladder.sizes[2:], mean)


def row_spacings(count: int, largest: int) -> list[int]:
    """For a fit with terms in its basis, whose rows each take neighbouring terms but may themselves lie far apart.

    Far along a sequence, neighbouring rows differ by less than their noise. Such a fit then matches the noise, and
    holds still at a wrong value. So the rows are spread over much of the sequence, an odd number apart.
    """
    widest = int(_SPAN * count / largest) | 1
    return [widest] if widest >= _ONLY_SPREAD else sorted({1, widest})


def backwards(count: int, first: int, spacing: float, most: int) -> list[int]:
    """Up to `most` positions, from the last of `count` down to `first`.

    A whole `spacing` is the gap between them. One below 1 is the ratio of each to the one before. Terms that lie
    farther apart magnify their noise less, but reach back sooner to where the sequence is not yet asymptotic.
    """
    positions: list[int] = []
    k = count - 1
    while k >= first and len(positions) < most:
        positions.append(k)
        k = k - int(spacing) if spacing >= 1 else int((k + 1) * spacing) - 1
    return positions
