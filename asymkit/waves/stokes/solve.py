"""The Stokes wave, with no surface tension, to any precision."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from asymkit import limits
from asymkit.inputs import Number
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.results import UNLISTED, Columns, Result, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import select
from asymkit.waves.profiles import Profile
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.refinement import DOUBLE_DIGITS, Refiner

_BEYOND_DOUBLES = 17
"""Working digits of the run that checks a solution in doubles: more than any double holds."""

_GUARD = 2
"""Digits beyond those asked for, in the first of two runs in balls. A wave's measures lose few to cancellation."""


@dataclass(frozen=True)
class Wave(Result):
    """A solution of the nonlinear problem.

    Attributes
    ----------
    F
        The Froude number. On water, with g = k = 1, the wave's speed is F √(2π).
    energy
        (2.3), in units of the conventional energy of the highest wave.
    steepness
        The fall from crest to trough. On water it is in wavelengths.
    q_crest, q_trough
        The speed of the flow at φ = 0 and at φ = 1/2.
    modes
        The number of Fourier modes of the finest run.
    residual
        The largest defect of Bernoulli's equation at a node.
    profile
        The wave over one period, in doubles.
    """

    F: CheckedReal
    energy: CheckedReal
    steepness: CheckedReal
    q_crest: CheckedReal
    q_trough: CheckedReal
    modes: int
    residual: CheckedReal
    profile: Profile = field(metadata=UNLISTED)

    _picture = "waves:wave"

    def _table(self) -> Columns:
        return self.profile._table()


def confirmed_wave(refiner: Refiner, equations: Equations, bond: Fraction | int, digits: int) -> dict[str, Any]:
    """The fields of a `Wave`, each checked to `digits` at a higher precision and resolution."""
    residuals = []

    def latest() -> SurfaceFlow:
        return SurfaceFlow(equations, refiner.wave.grid, refiner.wave.x, bond)

    def compute(working: int) -> dict[str, Any]:
        refiner.at(working)
        measures = latest().measures()
        # The residual is rounding error, on which no two runs agree.
        residuals.append(measures["residual"])
        del measures["residual"]
        return measures

    if digits <= DOUBLE_DIGITS:
        # The solution in doubles serves as the first run.
        values = confirm(compute, digits, guard=_BEYOND_DOUBLES - digits, earlier=latest().measures())
    else:
        values = confirm(compute, digits, guard=_GUARD)
    return {
        **values,
        "modes": refiner.wave.grid.modes,
        "residual": CheckedReal(residuals[-1], 2),
        "profile": latest().profile(),
    }


@own_turn()
def solve_stokes(
    energy: Number | None = None, *, steepness: Number | None = None, digits: int = 15, equations: Equations = WATER
) -> Wave:
    """The Stokes wave of this energy or steepness.

    Parameters
    ----------
    energy
        The energy (2.3), which is 0.4 if no steepness is given either. Where two waves share an energy, as on
        water above about 1.003, it names the less steep.
    steepness
        The fall from crest to trough, in place of the energy. On water it is in wavelengths, and at most 0.141.
    digits
        Significant digits of each value, on which two runs at different precisions and resolutions must agree.
    equations
        The governing equations.

    Returns
    -------
    Wave
        The Froude number, the measures of the wave, and its profile.

    Raises
    ------
    InputError
        If an argument is out of range, or no wave has this energy.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the digits need more Fourier modes than the limit, or cannot be confirmed.

    Examples
    --------
    >>> solve_stokes(steepness=0.1, digits=12).F
    0.419112193055
    """
    selection = select(energy, steepness, equations)
    digits = limits.DIGITS.check(digits)
    refiner = Refiner(*cold_start(selection))
    values = confirmed_wave(refiner, selection.equations, bond=0, digits=digits)
    return Wave(record(**selection.inputs(), digits=digits), **values)
