"""The equations and numbers behind the corrections for a user's problem, and their trials."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial

import flint
import sympy as sp

from asymkit.algebra.time_limit import time_limit
from asymkit.asymptotics.amplitudes import later_operator, rates
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.inner_expansion import InnerExpansion
from asymkit.asymptotics.linearisation import leading_order
from asymkit.checking.further import AMPLITUDES, LAST_POWER, Topic, number_in, why_not_derived, with_every_solution
from asymkit.checking.trials import balls
from asymkit.checking.trials.amplitudes import FurtherAmplitudes
from asymkit.checking.trials.further_inner import FurtherSeries
from asymkit.checking.trials.odes import OdeTrials
from asymkit.checking.trials.worlds import NoValueError, Trial, World, defined_by, undefined
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.statements import Statement
from asymkit.numeric.precision import working_precision
from asymkit.odes import further_report
from asymkit.odes.analysis import Analysis
from asymkit.odes.contributions import Source
from asymkit.odes.further_terms import inner_expansion
from asymkit.odes.higher_orders import confirmed_corrections
from asymkit.odes.kinds import classify
from asymkit.odes.outer import Outer
from asymkit.odes.posing import PosedProblem
from asymkit.odes.singularities import locate
from asymkit.odes.survey import Survey
from asymkit.odes.verdict import Status

_SECONDS = 60
"""For one group of equations. An ordinary one takes a second or two."""

_GUARD = 4
"""Digits of the survey beyond those of the analysis."""

_RATIO_DIGITS = 18
"""Of Qₖ/Q at the point of evaluation, which is a little more than Q itself has."""


class FurtherOde:
    """What lies beyond an `analysis` to these `digits`. Nothing is derived until it is asked for."""

    def __init__(self, problem: PosedProblem, analysis: Analysis, digits: int) -> None:
        self._problem = problem
        self._analysis = analysis
        self._digits = digits
        self.corrections = cache(self._corrections)
        self.expansion = cache(self._expansion)
        self.derived = cache(self._derived)
        self._trials: dict[int, FurtherOdeTrials] = {}

    def trials(self, analysis: Analysis) -> "FurtherOdeTrials":
        """With χ and Q to the digits of this analysis."""
        digits = analysis.inputs["digits"]
        if digits not in self._trials:
            self._trials[digits] = FurtherOdeTrials(self._problem, analysis, self)
        return self._trials[digits]

    @cached_property
    def outer(self) -> Outer:
        return Outer(self._problem)

    @cached_property
    def _sources(self) -> list[Source]:
        """The analysis keeps only their numbers, so they are found again."""
        return Survey(self.outer, classify(self.outer, locate(self.outer)), self._digits + _GUARD).sources

    def _source(self, entry: int) -> Source:
        count = len(self._analysis.late_terms)
        if entry > count:
            raise InputError(f"the late terms have {count} contributions, so there is no entry {entry}")
        return self._sources[entry - 1]

    def _corrections(self, entry: int, most: Fraction, digits: int) -> Sequence[Correction]:
        check = self._analysis.check
        if check.status == Status.CONTRADICTED:
            raise UnsupportedError(f"the derived late terms fail their self-check. {check.reason}")
        return confirmed_corrections(self._source(entry), most, digits)

    def ratios(self, entry: int, count: int) -> list[flint.acb]:
        """Q₁/Q, Q₂/Q, ... at the point of evaluation."""
        try:
            found = self.corrections(entry, Fraction(count), _RATIO_DIGITS)
        except (UnsupportedError, ConvergenceError) as error:
            raise NoValueError(f"the constants in the further amplitudes are not known: {error}") from None
        with working_precision(balls.WORKING_DIGITS):
            ratios = further_report.ratios_of(found, self._source(entry).contribution.prefactor, count)
            return [balls.to_digits(ratio, _RATIO_DIGITS) for ratio in ratios]

    def _expansion(self, entry: int) -> InnerExpansion:
        return inner_expansion(self._source(entry), LAST_POWER)

    def _solutions(self, entry: int, count: int) -> further_report.Items:
        if not self._analysis.late_terms:
            return []
        try:
            ratios = self.ratios(entry, count)
        except NoValueError:
            return []
        return further_report.solutions(self.outer, self._source(entry), ratios, entry, self._digits)

    def _derived(self, topic: Topic, entry: int) -> Mapping[str, Statement] | str:
        """The equations of a group; or a sentence that says why there are none."""
        try:
            with time_limit(_SECONDS):
                if topic.kind == AMPLITUDES:
                    items = further_report.equations(self.outer, sp.Integer(topic.last))
                    items += self._solutions(entry, topic.last)
                else:
                    expansion = self.expansion(entry)
                    source = self._source(entry)
                    items = further_report.inner_terms(source, expansion, LAST_POWER, entry, self._digits, True)
        except (UnsupportedError, ConvergenceError) as error:
            return str(error)
        return with_every_solution({item.name: item for item in items if isinstance(item, Statement)}, f"_{entry}")

    def why_missing(self, name: str, topic: Topic, entry: int) -> str:
        """For a name in that group."""
        derived = self.derived(topic, entry)
        if isinstance(derived, str):
            return derived
        return why_not_derived(name, None if topic.kind == AMPLITUDES else self.expansion(entry))


class FurtherOdeTrials(OdeTrials):
    """The trials of the further equations."""

    def __init__(self, problem: PosedProblem, analysis: Analysis, further: FurtherOde) -> None:
        super().__init__(problem, analysis)
        self._further = further
        self._series = cache(self._further_series)

    def of_topic(
        self, statement: Statement, statements: Mapping[str, Statement], topic: Topic, entry: int
    ) -> list[Trial]:
        """For one of the `statements` of a group, which are named as for the contribution `entry`."""
        if topic.kind == AMPLITUDES:
            return self._of_amplitude(statement, statements, entry)
        series = self._series(entry)
        if statement.name.startswith("inner_expansion"):
            return series.expansion_trials(statement, self._near_singularity(statement, entry))
        return series.trials(statement, [self._letters.U.name])

    def _further_series(self, entry: int) -> FurtherSeries:
        own = self._own(entry)
        scale = own["inner_variable"].right.xreplace({self._letters.t: 1, self._problem.small: 1})
        numbers = World((), defined_by([own["gamma"]]))
        expansion = self._further.expansion(entry)
        return FurtherSeries(expansion, self._inner(entry), self._letters, lambda one: one, scale, numbers, [{}])

    def _with_amplitude(self, entry: int) -> World:
        """Λ has a meaning only through the closed form of Q."""
        world = self._branch(entry)
        Lambda = self._letters.Lambda.name
        unknown = undefined(f"Q has no closed form to give {Lambda} its meaning: write the claim with Q")
        return world if Lambda in world.definitions else world.having({Lambda: unknown})

    def _of_amplitude(self, statement: Statement, statements: Mapping[str, Statement], entry: int) -> list[Trial]:
        """A claim about an equation may speak of any branch, and one about a solution only of `entry`."""
        if not statement.name.startswith("amplitude"):
            world = self._outer.having(defined_by([statement]))
            return [Trial(self._scenes(world), (statement.name,))]
        count = number_in(statement.name)
        others = [other for other in range(1, len(self._analysis.late_terms) + 1) if other != entry]
        entries = [entry] if "solution" in statement.name else [entry, *others]
        worlds = list(map(self._with_amplitude, entries)) if self._analysis.late_terms else self._every_root()

        # The closed forms are those of one contribution.
        general = {name: one for name, one in statements.items() if "solution" not in name}
        branches = []
        for place, world in enumerate(worlds):
            known = general if place else statements
            branches.append(FurtherAmplitudes(count, known, self._scenes(world), self._letters.C))
        outer = self._further.outer
        # If the terms solve differential equations, only a closed form shows that Qₖ holds none of their constants.
        if not self._analysis.late_terms or (leading_order(outer) and not branches[0].closed_form(count)):
            return [branch.where_no_constant_is_known() for branch in branches]

        wkb = rates(later_operator(outer, count)[0], count)
        trials = [branch.with_any_constants() for branch in branches]
        for other, branch in zip(entries, branches, strict=True):
            trials.append(branch.from_rates(wkb, self._at, partial(self._further.ratios, other, count)))
        return trials
