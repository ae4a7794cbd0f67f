"""χ' at single points of the plane: one root of the singulant equation, followed continuously."""

from dataclasses import dataclass
from functools import lru_cache

import flint
import sympy as sp

from asymkit.algebra.jets import derivative
from asymkit.asymptotics.late_orders import chi, factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.transport import nearest_root
from asymkit.errors import ConvergenceError
from asymkit.numeric.sheets import Place
from asymkit.odes.outer import Outer

ROUGH = 12
"""Digits that are enough to tell branches apart, and to draw lines."""

_MOST_HALVINGS = 14
"""A move that still fails at a 16 000th of its length ends where two roots meet."""


@dataclass(frozen=True)
class Sample:
    """A place on the sheet of one branch, with χ' and χ'' there."""

    place: Place
    slope: flint.acb
    bend: flint.acb


class SlopeField:
    """If P(χ', x) = 0 is the singulant equation, then χ'' = -(∂P/∂x)/(∂P/∂χ')."""

    def __init__(self, outer: Outer) -> None:
        singulant = factorial_over_power(outer).singulant
        drift = derivative(singulant, variable=outer.variable).xreplace({chi.prime(2): 0})
        coefficients = in_powers_of_slope(singulant)
        self._size = len(coefficients)
        coefficients += in_powers_of_slope(drift)
        pairs = zip(coefficients, outer.nonzero(coefficients), strict=True)
        self.sheet = outer.sheet([value if keep else sp.S.Zero for value, keep in pairs])

    def sample(self, place: Place, guess: flint.acb) -> Sample | None:
        """The root near `guess`, or None if the guess is too poor to say which root is meant."""
        values = [value.mid() for value in place.values]
        singulant = flint.acb_poly(values[: self._size])
        drift = flint.acb_poly(values[self._size :])
        slope = nearest_root(singulant, guess, ROUGH)
        if slope is None:
            return None
        return Sample(place, slope, (-drift(slope) / singulant.derivative()(slope)).mid())

    def move(self, sample: Sample, x: flint.acb, halvings: int = 0) -> Sample:
        """To a point nearby, in a straight line."""
        here = sample.place.x
        guess = sample.slope * (sample.bend / sample.slope * (x - here)).mid().exp()
        if found := self.sample(self.sheet.move(sample.place, x), guess):
            return found
        if halvings > _MOST_HALVINGS:
            raise ConvergenceError("two branches of the singulant meet on the path")
        halfway = self.move(sample, (x + here) / 2, halvings + 1)
        return self.move(halfway, x, halvings + 1)


@lru_cache(maxsize=4)
def slope_field(outer: Outer) -> SlopeField:
    """The field of one problem."""
    return SlopeField(outer)
