"""Claims files, and the verdict on each claim."""

import difflib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

import sympy as sp

from asymkit import progress
from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.checking import odes, waves
from asymkit.checking.compare import DIFFERS, UNDECIDED, compare
from asymkit.checking.numbers import judge
from asymkit.checking.subject import Subject
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.reading.parser import Vocabulary, parse_sides
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.storage.toml import check_keys, read_toml

Source = str | os.PathLike[str] | Mapping[str, Any] | None
_FIELDS = ("claim", "about", "erratum", "note", "unchecked")
_SECONDS = 20
_MOST_CLAIMS = 1000


@dataclass(frozen=True)
class Verdict:
    """`verdict` is "agrees", "differs" or "undecided".

    `difference` is the claim less the derived form, scaled to match, and is None unless they differ.
    `derived` is the corrected form, and `reason` says why a claim is undecided.
    """

    id: str
    about: str | None
    verdict: str
    difference: str | None
    claim: str | None
    derived: str | None
    erratum: bool
    reason: str | None
    note: str | None


@dataclass(frozen=True)
class Verification(Result):
    """The verdicts, in the order of the claims."""

    claims: tuple[Verdict, ...]

    def _table(self) -> Columns:
        return columns_of([vars(claim) for claim in self.claims])

    @property
    def passed(self) -> bool:
        """Whether nothing differs except known errata."""
        return all(claim.verdict != DIFFERS or claim.erratum for claim in self.claims)


@dataclass(frozen=True)
class Claimable(Result):
    """The names that a claim can be about, each with its derived form or meaning, and the symbols."""

    equations: Mapping[str, str]
    constants: Mapping[str, str]
    symbols: tuple[str, ...]


def _contents(source: Source) -> tuple[dict[str, Any], Path, str]:
    if isinstance(source, Mapping):
        return dict(source), Path(), "a mapping"
    if source is None:
        with as_file(files("asymkit.checking") / "paper.toml") as path:
            return read_toml(path), Path(), "the paper"
    return read_toml(source), Path(source).parent, str(source)


def _subjects(
    settings: Mapping[str, Any], folder: Path
) -> tuple[Callable[[Mapping[str, Any]], Subject], tuple[str, ...]]:
    """The subject for a claim's own settings, and which settings a claim may have."""
    if "problem" in settings:
        return odes.subjects(settings, folder), odes.SETTINGS
    check_keys(settings, [*waves.SETTINGS, "claims", "errata", "problem"], "the claims file")
    shared = cache(lambda subject: subject)
    shared(waves.waves(settings))

    def subject(own: Mapping[str, Any]) -> Subject:
        other = ("energy", "steepness") if "energy" in own or "steepness" in own else ()
        return shared(waves.waves({**{k: v for k, v in settings.items() if k not in other}, **own}))

    return subject, waves.SETTINGS


def _prepare(name: str, entry: Mapping[str, Any], subject: Subject) -> Callable[[], tuple[str, str | None, str]]:
    """Read a claim, so that every mistake of typing shows before the slow work starts."""
    about, claim = entry.get("about", name), entry.get("claim")
    if isinstance(claim, bool) or not isinstance(claim, str | int | float) or not isinstance(about, str):
        raise InputError("it must be an equation or a number in quotes, or a table that has one as `claim`")
    claim, about = str(claim), about if about in subject.statements else plain_name(about)
    if about in subject.constants:
        value = subject.constants[about][1]
        sides = parse_sides(claim, Vocabulary({about: sp.Symbol(about)}))
        return lambda: judge(claim, sides[-1], value)
    if about not in subject.statements:
        close = difflib.get_close_matches(about[:40], [*subject.statements, *subject.constants], 1)
        raise InputError(
            f"nothing is called {about!r}{f' (did you mean {close[0]}?)' if close else ''}: see `asymkit verify --list`"
        )
    statement = subject.statements[about]
    sides = parse_sides(claim, subject.vocabulary(about))
    if (
        statement.left.is_Symbol
        and statement.right.is_number
        and sides[-1].is_number
        and sides[:-1] in ([], [statement.left])
    ):
        return lambda: judge(claim, sides[-1], lambda _: statement.right)
    return lambda: _equation(sides, statement, subject)


