"""The Hilbert integrals Ĥₙ on the imaginary axis f = is, above the crest.

There Ĥₙ is a Fourier sum in exp(-2πs), which converges quickly and knows nothing of the branch point. A step needs
it only near one height, so it is handed a short polynomial about that height.
"""

import math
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
        self._sums = [flint.arb_poly([value.mid() for value in grid.analytic(x)]) for x in vectors]
        self.widest = self._expanded(flint.arb(0))
        """The latest expansion of the Fourier sums. That is costly, so it serves as many steps as it can."""

    def _expanded(self, centre: flint.arb) -> Window:
        # A third longer than a step's series, so that it reaches past several steps.
        s = taylor.series([centre, 1], taylor.length_for(self._digits) * 4 // 3)
        omega = self._grid.disc((-2 * flint.arb.pi() * s).exp())
        shift = flint.arb_poly([omega[0].mid(), 1])
        series = [taylor.compose(total(shift), omega) for total in self._sums]
        radius = min(taylor.reach(one, self._digits, _size(one)) for one in series)
        return Window(centre, flint.arb(radius), [flint.arb_poly(one.coeffs()) for one in series])

    def window(self, s: flint.arb, radius: flint.arb) -> Window:
        """About the height s, with only the terms that count within `radius`, or as far as they hold."""
        if abs(s - self.widest.centre) + radius > self.widest.radius:
            self.widest = self._expanded(s)
            radius = min(radius, self.widest.radius)
        shift = flint.arb_poly([(s - self.widest.centre).mid(), 1])
        return Window(s, radius, [self._cut(polynomial(shift), radius) for polynomial in self.widest.polynomials])

    def _cut(self, polynomial: flint.arb_poly, radius: flint.arb) -> flint.arb_poly:
        coefficients = [value.mid() for value in polynomial.coeffs()]
        floor = taylor.decades(_size(polynomial)) - self._digits
        per_order = taylor.decades(radius)
        while len(coefficients) > 1 and taylor.decades(coefficients[-1]) + (len(coefficients) - 1) * per_order < floor:
            coefficients.pop()
        return flint.arb_poly(coefficients)


def _size(values: flint.arb_poly) -> flint.arb:
    """The value, or what the slope makes of it over the scale 1/2π on which the first Fourier mode varies."""
    return (abs(values[0]) + abs(values[1]) / math.tau).mid()
