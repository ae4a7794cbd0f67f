"""Routes in the complex plane from the point of evaluation to a singularity, and functions continued along them."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import flint
import sympy as sp

from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place, Sheet
from asymkit.odes.zeros import Point

_DEEPEST = 5000
"""The closest approach to a singularity, in factors of ten. A power as slow as t^(1/100) falls 50 digits in that."""

DESCENT_GUARD = 20
"""Digits beyond those asked for, against the ordinary rounding of a long expression."""

_GREATEST_LOSS = 32
"""Digits that may cancel for each factor of ten nearer. x - x₀ loses one, and a zero of order k loses k."""

_BITS_PER_DIGIT = 3.4
_SPARE_BITS = 10
"""A value is accurate if it has this many bits for each digit, a little over log₂ 10, and these to spare."""

_BENDS = (0, 0.17, -0.17, 0.53, -0.53, 1.3, -1.3)
"""How far to one side a route's corner lies, over its length. They are not round, so as to miss other points."""

_TOUCHING = 1e-6
"""A route that passes a point closer than this share of its length counts as passing through it."""

_MOST_STEPS = 2000
"""Of a walk. Each halves the distance to a point that is in the way, so few are ever needed."""

_CIRCLE = 16
"""Moves in a circuit round a singularity."""

_CIRCUIT_DIGITS = 60
"""A function is taken to return to its value if it does so at this precision."""

_ON_A_SIDE = 1e-9
"""A point within this share of a side's length lies on that side, but for rounding."""

_CUT = 3
"""A corner is not cut if that would bring the route this many times nearer to a point."""


def _clearance(point: complex, start: complex, end: complex) -> float:
    """The distance from a point to a segment."""
    span = end - start
    projection = ((point - start) / span).real
    along = min(max(projection, 0), 1)
    nearest = start + along * span
    return abs(nearest - point)


def _encloses(corners: Sequence[complex], point: complex) -> bool:
    """Whether a point lies in a triangle or on it."""
    sides = list(pairwise([*corners, corners[0]]))
    if any(_clearance(point, a, b) < _ON_A_SIDE * abs(b - a) for a, b in sides):
        return True
    # The angles that the sides subtend add up to 2π inside, and to 0 outside.
    angles = [cmath.phase((b - point) / (a - point)) for a, b in sides]
    return abs(sum(angles)) > cmath.pi


def _is_accurate(value: flint.acb, digits: float) -> bool:
    return bool(value == 0 or value.rel_accuracy_bits() > _BITS_PER_DIGIT * digits + _SPARE_BITS)


@dataclass(frozen=True)
class Descent:
    """A place on a route's last stretch, at t = offset 10^-depth, with the `precision` that it needed."""

    place: Place
    depth: float
    precision: float
    loss: int
    """Digits that were allowed to cancel for each unit of depth."""


