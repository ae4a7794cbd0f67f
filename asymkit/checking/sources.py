"""The text of a claim: typed into the claims file, or taken by its label from the author's draft."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from asymkit.algebra.cuts import record_cut
from asymkit.checking.claims import Claim
from asymkit.errors import InputError
from asymkit.notation.drafts.draft import Draft, Excerpt
from asymkit.notation.reading.formula import Conventions
from asymkit.storage.editors import UNKNOWN
from asymkit.storage.folders import DraftFolder

_COMMAND = re.compile(r"\\[A-Za-z]")

_ON_THE_SIDE = re.compile(r"(?<![\w\\])a\s*=\s*([+-]?)\s*1(?![\w.,])")
"""The one side condition that bears on the check: a = 1 or a = −1."""


class Wording(NamedTuple):
    """A claim as its reader is to have it."""

    formula: str
    conventions: Conventions
    remarks: tuple[str, ...] = ()
    """A sentence for each thing that was left out on the way."""
    excerpt: Excerpt | None = None
    """What it was made from, if it comes from a draft."""


class Drafts:
    """The drafts of one claims file. Each is read once, when a claim first needs it."""

    def __init__(self) -> None:
        self._read: dict[Path, Draft | str] = {}
        """Each draft, or why it could not be read."""
        self.inputs: list[Path] = []
        """The files that those bring in."""

    def wording(self, claim: Claim) -> Wording:
        """Raises `InputError` if the claim has no text."""
        if claim.label is None:
            return self._inline(claim)
        if claim.source is None:
            raise InputError('a label needs the draft that holds it: add source = "draft.tex" above [claims]')
        draft = self._draft(claim.source)
        excerpt = draft.equation(claim.label, claim.part)
        if UNKNOWN in excerpt.formula:
            raise InputError(f"{excerpt.file} is not UTF-8, and its code page cannot be told: save it as UTF-8")

        formula = excerpt.formula
        remarks = []
        for condition in excerpt.conditions:
            if side := _ON_THE_SIDE.search(condition):
                formula += rf" \quad \text{{for }} a = {side[1]}1"
            else:
                remarks.append(f"Left out, as no part of the equation: {condition}")
        names = draft.expanded_names(claim.conventions().names, excerpt.time)
        return Wording(formula, Conventions("latex", names), tuple(remarks), excerpt)

    def _inline(self, claim: Claim) -> Wording:
        """The draft is needed only if its macros may have been used."""
        typed = claim.formula()
        conventions = claim.conventions()
        if claim.source is None or conventions.notation not in (None, "latex"):
            return Wording(typed, conventions)
        if not any(map(_COMMAND.search, [typed, *conventions.names])):
            return Wording(typed, conventions)
        try:
            draft = self._draft(claim.source)
        except InputError as fault:
            return Wording(typed, conventions, (f"The draft's macros were not put in: {fault}",))
        formula = draft.expanded(typed)
        notation = conventions.notation if formula == typed else "latex"
        return Wording(formula, replace(conventions, notation=notation, names=draft.expanded_names(conventions.names)))

    def _draft(self, path: Path) -> Draft:
        if path not in self._read:
            try:
                folder = DraftFolder(path)
                self._read[path] = Draft(*folder.main(), folder)
                self.inputs += folder.found
            except InputError as fault:
                self._read[path] = str(fault)
        draft = self._read[path]
        if isinstance(draft, str):
            raise InputError(draft)
        for sentence in draft.left_out:
            record_cut(sentence)
        return draft
