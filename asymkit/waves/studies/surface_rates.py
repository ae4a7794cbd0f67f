"""WKB along the surface, to any order: how the ripple changes on its way from the crest.

For a = 1 it gains the factor

    exp ∫₀^φ (r₀/B + r₁ + B r₂ + ...) dφ,        r₀ = -χ',        r₁ = Q'/Q.

The equation is written in D = -i d/dφ, whose rates are ρₖ = -i rₖ. By symmetry they have real Fourier coefficients,
and so have their derivatives by D. So half of a period holds them all.
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import islice
from typing import Any

import flint
import numpy as np

from asymkit.asymptotics.wkb import fast_scaled, wkb_rates
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import Array, doubles, midpoints, two_pi
from asymkit.numeric.fourier import Grid, two_sided
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import Equations
from asymkit.waves.stokes.perturbation import FullSeries
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.theory.late_orders import divergence

_I = flint.acb(0, 1)


class SurfaceRates:
    """The first `count` rates, on the grid of `terms`. The rate rₖ needs the operator as far as Bᵏ⁺¹."""

    def __init__(self, problem: StudiedProblem, terms: FullSeries, count: int) -> None:
        self._grid = terms.grid
        entries = problem.ripple_operator(terms)
        derivatives = range(max(j for j, _ in entries) + 1)

        def operator(k: int) -> list[Any]:
            """The coefficients of Bᵏ Dʲ."""
            return [entries.get((j, k), 0) * _I**j for j in derivatives]

        (slope,) = terms.evaluate(_slope(problem.equations))
        # At B = 0 the ripple's equation is of first order.
        coefficients = fast_scaled(operator, order=1, zero=0)
        rates = wkb_rates(coefficients, slope * _I, BALLS, partial(_differentiated, self._grid))
        self._rates = list(islice(rates, count))
        self.to_trough = [self._grid.half_integral(rate * _I) for rate in self._rates]
        """∫ rₖ dφ from the crest to the trough."""

    def to_points(self, phi: Array) -> list[Array]:
        """∫ rₖ dφ from the crest to each φ, in doubles.

        On the grid dφ = dw/density. If ρₖ/density = Σ cⱼ ωʲ, with ω = exp(2πiw), then the integral is

            i c₀ w + Σ cⱼ (ωʲ - 1)/2πj.
        """
        grid = self._grid
        omega = grid.disc(np.exp(2j * np.pi * phi))
        # At the trough, rounding could put ω on either side of the cut.
        w = np.abs(np.angle(omega)) / (2 * np.pi)
        j = np.arange(1, grid.modes)
        integrals = []
        for rate in self._rates:
            c = doubles(two_sided(rate / grid.density(fine=True)))
            rising = _change_from_one(c[j] / j, omega)
            falling = _change_from_one(c[-j] / -j, omega.conj())
            integrals.append(1j * c[0] * w + (rising + falling) / (2 * np.pi))
        return integrals


def exponent(integrals: Sequence[Any], bond: Any) -> Any:
    """Σ Bᵏ⁻¹ ∫ rₖ dφ."""
    return sum(integral * bond ** (k - 1) for k, integral in enumerate(integrals))


@cache
def _slope(equations: Equations) -> Kernel:
    """χ'."""
    return Kernel([divergence(equations).slope])


def _differentiated(grid: Grid, values: Array) -> Array:
    """D Σ cⱼ ωʲ = 2π density Σ j cⱼ ωʲ, at the nodes."""
    modes = grid.modes
    # In the order of an FFT. The highest mode has no partner, and is dropped.
    j = np.array([*range(modes), 0, *range(1 - modes, 0)], dtype=object)
    weighted = two_sided(values) * j
    # The inverse transform divides by its length.
    sums = np.array(flint.acb.dft(weighted.tolist(), True)[: modes + 1]) * len(j)
    return midpoints(sums * grid.density(fine=True) * two_pi(fine=True))


def _change_from_one(coefficients: Array, z: Array) -> Array:
    """Σ coefficients[j - 1] (zʲ - 1), from j = 1."""
    return z * np.polyval(coefficients[::-1], z) - coefficients.sum()
