"""A formula as a row of pieces, and the breaking of that row into lines. LaTeX does not break a display itself.

Widths are estimates, in units of about one letter. If they are too small a line runs into the margin, and if
they are too large it is broken sooner than it need be.
"""

from collections.abc import Sequence
from typing import NamedTuple

LINE = 66
"""The width of a line, on the page that document.py sets up."""

_SHORT_LINE = LINE / 3
"""A line is left shorter than this only if there is no other place to break it."""

_BRACKET_WIDTH = 1.2
"""The width of one enlarged bracket."""

BEFORE_SIGN = 0
"""The cost of a break before +, - or =. This and the next two only rank the places: the cheapest is taken."""

BETWEEN_FACTORS = 9
"""The cost of a break inside a product. Each bracket around a place adds 1, so signs in brackets still come first."""

LAST_RESORT = 99
"""The cost of a break that is to be made only if there is no other."""

_TALL = (r"\frac", r"\int", r"\sum")


class Piece(NamedTuple):
    """LaTeX that stays on one line. A line may start with it at the given cost."""

    code: str
    width: float
    cost: int = BETWEEN_FACTORS

    def with_prefix(self, code: str, width: float, cost: int = BETWEEN_FACTORS) -> "Piece":
        """With `code` in front. The piece then has a new start, and so a new cost."""
        return Piece(code + self.code, self.width + width, cost)

    def with_suffix(self, code: str, width: float) -> "Piece":
        """With `code` behind."""
        return Piece(self.code + code, self.width + width, self.cost)


def joined(pieces: Sequence[Piece]) -> Piece:
    """The pieces as one, which cannot be broken."""
    code = " ".join(piece.code for piece in pieces)
    width = sum(piece.width for piece in pieces)
    return Piece(code, width)


def dearer(pieces: Sequence[Piece], extra: int) -> list[Piece]:
    """The pieces, with each break among them costing `extra` more."""
    return [Piece(piece.code, piece.width, piece.cost + extra) for piece in pieces]


def bracketed(pieces: Sequence[Piece]) -> list[Piece]:
    r"""In brackets of a fixed size, which unlike \left and \right may stand on different lines."""
    code = joined(pieces).code
    is_tall = any(command in code for command in _TALL)
    size = r"\bigg" if is_tall else r"\big"
    inside = dearer(pieces, 1)
    inside[0] = inside[0].with_prefix(f"{size}l( ", _BRACKET_WIDTH)
    inside[-1] = inside[-1].with_suffix(f" {size}r)", _BRACKET_WIDTH)
    return inside


def broken_into_lines(pieces: Sequence[Piece]) -> list[str]:
    """The code of each line. The lines are filled one at a time, from the first."""
    lines = []
    while pieces:
        count = _count_on_first_line(pieces)
        lines.append(joined(pieces[:count]).code)
        pieces = pieces[count:]
    return lines


def _count_on_first_line(pieces: Sequence[Piece]) -> int:
    """All the pieces if they fit, and otherwise those before the last of the cheapest breaks that do."""
    badness = {}
    width = pieces[0].width
    for count, piece in enumerate(pieces[1:], start=1):
        # In order of weight: leave no short line, break cheaply, and break late.
        is_short = width < _SHORT_LINE
        badness[count] = (is_short, piece.cost, -count)
        width += piece.width
        if width > LINE:
            return min(badness, key=badness.__getitem__)
    return len(pieces)
