"""The Stokes wave, with no surface tension, to any precision."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from asymkit import limits
from asymkit.inputs import Number
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.fourier import Array, Grid
from asymkit.results import UNLISTED, Columns, Result, record
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import select
from asymkit.waves.profiles import Profile
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import State
from asymkit.waves.stokes.refinement import Refiner


@dataclass(frozen=True)
class Wave(Result):
    """A solution of the nonlinear problem. `residual` is the largest defect of Bernoulli's equation at a node."""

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


def confirmed(refiner: Refiner, state: Callable[[Grid, Array], State], digits: int) -> Mapping[str, Any]:
    """The fields of a `Wave`, each checked to `digits` at a higher precision and resolution."""
    residuals = []

    def compute(working: int) -> dict[str, Any]:
        system, x = refiner.at(working)
        measures = state(system.grid, x).measures()
        residuals.append(measures.pop("residual"))
        return measures

    if digits <= 13:
        # The solution in doubles serves as the first run.
        values = confirm(compute, digits, 17 - digits, state(refiner.system.grid, refiner.x).measures())
    else:
        values = confirm(compute, digits, guard=2)
    grid = refiner.system.grid
    rest = {"modes": grid.modes, "residual": CheckedReal(residuals[-1], 2)}
    return {**values, **rest, "profile": state(grid, refiner.x).profile()}


def solve_stokes(
    energy: Number | None = None, *, steepness: Number | None = None, digits: int = 15, equations: Equations = WATER
) -> Wave:
    """The Stokes wave of this energy (0.4 by default) or steepness.

    Above an energy of about 1.003 two waves share an energy, and it names the less steep.

    >>> solve_stokes(steepness=0.1, digits=12).F
    0.419112193055
    """
    selection, digits = select(energy, steepness, equations), limits.DIGITS.check(digits)
    refiner = Refiner(*cold_start(selection))
    values = confirmed(refiner, lambda grid, x: State(equations, grid, x), digits)
    return Wave(record(**selection.inputs(), digits=digits), **values)
