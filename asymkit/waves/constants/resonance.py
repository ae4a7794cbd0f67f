"""Resonances, where sin G = 0 and a whole number of ripples fits in a wavelength."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from asymkit import limits
from asymkit.numeric.checked import CheckedReal, with_error
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.parameters import Selection
from asymkit.waves.theory.remainder import Truncation

NEAR = 0.3
"""|sin G| below which a Bond number counts as near a resonance."""

_DIGITS = 18


@dataclass(frozen=True)
class Phase:
    """G = G0 - G1/B."""

    G0: CheckedReal
    G1: CheckedReal

    def count(self, bond: Fraction | float) -> float:
        """-G/π, the number of ripples in a wavelength."""
        return (float(self.G1) / float(bond) - float(self.G0)) / math.pi

    def bond(self, count: float) -> float:
        """The Bond number with this many ripples, or infinity if even that has more."""
        phase = float(self.G0) + count * math.pi
        return float(self.G1) / phase if phase > 0 else math.inf

    def sine(self, bond: Fraction) -> Any:
        """sin G, to at most twelve digits."""
        with working_precision(2 * _DIGITS):
            angle = self.G0 - self.G1 / to_mp(bond)
            error = (abs(self.G0) + abs(angle)) * 10.0 ** (1 - _DIGITS)
            return with_error(angle.context.sin(angle), error, 12) or CheckedReal(0, 1)

    def resonances(self, low: Fraction, high: Fraction) -> tuple[CheckedReal, ...]:
        """The Bond numbers in the range at which sin G = 0, rising, as far as any solver resolves them."""
        most = self.count(max(low, Fraction(self.bond(limits.RIPPLE_MODES))))
        counts = range(math.floor(most), max(math.ceil(self.count(max(high, Fraction(1, 10**99)))), 1) - 1, -1)
        return tuple(CheckedReal(self.bond(count), 12) for count in counts)

    def warnings(self, bond: Fraction, consequence: str) -> tuple[str, ...]:
        """A warning, if the Bond number is near a resonance."""
        count = round(self.count(bond))
        if abs(self.sine(bond)) >= NEAR or count < 1:
            return ()
        return (
            f"B is near the resonance with {count} ripples at B = {self.bond(count):.6g} "
            f"(sin G = {float(self.sine(bond)):.2g}): {consequence}",
        )


@lru_cache(maxsize=32)
def phase(selection: Selection) -> Phase:
    """The phase of the ripples on one Stokes wave."""
    return Phase(**evaluate(["G0", "G1"], selection, Truncation(equations=selection.equations), None, _DIGITS))
