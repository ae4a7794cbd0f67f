"""χ' at single points of the plane: one root of the singulant equation, followed continuously."""

from dataclasses import dataclass
from functools import lru_cache

import flint

from asymkit.algebra.jets import derivative
from asymkit.asymptotics.late_orders import chi, factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.transport import BRANCHES_MEET, nearest_root
from asymkit.errors import ConvergenceError
from asymkit.numeric.sheets import Place
from asymkit.odes.outer import Outer

ROUGH = 12
"""Digits that are enough to tell branches apart, and to draw lines."""

ROUGH_PRECISION = ROUGH + 20
"""The working precision for those, with room for the rounding of a long expression."""

_MOST_HALVINGS = 14
"""A move that still fails at a 32 000th of its length ends where two roots meet."""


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
        # ∂P/∂x is the derivative with χ' held fixed.
        drift = derivative(singulant, variable=outer.variable).xreplace({chi.prime(2): 0})
        coefficients = in_powers_of_slope(singulant)
        self._size = len(coefficients)
        coefficients += in_powers_of_slope(drift)
        self.sheet = outer.sheet(outer.with_exact_zeros(coefficients))

    def sample(self, place: Place, guess: flint.acb) -> Sample | None:
        """The root near `guess`, or None if the guess is too poor to say which root is meant."""
        values = [value.mid() for value in place.values]
        singulant = flint.acb_poly(values[: self._size])
        drift = flint.acb_poly(values[self._size :])
        slope = nearest_root(singulant, guess, ROUGH)
        if slope is None:
            return None
        bend = -drift(slope) / singulant.derivative()(slope)
        return Sample(place, slope, bend.mid())

    def move(self, sample: Sample, x: flint.acb, halvings: int = 0) -> Sample:
        """To a point nearby, in a straight line."""
        here = sample.place.x
        # The guess extends log χ' in a straight line, which cannot carry χ' through zero.
        change_in_log = sample.bend / sample.slope * (x - here)
        guess = sample.slope * change_in_log.mid().exp()
        place = self.sheet.move(sample.place, x)
        if found := self.sample(place, guess):
            return found
        if halvings > _MOST_HALVINGS:
            raise ConvergenceError(BRANCHES_MEET)
        halfway = self.move(sample, (x + here) / 2, halvings + 1)
        return self.move(halfway, x, halvings + 1)


@lru_cache(maxsize=4)
def slope_field(outer: Outer) -> SlopeField:
    """The field of one problem."""
    return SlopeField(outer)
