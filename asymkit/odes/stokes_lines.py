"""Curves along which arg χ is constant: lines of sight to a singularity, and Stokes lines."""

import cmath
import math
from collections.abc import Callable, Sequence

import flint
import sympy as sp

from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.odes.routes import Route, straightened
from asymkit.odes.transport import Carried, Field, Sample

_DIGITS = 12


def _trace(
    field: Field,
    sample: Sample,
    direction: complex,
    length: float,
    points: Sequence[complex],
    longest: float,
    stop: Callable[[complex, float], bool],
) -> tuple[list[complex], float]:
    """Follow dχ = direction ds by Runge-Kutta steps, for `length` or until `stop`. Returns the length left too."""
    line = [complex(sample.place.x)]
    while len(line) < 1000 and length > 0 and not stop(line[-1], length):
        x, slope = line[-1], complex(sample.slope)
        reach = min(
            min(abs(x - point) for point in points) / 6, abs(slope / (complex(sample.bend) or 1e-99)) / 6, longest
        )
        step, rates = min(reach * abs(slope), length), [direction / slope]
        try:
            for share in (0.5, 0.5, 1):
                rates.append(
                    direction / complex(field.move(sample, flint.acb(x + share * step * rates[-1]), _DIGITS).slope)
                )
            line.append(x + step * (rates[0] + 2 * rates[1] + 2 * rates[2] + rates[3]) / 6)
            sample = field.move(sample, flint.acb(line[-1]), _DIGITS)
        except ConvergenceError:
            break
        length -= step
    return line, length


def line_of_sight(field: Field, route: Route, carried: Carried, clear: Sequence[complex]) -> Route | None:
    """The route along which χ falls straight to zero, or None if there is none.

    Only a singularity that can be reached so is on the principal sheet of the Borel plane, where it adds to the
    late terms. Any other is hidden behind a singularity that is nearer, unless that one is `clear`: it adds nothing.
    """
    chi, end, room = complex(carried.chi), route.end.near, route.room

    def stop(x: complex, _: float) -> bool:
        return abs(x - end) < room / 30 or any(abs(x - point) < 1e-6 * room for point in route.others)

    with working_precision(_DIGITS + 20):
        line, left = _trace(field, carried.sample, -chi / abs(chi), abs(chi), [end, *route.others], math.inf, stop)
    if any(abs(line[-1] - point) < 1e-6 * room for point in clear):
        return route
    if abs(line[-1] - end) >= room / 30 or not left > 0:
        return None
    return straightened(route.start, line[1:], route.end, route.others)


def stokes_lines(field: Field, route: Route, scale: flint.acb, m: sp.Rational, radius: float) -> list[list[complex]]:
    """The curves from the singularity on which χ is real and positive, on the sheet of the route."""
    end, arrival, lines = route.end.near, cmath.phase(route.offset), []
    power, base = float(m), cmath.phase(complex(scale))

    def stop(x: complex, _: float) -> bool:
        return abs(x - end) > radius or any(abs(x - point) < 1e-3 * route.room for point in route.others)

    with working_precision(_DIGITS + 40):
        first = field.sheet.move(route.arrive(field.sheet), route.end.value() + route.t(4))
        guess = scale * BALLS.number(m) * (route.log_t(4) * BALLS.number(m - 1)).exp()
        start = field.sample(first, guess, _DIGITS)
        reach = math.ceil(power * 2) + 1
        for angle in ((math.tau * k - base) / power for k in range(-reach, reach + 1)):
            if start is None or not -math.pi + 1e-9 < angle - arrival <= math.pi + 1e-9:
                continue
            sample = start
            for k in range(1, 13):
                turn = flint.acb(0, (angle - arrival) * k / 12).exp()
                sample = field.move(sample, route.end.value() + route.t(4) * turn, _DIGITS)
            lines.append([end, *_trace(field, sample, 1, math.inf, [end, *route.others], radius / 60, stop)[0]])
    return lines
