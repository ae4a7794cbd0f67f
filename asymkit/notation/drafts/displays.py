"""One display as a row of signs, cleared of what only numbers it or lays it out."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.signs import BREAK, COLUMN, EQUALITIES, PUNCTUATION, TAB, WIDE, Sign
from asymkit.notation.drafts.stream import Stream
from asymkit.notation.drafts.tokens import Token, each_of, written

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

_IGNORED = {
    **dict.fromkeys(each_of(r"\displaystyle \textstyle \allowbreak \qedhere \hfill \nobreak \displaybreak"), 0),
    **dict.fromkeys(
        each_of(r"\small \footnotesize \scriptsize \normalsize \hline \IEEEyesnumber \IEEEyessubnumber"), 0
    ),
    **dict.fromkeys(each_of(r"\vspace \vphantom \noalign \stepcounter \color \textcolor \footnote \index"), 1),
    **dict.fromkeys(each_of(r"\addtocounter \setcounter \setlength"), 2),
}
"""Commands that say nothing, with the number of arguments that go with each."""

_UNWRAPPED = each_of(r"\boxed \Aboxed \lefteqn \shoveleft \shoveright")
"""Those that only frame or place their argument."""

_TEXT = each_of(r"\text \mbox \hbox \textrm \textnormal \textup \textit \textbf \textsf \mathrm \qq")
"""Those whose argument may be words. Each is one sign together with it."""

_WIDE_SPACES = {r"\quad": 0, r"\qquad": 0, r"\hspace": 1, r"\phantom": 1, r"\hphantom": 1, r"\MoveEqLeft": 0}
_THIN_SPACES = frozenset((r"\,", r"\:", r"\;", "\\ ", "~", r"\enspace", r"\thinspace"))
_KERNS = frozenset((r"\kern", r"\mkern", r"\hskip", r"\mskip"))
_LENGTH = re.compile(r"\s*[-+]?\s*[0-9.]+\s*(?:mu|em|ex|pt|mm|cm|in)|\s*-?[0-9.]*\s*\\[A-Za-z]+")

_LONGEST_LENGTH = 20
"""In characters."""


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


_LABEL = r"\label"


def cleared(display: Display, label_position: int | None = None) -> Cleared:
    """The signs of a display, and the row of the label that stood before the token at `label_position`."""
    if display.fault:
        raise InputError(display.fault)
    tokens = list(display.tokens)
    if label_position is not None:
        tokens.insert(label_position, display.opening.reading(_LABEL))
    return _Clearing(display.name, Stream(tokens)).result()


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
        self.braces: list[bool] = []
        """For each open brace, whether it is being cleared away."""

    @property
    def innermost(self) -> str:
        return self.inner[-1].name if self.inner else self.name

    def result(self) -> Cleared:
        while token := self.stream.take():
            self.follow(token)
        return Cleared(self.signs, self.numbered, self.label_row)

    def emit(self, text: str, token: Token) -> None:
        self.signs.append(Sign(text, self.gap, len(self.numbered) - 1, token))
        self.gap = ""

    def follow(self, token: Token) -> None:
        text = token.text
        if text.isspace() or text in _THIN_SPACES or text in _KERNS or text in _WIDE_SPACES:
            self.space(token)
        elif text in _IGNORED:
            self.skip_arguments(_IGNORED[text])
        elif text in _UNWRAPPED and self.stream.takes("{"):
            self.braces.append(True)
        elif text == "{" or text == "}":
            self.brace(token)
        elif text in _TEXT:
            self.words(token)
        elif text.startswith(r"\begin{"):
            self.begin(token)
        elif text.startswith(r"\end{") and self.inner:
            self.end(token)
        elif text in (BREAK, r"\cr", TAB) and all(inner.is_cleared for inner in self.inner):
            self.tab(token) if text == TAB else self.line_break(token)
        elif not self.numbering(token):
            self.emit(text, token)

    def skip_arguments(self, count: int) -> None:
        if count:
            self.stream.takes("*")
            self.stream.optional()
        for _ in range(count):
            self.argument()

    def argument(self) -> list[Token]:
        """One that is not gone through, but may hold the label."""
        tokens = self.stream.argument()
        if any(token.text == _LABEL for token in tokens):
            self.label_row = len(self.numbered) - 1
        return [token for token in tokens if token.text != _LABEL]

    def space(self, token: Token) -> None:
        """Several thin spaces together make a wide one."""
        text = token.text
        if text in _KERNS:
            self.skip_length()
        elif text in _WIDE_SPACES:
            self.skip_arguments(_WIDE_SPACES[text])
        if text in _WIDE_SPACES or (text in _THIN_SPACES and text != r"\," and r"\," in self.gap):
            self.emit(WIDE, token)
        elif not self.gap.strip():
            self.gap = r"\," if text in _THIN_SPACES else " "

    def skip_length(self) -> None:
        length = ""
        while not _LENGTH.fullmatch(length):
            if len(length) > _LONGEST_LENGTH:
                raise InputError("a space in it lacks its length")
            length += self.stream.single().text

    def brace(self, token: Token) -> None:
        """An empty pair only corrects the spacing of a sign, unless it is an argument."""
        if token.text == "}":
            if not (self.braces and self.braces.pop()):
                self.emit("}", token)
            return
        previous = self.signs[-1].text if self.signs else BREAK
        may_take_it = previous in ("_", "^", "}") or (
            previous[0] == "\\" and previous not in (BREAK, WIDE, *EQUALITIES)
        )
        if not may_take_it and self.stream.takes("}"):
            return
        self.braces.append(False)
        self.emit("{", token)

    def words(self, token: Token) -> None:
        self.stream.skip_spaces()
        if self.stream.peek() in _TEXT:
            self.emit(token.text, token)
            return
        inside = written(self.argument())
        self.emit(f"{token.text}{{{inside}}}", token._replace(end=max(token.end, self.stream.end)))

    def numbering(self, token: Token) -> bool:
        """Act on a command that has to do with the numbers of rows. False if it is none."""
        if token.text == _LABEL:
            self.label_row = len(self.numbered) - 1
        elif token.text in (r"\nonumber", r"\notag", r"\IEEEnonumber"):
            self.numbered[-1] = False
        elif token.text in (r"\tag", r"\eqno", r"\leqno"):
            self.numbered[-1] = True
            self.stream.takes("*")
            self.argument()
            while token.text != r"\tag" and self.stream.peek():  # \eqno takes all that is left.
                self.stream.take()
        elif token.text in (r"\intertext", r"\shortintertext"):
            self.argument()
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
        # As in amsmath, a bracket after a space is no length but the start of the next line.
        for mark in "*[":
            if self.stream.peek() == mark:
                self.stream.takes("*") if mark == "*" else self.stream.optional()
        self.emit(BREAK, token)
        self.tabs = 0
        if self.innermost.startswith("multline"):
            self.emit(WIDE, token)  # It indents every line but the first.
        if self.name in _WITH_NUMBERED_ROWS and not self.inner and not self.braces:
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
    last = next((sign.text for sign in reversed(signs) if sign.text not in (TAB, COLUMN, WIDE)), BREAK)
    return last in (BREAK, ":", *PUNCTUATION) or last.partition("{")[0] in _TEXT
