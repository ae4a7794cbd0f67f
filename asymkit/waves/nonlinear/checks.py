"""What a solution of the collocation equations must pass to count as a wave: period, symmetry and a simple surface."""

from functools import cache

import numpy as np
import sympy as sp

from asymkit.numeric.arrays import Array
from asymkit.numeric.collocation import Formulation
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import B, Equations
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.refinement import DiscreteWave

LEAST_MODE = 1e-6
"""Relative to the largest. A mode below the accuracy of a rough wave may be rounding, and sets no period."""

_LARGEST_ASYMMETRY = 1e-11
"""Relative to the terms of Bernoulli's equation. Rounding alone stays some digits below this."""


def repeats(x: Array) -> int:
    """How many times θ repeats in a unit of φ: the greatest common divisor of the wavenumbers that it holds."""
    sizes = np.abs(x[1:])
    wavenumbers = 1 + np.flatnonzero(sizes > LEAST_MODE * sizes.max())
    return int(np.gcd.reduce(wavenumbers))


@cache
def _terms(formulation: Formulation) -> Kernel:
    return Kernel(list(sp.Add.make_args(formulation.equation)))


def asymmetry(wave: DiscreteWave) -> float:
    """By how much the wave's mirror image fails the equation, relative to the size of its terms.

    The solver takes θ to be odd, and imposes the equation E only from the crest to the trough. That solves it on
    the other half too only if E(-φ) = -E(φ).
    """
    formulation = wave.system.formulation
    fields, arithmetic = wave.system.values(wave.x)
    mirrored = dict(fields)
    for jet in formulation.jets:
        # θ is odd and its transform even, and each derivative changes the parity.
        is_odd = jet == formulation.function.prime(jet.order)
        mirrored[jet] = (-1) ** (jet.order + is_odd) * fields[jet]
    here = _terms(formulation)(fields, arithmetic)
    there = _terms(formulation)(mirrored, arithmetic)
    even_part = sum(here) + sum(there)
    return float(np.max(np.abs(even_part)) / np.max(sum(map(np.abs, here))))


def _straddles(start: Array, end: Array, first: Array, second: Array) -> Array:
    """Whether two points of the complex plane lie on opposite sides of the line from `start` to `end`."""
    along = np.conj(end - start)
    return np.asarray((along * (first - start)).imag * (along * (second - start)).imag < 0)


def crosses_itself(x: Array, y: Array) -> bool:
    """Whether the polygon through one period of a symmetric surface, from trough to trough, crosses itself."""
    # Beyond a trough lies the mirror image, so a surface that passes the trough's vertical meets the next period.
    if x[1:-1].min() <= x[0] or x[1:-1].max() >= x[-1]:
        return True
    z = x + 1j * y
    rightmost_so_far = np.maximum.accumulate(x)
    leftmost_to_come = np.minimum.accumulate(x[::-1])[::-1]
    for gap in range(2, len(z) - 1):
        # The sides that could meet the one `gap` places on. There are none unless the surface overhangs.
        sides = np.flatnonzero(rightmost_so_far[1:-gap] >= leftmost_to_come[gap:-1])
        if not sides.size:
            break
        near = z[sides], z[sides + 1]
        far = z[sides + gap], z[sides + gap + 1]
        if (_straddles(*near, *far) & _straddles(*far, *near)).any():
            return True
    return False


def flaw(wave: DiscreteWave, equations: Equations) -> str | None:
    """Why a solution is not a wave of period 1, or None if it is one."""
    copies = repeats(wave.x)
    if copies == 0:
        return "its surface is flat"
    if copies > 1:
        return f"its period is 1/{copies}"
    if not asymmetry(wave) < _LARGEST_ASYMMETRY:
        return "it solves Bernoulli's equation on only one side of its crest"
    profile = SurfaceFlow(equations, wave.grid, wave.x, wave.system.parameters[B]).profile()
    if crosses_itself(profile.x, profile.y):
        return "its surface crosses itself"
    return None
