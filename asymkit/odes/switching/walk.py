"""χ and Q of one branch, carried from the point of evaluation along the real axis by Taylor steps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import flint

from asymkit.asymptotics.rates import RateEquations, amplitude_rate, rate_equations
from asymkit.asymptotics.transport import BRANCHES_MEET, nearest_root
from asymkit.errors import ConvergenceError
from asymkit.numeric import taylor
from asymkit.numeric.sheets import Place, Sheet
from asymkit.odes.outer import Outer
from asymkit.odes.switching.axis import Axis

_MOST_STEPS = 2000
"""Of one move. A step covers a fifth of the way to the nearest singularity, so few are ever needed."""

_SAMPLES = 8
"""Points of each step at which arg χ is read."""

_MOST_ITERATIONS = 30
"""Of Newton's method for a crossing. Each doubles the digits."""

_NOISY_DIGITS = 3
"""The last digits of a crossing. A step of Newton's method that lies within them is rounding."""


@dataclass(frozen=True)
class Station:
    """One branch at one place."""

    place: Place
    chi: flint.acb
    slope: flint.acb
    angle: float
    """arg χ, followed continuously from its principal value at the point of evaluation."""
    log_amplitude: flint.acb
    """log Q, less its value at the point of evaluation. It stays 0 unless the walk carries Q."""

    @property
    def x(self) -> float:
        return float(self.place.x.real)


@lru_cache(maxsize=8)
def _equations(outer: Outer, with_amplitude: bool) -> tuple[RateEquations, Sheet]:
    equations = rate_equations(outer, with_amplitude)
    return equations, outer.sheet(equations.functions)


class Walk:
    """Moves that are right to `digits`, at a working precision that the caller sets above that."""

    def __init__(self, outer: Outer, axis: Axis, digits: int, with_amplitude: bool = False) -> None:
        self._outer = outer
        self._axis = axis
        self._digits = digits
        self._equations, self._sheet = _equations(outer, with_amplitude)

    def start(self, chi: complex | flint.acb, slope: complex | flint.acb) -> Station:
        """On the axis, for the branch that has this χ and χ' at the point of evaluation."""
        value = flint.acb(chi)
        station = Station(self._outer.start(self._sheet), value, flint.acb(slope), float(value.arg()), flint.acb(0))
        is_on_axis = complex(self._outer.at) == self._axis.base
        return station if is_on_axis else self.move(station, self._axis.base)

    def move(self, station: Station, x: float | flint.arb) -> Station:
        """In a straight line."""
        target = flint.acb(x)
        for _ in range(_MOST_STEPS):
            if target == station.place.x:
                return station
            station = self._step(station, target)
        raise ConvergenceError("the singulant could not be carried along the real axis")

    def through(self, station: Station, xs: Sequence[float]) -> list[Station]:
        """The station at each of these points in turn."""
        stations = []
        for x in xs:
            station = self.move(station, x)
            stations.append(station)
        return stations

    def _step(self, station: Station, target: flint.acb) -> Station:
        """As far towards the target as the series in σ allow, where x = start + σ (target - start)."""
        start = station.place.x
        gap = (target - start).mid()
        x = flint.acb_series([start, gap], prec=taylor.length_for(self._digits))
        values = iter(self._sheet.series(station.place, x))
        polynomial, *amplitude = ([next(values) for _ in range(degree + 1)] for degree in self._equations.degrees)
        root = nearest_root(flint.acb_poly([part[0].mid() for part in polynomial]), station.slope, self._digits)
        if root is None:
            raise ConvergenceError(BRANCHES_MEET)
        slope = taylor.algebraic_root(polynomial, root)
        rise = (slope * gap).integral()
        growth = amplitude_rate(amplitude, slope, x.derivative()) if amplitude else 0 * slope

        # A series with a long run of zeros does not show its radius, so the known points bound the step too.
        clear = self._axis.room(complex(start)) / 2 / abs(complex(gap))
        step = min(1, clear, taylor.reach(slope, self._digits, root), taylor.reach(growth, self._digits, 1))
        angle = station.angle
        for k in range(1, _SAMPLES + 1):
            chi = station.chi + taylor.value_at(rise, flint.arb(step) * k / _SAMPLES)
            # Of the values of arg χ, take the one nearest to the last.
            angle += math.remainder(float(chi.mid().arg()) - angle, math.tau)
        place = self._sheet.move(station.place, target if step == 1 else (start + gap * step).mid())
        log_amplitude = station.log_amplitude + taylor.value_at(growth.integral(), step)
        return Station(place, chi.mid(), taylor.value_at(slope, step), angle, log_amplitude)

    def crossing(self, station: Station, guess: float) -> Station | None:
        """Where Im χ = 0, by Newton's method. None if the guess is not near such a point."""
        room = self._axis.room(guess)
        size = max(room, abs(guess - self._axis.base))
        tolerance = size * flint.arb(10) ** (_NOISY_DIGITS - self._digits)
        station = self.move(station, guess)
        for _ in range(_MOST_ITERATIONS):
            step = (station.chi.imag / station.slope.imag).mid()
            x = (station.place.x.real - step).mid()
            if not abs(x - guess) < room / 2:
                return None
            # The zero of a symmetric problem is exact.
            station = self.move(station, x if abs(x) > tolerance else 0)
            if abs(step) < tolerance:
                return station
        return None
