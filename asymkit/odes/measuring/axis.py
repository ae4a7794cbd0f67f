"""The real axis from the point of evaluation to the Stokes lines, and how small the exponential is likely to be."""

from collections.abc import Iterator, Sequence
from itertools import islice

import flint
import numpy as np

from asymkit import limits
from asymkit.errors import UnsupportedError
from asymkit.numeric.sheets import Place
from asymkit.odes.measuring.anchors import Side
from asymkit.odes.measuring.equation import FixedEquation
from asymkit.odes.measuring.sides import Beside, Beyond
from asymkit.odes.measuring.stations import Station, at_point, rooted
from asymkit.odes.measuring.sums import Sums, to_least_term

_ROUGH_DIGITS = 10
"""Only the sizes of the terms are wanted for an estimate."""

_OSCILLATES = 0.01
"""A mode whose rate has a smaller imaginary part than this, relative to its size, is taken to be real."""

_PHASE_ASIDE = 5
"""Radians of a mode between its Stokes line and a hub beside it. The arm passes the singularity at this phase too, and
much nearer to that a nonlinear solution has poles."""

_SHARE_ASIDE = 0.4
"""But such a hub is within this share of the distance to the singularity, and so short of the other lines from it."""


def _aside(station: Station, rate: complex) -> float:
    """The distance from the Stokes line of a mode to a hub beside it."""
    return min(_PHASE_ASIDE / abs(rate), _SHARE_ASIDE * station.radius)


class Axis:
    """The real axis, from the point of evaluation as far as the `crossings`. With none, it is itself the Stokes line.

    Attributes
    ----------
    point, root
        The stations at the point of evaluation and at its real part.
    stations
        Those on the axis, from left to right.
    """

    def __init__(self, equation: FixedEquation, crossings: Sequence[float]) -> None:
        self.equation = equation
        self.crossings = crossings
        self.point = self.root = at_point(equation)
        if (x := self.point.x).imag:
            self.root = rooted(self._limited(self.point.until(x.real))[-1])
            self.point = self._limited(self.root.until(x))[-1]
        self.stations = [self.root]
        self._wanted = [self.point]
        self._extend(crossings)

    def _limited(self, steps: Iterator[Station]) -> list[Station]:
        stations = list(islice(steps, limits.MEASURING_STEPS + 1))
        if len(stations) > limits.MEASURING_STEPS:
            raise UnsupportedError(
                f"{self.equation.outer.small} is too small to solve the equation so far from the Stokes line: "
                f"it would take over {limits.MEASURING_STEPS} steps"
            )
        return stations

    def _extend(self, xs: Sequence[float]) -> None:
        left = self._limited(self.stations[0].past(min(xs, default=np.inf), -1))
        right = self._limited(self.stations[-1].past(max(xs, default=-np.inf), 1))
        self.stations = [*reversed(left), *self.stations, *right]

    def want(self, xs: Sequence[float]) -> None:
        """Have the sides give the solution at these real points too."""
        self._extend(xs)
        self._wanted = [self.point, *self.stations]

    def nearest(self, x: float) -> Station:
        """The station nearest to a point."""
        return min(self.stations, key=lambda station: abs(station.x - x))

    def place(self, x: flint.acb) -> Place:
        """A real point on the branch of the axis, at the working precision."""
        return self.equation.sheet.move(self.nearest(float(x.real)).place, x)

    def station(self, x: float) -> Station:
        """The station at a real point among the others."""
        nearest = self.nearest(x)
        return [nearest, *nearest.until(x)][-1]

    def sides(self) -> list[Side]:
        """The left and the right, or above and below."""
        if self.crossings:
            return [self._side(direction) for direction in (-1, 1)]
        # The mode of a line along the axis has a real rate. The lines of other singularities may run parallel to it.
        rate = min(self.root.fast_rates, key=lambda rate: (abs(rate.imag / rate) > _OSCILLATES, abs(rate)))
        offset = 1j * _aside(self.root, rate)
        return [Beside(self.root, direction * offset, self._wanted, behind=self.root) for direction in (1, -1)]

    def _side(self, direction: int) -> Side:
        """To the left of the crossings if `direction` is -1, or to the right."""
        inwards = self.stations[::-direction]
        behind = inwards[-1] if inwards[-1] in self._wanted else self.root
        is_periodic = self.equation.has_real_period
        if not (is_periodic or self.equation.slow):
            return Beyond(inwards[0], direction, self._wanted, behind)
        # A row of singularities has more crossings than are given. And without a series, nothing is gained further out.
        last = self.station(sorted(self.crossings)[::direction][-1])
        distance = _aside(last, min(last.fast_rates, key=abs)) if is_periodic else last.radius
        return Beside(last, direction * distance, self._wanted, behind)

    def least_terms(self) -> dict[Station, float]:
        """log₁₀ of the least term of the series beside each Stokes line, about the size of what is switched there."""
        sums = Sums(to_least_term)
        stations = [self.nearest(x) for x in self.crossings] or [self.root]
        return {station: sums.at(station, _ROUGH_DIGITS).least for station in stations}

    def expected_size(self) -> float:
        """log₁₀ of the switched term at the point of evaluation, to within a few decades."""
        sizes = []
        for station, least in self.least_terms().items():
            # Only a mode that oscillates can have a Stokes line that crosses the axis.
            oscillates = np.abs(station.fast_rates.imag / station.fast_rates) > _OSCILLATES
            growth = (self.point.growth - station.growth)[: self.equation.fast]
            sizes.append(least + (max(growth[oscillates], default=0) if self.crossings else 0))
        return float(max(sizes))
