"""The breaking of a display into rows, which LaTeX does not do itself.

Of all the ways to break it, the one of least total cost is taken, as TeX does for a paragraph (Knuth and Plass 1981).
"""

from collections.abc import Sequence
from math import inf

from asymkit.notation.writing.latex.pieces import Piece, Start, joined
from asymkit.notation.writing.latex.widths import width_of

_SHORT_LEFT = 0.2
"""A left side of at most this fraction of the width stands before the column of the other rows."""

_QUAD = 10
_DEEPEST_INDENT = 4
"""In quads. A row is indented by one, and one more for each bracket that is open."""

# Costs, in units of the cost of one more row.
_BREAK_COSTS = {Start.SIDE: -0.5, Start.TERM: 0, Start.FACTOR: 2.5, Start.CONTINUATION: 12}
_DEPTH_COST = 1.2
"""For each open bracket. It is above 1, so a row is added if that keeps a bracket whole."""
_SLACK_COST = 0.8
"""For an empty row, falling as the square of the room that is left. It evens out the rows."""
_OVERFLOW_COST = 1000


def rows(sides: Sequence[Sequence[Piece]], width: float) -> list[str]:
    """The rows of an aligned environment for the equality of the sides. A single row has no alignment mark."""
    left, *others = sides
    rest = []
    for first, *more in others:
        rest += [first.with_prefix("= ", Start.SIDE), *more]
    whole = joined([*left, *rest])
    if whole.width <= width:
        return [whole.code]

    head = joined(left)
    if rest and head.width <= _SHORT_LEFT * width:
        first_row, *later = _broken(rest, width - head.width)
        return [f"{head.code} {first_row}", *later]
    return _broken([*left, *rest], width)


def _broken(pieces: Sequence[Piece], width: float) -> list[str]:
    """Each row from its alignment mark on."""
    openings = ["", *map(_opening, pieces[1:])]
    # For each piece, the least cost of the rows from it on, and where the first of those rows ends.
    count = len(pieces)
    least = [*[inf] * count, 0]
    ends = [count] * count
    for start in reversed(range(count)):
        room = width - _QUAD * _indent(pieces[start]) * bool(start) - width_of(_sign(pieces[start])) * bool(start)
        for end in range(start + 1, count + 1):
            room -= pieces[end - 1].width
            if room < 0 and end > start + 1:
                break
            cost = least[end] + 1 + (_OVERFLOW_COST if room < 0 else _SLACK_COST * (room / width) ** 2)
            if end < count:
                cost += _BREAK_COSTS[pieces[end].start] + _DEPTH_COST * pieces[end].depth
            if cost <= least[start]:
                least[start] = cost
                ends[start] = end

    found = []
    start = 0
    while start < count:
        code = joined(pieces[start : ends[start]]).code
        # After the mark, a leading minus would be spaced as a subtraction.
        found.append(f"&{{-}}{code[1:]}" if start == 0 and code.startswith("-") else f"&{openings[start]}{code}")
        start = ends[start]
    return found


def _indent(first: Piece) -> int:
    """In quads, for a later row that starts with this piece."""
    if first.start == Start.SIDE:
        return 0
    return min(1 + first.depth + (first.start != Start.TERM), _DEEPEST_INDENT)


def _sign(first: Piece) -> str:
    """A row that goes on with a product says so."""
    return r"\times " if first.start == Start.FACTOR else ""


def _opening(first: Piece) -> str:
    pairs, odd = divmod(_indent(first), 2)
    return r"\qquad " * pairs + r"\quad " * odd + _sign(first)
