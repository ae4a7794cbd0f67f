"""The data of the standard figures. Ranges of B scale with Re χ, so that they suit any wave."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from asymkit.inputs import as_decimal
from asymkit.waves.constants.constants import constants
from asymkit.waves.constants.resonance import phase
from asymkit.waves.model.landmarks import least_ripple_bond, pole
from asymkit.waves.model.solve import ModelSolution, double_base, in_double_precision, solve_model
from asymkit.waves.nonlinear.branch import Branch, branch
from asymkit.waves.nonlinear.solve import FullWave, solve_full
from asymkit.waves.parameters import Selection
from asymkit.waves.studies.complex_plane import Plane, plane
from asymkit.waves.studies.ripple_table import ripple_table
from asymkit.waves.theory.model import Truncation

Rows = Sequence[Mapping[str, Any]]


def _short(bond: float) -> Fraction:
    return Fraction(f"{bond:.6g}")


class FigureData:
    """Each part is computed when a figure first needs it."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.wave, self.phase = selection, selection.inputs(), phase(selection)
        self.constants = constants(**self.wave)
        self.chi = float(self.constants.re_chi)
        self.middle = self.count(5.8)
        """The branch that the paper draws."""
        self._base = double_base(selection, Truncation(), False)
        self._pole = cache(partial(pole, self._base, self.phase))

    def count(self, place: float) -> int:
        """The branch on which Re χ/B has this value."""
        return max(math.floor(self.phase.count(self.chi / place)), 2)

    def middles(self, counts: Iterable[int]) -> list[Fraction]:
        """The Bond numbers at which |sin G| = 1."""
        return [_short(self.phase.bond(count + 0.5)) for count in counts]

    def across(self, count: int, shares: Iterable[float]) -> list[Fraction]:
        """Bond numbers at the given shares of the way from one pole of the model to the next above it."""
        low, high = (self._pole(k) for k in (count + 1, count))
        return [Fraction(f"{low + share * (high - low):.9g}") for share in shares]

    def _rows(self, count: int, shares: Iterable[float]) -> Rows:
        points = ((bond, in_double_precision(self._base, bond)[0]) for bond in self.across(count, shares))
        return [{"bond": as_decimal(bond), "branch": count, **values} for bond, values in points]

    def spread(self, low: float, high: float, most: int) -> list[int]:
        """At most `most` branches between two values of Re χ/B."""
        return sorted({round(k) for k in np.linspace(self.count(low), self.count(high), most)})

    @cached_property
    def full_ripples(self) -> Rows:
        return ripple_table("full", self.middles(self.spread(3.9, 20, 30)), digits=4, **self.wave).rows

    @cached_property
    def model_ripples(self) -> Rows:
        return ripple_table("model", [row["bond"] for row in self.full_ripples], digits=4, **self.wave).rows

    @cached_property
    def full_waves(self) -> list[FullWave]:
        found = [row["bond"] for row in self.full_ripples if row["measured"] is not None]
        return [
            solve_full(min(found, key=lambda b: abs(self.chi / float(b) - place)), **self.wave) for place in (4.2, 5.8)
        ]

    @cached_property
    def model_waves(self) -> list[ModelSolution]:
        return [solve_model(wave.inputs["bond"], **self.wave) for wave in self.full_waves]

    @cached_property
    def model_branches(self) -> Rows:
        """The points crowd towards the poles."""
        shares = 1 / (1 + np.exp(-np.linspace(-8, 8, 81)))
        return [row for k in range(self.middle + 6, max(self.middle - 8, 2), -1) for row in self._rows(k, shares)]

    @cached_property
    def one_branch(self) -> tuple[Rows, list[ModelSolution]]:
        chosen = self.across(self.middle, (0.035, 0.12, 0.38, 0.62, 0.88, 0.965))
        return self._rows(self.middle, np.linspace(0.02, 0.98, 193)), [solve_model(b, **self.wave) for b in chosen]

    @cached_property
    def across_branches(self) -> tuple[Rows, list[ModelSolution]]:
        """Fifteen solutions on each of many branches, and the least on a few of them."""
        counts = range(max(self.middle - 7, 3), self.middle + 11)
        rows = [row for count in counts for row in self._rows(count, np.linspace(0.07, 0.93, 15))]
        least = (least_ripple_bond(self._base, self.phase, k) for k in counts if (k - self.middle) % 3 == 0)
        return rows, [solve_model(_short(bond), **self.wave) for bond in least]

    @cached_property
    def full_branch(self) -> Branch:
        return branch(self.middles([self.count(3.9)])[0], **self.wave)

    @cached_property
    def plane(self) -> Plane:
        return plane(self.selection)

    @cached_property
    def ratios(self) -> Rows:
        def ratio(order: int, whole: bool) -> Any:
            return constants("lambda_ratio", order=order, whole_forcing=whole, digits=6).lambda_ratio

        orders = (*range(2, 11), 12, 15, 20, 25, 30)
        return [{"order": n, "ratio": ratio(n, False), "ratio_whole_forcing": ratio(n, True)} for n in orders]
