"""The terms qₙ, θₙ and Fₙ of the full problem's series in B, at fixed energy.

Each order is a linear problem with the Jacobian of the Stokes wave as its operator. The terms grow more singular
at f* with each order, so the Stokes wave must have many more digits and modes than the last term is to have.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import flint
import numpy as np
import sympy as sp

from asymkit import progress
from asymkit.algebra.jets import Jet, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.expansion import perturbation_series
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS, DOUBLES
from asymkit.numeric.arrays import Array, balls, doubles, is_fine, log_sizes, midpoints, resized
from asymkit.numeric.collocation import Jacobian
from asymkit.numeric.fourier import Grid, tail_digits, two_sided
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import B, Equations, F, H, q, theta
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.accuracy import (
    GUARD_DIGITS,
    TOLERATED_SHORTFALL,
    falling_accuracies,
    precision_for,
    raised_precision,
)
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import formulation, in_transform, transform_at_crest
from asymkit.waves.stokes.measures import ENERGY
from asymkit.waves.stokes.refinement import DOUBLE_DIGITS, DiscreteWave, Refiner
from asymkit.waves.theory.conditions import speed_exponent

_ATTEMPTS = 4
"""Each starts from more digits. The estimate of `precision_for` is meant to make the first enough."""

_RESAMPLED_PRECISION = 20
"""A little more than the digits of the doubles through which terms pass to another grid."""


class TermsAtPoint(NamedTuple):
    """qₙ(φ) and θₙ(φ) at one φ, from order 0."""

    q: list[Any]
    theta: list[Any]


@dataclass(frozen=True, eq=False)
class FullSeries:
    """The vectors (Fₙ, sine coefficients of θₙ) from order 0, in balls of `precision` digits."""

    equations: Equations
    grid: Grid
    vectors: list[Array]
    precision: float

    @property
    def eigenvalues(self) -> list[Any]:
        """Fₙ."""
        return [x[0] for x in self.vectors]

    @property
    def full_terms(self) -> "FullSeries":
        """The terms that are the full problem's, which here is all of them."""
        return self

    def first(self, count: int) -> "FullSeries":
        """The orders below `count`."""
        return replace(self, vectors=self.vectors[:count])

    def coarsened(self, digits: float) -> "FullSeries":
        """Without the modes and digits beyond those that `expand_full` would compute for `digits`."""
        needed = precision_for(len(self.vectors), digits, self.equations)
        modes = max(_modes_within(x, needed) for x in self.vectors)
        precision = needed + GUARD_DIGITS
        with working_precision(precision):
            # Unary plus rounds a ball to the working precision.
            vectors = [midpoints(+x[:modes]) for x in self.vectors]
        return FullSeries(self.equations, Grid(modes, self.grid.stretch), vectors, precision)

    def resampled(self, grid: Grid) -> "FullSeries":
        """The terms on another grid, to double precision."""
        vectors = []
        for x in self.vectors:
            sines = self.grid.transfer(doubles(x), grid)[1:]
            vectors.append(np.append(x[0], balls(sines)))
        return FullSeries(self.equations, grid, vectors, _RESAMPLED_PRECISION)

    def at(self, phi: Any) -> TermsAtPoint:
        """qₙ(φ) and θₙ(φ), for an exact φ."""
        with working_precision(self.precision):
            # Each value is Hₙ + iθₙ.
            values = [self.grid.value(x, BALLS.number(phi)) for x in self.vectors]
            speeds = self._speeds([{H: value.real} for value in values], derivatives=0)
        return TermsAtPoint(q=[speed for (speed,) in speeds], theta=[value.imag for value in values])

    def log_speeds_at_crest(self) -> list[Any]:
        """The terms of log q at the crest. They are those of c H(0), where log q = c H."""
        with working_precision(self.precision):
            exponent = BALLS.number(speed_exponent(self.equations))
            return [exponent * transform_at_crest(self.grid, x) for x in self.vectors]

    def partial_sums(self, bond: Any, counts: Sequence[int], phis: Sequence[Any]) -> list[Any]:
        """At each φ, the series of q cut after its own count of terms, or after all that there are."""
        fields = self.fields(0)
        polynomials = {}
        with working_precision(self.precision):
            # Only the partial sums that some φ asks for are interpolated.
            total = fields[term(q, 0)] * 0
            for n in range(max(counts)):
                if n < len(self.vectors):
                    total = total + fields[term(q, n)] * bond**n
                if n + 1 in counts:
                    polynomials[n + 1] = self._interpolant(total)
            sums = []
            for count, phi in zip(counts, phis, strict=True):
                on_circle = flint.acb(2 * phi).exp_pi_i()
                omega = self.grid.disc(on_circle).mid()
                sums.append(polynomials[count](omega).real.mid())
        return sums

    def _interpolant(self, values: Array) -> flint.acb_poly:
        """The polynomial in ω whose real part on the surface is the even function with these values at the nodes."""
        cosines = 2 * two_sided(values)[: self.grid.modes]
        return flint.acb_poly([cosines[0] / 2, *cosines[1:]])

    def _speeds(self, transforms: list[dict[sp.Symbol, Any]], derivatives: int) -> list[list[Any]]:
        """For each order, qₙ and its derivatives, from the jets of H₀, ..., Hₙ."""
        orders = range(derivatives + 1)
        expressions = [in_transform(q.prime(j), self.equations, capillary=True) for j in orders]
        series = PowerSeries(expressions, B, [H.prime(j) for j in orders], BALLS)
        return [series.push(jets) for jets in transforms]

    def fields_for(self, *kernels: Kernel) -> dict[sp.Symbol, Any]:
        """The `fields`, with as many derivatives as these kernels need."""
        jets = [symbol for kernel in kernels for symbol in kernel.symbols if isinstance(symbol, Jet)]
        return self.fields(max((jet.order for jet in jets), default=0))

    def evaluate(self, kernel: Kernel, fields: Mapping[sp.Symbol, Any] | None = None) -> list[Array]:
        """Each of a kernel's expressions in the terms, at the nodes, even if it is a constant."""
        arrays = []
        for values in kernel(fields or self.fields_for(kernel), BALLS):
            is_constant = not isinstance(values, np.ndarray)
            arrays.append(np.full(self.grid.modes + 1, values, dtype=object) if is_constant else values)
        return arrays

    def fields(self, derivatives: int) -> dict[sp.Symbol, Any]:
        """Fₙ, and qₙ and θₙ with their derivatives at the nodes, by their symbols."""
        spectral = formulation(self.equations, ENERGY, capillary=True)
        with working_precision(self.precision):
            jets_by_order = [spectral.fields(self.grid, x, derivatives) for x in self.vectors]
            speeds_by_order = self._speeds(jets_by_order, derivatives)
        values = {}
        for n, jets in enumerate(jets_by_order):
            values[term(F, n)] = jets[F]
            for j, speed in enumerate(speeds_by_order[n]):
                values[term(q.prime(j), n)] = speed
                values[term(theta.prime(j), n)] = jets[theta.prime(j)]
        return values


