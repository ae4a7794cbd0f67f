"""The terms q_n, θ_n and F_n of the full problem's series in B, at fixed energy."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit import progress
from asymkit.algebra.jets import term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.expansion import perturbation_series
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS, DOUBLES
from asymkit.numeric.collocation import Jacobian, System
from asymkit.numeric.fourier import Array, Grid, doubles, is_fine, midpoints, resized, tail_digits, two_sided
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import B, Equations, F, H, q, theta
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import formulation, in_transform
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import local


@dataclass(frozen=True, eq=False)
class Terms:
    """Solution vectors from order 0, in balls of `precision` digits."""

    equations: Equations
    grid: Grid
    vectors: list[Array]
    precision: float

    @property
    def eigenvalues(self) -> list[Any]:
        """F_n."""
        return [x[0] for x in self.vectors]

    def at(self, phi: Any) -> tuple[list[Any], list[Any]]:
        """q_n(φ) and θ_n(φ), for an exact φ."""
        with working_precision(self.precision):
            values = [self.grid.value(x, BALLS.number(phi)) for x in self.vectors]
            speeds = [speed for (speed,) in self.speeds([{H: value.real} for value in values])]
        return speeds, [value.imag for value in values]

    def logarithms(self) -> list[Any]:
        """H_n at the crest: the terms of log q there."""
        with working_precision(self.precision):
            return [self.grid.analytic(x).sum() for x in self.vectors]

    def partial_sums(self, bond: Any, counts: Sequence[int], phis: Sequence[Any]) -> list[Any]:
        """At each φ, the series of q cut after its own count of terms."""
        fields, sums = self.fields(0), {}
        with working_precision(self.precision):
            total = fields[term(q, 0)] * 0
            for n in range(max(counts)):
                if n < len(self.vectors):
                    total = total + fields[term(q, n)] * bond**n
                if n + 1 in counts:
                    cosines = 2 * two_sided(total)[: self.grid.modes]
                    sums[n + 1] = flint.acb_poly([cosines[0] / 2, *cosines[1:]])
            points = (self.grid.disc(flint.acb(2 * phi).exp_pi_i()).mid() for phi in phis)
            return [sums[count](point).real.mid() for count, point in zip(counts, points, strict=True)]

    def speeds(self, transforms: list[dict[sp.Symbol, Any]], derivatives: int = 0) -> list[list[Any]]:
        """q_n and its derivatives, from the jets of each H_n."""
        expressions = [in_transform(q.prime(j), self.equations) for j in range(derivatives + 1)]
        series = PowerSeries(expressions, B, [H.prime(j) for j in range(derivatives + 1)], BALLS)
        return [series.push(values) for values in transforms]

    def fields(self, derivatives: int = 2) -> dict[sp.Symbol, Any]:
        """F_n, and q_n and θ_n with their derivatives at the nodes, by their symbols."""
        spectral = formulation(self.equations, "energy", True)
        with working_precision(self.precision):
            orders = [spectral.fields(self.grid, x, derivatives) for x in self.vectors]
            values = {}
            for n, (order, speeds) in enumerate(zip(orders, self.speeds(orders, derivatives), strict=True)):
                values[term(F, n)] = order[F]
                for j, speed in enumerate(speeds):
                    values[term(q.prime(j), n)], values[term(theta.prime(j), n)] = (speed, order[theta.prime(j)])
        return values


def _terms(stokes: System, x: Array, equations: Equations, digits: Sequence[float]) -> Iterator[Array]:
    """The Stokes wave `x`, and then one term for each of `digits`, to which it is refined if `x` holds balls."""
    spectral, fine = formulation(equations, "energy", True), is_fine(x)
    system = replace(stokes, formulation=spectral, parameters={B: 0})
    # Every order has the same operator, so one factorisation in doubles serves them all.
    inverse = Jacobian(system, doubles(x)).inverse()
    operator = Jacobian(system, x)
    at_nodes = resized(x[:0], len(x) + 1)

    def solve(order: int, forcing: list[Any]) -> Array:
        right = -system.project(*(at_nodes + part for part in forcing))
        return refine_linear(operator, midpoints(right), inverse, digits[order - 1]) if fine else inverse(right)

    inputs = [spectral.eigenvalue, *spectral.jets]
    series = PowerSeries([spectral.equation, spectral.density], B, inputs, BALLS if fine else DOUBLES)
    terms = perturbation_series(series, x, partial(spectral.fields, system.grid), solve)
    return islice(terms, len(digits) + 1)


def first_terms(selection: Selection, count: int) -> tuple[Grid, tuple[Array, ...]]:
    """The first few terms in doubles. Each order loses about a digit."""
    stokes, x = cold_start(selection)
    return stokes.grid, tuple(_terms(stokes, x, selection.equations, [15] * (count - 1)))


def precision_for(count: int, digits: float, equations: Equations) -> float:
    """The digits that the Stokes wave needs for the last of `count` terms to have `digits`.

    The modes of q_n go like k^(mn) exp(-vk), with m the power of the singulant. They must fall by `digits`
    from their peak, and until then rounding must stay below the Stokes wave's own modes, exp(-vk).
    """
    peak = float(local(equations).singulant_power) * (count - 1) + 1
    reach = digits * math.log(10) + peak
    for _ in range(30):
        reach = digits * math.log(10) + peak + peak * math.log(reach / peak)
    return reach / math.log(10)


def expand(refiner: Refiner, equations: Equations, count: int, digits: float) -> Terms:
    """The first `count` terms, each right to `digits` digits of its largest value."""
    needed = precision_for(count, digits, equations)
    for _ in range(4):
        with working_precision(needed + 10):
            stokes, x = refiner.at(needed)
            # An error made late has fewer orders left in which to grow.
            accuracies = np.linspace(needed, digits + 3, count + 1)[1:-1]
            vectors = []
            for vector in _terms(stokes, x, equations, accuracies.tolist()):
                vectors.append(vector)
                progress.report("terms of the series", len(vectors), count)
        short = digits - tail_digits(vectors[-1][1:])
        if short <= 2:
            return Terms(equations, stokes.grid, vectors, needed + 10)
        needed += 1.5 * short + 2
    raise ConvergenceError(f"the term of order {count - 1} could not be resolved")
