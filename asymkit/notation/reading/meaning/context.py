"""A place in a formula: the names that are known there, and the integrals that are around it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Int, Jet
from asymkit.errors import InputError
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import ParseError
from asymkit.notation.reading.tree import Node, primed_name
from asymkit.notation.reading.vocabulary import Vocabulary


class Numeral(sp.Symbol):
    """A decimal that may have been rounded. Its name is as Python's `Decimal` reads it: "0.250" or "7.713e-3"."""

    __slots__ = ()


class Outer(sp.Function):
    """``Outer(value, level)``: in an integrand, a value that is taken at the variable of an outer level.

    A jet does not say where it is evaluated, so this does until the value has been moved out of the integral.
    """

    nargs = 2


def at_own_level(part: sp.Expr, rules: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """With symbols replaced. An integral inside it has a variable of its own, so only its bounds change."""
    if not part.args:
        return rules.get(part, part)
    kept = part.args[:1] if isinstance(part, Int) else ()
    changed = (*kept, *(at_own_level(argument, rules) for argument in part.args[len(kept) :]))
    return part if changed == part.args else part.func(*changed)


class Level(NamedTuple):
    """One integral. The levels are counted from 1, and level 0 is the formula itself."""

    names: frozenset[str]
    """What its variable of integration is called."""
    symbol: sp.Symbol
    is_guessed: bool = False
    """Whether the name was told from the integrand."""


@dataclass
class Notes:
    """What has been found while reading one formula."""

    values: dict[tuple[int, int, bool], tuple[Node, sp.Expr]] = field(default_factory=dict)
    """By the id of a node, its level, and whether numerals are kept. The node is held so that its id is not reused."""
    groupings: dict[int, Node] = field(default_factory=dict)
    """The plain tree for each row, by its id."""
    remarks: list[str] = field(default_factory=list)
    sides: dict[int, Node] = field(default_factory=dict)
    """The signs that some name has chosen."""


@dataclass(frozen=True)
class Context:
    """`text` is kept only to be shown in errors."""

    text: str
    lexicon: Lexicon
    levels: tuple[Level, ...] = ()
    keeps_numerals: bool = False
    notes: Notes = field(default_factory=Notes)

    def build(self, node: Node) -> sp.Expr:
        """The value of a node."""
        raise NotImplementedError

    @property
    def vocabulary(self) -> Vocabulary:
        return self.lexicon.vocabulary

    def error(self, message: str, node: Node) -> ParseError:
        return ParseError(message, self.text, node.token.column)

    @contextmanager
    def blaming(self, node: Node) -> Iterator[None]:
        """Make a refusal from the block point at `node`."""
        try:
            yield
        except InputError as refusal:
            raise self.error(str(refusal), node) from None

    def level_of(self, node: Node) -> int | None:
        """The level whose variable the node names, if it names one."""
        name = primed_name(node)
        for level in range(len(self.levels), 0, -1):
            if name in self.levels[level - 1].names:
                return level
        return 0 if self.lexicon.is_variable(name) else None

    def variable_at(self, level: int) -> sp.Expr:
        return self.at(self.levels[level - 1].symbol if level else self.vocabulary.variable, level)

    def at(self, value: sp.Expr, level: int) -> sp.Expr:
        """A function, taken at the variable of that level."""
        return value if level == len(self.levels) else Outer(value, level)

    def varies(self, value: sp.Expr) -> bool:
        """Whether a value changes with the variable of this level."""
        if isinstance(value, Outer):
            return False
        if value.is_Symbol:
            return isinstance(value, Jet) or value == self.vocabulary.variable or value in self.vocabulary.slopes
        parts = value.args[1:] if isinstance(value, Int) else value.args
        return any(map(self.varies, parts))

    def is_constant(self, value: sp.Expr) -> bool:
        """Whether it changes with the variable of no level."""
        return not self.varies(value) and not value.has(Outer)
