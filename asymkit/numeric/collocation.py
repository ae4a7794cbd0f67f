"""Nonlinear equations for an odd periodic function u, its Hilbert transform H and an eigenvalue.

The unknown vector holds the eigenvalue at index 0 and then the sine coefficients. The residual holds
a scalar condition at index 0 and then the sine coefficients of the equation. Derivatives are taken in Fourier
space and products at the nodes, as in any pseudospectral method (Boyd 2001).
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, Literal

import flint
import numpy as np
import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.numeric.arithmetic import BALLS, DOUBLES, Arithmetic
from asymkit.numeric.arrays import Array, balls, doubles, is_fine
from asymkit.numeric.fourier import Grid
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.linear import factorised, iterative
from asymkit.numeric.newton import MOST_ITERATIONS, Solver, newton, refine

Reading = Literal["mean", "range", "start"]
"""How a density gives a number: its integral, its fall from φ = 0 to φ = 1/2, or its value at φ = 0."""

Fields = dict[sp.Symbol, Any]
"""The value of each symbol: one number, or one at each node."""

_STEP_TOLERANCE = 1e-6
"""GMRES need find a Newton step no better than this, since the next step corrects what it leaves."""

_INVERSE_TOLERANCE = 1e-11
"""The usual tolerance of GMRES: near the best that doubles allow, since it sets the gain of a pass of refinement."""

_LARGEST_CACHED_BASIS = 1024
"""Up to this many modes the fields of all the unit vectors are kept. Their memory grows like modes²."""

_ENTRIES_PER_BATCH = 2**18
"""Otherwise unit vectors are transformed in batches of this many entries, which bounds the memory."""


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
        """Those that occur, in rising order. Within an order, those of the equation come last."""
        jets = self.equation.atoms(Jet) | self.density.atoms(Jet)

        def rank(jet: Jet) -> tuple[int, bool, str]:
            # The name settles ties, so that sums over the jets round alike in every run.
            return jet.order, self.equation.has(jet), jet.name

        return sorted(jets, key=rank)

    @property
    def unknowns(self) -> list[sp.Symbol]:
        """The symbols that depend on the unknown vector."""
        return [self.eigenvalue, *self.jets]

    @cached_property
    def values(self) -> Kernel:
        """The equation and the density."""
        return Kernel([self.equation, self.density])

    @cached_property
    def partials(self) -> Kernel:
        """The derivatives of the equation and of the density, in turn, for each of the `unknowns`."""
        derivatives = []
        for unknown in self.unknowns:
            derivatives.append(self.equation.diff(unknown))
            derivatives.append(self.density.diff(unknown))
        return Kernel(derivatives)

    def fields(self, grid: Grid, x: Array, order: int | None = None) -> Fields:
        """The eigenvalue, and the jets up to `order` at the nodes, for a vector or for each row of a matrix."""
        if order is None:
            order = self.jets[-1].order
        # For a matrix the eigenvalues stay a column, to broadcast along the nodes.
        eigenvalue = x[0] if x.ndim == 1 else x[:, :1]
        fields = {self.eigenvalue: eigenvalue}
        # The eigenvalue may stay in x, since the grid replaces the coefficient of k = 0.
        derivatives = grid.derivatives(x, order)
        for j, (transform, function) in enumerate(derivatives):
            fields[self.transform.prime(j)] = transform
            fields[self.function.prime(j)] = function
        return fields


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
        # The eigenvalue sits in the place of the mode k = 0, which a transfer does not keep.
        moved[0] = x[0]
        return replace(self, grid=grid), moved

    def values(self, x: Array) -> tuple[Fields, Arithmetic]:
        """The arguments of a kernel."""
        arithmetic = BALLS if is_fine(x) else DOUBLES
        constants = {symbol: arithmetic.number(value) for symbol, value in self.parameters.items()}
        return constants | self.formulation.fields(self.grid, x), arithmetic

    def read(self, density: Array) -> Any:
        """The number that the density gives, or one for each row."""
        reading = self.formulation.reading
        if reading == "mean":
            return density @ self.grid.weights(is_fine(density))
        # The first node is φ = 0, and the last is φ = 1/2.
        by_node = density.T
        if reading == "range":
            return by_node[0] - by_node[-1]
        return by_node[0]

    def project(self, equation: Array, density: Array) -> Array:
        """Values at the nodes as a residual vector."""
        vector = self.grid.sine_coefficients(equation)
        # A sine series has no mode k = 0, which leaves that place for the condition.
        vector[..., 0] = self.read(density)
        return vector

    def residual(self, x: Array) -> Array:
        """By how much x misses the target and the equation, in the arithmetic of x."""
        fields, arithmetic = self.values(x)
        equation, density = self.formulation.values(fields, arithmetic)
        vector = self.project(equation, density)
        vector[0] -= arithmetic.number(self.target)
        return vector

    def sensitivity(self, x: Array, parameter: sp.Symbol) -> Array:
        """The derivative of the residual in a parameter."""
        kernel = _parameter_derivatives(self.formulation, parameter)
        # A derivative that is constant along the surface comes back as one number.
        equation, density = np.broadcast_arrays(*kernel(*self.values(x)))
        return self.project(equation, density)

    def solve(self, guess: Array, tolerance: float, iterations: int = MOST_ITERATIONS) -> tuple[Array, Solver]:
        """Newton's method in doubles. Returns the root and the last inverse of the Jacobian."""
        step_tolerance = max(tolerance, _STEP_TOLERANCE)

        def linearise(x: Array) -> Solver:
            return Jacobian(self, x).inverse(step_tolerance)

        return newton(self.residual, linearise, guess, tolerance, iterations)

    def refine(self, guess: Array, digits: float) -> Array:
        """From a solution that is right to double precision, one in balls."""
        solve = Jacobian(self, doubles(guess)).inverse()
        start = guess if is_fine(guess) else balls(guess)
        return refine(self.residual, solve, start, digits)


