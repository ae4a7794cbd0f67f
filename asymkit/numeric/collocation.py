"""Nonlinear equations for an odd periodic function, its Hilbert transform and an eigenvalue.

The unknown vector holds the eigenvalue at index 0 and then the sine coefficients. The residual holds
a scalar condition at index 0 and then the sine coefficients of the equation.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, Literal

import flint
import numpy as np
import sympy as sp
from scipy.linalg.lapack import dgetrf, dgetrs

from asymkit.algebra.jets import Jet
from asymkit.numeric.arithmetic import BALLS, DOUBLES, Arithmetic
from asymkit.numeric.fourier import Array, Grid, balls, doubles, is_fine
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.newton import Solver, newton, refine

Reading = Literal["mean", "range", "start"]
"""How a density gives a number: its integral, its fall from φ = 0 to φ = 1/2, or its value at φ = 0."""


@dataclass(frozen=True)
class Formulation:
    """An odd `equation` and an even `density`, in the jets of `function` and of its Hilbert `transform`."""

    equation: sp.Expr
    density: sp.Expr
    reading: Reading
    function: Jet
    transform: Jet
    eigenvalue: sp.Symbol

    @cached_property
    def jets(self) -> list[Jet]:
        """Those that occur, the equation's highest last."""
        jets = self.equation.atoms(Jet) | self.density.atoms(Jet)
        return sorted(jets, key=lambda j: (j.order, self.equation.has(j), j.name))

    @cached_property
    def values(self) -> Kernel:
        return Kernel([self.equation, self.density])

    @cached_property
    def partials(self) -> Kernel:
        return Kernel([e.diff(u) for u in [self.eigenvalue, *self.jets] for e in (self.equation, self.density)])

    def fields(self, grid: Grid, x: Array, order: int | None = None) -> dict[sp.Symbol, Any]:
        """The eigenvalue, and the jets at the nodes."""
        values: dict[sp.Symbol, Any] = {self.eigenvalue: x[0] if x.ndim == 1 else x[:, :1]}
        for j, pair in enumerate(grid.derivatives(x, self.jets[-1].order if order is None else order)):
            values[self.transform.prime(j)], values[self.function.prime(j)] = pair
        return values


@dataclass(frozen=True)
class System:
    """A formulation on a grid, with the `target` that the reading of its density must reach."""

    formulation: Formulation
    grid: Grid
    target: Any
    parameters: Mapping[sp.Symbol, Any] = field(default_factory=dict)
    direct: int = 256
    """Up to this many modes the Jacobian is factorised whole."""
    block: int = 32
    """Beyond that, this many low modes are factorised to precondition GMRES."""

    def on(self, grid: Grid, x: Array) -> tuple["System", Array]:
        """The system and a vector on another grid."""
        moved = self.grid.transfer(x, grid)
        moved[0] = x[0]
        return replace(self, grid=grid), moved

    def values(self, x: Array) -> tuple[dict[sp.Symbol, Any], Arithmetic]:
        """The arguments of a kernel."""
        arithmetic = BALLS if is_fine(x) else DOUBLES
        constants = {symbol: arithmetic.number(value) for symbol, value in self.parameters.items()}
        return {**constants, **self.formulation.fields(self.grid, x)}, arithmetic

    def read(self, density: Array) -> Any:
        """The number that the density gives."""
        if self.formulation.reading == "mean":
            return density @ self.grid.weights(is_fine(density))
        start, end = density.T[0], density.T[-1]
        return start - end if self.formulation.reading == "range" else start

    def project(self, equation: Array, density: Array) -> Array:
        """Values at the nodes as a residual vector."""
        vector = self.grid.sine_coefficients(equation)
        vector[..., 0] = self.read(density)
        return vector

    def residual(self, x: Array) -> Array:
        values, arithmetic = self.values(x)
        vector = self.project(*self.formulation.values(values, arithmetic))
        vector[0] -= arithmetic.number(self.target)
        return vector

    def sensitivity(self, x: Array, parameter: sp.Symbol) -> Array:
        """The derivative of the residual in a parameter."""
        return self.project(*_derivative(self.formulation, parameter)(*self.values(x)))

    def solve(self, guess: Array, tolerance: float, iterations: int = 25) -> tuple[Array, Solver]:
        """Newton's method in doubles."""
        accuracy = max(tolerance, 1e-6)
        return newton(self.residual, lambda x: Jacobian(self, x).inverse(accuracy), guess, tolerance, iterations)

    def refine(self, guess: Array, digits: float) -> Array:
        """From a solution that is right to double precision, one in balls."""
        solve = Jacobian(self, doubles(guess)).inverse()
        return refine(self.residual, solve, guess if is_fine(guess) else balls(guess), digits)


