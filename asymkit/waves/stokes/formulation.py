"""The surface equations as spectral formulations for θ and its Hilbert transform, and what is read off them."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import sympy as sp

from asymkit.algebra.jets import substitute
from asymkit.numeric.arithmetic import BALLS, DOUBLES
from asymkit.numeric.collocation import Formulation, Reading
from asymkit.numeric.fourier import Array, Grid, doubles, integrated, is_fine, mirrored
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import B, Equations, F, H, q, theta, x_phi, y_phi
from asymkit.waves.profiles import Profile
from asymkit.waves.theory.surface import surface


def in_transform(expression: sp.Expr, equations: Equations) -> sp.Expr:
    """Eliminate q by the boundary-integral relation."""
    return substitute(expression, {q: surface(equations).speed})


@cache
def formulation(equations: Equations, measure: str, capillary: bool) -> Formulation:
    """Bernoulli's equation, closed by the "energy", the "steepness" or the "crest" value of H."""
    derived = surface(equations)
    choices: dict[str, tuple[sp.Expr, Reading]] = {
        "energy": (derived.energy, "mean"),
        "steepness": (derived.elevation, "range"),
        "crest": (H, "start"),
    }
    density, reading = choices[measure]
    rules = {} if capillary else {B: 0}
    equation, density = (in_transform(e.xreplace(rules), equations) for e in (derived.bernoulli, density))
    return Formulation(equation, density, reading, theta, H, F)


@cache
def _observer(equations: Equations, capillary: bool) -> Kernel:
    derived = surface(equations)
    expressions = [q, derived.elevation, derived.energy, derived.bernoulli, x_phi, y_phi]
    return Kernel([in_transform(e if capillary else e.xreplace({B: 0}), equations) for e in expressions])


@dataclass(frozen=True, eq=False)
class State:
    """A solution vector of the surface equations, in doubles or in balls."""

    equations: Equations
    grid: Grid
    x: Array
    bond: Any = 0

    def _observe(self, grid: Grid, x: Array) -> tuple[dict[sp.Symbol, Any], list[Array]]:
        arithmetic, capillary = BALLS if is_fine(x) else DOUBLES, bool(self.bond)
        fields = formulation(self.equations, "energy", capillary).fields(grid, x)
        return fields, _observer(self.equations, capillary)({**fields, B: arithmetic.number(self.bond)}, arithmetic)

    def measures(self) -> dict[str, Any]:
        """The numbers that describe the wave, and the largest defect of Bernoulli's equation at a node."""
        speed, elevation, energy, defect, *_ = self._observe(self.grid, self.x)[1]
        fine = is_fine(self.x)
        heights = [value.mid() for value in elevation] if fine else elevation
        return {
            "F": self.x[0],
            "energy": energy @ self.grid.weights(fine),
            # Ripples can put the highest and lowest points elsewhere; this is the fall from φ = 0 to 1/2.
            "steepness": heights[0] - heights[-1],
            "q_crest": speed[0],
            "q_trough": speed[-1],
            "residual": max(abs(value).mid() for value in defect) if fine else np.abs(defect).max(),
        }

    def profile(self) -> Profile:
        """The wave at the nodes of a grid at least twice as fine."""
        grid = Grid(max(2 * self.grid.modes, 256), self.grid.stretch)
        fields, (speed, elevation, _, _, run, _) = self._observe(grid, self.grid.transfer(doubles(self.x), grid))
        odd = (mirrored(values, odd=True) for values in (grid.phi(), integrated(grid, run), fields[theta]))
        phi, x, angle = odd
        return Profile(phi, x, mirrored(elevation), mirrored(speed), angle)
