"""The limit of the ratio of the true terms to the predicted ones.

The prediction is a sum of parts Pⱼ(n), one for each singulant. It may oscillate or vanish, so nothing is divided by
it. Each part has a ratio of its own, with the limit Lⱼ and corrections fₖ(n) from a ladder:

    true - predicted = Σⱼ Pⱼ(n) [(Lⱼ - 1) + cⱼ₁ f₁(n) + cⱼ₂ f₂(n) + ...].

That is linear in Lⱼ and cⱼₖ, and is fitted by least squares to the last terms, with more and more corrections. It is
Richardson extrapolation in its general form (Sidi 2003), but with terms to spare, so that what no part explains
is left over in the residual. The error of a limit is judged by how far it moves when a correction is added or
dropped, and when the same fit is made to earlier terms.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import flint

from asymkit.numeric.precision import to_arb
from asymkit.odes.ladders import Ladder, Rung
from asymkit.sequences.fitting import solve

EARLIER = 3 / 4
"""A fit is repeated on terms whose indices are this share of its own."""

FIT_DIGITS = 110
"""The working precision that a fit needs. It cancels up to 45 digits, and the normal equations double that."""

_MOST_UNKNOWNS = 32
"""Of one fit. The cost of all the fits up to it grows like its fourth power."""

_SPARE_TERMS = 2
"""The fewest terms of a fit beyond its unknowns, without which it would have no residual."""

_NEGLIGIBLE = 0.1
"""A correction to a small part is fitted once it is this share of the latest correction to the largest part."""

_SAFETY = 3
"""The error is at least this many times the residual, and each of the changes in the limit."""

_LACKING = 2
"""A further factor for a ladder that lacks some corrections, since the drifts from two of them may cancel."""


@dataclass(frozen=True)
class Mismatch:
    """The terms to be fitted, each over the sum of the sizes of the contributions at its n."""

    differences: Mapping[int, flint.acb]
    """True less predicted."""
    parts: Mapping[int, Sequence[flint.acb]]
    """Pⱼ(n)."""
    judged: tuple[int, ...]
    """The j whose limits are wanted. Any other part is too small for its own ratio to be read."""

    def stretch(self, start: float, end: float) -> list[int]:
        """The indices between two shares of the last."""
        last = max(self.differences)
        return [n for n in self.differences if start * last <= n <= end * last]


class Fit(NamedTuple):
    """What one fit finds."""

    offsets: tuple[complex, ...]
    """Lⱼ - 1, for each part that is judged."""
    residual: float
    """The root mean square of what is left over, for each term to spare."""

    @property
    def offset(self) -> complex:
        """That of the limit which is furthest from 1."""
        return max(self.offsets, key=abs)

    @property
    def discrepancy(self) -> float:
        """How far it is from a perfect fit with every limit 1."""
        return max(abs(self.offset), self.residual)

    def distance(self, other: "Fit") -> float:
        """The largest change in a limit."""
        return max(abs(a - b) for a, b in zip(self.offsets, other.offsets, strict=True))


@dataclass(frozen=True)
class Extrapolation:
    """A fit to the last terms, the middle one of `late`, beside those that test it."""

    late: Sequence[Fit]
    """With one correction fewer, as many, and one more."""
    coarse: Fit
    """With half as many."""
    early: Fit
    """The same fit to earlier terms."""
    earliest: Callable[[], list[Fit]]
    """Makes it on earlier ones again, which is seldom needed. The list is empty if they are too few."""
    slowest_omitted: Fraction | None
    """The least power of 1/n that the ratio may hold and the ladder lacks."""

    @property
    def fit(self) -> Fit:
        return self.late[1]

    @property
    def drift(self) -> float:
        """How far the limits have moved since the earlier terms."""
        return self.fit.distance(self.early)

    @property
    def error(self) -> float:
        """Of each limit."""
        change = max(self.fit.residual, self.drift, *map(self.fit.distance, self.late))
        if self.slowest_omitted is None:
            return _SAFETY * change
        if self.slowest_omitted < 1:
            # The limit then creeps as corrections are added, and may pause on the way. So a coarser fit must agree.
            change = max(change, self.fit.distance(self.coarse))
        # An error e n^(-p) was larger at the earlier terms by the factor EARLIER^(-p), so the drift tells e.
        creep = self.drift / (EARLIER ** -float(self.slowest_omitted) - 1)
        return _LACKING * (_SAFETY * change + creep)

    def is_drifting(self) -> bool:
        """Whether the limits move as fast as they did, like log n or faster, as if γ or χ were wrong."""
        return any(self.drift > EARLIER * self.early.distance(fit) for fit in self.earliest())


class _Unknown(NamedTuple):
    """The coefficient of one correction to one part."""

    part: int
    correction: Rung


def extrapolations(
    mismatch: Mismatch, ladder: Ladder, start: float, slowest_omitted: Fraction | None
) -> list[Extrapolation]:
    """One for each number of corrections that the terms allow, from those past the share `start` of the last index."""
    last_stretch, earlier_stretch, earliest_stretch = (
        mismatch.stretch(start * EARLIER**k, EARLIER**k) for k in range(3)
    )
    unknowns, counts = _unknowns(mismatch, ladder, last_stretch)
    early = _fits(mismatch, unknowns, counts, earlier_stretch)
    late = _fits(mismatch, unknowns, counts[: len(early) + 1], last_stretch)
    found = []
    for k in range(1, min(len(late) - 1, len(early))):
        earliest = partial(_fits, mismatch, unknowns, [counts[k]], earliest_stretch)
        found.append(Extrapolation(late[k - 1 : k + 2], late[k // 2], early[k], earliest, slowest_omitted))
    return found


def _unknowns(mismatch: Mismatch, ladder: Ladder, stretch: Sequence[int]) -> tuple[list[_Unknown], list[int]]:
    """The unknowns, largest first, and how many of them go with each rung of the ladder. The limits come first."""
    n = stretch[len(stretch) // 2]
    sizes = [float(abs(part)) for part in mismatch.parts[n]]
    unknowns = [_Unknown(j, ladder[0]) for j in mismatch.judged]
    counts = []
    for rung, latest in enumerate(ladder):
        least = _NEGLIGIBLE * max(sizes) * n ** -float(latest.power)
        for j, size in enumerate(sizes):
            wanted = [_Unknown(j, one) for one in ladder[: rung + 1] if size * n ** -float(one.power) >= least]
            unknowns += [unknown for unknown in wanted if unknown not in unknowns]
        if len(unknowns) > _MOST_UNKNOWNS:
            break
        counts.append(len(unknowns))
    return unknowns, counts


def _fits(mismatch: Mismatch, unknowns: Sequence[_Unknown], counts: Sequence[int], stretch: Sequence[int]) -> list[Fit]:
    """Least squares on one stretch, with the first of the unknowns up to each of `counts` that it can determine."""
    counts = [count for count in counts if count + _SPARE_TERMS <= len(stretch)]
    if not counts:
        return []
    # With the differences b as a last column of A, the matrix A*A holds the normal equations of every fit.
    A = flint.acb_mat([_row(mismatch, unknowns[: counts[-1]], n) for n in stretch])
    *normal, last_row = (A.conjugate().transpose() * A).mid().tolist()
    fits = []
    for count in counts:
        rows = normal[:count]
        solution = solve([row[:count] for row in rows], [row[-1] for row in rows], rational=False)
        if solution is None:
            break
        # At the least squares, |b - Ax|² = b*b - b*Ax.
        explained = sum(entry * x for entry, x in zip(last_row, solution, strict=False))
        mean_square = float(abs(last_row[-1] - explained)) / (len(stretch) - count)
        offsets = map(complex, solution[: len(mismatch.judged)])
        fits.append(Fit(tuple(offsets), math.sqrt(mean_square)))
    return fits


def _row(mismatch: Mismatch, unknowns: Sequence[_Unknown], n: int) -> list[flint.acb]:
    """Pⱼ(n) fₖ(n) for each unknown, and then the difference."""
    log_n = flint.arb(n).log()
    corrections = {unknown.correction for unknown in unknowns}
    values = {one: (-to_arb(one.power) * log_n).exp() * log_n**one.log for one in corrections}
    functions = [mismatch.parts[n][j] * values[correction] for j, correction in unknowns]
    return [*functions, mismatch.differences[n]]
