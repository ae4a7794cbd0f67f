"""The ripple at the trough: measured in a solution, and set beside its predictions.

The measured ripple is what optimal truncation leaves over,

    q(1/2) - Σₙ Bⁿ qₙ(1/2),        n < 2 Re χ/B.

It is of size exp(-Re χ/B), so the solution and the first terms need that many more digits than the answer.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, brief, rounded_up
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.constants.resonance import phase
from asymkit.waves.parameters import bond_number
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.studies.amplitude import fit_for
from asymkit.waves.studies.late_form import DELTA_OVER_CHI
from asymkit.waves.studies.prediction import Predictor
from asymkit.waves.studies.problem import Expansion, Solution, StudiedProblem
from asymkit.waves.studies.series_solver import SeriesSolver
from asymkit.waves.theory.branch_point import late_gamma

RIPPLE_NAMES = ("leading", "corrected", "measured")

FEWEST_TERMS = 2
"""A cut keeps the Stokes wave and its O(B) correction, as the paper's model does."""

_MOST_TERMS = 200
"""It bounds the time that the series takes."""

_DEEPEST = 0.8 * _MOST_TERMS
"""The largest Re χ/B. The terms that matter there are about half of the most."""

_CHI_DIGITS = 10
"""Re χ only counts terms here, so a few digits are ample."""

_NEGLIGIBLE_DIGITS = 4
"""A term is left out once it is this many digits below the last that is asked for."""

_GUARD = 3
"""Digits beyond those asked for, in the first of two runs. What the subtraction loses is added apart."""


@dataclass(frozen=True)
class Cut:
    """Where the series at the trough is cut, for one Bond number.

    Attributes
    ----------
    subtracted
        How many terms are taken from the solution.
    computed
        How many terms that and the prediction need.
    chi_over_bond
        Re χ/B.
    """

    subtracted: int
    computed: int
    chi_over_bond: float

    @property
    def cancelled_digits(self) -> int:
        """The digits that the subtraction loses."""
        return math.ceil(self.chi_over_bond / math.log(10))


def _terms_that_matter(chi_over_bond: float, optimal: int, digits: int) -> int:
    """The first order below `optimal` whose term, about Γ(n) (B/Δ)ⁿ, cannot change `digits` digits of the ripple."""
    log_negligible = -chi_over_bond - (digits + _NEGLIGIBLE_DIGITS) * math.log(10)
    for n in range(FEWEST_TERMS, optimal):
        log_term = math.lgamma(n) - n * math.log(DELTA_OVER_CHI * chi_over_bond)
        if log_term < log_negligible:
            return n
    return optimal


def _cut(problem: StudiedProblem, re_chi: float, bond: Fraction, digits: int) -> Cut:
    """The optimal cut, or an earlier one that gives the same `digits` digits."""
    chi_over_bond = re_chi / float(bond)
    if chi_over_bond > _DEEPEST:
        raise InputError(
            f"at the Bond number {brief(bond)} the ripple, about exp(-{chi_over_bond:.0f}), lies behind more than "
            f"{_MOST_TERMS} terms of the series: for this wave it must be at least "
            f"{brief(rounded_up(re_chi / _DEEPEST))}"
        )
    optimal = max(round(DELTA_OVER_CHI * chi_over_bond), problem.first_own_order, FEWEST_TERMS)
    matter = _terms_that_matter(chi_over_bond, optimal, digits)
    # A model's solution holds its first N terms exactly, so they are all subtracted, however small.
    subtracted = min(max(matter, problem.first_own_order), optimal)
    fit = fit_for(problem, chi_over_bond, float(late_gamma(problem.equations)))
    # The first term that is left out is reported. The fit is given one to spare, since Re χ is rough here.
    computed = max(matter, subtracted, fit.orders.stop) + 1
    return Cut(subtracted, computed, chi_over_bond)


class Run(NamedTuple):
    """What the ripples are read from, at one accuracy."""

    solutions: Mapping[Fraction, Solution]
    expansion: Expansion
    predictor: Predictor


class Comparison(NamedTuple):
    """The confirmed ripples by Bond number and by name, and the finest of the runs that confirmed them."""

    ripples: Mapping[Fraction, Mapping[str, CheckedReal]]
    finest: Run


class RippleStudy:
    """The ripples of one problem at some Bond numbers, which share one series and one set of constants."""

    def __init__(self, problem: StudiedProblem, bonds: Iterable[Number], digits: int) -> None:
        """Check the arguments, and refuse a Bond number whose ripple is out of reach."""
        self._problem = problem
        self.bonds = [bond_number(bond) for bond in bonds]
        self.digits = limits.DIGITS.check(digits)
        limits.POINTS.check(len(self.bonds))
        for bond in self.bonds:
            problem.check(bond)
        known = evaluate(["re_chi"], problem.selection, problem.truncation, bond=None, digits=_CHI_DIGITS)
        re_chi = float(known["re_chi"])
        self.cuts = {bond: _cut(problem, re_chi, bond, self.digits) for bond in self.bonds}
        self.phase = phase(problem.selection)
        self._series = SeriesSolver(problem)

    def solution(self, bond: Fraction, working: int, intervals: int = 1) -> Solution:
        """A solution accurate enough to give its ripple to `working` digits."""
        return self._problem.solution(bond, working + self.cuts[bond].cancelled_digits, intervals)

    def compare(self, solve: Callable[[int], Mapping[Fraction, Solution]], label: str) -> Comparison:
        """Predict and measure each ripple, at rising accuracies until two runs agree.

        Parameters
        ----------
        solve
            Gives the `solution` at each Bond number, from the working digits. A Bond number that it leaves out
            has no "measured" ripple.
        label
            How an error names a value that cannot be confirmed: a format, of `name` and `bond`.
        """
        count = max(cut.computed for cut in self.cuts.values())
        cancelled = max(cut.cancelled_digits for cut in self.cuts.values())
        runs = []

        def compute(working: int) -> dict[str, Any]:
            with working_precision(working + cancelled + GUARD_DIGITS):
                solutions = solve(working)
                expansion = self._series.terms(count, working, leading_digits=working + cancelled)
                runs.append(Run(solutions, expansion, Predictor(self._problem, expansion, working)))
                values = {}
                for bond in self.cuts:
                    for name, value in self._ripples(runs[-1], bond).items():
                        values[label.format(name=name, bond=bond)] = value
            return values

        confirmed = confirm(compute, self.digits, _GUARD)
        ripples = {}
        for bond in self.cuts:
            labels = {name: label.format(name=name, bond=bond) for name in RIPPLE_NAMES}
            ripples[bond] = {name: confirmed[key] for name, key in labels.items() if key in confirmed}
        return Comparison(ripples, runs[-1])

    def _ripples(self, run: Run, bond: Fraction) -> dict[str, Any]:
        """The ripples at one Bond number in one run, as balls."""
        values = run.predictor.at_trough(bond)
        if bond in run.solutions:
            terms = run.predictor.terms_at_trough(bond)
            values["measured"] = run.solutions[bond].q[-1] - sum(terms[: self.cuts[bond].subtracted])
        return values
