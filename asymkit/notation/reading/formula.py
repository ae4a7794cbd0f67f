"""One formula in any notation, as the sides of an equation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from asymkit.errors import InputError
from asymkit.notation.reading import syntax
from asymkit.notation.reading.codes import mathematica, matlab, python
from asymkit.notation.reading.latex import grammar as latex
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.meaning.context import Numeral
from asymkit.notation.reading.names import authors_names
from asymkit.notation.reading.parser import meaning_of, within_limits
from asymkit.notation.reading.tokens import check_length
from asymkit.notation.reading.tree import Syntax
from asymkit.notation.reading.vocabulary import Vocabulary

__all__ = ["NOTATIONS", "Conventions", "Numeral", "Reading", "lexicon_of", "read_formula", "syntax_of"]


class Notation(NamedTuple):
    """A way of writing formulas."""

    recognises: Callable[[str, Lexicon], object]
    """Whether a text bears some mark of it. A name that the problem has taken is no mark."""
    read: Callable[[str, Lexicon], Syntax]
    """From a text and the names that are known."""


_NOTATIONS = {
    "mathematica": Notation(mathematica.recognises, mathematica.read),
    "python": Notation(python.recognises, python.read),
    "matlab": Notation(matlab.recognises, matlab.read),
    "latex": Notation(lambda text, _: latex.is_latex(text), latex.read),
    "text": Notation(lambda text, _: True, syntax.read),
}
"""A text is in the first of these that recognises it."""

NOTATIONS = ("text", "latex", "mathematica", "matlab", "python")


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
    r"""Read `text`, or raise an `InputError` that names the cause.

    >>> from asymkit.algebra.jets import Jet
    >>> x = sp.Symbol("x")
    >>> names = Vocabulary({"x": x, "y": Jet("y")}, x)
    >>> read_formula(r"\frac{dw}{dx} = 2x\sqrt{w(x)},", names, Conventions(names={"w": "y"})).sides
    (y', 2*sqrt(y)*x)
    """
    with within_limits():
        lexicon = lexicon_of(vocabulary, conventions)
        notation = _notation_of(text, conventions.notation, lexicon)
        found = _NOTATIONS[notation].read(text, lexicon)
        meaning = meaning_of(found.trees, text, lexicon)
    if found.side and meaning.side and found.side != meaning.side:
        raise InputError("the condition is for one side, and the symbols are those of the other")
    remarks = (*found.remarks, *meaning.remarks)
    return Reading(meaning.sides, meaning.as_typed, notation, remarks, found.side or meaning.side, found.approximate)


def syntax_of(text: str, vocabulary: Vocabulary, conventions: Conventions) -> tuple[str, Syntax]:
    """The notation of `text`, and its trees. The vocabulary need not have all of its names."""
    with within_limits():
        lexicon = lexicon_of(vocabulary, conventions)
        notation = _notation_of(text, conventions.notation, lexicon)
        return notation, _NOTATIONS[notation].read(text, lexicon)


def lexicon_of(vocabulary: Vocabulary, conventions: Conventions) -> Lexicon:
    """The problem's names, under the author's."""

    def read_key(key: str, lexicon: Lexicon) -> Syntax:
        notation = "latex" if "{" in key else _notation_of(key, None, Lexicon(vocabulary))
        return _NOTATIONS[notation].read(key, lexicon)

    return Lexicon(vocabulary, authors_names(conventions.names, vocabulary, read_key))


def _notation_of(text: str, chosen: str | None, lexicon: Lexicon) -> str:
    check_length(text)
    if chosen is None:
        return next(name for name, notation in _NOTATIONS.items() if notation.recognises(text, lexicon))
    if chosen not in _NOTATIONS:
        raise InputError(f"the notation must be one of {', '.join(NOTATIONS)}, not {chosen!r}")
    return chosen
