"""The text of a claim: typed into the claims file, or taken by its label from the author's draft."""

import re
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

_SIDE = re.compile(r"(?<![\w\\])a\s*=\s*[+-]?\s*1(?![\w.,])|Im\W*f\W*?[<>]\s*0(?![\w.])")
"""A condition that chooses a half-plane, as a = 1 and Im f > 0 do. The reader of formulas takes it."""

_USUAL_RANGE = re.compile(r"dots|\.\.\.|…|\\pm|±|\{\s*on\b")
"""In a condition with an equals sign that only says where such equations hold: n = 2, 3, …, a = ±1, or on ψ = 0."""


class Wording(NamedTuple):
    """A claim as its reader is to have it."""

    formula: str
    conventions: Conventions
    remarks: tuple[str, ...] = ()
    """A sentence for each thing that was left out on the way."""
    excerpt: Excerpt | None = None
    """What it was made from, if it comes from a draft."""
    restriction: str | None = None
    """A condition that was left out, though the claim may be true only under it: one such as "at f = 0"."""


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

        sides = [condition for condition in excerpt.conditions if _SIDE.search(condition)][:1]
        left_out = [condition for condition in excerpt.conditions if condition not in sides]
        formula = r" \quad ".join([excerpt.formula, *sides])
        remarks = tuple(f"'{condition}' is left out, as no part of the equation" for condition in left_out)
        restriction = next((text for text in left_out if "=" in text and not _USUAL_RANGE.search(text)), None)
        names = draft.expanded_names(claim.conventions().names, excerpt.time)
        return Wording(formula, Conventions("latex", names), remarks, excerpt, restriction)

    def _inline(self, claim: Claim) -> Wording:
        """The draft is needed only if its macros may have been used. The claim may also start with its own."""
        typed = claim.formula()
        conventions = claim.conventions()
        may_be_latex = conventions.notation in (None, "latex")
        if not (may_be_latex and any(map(_COMMAND.search, [typed, *conventions.names]))):
            return Wording(typed, conventions)
        draft = Draft("", "")
        remarks = []
        if source := claim.source:
            try:
                draft = self._draft(source)
            except InputError as fault:
                remarks.append(f"the draft's macros were not put in: {fault}")
        formula = draft.expanded(typed)
        notation = conventions.notation if formula == typed else "latex"
        return Wording(formula, Conventions(notation, draft.expanded_names(conventions.names)), tuple(remarks))

    def _draft(self, path: Path) -> Draft:
        if path not in self._read:
            folder = DraftFolder(path)
            try:
                self._read[path] = Draft(*folder.main(), folder)
            except InputError as fault:
                self._read[path] = str(fault)
            self.inputs += folder.found
        draft = self._read[path]
        if isinstance(draft, str):
            raise InputError(draft)
        for sentence in draft.left_out:
            record_cut(sentence)
        return draft
