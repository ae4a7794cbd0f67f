"""The surface equations as spectral formulations for θ and its Hilbert transform, and what is read off them.

The unknowns are F and the coefficients of θ = Σ bₖ sin 2πkw, held as the vector x = (F, b₁, b₂, ...). The
boundary-integral relation (2.1b) gives q from the Hilbert transform H of θ. That leaves Bernoulli's equation (2.1a),
and one measure of the amplitude to close it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy as sp

from asymkit.algebra.jets import Jet, substitute
from asymkit.numeric.arithmetic import BALLS, DOUBLES
from asymkit.numeric.arrays import Array, doubles, is_fine
from asymkit.numeric.collocation import Formulation, System
from asymkit.numeric.fourier import Grid
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import WATER, B, Equations, F, H, q, theta, x_phi, y_phi
from asymkit.waves.profiles import LEAST_MODES, Profile, from_mean_level, symmetric_profile
from asymkit.waves.stokes.measures import ENERGY, MEASURES, STEEPNESS, Measure
from asymkit.waves.theory.surface import surface


@cache
def in_transform(expression: sp.Expr, equations: Equations, capillary: bool) -> sp.Expr:
    """Eliminate q by the boundary-integral relation. Unless `capillary`, B is set to zero."""
    if not capillary:
        expression = expression.xreplace({B: 0})
    return substitute(expression, {q: surface(equations).speed})


@cache
def formulation(equations: Equations, measure: Measure, capillary: bool) -> Formulation:
    """Bernoulli's equation, closed by holding `measure`."""
    bernoulli = in_transform(surface(equations).bernoulli, equations, capillary)
    density = in_transform(measure.density(equations), equations, capillary)
    return Formulation(bernoulli, density, measure.reading, theta, H, F)


def transform_at_crest(grid: Grid, x: Array) -> Any:
    """H(0). The crest is at ω = 1, where a power series is the sum of its coefficients."""
    return grid.analytic(x).sum()


@cache
def _observables(equations: Equations, capillary: bool) -> tuple[list[sp.Expr], Kernel]:
    """The functions along the surface that results are read from, and a kernel that evaluates them."""
    derived = surface(equations)
    expressions = [q, derived.elevation, derived.energy, derived.bernoulli, x_phi, y_phi]
    for measure in MEASURES.values():
        if measure.density(equations) not in expressions:
            expressions.append(measure.density(equations))
    return expressions, Kernel([in_transform(expression, equations, capillary) for expression in expressions])


@cache
def _kernel_of(expression: sp.Expr, equations: Equations) -> Kernel:
    return Kernel([in_transform(expression, equations, capillary=True)])


@dataclass(frozen=True, eq=False)
class SurfaceFlow:
    """A solution vector of the surface equations, in doubles or in balls."""

    equations: Equations
    grid: Grid
    x: Array
    bond: Any = 0

    @property
    def _capillary(self) -> bool:
        return bool(self.bond)

    @cached_property
    def _at_nodes(self) -> Mapping[sp.Expr, Any]:
        """The jets of θ and H, and the observables, by their expressions."""
        arithmetic = BALLS if is_fine(self.x) else DOUBLES
        fields = formulation(self.equations, ENERGY, self._capillary).fields(self.grid, self.x)
        fields[B] = arithmetic.number(self.bond)
        expressions, kernel = _observables(self.equations, self._capillary)
        values = kernel(fields, arithmetic)
        return fields | dict(zip(expressions, values, strict=True))

    def read(self, measure: Measure) -> Any:
        """The value of a measure, read as the system that holds it would."""
        system = System(formulation(self.equations, measure, self._capillary), self.grid, target=None)
        return system.read(self._at_nodes[measure.density(self.equations)])

    def evaluate(self, expression: sp.Expr) -> Any:
        """Any expression in F and the jets of q and θ, at the nodes."""
        kernel = _kernel_of(expression, self.equations)
        derivatives = max((jet.order for jet in expression.atoms(Jet)), default=0)
        fields = formulation(self.equations, ENERGY, self._capillary).fields(self.grid, self.x, derivatives)
        (values,) = kernel(fields, BALLS if is_fine(self.x) else DOUBLES)
        return values

    def residual(self) -> Any:
        """The largest defect of Bernoulli's equation at a node."""
        defect = self._at_nodes[surface(self.equations).bernoulli]
        if is_fine(self.x):
            # Balls that overlap cannot be compared.
            return max(abs(value).mid() for value in defect)
        return np.abs(defect).max()

    def measures(self) -> dict[str, Any]:
        """The numbers that describe the wave, and its residual."""
        speed = self._at_nodes[q]
        return {
            "F": self.x[0],
            "energy": self.read(ENERGY),
            "steepness": self.read(STEEPNESS),
            "q_crest": speed[0],
            "q_trough": speed[-1],
            "residual": self.residual(),
        }

    def profile(self) -> Profile:
        """The wave at the nodes of a grid at least twice as fine."""
        grid = Grid(max(2 * self.grid.modes, LEAST_MODES), self.grid.stretch)
        x = self.grid.transfer(doubles(self.x), grid)
        values = SurfaceFlow(self.equations, grid, x, self.bond)._at_nodes
        elevation = values[surface(self.equations).elevation]
        if self.equations != WATER:
            # Bernoulli's constant puts the mean level at y = 0 on water, but need not in other equations.
            elevation = from_mean_level(grid, values[x_phi], elevation)
        return symmetric_profile(grid, values[x_phi], elevation, values[q], values[theta])
