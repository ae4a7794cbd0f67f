"""Taking out of a display what is only for the eye: colours, frames, sizes and the widths of spaces."""

import re
from collections.abc import Iterable, Iterator

from asymkit.errors import InputError
from asymkit.notation.drafts.signs import BREAK, EQUALITIES, TAB, THIN, WIDE
from asymkit.notation.drafts.stream import Stream
from asymkit.notation.drafts.tokens import Token, each_of, written

LABEL = r"\label"
"""Without its argument, it marks the place of the label that is sought."""

_IGNORED = {
    **dict.fromkeys(each_of(r"\displaystyle \textstyle \small \footnotesize \scriptsize \normalsize \hline \hfill"), 0),
    **dict.fromkeys(each_of(r"\allowbreak \nobreak \qedhere \IEEEyesnumber \IEEEyessubnumber \!"), 0),
    **dict.fromkeys(each_of(r"\vspace \vphantom \noalign \stepcounter \color \footnote \index"), 1),
    **dict.fromkeys(each_of(r"\addtocounter \setcounter \setlength"), 2),
}
"""Commands that say nothing, with the number of arguments that go with each."""

_PAGE_BREAKS = each_of(r"\displaybreak \pagebreak \nopagebreak \allowdisplaybreaks")
"""They say nothing either, nor does a number in square brackets after one."""

_UNWRAPPED = {
    **dict.fromkeys(each_of(r"\boxed \Aboxed \lefteqn \shoveleft \shoveright \mathrel \mathbin"), 0),
    r"\textcolor": 1,
}
"""Those that only frame, place or colour their last argument, with the number of arguments before it."""

_STACKS = each_of(r"\stackrel \overset \underset")
"""They may put a word over an equals sign."""

_TEXT = each_of(r"\text \mbox \hbox \textrm \textnormal \textup \textit \textbf \textsf \mathrm \qq")
"""Those whose argument may be words. Each becomes one token together with it."""

_WIDE_SPACES = {r"\quad": 0, r"\qquad": 0, r"\hspace": 1, r"\phantom": 1, r"\hphantom": 1, r"\MoveEqLeft": 0}
_WORD_SPACES = frozenset((r"\:", r"\;", "\\ ", "~", r"\enspace"))
"""One is a thin space, and several together are a wide one."""

_KERNS = each_of(r"\kern \mkern \hskip \mskip")
_LENGTH = re.compile(r"[-+]?[0-9.]+(?:mu|em|ex|pt|mm|cm|in)|-?[0-9.]*\\[A-Za-z]+")
_LONGEST_LENGTH = 20
"""In characters."""

_LAYOUT = (BREAK, TAB, WIDE)


def undecorated(tokens: Iterable[Token]) -> Iterator[Token]:
    """The tokens, in which each space is a blank, `THIN` or `WIDE`."""
    return _Stripping(Stream(tokens)).tokens()


class _Stripping:
    """Goes through a display once."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self.previous = BREAK
        """The latest token that was given out, but for blanks and thin spaces."""
        self.is_after_a_space = False
        self.braces: list[bool] = []
        """For each open brace, whether it was left out."""
        self.labels: list[Token] = []
        """The mark of the label, if it has just been found inside an argument."""

    def tokens(self) -> Iterator[Token]:
        while token := self.stream.take():
            kept = self.kept(token)
            while self.labels:
                yield self.labels.pop()
            if kept is None:
                continue
            if kept.text not in (" ", LABEL):
                self.is_after_a_space = kept.text == THIN
                self.previous = self.previous if kept.text == THIN else kept.text
            yield kept

    def kept(self, token: Token) -> Token | None:
        """What stands for a token and its arguments."""
        text = token.text
        if text.isspace() or text in _WORD_SPACES or text in _WIDE_SPACES or text in _KERNS:
            return token.reading(self.space(text))
        if text in _PAGE_BREAKS:
            self.stream.optional()
            return None
        if text == BREAK:
            self.skip_leading()
        if text in _IGNORED:
            self.skip_arguments(_IGNORED[text])
            return None
        if text in _UNWRAPPED:
            self.skip_arguments(_UNWRAPPED[text])
            if self.previous not in ("_", "^") and self.stream.takes("{"):
                self.braces.append(True)
            return None
        if text == "{":
            return self.group(token)
        if text == "}":
            return None if self.braces and self.braces.pop() else token
        if text in _TEXT:
            return self.words(token)
        return self.stacked(token) if text in _STACKS and all(self.braces) else token

    def skip_arguments(self, count: int) -> None:
        if count:
            self.stream.takes("*")
            self.stream.optional()
        for _ in range(count):
            self.argument()

    def skip_leading(self) -> None:
        r"""The star and the length of \\*[2ex]. After a space, a bracket is more likely the start of the next line."""
        if self.stream.peek() == "*":
            self.stream.single()
        is_closed_up = self.stream.peek() == "["
        self.stream.skip_spaces()
        if self.stream.peek() != "[":
            return
        tokens = [self.stream.single()]
        while tokens[-1].text != "]" and len(tokens) < _LONGEST_LENGTH and self.stream.peek():
            tokens.append(self.stream.single())
        inside = written(tokens[1:-1]).replace(" ", "")
        length = _LENGTH.fullmatch(inside)
        if not (tokens[-1].text == "]" and (is_closed_up or (length and "\\" not in inside))):
            self.stream.put_back(tokens)

    def argument(self) -> list[Token]:
        tokens = self.stream.argument()
        self.labels += [token for token in tokens if token.text == LABEL]
        return [token for token in tokens if token.text != LABEL]

    def space(self, text: str) -> str:
        if text in _WIDE_SPACES:
            self.skip_arguments(_WIDE_SPACES[text])
            return WIDE
        if text in _WORD_SPACES:
            return WIDE if self.is_after_a_space else THIN
        length = ""
        while text in _KERNS and not _LENGTH.fullmatch(length):
            if len(length) > _LONGEST_LENGTH:
                raise InputError(f"{text} lacks its length")
            length += self.stream.single().text.strip()
        return " "

    def group(self, brace: Token) -> Token | None:
        r"""Braces that are no argument may be empty, or hold {\rm words}, or a whole equation to colour it."""
        is_command = self.previous[0] == "\\" and self.previous not in (*_LAYOUT, *EQUALITIES)
        is_free = not is_command and self.previous not in ("_", "^", "}")
        if is_free and self.stream.takes("}"):
            return None
        if is_free and self.stream.takes(r"\rm"):
            self.stream.put_back([brace])
            return self.words(brace.reading(r"\mathrm"))
        is_left_out = False
        if self.previous in _LAYOUT and not self.braces:
            self.stream.put_back([brace])
            inside = self.stream.argument()
            self.stream.put_back([*inside, brace._replace(text="}", end=max(brace.end, self.stream.end))])
            is_left_out = any(token.text in EQUALITIES for token in inside)
        self.braces.append(is_left_out)
        return None if is_left_out else brace

    def words(self, command: Token) -> Token | None:
        self.stream.skip_spaces()
        if self.stream.peek() in _TEXT:
            return command
        inside = written(self.argument())
        if not inside.strip() and self.previous not in ("_", "^"):
            return None
        return command._replace(text=f"{command.text}{{{inside}}}", end=max(command.end, self.stream.end))

    def stacked(self, command: Token) -> Token:
        above, below = self.stream.argument(), self.stream.argument()
        if (sign := written(below).strip()) in EQUALITIES:
            return command.reading(sign)
        opening, closing = command.reading("{"), command.reading("}")
        self.stream.put_back([opening, *above, closing, opening, *below, closing])
        return command
