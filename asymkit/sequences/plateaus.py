"""Where approximations of rising size settle, and how far they may then be from the truth.

As a fit grows it first converges, until noise or the divergence of the corrections takes over. Any four successive
fits are a candidate for the plateau in between. The first of them is the value, and the other three measure its error:

    error = 10 spread + 15 creep + 2 noise.

The sharpest candidate of all the methods is taken. The factors here are calibrated: see docs/sequences.md.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import flint
import mpmath

from asymkit.numeric.precision import to_mp
from asymkit.sequences.estimates import Measured
from asymkit.sequences.fitting import Ladder

T = TypeVar("T")
U = TypeVar("U")

RUNGS = 4
"""Fits that are judged together. Three agree by chance too often."""

_SPREAD = 10
"""Times the farthest that a later fit lies from the first."""

_CREEP = 15
"""Times the last step onward, times the steps so far. If the error falls like size^-p, that product is p errors.

The least p that is met, about a sixth, comes from a logarithm that the fit lacks.
"""

_NOISE = 2
_SHAKEN_RUNGS = 2
"""Times the change in the first two fits when the terms are shaken. The second is there in case the first is lucky."""

_RIVALS = 8
RIVAL_RANGE = 1000
"""Candidates up to 1000 times vaguer than the best should lie within an eighth of their own errors of it.

If one lies farther, then on these terms errors are too small by that factor, and the best is widened to match.
"""

_CONTRADICTION = 2
"""If one of them is more than this many of its errors away, either may be the wrong one, and the error covers both."""

_UNSTEADY = 0.5
"""What changes by this fraction of itself from fit to fit may be spurious."""


class Quantity(NamedTuple):
    """A number that is read from each fit. If `relative`, it is compared by its logarithm, as is its error.

    Fits that blow up can send such a number to zero, where they would seem to agree.
    """

    of: Callable[[Any], flint.acb]
    relative: bool = False

    def between(self, first: Any, second: Any) -> Any:
        """The change from one fit to another, as an mpmath number. It is infinite if either is not a number."""
        start, end = self.of(first), self.of(second)
        change = (end / start.mid()).mid().log() if self.relative else end - start
        return to_mp(change) if change.is_finite() else mpmath.inf


ITSELF = Quantity(lambda value: value)


@dataclass(frozen=True, eq=False)
class Plateau(Generic[T]):
    """Successive fits, the first of them again with shaken terms, and how many such steps lead up to the last."""

    fits: Sequence[T]
    shaken: Sequence[T]
    steps: float

    @property
    def every_fit(self) -> list[T]:
        return [*self.fits, *self.shaken]

    def map(self, function: Callable[[T], U]) -> "Plateau[U]":
        return Plateau([*map(function, self.fits)], [*map(function, self.shaken)], self.steps)

    def error(self, quantity: Quantity = ITSELF) -> mpmath.mpf:
        first, *later = self.fits
        moves = [quantity.between(first, fit) for fit in later]
        noise = [quantity.between(*pair) for pair in zip(self.fits, self.shaken, strict=False)]
        if mpmath.inf in moves or mpmath.inf in noise:
            return mpmath.inf
        spread = max(map(abs, moves))
        # Only the part of the last step that goes on in the same direction is creep.
        onward = mpmath.re((moves[-1] - moves[-2]) * mpmath.conj(mpmath.sign(moves[-1])))
        creep = max(onward, 0) * self.steps
        return _SPREAD * spread + _CREEP * creep + _NOISE * max(map(abs, noise), default=0)


def plateaus(versions: Sequence[Sequence[Ladder[T]]]) -> Iterator[Plateau[T]]:
    """Every candidate on some ladders. `versions` holds those of the terms and, if there are any, of shaken terms."""
    for ladder, *others in zip(*versions, strict=True):
        for start in range(len(ladder.sizes) - RUNGS + 1):
            if found := plateau(ladder, others, start):
                yield found


def plateau(ladder: Ladder[T], others: Sequence[Ladder[T]], start: int) -> Plateau[T] | None:
    """The candidate from this rung of a ladder, unless one of its fits failed."""
    sizes = ladder.sizes[start : start + RUNGS]
    fits: list[Any] = [ladder.at(size) for size in sizes]
    shaken: list[Any] = [other.at(size) for other in others for size in sizes[:_SHAKEN_RUNGS]]
    if any(fit is None for fit in fits + shaken):
        return None
    return Plateau(fits, shaken, steps=sizes[-1] / (sizes[-1] - sizes[-2]))


def settle(candidates: Iterable[Plateau], quantity: Quantity = ITSELF) -> Measured | None:
    """The value and error of the sharpest candidate. The others can widen that error."""
    judged = [(candidate.error(quantity), candidate.fits[0]) for candidate in candidates]
    error, best = min(judged, key=lambda pair: pair[0], default=(mpmath.inf, None))
    if error == mpmath.inf:
        return None
    widened = error
    for own, fit in judged:
        if 0 < own < RIVAL_RANGE * error:
            distance = abs(quantity.between(best, fit))
            is_contradiction = distance > _CONTRADICTION * own
            widened = max(widened, error + distance if is_contradiction else error * _RIVALS * distance / own)
    return Measured(quantity.of(best).mid(), widened)


def is_steady(values: Sequence[flint.acb]) -> bool:
    """Whether something that every fit reports is there at all. If it is not, its values are as good as random."""
    first, *others = values
    return all(abs(other - first) < _UNSTEADY * abs(first) for other in others)
