"""A draft that has been read: its equations by their labels, and its macros."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import starmap

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.definitions import DEFINING, Definer
from asymkit.notation.drafts.displays import Display, cleared
from asymkit.notation.drafts.inputs import Files
from asymkit.notation.drafts.labels import Label
from asymkit.notation.drafts.parts import Part, parts_of
from asymkit.notation.drafts.scanner import Scanner
from asymkit.notation.drafts.signs import latex_of
from asymkit.notation.drafts.tokens import Source, quoted, tokenise, written

_EXCERPT = 70
"""The characters of an equation that a list of parts shows: with its number, about one line of a terminal."""

_MOST_LISTED = 20
"""Parts, places or causes in one message."""

_COMPARED = 60
"""The characters of a label that are compared with others, so that the search stays cheap."""

_COMMAND = re.compile(r"\\[A-Za-z]+")


@dataclass(frozen=True)
class Excerpt:
    """One equation of a draft."""

    formula: str
    """As one line of LaTeX, with the author's macros put in and no layout."""
    typed: str
    """As it stands in the file."""
    file: str
    line: int
    conditions: tuple[str, ...]
    """The side conditions and words that were left out of the formula."""
    time: int
    """That of the macros which are in force there."""


class Draft:
    r"""A LaTeX document with the files that it inputs.

    >>> draft = Draft("a.tex", r"\def\F{F_0} \begin{align} x &= 1 \\ y &= \F^2, \quad n > 0 \label{b} \end{align}")
    >>> draft.equation("b").formula
    'y = F_0^2'
    """

    def __init__(self, name: str, text: str, files: Files | None = None) -> None:
        """Read the main file, or raise `InputError` if the whole is past a limit. It may input any of the `files`."""
        self.name = name
        self._scanner = Scanner(files)
        self._scanner.read(Source(name, text))

    @property
    def labels(self) -> list[str]:
        """Those that stand on equations, in order."""
        return [name for name, (label, *_) in self._scanner.labels.found.items() if label.displays]

    @property
    def left_out(self) -> list[str]:
        """A sentence for each input that was not read."""
        return self._scanner.left_out

    def equations(self, label: str) -> list[Excerpt]:
        """Every equation under a label."""
        return [_excerpt(part, display) for part, display in self._parts(label)]

    def equation(self, label: str, part: int | None = None) -> Excerpt:
        """The one equation under a label, or the one of several that is numbered `part`, from 1."""
        parts = self._parts(label)
        count = len(parts)
        rank = self._label(label).rank
        if part is None and rank and rank[1] == count:
            part = rank[0] + 1
        if part is None and count > 1:
            raise InputError(f"the label {label!r} has {count} equations: choose one with `part`\n{_listed(parts)}")
        if part is not None and not 1 <= part <= count:
            held = "one equation" if count == 1 else f"{count} equations"
            raise InputError(f"the label {label!r} has {held}, so there is no part {part}\n{_listed(parts)}")
        return _excerpt(*parts[(part or 1) - 1])

    def _label(self, name: str) -> Label:
        found = self._scanner.labels.found.get(" ".join(name.split()))
        if not found:
            causes = [*self.left_out, *self._scanner.faults][:_MOST_LISTED]
            raise InputError("\n".join([f"{self.name} has no label {name!r}{self._hint(name)}", *causes]))
        if len(found) > 1:
            places = "; ".join(label.token.place for label in found[:_MOST_LISTED])
            raise InputError(f"the label {name!r} is defined {len(found)} times: {places}")
        return found[0]

    def _hint(self, name: str) -> str:
        known = {label[:_COMPARED]: label for label in self.labels}
        # A label is often typed without its prefix, which for a short one is most of it.
        close = [label for label in known if label.rpartition(":")[2].lower() == name.lower()]
        close = close or get_close_matches(name[:_COMPARED], known, n=1)
        return f": did you mean {known[close[0]]!r}?" if close else ""

    def _parts(self, name: str) -> list[tuple[Part, Display]]:
        label = self._label(name)
        if not label.displays:
            raise InputError(f"the label {name!r}, at {label.token.place}, is not that of an equation")
        # Formulas with no number, in the prose between subequations, are none of them.
        displays = [display for display in label.displays if display.has_numbers] or label.displays
        if sum(len(display.tokens) + 1 for display in displays) > limits.EXPRESSION_CHARACTERS:
            raise InputError(f"the label {name!r} has more than the limit of {limits.EXPRESSION_CHARACTERS} characters")
        parts = []
        for display in displays:
            try:
                parts += [(part, display) for part in parts_of(cleared(display, label.position))]
            except InputError as fault:
                raise InputError(f"the display at {display.opening.place} cannot be read: {fault}") from None
        if not parts:
            raise InputError(f"there is no equation under the label {name!r}")
        return parts

    def expanded(self, formula: str, time: int | None = None) -> str:
        """A formula with any macros put in: its own, and those that are in force at `time` or at the end."""
        expander = self._scanner.expander.at(time)
        if not any(name in DEFINING or expander.macro(name) for name in _COMMAND.findall(formula)):
            return formula
        return written(expander.expanded(tokenise(Source("the claim", formula)), Definer(expander).follow))

    def expanded_names(self, names: Mapping[str, str], time: int | None = None) -> dict[str, str]:
        """The author's symbols with the macros put in, so that they match formulas in which that has been done."""
        expanded: dict[str, str] = {}
        for name, meaning in names.items():
            try:
                symbol = self.expanded(name, time).strip()
            except InputError:  # A macro that lacks its arguments may be meant as a function.
                symbol = name
            if expanded.setdefault(symbol, meaning) != meaning:
                raise InputError(f"in names, {name} is the draft's macro for {symbol}, which has another meaning")
        return expanded


def _excerpt(part: Part, display: Display) -> Excerpt:
    tokens = [sign.token for sign in part.signs]
    return Excerpt(
        formula=latex_of(part.signs),
        typed=quoted(tokens),
        file=tokens[0].source.name,
        line=tokens[0].line,
        conditions=tuple(map(latex_of, part.conditions)),
        time=display.time,
    )


def _listed(parts: list[tuple[Part, Display]]) -> str:
    lines = []
    for number, excerpt in enumerate(starmap(_excerpt, parts[:_MOST_LISTED]), 1):
        typed = excerpt.typed if len(excerpt.typed) <= _EXCERPT else f"{excerpt.typed[:_EXCERPT]} ..."
        lines.append(f"part {number}, line {excerpt.line}: {typed}")
    return "\n".join(lines)
