"""One formula in any notation, as the sides of an equation."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from asymkit.notation.reading.parser import Vocabulary, parse_sides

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


def read_formula(text: str, vocabulary: Vocabulary, conventions: Conventions) -> Reading:
    """Read `text`, or raise an `InputError` that names the cause."""
    sides = tuple(parse_sides(text, vocabulary))
    return Reading(sides, sides, "text")
