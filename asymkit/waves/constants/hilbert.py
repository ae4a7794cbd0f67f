"""The Hilbert integrals Ĥₙ on the imaginary axis f = is, above the crest.

If θ = Σ bₖ sin 2πkφ on the surface, then the integral in (2.4) is

    Ĥ = Σ bₖ exp(2πikf) = Σ bₖ exp(-2πks).

That converges quickly, and knows nothing of the branch point. A step needs it only near one height, so it is handed
a short polynomial about that height.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import flint

from asymkit.numeric import taylor
from asymkit.numeric.arrays import Array
from asymkit.numeric.fourier import Grid

_GUARD = 3
"""Digits beyond those asked for, since two derivatives are taken of each polynomial."""


@dataclass(frozen=True)
class Window:
    """One polynomial in s - `centre` for each Ĥₙ. They hold within `radius` of the centre."""

    centre: flint.arb
    radius: flint.arb
    polynomials: list[flint.arb_poly]


class HilbertIntegrals:
    """Those of the terms with these sine coefficients on `grid`, to `digits`."""

    def __init__(self, grid: Grid, vectors: list[Array], digits: float) -> None:
        self._grid = grid
        self._digits = digits + _GUARD
        # As polynomials in the grid's own variable ω.
        self._sums = [flint.arb_poly(_midpoints(grid.analytic(x))) for x in vectors]
        self.widest = self._expanded(flint.arb(0))
        """The latest expansion of the Fourier sums. That is costly, so it serves as many steps as it can."""

    def series(self, centre: flint.arb, length: int) -> list[taylor.Series]:
        """The Taylor series of each Ĥₙ about the height `centre`."""
        s = taylor.series([centre, 1], length)
        first_mode = (-2 * flint.arb.pi() * s).exp()
        omega = self._grid.disc(first_mode)
        # `compose` needs each sum in powers of ω less its value at the centre.
        shift = flint.arb_poly([omega[0].mid(), 1])
        return [taylor.compose(total(shift), omega) for total in self._sums]

    def _expanded(self, centre: flint.arb) -> Window:
        """As far as those series hold."""
        # A third longer than a step's series, so that it reaches past several steps.
        series = self.series(centre, taylor.length_for(self._digits) * 4 // 3)
        radius = min(taylor.reach(one, self._digits, _size(one)) for one in series)
        polynomials = [flint.arb_poly(one.coeffs()) for one in series]
        return Window(centre, flint.arb(radius), polynomials)

    def window(self, s: flint.arb, radius: flint.arb) -> Window:
        """About the height s, with only the terms that count within `radius`, or as far as they hold."""
        if abs(s - self.widest.centre) + radius > self.widest.radius:
            self.widest = self._expanded(s)
            radius = min(radius, self.widest.radius)
        offset = (s - self.widest.centre).mid()
        shift = flint.arb_poly([offset, 1])
        polynomials = [self._cut(polynomial(shift), radius) for polynomial in self.widest.polynomials]
        return Window(s, radius, polynomials)

    def _cut(self, polynomial: flint.arb_poly, radius: flint.arb) -> flint.arb_poly:
        """Without its highest terms, as far as they are negligible within `radius`."""
        coefficients = _midpoints(polynomial.coeffs())
        # All in decades, because the sizes can lie outside the range of a double.
        negligible = taylor.decades(_size(polynomial)) - self._digits
        per_order = taylor.decades(radius)
        degree = len(coefficients) - 1
        while degree > 0 and taylor.decades(coefficients[degree]) + degree * per_order < negligible:
            degree -= 1
        return flint.arb_poly(coefficients[: degree + 1])


def _midpoints(values: Iterable[flint.arb]) -> list[flint.arb]:
    return [value.mid() for value in values]


def _size(values: flint.arb_poly) -> flint.arb:
    """The value, or what the slope makes of it over the scale 1/2π on which the first Fourier mode varies."""
    return (abs(values[0]) + abs(values[1]) / math.tau).mid()
