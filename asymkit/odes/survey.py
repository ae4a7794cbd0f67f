"""Which singularities add to the late terms at the point of evaluation."""

import math
from dataclasses import dataclass

from asymkit import progress
from asymkit.asymptotics.late_orders import factorial_over_power
from asymkit.errors import AsymkitError, ConvergenceError, UnsupportedError
from asymkit.odes.contributions import Absence, Sighting, Source, sightings, source_of
from asymkit.odes.outer import Outer
from asymkit.odes.zeros import Point

_FAR = 1.5
"""Of an endless row of singularities, those beyond this many times the least |χ| are left out."""

_FAR_IN_X = 2
"""One of such a row is not even looked at, if it lies this many times further than one that contributes."""

_TIE = 1e-6
"""Rough values of |χ| that agree to this share are equal, as for a conjugate pair."""

_OVERTAKES = "the branch of the singulant that dominates at the point of evaluation is subdominant in the inner region"


@dataclass(frozen=True)
class _Doubt:
    """A singularity that could not be analysed. It matters only if it may be the dominant one."""

    error: AsymkitError
    size: float
    """|χ|, or 0 if that is not known."""
    distance: float
    """From the point of evaluation. It stands in for |χ| where that is not known."""


class Survey:
    """`sources` are the contributions, largest first. `reasons` says of each other singularity why it has none."""

    def __init__(self, outer: Outer, kinds: dict[Point, str | None], digits: int) -> None:
        self.sources: list[Source] = []
        self.reasons: dict[Point, str] = {}
        self._outer = outer
        self._points = list(kinds)
        self._digits = digits
        self._doubts: list[_Doubt] = []
        # If the amplitude needs a term that is not determined, that is no doubt about one point: it raises here.
        outer.closed(factorial_over_power(outer).amplitude)
        for point, kind in kinds.items():
            if kind:
                self._visit(point)
        self._settle_doubts()

        # The points were visited in order of distance, so a smaller |χ| may have come after a larger.
        least = self._least_chi
        self.sources = [source for source in self.sources if not _is_far(source.sighting, least)]
        self.sources.sort(key=_largest_first)
        for source in self.sources:
            self.reasons.pop(source.point, None)

    @property
    def _least_chi(self) -> float:
        return min((abs(source.sighting.chi) for source in self.sources), default=math.inf)

    @property
    def _least_distance(self) -> float:
        return min((self._distance(source.point) for source in self.sources), default=math.inf)

    def _distance(self, point: Point) -> float:
        return abs(point.near - complex(self._outer.at))

    def _visit(self, point: Point) -> None:
        """Record the contributions of one singularity, or the reason why it has none."""
        progress.report(f"following the singulant from {self._outer.variable} = {point}")
        if point.periodic and self._distance(point) > _FAR_IN_X * self._least_distance:
            self.reasons[point] = Absence.FAR
            return
        least = self._least_chi
        size = 0.0
        try:
            clear = [other.near for other, why in self.reasons.items() if why == Absence.ZERO]
            seen, self.reasons[point] = sightings(self._outer, point, self._points, clear)
            for sighting in sorted(seen, key=lambda one: abs(one.chi)):
                size = abs(sighting.chi)
                if _is_far(sighting, least):
                    self.reasons[point] = Absence.FAR
                    continue
                result = source_of(self._outer, sighting, self._digits)
                if isinstance(result, Source):
                    self.sources.append(result)
                    continue
                self.reasons[point] = result
                if result == Absence.WEAKER:
                    self._doubt(point, UnsupportedError(_OVERTAKES), size, math.inf)
        except (UnsupportedError, ConvergenceError) as error:
            self.reasons[point] = f"it is subdominant, and was not analysed: {error}"
            self._doubt(point, error, size, self._distance(point))

    def _doubt(self, point: Point, error: AsymkitError, size: float, distance: float) -> None:
        placed = type(error)(f"at {self._outer.variable} = {point}, {error}")
        self._doubts.append(_Doubt(placed, size, distance))

    def _settle_doubts(self) -> None:
        """Refuse if a doubtful singularity has the least |χ| or, where its χ is not known, is among the nearest."""
        for doubt in self._doubts:
            if doubt.size:
                may_dominate = doubt.size < self._least_chi * (1 + _TIE)
            else:
                may_dominate = doubt.distance < _FAR * self._least_distance
            if may_dominate:
                raise doubt.error


def _is_far(sighting: Sighting, least: float) -> bool:
    return sighting.route.end.periodic and abs(sighting.chi) > _FAR * least


def _largest_first(source: Source) -> tuple[float, ...]:
    """By |χ|, then the upper singularity first, then by arg χ. Rounding errors must not decide a tie."""
    chi = source.sighting.chi
    size = float(f"{abs(chi):.7e}")
    height = round(source.point.near.imag, 9)
    cosine = round(chi.real / abs(chi), 7)
    return size, -height, -cosine, -chi.imag