class Jacobian:
    """The linearisation of a system at x, in the arithmetic of x.

    By the chain rule a change v of the vector changes the equation E, and likewise the density, by

        Σ ∂E/∂s · s(v),

    summed over the eigenvalue and the jets s, each of which is linear in the vector.
    """

    def __init__(self, system: System, x: Array) -> None:
        self.system = system
        unknowns = system.formulation.unknowns
        partials = system.formulation.partials(*system.values(x))
        # The partials of the equation and of the density alternate.
        self._equation = _nonzero(unknowns, partials[0::2])
        self._density = _nonzero(unknowns, partials[1::2])
        # Derivatives above the highest that is needed are not formed, which saves transforms in every product.
        needed = [*self._equation, *self._density]
        orders = [unknown.order for unknown in needed if isinstance(unknown, Jet)]
        self._order = max(orders, default=0)

    def __call__(self, v: Array) -> Array:
        """The product with a vector, or with each row of a matrix of doubles."""
        changes = self.system.formulation.fields(self.system.grid, v, self._order)
        return self._response(changes)

    def _response(self, changes: Fields) -> Array:
        """The change of the residual, for these changes of the unknowns."""
        equation = _chain_rule(self._equation, changes)
        density = _chain_rule(self._density, changes)
        return self.system.project(equation, density)

    def matrix(self, size: int | None = None) -> Array:
        """The leading square block. Its columns are the products with the unit vectors."""
        grid = self.system.grid
        size = size or grid.modes
        if size == grid.modes and size <= _LARGEST_CACHED_BASIS:
            changes = _unit_fields(self.system.formulation, grid)
            return self._response(changes).T
        batch = max(_ENTRIES_PER_BATCH // grid.modes, 1)
        columns = []
        for first in range(0, size, batch):
            count = min(batch, size - first)
            unit_vectors = np.eye(count, grid.modes, first)
            products = self(unit_vectors)
            columns.append(products[:, :size])
        return np.concatenate(columns).T

    def inverse(self, tolerance: float = _INVERSE_TOLERANCE) -> Solver:
        """A function that solves with this Jacobian, in time near n log n once the modes are many."""
        modes = self.system.grid.modes
        if modes <= max(self.system.direct, self.system.block):
            return factorised(self.matrix())
        return iterative(self, self._preconditioner(), modes, tolerance)

    def _preconditioner(self) -> Solver:
        """A rough inverse: the highest derivative alone for the high modes, then the true block for the low ones.

        That derivative, of order m and with the coefficient a, is taken to be H′ or u″. For large k either acts as

            sin 2πkw ↦ -a (dw/dφ)^m (2πk)^m sin 2πkw,

        which is undone by one division at the nodes and one in Fourier space.
        """
        grid = self.system.grid
        block = self.system.block
        solve_low = factorised(self.matrix(block))
        highest = list(self._equation)[-1]
        node_factor = -self._equation[highest] * grid.density() ** highest.order
        high_wavenumbers = 2 * np.pi * np.arange(block, grid.modes)
        mode_factor = high_wavenumbers**highest.order

        def precondition(right: Array) -> Array:
            _, at_nodes = grid.sums(right)
            v = grid.sine_coefficients(at_nodes / node_factor)
            v[block:] /= mode_factor
            # The low modes answer for what the high ones leave: one sweep of block Gauss–Seidel.
            v[:block] = 0
            unexplained = right - self(v)
            v[:block] = solve_low(unexplained[:block])
            return v

        return precondition


def _chain_rule(partials: Fields, changes: Fields) -> Array:
    """Σ ∂E/∂s · s(v)."""
    terms = (partial * changes[unknown] for unknown, partial in partials.items())
    return np.asarray(sum(terms))


def _nonzero(unknowns: list[sp.Symbol], partials: list[Any]) -> Fields:
    """The partial derivatives by unknown, in order, without those that vanish."""
    pairs = zip(unknowns, partials, strict=True)
    return {unknown: partial for unknown, partial in pairs if not _vanishes(partial)}


def _vanishes(partial: Any) -> bool:
    """Whether a number, or an array at every node, is exactly zero."""
    if not isinstance(partial, np.ndarray):
        return isinstance(partial, float | flint.arb) and partial == 0
    if is_fine(partial):
        return all(ball == 0 for ball in partial)
    return not partial.any()


@lru_cache
def _parameter_derivatives(formulation: Formulation, parameter: sp.Symbol) -> Kernel:
    return Kernel([formulation.equation.diff(parameter), formulation.density.diff(parameter)])


@lru_cache(maxsize=2)
def _unit_fields(formulation: Formulation, grid: Grid) -> Fields:
    """The fields of every unit vector, which all the steps of Newton's method share."""
    return formulation.fields(grid, np.eye(grid.modes))