def _modes_within(x: Array, digits: float) -> int:
    """The length of x up to its last sine coefficient that is within `digits` digits of the largest."""
    sizes = log_sizes(x[1:])
    last = np.flatnonzero(sizes > sizes.max() - digits)[-1]
    # One more for F, which comes first, and one to make the index a length.
    return int(last) + 2


def _orders(stokes: DiscreteWave, equations: Equations, accuracies: Sequence[float]) -> Iterator[Array]:
    """The Stokes wave, and then one term for each of `accuracies`, to which it is refined if the wave is in balls."""
    x = stokes.x
    fine = is_fine(x)
    # Whichever measure chose the Stokes wave, the later orders leave its energy unchanged.
    spectral = formulation(equations, ENERGY, capillary=True)
    system = replace(stokes.system, formulation=spectral, parameters={B: 0})
    # Every order has the same operator, so one factorisation in doubles serves them all.
    inverse = Jacobian(system, doubles(x)).inverse()
    operator = Jacobian(system, x)
    zero_at_nodes = resized(x[:0], len(x) + 1)

    def solve(order: int, forcing: list[Any]) -> Array:
        equation, density = forcing
        # A forcing that does not vary comes as one number, which the zeros spread over the nodes.
        right = -system.project(zero_at_nodes + equation, zero_at_nodes + density)
        if fine:
            return refine_linear(operator, midpoints(right), inverse, accuracies[order - 1])
        return inverse(right)

    inputs = [spectral.eigenvalue, *spectral.jets]
    series = PowerSeries([spectral.equation, spectral.density], B, inputs, BALLS if fine else DOUBLES)
    terms = perturbation_series(series, x, partial(spectral.fields, system.grid), solve)
    return islice(terms, len(accuracies) + 1)


def terms_in_doubles(selection: Selection, count: int) -> tuple[Array, ...]:
    """The first few terms, on the grid of `cold_start`. Each order loses about a digit."""
    accuracies = [DOUBLE_DIGITS] * (count - 1)
    return tuple(_orders(cold_start(selection), selection.equations, accuracies))


def expand_full(refiner: Refiner, equations: Equations, count: int, digits: float) -> FullSeries:
    """The first `count` terms, each right to `digits` digits of its largest value."""
    needed = precision_for(count, digits, equations)
    for _ in range(_ATTEMPTS):
        precision = needed + GUARD_DIGITS
        with working_precision(precision):
            stokes = refiner.at(needed)
            accuracies = falling_accuracies(needed, digits, count)
            vectors = []
            for vector in _orders(stokes, equations, accuracies[1:]):
                vectors.append(vector)
                progress.report("terms of the series", len(vectors), count)
        shortfall = digits - tail_digits(vectors[-1][1:])
        if shortfall <= TOLERATED_SHORTFALL:
            return FullSeries(equations, stokes.grid, vectors, precision)
        needed = raised_precision(needed, shortfall)
    raise ConvergenceError(f"the term of order {count - 1} could not be resolved")
