"""Ripples at many Bond numbers on one wave, with the series and the constants computed once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number, as_decimal, spelled
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.studies.measurement import RIPPLE_NAMES, RippleStudy
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.problem import Solution


@dataclass(frozen=True)
class RippleTable(Result):
    """The ripple in q at the trough, at several Bond numbers.

    Attributes
    ----------
    rows
        Each has `bond`, and `sin_G`, `leading`, `corrected` and `measured` as in `Ripples`. `measured` is None
        where no wave was found.
    """

    rows: tuple[Mapping[str, Any], ...]

    def _table(self) -> Columns:
        return columns_of(self.rows)


def _rows(study: RippleStudy) -> tuple[Mapping[str, Any], ...]:
    """A row for each Bond number, whether or not a wave is found there."""
    unsolved = set()

    def solve(working: int) -> dict[Fraction, Solution]:
        solutions = {}
        for index, bond in enumerate(study.bonds):
            progress.report("ripples", index, len(study.bonds))
            # A wave that one run missed could not be confirmed by the next alone.
            if bond in unsolved:
                continue
            try:
                solutions[bond] = study.solution(bond, working)
            except ConvergenceError:
                unsolved.add(bond)
        return solutions

    ripples = study.compare(solve, label="{name} {bond}").ripples
    rows = []
    for bond in study.bonds:
        values = {name: ripples[bond].get(name) for name in RIPPLE_NAMES}
        rows.append(Frozen({"bond": as_decimal(bond), "sin_G": study.phase.sine(bond), **values}))
    return tuple(rows)


@own_turn()
def ripple_table(
    problem: str,
    bonds: Iterable[Number],
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int = 10,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> RippleTable:
    """What `ripples` gives at the trough, for several Bond numbers at little more than the cost of the least.

    It gives no warnings, so judge each row by its `sin_G`, and by how near `corrected` is to `measured`.

    Parameters
    ----------
    problem
        "model" or "full".
    bonds
        The Bond numbers, in the order of the rows.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        The accuracy with which the ripples are computed, not the accuracy of the asymptotics.
    order, energy_condition, extra_orders, whole_forcing
        They choose the model, as in `solve_model`.
    equations
        The governing equations.

    Returns
    -------
    RippleTable
        A row for each Bond number.

    Raises
    ------
    InputError
        If an argument is out of range, or any of the ripples is too small or too short to compute.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the digits cannot be confirmed. A wave that is not found only leaves its `measured` as None.

    Examples
    --------
    >>> table = ripple_table("full", [0.00133, 0.001029], digits=4)
    >>> [row["measured"] for row in table.rows]
    [-0.03627, -0.009341]
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    study = RippleStudy(posed, bonds, digits)
    inputs = record(**posed.inputs(), bond=[spelled(bond) for bond in study.bonds], digits=study.digits)
    return RippleTable(inputs, _rows(study))
