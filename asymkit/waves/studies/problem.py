"""What a study needs of a problem. `ModelProblem` and `FullProblem` each supply it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Protocol

import flint

from asymkit.asymptotics.corrections import Correction
from asymkit.waves.equations import Equations
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.perturbation import FullSeries, TermsAtPoint
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.model import Truncation

PointSolver = Callable[[Fraction], Mapping[str, Any]]
"""Gives the values of a solution by name, from its Bond number. It can be sent to other processes."""


class Expansion(Protocol):
    """The first terms of a problem's series in B, as balls."""

    @property
    def eigenvalues(self) -> list[Any]:
        """Fₙ."""

    @property
    def full_terms(self) -> FullSeries:
        """The first terms, as far as they are those of the full problem: at least two."""

    def at(self, phi: Any) -> TermsAtPoint:
        """qₙ(φ) and θₙ(φ), for an exact φ."""

    def partial_sums(self, bond: Any, counts: Sequence[int], phis: Sequence[Any]) -> list[Any]:
        """At each φ, the series of q cut after its own count of terms."""


class Solution(NamedTuple):
    """F, and q at evenly spaced φ from crest to trough, as balls, and what is to be said of the solution."""

    F: Any
    q: list[Any]
    warnings: tuple[str, ...] = ()


def spaced(intervals: int) -> list[flint.arb]:
    """Evenly spaced φ from crest to trough."""
    return [flint.arb(k) / (2 * intervals) for k in range(intervals + 1)]


@dataclass(frozen=True)
class StudiedProblem(ABC):
    """A problem with a series in B and a ripple beyond it, on one Stokes wave."""

    selection: Selection
    truncation: Truncation
    """The model whose constants are evaluated. The full problem's constants depend only on its equations."""

    name: ClassVar[str]

    sweep_columns: ClassVar[tuple[str, ...]]
    """The values of a solution that a row of a sweep holds."""

    ripple_copies: ClassVar[int]
    """How many times q holds the real part of the ripple for a = 1, and so of its late terms."""

    alternating_parts: ClassVar[int]
    """How many parts of the late terms at the crest alternate in sign."""

    higher_orders_from: ClassVar[float]
    """The Re χ/B from which the corrected ripple gains by the derived corrections and the further orders of WKB."""

    @property
    def equations(self) -> Equations:
        return self.selection.equations

    @property
    def lambda_name(self) -> str:
        """The name of its Λ among the constants."""
        return f"lambda_{self.name}"

    def inputs(self) -> dict[str, Any]:
        """The choices, for the record of a result."""
        return {"problem": self.name, **self.selection.inputs()}

    # Solutions

    @abstractmethod
    def check(self, bond: Fraction) -> None:
        """Refuse a Bond number at which it cannot be solved."""

    @abstractmethod
    def solution(self, bond: Fraction, digits: int, intervals: int = 1) -> Solution:
        """The solution at `intervals` + 1 points, right to `digits`. Call within a precision above that."""

    # Sweeps

    @abstractmethod
    def point_solver(self, digits: int | None) -> PointSolver:
        """A solver that holds all the work that Bond numbers share."""

    @abstractmethod
    def points_per_task(self, digits: int | None) -> int:
        """How many solutions are worth sending to another process at once."""

    @property
    @abstractmethod
    def wave_column(self) -> str:
        """The column of a sweep that says which Stokes wave a row belongs to."""

    # The series

    @abstractmethod
    def stokes_refiner(self) -> Refiner:
        """The Stokes wave, on the grid that the series needs."""

    @abstractmethod
    def expand(self, refiner: Refiner, count: int, digits: float) -> Expansion:
        """At least `count` terms, each right to `digits` digits of its largest value."""

    @property
    @abstractmethod
    def first_own_order(self) -> int:
        """The first order that this problem's own recurrence gives. The terms before it are what it starts from."""

    # The late terms

    @abstractmethod
    def corrections(self, expansion: Any, most: Fraction, digits: int) -> list[Correction]:
        """Those to Λ up to the power `most`, as balls that aim at `digits`, from this problem's own `expansion`."""

    @abstractmethod
    def correction_powers(self) -> list[Fraction]:
        """The powers of 1/n in the corrections to the late terms, rising."""

    @abstractmethod
    def smoothed(self, terms: Mapping[int, Any], singulant: Any) -> Mapping[int, Any]:
        """Terms that grow like n!/singulantⁿ, without their alternating part."""

    @abstractmethod
    def alpha(self, gamma: Fraction) -> Fraction | None:
        """α in Fₙ ~ δ Γ(n + α)/Δ^(n + α)."""

    # The corrected ripple

    @abstractmethod
    def ripple_operator(self, terms: FullSeries) -> Mapping[tuple[int, int], Any]:
        """The ripple's linear equation at the nodes: the entry (j, k) multiplies Bᵏ times the j-th derivative."""

    @abstractmethod
    def linear_terms(self, expansion: Expansion, crest: list[Any]) -> list[Any]:
        """The terms at the crest of the function in which the ripple is a sinusoid. `crest` holds those of q."""

    @abstractmethod
    def amplitude_in_q(self, amplitude: Any, crest: list[Any], bond: Any) -> Any:
        """An amplitude at the crest, taken from that function to q."""

    @abstractmethod
    def with_harmonics(self, ripple: Any, q0: Any) -> Any:
        """The ripple in q, from its linear part and the speed of the Stokes wave at the same point."""
