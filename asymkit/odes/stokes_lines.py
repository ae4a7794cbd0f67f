"""Curves along which arg χ is constant: lines of sight to a singularity, and Stokes lines.

A user's ODE may have many singularities and branches, so these are traced to see which count. A symmetric water
wave needs none of this: its one Stokes line runs down the imaginary axis.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import flint

from asymkit.asymptotics.problem import Branch
from asymkit.asymptotics.transport import BRANCHES_MEET, Singulant
from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import working_precision
from asymkit.odes.approach import Approach
from asymkit.odes.routes import Route, straightened
from asymkit.odes.slopes import ROUGH, ROUGH_PRECISION, Sample, SlopeField, slope_field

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

LINE_PRECISION = ROUGH + 40
"""At that depth more digits cancel than elsewhere."""

_NUDGE = 1e-9
"""Radians by which the edge of a sheet is moved, so that a line just on it is counted once."""

_TURNING_MOVES = 12
"""Moves round the singularity, from the route to the start of a Stokes line."""


@dataclass(frozen=True)
class Curve:
    """A curve along which χ moves in a straight line."""

    samples: list[Sample]
    moved: list[float]
    """How far χ has moved at each sample."""

    @property
    def points(self) -> list[complex]:
        return [complex(sample.place.x) for sample in self.samples]


def trace(
    field: SlopeField,
    route: Route,
    sample: Sample,
    stop: Callable[[complex], bool],
    direction: complex,
    distance: float = math.inf,
    longest: float = math.inf,
) -> Curve:
    """Follow dx/ds = direction/χ', along which χ moves in a straight line at unit speed.

    Parameters
    ----------
    field, route, sample
        The roots χ', the points to be wary of, and the start.
    stop
        Whether to end at a point.
    direction, distance
        Which way χ moves, and how far at most.
    longest
        The longest step in x.
    """
    x = complex(sample.place.x)
    samples = [sample]
    moved = [0.0]
    while len(samples) < _MOST_POINTS and moved[-1] < distance and not stop(x):
        slope = complex(sample.slope)
        bend = complex(sample.bend)
        scale_of_slope = abs(slope / bend) if bend else math.inf
        scale = min(route.distance_to_nearest(x), scale_of_slope)
        step_in_x = min(scale / _STEPS_PER_SCALE, longest)
        reached = min(moved[-1] + step_in_x * abs(slope), distance)
        try:
            x = _runge_kutta(field, sample, direction, reached - moved[-1])
            sample = field.move(sample, flint.acb(x))
        except ConvergenceError:
            break
        samples.append(sample)
        moved.append(reached)
    return Curve(samples, moved)


def _runge_kutta(field: SlopeField, sample: Sample, direction: complex, step: float) -> complex:
    """x after one step of the classical fourth-order rule."""
    x = complex(sample.place.x)

    def rate(offset: complex) -> complex:
        stage = field.move(sample, flint.acb(x + offset))
        return direction / complex(stage.slope)

    k1 = direction / complex(sample.slope)
    k2 = rate(step / 2 * k1)
    k3 = rate(step / 2 * k2)
    k4 = rate(step * k3)
    return x + step * (k1 + 2 * k2 + 2 * k3 + k4) / 6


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

    def stop(x: complex) -> bool:
        return has_arrived(x) or is_at(x, route.others)

    with working_precision(ROUGH_PRECISION):
        place = field.sheet.start(route.vertices()[0])
        start = field.sample(place, singulant.slope)
        if start is None:
            raise ConvergenceError(BRANCHES_MEET)
        curve = trace(field, route, start, stop, direction=-chi / abs(chi), distance=abs(chi))
    last = curve.points[-1]
    if is_at(last, clear):
        return route
    # If χ has fallen all the way before it arrives, it vanishes somewhere else.
    if not has_arrived(last) or not curve.moved[-1] < abs(chi):
        return None
    return straightened(route.start, curve.points[1:], route.end, route.others)


def stokes_lines(approach: Approach, branch: Branch, radius: float) -> list[tuple[complex, ...]]:
    """The curves on which χ is real and positive, on the sheet of the route, out to `radius`."""
    field = slope_field(approach.problem)
    route = approach.route
    end = route.end.near
    room = route.room

    def stop(x: complex) -> bool:
        meets_another = any(abs(x - point) < _ENDED * room for point in route.others)
        return meets_another or abs(x - end) > radius

    lines = []
    with working_precision(LINE_PRECISION):
        for start in line_starts(approach, branch):
            curve = trace(field, route, start, stop, direction=1, longest=radius / _STEPS_ACROSS)
            lines.append((end, *curve.points))
    return lines


def line_starts(approach: Approach, branch: Branch) -> list[Sample]:
    """A sample on each Stokes line of a branch, very near its singularity. It needs `LINE_PRECISION`."""
    field = slope_field(approach.problem)
    route = approach.route
    centre = route.end.value()
    t = route.t(_START_DEPTH)
    place = field.sheet.move(route.arrive(field.sheet), centre + t)
    on_route = field.sample(place, approach.leading_slope(branch, _START_DEPTH))
    if on_route is None:
        return []
    starts = []
    for turn in _turns_to_lines(approach, branch):
        sample = on_route
        for k in range(1, _TURNING_MOVES + 1):
            rotation = flint.acb(0, turn * k / _TURNING_MOVES).exp()
            sample = field.move(sample, centre + t * rotation)
        starts.append(sample)
    return starts


def _turns_to_lines(approach: Approach, branch: Branch) -> list[float]:
    """The angles from the route to the Stokes lines within half a turn of it.

    The lines leave the singularity where arg χ = arg scale + m arg t is a multiple of 2π.
    """
    arg_scale = cmath.phase(complex(approach.value(branch.scale)))
    arg_route = cmath.phase(approach.route.offset)
    # |arg t| is at most 2π, so this covers every multiple.
    most = math.ceil(2 * branch.power) + 1
    turns = []
    for k in range(-most, most + 1):
        arg_t = (math.tau * k - arg_scale) / float(branch.power)
        turn = arg_t - arg_route
        if -math.pi + _NUDGE < turn <= math.pi + _NUDGE:
            turns.append(turn)
    return turns
