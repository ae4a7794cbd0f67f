"""The data of the standard figures.

The ripple is of size exp(−Re χ/B). Bond numbers are chosen by that exponent, Re χ/B, so that they suit any wave.
A branch lies between two resonances, and is named by its `count`, the whole number of ripples in a wavelength.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from asymkit.inputs import as_decimal
from asymkit.plots.style import Rows
from asymkit.results import Columns
from asymkit.waves.constants.resonance import phase
from asymkit.waves.model.landmarks import least_ripple_bond, pole
from asymkit.waves.model.solve import ModelSolution, coefficients_in_doubles, in_double_precision, solve_model
from asymkit.waves.nonlinear.branch import Branch, branch
from asymkit.waves.nonlinear.solve import FullWave, solve_full
from asymkit.waves.parameters import Selection
from asymkit.waves.studies.complex_plane import Plane, plane
from asymkit.waves.studies.constants import constants
from asymkit.waves.studies.ripple_table import ripple_table
from asymkit.waves.theory.model import Truncation

Tables = Mapping[str, Columns]
"""The tables of one figure, by the endings of their file names."""

Solution = FullWave | ModelSolution

_PAPER_EXPONENT = 5.8
"""Re χ/B on the branch that the paper draws."""

_LARGE_RIPPLE_EXPONENT = 3.9
_SMALL_RIPPLE_EXPONENT = 20
"""Re χ/B at the two ends of the figures of the ripple. The first is also where the full branches are followed."""

_PROFILE_EXPONENTS = (4.2, _PAPER_EXPONENT)
"""Re χ/B of the two waves that are drawn. Their ripples are large enough to see."""

_RIPPLE_BRANCHES = 30
"""The most branches on which the ripple is measured. Each costs a solution of the full problem."""

_RIPPLE_DIGITS = 4
_RATIO_DIGITS = 6
"""Digits of the ripples, and of Λ_model/Λ_full: more than a picture shows, and still quick to confirm."""

_FEWEST_RIPPLES = 2
"""The lowest branch that is drawn, however steep the wave."""

_CROWDED_SHARES = 1 / (1 + np.exp(-np.linspace(-8, 8, 81)))
"""Places between two poles. The logistic curve crowds them towards both, where the branch runs off."""

_SHOWN_SHARES = (0.035, 0.12, 0.38, 0.62, 0.88, 0.965)
"""The places of the six solutions that are drawn from one branch, in pairs about its middle."""

_ORDERS = (*range(2, 11), 12, 15, 20, 25, 30)
"""Orders N of the model, thinned for a logarithmic axis."""


class ModelFamily(NamedTuple):
    """Values at many solutions of the model, and the few solutions whose profiles are drawn."""

    rows: Rows
    solutions: list[ModelSolution]


class FigureData:
    """What the figures show of one Stokes wave. Each part is computed when a figure first needs it."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.wave = selection.inputs()
        """The arguments that choose this wave in a public function."""
        self.phase = phase(selection)
        self.re_chi = float(constants(**self.wave).re_chi)
        self._paper_count = self._count(_PAPER_EXPONENT)
        self._base = coefficients_in_doubles(selection, Truncation(), False)
        # Neighbouring branches share a pole.
        self._pole = cache(partial(pole, self._base, self.phase))

    def _count(self, exponent: float) -> int:
        """The branch on which Re χ/B has this value."""
        bond = self.re_chi / exponent
        return max(math.floor(self.phase.count(bond)), _FEWEST_RIPPLES)

    def _middle(self, count: int) -> Fraction:
        """The Bond number on a branch at which |sin G| = 1, as far from resonance as can be."""
        return _short(self.phase.bond(count + 0.5))

    def _across(self, count: int, shares: Iterable[float]) -> list[Fraction]:
        """Bond numbers at the given shares of the way from one pole of the model to the next above it."""
        low = self._pole(count + 1)
        high = self._pole(count)
        bonds = [low + share * (high - low) for share in shares]
        # Nine digits keep apart the points that lie closest to a pole.
        return [Fraction(f"{bond:.9g}") for bond in bonds]

    def _model_rows(self, counts: Iterable[int], shares: np.ndarray) -> Rows:
        """The model's values at the same shares of each branch."""
        rows = []
        for count in counts:
            for bond in self._across(count, shares):
                values, _ = in_double_precision(self._base, bond)
                rows.append({"bond": as_decimal(bond), "branch": count, **values})
        return rows

    @cached_property
    def full_ripples(self) -> Rows:
        """The ripple of the full problem, in the middle of evenly spread branches."""
        first = self._count(_LARGE_RIPPLE_EXPONENT)
        last = self._count(_SMALL_RIPPLE_EXPONENT)
        counts = {round(count) for count in np.linspace(first, last, _RIPPLE_BRANCHES)}
        bonds = [self._middle(count) for count in sorted(counts)]
        return ripple_table("full", bonds, digits=_RIPPLE_DIGITS, **self.wave).rows

    @cached_property
    def model_ripples(self) -> Rows:
        """The model's ripple at the same Bond numbers."""
        bonds = [row["bond"] for row in self.full_ripples]
        return ripple_table("model", bonds, digits=_RIPPLE_DIGITS, **self.wave).rows

    @cached_property
    def full_waves(self) -> list[FullWave]:
        """Two of the waves whose ripples were measured."""
        return [solve_full(self._measured_near(exponent), **self.wave) for exponent in _PROFILE_EXPONENTS]

    def _measured_near(self, exponent: float) -> Any:
        """The Bond number of the measured ripple whose Re χ/B is nearest to this."""
        bonds = [row["bond"] for row in self.full_ripples if row["measured"] is not None]
        return min(bonds, key=lambda bond: abs(self.re_chi / float(bond) - exponent))

    @cached_property
    def model_waves(self) -> list[ModelSolution]:
        """The model at the Bond numbers of `full_waves`."""
        return [solve_model(wave.inputs["bond"], **self.wave) for wave in self.full_waves]

    @cached_property
    def model_branches(self) -> Rows:
        """Up to fourteen branches about the paper's, in the order of rising B."""
        counts = range(self._paper_count + 6, max(self._paper_count - 8, _FEWEST_RIPPLES), -1)
        return self._model_rows(counts, _CROWDED_SHARES)

    @cached_property
    def one_branch(self) -> ModelFamily:
        """The paper's branch, with six of its solutions."""
        rows = self._model_rows([self._paper_count], np.linspace(0.02, 0.98, 193))
        bonds = self._across(self._paper_count, _SHOWN_SHARES)
        return ModelFamily(rows, [solve_model(bond, **self.wave) for bond in bonds])

    @cached_property
    def across_branches(self) -> ModelFamily:
        """Fifteen solutions on each of many branches, and the one of least ripple on every third."""
        counts = range(max(self._paper_count - 7, _FEWEST_RIPPLES + 1), self._paper_count + 11)
        rows = self._model_rows(counts, np.linspace(0.07, 0.93, 15))
        least = []
        for count in counts:
            if (count - self._paper_count) % 3 == 0:
                bond = least_ripple_bond(self._base, self.phase, count)
                least.append(solve_model(_short(bond), **self.wave))
        return ModelFamily(rows, least)

    @cached_property
    def full_branch(self) -> Branch:
        """A branch of the full problem with large ripples, and its neighbours."""
        start = self._middle(self._count(_LARGE_RIPPLE_EXPONENT))
        return branch(start, **self.wave)

    @cached_property
    def plane(self) -> Plane:
        """χ over a quarter of the complex plane."""
        return plane(self.selection)

    @cached_property
    def ratios(self) -> Rows:
        """Λ_model/Λ_full at each order. It comes from the inner problems, and so is the same for every wave."""
        rows = []
        for order in _ORDERS:
            ratio = _lambda_ratio(order, whole_forcing=False)
            widened = _lambda_ratio(order, whole_forcing=True)
            rows.append({"order": order, "ratio": ratio, "ratio_whole_forcing": widened})
        return rows


def _short(bond: float) -> Fraction:
    """A Bond number of six digits, which a reader can type to get the same solution."""
    return Fraction(f"{bond:.6g}")


def _lambda_ratio(order: int, whole_forcing: bool) -> Any:
    return constants("lambda_ratio", order=order, whole_forcing=whole_forcing, digits=_RATIO_DIGITS).lambda_ratio


def bond_of(solution: Solution) -> float:
    """The Bond number at which it was solved."""
    return float(solution.inputs["bond"])


def profile_table(solutions: Sequence[Solution]) -> Columns:
    """Several profiles in one table, told apart by their Bond numbers."""
    table: dict[str, list[float]] = {"bond": []}
    for solution in solutions:
        table["bond"] += [bond_of(solution)] * len(solution.profile.phi)
        for name, values in solution.profile.columns().items():
            table.setdefault(name, []).extend(values.tolist())
    return table
