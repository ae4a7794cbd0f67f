"""A sinusoid that nearly solves the equations, as a first guess. It is read from the equations' own residuals."""

import math
from dataclasses import replace

import numpy as np

from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.arrays import Array
from asymkit.numeric.collocation import System

_SLOPE = 1e-4
"""Of the trial sinusoid: its nonlinear terms are 10⁻⁸ of the linear ones, and far above rounding."""

_OCTAVES = sorted(range(-12, 8), key=lambda octave: abs(octave + 2))
"""F is looked for between 2ᵏ and 2ᵏ⁺¹, first near water's value of 0.4. The order only affects the speed."""


def sinusoid(system: System, froude: float, slope: float) -> Array:
    """The vector of θ = -slope sin 2πφ."""
    x = np.zeros(system.grid.modes)
    x[0] = froude
    x[1] = -slope
    return x


def _first_mode(system: System, froude: float) -> float:
    """Of Bernoulli's residual on a small sinusoid. It vanishes where the dispersion relation holds."""
    return float(system.residual(sinusoid(system, froude, _SLOPE))[1])


def froude_above(system: System) -> float:
    """The least power of two above the Froude number of a small wave. Newton's method converges from there."""
    for octave in _OCTAVES:
        low = 2.0**octave
        high = 2 * low
        if _first_mode(system, low) * _first_mode(system, high) <= 0:
            return high
    raise UnsupportedError("these equations have no small wave: their dispersion relation gives no real F")


def sinusoid_of_energy(system: System) -> Array:
    """The small wave whose energy is the system's target. The energy is taken to be quadratic in the slope."""
    high = froude_above(system)
    above = _first_mode(system, high)
    below = _first_mode(system, high / 2)
    # Interpolated in F², in which a dispersion relation is linear as a rule. F² rises by 3 (high/2)² over the octave.
    froude = high / 2 * math.sqrt(1 + 3 * below / (below - above))
    # The first entry of a residual is the energy less its target.
    trial = sinusoid(system, froude, _SLOPE)
    energy = float(replace(system, target=0).residual(trial)[0])
    if not energy > 0:
        raise ConvergenceError("a small wave has no positive energy at this Bond number")
    slope = _SLOPE * math.sqrt(system.target / energy)
    return sinusoid(system, froude, slope)
