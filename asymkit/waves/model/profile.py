"""The wave that a solution of the model stands for: the truncated series (3.1), plus the remainder."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from asymkit.numeric.arrays import Array, doubles
from asymkit.numeric.fourier import Grid, integrated, mirrored
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import Equations, q, theta, x_phi, y_phi
from asymkit.waves.model.linear_system import Remainder
from asymkit.waves.profiles import LEAST_MODES, Profile, from_mean_level, symmetric_profile
from asymkit.waves.theory.remainder import angle_remainder, qbar, xi_int

_NODES_PER_MODE = 4
"""Intervals from crest to trough for each mode of q̄, which gives the shortest ripple eight points."""


@dataclass(frozen=True, eq=False, repr=False)
class ModelProfile(Profile):
    """A wave of the model.

    Attributes
    ----------
    qbar
        The remainder q̄ that `q` includes.
    """

    qbar: Array


@cache
def angle_kernel(equations: Equations) -> Kernel:
    """θ̄ from q̄ and q₀, by the linearised boundary-integral relation. The model leaves out ξ_int."""
    return Kernel([angle_remainder(equations).xreplace({xi_int: 0})])


def _interpolated(values: Array, grid: Grid, odd: bool = False) -> Array:
    """An even or odd function at the nodes of a finer uniform grid, by padding its spectrum with zeros."""
    modes = len(values) - 1
    period = mirrored(doubles(values), odd)[:-1]
    spectrum = np.fft.rfft(period)
    # The inverse transform divides by the new number of nodes, and not by the old.
    padded = np.fft.irfft(spectrum, 2 * grid.modes) * grid.modes / modes
    # The period starts at φ = -1/2, which is also φ = 1/2.
    return np.append(padded[grid.modes :], padded[0])


def model_profile(remainder: Remainder, equations: Equations) -> ModelProfile:
    """θ̄ follows from the boundary-integral relation, and the shape from q and θ with zero mean level."""
    coefficients = remainder.coefficients
    stokes_speed = coefficients.series["q"][0]
    modes = len(stokes_speed) - 1
    wanted = max(_NODES_PER_MODE * abs(remainder.pencil.low), LEAST_MODES)
    # A whole multiple of the coefficients' grid, whose nodes it then includes.
    grid = Grid(modes * math.ceil(wanted / modes))

    speed_remainder = remainder.pencil.at(remainder.x, grid.phi())
    q0 = _interpolated(stokes_speed, grid)
    (angle_change,) = angle_kernel(equations)({qbar: speed_remainder, q: q0})
    cut_speed = coefficients.truncated_series("q", remainder.bond)
    cut_angle = coefficients.truncated_series("theta", remainder.bond)
    # The real part is the mean (A.3) of the solutions for a = ±1.
    speed = _interpolated(cut_speed, grid) + speed_remainder.real
    angle = _interpolated(cut_angle, grid, odd=True) + angle_change.real

    run, rise = Kernel([x_phi, y_phi])({q: speed, theta: angle})
    height = from_mean_level(grid, run, integrated(grid, rise, odd=True))
    wave = symmetric_profile(grid, run, height, speed, angle)
    return ModelProfile(**wave.columns(), qbar=mirrored(speed_remainder.real))
