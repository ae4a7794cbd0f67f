"""A user's own problem as a subject of claims."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions
from asymkit.asymptotics.inner import U
from asymkit.checking.numbers import Value
from asymkit.checking.subject import Subject, symbols_of
from asymkit.errors import InputError
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.odes.analysis import Analysis, analyse
from asymkit.odes.posing import Problem, pose
from asymkit.storage.toml import check_keys

SETTINGS = ("entry",)
_CONSTANTS = {
    "singularity": "where the contribution comes from",
    "chi": "the singulant at the point of evaluation",
    "prefactor": "the amplitude there",
    "limit": "the limit of the inner coefficients over Gamma(n + gamma)",
    "gamma": "late terms go like Gamma(n + gamma)",
}


@dataclass(frozen=True)
class Ode:
    """The names without a suffix belong to the contribution `entry`, counted from 1."""

    problem: Problem
    analysis: Callable[[int], Analysis]
    entry: int

    @cached_property
    def statements(self) -> Mapping[str, Statement]:
        every, suffix = statements_of(self.analysis(15).steps.values()), f"_{self.entry}"
        own = {name.removesuffix(suffix): s for name, s in every.items() if name.endswith(suffix)}
        return {**every, **own}

    @property
    def constants(self) -> Mapping[str, tuple[str, Value]]:
        return {name: (meaning, partial(self._value, name)) for name, meaning in _CONSTANTS.items()}

    @property
    def cases(self) -> list[dict[sp.Expr, sp.Expr]]:
        return [{}]

    def _value(self, name: str, digits: int) -> Any:
        entries = self.analysis(max(digits, 15)).late_terms
        if self.entry > len(entries):
            raise InputError(f"the late terms have {len(entries)} contributions, so there is no entry {self.entry}")
        found = entries[self.entry - 1]
        return (
            sp.Rational(found.gamma_exact)
            if name == "gamma" and found.gamma_exact is not None
            else getattr(found, name)
        )

    def definitions(self, name: str) -> Definitions:
        return ()

    def vocabulary(self, name: str) -> Vocabulary:
        u = self.problem.unknown
        inner = name.startswith(("inner", "recurrence")) and not name.startswith(("inner_v", "inner_s"))
        names = {**symbols_of(self.statements.values()), **self.problem.names, u.name: U if inner else u}
        series = dict.fromkeys(("U", "q", u.name), U) if inner else {u.name: u}
        statement = self.statements.get(name)
        return Vocabulary(names, statement.variable if statement else None, series)


def subjects(settings: Mapping[str, Any], folder: Path) -> Callable[[Mapping[str, Any]], Subject]:
    """`problem` is a table like a problem file, or the path of one from the folder of the claims."""
    source = check_keys(settings, ("problem", "at", "entry", "claims", "errata"), "a claims file about a problem")[
        "problem"
    ]
    if not isinstance(source, str | Mapping):
        raise InputError("`problem` must be a table or the name of a file")
    source = folder / source if isinstance(source, str) else source
    problem = pose(source, at=settings.get("at"))
    analysis = cache(lambda digits: analyse(source, at=settings.get("at"), digits=digits))
    subject = cache(partial(Ode, problem, analysis))
    return lambda own: subject(limits.Limit("entry", 1, 100).check(own.get("entry", settings.get("entry", 1))))
