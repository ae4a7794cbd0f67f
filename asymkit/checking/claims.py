"""Reading a claims file: its settings, and the table of each claim."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from asymkit import limits
from asymkit.checking.odes import OdeSubjects
from asymkit.checking.subject import Subjects
from asymkit.checking.waves import WaveSubjects
from asymkit.errors import InputError
from asymkit.notation.reading.formula import NOTATIONS, Conventions
from asymkit.results import Frozen, record
from asymkit.storage.toml import check_keys, read_toml, read_toml_with_lines
from asymkit.storage.toml_lines import KeyLines

Source = str | os.PathLike[str] | Mapping[str, Any] | None
"""The path of a claims file, a mapping with the same keys, or None for the claims of the paper."""

_FILE_KEYS = ("claims", "errata", "source", "notation", "names", "strict")
"""The keys of a claims file, besides the settings that choose its subject."""

_SETTINGS = tuple(dict.fromkeys([*WaveSubjects.own_keys, "problem", "at", *OdeSubjects.own_keys]))

_CLAIM_KEYS = ("claim", "label", "part", "source", "about", "erratum", "note", "unchecked", "notation", "names")
"""The keys of a claim's table, besides its own settings."""

_OTHER_NAMES = {"asymkit": "text", "plain": "text", "tex": "latex", "wolfram": "mathematica", "octave": "matlab"}
"""Of the notations."""

_PART = limits.Limit("part", 1, 1000)

_DETECTED = "auto"
"""As a notation: it is told from the text. With it, one claim can undo the file's choice."""


@dataclass(frozen=True)
class ClaimsFile:
    """A claims file in its parts. Its settings, claims, errata and source have not been checked yet."""

    label: str
    """What a message calls the file."""
    folder: Path
    """Where the path of a problem file or of a draft starts."""
    lines: KeyLines
    settings: Mapping[str, Any]
    claims: Any
    errata: Any
    source: Any
    """The draft."""
    conventions: Conventions
    strict: bool

    def subjects(self) -> Subjects:
        """A user's problem if the settings name one, and otherwise the water waves."""
        if "problem" in self.settings:
            return OdeSubjects(self.settings, self.folder)
        return WaveSubjects(self.settings)

    def drafts(self) -> list[Path]:
        """Every one that it names, whether or not a claim needs it."""
        tables = [table for table in self.claims.values() if isinstance(table, Mapping)]
        sources = [self.source, *(table.get("source") for table in tables)]
        return [(self.folder / source).absolute() for source in sources if isinstance(source, str | os.PathLike)]

    def inputs(self) -> Mapping[str, Any]:
        """What a result records of it."""
        return record(
            source=self.label,
            **self.settings,
            draft=self.source,
            notation=self.conventions.notation,
            names=self.conventions.names or None,
            strict=self.strict or None,
        )


def read_claims(source: Source, **options: Any) -> ClaimsFile:
    """Read a file, a mapping or the paper's claims. The `options` that are not None replace its keys."""
    label, folder, contents, lines = _opened(source)
    contents = {**contents, **record(**options)}
    check_keys(contents, [*_SETTINGS, *_FILE_KEYS], "the claims file")
    strict = contents.get("strict", False)
    if not isinstance(strict, bool):
        raise InputError("strict must be true or false")
    return ClaimsFile(
        label=label,
        folder=folder,
        lines=lines,
        settings={key: value for key, value in contents.items() if key not in _FILE_KEYS},
        claims=contents.get("claims"),
        errata=contents.get("errata", []),
        source=contents.get("source"),
        conventions=_conventions(contents, Conventions()),
        strict=strict,
    )


def _opened(source: Source) -> tuple[str, Path, Mapping[str, Any], KeyLines]:
    """The label, the folder, the contents and the lines."""
    if isinstance(source, Mapping):
        return "a mapping", Path(), source, {}
    if source is None:
        # Its lines would be of no use to a reader of the paper, whose equation numbers are the ids.
        with as_file(files("asymkit.checking") / "paper.toml") as path:
            return "the paper", Path(), read_toml(path), {}
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"the claims must be the path of a file or a mapping, not a {type(source).__name__}")
    return str(source), Path(source).parent, *read_toml_with_lines(source)


