"""The Stokes lines that meet the real axis: those that cross it, and those that run along it.

They need not come from the singularities that are seen from the point of evaluation. So each is traced from its own
singularity, and χ is then carried down it and along the axis, which shows whether it is on the sheet of the solution.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain

from asymkit import progress
from asymkit.errors import AsymkitError, ConvergenceError, UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.odes.contributions import Sighting, sightings_along
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route, straightened
from asymkit.odes.slopes import ROUGH, ROUGH_PRECISION
from asymkit.odes.switching.axis import Axis, is_far_up_a_row, is_real, row_along_axis
from asymkit.odes.switching.tracing import traced_lines
from asymkit.odes.switching.walk import Station, Walk
from asymkit.odes.zeros import Point

_AS_TRACED = 0.1
"""χ at a crossing is the one that was traced if it is within this share. On another sheet it is not even real."""

_SAME = 1e-6
"""Two points are the same if they lie within this share of the room round them."""

_BESIDE = 0.1
"""A line runs along the axis if χ is still real this share of the room further on."""

_CLEARANCE = 0.3
"""A route along the axis passes the singular points on it at this share of the least room round any of them."""


@dataclass(frozen=True)
class Line:
    """A Stokes line that meets the axis. It is active if the inner series at its singularity says so."""

    sighting: Sighting
    """Its branch at the point of evaluation, by a route that can be bent into the line and the axis."""
    curve: tuple[complex, ...] = field(repr=False)
    """From the singularity on."""
    crossing: float | None
    """Roughly where it crosses, or None if it runs along the axis."""
    chi: float
    """χ there, or at the base of the axis."""
    weight: Fraction
    """The multiple of 2πi Q exp(-χ/ε)/ε^γ that it switches on: ±1, or ±1/2 for one side of a singularity."""
    turns: int
    """Whole turns by which arg χ at X, followed from 0 on the line, passes its principal value."""

    @property
    def point(self) -> Point:
        return self.sighting.route.end

    def meets_where(self, other: "Line", axis: Axis) -> bool:
        """Whether both cross the axis at one point, or both run along it."""
        if self.crossing is None or other.crossing is None:
            return self.crossing == other.crossing
        return abs(self.crossing - other.crossing) < _SAME * axis.room(self.crossing)


@dataclass(frozen=True)
class Search:
    """What was found."""

    lines: list[Line]
    failures: dict[Point, AsymkitError]
    """The singularities whose lines could not be followed."""
    repeating: list[Point]
    """Those that stand for an endless row along the axis."""


def search(outer: Outer, axis: Axis, singular: Sequence[Point], symmetric: bool) -> Search:
    """The lines from the `singular` points. If the problem is `symmetric`, only one of each conjugate pair."""
    found = Search([], {}, [])
    for point in singular:
        is_mirrored = symmetric and point.near.imag < 0 and not is_real(point.near)
        if point not in axis.points or is_mirrored or is_far_up_a_row(point, axis):
            continue
        progress.report(f"following the Stokes lines from {outer.variable} = {point}")
        nearest, *repeats = row_along_axis(outer, point, axis)
        try:
            if point is nearest or point.near.real in (axis.low, axis.high):
                found.lines.extend(_crossing(outer, axis, point, symmetric))
                found.repeating.extend([point] if repeats else [])
            if is_real(point.near):
                found.lines.extend(_along(outer, axis, point))
        except (UnsupportedError, ConvergenceError) as error:
            found.failures[point] = error
    return found


def _route(outer: Outer, axis: Axis, corners: Sequence[complex], point: Point) -> Route:
    """From the point of evaluation to the axis, and by way of these corners to the singularity."""
    distinct = [complex(outer.at)]
    for corner in (axis.base, *corners):
        if abs(corner - distinct[-1]) > _SAME * axis.room(corner):
            distinct.append(corner)
    return straightened(outer.at, distinct[1:], point, axis.others(point))


def _turns(station: Station) -> int:
    """The angle of a station on the line was followed from the principal value at X, and should have been 0."""
    return -round(station.angle / math.tau)


def _crossing(outer: Outer, axis: Axis, point: Point, symmetric: bool) -> list[Line]:
    """The lines from one point that cross the axis. A term is gained to the right if arg χ rises that way."""
    walk = Walk(outer, axis, ROUGH)
    lines: dict[int, list[Line]] = {0: [], 1: [], -1: []}
    for traced in traced_lines(outer, axis, point):
        if symmetric and is_real(point.near) and not traced.leaves_upward:
            continue
        for count, x, chi in traced.meetings(axis):
            route = _route(outer, axis, [x, *reversed(traced.points[1:count])], point)
            for sighting in sightings_along(outer, route):
                with working_precision(ROUGH_PRECISION):
                    station = walk.crossing(walk.start(sighting.chi, sighting.slope), x)
                if station is None or abs(complex(station.chi) - chi) > _AS_TRACED * chi:
                    continue
                weight = Fraction(1 if station.slope.imag > 0 else -1, 2 if traced.side else 1)
                line = Line(sighting, traced.points, station.x, float(station.chi.real), weight, _turns(station))
                # It may have been found before, from a sheet that differs in nothing that χ feels.
                known = (other for other in lines[traced.side] if line.meets_where(other, axis))
                if not any(sighting.is_like(other.sighting) for other in known):
                    lines[traced.side].append(line)
    return list(chain(*lines.values()))


def _along(outer: Outer, axis: Axis, point: Point) -> Iterator[Line]:
    """The lines from a real point that run along the axis.

    The solution that is free of the term above the axis has gained it below, if arg χ rises downward: if χ' < 0.
    """
    walk = Walk(outer, axis, ROUGH)
    origin = point.near.real
    outward = math.copysign(1, axis.base - origin)
    low, high = sorted((origin, axis.base))
    between = [other for other in axis.others(point) if is_real(other) and low < other.real < high]
    ways: list[list[complex]] = [[]]
    if between:
        height = _CLEARANCE * min(map(axis.room, [axis.base, point.near, *between]))
        ways = [[axis.base + side * height, origin + side * height] for side in (1j, -1j)]
    for corners in ways:
        for sighting in sightings_along(outer, _route(outer, axis, corners, point)):
            with working_precision(ROUGH_PRECISION):
                station = walk.start(sighting.chi, sighting.slope)
                beside = walk.move(station, axis.base + outward * _BESIDE * axis.room(axis.base))
            here = complex(station.chi)
            further = complex(beside.chi)
            if is_real(here) and is_real(further) and 0 < here.real < further.real:
                end = axis.high if outward > 0 else axis.low
                weight = Fraction(-int(outward), len(ways))
                yield Line(sighting, (point.near, complex(end)), None, here.real, weight, _turns(station))
