"""The method taken through on one computed Stokes wave: its constants, as balls and as checked numbers.

γ and the limits of the inner series come from the branch point alone. G comes from an integral along the surface,
(5.8). f*, c and Re χ come from the continuation up the imaginary axis, (5.9), which also carries Q for the matching

    Q → c t^p χ^γ · leading · lim q̂_(n-N)/Γ(n + γ)  as t → 0.

That gives Λ without the function P of (5.5b), which the paper does not define.
"""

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
    by_power = powers_of(divergence(equations).phase, B)
    of_G0 = by_power.get(0, sp.S.Zero)
    of_G1 = -by_power.get(-1, sp.S.Zero)
    return Kernel([of_G0, of_G1])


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
            "c": lambda: self._carried.coefficients[c],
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
        """G, (5.8)."""
        return self["G0"] - self["G1"] / BALLS.number(bond)

    @cached_property
    def terms(self) -> FullSeries:
        """The Stokes wave and its O(B) term."""
        return self._first_terms()

    @property
    def _model(self) -> Inner:
        return model_inner(self._truncation)

    @property
    def _full(self) -> Inner:
        return full_inner(self._equations)

    def _limit(self, inner: Inner) -> flint.arb:
        """lim q̂_(n-N)/Γ(n + γ), with N = 0 for the full problem."""
        gamma = late_gamma(self._equations)
        # The singulant has one branch, so it has no rivals.
        return stokes_constant(inner.equation, gamma, self._digits, inner.offset, ())

    def _strength(self, inner: Inner) -> flint.arb:
        """Λ, but for a factor that the model and the full problem share. The ratio of their two is (5.6)."""
        limit = self._limit(inner)
        if limit == 0:
            raise UnsupportedError("the Stokes constant of the inner series is zero, so the branch point has no ripple")
        return BALLS.number(leading_factor(inner)) * limit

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
        except UnsupportedError as error:
            raise UnsupportedError(
                f"the ripple could not be followed from the crest up to a branch point: {error}"
            ) from None
        if not carried.singulant.value.real > 0:
            raise UnsupportedError(f"the singulant is negative on the imaginary axis: {_NO_STOKES_LINE}")
        return carried

    def contribution(self, inner: Inner) -> Contribution:
        """What the branch point above the surface adds to the late terms at the crest."""
        # This refuses a constant of zero, for which `match` would find nothing.
        self._strength(inner)
        found = match(inner, self._carried, self._digits)
        assert found is not None
        return found

    def _lambda(self, inner: Inner) -> flint.arb:
        """Λ of (5.4b), as Q/shape at the crest. By symmetry it is real."""
        return self.contribution(inner).prefactor.real / self._crest_shape

    @cached_property
    def _crest_shape(self) -> flint.arb:
        """Q/Λ at the crest. For water it is q₀²."""
        values: dict[sp.Symbol, flint.arb] = {}
        for n, speed in enumerate(self.terms.at(0).q):
            values[term(F, n)] = self.terms.eigenvalues[n]
            values[term(q, n)] = speed
            values[term(theta, n)] = flint.arb(0)
        (shape,) = _shape_kernel(self._equations)(values, BALLS)
        return flint.acb(shape).real

    @cached_property
    def _phases(self) -> list[flint.arb]:
        """G₀ and G₁."""
        weights = self.terms.grid.weights(fine=True)
        integrands = self.terms.evaluate(_phase_kernel(self._equations))
        # They are even, so an integral from crest to trough is half of one over a period.
        G0, G1 = [flint.acb(values @ weights / 2).real for values in integrands]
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
    needs_wave = any(name not in _UNIVERSAL for name in names)
    if needs_wave or not selection.surely_exists:
        refiner()

    def first_terms(working: int) -> FullSeries:
        return expand_full(refiner(), equations, count=2, digits=working)

    def compute(working: int) -> dict[str, Any]:
        evaluation = Evaluation(partial(first_terms, working), truncation, working)
        values = {}
        for name in names:
            if name == "G" and bond:
                values[name] = evaluation.phase(bond)
            elif name != "gamma":
                values[name] = evaluation[name]
        return values

    found: dict[str, Any] = dict(confirm(compute, digits))
    if "gamma" in names:
        # It is exact, and needs no confirming.
        found["gamma"] = Fraction(str(late_gamma(equations)))
    return {name: found[name] for name in names}
