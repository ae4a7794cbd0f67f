"""The breaking of a display into rows, which LaTeX does not do itself.

Of all the ways to break it, the one of least total cost is taken, as TeX does for a paragraph (Knuth and Plass 1981).
"""

from collections.abc import Sequence
from math import ceil, inf

from asymkit.notation.writing.latex.pieces import Piece, Start, joined
from asymkit.notation.writing.latex.widths import width_of

_SHORT_LEFT = 0.2
"""A left side of at most this fraction of the width stands before the column of the other rows."""

_QUAD = 10
_DEEPEST_INDENT = 4
"""In quads. A row is indented by one, and one more for each bracket that is open."""

# Costs, in units of the cost of one more row.
_BREAK_COSTS = {Start.SIDE: -0.5, Start.TERM: 0, Start.FACTOR: 5, Start.CONTINUATION: 20}
_DEPTH_COST = 1.2
"""For each open bracket. It is above 1, so that a row is added if that keeps a bracket whole."""
_COHESION_COST = 8
"""For a term or a factor that is broken although it would fit on a row."""
_BURIED_COST = 3
"""For a side or a term that is broken, and did not start a row. Its start is then hard to find."""
_SLACK_COST = 0.8
"""For an empty row, falling as the square of the room that is left. It evens out the rows."""
_OVERFLOW_COST = 1000


def rows(sides: Sequence[Sequence[Piece]], width: float) -> list[str]:
    """The rows of an aligned environment for the equality of the sides. A single row has no alignment mark."""
    left, *others = sides
    rest = []
    for first, *more in others:
        # A row that held only "= 0" would look lost.
        is_slight = not more and first.width < 2 * _QUAD
        rest += [first.with_prefix("= ", Start.SIDE)._replace(cohesion=int(is_slight)), *more]
    whole = joined([*left, *rest])
    if whole.width <= width:
        return [whole.code]

    head = joined(left)
    if rest and head.width <= _SHORT_LEFT * width:
        room = width - head.width
        if max(part.width for part in rest) <= room - _DEEPEST_INDENT * _QUAD:
            first_row, *later = _broken(rest, room)
            return [f"{head.code} {first_row}", *later]
    return _broken([*left, *rest], width)


def _broken(pieces: Sequence[Piece], width: float) -> list[str]:
    """Each row from its alignment mark on."""
    openings = ["", *map(_opening, pieces[1:])]
    ends = _best_ends(pieces, openings, width)
    found = []
    start = 0
    while start < len(pieces):
        code = joined(pieces[start : ends[start]]).code
        if start == 0 and code.startswith("-"):
            # After the mark, it would be spaced as a subtraction.
            code = "{-}" + code[1:]
        found.append(f"&{openings[start]}{code}")
        start = ends[start]
    return found


def _best_ends(pieces: Sequence[Piece], openings: Sequence[str], width: float) -> list[int]:
    """For each piece, where a row that starts with it is best ended."""
    breaks = list(map(_break_cost, pieces))
    levels = list(map(_level, pieces))
    # For each piece, the least cost of the rows from it on.
    count = len(pieces)
    least = [*[inf] * count, 0]
    ends = [count] * count
    for start in reversed(range(count)):
        room = width - width_of(openings[start])
        highest = inf
        for end in range(start + 1, count + 1):
            room -= pieces[end - 1].width
            if room < 0 and end > start + 1:
                break
            cost = least[end] + 1 + (_OVERFLOW_COST if room < 0 else _SLACK_COST * (room / width) ** 2)
            if end < count:
                cost += breaks[end] + _BURIED_COST * (highest < levels[end])
                highest = min(highest, levels[end])
            if cost <= least[start]:
                least[start] = cost
                ends[start] = end
    return ends


def _break_cost(first: Piece) -> float:
    return _BREAK_COSTS[first.start] + _DEPTH_COST * first.depth + _COHESION_COST * first.cohesion


def _level(first: Piece) -> float:
    """How deep in the equation the break in front of this piece lies."""
    return first.depth + {Start.SIDE: -1, Start.TERM: 0}.get(first.start, 0.5)


def _opening(first: Piece) -> str:
    """The indent of a later row that starts with this piece, and the sign that says if it goes on with a product."""
    pairs, odd = divmod(min(1 + ceil(_level(first)), _DEEPEST_INDENT), 2)
    sign = r"\times " if first.start == Start.FACTOR else ""
    return r"\qquad " * pairs + r"\quad " * odd + sign
