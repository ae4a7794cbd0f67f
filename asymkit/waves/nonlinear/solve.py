"""The nonlinear gravity-capillary wave of (2.1), at fixed energy (2.3)."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit import limits
from asymkit.errors import ConvergenceError, InputError
from asymkit.inputs import Number, brief, exact
from asymkit.numeric.checked import CheckedReal, compared
from asymkit.numeric.fourier import Grid, fast_size
from asymkit.results import record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.nonlinear.background import Background, stokes_background
from asymkit.waves.nonlinear.routes import ReachedWave
from asymkit.waves.nonlinear.search import Search
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.refinement import DOUBLE_TOLERANCE, DiscreteWave
from asymkit.waves.stokes.solve import Wave, confirmed_wave

_LARGE_RIPPLE = 0.5
"""A departure from the series, relative to θ, at which the folds of a branch reach well in from its resonances."""

_FIRST_BRANCH = 1.5
"""With fewer ripples than this, B is far above the first resonance, and other branches do not come near."""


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
        One if the Bond number is near a resonance, or if other waves were found.
    others
        The Froude numbers of the other waves that were found at this Bond number and energy, rising. They are
        checked in double precision. Waves with larger ripples may exist besides.
    """

    sin_G: CheckedReal
    found: str
    warnings: tuple[str, ...]
    others: tuple[CheckedReal, ...] = ()


def _compared_wave(wave: DiscreteWave, equations: Equations, bond: Fraction) -> dict[str, Any]:
    """The fields of a `Wave` in doubles, each cut to the digits on which the next finer grid agrees."""
    system, guess = wave.on(Grid(fast_size(wave.grid.modes + 1)))
    x, _ = system.solve(guess, DOUBLE_TOLERANCE)
    coarse = SurfaceFlow(equations, wave.grid, wave.x, bond)
    fine = SurfaceFlow(equations, system.grid, x, bond)
    values = compared(coarse.measures(), fine.measures())
    return {**values, "modes": system.grid.modes, "profile": fine.profile()}


def _may_have_company(background: Background, bond: Fraction, wave: DiscreteWave) -> bool:
    """Whether other waves with ripples of a like size are to be expected, near a resonance or a fold."""
    if background.tally.count(bond) < _FIRST_BRANCH:
        return False
    return background.phase.is_near_resonance(bond) or background.departure(wave) > _LARGE_RIPPLE


def _froude_numbers(
    waves: Sequence[ReachedWave], equations: Equations, bond: Fraction, digits: int | None
) -> tuple[CheckedReal, ...]:
    """F of each wave that a second resolution bears out, to no more than `digits`."""
    numbers = []
    for wave, _ in waves:
        with suppress(ConvergenceError):
            froude = _compared_wave(wave, equations, bond)["F"]
            numbers.append(CheckedReal(froude, min(froude.digits, digits or froude.digits)))
    return tuple(sorted(numbers))


def _warnings(background: Background, bond: Fraction, route: str, others: Sequence[CheckedReal]) -> tuple[str, ...]:
    """One warning, if the wave may not be the only one."""
    if of_resonance := background.phase.warnings(bond, f"other waves may have this B and energy; this one is {route}"):
        return of_resonance
    if not others:
        return ()
    listed = ", ".join(map(str, others))
    return (f"other waves have this B and energy, with F = {listed}; `solve full --near F` chooses among them",)


def solve_at(
    background: Background, bond: Fraction, digits: int | None, near: Fraction | None = None, quick: bool = False
) -> dict[str, Any]:
    """The fields of a `FullWave`. If `quick`, a wave that a direct route gives is taken with no look for others."""
    search = Search(background, bond, near)
    chosen = search.first()
    is_alone = search.was_direct and (quick or not _may_have_company(background, bond, chosen.wave))
    waves = [chosen] if is_alone and near is None else search.all()
    if near is not None:
        chosen = min(waves, key=lambda found: abs(Fraction(found.wave.x[0]) - near))
    wave, route = chosen
    if digits is None:
        values = _compared_wave(wave, background.equations, bond)
    else:
        values = confirmed_wave(background.refiner(wave, digits), background.equations, bond, digits)
    others = _froude_numbers([found for found in waves if found is not chosen], background.equations, bond, digits)
    return {
        **values,
        "sin_G": background.phase.sine(bond),
        "found": route,
        "warnings": _warnings(background, bond, route, others),
        "others": others,
    }


def _froude_number(near: Number) -> Fraction:
    value = exact(near, "near")
    if value <= 0:
        raise InputError(f"near is a Froude number, and must be positive, not {brief(value)}")
    return value


@own_turn()
def solve_full(
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int | None = None,
    near: Number | None = None,
    equations: Equations = WATER,
) -> FullWave:
    """The nonlinear wave of period 1 at one Bond number, with the energy of the chosen Stokes wave.

    Its period and its symmetry are checked, and that its surface does not cross itself.

    Parameters
    ----------
    bond
        The Bond number B.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        Significant digits of each value. Without them it works in double precision, and each value keeps the
        digits on which two resolutions agree.
    near
        Of the waves that a wider search finds, return the one whose Froude number is nearest to this.
    equations
        The governing equations.

    Returns
    -------
    FullWave
        The Froude number, the measures of the wave, its profile, how it was found, and any other waves.

    Raises
    ------
    InputError
        If an argument is out of range, the wave is too steep, or its ripples are too short to resolve.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If no wave is found by continuation in B or in energy, or the digits cannot be confirmed.

    Examples
    --------
    >>> solve_full(0.00079, digits=10).F
    0.4176707086
    >>> wilton = solve_full(0.012665, energy=1e-6, near=0.48863, digits=8)
    >>> wilton.F, wilton.others
    (0.48863226, (0.48857018,))
    """
    selection = select(energy, steepness, equations)
    number = bond_number(bond)
    digits = None if digits is None else limits.DIGITS.check(digits)
    wanted = None if near is None else _froude_number(near)
    values = solve_at(stokes_background(selection), number, digits, wanted)
    return FullWave(record(**selection.inputs(), bond=number, digits=digits, near=wanted), **values)