class Jacobian:
    """The linearisation of a system at x, in the arithmetic of x."""

    def __init__(self, system: System, x: Array) -> None:
        self.system, formulation = system, system.formulation
        partials = formulation.partials(*system.values(x))
        unknowns = [formulation.eigenvalue, *formulation.jets]
        self._partials = [[(u, p) for u, p in zip(unknowns, partials[k::2], strict=True) if _counts(p)] for k in (0, 1)]

    def __call__(self, v: Array) -> Array:
        """The product with a vector, or with each row of a matrix of doubles."""
        order = max(getattr(u, "order", 0) for terms in self._partials for u, _ in terms)
        return self._combine(self.system.formulation.fields(self.system.grid, v, order))

    def _combine(self, fields: Mapping[sp.Symbol, Any]) -> Array:
        equation, density = (np.asarray(sum(p * fields[u] for u, p in terms)) for terms in self._partials)
        return self.system.project(equation, density)

    def matrix(self, size: int | None = None) -> Array:
        """The leading square block."""
        formulation, grid = self.system.formulation, self.system.grid
        size = size or grid.modes
        if size == grid.modes <= 1024:
            return self._combine(_basis(formulation, grid)).T
        rows = max(2**18 // grid.modes, 1)
        pieces = (self(np.eye(min(rows, size - k), grid.modes, k))[:, :size] for k in range(0, size, rows))
        return np.concatenate(list(pieces)).T

    def inverse(self, tolerance: float = 1e-11) -> Solver:
        """A function that solves with this Jacobian, in time near n log n once the modes are many."""
        system, grid = self.system, self.system.grid
        if grid.modes <= max(system.direct, system.block):
            return factorised(self.matrix())
        from scipy.sparse.linalg import LinearOperator, gmres

        size, low = system.block, factorised(self.matrix(system.block))
        # High modes feel only the highest derivative: a coefficient in space times a power of k.
        top, coefficient = self._partials[0][-1]
        coefficient = -coefficient * grid.density() ** top.order
        symbol = (2 * np.pi * np.arange(size, grid.modes)) ** top.order

        def precondition(r: Array) -> Array:
            v = grid.sine_coefficients(grid.sums(r)[1] / coefficient)
            v[:size], v[size:] = 0, v[size:] / symbol
            v[:size] = low((r - self(v))[:size])
            return v

        operator = LinearOperator((grid.modes,) * 2, lambda r: self(precondition(r)), dtype=float)

        def solve(r: Array) -> Array:
            found, unfinished = gmres(operator, r, rtol=tolerance, restart=60, maxiter=3)
            # A stalled iteration gives a short step, which must not pass for convergence.
            stalled = unfinished and not np.linalg.norm(operator @ found - r) < 1e-3 * np.linalg.norm(r)
            return r * np.nan if stalled else precondition(found)

        return solve


def _counts(partial: Any) -> bool:
    if isinstance(partial, np.ndarray):
        return not all(value == 0 for value in partial) if is_fine(partial) else bool(partial.any())
    return not (isinstance(partial, float | flint.arb) and partial == 0)


@lru_cache
def _derivative(formulation: Formulation, parameter: sp.Symbol) -> Kernel:
    return Kernel([formulation.equation.diff(parameter), formulation.density.diff(parameter)])


@lru_cache(maxsize=2)
def _basis(formulation: Formulation, grid: Grid) -> dict[sp.Symbol, Any]:
    return formulation.fields(grid, np.eye(grid.modes))


def factorised(matrix: Array) -> Solver:
    """Solves by one LU factorisation. A singular matrix shows as steps that are not finite."""
    factors, pivots, _ = dgetrf(matrix)
    return lambda r: dgetrs(factors, pivots, r)[0]