def _conventions(table: Mapping[str, Any], inherited: Conventions) -> Conventions:
    """The `notation` and the `names` of a file or of a claim, put over those that it inherits."""
    notation = _notation(table["notation"]) if "notation" in table else inherited.notation
    names = table.get("names", {})
    if not isinstance(names, Mapping):
        raise InputError("""names must be a table of your symbols and their meanings, such as Fr = "F0\"""")
    for name, meaning in names.items():
        if not (isinstance(name, str) and _is_formula(meaning)):
            raise InputError(f'in names, {name!r} must stand for a symbol or a formula in quotes, such as "F0"')
    own = {name: str(meaning) for name, meaning in names.items()}
    return Conventions(notation, Frozen({**inherited.names, **own}))


def _notation(typed: Any) -> str | None:
    name = str(typed).lower()
    name = _OTHER_NAMES.get(name, name)
    if name not in (*NOTATIONS, _DETECTED):
        raise InputError(f"notation must be {', '.join(NOTATIONS)} or {_DETECTED}, not {typed!r}")
    return None if name == _DETECTED else name


def _is_formula(value: Any) -> bool:
    """Whether it is text or a bare number."""
    return isinstance(value, str | int | float) and not isinstance(value, bool)


@dataclass(frozen=True)
class Claim:
    """One entry of the table of claims, which may be malformed."""

    id: str
    file: ClaimsFile

    @property
    def table(self) -> Mapping[str, Any]:
        """As it was typed. A bare claim is a table with the one key `claim`."""
        entry = self.file.claims[self.id]
        return entry if isinstance(entry, Mapping) else {"claim": entry}

    @property
    def about(self) -> str:
        """The name of the equation or constant."""
        return str(self.table.get("about", self.id))

    @property
    def unchecked(self) -> str | None:
        """The reason for skipping it, if it is to be skipped."""
        mark = self.table.get("unchecked", False)
        if mark is False:
            return None
        return "it is marked as unchecked" if mark is True or not mark else str(mark)

    @property
    def label(self) -> str | None:
        """That of its equation in the draft, unless it is typed into the claims file."""
        return _text_or_none(self.table.get("label"))

    @property
    def part(self) -> int | None:
        """Which of the equations under its label is meant."""
        part = self.table.get("part")
        in_quotes = isinstance(part, str) and re.fullmatch("[0-9]{1,9}", part)
        return None if part is None else _PART.check(int(part) if in_quotes else part)

    @property
    def source(self) -> Path | None:
        """Its draft, if it has one."""
        source = self.table.get("source", self.file.source)
        if not isinstance(source, str | os.PathLike | None):
            raise InputError("source must be the name of a .tex file, in quotes")
        return None if source is None else self.file.folder / source

    def as_typed(self) -> dict[str, Any]:
        """The fields of its `Verdict` that need no reading. This refuses nothing."""
        table = self.table
        paths = [("claims", self.id, "claim"), ("claims", self.id), ("claims",)]
        line = next((self.file.lines[path] for path in paths if path in self.file.lines), None)
        return {
            "id": str(self.id),
            "about": None if self.unchecked else self.about,
            "claim": _text_or_none(table.get("claim")),
            "erratum": table.get("erratum", self.id in self.file.errata) is True,
            "note": _text_or_none(table.get("note")),
            "file": self.file.label if line else None,
            "line": line,
            "label": self.label,
        }

    def check_table(self, own_keys: Collection[str]) -> None:
        """Refuse a key that is neither a claim's nor among the `own_keys` of its subject, and a malformed mark."""
        check_keys(self.table, [*_CLAIM_KEYS, *own_keys], "its table")
        if not isinstance(self.table.get("erratum", False), bool):
            raise InputError("erratum must be true or false")
        if "label" in self.table and "claim" in self.table:
            raise InputError("give either `claim`, or the `label` of an equation in the draft, but not both")
        if "part" in self.table and "label" not in self.table:
            raise InputError("`part` chooses among the equations under a `label`, and there is none")

    def settings(self, own_keys: Collection[str]) -> dict[str, Any]:
        """Those that it puts over the file's."""
        return {key: value for key, value in self.table.items() if key in own_keys}

    def conventions(self) -> Conventions:
        """The file's, with its own put over them."""
        return _conventions(self.table, self.file.conventions)

    def formula(self) -> str:
        """The text that is typed into the claims file."""
        claim = self.table.get("claim")
        if not _is_formula(claim):
            raise InputError("it must be an equation or a number in quotes, or a table that has a `claim` or a `label`")
        return str(claim)


def _text_or_none(value: Any) -> str | None:
    return None if value is None else str(value)
