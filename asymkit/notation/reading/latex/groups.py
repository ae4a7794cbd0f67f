"""LaTeX as TeX first sees it: commands and characters, nested by their braces, with no comments."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from asymkit import limits
from asymkit.notation.reading.tokens import ParseError, check_length

_PIECE = re.compile(
    r"""
    (?P<comment>%[^\n]*)
    |(?P<blank>[\s\u200b\ufeff]+)
    |(?P<cc>(?<![A-Za-z])c\.(?:\s|\\,)?c\b\.?)      # The complex conjugate, in whatever font.
    |(?P<pv>(?<![A-Za-z])(?i:p\.v\.))                # A principal value.
    |(?P<defines>:=|=:)
    |(?P<dots>\.\.\.)
    |\\[A-Za-z]+|\\.|.
    """,
    re.VERBOSE | re.DOTALL,
)

_SPELLED = {"comment": " ", "blank": " ", "cc": "\\cc", "pv": "\\PV", "defines": "=", "dots": "\\dots"}

_DEEPEST = 3 * limits.NESTING
"""Braces inside one another. Many, such as those of a font, do not count towards the limit on nesting."""

_LONGEST_OPTION = 16
"""The characters that are looked at for something optional, such as the [2pt] of a new row."""


class Piece(NamedTuple):
    """A command, a character, a blank, or a group, whose text is its opening brace."""

    text: str
    column: int
    inside: Sequence["Piece"] = ()

    @property
    def is_group(self) -> bool:
        return self.text == "{"

    @property
    def contents(self) -> Sequence["Piece"]:
        """What it gives as the argument of a command."""
        return self.inside if self.is_group else [self]


def pieces_of(text: str) -> list[Piece]:
    """The outermost pieces of `text`."""
    check_length(text)
    pieces: list[Piece] = []
    around: list[tuple[list[Piece], int]] = []
    for match in _PIECE.finditer(text):
        column = match.start() + 1
        if match[0] == "{":
            around.append((pieces, column))
            pieces = []
            if len(around) > _DEEPEST:
                raise ParseError(f"braces are nested deeper than the limit of {limits.NESTING}", text, column)
        elif match[0] == "}":
            if not around:
                raise ParseError("this brace closes nothing", text, column)
            outer, start = around.pop()
            outer.append(Piece("{", start, pieces))
            pieces = outer
        else:
            pieces.append(Piece(_SPELLED.get(match.lastgroup or "", match[0]), column))
    if around:
        raise ParseError("this brace is never closed", text, around[-1][1])
    return pieces


def spelled(pieces: Sequence[Piece]) -> str:
    """The pieces as text again."""
    return "".join(f"{{{spelled(piece.inside)}}}" if piece.is_group else piece.text for piece in pieces)


class Stream:
    """A place in the pieces of one group."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.position = 0

    def __bool__(self) -> bool:
        return self.position < len(self.pieces)

    def take(self) -> Piece:
        self.position += 1
        return self.pieces[self.position - 1]

    def upcoming(self) -> str:
        """The text of the next piece that is not blank, or nothing at the end."""
        place = self.position
        while place < len(self.pieces) and self.pieces[place].text == " ":
            place += 1
        return self.pieces[place].text if place < len(self.pieces) else ""

    def skip_blanks(self) -> None:
        while self and self.pieces[self.position].text == " ":
            self.position += 1

    def argument(self) -> Sequence[Piece]:
        """The next group's contents, or the next piece."""
        self.skip_blanks()
        return self.take().contents if self else []

    def ahead(self, count: int) -> str:
        """The text of the next pieces, with one character for each: a backslash for a command."""
        return "".join(piece.text[0] for piece in self.pieces[self.position : self.position + count])

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Take the characters that match `pattern` here, if any do."""
        found = pattern.match(self.ahead(_LONGEST_OPTION))
        if found:
            self.position += found.end()
        return found
