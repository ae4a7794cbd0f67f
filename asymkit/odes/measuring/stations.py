"""Paths from a point of the real axis, the root, in steps that one Chebyshev series can cover.

Near the outer series, a small change in the solution is a sum of m modes exp(∫λ dx/ε). Their rates λ are the roots of
Σ λᵏ ∂F/∂vₖ = 0. They only steer the paths and say how errors grow: no value is computed from them.
"""

import math
from collections.abc import Iterator

import flint
import numpy as np
from scipy.optimize import linear_sum_assignment

from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place
from asymkit.numeric.taylor import Series, decades
from asymkit.odes.measuring.equation import FixedEquation

STEERING_DIGITS = 60
"""Series about a point near a removable singularity lose most of them."""

_LENGTH = 20
_GAP = 10
_RUN = 4
"""The radius of a series of this length is judged by the largest of its last 4 coefficients, and of those 10
places earlier."""

_SHARE_OF_RADIUS = 0.4
"""Of a step. Its Chebyshev coefficients then fall eightfold each, even if the singularity lies straight ahead."""

_PHASE = 4 * math.pi
"""|λ dx/ε| across a step. It is irrational, so that steps from a round number miss a removable singularity."""

_SHORTEST = 1e-5
"""A path has run into a singular point if its radius has fallen to this share of that at its start."""


def _radius(series: Series) -> float:
    """The radius of convergence. For an entire function it is the scale on which that varies."""
    sizes = [-math.inf if series[k].contains(0) else decades(series[k]) for k in range(_LENGTH)]
    late = max(sizes[-_RUN:])
    early = max(sizes[-_RUN - _GAP : -_GAP])
    if -math.inf in (early, late):
        return math.inf
    # The largest of a run is its first if the coefficients fall, and its last if they rise: the gap is the same.
    return float(10 ** min((early - late) / _GAP, _LENGTH))


def _doubles(series: Series) -> np.polynomial.Polynomial:
    return np.polynomial.Polynomial([complex(series[k]) for k in range(_LENGTH)])


class Station:
    """The end of a step from its `parent`, or the root if it has none.

    Attributes
    ----------
    x, place
        Where it is, and on which branch.
    radius
        About the distance to the nearest singular or turning point.
    leading, logarithms
        u₀ and the logarithms in the equation, as polynomials in the distance from x.
    rates
        λ/ε for each mode: the fast ones in the same order as at the parent, and then any slow ones by their real parts.
    exponents
        Their integrals from the root.
    """

    def __init__(self, equation: FixedEquation, place: Place, parent: "Station | None" = None) -> None:
        self.equation = equation
        self.place = place
        self.parent = parent
        self.x = complex(place.x)
        local = equation.local(place, _LENGTH)
        top = local.slopes[-1]
        operator = local.operator[equation.slow]
        values = [local.leading[0], local.residual[0], 1 / operator[0], 1 / top[0]]
        if not all(value.is_finite() for value in values):
            raise ConvergenceError(f"the equation is singular at {self._named()}")
        monic = [slope / top for slope in local.slopes]
        # The second is about the next correction to u₀, which is singular wherever the later terms are.
        parts = [local.leading, local.residual / operator, 1 / operator, *monic, *local.logarithms]
        self.radius = min(map(_radius, parts))
        self.leading = _doubles(local.leading)
        self.logarithms = [_doubles(logarithm) for logarithm in local.logarithms]
        self._characteristic = [_doubles(coefficient) for coefficient in reversed(monic)]

        self.rates = self._rates_at(0)
        self.exponents = np.zeros(equation.order, complex)
        if parent is not None:
            step = self.x - parent.x
            halfway = parent._rates_at(step / 2, like=parent.rates)
            self.rates = self._rates_at(0, like=2 * halfway - parent.rates)
            # Simpson's rule.
            self.exponents = parent.exponents + step * (parent.rates + 4 * halfway + self.rates) / 6

    def _named(self) -> str:
        place = self.x if self.x.imag else self.x.real
        return f"{self.equation.outer.variable} = {place:.4g}"

    def _rates_at(self, offset: complex, like: np.ndarray | None = None) -> np.ndarray:
        """The rates a little way off. Each fast one takes the place of the nearest in `like`."""
        roots = np.roots([coefficient(offset) for coefficient in self._characteristic]).astype(complex)
        rates = roots[np.argsort(-np.abs(roots))] / float(self.equation.eps)
        fast, slow = np.split(rates, [self.equation.fast])
        if like is not None:
            _, order = linear_sum_assignment(np.abs(np.subtract.outer(like[: len(fast)], fast)))
            fast = fast[order]
        return np.concatenate([fast, np.sort(slow)])

    @property
    def fast_rates(self) -> np.ndarray:
        return self.rates[: self.equation.fast]

    @property
    def stiffness(self) -> float:
        """By how many times the fastest mode shortens the steps that the other fast ones need."""
        speeds = np.abs(self.fast_rates)
        return float(speeds.max() / speeds.min())

    @property
    def stride(self) -> float:
        """The longest step from here."""
        length = min(_SHARE_OF_RADIUS * self.radius, _PHASE / np.abs(self.rates).max())
        return float(length)

    @property
    def growth(self) -> np.ndarray:
        """log₁₀ of the size of each mode, which is 1 at the root."""
        return self.exponents.real / math.log(10)

    def lineage(self) -> Iterator["Station"]:
        """This station and those before it, back to the root."""
        station: Station | None = self
        while station is not None:
            yield station
            station = station.parent

    def to(self, x: complex) -> "Station":
        """The station one step on."""
        with working_precision(STEERING_DIGITS):
            return Station(self.equation, self.equation.sheet.move(self.place, flint.acb(x)), self)

    def uphill(self, mode: int) -> "Station":
        """One step on the curve along which a mode grows fastest, and keeps its phase."""
        # The midpoint rule for dx/ds = 1/λ.
        heading = 1 / self.rates[mode]
        heading = 1 / self._rates_at(self.stride / 2 * heading / abs(heading), like=self.rates)[mode]
        return self.to(self.x + self.stride * heading / abs(heading))

    def past(self, goal: float, direction: int) -> Iterator["Station"]:
        """The steps along the real axis, to the left if `direction` is -1, until `goal` is reached or passed."""
        station = self
        while direction * (goal - station.x.real) > 0:
            station = station.to(station.x + direction * station.stride)
            self._require_room(station, goal)
            yield station

    def until(self, goal: complex) -> Iterator["Station"]:
        """The steps along a straight line, of which the last ends at `goal`."""
        station = self
        while way := goal - station.x:
            steps = math.ceil(abs(way) / station.stride)
            station = station.to(station.x + way / steps if steps > 1 else goal)
            self._require_room(station, goal)
            yield station

    def _require_room(self, station: "Station", goal: complex) -> None:
        if station.radius < _SHORTEST * min(self.radius, abs(goal - self.x)):
            raise ConvergenceError(f"the path is blocked by a singular or turning point at {station._named()}")


def at_point(equation: FixedEquation) -> Station:
    """A root at the point of evaluation, rounded to a double."""
    with working_precision(STEERING_DIGITS):
        start = equation.outer.start(equation.sheet)
        return Station(equation, equation.sheet.move(start, flint.acb(complex(start.x))))


def rooted(station: Station) -> Station:
    """A root in the place of a station, on the same branch."""
    with working_precision(STEERING_DIGITS):
        return Station(station.equation, station.place)