@dataclass(frozen=True)
class Route:
    """Straight lines from `start` by way of `corners` to `end`. On the last, x = end + t and t = offset 10^-depth."""

    start: sp.Expr
    corners: tuple[complex, ...]
    end: Point
    others: tuple[complex, ...]
    """Points to keep clear of."""

    @property
    def room(self) -> float:
        """The distance from the end to any other point of note."""
        points = (complex(self.start), *self.corners, *self.others)
        return min(abs(point - self.end.near) for point in points)

    @property
    def offset(self) -> complex:
        """t at depth 0: near enough to the end that no other point is felt much."""
        last_corner = self.corners[-1] if self.corners else complex(self.start)
        direction = last_corner - self.end.near
        return direction / abs(direction) * self.room / 4

    def vertices(self) -> list[flint.acb]:
        """The start, the corners and the point at depth 0, at the working precision."""
        start = flint.acb(BALLS.number(self.start))
        return [start, *map(flint.acb, self.corners), self.end.value() + flint.acb(self.offset)]

    def log_t(self, depth: float | flint.arb) -> flint.acb:
        """Powers of t are always taken with this logarithm."""
        return flint.acb(self.offset).log() - flint.arb(10).log() * depth

    def t(self, depth: float | flint.arb) -> flint.acb:
        """x - x₀ at a depth."""
        return self.log_t(depth).exp()

    def distance_to_nearest(self, x: flint.acb) -> float:
        """From x to the end or any other point."""
        return min(abs(complex(x) - point) for point in (self.end.near, *self.others))

    def waypoints(self, start: flint.acb, target: flint.acb, share: float) -> Iterator[flint.acb]:
        """Points on a straight line up to `target`, each step at most `share` of the way to any singularity."""
        here = start
        for _ in range(_MOST_STEPS):
            gap = complex(target - here)
            step = share * self.distance_to_nearest(here)
            if abs(gap) <= step:
                break
            here = here + flint.acb(gap * step / abs(gap))
            yield here
        yield target

    def arrive(self, sheet: Sheet) -> Place:
        """The values at depth 0."""
        vertices = self.vertices()
        place = sheet.start(vertices[0])
        for start, target in pairwise(vertices):
            for x in self.waypoints(start, target, 1 / 2):
                place = sheet.move(place, x)
        return place

    def at_depth(self, sheet: Sheet, near: Descent, depth: float | flint.arb, digits: float) -> Descent:
        """The values at another depth, each right to `digits` unless it is zero."""
        loss = near.loss
        while True:
            precision = digits + DESCENT_GUARD + loss * float(depth)
            with working_precision(precision):
                place = sheet.move(near.place, self.end.value() + self.t(depth))
            is_accurate = all(_is_accurate(value, digits) for value in place.values)
            # At depth 0 a greater loss would add no precision.
            if is_accurate or loss >= _GREATEST_LOSS or depth == 0:
                return Descent(place, float(depth), precision, loss)
            loss *= 2

    def descend(self, sheet: Sheet, digits: int) -> Iterator[Descent]:
        """The values at the depths 1, 2, 4, ..."""
        with working_precision(digits + DESCENT_GUARD):
            descent = Descent(self.arrive(sheet), depth=0, precision=digits + DESCENT_GUARD, loss=1)
        for power in range(_DEEPEST.bit_length()):
            descent = self.at_depth(sheet, descent, 2**power, digits)
            yield descent

    def single_valued(self, sheet: Sheet) -> bool:
        """Whether every function returns to its value round the end."""
        with working_precision(_CIRCUIT_DIGITS):
            first = self.arrive(sheet)
            place = first
            centre = self.end.value()
            for k in range(1, _CIRCLE + 1):
                turn = (flint.acb(2 * k) / _CIRCLE).exp_pi_i()
                place = sheet.move(place, centre + flint.acb(self.offset) * turn)
            changes = [a - b for a, b in zip(first.values, place.values, strict=True)]
            return all(change.is_finite() and change.contains(0) for change in changes)


def routes(start: sp.Expr, end: Point, points: Sequence[Point]) -> list[Route]:
    """The straight route, and others that pass the points near it on their other side."""
    here = complex(start)
    span = end.near - here
    others = tuple(point.near for point in points if point is not end)
    found: dict[tuple[frozenset[complex], bool], Route] = {}
    for bend in _BENDS:
        corner = here + span * (0.5 + 1j * bend)
        clearances = [min(_clearance(point, here, corner), _clearance(point, corner, end.near)) for point in others]
        if any(clearance < _TOUCHING * abs(span) for clearance in clearances):
            continue
        # Two routes lead to the same sheet if they pass the same points on the same side.
        triangle = (here, corner, end.near)
        passed = frozenset(point for point in others if bend and _encloses(triangle, point))
        is_on_left = bool(passed) and bend > 0
        corners = (corner,) if bend else ()
        found.setdefault((passed, is_on_left), Route(start, corners, end, others))
    return list(found.values())


def straightened(start: sp.Expr, line: Sequence[complex], end: Point, others: tuple[complex, ...]) -> Route:
    """The route with the fewest corners that passes every other point on the same side as `line` does."""
    kept = [complex(start)]

    def is_needed(vertex: complex, following: complex, point: complex) -> bool:
        """Whether cutting the corner would pass the point on its other side, or much nearer to it."""
        if _encloses((kept[-1], vertex, following), point):
            return True
        return _clearance(point, kept[-1], following) < abs(point - vertex) / _CUT

    for vertex, following in pairwise([*line, end.near]):
        if any(is_needed(vertex, following, point) for point in others):
            kept.append(vertex)
    return Route(start, tuple(kept[1:]), end, others)
