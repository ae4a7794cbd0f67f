"""The data of the standard figures. Ranges of B scale with Re χ, so that they suit any wave."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from asymkit.waves.branch import Branch, branch
from asymkit.waves.comparison import ripple_table
from asymkit.waves.constants import constants
from asymkit.waves.equations import WATER
from asymkit.waves.full import FullWave, solve_full
from asymkit.waves.model import ModelSolution, double_base, least_ripple_bond, solve_model
from asymkit.waves.plane import Plane, plane
from asymkit.waves.remainder import Truncation
from asymkit.waves.resonance import phase
from asymkit.waves.selection import Selection
from asymkit.waves.sweep import Sweep, sweep

Rows = Sequence[Mapping[str, Any]]


def _short(bond: float) -> Fraction:
    return Fraction(f"{bond:.6g}")


class FigureData:
    """Each part is computed when a figure first needs it."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.wave, self.phase = selection, selection.inputs(), phase(selection, WATER)
        self.constants = constants(**self.wave)
        self.chi = float(self.constants.re_chi)
        self.middle = self.count(5.8)
        """The branch that the paper draws."""

    def count(self, place: float) -> int:
        """The branch on which Re χ/B has this value."""
        return max(math.floor(self.phase.count(self.chi / place)), 2)

    def bonds(self, counts: Any, shares: Sequence[float] = (0.5,)) -> list[Fraction]:
        """Bond numbers at the given shares of the way across each branch."""
        return [_short(self.phase.bond(count + share)) for count in counts for share in shares]

    def spread(self, low: float, high: float, most: int) -> list[int]:
        """At most `most` branches between two values of Re χ/B."""
        return sorted({round(k) for k in np.linspace(self.count(low), self.count(high), most)})

    @cached_property
    def full_ripples(self) -> Rows:
        return ripple_table("full", self.bonds(self.spread(3.9, 20, 30)), digits=4, **self.wave).rows

    @cached_property
    def model_ripples(self) -> Rows:
        return ripple_table("model", [row["bond"] for row in self.full_ripples], digits=4, **self.wave).rows

    @cached_property
    def full_waves(self) -> list[FullWave]:
        found = [row["bond"] for row in self.full_ripples if row["measured"] is not None]
        return [
            solve_full(min(found, key=lambda b: abs(self.chi / float(b) - place)), **self.wave)
            for place in (4.5, 7.5)
        ]

    @cached_property
    def model_waves(self) -> list[ModelSolution]:
        return [solve_model(wave.inputs["bond"], **self.wave) for wave in self.full_waves]

    @cached_property
    def model_branches(self) -> Sweep:
        counts = max(self.middle - 7, 2), self.middle + 7
        return sweep(
            "model", tuple(_short(self.phase.bond(k + 0.5)) for k in counts[::-1]), 1401, **self.wave
        )  # type: ignore[arg-type]

    @cached_property
    def one_branch(self) -> tuple[Sweep, list[ModelSolution]]:
        low, high = self.bonds([self.middle], (0.965, 0.015))
        chosen = self.bonds([self.middle], (0.93, 0.8, 0.6, 0.4, 0.18, 0.05))
        return sweep("model", (low, high), 201, **self.wave), [
            solve_model(bond, **self.wave) for bond in chosen
        ]

    @cached_property
    def across_branches(self) -> tuple[Rows, list[ModelSolution]]:
        """Fifteen solutions on each of many branches, and the least on a few of them."""
        counts = range(max(self.middle - 7, 2), self.middle + 11)
        ends = (self.bonds([count], (0.93, 0.07)) for count in counts)
        rows = [row for low, high in ends for row in sweep("model", (low, high), 15, **self.wave).rows]
        base = double_base(self.selection, Truncation(), False)
        least = (
            least_ripple_bond(base, self.phase, count) for count in counts if (count - self.middle) % 3 == 0
        )
        return rows, [solve_model(_short(bond), **self.wave) for bond in least]

    @cached_property
    def full_branch(self) -> Branch:
        return branch(self.bonds([self.count(3.9)])[0], **self.wave)

    @cached_property
    def plane(self) -> Plane:
        return plane(self.selection, WATER)

    @cached_property
    def ratios(self) -> Rows:
        def ratio(order: int, whole: bool) -> Any:
            return constants("lambda_ratio", order=order, whole_forcing=whole, digits=6).lambda_ratio

        orders = (*range(2, 11), 12, 15, 20, 25, 30)
        return [{"order": n, "ratio": ratio(n, False), "ratio_whole_forcing": ratio(n, True)} for n in orders]
