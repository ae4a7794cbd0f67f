"""The nonlinear gravity-capillary wave at fixed energy."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from asymkit import limits
from asymkit.inputs import Number
from asymkit.numeric.checked import CheckedReal, compared
from asymkit.numeric.fourier import Array, Grid, fast_size
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import record
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.nonlinear.search import FullBase, Solved, find, full_base
from asymkit.waves.parameters import bond_number, select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import State
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.stokes.solve import Wave, confirmed


@dataclass(frozen=True)
class FullWave(Wave):
    """Several waves can share a Bond number and an energy; `found` says which this is."""

    sin_G: CheckedReal
    found: str
    warnings: tuple[str, ...]


def refiner_at(base: FullBase, solved: Solved, digits: float) -> Refiner:
    """A refiner whose energy is exact enough for `digits`, which matters if a steepness chose the wave."""
    system, x = solved
    if base.selection.measure != "energy":
        with working_precision(2 * digits + 60):
            stokes, wave = Refiner(*cold_start(base.selection)).at(2 * digits + 50)
            system = replace(system, target=to_mp(State(base.equations, stokes.grid, wave).measures()["energy"]))
    return Refiner(system, x)


def solve_at(base: FullBase, bond: Fraction, digits: int | None) -> dict[str, Any]:
    """The fields of a `FullWave`."""
    (system, x), how = find(base, bond)

    def state(grid: Grid, x: Array) -> State:
        return State(base.equations, grid, x, bond)

    if digits is None:
        finer, guess = system.on(Grid(fast_size(system.grid.modes + 1)), x)
        wave = state(finer.grid, finer.solve(guess, 1e-13)[0])
        values = compared(state(system.grid, x).measures(), wave.measures())
        values |= {"modes": finer.grid.modes, "profile": wave.profile()}
    else:
        values = dict(confirmed(refiner_at(base, (system, x), digits), state, digits))
    warnings = base.phase.warnings(bond, f"other waves may have this B and energy; this one is {how}")
    return {**values, "sin_G": base.phase.sine(bond), "found": how, "warnings": warnings}


def solve_full(
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int | None = None,
    equations: Equations = WATER,
) -> FullWave:
    """The nonlinear wave at one Bond number, with the energy of the chosen Stokes wave.

    Without `digits` it works in double precision, and each value keeps the digits on which two
    resolutions agree. Raises `ConvergenceError` if no branch reaches this Bond number.

    >>> solve_full(0.00079, digits=10).F
    0.4176707086
    """
    selection, number = select(energy, steepness, equations), bond_number(bond)
    digits = None if digits is None else limits.DIGITS.check(digits)
    values = solve_at(full_base(selection), number, digits)
    return FullWave(record(**selection.inputs(), bond=number, digits=digits), **values)
