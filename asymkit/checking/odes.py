"""A user's own problem as a subject of claims."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.letters import letters_for
from asymkit.checking import further
from asymkit.checking.further_odes import FurtherOde
from asymkit.checking.further_vocabularies import with_further_names
from asymkit.checking.subject import Case, Constant
from asymkit.checking.trials.odes import OdeTrials
from asymkit.checking.trials.worlds import Trial
from asymkit.checking.vocabularies import ode_vocabulary
from asymkit.errors import InputError, UnsupportedError
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.odes.analysis import Analysis, analyse
from asymkit.odes.posing import PosedProblem, pose
from asymkit.odes.verdict import Status
from asymkit.storage.toml import check_keys

_FILE_KEYS = ("problem", "at", "entry", *further.SETTINGS, "claims", "errata")

_ENTRY = limits.Limit("entry", 1, 100)

_DIGITS = 15
"""The digits of `analyse` by default. One analysis at these serves the equations and every short decimal."""

_DIGITS_FOR_DECIMALS = 25
"""Enough to check a constant that is copied into an equation with all the digits that `analyse` prints."""

_MEANINGS = {
    "singularity": "where the contribution comes from",
    "chi": "the singulant at the point of evaluation",
    "prefactor": "the amplitude there",
    "limit": "the limit of the inner coefficients over Gamma(n + gamma)",
    "gamma": "late terms go like Gamma(n + gamma)",
}
"""The fields of a contribution to the late terms that can be claimed."""

_OPTIONAL = r"(branch|growth|singulant_solution|amplitude_solution)(_?[0-9]+)?"
"""The equations that, like the later terms of the series, are stated only if a closed form is found in time."""


@dataclass(frozen=True)
class Ode:
    """One contribution to the late terms of a user's problem, as a `Subject`."""

    problem: PosedProblem
    analysis: Callable[[int], Analysis]
    """The analysis to some number of digits."""
    entry: int
    """The contribution, counted from 1, to which the names without a suffix belong."""
    beyond: Callable[[], FurtherOde]
    """What is needed for a claim about the corrections."""
    chosen: further.Chosen
    about: str = ""
    """The name of one of their equations or constants, if this subject is to hold that."""

    def holding(self, name: str) -> "Ode":
        topic = further.topic_of(name, letters_for(self.problem).U.name)
        if name in self.statements or not (topic or further.counts_a_correction(name)):
            return self
        return replace(self, about=name, entry=topic.entry if topic and topic.entry else self.entry)

    @property
    def _topic(self) -> further.Topic | None:
        topic = further.topic_of(self.about, letters_for(self.problem).U.name)
        return topic._replace(entry=None) if topic else None

    @cached_property
    def statements(self) -> Mapping[str, Statement]:
        every = statements_of(self.analysis(_DIGITS).steps.values())
        if self._topic and not isinstance(derived := self.beyond().derived(self._topic, self.entry), str):
            every |= derived
        suffix = f"_{self.entry}"
        own = {name.removesuffix(suffix): every[name] for name in every if name.endswith(suffix)}
        return {**every, **own}

    @property
    def constants(self) -> Mapping[str, Constant]:
        leading = {name: Constant(meaning, partial(self._value, name)) for name, meaning in _MEANINGS.items()}
        meaning = "the coefficient of a correction to the late terms"
        return leading | further.correction_constants(self._corrections, self.chosen, self.about, meaning)

    def _corrections(self, most: Fraction, digits: int) -> Sequence[Correction]:
        return self.beyond().corrections(self.entry, most, digits)

    @property
    def cases(self) -> list[Case]:
        """There is no sign to choose, so the one case substitutes nothing."""
        return [{}]

    def on_side(self, sign: int) -> "Ode":
        return self

    def trials(self, statement: Statement, own: bool = False) -> list[Trial]:
        if self._topic:
            analysis = self.analysis(_DIGITS_FOR_DECIMALS if own else _DIGITS)
            return self.beyond().trials(analysis).of_topic(statement, self.statements, self._topic, self.entry)
        trials = OdeTrials(self.problem, self.analysis(_DIGITS_FOR_DECIMALS)) if own else self._trials
        return trials(statement, self.entry)

    @cached_property
    def _trials(self) -> OdeTrials:
        return OdeTrials(self.problem, self.analysis(_DIGITS))

    def _value(self, name: str, digits: int) -> Any:
        analysis = self.analysis(max(digits, _DIGITS))
        if analysis.check.status == Status.CONTRADICTED:
            raise UnsupportedError(f"the derived late terms fail their self-check. {analysis.check.reason}")
        contributions = analysis.late_terms
        count = len(contributions)
        if self.entry > count:
            raise InputError(f"the late terms have {count} contributions, so there is no entry {self.entry}")
        contribution = contributions[self.entry - 1]
        if name == "gamma" and contribution.gamma_exact is not None:
            return sp.Rational(contribution.gamma_exact)
        return getattr(contribution, name)

    def why_missing(self, name: str) -> str | None:
        if self._topic:
            return self.beyond().why_missing(name, self._topic, self.entry)
        is_optional = re.fullmatch(f"{_OPTIONAL}|{self.problem.unknown}[1-9]", name)
        if is_optional and self.analysis(_DIGITS).cut_short:
            return f"no closed form was found for {name}, and a time limit cut the search short"
        return None

    def definitions(self, name: str) -> Definitions:
        return further.named_coefficients(self.statements) if self._topic else ()

    def vocabulary(self, name: str) -> Vocabulary:
        vocabulary = ode_vocabulary(name, self.statements, self.problem)
        if not self._topic:
            return vocabulary
        letters = letters_for(self.problem)
        stems = ("U", letters.U.name, self.problem.unknown.name)
        return with_further_names(vocabulary, name, self._topic, letters, letters.U, stems, self.problem.names)


class OdeSubjects:
    """The `Subjects` of a claims file about a user's problem.

    Its setting `problem` is a table like a problem file, or the path of one from the `folder` of the claims.
    """

    own_keys: tuple[str, ...] = ("entry", *further.SETTINGS)

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        check_keys(settings, _FILE_KEYS, "a claims file about a problem")
        source = settings["problem"]
        if not isinstance(source, str | Mapping):
            raise InputError("`problem` must be a table or the name of a file")
        if isinstance(source, str):
            source = folder / source
        at = settings.get("at")
        problem = pose(source, at=at)

        @cache
        def analysis(digits: int) -> Analysis:
            return analyse(source, at=at, digits=digits, corrections=0)

        beyond = cache(lambda: FurtherOde(problem, analysis(_DIGITS), _DIGITS))
        self._subject = cache(lambda entry, chosen: Ode(problem, analysis, entry, beyond, chosen))
        self._settings = settings

    def subject(self, own: Mapping[str, Any]) -> Ode:
        settings = {**self._settings, **own}
        return self._subject(_ENTRY.check(settings.get("entry", 1)), further.Chosen.by(settings))
