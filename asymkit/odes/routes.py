"""Routes from the point of evaluation to a singularity, and the behaviour of functions on arrival."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import flint
import sympy as sp

from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place, Sheet
from asymkit.odes.singularities import Point

DEEPEST = 5000
"""The closest approach to a singularity is 10^-DEEPEST of the last leg."""


def clearance(point: complex, start: complex, end: complex) -> float:
    """The distance from a point to a segment."""
    along = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(start + along * (end - start) - point)


def encloses(corners: Sequence[complex], point: complex) -> bool:
    """Whether a point lies in a triangle or on it."""
    sides = list(pairwise([*corners, corners[0]]))
    if any(clearance(point, a, b) < 1e-9 * abs(b - a) for a, b in sides):
        return True
    return abs(sum(cmath.phase((b - point) / (a - point)) for a, b in sides)) > 1


@dataclass(frozen=True)
class Behaviour:
    """coefficient * t^power, or t^power times something that varies like a logarithm if `coefficient` is None."""

    power: sp.Rational
    coefficient: flint.acb | None


@dataclass(frozen=True)
class Route:
    """Straight legs from `start` by way of `corners` to `end`. On the last, x = end + t and t = offset * 10^-depth."""

    start: sp.Expr
    corners: tuple[complex, ...]
    end: Point
    others: tuple[complex, ...]
    """Points to keep clear of."""

    def vertices(self) -> list[flint.acb]:
        """All but the end, at the working precision."""
        return [flint.acb(BALLS.number(self.start)), *map(flint.acb, self.corners)]

    @property
    def room(self) -> float:
        """The distance from the end to any other point of note."""
        return min(abs(point - self.end.near) for point in (complex(self.start), *self.corners, *self.others))

    @property
    def offset(self) -> complex:
        """A point of the last leg near the end, as a value of t."""
        leg = (self.corners or [complex(self.start)])[-1] - self.end.near
        return leg / abs(leg) * self.room / 4

    def walk(self, sheet: Sheet, place: Place, target: flint.acb) -> Place:
        """In a straight line, by steps that are short beside the distance to any singularity."""
        for _ in range(2000):
            here, gap = complex(place.x), complex(target - place.x)
            step = min(abs(here - point) for point in (self.end.near, *self.others)) / 2
            if abs(gap) <= step:
                break
            place = sheet.move(place, place.x + flint.acb(gap * step / abs(gap)))
        return sheet.move(place, target)

    def arrive(self, sheet: Sheet) -> Place:
        """The values at depth 0."""
        first, *rest = self.vertices()
        place = sheet.start(first)
        for target in [*rest, self.end.value() + flint.acb(self.offset)]:
            place = self.walk(sheet, place, target)
        return place

    def descend(self, sheet: Sheet, digits: int) -> Iterator[tuple[int, Place]]:
        """The values at depths that double, each right to `digits` unless it is zero."""
        with working_precision(digits + 20):
            place = self.arrive(sheet)
        depth, loss = 1, 1
        while depth <= DEEPEST:
            while True:
                with working_precision(digits + 20 + loss * depth):
                    found = sheet.move(place, self.end.value() + self.t(depth))
                if all(v.rel_accuracy_bits() > 3.4 * digits + 10 or v == 0 for v in found.values) or loss > 16:
                    break
                loss *= 2
            yield depth, found
            place, depth = found, 2 * depth

    def t(self, depth: float) -> flint.acb:
        return self.log_t(depth).exp()

    def log_t(self, depth: float) -> flint.acb:
        """Powers of t are always taken with this logarithm."""
        return flint.acb(self.offset).log() - flint.arb(10).log() * depth

    def behaviours(self, sheet: Sheet, digits: int) -> list[Behaviour]:
        """The leading term of each function, none of which is identically zero, from ever closer approaches."""
        before: tuple[int, Place] | None = None
        for depth, place in self.descend(sheet, digits):
            if not all(v.is_finite() and v.rel_accuracy_bits() > 50 for v in place.values):
                break
            if before and depth >= 32:
                with working_precision(digits + 20):
                    found = [
                        self._behaviour(before[0], old, depth, new, digits)
                        for old, new in zip(before[1].values, place.values, strict=True)
                    ]
                if all(found):
                    return [behaviour for behaviour in found if behaviour]
            before = depth, place
        raise UnsupportedError(
            "a coefficient is not like a rational power of the distance there, as at an essential singularity"
        )

    def _behaviour(self, first: int, old: flint.acb, second: int, new: flint.acb, digits: int) -> Behaviour | None:
        slope = float(abs(new / old).log()) / (math.log(10) * (first - second))
        if not abs(slope) < 1e4:
            return None
        near = Fraction(slope).limit_denominator(2000)
        a, b = (
            value * (-self.log_t(depth) * BALLS.number(near)).exp() for value, depth in ((old, first), (new, second))
        )
        # The later value errs by the square of their difference.
        if abs(b / a - 1) < flint.arb(10) ** -(digits // 2 + 2):
            return Behaviour(sp.Rational(near), b.mid())
        simple = Fraction(slope).limit_denominator(24)
        doublings = (slope - simple) * math.log(10) * (first - second) / math.log(2)
        if (
            second >= 512
            and abs(doublings) > 0.2
            and abs(2 * doublings - round(2 * doublings)) < 0.1
            and abs(doublings) < 5
        ):
            return Behaviour(sp.Rational(simple), None)
        return None

    def single_valued(self, sheet: Sheet) -> bool:
        """Whether every function returns to its value round the end."""
        with working_precision(60):
            first = place = self.arrive(sheet)
            for k in range(1, 17):
                place = sheet.move(place, self.end.value() + flint.acb(self.offset) * (flint.acb(k) / 8).exp_pi_i())
            return all((a - b).contains(0) for a, b in zip(first.values, place.values, strict=True))


def routes(start: sp.Expr, end: Point, points: Sequence[Point]) -> list[Route]:
    """The straight route, and others that pass the points near it on their other side."""
    here, others = complex(start), tuple(p.near for p in points if p is not end)
    span, found, seen = end.near - here, [], set()
    for bend in (0, 0.17, -0.17, 0.53, -0.53, 1.3, -1.3):
        corner = here + span * (0.5 + 1j * bend)
        legs = [(here, corner), (corner, end.near)]
        if any(clearance(point, *leg) < 1e-6 * abs(span) for point in others for leg in legs):
            continue
        inside = frozenset(point for point in others if bend and encloses((here, corner, end.near), point))
        if (key := (inside, bool(inside) and bend > 0)) not in seen:
            seen.add(key)
            found.append(Route(start, (corner,) if bend else (), end, others))
    return found


def straightened(start: sp.Expr, line: Sequence[complex], end: Point, others: tuple[complex, ...]) -> Route:
    """The route with the fewest corners that passes every other point on the same side as `line` does."""
    vertices = [complex(start), *line, end.near]
    kept = vertices[:1]
    for vertex, following in pairwise(vertices[1:]):
        if any(
            encloses((kept[-1], vertex, following), point)
            or clearance(point, kept[-1], following) < abs(point - vertex) / 3
            for point in others
        ):
            kept.append(vertex)
    return Route(start, tuple(kept[1:]), end, others)
