"""The order-N model, as the studies use it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import comb
from typing import Any

import mpmath

from asymkit.algebra.expansion import needed
from asymkit.asymptotics.corrections import Correction
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.waves.model.coefficients import model_coefficients, model_refiner
from asymkit.waves.model.eigenvalue import eigenvalue_parts
from asymkit.waves.model.higher_orders import model_corrections
from asymkit.waves.model.linear_system import solve_remainder
from asymkit.waves.model.perturbation import ModelTerms, expand_model
from asymkit.waves.model.solve import (
    CheckedRemainder,
    CoefficientsByAccuracy,
    coefficients_in_doubles,
    in_double_precision,
    model_inputs,
    to_digits,
)
from asymkit.waves.stokes.perturbation import FullSeries
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.studies.late_form import shared_corrections, shift_correction
from asymkit.waves.studies.problem import Expansion, PointSolver, Solution, StudiedProblem, spaced
from asymkit.waves.theory.influence import late_alpha
from asymkit.waves.theory.model import model
from asymkit.waves.theory.remainder import qbar

_DOUBLE_POINTS_PER_TASK = 25
"""A solution in doubles is so quick that, sent alone, its coefficients would cost more than it does."""

_TERMS_PER_NEIGHBOUR = 10
"""An average takes a tenth of the terms on each side. A wider one removes more, but leaves fewer terms to fit."""


def _values_of(solve: Callable[[Fraction], CheckedRemainder], bond: Fraction) -> dict[str, Any]:
    """At module level, so that a point solver can be pickled."""
    return solve(bond).values


@dataclass(frozen=True)
class ModelProblem(StudiedProblem):
    """The model that `truncation` names, with the derived or the `published` energy condition."""

    published: bool

    name = "model"
    sweep_columns = ("F", "Fbar", "qbar_trough", "q_trough", "modes", "residual")

    ripple_copies = 1
    """q̄ is the mean of the solutions for a = ±1, and each of them holds one ripple."""

    alternating_parts = 1
    """A weak one, from the branch point of the coefficients at -f*."""

    higher_orders_from = 5
    """The model is linear, so only the divergence of those orders limits them."""

    def inputs(self) -> dict[str, Any]:
        return super().inputs() | model_inputs(self.truncation, self.published)

    def check(self, bond: Fraction) -> None:
        coefficients_in_doubles(self.selection, self.truncation, self.published).check(bond)

    def solution(self, bond: Fraction, digits: int, intervals: int = 1) -> Solution:
        """The first N terms of the series, plus the remainder."""
        coefficients = model_coefficients(self.stokes_refiner(), self.truncation, self.published, digits)
        remainder = solve_remainder(coefficients, bond, digits)
        phis = spaced(intervals)
        counts = [self.truncation.order] * len(phis)
        assert coefficients.terms is not None
        speeds = coefficients.terms.partial_sums(BALLS.number(bond), counts, phis)
        for index, phi in enumerate(phis):
            speeds[index] += remainder.pencil.at(remainder.x, phi).real
        return Solution(remainder.values()["F"], speeds)

    def point_solver(self, digits: int | None) -> PointSolver:
        if digits is None:
            in_doubles = coefficients_in_doubles(self.selection, self.truncation, self.published)
            return partial(_values_of, partial(in_double_precision, in_doubles))
        coefficients = CoefficientsByAccuracy(self.selection, self.truncation, self.published)
        coefficients.prepare(digits)
        return partial(_values_of, partial(to_digits, coefficients, digits=digits))

    def points_per_task(self, digits: int | None) -> int:
        return _DOUBLE_POINTS_PER_TASK if digits is None else 1

    @property
    def wave_column(self) -> str:
        return self.selection.measure

    def stokes_refiner(self) -> Refiner:
        return model_refiner(self.selection)

    def expand(self, refiner: Refiner, count: int, digits: float) -> ModelTerms:
        return expand_model(refiner, self.truncation, self.published, count, digits)

    @property
    def first_own_order(self) -> int:
        return self.truncation.order

    def corrections(self, expansion: ModelTerms, most: Fraction, digits: int) -> list[Correction]:
        return model_corrections(expansion, self.truncation, most, digits)

    def correction_powers(self) -> list[Fraction]:
        """The model is not invariant under a shift of f*, so it feels that too."""
        return sorted({shift_correction(self.equations), *shared_corrections(self.equations)} - {Fraction(0)})

    def smoothed(self, terms: Mapping[int, Any], singulant: Any) -> Mapping[int, Any]:
        """A binomial average of neighbours, once their growth is divided out. The rest changes only by O(1/n²)."""
        width = max((max(terms) + 1) // _TERMS_PER_NEIGHBOUR, 2)
        # Binomial weights sum to 1, and remove (-1)ⁿ times any polynomial of a degree below 2 · width.
        weights = [mpmath.mpf(comb(2 * width, j)) / 4**width for j in range(2 * width + 1)]
        growths = {n: mpmath.factorial(n) / singulant**n for n in terms}
        averages = {}
        for n in range(min(terms) + width, max(terms) + 1 - width):
            neighbours = [terms[k] / growths[k] for k in range(n - width, n + width + 1)]
            averages[n] = mpmath.fdot(weights, neighbours) * growths[n]
        return averages

    def alpha(self, gamma: Fraction) -> Fraction | None:
        """γ + γ†, from the adjoint problem."""
        try:
            return Fraction(str(late_alpha(self.truncation, self.published)))
        except UnsupportedError:
            return None

    def eigenvalue_parts(self, expansion: ModelTerms, most: Fraction, digits: int) -> list[Correction]:
        """δ, and then the coefficients of its corrections up to the power `most`, as balls that aim at `digits`."""
        return eigenvalue_parts(expansion, self.truncation, self.published, most, digits)

    def eigenvalue_corrections(self, expansion: ModelTerms, most: Fraction, digits: int) -> list[Correction]:
        """Those corrections, over δ."""
        leading, *rest = self.eigenvalue_parts(expansion, most, digits)
        return [part._replace(coefficient=part.coefficient / leading.coefficient) for part in rest]

    def ripple_operator(self, terms: FullSeries) -> Mapping[tuple[int, int], Any]:
        linear = model(self.truncation)
        operator = linear.operator(qbar)
        kernel = Kernel(list(operator.values()), needed(linear.definitions, list(operator.values())))
        return dict(zip(operator, terms.evaluate(kernel), strict=True))

    def linear_terms(self, expansion: Expansion, crest: list[Any]) -> list[Any]:
        """The model is linear in q itself."""
        return crest

    def amplitude_in_q(self, amplitude: Any, crest: list[Any], bond: Any) -> Any:
        return amplitude

    def with_harmonics(self, ripple: Any, q0: Any) -> Any:
        return ripple
