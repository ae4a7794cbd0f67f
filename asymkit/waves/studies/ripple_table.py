"""Ripples at many Bond numbers on one wave, with the series and the constants computed once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number, as_decimal, spelled
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import confirm
from asymkit.numeric.precision import working_precision
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.waves.constants.resonance import phase
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number
from asymkit.waves.studies.expansions import Expander
from asymkit.waves.studies.prediction import Predictor
from asymkit.waves.studies.problems import Problem, pose
from asymkit.waves.studies.ripples import terms_needed


@dataclass(frozen=True)
class RippleTable(Result):
    """Rows of `bond`, `sin_G`, `leading`, `corrected` and `measured`, which is None where no wave was found."""

    rows: tuple[Mapping[str, Any], ...]

    def _table(self) -> Columns:
        return columns_of(self.rows)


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
    """What `ripples` gives at the trough, for several Bond numbers at little more than the cost of the least."""
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    numbers, digits = [bond_number(bond) for bond in bonds], limits.DIGITS.check(digits)
    limits.POINTS.check(len(numbers))
    for number in numbers:
        posed.check(number)
    inputs = record(**posed.inputs(), bond=[spelled(number) for number in numbers], digits=digits)
    return RippleTable(inputs, tuple(_rows(posed, numbers, digits)))


def _rows(problem: Problem, bonds: Sequence[Fraction], digits: int) -> list[Frozen[str, Any]]:
    needs = {bond: terms_needed(problem, bond, digits) for bond in bonds}
    count, deepest = max(need[1] for need in needs.values()), max(need[2] for need in needs.values())
    expander, lost = Expander(problem), set()

    def compute(working: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        depth = working + math.ceil(deepest / math.log(10))
        with working_precision(depth + 10):
            predictor = Predictor(problem, expander(count, working, depth), working)
            for index, bond in enumerate(bonds):
                progress.report("ripples", index, len(bonds))
                values |= {
                    f"{name} {bond}": predictor.at_trough(bond, name == "corrected")
                    for name in ("leading", "corrected")
                }
                try:
                    if bond not in lost:
                        trough = problem.solution(bond, working + math.ceil(needs[bond][2] / math.log(10)))[1][-1]
                        values[f"measured {bond}"] = trough - sum(predictor.terms(BALLS.number(bond))[: needs[bond][0]])
                except ConvergenceError:
                    lost.add(bond)
        return values

    values, angle = confirm(compute, digits, guard=3), phase(problem.selection)
    names = ("leading", "corrected", "measured")
    return [
        Frozen({"bond": as_decimal(b), "sin_G": angle.sine(b), **{name: values.get(f"{name} {b}") for name in names}})
        for b in bonds
    ]
