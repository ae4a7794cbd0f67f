"""Whether the ratio of true to predicted terms tends to 1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from asymkit.odes.ladders import WHOLE_POWERS, ladder
from asymkit.odes.ratio import EARLIER, Extrapolation, Mismatch, extrapolations

SHARP = 1 / 300
"""The largest error with which a limit confirms a prediction. A limit that is 1 % off is then two errors from 1."""

_STARTS = (1 / 2, 3 / 4)
"""Where the stretch of a fit starts, as a share of the last index. A long one tells singulants apart, and a short
one feels less of the corrections that are left out."""

_REFUTING = 2
_ROUGHLY_REFUTING = 4
"""A limit contradicts the prediction if it lies this many errors from 1, and further than `SHARP`. The second is for
an error above `SHARP`, which is less to be trusted."""

_BEYOND_DOUBT = 10
"""If a contradicted limit lies this many errors from 1, more terms would not change the verdict."""

_ROUGHEST = 0.01
"""A limit with a larger error is not reported. So rough a fit may be following a part that has yet to die away."""

_GROSS = 0.5
_GROWING = 1.05
"""A difference above the first, that has grown by the second since the earlier terms, needs no fit to condemn it."""


class Status(StrEnum):
    """What the true terms say of the prediction."""

    CONVERGING = "converging"
    CONTRADICTED = "contradicted"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True)
class Verdict:
    """A status, and the limit of the ratio if one was found: of several, the one that is furthest from 1."""

    status: Status
    limit: complex | None = None
    error: float = 0
    finding: str | None = None
    """A sentence, if the status rests on something other than the ratio. More terms would not change that."""

    @property
    def is_settled(self) -> bool:
        """Whether there is no need for more terms."""
        if self.status == Status.CONVERGING or self.finding:
            return True
        if self.status == Status.INCONCLUSIVE or self.limit is None:
            return False
        return abs(self.limit - 1) > _BEYOND_DOUBT * self.error


def verdict_on(mismatch: Mismatch, steps: Sequence[Fraction], least_error: float) -> Verdict:
    """Extrapolate the ratio in each way that may suit it, until one confirms the prediction.

    Parameters
    ----------
    mismatch
        The terms.
    steps
        The powers of 1/n that, with 1, make up those of the corrections.
    least_error
        That of the prediction itself.
    """
    tried: list[Extrapolation] = []
    for found in _attempts(mismatch, steps):
        tried += found
        best = min(tried, key=lambda one: one.error, default=None)
        if best and abs(best.fit.offset) <= best.error + least_error <= SHARP:
            return Verdict(Status.CONVERGING, 1 + best.fit.offset, best.error + least_error)
    if best is None:
        return Verdict(Status.INCONCLUSIVE)

    offset = best.fit.offset
    error = best.error + least_error
    is_steady = best.drift < least_error or not best.is_drifting()
    errors_to_refute = _REFUTING if error <= SHARP else _ROUGHLY_REFUTING
    if abs(offset) > max(errors_to_refute * error, SHARP):
        is_a_limit = is_steady and error <= SHARP * max(abs(1 + offset), 1)
        return Verdict(Status.CONTRADICTED, 1 + offset, error) if is_a_limit else Verdict(Status.CONTRADICTED)
    if _is_unexplained(mismatch, tried, min([Fraction(1), *steps])):
        return Verdict(Status.CONTRADICTED)
    is_a_limit = is_steady and error <= _ROUGHEST
    return Verdict(Status.INCONCLUSIVE, 1 + offset, error) if is_a_limit else Verdict(Status.INCONCLUSIVE)


def _attempts(mismatch: Mismatch, steps: Sequence[Fraction]) -> Iterator[list[Extrapolation]]:
    """The simplest ladder comes first, for a correction that is fitted but absent costs accuracy."""
    fullest = ladder(steps, with_logarithms=True)
    ladders = dict.fromkeys([WHOLE_POWERS, ladder(steps, with_logarithms=False), fullest])
    for rungs in ladders:
        omitted = [correction.power for correction in fullest if correction not in rungs]
        for start in _STARTS:
            yield extrapolations(mismatch, rungs, start, min(omitted, default=None))


def _largest_difference(mismatch: Mismatch, end: float) -> float:
    """Over a stretch that ends at this share of the last index, because the difference may oscillate."""
    stretch = mismatch.stretch(EARLIER * end, end)
    return max((float(abs(mismatch.differences[n])) for n in stretch), default=0)


def _is_unexplained(mismatch: Mismatch, tried: Sequence[Extrapolation], slowest: Fraction) -> bool:
    """Whether a difference persists that no corrections account for, so that the ratio has no limit.

    With a right prediction, whatever a fit leaves over falls at least like n^(-slowest). It is taken to persist if it
    falls at less than half that rate.
    """
    stalled = EARLIER ** (float(slowest) / 2)

    def persists(now: float, before: float) -> bool:
        return now > max(SHARP, stalled * before)

    late, early = (_largest_difference(mismatch, end) for end in (1, EARLIER))
    if late > max(_GROSS, _GROWING * early):
        return True
    # Three fits in a row must be close, for one may be so by chance.
    closest = min(tried, key=lambda one: max(fit.discrepancy for fit in one.late))
    if persists(closest.fit.residual, closest.early.residual):
        return True
    return persists(late, early) and persists(closest.fit.discrepancy, closest.early.discrepancy)
