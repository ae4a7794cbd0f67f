"""The macros of common packages, which a claim may use although it has no preamble to define them."""

import re
from collections.abc import Sequence

from asymkit.notation.reading.latex.groups import Piece, Stream, pieces_of, spelled

_DERIVATIVES = ("od", "pd", "dod", "dpd", "tod", "dv", "pdv", "odv", "diff", "diffp", "deriv", "pderiv")
r"""\od[2]{y}{x} and its like, of which some are also operators: \dv{x}."""

_TEMPLATES = {
    "\\abs": r"\lvert#\rvert",
    "\\order": r"\Oh(#)",
    "\\half": r"\frac12",
    **{f"\\d{letter}": rf"\,\dd {letter}" for letter in "fstxyz"},
}
"""A # is the argument."""

MACROS = frozenset({*_TEMPLATES, *(f"\\{name}" for name in _DERIVATIVES)})

_STAR = re.compile(r"\*")
_ORDER = re.compile(r"\*? ?(?:\[([0-9]+)\])?")


def expansion(macro: Piece, stream: Stream) -> list[Piece]:
    """What one of the `MACROS` stands for. Its arguments are taken from `stream`."""
    if macro.text not in _TEMPLATES:
        return _derivative(macro, stream)
    template = _TEMPLATES[macro.text]
    if "#" not in template:
        return _filled(template, macro)
    stream.match(_STAR)
    return _filled(template, macro, stream.argument())


def _derivative(macro: Piece, stream: Stream) -> list[Piece]:
    option = stream.match(_ORDER)
    order = (option and option[1]) or "1"
    arguments: list[Sequence[Piece]] = []
    while len(arguments) < 2 and stream.upcoming() == "{":
        arguments.append(stream.argument())
    # Without its arguments, \diff or \pd is only the d.
    if not arguments or (len(arguments) == 1 and macro.text == "\\diff"):
        return _filled(r"\dd #", macro, arguments[0] if arguments else [])
    if len(arguments) == 2 and spelled(arguments[0]).strip():
        return _filled(rf"\frac{{\dd^{{{order}}}(#)}}{{\dd #^{{{order}}}}}", macro, *arguments)
    return _filled(rf"\frac{{\dd^{{{order}}}}}{{\dd #^{{{order}}}}}", macro, arguments[-1])


def _filled(template: str, macro: Piece, *arguments: Sequence[Piece]) -> list[Piece]:
    """A template with the next argument for each #. An error in its own pieces points at the macro."""
    waiting = iter(arguments)

    def fill(pieces: Sequence[Piece]) -> list[Piece]:
        result: list[Piece] = []
        for piece in pieces:
            result += next(waiting) if piece.text == "#" else [Piece(piece.text, macro.column, fill(piece.inside))]
        return result

    return fill(pieces_of(template))
