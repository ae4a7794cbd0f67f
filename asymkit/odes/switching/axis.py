"""The stretch of the real axis on which the solution lives, and the way to it from the point of evaluation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import flint
import sympy as sp

from asymkit.algebra.jets import term
from asymkit.numeric.precision import working_precision
from asymkit.odes.kinds import classify
from asymkit.odes.outer import Outer
from asymkit.odes.periods import has_real_period
from asymkit.odes.slopes import ROUGH_PRECISION
from asymkit.odes.zeros import Point

ALIKE = 1e-9
"""Rough numbers that agree to this share are the same, and a part that is this much below the other is zero."""

_ASIDE = 0.37
"""A complex point that has a singularity below it joins the axis this share of its height further on."""

_FAR_IN_ROW = 2
"""A member of a row is left out if another stands between it and the axis, this many times nearer to the axis."""

_PROBE = 1e-3
"""The step along the axis to a second point at which the problem must be real, as a share of the room there."""


def is_real(value: complex) -> bool:
    """But for rounding."""
    return abs(value.imag) <= ALIKE * abs(value)


@dataclass(frozen=True)
class Axis:
    """The real points from `low` to `high`, between which nothing is singular. Either may be infinite."""

    base: float
    """The point of evaluation, or where the way from a complex one joins the axis."""
    low: float
    high: float
    points: tuple[Point, ...]
    """All that a path must keep clear of."""

    def holds(self, x: float) -> bool:
        return self.low < x < self.high

    def others(self, end: Point) -> tuple[complex, ...]:
        """The points that a route to `end` must keep clear of."""
        return tuple(point.near for point in self.points if point is not end)

    def room(self, x: complex) -> float:
        """The distance to the nearest point but x itself, or 1 if there is none."""
        return min((abs(x - point.near) for point in self.points if point.near != x), default=1)


def axis_of(outer: Outer, points: Sequence[Point]) -> Axis:
    """The axis as far as the nearest singular point on each side."""
    at = complex(outer.at)
    base = at.real
    if any(_is_between(point.near, at) for point in points):
        base += _ASIDE * abs(at.imag)
    real = sorted((point for point in points if is_real(point.near)), key=lambda point: abs(point.near - base))

    def end(side: int) -> float:
        for point in real:
            # A point may be singular only on another sheet.
            if side * (point.near.real - base) > 0 and classify(outer, [point]):
                return point.near.real
        return side * math.inf

    low = end(-1)
    high = end(1)
    kept = [point for point in points if not (point in real and low < point.near.real < high)]
    return Axis(base, low, high, tuple(kept))


def _is_between(point: complex, top: complex) -> bool:
    """Whether a point lies on the perpendicular from `top` to the axis."""
    slack = ALIKE * abs(top)
    is_in_line = abs(point.real - top.real) <= slack
    return is_in_line and min(top.imag, 0) - slack <= point.imag <= max(top.imag, 0) + slack


def is_symmetric(outer: Outer, axis: Axis) -> bool:
    """Whether the problem is real on the axis and X is on it. Then lines and terms come in conjugate pairs."""
    if complex(outer.at).imag or outer.equation.has(sp.I):
        return False
    functions = [outer.at_leading_order(part) for part in outer.equation.atoms(sp.Pow, sp.Function)]
    sheet = outer.sheet([term(outer.unknown, 0), *outer.terms[1:2], *functions])
    with working_precision(ROUGH_PRECISION):
        here = outer.start(sheet)
        beside = sheet.move(here, here.x + flint.acb(_PROBE * axis.room(axis.base)))
        return all(is_real(complex(value)) for value in (*here.values, *beside.values))


def is_far_up_a_row(point: Point, axis: Axis) -> bool:
    """Whether it is like 3πi/2 for sech x. Its term is below the square of the nearest one's, and there is no last."""
    limit = complex(point.near.real, point.near.imag / _FAR_IN_ROW)
    nearer = (other for other in axis.points if other.periodic and not is_real(other.near))
    return point.periodic and any(_is_between(other.near, limit) for other in nearer)


def row_along_axis(outer: Outer, point: Point, axis: Axis) -> list[Point]:
    """The known members of its row, nearest to X first, if that runs along the axis as for 1/(2 + cos x)."""
    if not point.periodic or not has_real_period(outer):
        return [point]
    level = [other for other in axis.points if other.periodic and is_real(other.near - point.near)]
    # Rounding must not choose between two that are equally near.
    return sorted(level, key=lambda other: (round(abs(other.near.real - axis.base) / ALIKE), -other.near.real))
