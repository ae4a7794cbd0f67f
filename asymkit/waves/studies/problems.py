"""The model or the full problem on one Stokes wave, behind one interface."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint

from asymkit.inputs import Number, choice
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.fourier import Grid, resized
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import Equations, H
from asymkit.waves.model.solve import ENERGY_CONDITIONS, Bases, double_base, solve_remainder
from asymkit.waves.nonlinear.search import find, full_base
from asymkit.waves.nonlinear.solve import refiner_at
from asymkit.waves.parameters import Selection, select
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.surface import surface

PROBLEMS = ("model", "full")


@dataclass(frozen=True)
class Problem:
    """`truncation` and `published` choose the model; the full problem uses only their equations."""

    name: str
    selection: Selection
    truncation: Truncation
    published: bool

    @property
    def is_model(self) -> bool:
        return self.name == "model"

    @property
    def equations(self) -> Equations:
        return self.truncation.equations

    def inputs(self) -> dict[str, Any]:
        """The choices, for the record of a result."""
        model = {**self.truncation.inputs(), "energy_condition": ENERGY_CONDITIONS[self.published]}
        return {"problem": self.name, **self.selection.inputs(), **(model if self.is_model else {})}

    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number at which it cannot be solved."""
        if self.is_model:
            double_base(self.selection, self.truncation, self.published).check(bond)
        else:
            full_base(self.selection).check(bond)

    def solution(self, bond: Fraction, digits: int, intervals: int = 1) -> tuple[Any, list[Any]]:
        """F, and q at `intervals` + 1 evenly spaced φ from crest to trough, as balls right to `digits`."""
        if self.is_model:
            base = Bases(self.selection, self.truncation, self.published)[digits]
            found, phis = solve_remainder(base, bond, digits), spaced(intervals)
            assert base.terms is not None
            smooth = base.terms.partial_sums(BALLS.number(bond), [self.truncation.order] * len(phis), phis)
            return found.values()["F"], [
                s + found.pencil.at(found.x, p).real for s, p in zip(smooth, phis, strict=True)
            ]
        full = full_base(self.selection)
        system, x = refiner_at(full, find(full, bond)[0], digits).at(digits)
        grid = Grid(intervals * -(-system.grid.modes // intervals))
        transform = grid.derivatives(resized(x, grid.modes), 0)[0][0][:: grid.modes // intervals]
        return x[0], list(Kernel([surface(self.equations).speed])({H: transform}, BALLS)[0])


def spaced(intervals: int) -> list[flint.arb]:
    """Evenly spaced φ from crest to trough."""
    return [flint.arb(k) / (2 * intervals) for k in range(intervals + 1)]


def pose(
    name: str,
    energy: Number | None,
    steepness: Number | None,
    order: int,
    energy_condition: str,
    extra_orders: int,
    whole_forcing: bool,
    equations: Equations,
) -> Problem:
    """Check the arguments that the public functions share."""
    return Problem(
        choice(name, PROBLEMS, "problem"),
        select(energy, steepness, equations),
        Truncation(order, extra_orders, whole_forcing, equations),
        choice(energy_condition, ENERGY_CONDITIONS, "energy condition") == "published",
    )
