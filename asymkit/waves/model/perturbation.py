"""The terms of the model's own series in B, as in (5.2).

The order-N model is (L₀ + B L₁ + B² L₂ + ...) x = B^N r, for x = (q̄, F̄). So x = Σ Bⁿ xₙ from n = N, with

    L₀ x_N = r,        L₀ xₙ = -Σₖ Lₖ xₙ₋ₖ  for n > N and k ≥ 1.

L₀ is of first order, and is factorised once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import Array, balls, midpoints
from asymkit.numeric.banded import FORCING, Factorisation, Pencil
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import q
from asymkit.waves.model.coefficients import ModelCoefficients, model_coefficients
from asymkit.waves.model.profile import angle_kernel
from asymkit.waves.stokes.accuracy import (
    GUARD_DIGITS,
    TOLERATED_SHORTFALL,
    falling_accuracies,
    precision_for,
    raised_precision,
)
from asymkit.waves.stokes.perturbation import FullSeries, TermsAtPoint
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import qbar

_ATTEMPTS = 3
"""Each starts from more digits. The estimate of `precision_for` is meant to make the first enough."""


@dataclass(frozen=True)
class ModelTerms:
    """The model's series.

    Attributes
    ----------
    full_terms, coefficients
        The first N terms, which the model inherits from the full problem, and the model that they make.
    pencil
        L₀, on the modes that the vectors hold.
    vectors
        The later terms: the modes of q̄ₙ for a = 1, and then F̄ₙ. The real part of q̄ₙ is the mean over a = ±1.
    """

    full_terms: FullSeries
    coefficients: ModelCoefficients
    pencil: Pencil
    vectors: list[Array]

    @property
    def eigenvalues(self) -> list[Any]:
        """Fₙ."""
        return self.full_terms.eigenvalues + [x[-1] for x in self.vectors]

    def at(self, phi: Any) -> TermsAtPoint:
        """qₙ(φ) and θₙ(φ), for an exact φ."""
        speeds, angles = self.full_terms.at(phi)
        angle_from_speed = angle_kernel(self.full_terms.equations)
        at_crest_or_trough = (2 * phi) % 1 == 0
        with working_precision(self.full_terms.precision):
            for x in self.vectors:
                speed = self.pencil.at(x, BALLS.number(phi))
                speeds.append(speed.real)
                if at_crest_or_trough:
                    # θ is odd. Computed, it would be rounding error, of which no digit can be confirmed.
                    angles.append(flint.arb(0))
                else:
                    (angle,) = angle_from_speed({qbar: speed, q: speeds[0]}, BALLS)
                    angles.append(angle.real)
        return TermsAtPoint(speeds, angles)

    def partial_sums(self, bond: Any, counts: Sequence[int], phis: Sequence[Any]) -> list[Any]:
        """At each φ, the series of q cut after its own count of terms."""
        order = len(self.full_terms.vectors)
        sums = self.full_terms.partial_sums(bond, counts, phis)
        with working_precision(self.full_terms.precision):
            scaled = [x * bond**n for n, x in enumerate(self.vectors, order)]
            totals = np.cumsum(scaled, axis=0)
            for index, count in enumerate(counts):
                if count > order:
                    own_terms = totals[count - order - 1]  # of the orders from N to count - 1
                    sums[index] += self.pencil.at(own_terms, phis[index]).real
        return sums


def responses(coefficients: ModelCoefficients, forcing: Array, accuracies: Sequence[float]) -> list[Array]:
    """The terms of the solution for a forcing that has one power of B, from that power on: one for each accuracy."""
    pencils = coefficients.pencils_by_power()
    factorisation = Factorisation(pencils[0].in_doubles(), coefficients.width)
    vectors: list[Array] = []
    for n, accuracy in enumerate(accuracies):
        progress.report("terms of the model's series", n, len(accuracies))
        earlier = sum(pencils[k].apply(vectors[n - k]) for k in pencils if 0 < k <= n)
        right = midpoints(forcing - earlier)
        vectors.append(refine_linear(pencils[0].apply, right, factorisation, accuracy))
        # Only the first order is forced.
        forcing = balls(np.zeros(len(forcing)))
    return vectors


def expand_model(refiner: Refiner, truncation: Truncation, published: bool, count: int, digits: float) -> ModelTerms:
    """The first `count` terms, or N if that is more, each right to `digits` digits of its largest value."""
    own_count = max(count - truncation.order, 0)
    needed = precision_for(count, digits, truncation.equations)
    for _ in range(_ATTEMPTS):
        coefficients = model_coefficients(refiner, truncation, published, needed)
        pencils = coefficients.pencils_by_power()
        accuracies = falling_accuracies(needed, digits, own_count)
        with working_precision(needed + GUARD_DIGITS):
            vectors = responses(coefficients, pencils[truncation.order].border(FORCING, True), accuracies)
        shortfall = digits - min(pencils[0].tails(vectors[-1])) if vectors else 0
        if shortfall <= TOLERATED_SHORTFALL:
            assert coefficients.terms is not None
            return ModelTerms(coefficients.terms, coefficients, pencils[0], vectors)
        needed = raised_precision(needed, shortfall)
    raise ConvergenceError(f"the model's term of order {count - 1} could not be resolved")
