"""One display as a row of signs, cleared of what only numbers it or lays it out."""

from dataclasses import dataclass, field
from typing import NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.decorations import LABEL, undecorated
from asymkit.notation.drafts.signs import BREAK, COLONS, COLUMN, PUNCTUATION, TAB, THIN, WIDE, Sign
from asymkit.notation.drafts.stream import Stream
from asymkit.notation.drafts.tokens import Token

_WITH_ONE_NUMBER = ("equation", "multline", "displaymath", "dmath")
_WITH_NUMBERED_ROWS = ("align", "alignat", "xalignat", "flalign", "gather", "eqnarray", "IEEEeqnarray", "subeqnarray")
ENVIRONMENTS = (*_WITH_ONE_NUMBER, *_WITH_NUMBERED_ROWS, "empheq")
"""The displays. Each also has a starred form, with no numbers."""

_LAYOUTS = ("split", "aligned", "alignedat", "gathered", "multlined", "lgathered", "rgathered")
"""Environments in a display that only arrange it."""

_SYSTEMS = ("array", "cases", "dcases", "rcases")
"""Those that may hold a list of equations. After an equals sign they hold a value, and are left as they are."""

_WITH_COLUMNS = ("alignat", "xalignat", "alignedat", "array", "IEEEeqnarray")
"""Their first argument sets their columns."""


@dataclass
class Display:
    """A displayed formula, with the author's macros put in."""

    name: str
    """Its environment, or its opening mark."""
    opening: Token
    time: int
    """That of the macros which were in force."""
    tokens: list[Token] = field(default_factory=list)
    fault: str | None = None

    @property
    def has_numbers(self) -> bool:
        return _has_numbers(self.name)

    def add(self, token: Token) -> None:
        if len(self.tokens) > limits.EXPRESSION_CHARACTERS:
            self.spoil(f"it is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters")
        else:
            self.tokens += token.characters()

    def spoil(self, fault: str) -> None:
        """Make it unreadable. The first fault is the one that is told."""
        self.fault = self.fault or fault


def _has_numbers(name: str) -> bool:
    return name in ENVIRONMENTS and name != "displaymath"


class Cleared(NamedTuple):
    """What a display says. A row is as much of it as can have a number of its own."""

    signs: list[Sign]
    numbered: list[bool]
    """For each row."""
    row: int | None
    """That of the label, if there is one in it."""


def cleared(display: Display, label_position: int | None = None) -> Cleared:
    """The signs of a display, and the row of the label that stood before the token at `label_position`."""
    if display.fault:
        raise InputError(display.fault)
    tokens = list(display.tokens)
    if label_position is not None:
        tokens.insert(label_position, display.opening.reading(LABEL))
    return _Clearing(display.name, Stream(undecorated(tokens))).result()


class _Inner(NamedTuple):
    """An open environment inside a display."""

    name: str
    is_cleared: bool
    is_braced: bool
    r"""Whether it stands between \left and \right, which go with it."""


class _Clearing:
    """Goes through a display once."""

    def __init__(self, name: str, stream: Stream) -> None:
        self.stream = stream
        if name.startswith("empheq"):
            stream.optional()
            name = stream.word()
        self.name = name.removesuffix("*")
        self.has_numbers = _has_numbers(name)
        if self.name in _WITH_COLUMNS:
            stream.argument()

        self.signs: list[Sign] = []
        self.numbered = [self.has_numbers]
        self.label_row: int | None = None
        self.gap = ""
        self.tabs = 0
        """In this line so far."""
        self.inner: list[_Inner] = []
        self.depth = 0
        """Of the open braces."""

    @property
    def innermost(self) -> str:
        return self.inner[-1].name if self.inner else self.name

    @property
    def is_layout(self) -> bool:
        """Whether a line or a column that ends here is only for the eye, as it is not in a matrix."""
        return all(inner.is_cleared for inner in self.inner)

    def result(self) -> Cleared:
        while token := self.stream.take():
            self.follow(token)
        return Cleared(self.signs, self.numbered, self.label_row)

    def emit(self, text: str, token: Token) -> None:
        self.signs.append(Sign(text, self.gap, len(self.numbered) - 1, token))
        self.gap = ""

    def follow(self, token: Token) -> None:
        text = token.text
        self.depth += (text == "{") - (text == "}")
        if text in (" ", THIN):
            self.gap = self.gap.strip() or text
        elif text.startswith(r"\begin{"):
            self.begin(token)
        elif text.startswith(r"\end{") and self.inner:
            self.end(token)
        elif text == TAB and self.is_layout:
            self.tab(token)
        elif text in (BREAK, r"\cr") and self.is_layout:
            self.line_break(token)
        elif not self.numbering(token):
            self.emit(text, token)

    def skip_argument(self) -> None:
        """It may hold the label."""
        if any(token.text == LABEL for token in self.stream.argument()):
            self.label_row = len(self.numbered) - 1

    def numbering(self, token: Token) -> bool:
        """Act on a command that has to do with the numbers of rows. False if it is none."""
        if token.text == LABEL:
            self.label_row = len(self.numbered) - 1
        elif token.text in (r"\nonumber", r"\notag", r"\IEEEnonumber"):
            self.numbered[-1] = False
        elif token.text in (r"\tag", r"\eqno", r"\leqno"):
            self.numbered[-1] = True
            self.stream.takes("*")
            self.skip_argument()
            while token.text != r"\tag" and self.stream.peek():  # \eqno takes all that is left.
                self.stream.take()
        elif token.text in (r"\intertext", r"\shortintertext"):
            self.skip_argument()
            self.emit(",", token)
            self.emit(BREAK, token)
        else:
            return False
        return True

    def tab(self, token: Token) -> None:
        """Columns come in pairs, so every second & may part two equations. In cases, the first one does."""
        self.tabs += 1
        self.emit(TAB if self.tabs % 2 and "cases" not in self.innermost else COLUMN, token)

    def line_break(self, token: Token) -> None:
        self.emit(BREAK, token)
        self.tabs = 0
        if self.innermost.startswith("multline"):
            self.emit(WIDE, token)  # It indents every line but the first.
        if self.name in _WITH_NUMBERED_ROWS and not self.inner and not self.depth:
            self.numbered.append(self.has_numbers)

    def begin(self, token: Token) -> None:
        name = token.text.removeprefix(r"\begin{").removesuffix("}").removesuffix("*")
        is_braced = [sign.text for sign in self.signs[-2:]] in ([r"\left", r"\{"], [r"\left", "."])
        before = self.signs[:-2] if is_braced else self.signs
        is_cleared = name in _LAYOUTS and not is_braced
        if name in (*_LAYOUTS, *_SYSTEMS) and _starts_afresh(before):
            is_cleared = True
            del self.signs[len(before) :]
        self.inner.append(_Inner(name, is_cleared, is_braced))
        if not is_cleared:
            self.emit(token.text, token)
            return
        self.tabs = 0
        if self.stream.peek() == "[":
            self.stream.optional()
        if name in _WITH_COLUMNS:
            self.stream.argument()

    def end(self, token: Token) -> None:
        inner = self.inner.pop()
        if not inner.is_cleared:
            self.emit(token.text, token)
        elif inner.is_braced and self.stream.takes(r"\right"):
            self.stream.argument()


def _starts_afresh(signs: list[Sign]) -> bool:
    """Whether what follows these signs is the start of an equation, and not a value in one."""
    last = next((sign for sign in reversed(signs) if sign.text not in (BREAK, TAB, COLUMN, WIDE)), None)
    return last is None or last.text in (*COLONS, *PUNCTUATION) or last.is_worded
