"""Paths from the point of evaluation, in steps that one Chebyshev series can cover.

Near the outer series, a small change in the solution is a sum of m modes exp(∫λ dx/ε). Their rates λ are the roots of
Σ λᵏ ∂F/∂vₖ = 0. They only steer the paths and say how errors grow: no value is computed from them.
"""

import math
from collections.abc import Iterator, Sequence

import flint
import numpy as np
from scipy.optimize import linear_sum_assignment

from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place
from asymkit.numeric.taylor import Series, decades
from asymkit.odes.measuring.equation import FixedEquation

_DIGITS = 60
"""For steering. Series about a point near a removable singularity lose most of them."""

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
    """The end of a step from its `parent`, or the point of evaluation if it has none.

    Attributes
    ----------
    x, place
        Where it is, and on which branch.
    radius
        About the distance to the nearest singular or turning point.
    leading, logarithms
        u₀ and the logarithms in the equation, as polynomials in the distance from x.
    rates
        λ/ε for each mode, in the same order as at the parent.
    exponents
        Their integrals from the point of evaluation.
    """

    def __init__(self, equation: FixedEquation, place: Place, parent: "Station | None" = None) -> None:
        self.equation = equation
        self.place = place
        self.parent = parent
        self.x = complex(place.x)
        local = equation.local(place, _LENGTH)
        top = local.slopes[-1]
        values = [local.leading[0], local.residual[0], 1 / local.operator[0], 1 / top[0]]
        if not all(value.is_finite() for value in values):
            raise ConvergenceError(f"the equation is singular at {self._named()}")
        monic = [slope / top for slope in local.slopes]
        # The second is about the next correction to u₀, which is singular wherever the later terms are.
        parts = [local.leading, local.residual / local.operator, 1 / local.operator, *monic, *local.logarithms]
        self.radius = min(map(_radius, parts))
        self.leading = _doubles(local.leading)
        self.logarithms = [_doubles(logarithm) for logarithm in local.logarithms]
        self._characteristic = [_doubles(coefficient) for coefficient in reversed(monic)]

        self.rates = self._rates_at(0)
        self.exponents = np.zeros(equation.order, complex)
        if parent is not None:
            step = self.x - parent.x
            halfway = _in_order_of(parent.rates, parent._rates_at(step / 2))
            self.rates = _in_order_of(2 * halfway - parent.rates, self.rates)
            # Simpson's rule.
            self.exponents = parent.exponents + step * (parent.rates + 4 * halfway + self.rates) / 6

    def _named(self) -> str:
        place = self.x if self.x.imag else self.x.real
        return f"{self.equation.outer.variable} = {place:.4g}"

    def _rates_at(self, offset: complex) -> np.ndarray:
        roots = np.roots([coefficient(offset) for coefficient in self._characteristic])
        return roots.astype(complex) / float(self.equation.eps)

    @property
    def stride(self) -> float:
        """The longest step from here."""
        length = min(_SHARE_OF_RADIUS * self.radius, _PHASE / np.abs(self.rates).max())
        return float(length)

    @property
    def growth(self) -> np.ndarray:
        """log₁₀ of the size of each mode, which is 1 at the point of evaluation."""
        return self.exponents.real / math.log(10)

    def lineage(self) -> Iterator["Station"]:
        """This station and those before it, back to the point of evaluation."""
        station: Station | None = self
        while station is not None:
            yield station
            station = station.parent

    def to(self, x: complex) -> "Station":
        """The station one step on."""
        with working_precision(_DIGITS):
            return Station(self.equation, self.equation.sheet.move(self.place, flint.acb(x)), self)

    def along(self, mode: int, turn: complex) -> "Station":
        """One step on the curve along which the exponent of a mode moves in the direction `turn`."""
        # The midpoint rule for dx/ds = turn/λ.
        heading = turn / self.rates[mode]
        halfway = _in_order_of(self.rates, self._rates_at(self.stride / 2 * heading / abs(heading)))
        heading = turn / halfway[mode]
        return self.to(self.x + self.stride * heading / abs(heading))

    def past(self, goal: float, direction: int) -> Iterator["Station"]:
        """The steps along the real axis, to the left if `direction` is -1, until `goal` is reached or passed."""
        station = self
        while direction * (goal - station.x.real) > 0:
            station = station.to(station.x + direction * station.stride)
            if station.radius < _SHORTEST * min(self.radius, abs(goal - self.x)):
                raise ConvergenceError(f"the real axis is blocked by a singular or turning point at {station._named()}")
            yield station


def _in_order_of(before: Sequence[complex] | np.ndarray, rates: np.ndarray) -> np.ndarray:
    """The rates, each in the place of the nearest of those `before`."""
    _, order = linear_sum_assignment(np.abs(np.subtract.outer(before, rates)))
    return rates[order]


def origin(equation: FixedEquation) -> Station:
    """The station at the point of evaluation."""
    with working_precision(_DIGITS):
        return Station(equation, equation.outer.start(equation.sheet))
