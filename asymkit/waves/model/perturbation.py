"""The terms of the model's own series in B."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.banded import FORCING, Factorisation, Pencil
from asymkit.numeric.fourier import Array, balls, midpoints
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import q
from asymkit.waves.model.coefficients import model_base
from asymkit.waves.stokes.perturbation import Terms, precision_for
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import angle_remainder, qbar, xi_int


@dataclass(frozen=True)
class ModelTerms:
    """The terms that the model inherits, and then those of q̄ for a = 1, whose real part is the mean."""

    regular: Terms
    pencil: Pencil
    vectors: list[Array]

    @property
    def eigenvalues(self) -> list[Any]:
        return [*self.regular.eigenvalues, *(x[-1] for x in self.vectors)]

    def at(self, phi: Any) -> tuple[list[Any], list[Any]]:
        speeds, angles = self.regular.at(phi)
        turn = Kernel([angle_remainder(self.regular.equations).xreplace({xi_int: 0})])
        with working_precision(self.regular.precision):
            for x in self.vectors:
                value = self.pencil.at(x, BALLS.number(phi))
                speeds.append(value.real)
                angles.append(turn({qbar: value, q: speeds[0]}, BALLS)[0].real if 2 * phi % 1 else flint.arb(0))
        return speeds, angles

    def partial_sums(self, bond: Any, counts: Sequence[int], phis: Sequence[Any]) -> list[Any]:
        """At each φ, the series of q cut after its own count of terms."""
        order, sums = len(self.regular.vectors), self.regular.partial_sums(bond, counts, phis)
        with working_precision(self.regular.precision):
            totals = np.cumsum([x * bond**n for n, x in enumerate(self.vectors, order)], axis=0)
            for k, (count, phi) in enumerate(zip(counts, phis, strict=True)):
                if count > order:
                    sums[k] += self.pencil.at(totals[count - order - 1], phi).real
        return sums


def _model_terms(refiner: Refiner, truncation: Truncation, published: bool, count: int, digits: float) -> ModelTerms:
    """Each order of the model is a first-order equation with the same operator, which is factorised once."""
    needed = precision_for(count, digits, truncation.equations)
    for _ in range(3):
        base = model_base(refiner, truncation, published, needed)
        with working_precision(needed + 10):
            powers = {power for pieces in (base.equation, base.condition) for _, power in pieces}
            pencils = {power: base.order(power, -base.reach, base.reach) for power in powers}
            solve, zero = (Factorisation(pencils[0].in_doubles(), base.width), balls(np.zeros(2 * base.reach + 2)))
            vectors: list[Array] = []
            for n, accuracy in enumerate(np.linspace(needed, digits + 3, max(count - truncation.order, 0) + 1)[:-1]):
                progress.report("terms of the model's series", n + truncation.order, count)
                forcing = pencils[truncation.order].border(FORCING, True) if n == 0 else zero
                earlier = (pencils[k].apply(vectors[n - k]) for k in powers if 0 < k <= n)
                right = midpoints(forcing - sum(earlier))
                vectors.append(refine_linear(pencils[0].apply, right, solve, accuracy))
        short = digits - min(pencils[0].tails(vectors[-1])) if vectors else 0
        if short <= 2:
            assert base.terms is not None
            return ModelTerms(base.terms, pencils[0], vectors)
        needed += 1.5 * short + 2
    raise ConvergenceError(f"the model's term of order {count - 1} could not be resolved")
