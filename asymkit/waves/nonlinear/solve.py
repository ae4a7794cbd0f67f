"""The nonlinear gravity-capillary wave of (2.1), at fixed energy (2.3)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit import limits
from asymkit.inputs import Number
from asymkit.numeric.checked import CheckedReal, compared
from asymkit.numeric.fourier import Grid, fast_size
from asymkit.results import record
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.nonlinear.background import Background, stokes_background
from asymkit.waves.nonlinear.search import solve_by_continuation
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.refinement import DOUBLE_TOLERANCE, DiscreteWave
from asymkit.waves.stokes.solve import Wave, confirmed_wave


@dataclass(frozen=True)
class FullWave(Wave):
    """A `Wave` with surface tension.

    Attributes
    ----------
    sin_G
        The sine of the ripple's phase (5.8), which vanishes at a resonance.
    found
        The route by which the wave was reached. Several waves can share a Bond number and an energy, and this
        says which it is.
    warnings
        One if the Bond number is near a resonance.
    """

    sin_G: CheckedReal
    found: str
    warnings: tuple[str, ...]


def _compared_wave(wave: DiscreteWave, equations: Equations, bond: Fraction) -> dict[str, Any]:
    """The fields of a `Wave` in doubles, each cut to the digits on which the next finer grid agrees."""
    system, guess = wave.on(Grid(fast_size(wave.grid.modes + 1)))
    x, _ = system.solve(guess, DOUBLE_TOLERANCE)
    coarse = SurfaceFlow(equations, wave.grid, wave.x, bond)
    fine = SurfaceFlow(equations, system.grid, x, bond)
    values = compared(coarse.measures(), fine.measures())
    return {**values, "modes": system.grid.modes, "profile": fine.profile()}


def solve_at(background: Background, bond: Fraction, digits: int | None) -> dict[str, Any]:
    """The fields of a `FullWave`."""
    wave, route = solve_by_continuation(background, bond)
    if digits is None:
        values = _compared_wave(wave, background.equations, bond)
    else:
        values = confirmed_wave(background.refiner(wave, digits), background.equations, bond, digits)
    warnings = background.phase.warnings(bond, f"other waves may have this B and energy; this one is {route}")
    return {**values, "sin_G": background.phase.sine(bond), "found": route, "warnings": warnings}


def solve_full(
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int | None = None,
    equations: Equations = WATER,
) -> FullWave:
    """The nonlinear wave at one Bond number, with the energy of the chosen Stokes wave.

    Parameters
    ----------
    bond
        The Bond number B.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        Significant digits of each value. Without them it works in double precision, and each value keeps the
        digits on which two resolutions agree.
    equations
        The governing equations.

    Returns
    -------
    FullWave
        The Froude number, the measures of the wave, its profile, and the branch that it lies on.

    Raises
    ------
    InputError
        If an argument is out of range, the wave is too steep, or its ripples are too short to resolve.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If no branch reaches this Bond number, or the digits cannot be confirmed.

    Examples
    --------
    >>> solve_full(0.00079, digits=10).F
    0.4176707086
    """
    selection = select(energy, steepness, equations)
    number = bond_number(bond)
    digits = None if digits is None else limits.DIGITS.check(digits)
    values = solve_at(stokes_background(selection), number, digits)
    return FullWave(record(**selection.inputs(), bond=number, digits=digits), **values)
