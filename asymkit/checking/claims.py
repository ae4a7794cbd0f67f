"""Reading a claims file: its settings, and each claim as a check that is ready to run."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

import sympy as sp

from asymkit.algebra.time_limit import time_limit
from asymkit.checking.compare import compare
from asymkit.checking.findings import Finding
from asymkit.checking.numbers import judge
from asymkit.checking.odes import OdeSubjects
from asymkit.checking.subject import Subject, Subjects
from asymkit.checking.waves import WaveSubjects
from asymkit.errors import InputError, UnsupportedError
from asymkit.notation.reading.parser import Vocabulary, parse_sides
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.statements import Statement
from asymkit.storage.toml import check_keys, closest, read_toml

Source = str | os.PathLike[str] | Mapping[str, Any] | None
"""The path of a claims file, a mapping with the same keys, or None for the claims of the paper."""

Check = Callable[[], Finding]

_SECONDS = 20
"""The time allowed for one comparison of equations, whose cost cannot be foreseen."""

_FIELDS = ("claim", "about", "erratum", "note", "unchecked")
"""The keys of a claim's table, besides its own settings."""


@dataclass(frozen=True)
class ClaimsFile:
    """A claims file in its parts. None of them has been checked yet."""

    label: str
    """What a message calls the file."""
    folder: Path
    """Where the path of a problem file starts."""
    settings: Mapping[str, Any]
    claims: Any
    errata: Any

    def subjects(self) -> Subjects:
        """A user's problem if the settings name one, and otherwise the water waves."""
        if "problem" in self.settings:
            return OdeSubjects(self.settings, self.folder)
        return WaveSubjects(self.settings)


def read_claims(source: Source) -> ClaimsFile:
    """Read a file, a mapping or the paper's claims."""
    if isinstance(source, Mapping):
        return _in_parts(source, "a mapping", Path())
    if source is None:
        with as_file(files("asymkit.checking") / "paper.toml") as path:
            return _in_parts(read_toml(path), "the paper", Path())
    return _in_parts(read_toml(source), str(source), Path(source).parent)


def _in_parts(contents: Mapping[str, Any], label: str, folder: Path) -> ClaimsFile:
    settings = {key: value for key, value in contents.items() if key not in ("claims", "errata")}
    return ClaimsFile(label, folder, settings, contents.get("claims"), contents.get("errata", []))


@dataclass(frozen=True)
class Claim:
    """A claim that has been parsed."""

    id: str
    table: Mapping[str, Any]
    """As it was typed. A bare claim is a table with the one key `claim`."""
    erratum: bool
    check: Check | None
    """None if the claim is marked as unchecked."""


def read_claim(name: str, file: ClaimsFile, subjects: Subjects) -> Claim:
    """Parse the claim with the id `name`, and leave the slow work to its `check`."""
    entry = file.claims[name]
    table = entry if isinstance(entry, Mapping) else {"claim": entry}
    check_keys(table, [*_FIELDS, *subjects.own_keys], "its table")
    erratum = table.get("erratum", name in file.errata)
    if not isinstance(erratum, bool):
        raise InputError("erratum must be true or false")
    if "unchecked" in table:
        return Claim(name, table, erratum, check=None)

    own = {key: value for key, value in table.items() if key in subjects.own_keys}
    subject = subjects.subject(own)
    about = table.get("about", name)
    claim = table.get("claim")
    if isinstance(claim, bool) or not isinstance(claim, str | int | float) or not isinstance(about, str):
        raise InputError("it must be an equation or a number in quotes, or a table that has one as `claim`")
    return Claim(name, table, erratum, _check(str(claim), about, subject))


def _check(claim: str, about: str, subject: Subject) -> Check:
    """The check of the text `claim` against the constant or the equation that is called `about`."""
    if about not in subject.statements:
        about = plain_name(about)
    if about in subject.constants:
        sides = parse_sides(claim, Vocabulary({about: sp.Symbol(about)}))
        return partial(judge, claim, sides[-1], subject.constants[about].value)
    if about not in subject.statements:
        if reason := subject.why_missing(about):
            return partial(_undecidable, reason)
        meant = closest(about, [*subject.statements, *subject.constants])
        hint = f" (did you mean {meant}?)" if meant else ""
        raise InputError(f"nothing is called {about!r}{hint}: see `asymkit verify --list`")

    statement = subject.statements[about]
    sides = parse_sides(claim, subject.vocabulary(about))
    if _both_give_a_number(sides, statement):
        # Judged as a number, a rounded decimal can agree with a fraction.
        return partial(judge, claim, sides[-1], lambda digits: statement.right)
    return partial(_check_equation, sides, statement, subject)


def _undecidable(reason: str) -> Finding:
    raise UnsupportedError(reason)


def _both_give_a_number(sides: Sequence[sp.Expr], statement: Statement) -> bool:
    """Whether the statement is "symbol = number", and the claim has that form too or is only a number."""
    if not (statement.left.is_Symbol and statement.right.is_number):
        return False
    *left, right = sides
    return right.is_number and left in ([], [statement.left])


def _check_equation(sides: Sequence[sp.Expr], statement: Statement, subject: Subject) -> Finding:
    with time_limit(_SECONDS):
        return compare(sides, statement, subject.cases, subject.definitions(statement.name))
