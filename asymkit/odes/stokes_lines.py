"""Curves along which arg χ is constant: lines of sight to a singularity, and Stokes lines.

A user's ODE may have many singularities and branches, so these are traced to see which count. A symmetric water
wave needs none of this: its one Stokes line runs down the imaginary axis.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import flint
import sympy as sp

from asymkit.asymptotics.transport import Singulant
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.odes.routes import Route, straightened
from asymkit.odes.slopes import ROUGH, Sample, SlopeField

_MOST_POINTS = 1000
"""Of one line. It ends one that circles for ever."""

_STEPS_PER_SCALE = 6
"""Runge-Kutta steps within the distance to the nearest singularity, or over which χ' changes by its own size."""

_STEPS_ACROSS = 60
"""The least number of steps across the picture, so that a line looks smooth."""

_ARRIVED = 1 / 30
"""A line has reached its own singularity within this share of the room round it."""

_BLOCKED = 1e-6
"""A line of sight has run into another singularity within this share of that room."""

_ENDED = 1e-3
"""A Stokes line is drawn to within this share of that room from another singularity."""

_START_DEPTH = 4
"""Stokes lines start at this depth, where χ ~ scale t^m gives their directions well enough to draw."""

_TURNING_MOVES = 12
"""Moves round the singularity, from the route to the start of a Stokes line."""


@dataclass(frozen=True)
class _Curve:
    points: list[complex]
    left: float
    """The change in |χ| that was still to be made where it stopped."""


def _trace(
    field: SlopeField,
    route: Route,
    sample: Sample,
    change: tuple[complex, float],
    stop: Callable[[complex], bool],
    longest: float = math.inf,
) -> _Curve:
    """Follow dx/ds = direction/χ' by the classical Runge-Kutta rule, until `stop`.

    `change` is the direction in which χ moves, and how far at most. No step in x is longer than `longest`.
    """
    direction, left = change
    points = [complex(sample.place.x)]
    while len(points) < _MOST_POINTS and left > 0 and not stop(points[-1]):
        x = points[-1]
        slope = complex(sample.slope)
        bend = complex(sample.bend)
        scale = min(route.distance_to_nearest(x), abs(slope / bend) if bend else math.inf)
        step = min(min(scale / _STEPS_PER_SCALE, longest) * abs(slope), left)
        rates = [direction / slope]
        try:
            for share in (0.5, 0.5, 1):
                stage = field.move(sample, flint.acb(x + share * step * rates[-1]))
                rates.append(direction / complex(stage.slope))
            points.append(x + step * (rates[0] + 2 * rates[1] + 2 * rates[2] + rates[3]) / 6)
            sample = field.move(sample, flint.acb(points[-1]))
        except ConvergenceError:
            break
        left -= step
    return _Curve(points, left)


def line_of_sight(field: SlopeField, route: Route, singulant: Singulant, clear: Sequence[complex]) -> Route | None:
    """The route along which χ falls straight to zero, or None if there is none.

    Only a singularity that can be reached so is on the principal sheet of the Borel plane, where it adds to the
    late terms. Any other is hidden behind a singularity that is nearer, unless that one is `clear`: it adds nothing.
    """
    chi = complex(singulant.value)
    room = route.room

    def has_arrived(x: complex) -> bool:
        return abs(x - route.end.near) < _ARRIVED * room

    def is_at(x: complex, points: Sequence[complex]) -> bool:
        return any(abs(x - point) < _BLOCKED * room for point in points)

    with working_precision(ROUGH + 20):
        start = field.sample(field.sheet.start(route.vertices()[0]), singulant.slope)
        if start is None:
            raise ConvergenceError("two branches of the singulant meet on the path")
        fall = -chi / abs(chi), abs(chi)
        curve = _trace(field, route, start, fall, lambda x: has_arrived(x) or is_at(x, route.others))
    if is_at(curve.points[-1], clear):
        return route
    if not has_arrived(curve.points[-1]) or not curve.left > 0:
        return None
    return straightened(route.start, curve.points[1:], route.end, route.others)


def stokes_lines(
    field: SlopeField, route: Route, scale: flint.acb, m: sp.Rational, radius: float
) -> list[tuple[complex, ...]]:
    """The curves on which χ is real and positive, on the sheet of the route, out to `radius`.

    They leave the singularity where arg(scale t^m) is a multiple of 2π.
    """
    end = route.end.near

    def stop(x: complex) -> bool:
        return abs(x - end) > radius or any(abs(x - point) < _ENDED * route.room for point in route.others)

    most = math.ceil(2 * m) + 1
    angles = ((math.tau * k - cmath.phase(complex(scale))) / float(m) for k in range(-most, most + 1))
    turns = (angle - cmath.phase(route.offset) for angle in angles)
    # Within half a turn of the route. The nudge keeps a line just opposite it from being counted twice.
    turns_on_sheet = [turn for turn in turns if -math.pi + 1e-9 < turn <= math.pi + 1e-9]

    lines = []
    with working_precision(ROUGH + 40):
        t = route.t(_START_DEPTH)
        place = field.sheet.move(route.arrive(field.sheet), route.end.value() + t)
        guess = scale * BALLS.number(m) * (route.log_t(_START_DEPTH) * BALLS.number(m - 1)).exp()
        start = field.sample(place, guess)
        if start is None:
            return []
        for turn in turns_on_sheet:
            sample = start
            for k in range(1, _TURNING_MOVES + 1):
                sample = field.move(sample, route.end.value() + t * flint.acb(0, turn * k / _TURNING_MOVES).exp())
            curve = _trace(field, route, sample, (1, math.inf), stop, radius / _STEPS_ACROSS)
            lines.append((end, *curve.points))
    return lines
