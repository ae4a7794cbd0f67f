"""Stokes lines, traced from a singularity to see where they come to the real axis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import flint

from asymkit.asymptotics.singularities import branches
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.odes.approach import Approach
from asymkit.odes.contributions import SIGHTING_DIGITS
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route, routes
from asymkit.odes.slopes import Sample, slope_field
from asymkit.odes.stokes_lines import LINE_PRECISION, line_starts, trace
from asymkit.odes.switching.axis import Axis, is_real
from asymkit.odes.zeros import Point

_REACH = 100
"""A line is followed out to this many times the distance from its singularity to the furthest other, or to X."""

_BLOCKED = 1e-3
"""A line has run into a point within this share of the room round it. That is well above the error of tracing."""

_DETOUR = 0.02
_RUN_UP = 4
"""It then passes that point at this share of the room, and steps aside for that this many times as far before it."""

_SAME_START = 1e-3
"""Lines whose directions, scales and sheets agree to this are one, reached by two routes."""

_MOST_PASSES = 2
"""A line is followed across the axis this often. One that keeps coming back is a closed orbit, on which χ grows."""

_FLAT = 1e-6
"""A line that changes sides at a smaller angle than this runs along the axis, with rounding errors."""


@dataclass(frozen=True)
class Traced:
    """A Stokes line from its singularity on, with χ at each point.

    One that runs into another singularity is a limit of the lines on either side of it. It is traced three times:
    up to that point, and on past it by each `side`, which is 1 for the left and -1 for the right.
    """

    points: tuple[complex, ...]
    chis: tuple[float, ...]
    side: int = 0
    first: int = 1
    """The index of the first point that is its own, after the singularity or after stepping aside."""

    @property
    def leaves_upward(self) -> bool:
        """Whether it is first seen above its singularity, and not below."""
        steps = (point - self.points[0] for point in self.points)
        return next((step.imag > 0 for step in steps if abs(step.imag) > _FLAT * abs(step)), False)

    def meetings(self, axis: Axis) -> Iterator[tuple[int, float, float]]:
        """Wherever it crosses the axis: how many of its points come before, and roughly x and χ there."""
        for k in range(self.first + 1, len(self.points)):
            before, after = self.points[k - 1 : k + 1]
            if _passes_axis(before, after):
                part = before.imag / (before.imag - after.imag)
                x = (before + part * (after - before)).real
                if axis.holds(x):
                    yield k, x, self.chis[k - 1] + part * (self.chis[k] - self.chis[k - 1])


def _passes_axis(before: complex, after: complex) -> bool:
    is_steep = abs((after - before).imag) > _FLAT * abs(after - before)
    return is_steep and (before.imag > 0) != (after.imag > 0)


def traced_lines(outer: Outer, axis: Axis, point: Point) -> list[Traced]:
    """The lines of every branch, on each sheet that is reached from the axis without a long way round."""
    lines: list[Traced] = []
    seen: list[list[complex]] = []
    for route in _routes_from_axis(outer, axis, point):
        try:
            approach = Approach(outer, route, SIGHTING_DIGITS)
            candidates = branches(approach)
            with working_precision(LINE_PRECISION):
                starts = [(branch, start) for branch in candidates for start in line_starts(approach, branch)]
        except (UnsupportedError, ConvergenceError):
            # A detour is only a guess at where a line may run, so it may fail.
            if lines:
                continue
            raise
        for branch, start in starts:
            t = complex(start.place.x) - point.near
            slope = complex(start.slope)
            # How near the point a line starts depends on the route, so only what does not is compared.
            size = abs(complex(approach.value(branch.scale)))
            marks = [t / abs(t), slope / abs(slope), math.log(size), *start.place.angles]
            if not any(_are_alike(marks, other) for other in seen):
                seen.append(marks)
                # Near the singularity χ' = m χ/t.
                chi = abs(slope * t) / float(branch.power)
                lines += _follow(outer, axis, route, start, Traced((point.near,), (0,)), chi)
    return lines


def _routes_from_axis(outer: Outer, axis: Axis, point: Point) -> list[Route]:
    """Along the axis to the foot of the singularity, if that is on it, and from there by each way round the others."""
    foot = point.near.real if axis.holds(point.near.real) else axis.base
    others = axis.others(point)
    return [
        Route(outer.at, (axis.base, foot, *onward.corners), point, others)
        for onward in routes(foot, point, axis.points)
    ]


def _are_alike(first: Sequence[complex], second: Sequence[complex]) -> bool:
    return all(abs(a - b) < _SAME_START for a, b in zip(first, second, strict=True))


def _follow(outer: Outer, axis: Axis, route: Route, start: Sample, before: Traced, chi: float) -> list[Traced]:
    """The line that has come as far as `before`, and goes on from `start`, where the singulant is `chi`."""
    field = slope_field(outer)
    origin = route.end.near
    rooms = {other: min(axis.room(other), math.inf if is_real(other) else abs(other.imag)) for other in route.others}
    radius = _REACH * max(abs(other - origin) for other in (axis.base, *route.others))
    has_rows = any(point.periodic and not is_real(point.near) for point in axis.points)
    # Above the known members of a row there may be others, which a line cannot be kept clear of.
    ceiling = 2 * max(abs(point.near.imag) for point in axis.points) if has_rows else radius

    def in_the_way(x: complex) -> complex | None:
        return next((other for other, room in rooms.items() if abs(x - other) < _BLOCKED * room), None)

    passes = 0
    latest = complex(start.place.x)

    def stop(x: complex) -> bool:
        nonlocal passes, latest
        passes += _passes_axis(latest, x)
        latest = x
        is_far = abs(x - origin) > radius or abs(x.imag) > ceiling
        return is_far or passes == _MOST_PASSES or in_the_way(x) is not None

    with working_precision(LINE_PRECISION):
        curve = trace(field, route, start, stop, direction=1)
    points = curve.points
    chis = [chi + moved for moved in curve.moved]
    obstacle = in_the_way(points[-1])
    # Past the axis and then another singularity, such as its own conjugate, a term is below the square of the first.
    if obstacle is None or before.side or passes:
        return [replace(before, points=(*before.points, *points), chis=(*before.chis, *chis))]

    detour = _DETOUR * rooms[obstacle]
    last = max((k for k, x in enumerate(points) if abs(x - obstacle) > _RUN_UP * detour), default=0)
    common = Traced((*before.points, *points[: last + 1]), (*before.chis, *chis[: last + 1]))
    to_left = 1j * detour * (obstacle - points[last]) / abs(obstacle - points[last])
    lines = [common]
    for side in (1, -1):
        with working_precision(LINE_PRECISION):
            aside = field.move(curve.samples[last], flint.acb(points[last] + side * to_left))
        lines += _follow(outer, axis, route, aside, replace(common, side=side, first=len(common.points)), chis[last])
    return lines
