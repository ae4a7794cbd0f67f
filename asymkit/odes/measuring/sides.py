"""The two sides of the Stokes lines, and how small the exponential between them is likely to be."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from asymkit import limits
from asymkit.errors import UnsupportedError
from asymkit.odes.measuring.anchors import Side
from asymkit.odes.measuring.equation import FixedEquation
from asymkit.odes.measuring.stations import Station, origin
from asymkit.odes.measuring.sums import Sums
from asymkit.odes.outer import Outer

_ROUGH_DIGITS = 10
"""Only the sizes of the terms are wanted for an estimate."""

_OSCILLATES = 0.01
"""A mode whose rate has a smaller imaginary part than this, relative to its size, is taken to be real."""


def _straight_on(station: Station, direction: int) -> Station:
    return station.to(station.x + direction * station.stride)


class Axis:
    """The real axis, from the point of evaluation as far as the `crossings` and any further points `xs`.

    With no crossings, the Stokes line is the axis itself.
    """

    def __init__(self, outer: Outer, eps: Fraction, crossings: Sequence[float], xs: Sequence[float] = ()) -> None:
        if not outer.at.is_real:
            raise UnsupportedError("the switched term is measured only at a real point")
        self.equation = FixedEquation(outer, eps)
        self.origin = origin(self.equation)
        self._crossings = crossings
        points = [self.origin.x.real, *crossings, *xs]
        left = self._walk(min(points), -1)
        right = self._walk(max(points), 1)
        self.stations = [*reversed(left), self.origin, *right]
        self._wanted = self.stations if xs else [self.origin]

    def _walk(self, goal: float, direction: int) -> list[Station]:
        stations = []
        for station in self.origin.past(goal, direction):
            stations.append(station)
            if len(stations) > limits.MEASURING_STEPS:
                raise UnsupportedError(
                    f"{self.equation.outer.small} is too small to solve the equation so far from the Stokes line: "
                    f"it would take over {limits.MEASURING_STEPS} steps"
                )
        return stations

    def nearest(self, x: float) -> Station:
        """The station nearest to a point."""
        return min(self.stations, key=lambda station: abs(station.x - x))

    def sides(self) -> list[Side]:
        """The left and the right, or above and below."""
        wanted = self._wanted
        if self._crossings:
            left = Side(self.stations[0], partial(_straight_on, direction=-1), wanted, behind=wanted[-1])
            right = Side(self.stations[-1], partial(_straight_on, direction=1), wanted, behind=wanted[0])
            return [left, right]
        # The mode of a Stokes line along the axis has a real rate. At right angles to the line it keeps its size.
        rates = self.origin.rates
        mode = int(np.argmin(np.abs(rates.imag / rates)))
        upwards = 1j * np.sign(rates[mode].real)
        steps = [partial(Station.along, mode=mode, turn=turn) for turn in (upwards, -upwards)]
        return [Side(self.origin, step, wanted, behind=self.origin) for step in steps]

    def least_terms(self) -> dict[Station, float]:
        """log₁₀ of the least term of the series beside each Stokes line, about the size of what is switched there."""
        sums = Sums()
        stations = [self.nearest(x) for x in self._crossings] or [self.origin]
        return {station: sums.at(station, _ROUGH_DIGITS).least for station in stations}

    def expected_size(self) -> float:
        """log₁₀ of the switched term at the point of evaluation, to within a few decades."""
        sizes = []
        for station, least in self.least_terms().items():
            # Only a mode that oscillates can have a Stokes line that crosses the axis.
            oscillates = np.abs(station.rates.imag / station.rates) > _OSCILLATES
            sizes.append(least + max(-station.growth[oscillates], default=0))
        return float(max(sizes))
