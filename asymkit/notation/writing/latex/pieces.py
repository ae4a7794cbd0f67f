"""A formula as a row of pieces, between which a line may break. Widths are in the points of widths.py."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from asymkit.notation.writing.latex.widths import width_of


class Start(IntEnum):
    """What a piece starts, from the best place for a break to the worst."""

    SIDE = 0
    TERM = 1
    FACTOR = 2
    CONTINUATION = 3
    """Such as the digits of a long number, or what follows the sign of an integral."""


class Piece(NamedTuple):
    """LaTeX that stays on one line."""

    code: str
    width: float
    start: Start = Start.FACTOR
    depth: int = 0
    """How many brackets are open in front of it."""
    size: int = 0
    """The place in `_SIZES` of the brackets that would enclose it."""
    nesting: int = 0
    """The most brackets that are open inside it."""
    cohesion: int = 0
    """How many terms and factors would be broken in front of it, although each could have a row to itself."""

    def with_prefix(self, code: str, start: Start | None = None) -> "Piece":
        start = self.start if start is None else start
        return self._replace(code=code + self.code, width=self.width + width_of(code), start=start)

    def with_suffix(self, code: str) -> "Piece":
        return self._replace(code=self.code + code, width=self.width + width_of(code))


_SIZES = ("", "big", "Big", "bigg", "Bigg")
TALL = _SIZES.index("bigg")
"""The size of a displayed fraction, integral or sum."""

_SHAPES = (("(", ")"), ("[", "]"), (r"\{", r"\}"))
"""From the inside out, as is the custom."""

_NARROW = 0.3
_FITTING = 0.85
"""Fractions of a row. The second leaves room for an indent and a sign."""


def piece(code: str, size: int = 0) -> Piece:
    return Piece(code, width_of(code), size=size)


def joined(pieces: Sequence[Piece]) -> Piece:
    """The pieces as one, which cannot be broken."""
    if len(pieces) == 1:
        return pieces[0]
    return pieces[0]._replace(
        code=" ".join(part.code for part in pieces),
        width=sum(part.width for part in pieces),
        size=max(part.size for part in pieces),
        nesting=max(part.nesting for part in pieces),
    )


def kept_together(pieces: list[Piece], row: float) -> list[Piece]:
    """A term or a factor, to be broken unwillingly if it fits in the `row`, and not at all if it is narrow."""
    width = sum(part.width for part in pieces)
    if width < _NARROW * row:
        return [joined(pieces)]
    if width < _FITTING * row:
        return [pieces[0], *(part._replace(cohesion=part.cohesion + 1) for part in pieces[1:])]
    return pieces


def bracketed(pieces: Sequence[Piece], shape: tuple[str, str] | None = None) -> list[Piece]:
    r"""In brackets of a fixed size, which unlike \left and \right may stand on different lines."""
    size = max(part.size for part in pieces)
    nesting = max(part.nesting for part in pieces)
    opener, closer = shape or _SHAPES[nesting % len(_SHAPES)]
    if size:
        opener = rf"\{_SIZES[size]}l{opener.strip()} "
        closer = rf" \{_SIZES[size]}r{closer.strip()}"
    # Brackets grow outwards until they are tall, and then their shapes tell them apart.
    outer = size + 1 if size < TALL - 1 else size
    inside = [part._replace(depth=part.depth + 1, size=outer, nesting=nesting + 1) for part in pieces]
    inside[0] = inside[0].with_prefix(opener, Start.FACTOR)._replace(depth=0)
    inside[-1] = inside[-1].with_suffix(closer)
    return inside
