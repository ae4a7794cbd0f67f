"""Reading a claims file: its settings, and each claim as a check that is ready to run."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from asymkit.checking.checks import Check, check_of
from asymkit.checking.odes import OdeSubjects
from asymkit.checking.subject import Subjects
from asymkit.checking.waves import WaveSubjects
from asymkit.errors import InputError
from asymkit.notation.reading.formula import Conventions
from asymkit.storage.toml import check_keys, read_toml

Source = str | os.PathLike[str] | Mapping[str, Any] | None
"""The path of a claims file, a mapping with the same keys, or None for the claims of the paper."""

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
    return Claim(name, table, erratum, check_of(str(claim), about, subject, Conventions()))
