"""LaTeX source as tokens, each with its place. Comments and verbatim text are left out here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

PARAGRAPH = r"\par"
"""The token for a blank line."""

_VERBATIM = r"(?:[BL]?[vV]erbatim|lstlisting|minted|comment|filecontents|alltt)\*?"

_COMMENT = r"%[^\n]*(?:\n[ \t]*+(?!\n))?"
"""It takes the end of its line with it, unless a blank line follows."""

# Each closing mark is optional, so that text which lacks one is passed over only once.
_TOKEN = re.compile(
    rf"""
    (?P<plain>[^\\{{}}$%\#\n]{{1,80}}|[{{}}$\#])        # prose is quicker in runs; short ones keep a token's cost even
    |(?P<unread>
        {_COMMENT}
        |\\begin[ \t]*\{{(?P<name>{_VERBATIM})\}}(?!\}})(?s:.*?)(?:\\end[ \t]*\{{(?P=name)\}}|\Z)
        |\\(?:verb\*?+|lstinline)(?P<mark>[^A-Za-z\s{{\[]).*?(?:(?P=mark)|(?=\n)|\Z)
        |\\(?:url|href)\{{[^{{}}\n]*\}})                # in which % is no comment
    |(?P<command>\\[A-Za-z@]{{1,80}}|\\.)
    |(?P<blank>\n(?:[ \t]*\n)+)
    |(?P<space>\\?\n|\\)
    """,
    re.VERBOSE,
)

_ESCAPE_OR_COMMENT = re.compile(rf"(\\.)|{_COMMENT}")


@dataclass(frozen=True, eq=False)
class Source:
    """One file, with a line feed at the end of each line."""

    name: str
    text: str


class Token(NamedTuple):
    """A command, a character, or a run of characters that mean nothing special to TeX.

    It stands from `start` to `end` in its `source`. If a macro made it, that is where the macro was called.
    """

    text: str
    source: Source
    start: int
    end: int
    is_original: bool = False
    r"""Whether it has LaTeX's own meaning, as kept by \let, whatever the author has made of its name since."""

    @property
    def is_command(self) -> bool:
        return self.text[0] == "\\"

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def place(self) -> str:
        return f"{self.source.name}, line {self.line}"

    def reading(self, text: str) -> "Token":
        """Another token in the same place."""
        return Token(text, self.source, self.start, self.end)

    def characters(self) -> list["Token"]:
        """A run as a token for each character. Any other token stays whole."""
        if len(self.text) == 1 or self.is_command:
            return [self]
        return [Token(letter, self.source, at, at + 1) for at, letter in enumerate(self.text, self.start)]


def tokenise(source: Source) -> Iterator[Token]:
    r"""The tokens in order.

    >>> [token.text for token in tokenise(Source("", "5\\% {a+b}% c\n  \\alpha"))]
    ['5', '\\%', ' ', '{', 'a+b', '}', '\\alpha']
    """
    for match in _TOKEN.finditer(source.text):
        kind = match.lastgroup
        if kind == "plain" or kind == "command":
            yield Token(match[0], source, *match.span())
        elif kind != "unread":
            yield Token(PARAGRAPH if kind == "blank" else " ", source, *match.span())


def each_of(texts: str) -> frozenset[str]:
    """The commands or characters of a list that is parted by spaces."""
    return frozenset(texts.split())


def joined(texts: Iterable[str]) -> str:
    r"""Pieces of LaTeX as one, with a space where a command would run into a letter.

    >>> print(joined([r"\pi", "x", r"\pi", "2"]))
    \pi x\pi2
    """
    pieces: list[str] = []
    for text in filter(None, texts):
        if pieces and pieces[-1][0] == "\\" and pieces[-1][-1].isalpha() and text[0].isalpha():
            pieces.append(" ")
        pieces.append(text)
    return "".join(pieces)


def written(tokens: Iterable[Token]) -> str:
    """The LaTeX of some tokens."""
    return joined(token.text for token in tokens)


def quoted(tokens: list[Token]) -> str:
    """What the author typed for some tokens, on one line and without comments."""
    source = tokens[0].source
    own = [token for token in tokens if token.source is source]
    typed = source.text[min(token.start for token in own) : max(token.end for token in own)]
    return " ".join(_ESCAPE_OR_COMMENT.sub(r"\1", typed).split())
