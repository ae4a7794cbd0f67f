"""Resonances, where sin G = 0 and a whole number of ripples fits in a wavelength.

The ripple (5.7) has the factor cot G, and the phase (5.8) has the form G = G₀ - G₁/B. So the resonance with m
ripples, where G = -mπ, is at

    B = G₁/(G₀ + mπ).
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import mpmath
import numpy as np

from asymkit import limits
from asymkit.algebra.jets import term
from asymkit.numeric.checked import CheckedReal, with_error
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.problem import wave_problem

_NEAR = 0.3
"""|sin G| below which a Bond number counts as near a resonance. The ripple is then over three times its least."""

_SHOWN = 12
"""Digits of sin G, and of the Bond number of a resonance."""

_DIGITS = 18
"""Of G₀ and G₁. G is in the thousands at the smallest B, and its sine must still have all that are shown."""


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

    def sine(self, bond: Fraction) -> CheckedReal:
        """sin G, to the digits that are known."""
        with working_precision(2 * _DIGITS):
            angle = self.G0 - self.G1 / to_mp(bond)
            # G₀ and G₁/B are each right to their last digit, and the sine's error is at most that of its angle.
            error = (abs(self.G0) + abs(angle)) * 10.0 ** (1 - _DIGITS)
            return with_error(mpmath.sin(angle), error, _SHOWN) or CheckedReal(0, 1)

    def resonances(self, low: Fraction, high: Fraction) -> tuple[CheckedReal, ...]:
        """The Bond numbers in the range at which sin G = 0, rising, as far as any solver resolves them."""
        least = Fraction(self.bond(limits.RIPPLE_MODES))
        if high < least:
            return ()
        # The count of ripples falls as B rises.
        most = math.floor(self.count(max(low, least)))
        fewest = max(math.ceil(self.count(high)), 1)
        counts = range(most, fewest - 1, -1)
        return tuple(CheckedReal(self.bond(count), _SHOWN) for count in counts)

    def is_near_resonance(self, bond: Fraction) -> bool:
        """Whether sin G is small, with at least one ripple."""
        return bool(abs(self.sine(bond)) < _NEAR) and round(self.count(bond)) >= 1

    def warnings(self, bond: Fraction, consequence: str) -> tuple[str, ...]:
        """A warning, if the Bond number is near a resonance."""
        if not self.is_near_resonance(bond):
            return ()
        count = round(self.count(bond))
        return (
            f"B is near the resonance with {count} ripples at B = {self.bond(count):.6g} "
            f"(sin G = {float(self.sine(bond)):.2g}): {consequence}",
        )


def ripple_scale(stokes: SurfaceFlow) -> float:
    """B times the greatest wavenumber of the ripple on a Stokes wave in doubles: the most of |χ'|/2π."""
    problem = wave_problem(stokes.equations)
    # χ' is written in q₀, θ₀ and F₀, which a wave knows as q, θ and F.
    whole = {term(symbol, 0): symbol for symbol in problem.inputs_of(problem.equation)}
    slope = divergence(stokes.equations).slope.xreplace(whole)
    at_nodes = stokes.evaluate(slope)
    return float(np.abs(at_nodes).max()) / (2 * math.pi)


@lru_cache(maxsize=32)
def phase(selection: Selection) -> Phase:
    """The phase of the ripples on one Stokes wave."""
    # G is the same for every model.
    truncation = Truncation(equations=selection.equations)
    return Phase(**evaluate(["G0", "G1"], selection, truncation, bond=None, digits=_DIGITS))
