"""One formula in any notation, as the sides of an equation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp

from asymkit.errors import InputError
from asymkit.notation.reading import syntax
from asymkit.notation.reading.parser import Vocabulary, build_sides
from asymkit.notation.reading.tree import Syntax


class Notation(NamedTuple):
    """A way of writing formulas."""

    recognises: Callable[[str], object]
    """Whether a text bears some mark of it."""
    read: Callable[[str, Any], Syntax]
    """From a text and the names that are known."""


_NOTATIONS = {
    "latex": Notation(lambda text: False, lambda text, _: Syntax(syntax.read(text))),
    "text": Notation(lambda text: True, lambda text, _: Syntax(syntax.read(text))),
}
"""A text is in the first of these that recognises it."""

NOTATIONS = ("text", "latex", "mathematica", "matlab")


class Numeral(sp.Symbol):
    """A decimal that may have been rounded. Its name is as Python's `Decimal` reads it: "0.250" or "7.713e-3"."""

    __slots__ = ()


@dataclass(frozen=True)
class Conventions:
    """How an author writes."""

    notation: str | None = None
    """One of `NOTATIONS`, or None to tell it from the text."""
    names: Mapping[str, str] = field(default_factory=dict)
    """The author's symbols, each with what it stands for in asymkit's notation."""


@dataclass(frozen=True)
class Reading:
    """What a formula was taken to say."""

    sides: tuple[sp.Expr, ...]
    """One expression, the two sides of an equation, or every link of a chain a = b = c. Decimals are exact."""
    as_typed: tuple[sp.Expr, ...]
    """The same, with a `Numeral` for each number that has a point or a power of ten written into it."""
    notation: str
    remarks: tuple[str, ...] = ()
    """A sentence for each liberty that was taken, such as leaving out O(B²)."""
    side: int | None = None
    """The one sign a of which it speaks, if it has a symbol such as χ₁ or ends in "for a = 1"."""
    approximate: bool = False
    """Whether some link is written with ~ or ≈."""


def read_formula(text: str, vocabulary: Vocabulary, conventions: Conventions) -> Reading:
    """Read `text`, or raise an `InputError` that names the cause."""
    notation = conventions.notation or next(name for name in _NOTATIONS if _NOTATIONS[name].recognises(text))
    if notation not in _NOTATIONS:
        raise InputError(f"the notation must be one of {', '.join(_NOTATIONS)}, not {notation!r}")
    found = _NOTATIONS[notation].read(text, None)
    sides = tuple(build_sides(found.trees, text, vocabulary))
    return Reading(sides, sides, notation)