def _equation(sides: list[Any], statement: Statement, subject: Subject) -> tuple[str, str | None, str]:
    with time_limit(_SECONDS):
        verdict, difference = compare(sides, statement, subject.cases, subject.definitions(statement.name))
        return verdict, None if difference is None else text(difference, statement.unknowns), statement.text()


def _verdict(name: str, entry: Mapping[str, Any], check: Callable[[], tuple[str, str | None, str]] | None) -> Verdict:
    verdict, difference, derived, reason = UNDECIDED, None, None, entry.get("unchecked")
    try:
        if check:
            verdict, difference, derived = check()
            reason = "it could be neither proved nor refuted" if verdict == UNDECIDED else None
    except TimeLimitError:
        reason = f"the comparison took more than the limit of {_SECONDS} seconds"
    except (ConvergenceError, UnsupportedError) as error:
        reason = str(error)
    claim, note = (None if entry.get(key) is None else str(entry[key]) for key in ("claim", "note"))
    about = entry.get("about", name) if check else None
    return Verdict(
        name, about, verdict, difference, claim, derived, entry.get("erratum", False), reason and str(reason), note
    )


def verify(source: Source = None, *, only: Iterable[str] | str = ()) -> Verification:
    """Check the claims of a TOML file or of a mapping with the same keys; by default, those of the paper.

    `only` picks claims by their ids.

    >>> verify({"claims": {"singulant": "χ′ = −a*i*F0^2*q0"}}).claims[0].difference
    '2*a*i*F0^2*q0'
    """
    settings, folder, label = _contents(source)
    claims, errata = settings.pop("claims", None), settings.pop("errata", [])
    if not isinstance(claims, Mapping) or not 0 < len(claims) <= _MOST_CLAIMS:
        raise InputError(f"{label} must have a [claims] table with from 1 to {_MOST_CLAIMS} claims")
    chosen = [only] if isinstance(only, str) else list(only)
    for name in [*chosen, *(errata if isinstance(errata, list) else [None])]:
        if not isinstance(name, str) or name not in claims:
            raise InputError(f"{label} has no claim {name!r}" if name else "errata must be a list of the ids of claims")
    subject, allowed = _subjects(settings, folder)
    checks, verdicts = [], list[Verdict]()
    for name in chosen or claims:
        with _naming(name):
            entry = claims[name] if isinstance(claims[name], Mapping) else {"claim": claims[name]}
            entry = {"erratum": name in errata, **check_keys(entry, [*_FIELDS, *allowed], "its table")}
            if not isinstance(entry["erratum"], bool):
                raise InputError("erratum must be true or false")
            own = {key: value for key, value in entry.items() if key in allowed}
            checks.append((name, entry, None if "unchecked" in entry else _prepare(name, entry, subject(own))))
    for name, entry, check in checks:
        progress.report(f"checking {name}", len(verdicts), len(checks))
        with _naming(name):
            verdicts.append(_verdict(name, entry, check))
    return Verification(record(source=label, **settings), tuple(verdicts))


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"claim {name}: {error}") from None


def claimable(source: Source = None, *, order: int | str | None = None) -> Claimable:
    """What can be claimed of the water waves at this order, or with the settings of a claims file."""
    settings, folder, _ = _contents(source if source is not None else {})
    settings = {k: v for k, v in {**settings, **record(order=order)}.items() if k not in ("claims", "errata")}
    subject = _subjects(settings, folder)[0]({})
    vocabulary = subject.vocabulary("")
    return Claimable(
        record(**settings),
        Frozen({name: statement.text() for name, statement in subject.statements.items()}),
        Frozen({name: meaning for name, (meaning, _) in subject.constants.items()}),
        (*sorted(vocabulary.names, key=str.lower), *(f"{stem}[n]" for stem in vocabulary.series)),
    )
