"""The method taken through on one computed Stokes wave: its constants, as balls and as checked numbers."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import term
from asymkit.asymptotics.inner import Inner
from asymkit.asymptotics.matching import Contribution, match
from asymkit.asymptotics.stokes_constant import stokes_constant
from asymkit.asymptotics.transport import Carried, carry
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import confirm
from asymkit.numeric.kernels import Kernel
from asymkit.waves.constants.continuation import Axis
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.perturbation import FullSeries, expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import c, full_inner, late_gamma
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import leading_factor, model_inner

_UNIVERSAL = ("gamma", "limit_model", "limit_full", "lambda_ratio")
"""The constants that belong to the branch point alone, and so are the same for every wave."""

_NO_STOKES_LINE = "no Stokes line runs from the branch point to the crest, so the wave has no ripple"


@cache
def _phase_kernel(equations: Equations) -> Kernel:
    """The integrands of G₀ and G₁, where G = G₀ - G₁/B."""
    parts = powers_of(divergence(equations).phase, B)
    return Kernel([parts.get(0, sp.S.Zero), -parts.get(-1, sp.S.Zero)])


@cache
def _shape_kernel(equations: Equations) -> Kernel:
    return Kernel([divergence(equations).crest_shape])


class Evaluation:
    """The constants to `digits`, as balls: ``evaluation[name]``. Each part is computed when it is first needed.

    `first_terms` gives the Stokes wave and its O(B) term, and is not called for a constant that needs no wave.
    """

    def __init__(self, first_terms: Callable[[], FullSeries], truncation: Truncation, digits: int) -> None:
        self._first_terms = first_terms
        self._truncation = truncation
        self._equations = truncation.equations
        self._digits = digits

    def __getitem__(self, name: str) -> Any:
        constants = {
            "F0": lambda: self.terms.eigenvalues[0],
            "F1": lambda: self.terms.eigenvalues[1],
            "steepness": lambda: SurfaceFlow(self._equations, self.terms.grid, self.terms.vectors[0]).measures()[name],
            "G0": lambda: self._phases[0],
            "G1": lambda: self._phases[1],
            "fstar_im": lambda: self._carried.singularity.imag,
            "c_abs": lambda: abs(self._carried.coefficients[c]),
            "re_chi": lambda: self._carried.singulant.value.real,
            "crest_shape": lambda: self._crest_shape,
            "limit_model": lambda: self._limit(self._model),
            "limit_full": lambda: self._limit(self._full),
            "lambda_model": lambda: self._lambda(self._model),
            "lambda_full": lambda: self._lambda(self._full),
            "lambda_ratio": lambda: self._strength(self._model) / self._strength(self._full),
        }
        return constants[name]()

    def phase(self, bond: Fraction) -> Any:
        """G."""
        return self["G0"] - self["G1"] / BALLS.number(bond)

    @cached_property
    def terms(self) -> FullSeries:
        return self._first_terms()

    @property
    def _model(self) -> Inner:
        return model_inner(self._truncation)

    @property
    def _full(self) -> Inner:
        return full_inner(self._equations)

    def _limit(self, inner: Inner) -> flint.arb:
        return stokes_constant(inner.equation, late_gamma(self._equations), self._digits, inner.offset, ())

    def _strength(self, inner: Inner) -> flint.arb:
        """Λ, but for a factor that the model and the full problem share."""
        if self._limit(inner) == 0:
            raise UnsupportedError("the Stokes constant of the inner series is zero, so the branch point has no ripple")
        return BALLS.number(leading_factor(inner)) * self._limit(inner)

    @cached_property
    def _carried(self) -> Carried:
        """χ and Q, between the crest and the branch point. The model and the full problem share them."""
        # The inner problem refuses equations for which Q is no power of t, and says why.
        branch = self._full.branch
        axis = Axis(self.terms)
        try:
            carried = carry(axis, branch, self._digits)
        except ConvergenceError as error:
            raise ConvergenceError("the continuation of the Stokes wave did not reach a branch point") from error
        if not carried.singulant.value.real > 0:
            raise UnsupportedError(f"the singulant is negative on the imaginary axis: {_NO_STOKES_LINE}")
        return carried

    def contribution(self, inner: Inner) -> Contribution:
        """What the branch point above the surface adds to the late terms at the crest."""
        self._strength(inner)
        found = match(inner, self._carried, self._digits)
        assert found is not None
        return found

    def _lambda(self, inner: Inner) -> flint.arb:
        """Λ = Q/shape, at the crest. By symmetry it is real."""
        return self.contribution(inner).prefactor.real / self._crest_shape

    @cached_property
    def _crest_shape(self) -> flint.arb:
        speeds, _ = self.terms.at(0)
        values: dict[sp.Symbol, flint.arb] = {}
        for n, (froude, speed) in enumerate(zip(self.terms.eigenvalues, speeds, strict=True)):
            values |= {term(F, n): froude, term(q, n): speed, term(theta, n): flint.arb(0)}
        (shape,) = _shape_kernel(self._equations)(values, BALLS)
        return flint.acb(shape).real

    @cached_property
    def _phases(self) -> list[flint.arb]:
        """The integrands are even, so an integral from crest to trough is half of one over a period."""
        weights = self.terms.grid.weights(True)
        G0, G1 = (
            flint.acb(values @ weights / 2).real for values in self.terms.evaluate(_phase_kernel(self._equations))
        )
        if not G1 > 0:
            raise UnsupportedError(f"the term in B has the wrong sign for a surface tension: {_NO_STOKES_LINE}")
        return [G0, G1]


def evaluate(
    names: list[str], selection: Selection, truncation: Truncation, bond: Fraction | None, digits: int
) -> dict[str, Any]:
    """The named constants, each confirmed by a second evaluation at a higher precision and resolution."""
    equations = truncation.equations
    refiner = cache(lambda: Refiner(*cold_start(selection)))
    # Even where the wave plays no part, one that does not exist is refused.
    if not (set(names) <= set(_UNIVERSAL) and selection.surely_exists):
        refiner()

    def first_terms(working: int) -> FullSeries:
        return expand_full(refiner(), equations, 2, working)

    def compute(working: int) -> dict[str, Any]:
        values = Evaluation(partial(first_terms, working), truncation, working)
        return {name: values.phase(bond) if name == "G" and bond else values[name] for name in names if name != "gamma"}

    found = confirm(compute, digits)
    return {name: Fraction(str(late_gamma(equations))) if name == "gamma" else found[name] for name in names}
