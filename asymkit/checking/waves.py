"""The water-wave analysis as a subject of claims."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import Any

import mpmath
import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions
from asymkit.asymptotics.letters import letters_for
from asymkit.checking import further
from asymkit.checking.further_vocabularies import with_further_names
from asymkit.checking.further_waves import FurtherWaveTrials, further_statements, wave_corrections
from asymkit.checking.subject import Case, Constant
from asymkit.checking.trials.worlds import Trial
from asymkit.checking.vocabularies import INNER_STEMS, wave_symbols, wave_vocabulary
from asymkit.errors import InputError
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.report import Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.numeric.arithmetic import BALLS, MIDPOINTS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.storage.toml import check_keys
from asymkit.waves.constants.constants import MEANINGS
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.constants.resonance import phase
from asymkit.waves.derivation.further import expansion_of
from asymkit.waves.derivation.inner import qhat
from asymkit.waves.derivation.steps import STEPS, derived_step, truncation_of
from asymkit.waves.equations import WATER
from asymkit.waves.model.landmarks import least_ripple_bond
from asymkit.waves.model.solve import coefficients_in_doubles
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.theory.branch_point import full_inner, late_gamma
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import model_inner
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import a

SETTINGS = ("order", "extra_orders", "whole_forcing", "energy", "steepness", "bond", "a", "n", *further.SETTINGS)
"""The keys that choose the subject, in a claims file or in the table of one claim."""

_MEASURES = ("energy", "steepness")
"""The settings that each choose the Stokes wave."""

_INDEX = limits.Limit("n", 0, 2000)

_STEMS = "SCR"
"""The first letters of named sub-expressions: of the order-by-order equations, the coefficients and the forcing."""

_LONGEST_ORDER = 8
"""Digits of an order in quotes that are read as a number. Longer text is left to be refused as it is."""

_LEAST_RIPPLE_DIGITS = 6
"""The digits that `least_ripple_bond` confirms."""


@dataclass(frozen=True)
class Waves:
    """The water-wave analysis with one choice of settings, as a `Subject`."""

    truncation: Truncation
    full: bool
    """Whether the equations are those of the full problem, and not of the model."""
    selection: Selection
    bond: Fraction | None
    side: int | None
    """The one sign a to which claims are restricted, if any."""
    index: int | None
    """The n of the inner terms."""
    chosen: further.Chosen
    about: str = ""
    """The name of an equation or a constant of the corrections, if this subject is to hold that."""

    def holding(self, name: str) -> "Waves":
        topic = further.topic_of(name)
        is_further = (topic and not topic.entry) or further.counts_a_correction(name)
        return replace(self, about=name) if is_further and name not in self.statements else self

    @property
    def _topic(self) -> further.Topic | None:
        return further.topic_of(self.about)

    @property
    def _further(self) -> Mapping[str, Statement]:
        return further_statements(self.truncation, self.full, self._topic) if self._topic else {}

    @cached_property
    def _steps(self) -> Mapping[str, Step]:
        return {name: derived_step(name, self.truncation, self.full) for name in STEPS}

    @cached_property
    def statements(self) -> Mapping[str, Statement]:
        return {**statements_of(self._steps.values()), **self._further}

    @property
    def cases(self) -> list[Case]:
        """a = 1 in the upper half-plane, and a = −1 in the lower (2.5)."""
        return [{a: sp.Integer(sign)} for sign in self._signs]

    @property
    def _signs(self) -> list[int]:
        return [self.side] if self.side else [1, -1]

    def on_side(self, sign: int) -> "Waves":
        return replace(self, side=sign)

    def trials(self, statement: Statement, own: bool = False) -> list[Trial]:
        trials = self._own_trials if own else self._trials
        return trials.of_topic(statement, self._topic) if self._topic else trials(statement.name)

    @cached_property
    def _trials(self) -> FurtherWaveTrials:
        return FurtherWaveTrials(self._steps, self.truncation, self.full, self._signs)

    @cached_property
    def _own_trials(self) -> FurtherWaveTrials:
        return FurtherWaveTrials(self._steps, self.truncation, self.full, self._signs, self.selection, self.bond)

    def why_missing(self, name: str) -> str | None:
        """Only the equations behind the corrections are derived under a limit."""
        if not self._topic:
            return None
        is_inner = self._topic.kind == further.INNER
        expansion = expansion_of(self.truncation, self.full, further.LAST_POWER) if is_inner else None
        return further.why_not_derived(name, expansion)

    def definitions(self, name: str) -> Definitions:
        """The sub-expressions that are named in the same step as the equation `name`."""
        groups = [self._further, *(step.statements for step in self._steps.values())]
        found = []
        for statement in next(group for group in groups if name in group).values():
            if statement.left.is_Symbol and statement.left.name == statement.name and statement.name[0] in _STEMS:
                found.append((statement.left, statement.right))
        return (*found, *further.named_coefficients(self._further))

    def vocabulary(self, name: str) -> Vocabulary:
        vocabulary = wave_vocabulary(name, self.statements, self._symbols, self.truncation.order)
        if not self._topic:
            return vocabulary
        letters = letters_for(wave_problem(self.truncation.equations))
        return with_further_names(vocabulary, name, self._topic, letters, qhat, INNER_STEMS)

    @cached_property
    def _symbols(self) -> dict[str, sp.Expr]:
        return wave_symbols(self.statements)

    @cached_property
    def constants(self) -> Mapping[str, Constant]:
        listed = {}
        for name, meaning in MEANINGS.items():
            # γ is rational, so a claim about it is compared exactly with its statement.
            if name != "gamma":
                listed[name] = Constant(meaning, partial(self._constant, name))
        return {
            **listed,
            "log_lambda_ratio": Constant("its logarithm", self._logarithm),
            "inner_term_model": Constant(
                "the model's inner term over Gamma(n + gamma), at the setting n",
                partial(self._term, False),
            ),
            "inner_term_full": Constant("the same for the full problem", partial(self._term, True)),
            "least_ripple_bond": Constant(
                "where |qbar| at the trough is least, on the model's branch through the setting bond",
                self._least_ripple_bond,
            ),
            **further.correction_constants(
                partial(wave_corrections, self.selection, self.truncation, self.full),
                self.chosen,
                self.about,
                "the coefficient of a correction at the crest, over the leading term",
            ),
        }

    def _constant(self, name: str, digits: int) -> CheckedReal:
        if name == "G" and self.bond is None:
            raise InputError("G depends on the Bond number: add the setting bond")
        return evaluate([name], self.selection, self.truncation, self.bond, digits)[name]

    def _logarithm(self, digits: int) -> CheckedReal:
        """log(Λ_model/Λ_full)."""

        def compute(working: int) -> dict[str, Any]:
            ratio = self._constant("lambda_ratio", working)
            return {"log": mpmath.log(ratio)}

        return confirm(compute, digits)["log"]

    def _term(self, full: bool, digits: int) -> CheckedReal:
        """The inner coefficient of index n over Γ(n + γ). Its limit is `limit_full` or `limit_model`."""
        problem = full_inner(WATER) if full else model_inner(self.truncation)
        if self.index is None or self.index < problem.offset:
            raise InputError(f"add the setting n, the index of the term, from {problem.offset} on")
        index = self.index

        def compute(_: int) -> dict[str, Any]:
            value = next(islice(problem.equation.coefficients(MIDPOINTS), index - problem.offset, None))
            return {"term": value * (BALLS.number(late_gamma(WATER)) + index).rgamma()}

        return confirm(compute, digits)["term"]

    def _least_ripple_bond(self, digits: int) -> CheckedReal:
        """It is found in double precision, so more `digits` cannot be had."""
        if self.bond is None:
            raise InputError("add the setting bond, a Bond number on the branch")
        base = coefficients_in_doubles(self.selection, self.truncation, False)
        angle = phase(self.selection)
        # A branch lies between two resonances, so the whole number of its ripples names it.
        count = int(angle.count(self.bond))
        return CheckedReal(least_ripple_bond(base, angle, count), _LEAST_RIPPLE_DIGITS)


def waves(settings: Mapping[str, Any]) -> Waves:
    """The subject that the settings of a claims file choose."""
    check_keys(settings, SETTINGS, "the settings")
    order = _order(settings.get("order", 2))
    extra_orders = settings.get("extra_orders", 0)
    whole_forcing = settings.get("whole_forcing", False)
    side = settings.get("a")
    bond = settings.get("bond")
    index = settings.get("n")
    if side not in (None, 1, -1) or not isinstance(whole_forcing, bool):
        raise InputError("the setting a must be 1 or -1, and whole_forcing true or false")
    return Waves(
        truncation=truncation_of(order, extra_orders, whole_forcing, WATER),
        full=order == "full",
        selection=select(settings.get("energy"), settings.get("steepness")),
        bond=None if bond is None else bond_number(bond),
        side=side,
        index=None if index is None else _INDEX.check(index),
        chosen=further.Chosen.by(settings),
    )


def _order(setting: Any) -> Any:
    """An order in quotes is the same as a bare one."""
    in_quotes = isinstance(setting, str) and setting.isascii() and setting.isdigit()
    return int(setting) if in_quotes and len(setting) <= _LONGEST_ORDER else setting


class WaveSubjects:
    """The `Subjects` of a claims file about the water waves."""

    own_keys: tuple[str, ...] = SETTINGS

    def __init__(self, settings: Mapping[str, Any]) -> None:
        check_keys(settings, [*SETTINGS, "claims", "errata", "problem"], "the claims file")
        self._settings = settings
        common = waves(settings)
        self._shared = {common: common}

    def subject(self, own: Mapping[str, Any]) -> Waves:
        settings = dict(self._settings)
        # A claim's own wave replaces the file's, even if another measure chooses it.
        if any(measure in own for measure in _MEASURES):
            for measure in _MEASURES:
                settings.pop(measure, None)
        subject = waves({**settings, **own})
        # Equal subjects become one object, so that each derives its statements once.
        return self._shared.setdefault(subject, subject)
