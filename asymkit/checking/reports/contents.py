"""What a report for a co-author holds, in any format. Every string here is plain text, unless it is called LaTeX."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy as sp

from asymkit.algebra.time_limit import attempt
from asymkit.checking.findings import DIFFERS
from asymkit.checking.reports.verdict import Verdict, notation_of
from asymkit.notation.reading.formula import Numeral
from asymkit.notation.statements import Statement
from asymkit.notation.writing.latex.equations import display, equation_lines
from asymkit.notation.writing.latex.names import typeset_number
from asymkit.version import __version__

_LONGEST_TEXT = 3000
"""In characters: about a page. A longer text is cut short, and is whole in the JSON."""

_LARGEST_FORMULA = 5000
"""In symbols and operations: several pages. A larger one is shown as text."""

_LONGEST_NUMERAL = 35
"""In characters. It cannot be broken, and a longer one would not fit in half a line."""

_SECONDS = 10
"""For the layout of one formula. The largest take about one."""

_UNPRINTABLE = re.compile(r"[^ -~\n]")
"""The characters that may be: each is then tested."""


@dataclass(frozen=True)
class Formulas:
    """The two things that were compared."""

    claimed: tuple[sp.Expr, ...] = ()
    """The sides of the claim as it was read, if it was."""
    derived: Statement | None = None
    """None for a constant."""

    def claimed_rows(self, width: float) -> list[str]:
        """In LaTeX, for a width in points. There are none if it cannot be typeset."""
        numerals = {numeral.name for side in self.claimed for numeral in side.atoms(Numeral)}
        if any(len(name) > _LONGEST_NUMERAL for name in numerals):
            return []
        about = self.derived or Statement("", 0, 0)
        spellings = {**about.spellings, **{name: "".join(typeset_number(name)) for name in numerals}}
        return _rows(self.claimed, lambda: display(self.claimed, about.variable, spellings, about.unknowns, width))

    def derived_rows(self, width: float) -> list[str]:
        """Likewise."""
        derived = self.derived
        return _rows([derived.left, derived.right], lambda: equation_lines(derived, width)) if derived else []


def _rows(sides: Sequence[sp.Expr], typeset: Callable[[], list[str]]) -> list[str]:
    """No one formula may cost the whole report, so one that is too large or too strange is left to be shown as text."""
    size = sum(1 for side in sides for _ in sp.preorder_traversal(side))
    if not 0 < size <= _LARGEST_FORMULA:
        return []
    return attempt(typeset, _SECONDS, "a layout") or []


class Detail(NamedTuple):
    """One line of evidence."""

    title: str
    text: str
    is_code: bool = False


def details(claim: Verdict) -> Iterator[Detail]:
    """What stands under a claim and its derived equation."""
    differs = claim.verdict == DIFFERS
    lines = [
        Detail(f"As typed ({notation_of(claim)})" if claim.notation else "As typed", claim.claim or "", is_code=True),
        *(Detail("Remark", remark) for remark in claim.remarks),
        # A reason of several lines points at a column, or lists LaTeX.
        Detail("Reason", claim.reason or "", is_code="\n" in (claim.reason or "")),
        Detail("Differs by", (differs and claim.difference) or "", is_code=True),
        Detail("Evidence", claim.point or ""),
        Detail("To mend it", claim.edit or ""),
        Detail("Mended", claim.mended or "", is_code=True),
        Detail("Note", claim.note or ""),
    ]
    return (line for line in lines if line.text.strip())


def place(claim: Verdict) -> str:
    """Where it stands in the source, if that is known."""
    parts = [claim.file, claim.line and f"line {claim.line}", claim.label and f"label {claim.label}"]
    return ", ".join(part for part in parts if part)


def title(inputs: Mapping[str, Any]) -> str:
    return f"A check of {inputs.get('draft') or inputs.get('source')}"


def settings(inputs: Mapping[str, Any]) -> str:
    """A sentence on how the report was made."""
    given = _listed({key: value for key, value in inputs.items() if key not in ("source", "draft")})
    made = f"Made by asymkit {__version__} from the claims of {inputs.get('source')}"
    return f"{made}, with {given}." if given else f"{made}."


def _listed(table: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{key} ({_listed(value)})" if isinstance(value, Mapping) else f"{key} = {value}"
        for key, value in table.items()
    )


LEGEND = "Each claim is typeset as asymkit read it, in asymkit's symbols. What was typed stands under it."


def visible(text: str, longest: int = _LONGEST_TEXT) -> str:
    """A user's text within a length, with a code in the place of each character that would not show.

    >>> visible("a\\u202eb\\tc")
    'a<U+202E>b c'
    """
    shown = _UNPRINTABLE.sub(lambda found: _shown(found[0]), text[:longest])
    return shown if len(text) <= longest else f"{shown} ..."


def _shown(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else code_of(character)


def code_of(character: str) -> str:
    return f"<U+{ord(character):04X}>"
