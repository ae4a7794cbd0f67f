"""The verdict on a claimed equation.

Algebra is tried first, and can show that the claim is the derived equation. Otherwise the claim is put on trial, on
the real thing. Only a trial can show that it differs.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

import sympy as sp

from asymkit.algebra.cuts import record_cut
from asymkit.algebra.jets import Element
from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.checking import identity
from asymkit.checking.arrangements import links, with_conjugates
from asymkit.checking.edits.edit import Edit
from asymkit.checking.edits.search import smallest_edit
from asymkit.checking.findings import AGREES, DIFFERS, IDENTICAL, NUMERICAL, UNDECIDED, Finding
from asymkit.checking.proportion import Likeness
from asymkit.checking.relevance import harmless_slip, weakness
from asymkit.checking.subject import Subject
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation, Outcome, failure, tried
from asymkit.checking.trials.rounding import with_rounding
from asymkit.checking.trials.solutions import as_solution, solutions_of
from asymkit.checking.trials.worlds import NoValueError, Rule, Trial
from asymkit.errors import UnsupportedError
from asymkit.notation.reading.formula import Numeral, Reading
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text
from asymkit.numeric.precision import working_precision

T = TypeVar("T")

_ALGEBRA_SECONDS = 5
_TRIAL_SECONDS = 30
_EDIT_SECONDS = 10
"""Processor time for each stage, whose cost cannot be foreseen. An ordinary claim takes less than a tenth of these."""


def compare(reading: Reading, statement: Statement, subject: Subject) -> Finding:
    """The verdict on a claim about one derived equation. In a chain a = b = c, every link must hold."""
    pairs = zip(links(reading.sides, statement), links(reading.as_typed, statement), strict=True)
    with working_precision(balls.WORKING_DIGITS):
        findings = [_Link(claim, typed, statement, subject).finding() for claim, typed in pairs]

    # A link that holds but says nothing, as one that only names a quantity does, is no fault in a chain.
    def rank(pair: tuple[Finding, bool]) -> tuple[int, float]:
        finding, is_idle = pair
        return 3 if is_idle else (DIFFERS, UNDECIDED, AGREES).index(finding.verdict), finding.digits or float("inf")

    finding, _ = min(findings, key=rank)
    return finding._replace(derived=statement.text())


@dataclass(frozen=True)
class _Link:
    """One equation of a claim, with its decimals exact and as they were `typed`."""

    claim: Equation
    typed: Equation
    statement: Statement
    subject: Subject

    def finding(self) -> tuple[Finding, bool]:
        """And whether it holds but says nothing."""
        likeness = self._by_algebra(identity.likeness) or Likeness.NONE
        if likeness is Likeness.SAME:
            return Finding(AGREES, method=IDENTICAL), False
        for solution in solutions_of(self.statement, self.subject.statements):
            if self.claim.gap.has(solution.left) and self._is_same_as(solution):
                return Finding(AGREES, method=IDENTICAL, using=(solution.name,)), False
        with time_limit(_TRIAL_SECONDS):
            outcome, trial = self._on_trial()
            if outcome.verdict == UNDECIDED and not (outcome.is_idle or outcome.is_rounded):
                outcome = self._by_faint_difference(trial) or outcome
        if outcome.verdict == DIFFERS:
            return self._refutation(outcome, trial), False
        if outcome.verdict == UNDECIDED:
            return Finding(UNDECIDED, reason=outcome.reason), outcome.is_idle
        if likeness is Likeness.PROPORTIONAL:
            return Finding(AGREES, method=IDENTICAL), False
        if reason := weakness(self.claim, self.statement, trial):
            return Finding(UNDECIDED, reason=reason), True
        if reason := harmless_slip(self._by_algebra(identity.altered_terms), trial):
            return Finding(UNDECIDED, reason=f"{reason}: {text(self._difference or sp.S.Zero)}"), False
        return Finding(AGREES, method=NUMERICAL, digits=outcome.digits, using=self._put_in(trial)), False

    def _by_algebra(self, function: Callable[..., T]) -> T | None:
        """What a function of `identity` finds, or None if the algebra is too large."""
        name = self.statement.name
        expression = self.claim.left - self.claim.right
        call = partial(function, expression, self.statement, self.subject.cases, self.subject.definitions(name))
        return _within(_ALGEBRA_SECONDS, f"The algebra on a claim about {name}", call)

    def _is_same_as(self, other: Statement) -> bool:
        return replace(self, statement=other)._by_algebra(identity.likeness) is Likeness.SAME

    def _for_trial(self, claim: Equation) -> Equation:
        shift = identity.index_shift(claim.gap, self.statement)
        return with_conjugates(claim.replaced(shift))

    def _on_trial(self) -> tuple[Outcome, Trial]:
        """The best outcome of any way in which the claim may be meant."""
        claim = self._for_trial(self.claim)
        results = []
        for trial in self.subject.trials(self.statement):
            outcome = tried(claim, trial, self.statement)
            if outcome.verdict == DIFFERS:
                outcome = as_solution(claim, trial) or _unless_a_constant_is_chosen(claim, trial) or outcome
            if outcome.verdict == AGREES:
                return outcome, trial
            if not trial.is_variant:
                results.append((outcome, trial))
        # It differs only if it fails whichever way it is meant.
        outcome, trial = min(results, key=lambda result: result[0].verdict == DIFFERS)
        if outcome.is_idle or not self.typed.gap.has(Numeral):
            return outcome, trial
        return self._with_own_numbers() or (outcome, trial)

    def _with_own_numbers(self) -> tuple[Outcome, Trial] | None:
        """Decimals may be rounded, and may belong to the one wave that the claims file chooses."""
        refuted = None
        for trial in self.subject.trials(self.statement, own=True):
            outcome = tried(self._for_trial(self.claim), trial, self.statement)
            if outcome.verdict == AGREES:
                return outcome, trial
            rounded = with_rounding(self._for_trial(self.typed), trial, self.statement)
            if rounded and rounded.verdict != DIFFERS:
                return rounded, trial
            refuted = refuted or (replace(outcome, corrections=rounded.corrections if rounded else ()), trial)
        return refuted

    @cached_property
    def _difference(self) -> sp.Expr | None:
        return self._by_algebra(identity.differing_terms)

    def _by_faint_difference(self, trial: Trial) -> Outcome | None:
        """An error that is too small to show beside the other terms shows once algebra has cancelled those."""
        # A measured coefficient has an error of its own, which algebra would take for the claim's.
        if not self._difference or self.claim.gap.has(Element) or self.statement.expression.has(sp.Float):
            return None
        for scene in trial.scenes:
            try:
                evaluation = Evaluation(scene)
                values = map(evaluation, (self.claim.gap, self.statement.expression, self._difference))
                if list(map(balls.is_clearly_nonzero, values)) == [False, False, True]:
                    point = failure(self.claim, self.statement, trial, evaluation, self._difference)
                    return Outcome(DIFFERS, reason=point)
            except NoValueError:
                continue
        return None

    def _put_in(self, trial: Trial) -> tuple[str, ...]:
        """The derived equations that define what is in the claim or in the statement, but not in both."""
        own = Equation.of(self.statement)
        names = {name.rstrip("'") for name in self.claim.names ^ own.names}
        rules = [trial.scenes[0].world.define(name) for name in names]
        return tuple(sorted({rule.source for rule in rules if isinstance(rule, Rule)} - {"", self.statement.name}))

    def _refutation(self, outcome: Outcome, trial: Trial) -> Finding:
        """With the terms that differ, and the edit that would mend them."""
        gap = self._difference or self.claim.left - self.claim.right
        refutation = Finding(DIFFERS, difference=text(gap, self.statement.unknowns), point=outcome.reason)
        if outcome.corrections:
            changes = " and ".join(f"{right} for {wrong}" for wrong, right in outcome.corrections)
            return refutation._replace(edit=f"write {changes}")
        sought = f"The search for an edit to a claim about {self.statement.name}"
        edit = _within(_EDIT_SECONDS, sought, partial(self._edit, outcome, trial))
        if edit is None:
            return refutation
        mended = edit.applied_to(self.claim)
        # Where other equations were put in, algebra shows those too, and the edit shows the faulty term better.
        faulty = (self.claim.left - mended.left) - (self.claim.right - mended.right)
        is_shorter = gap.is_Add and sp.count_ops(faulty) < sp.count_ops(gap)
        is_clearer = is_shorter or not replace(self, claim=mended)._by_algebra(identity.likeness)
        return refutation._replace(
            difference=text(faulty if is_clearer else gap, self.statement.unknowns),
            edit=edit.in_words(self.claim),
            mended=" = ".join(text(side, self.statement.unknowns) for side in mended),
        )

    def _edit(self, outcome: Outcome, trial: Trial) -> Edit | None:
        def agrees(edited: Equation) -> bool:
            found = tried(self._for_trial(edited), trial, self.statement)
            return found.verdict == AGREES and not weakness(edited, self.statement, trial)

        if outcome.failure is None:
            return None
        # The claim is edited as it was written, so it is the scene's n that is shifted.
        scene = outcome.failure
        shift = identity.index_shift(self.claim.gap, self.statement)
        indices = {old.name: new.xreplace({old: scene.parameters[old.name]}) for old, new in shift.items()}
        shifted = scene._replace(parameters={**scene.parameters, **indices})
        evaluation = Evaluation(shifted, rough=True)
        return smallest_edit(self.claim, evaluation, self.statement.expression, self._difference, agrees)


def _unless_a_constant_is_chosen(claim: Equation, trial: Trial) -> Outcome | None:
    """For a claim that fails with an arbitrary constant of integration, but may hold with its author's."""
    if trial.must_hold is None or trial.must_hold in {name.rstrip("'") for name in claim.names}:
        return None
    return Outcome(
        UNDECIDED, reason=f"it depends on the constant of integration in {trial.must_hold}, which is not known"
    )


def _within(seconds: float, what: str, call: Callable[[], T]) -> T | None:
    """The result of a call that no verdict needs, or None if it is past a limit."""
    try:
        with time_limit(seconds):
            return call()
    except TimeLimitError as limit:
        record_cut(f"{what} was given up at {limit}.")
    except UnsupportedError:
        pass
    return None
