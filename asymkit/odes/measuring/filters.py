"""Weighted means along the real axis that remove the fast modes, and keep what varies slowly.

The grid has a point every half wavelength of the fastest mode. Let E be the shift by one point, and r the factor by
which a fast mode changes there. The k-th moment of the filter is the operator

    Mₖ = (E - 1)ᵏ Π ((E - r)/(1 - r))ᵖ.

Each power p removes the fast modes to one more order in ε, until the grid reaches as far as the nearest singularity.
What then leaks through is about the square of the exponential, and two values of p measure it.
"""

import math

import flint
import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from asymkit.errors import UnsupportedError
from asymkit.numeric.panels import Average
from asymkit.odes.measuring.axis import Axis

_LONGEST = 30
"""Points on each side of the centre. They serve for 20 digits."""

_DEGREE = 10
"""Of the polynomial that stands for the wavenumber. It must be smooth, and need not be exact."""

_LESSER_POWER = 0.8
"""The share of p that is used for a check."""

_NEWTON_STEPS = 6


def nearby_zero(polynomial: flint.acb_poly) -> flint.acb:
    """By Newton's method from the origin."""
    x = flint.acb(0)
    for _ in range(_NEWTON_STEPS):
        if not (value := polynomial(x)).contains(0):
            x = (x - value / polynomial.derivative()(x)).mid()
    return x


class Filter:
    """About a `centre`, and as far as this `share` of the way to the nearest singular point.

    It makes the `axis` reach as far. Raises `UnsupportedError` if that is too few wavelengths.
    """

    def __init__(self, axis: Axis, centre: flint.acb, share: float) -> None:
        self._axis = axis
        self._centre = centre
        equation = axis.equation
        middle = axis.station(float(centre.real))
        spacing = math.pi / np.abs(middle.fast_rates).max()
        self._factors = np.exp(middle.fast_rates * spacing)
        reach = min(share * middle.radius, _LONGEST * spacing)
        axis.want([middle.x.real - reach, middle.x.real + reach])

        def wavenumbers(offsets: np.ndarray) -> np.ndarray:
            return np.array([np.abs(axis.station(middle.x.real + offset).fast_rates).max() for offset in offsets])

        wavenumber = Chebyshev.interpolate(wavenumbers, _DEGREE, domain=[-reach, reach]).convert(kind=Polynomial)
        self._index = wavenumber.integ() / math.pi
        """The place in the grid, as a function of the distance from the centre."""
        intervals = 2 * min(-self._index(-reach), self._index(reach))
        self._power = int((intervals - equation.slow + 1) / equation.fast)
        if self._power < 2:
            raise UnsupportedError(
                f"{equation.outer.small} is too large to tell the exponential from a change in the constants of "
                "integration"
            )

    def moment(self, k: int, is_check: bool) -> Average:
        """The condition Mₖ u = Mₖ u₀, at the working precision."""
        factor = flint.acb_poly.from_roots(self._factors.tolist())
        factor *= 1 / factor(1)
        power = int(_LESSER_POWER * self._power) if is_check else self._power
        operator = factor**power * flint.acb_poly([-1, 1]) ** k
        weights = [weight.mid() for weight in operator.coeffs()]
        index = flint.acb_poly(self._index.coef.tolist())
        offsets = [nearby_zero(index - (i - operator.degree() / 2)) for i in range(len(weights))]
        points = [(self._centre + offset).mid() for offset in offsets]
        parts = (weight * self._axis.place(x).values[0] for weight, x in zip(weights, points, strict=True))
        return Average(points, weights, sum(parts, flint.acb(0)).mid())
