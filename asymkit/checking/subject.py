"""What claims can be about: named equations and constants, and the symbols in which they are written."""

from collections.abc import Iterable, Mapping
from typing import Protocol

import sympy as sp

from asymkit.algebra.expansion import Definitions
from asymkit.algebra.jets import Element, Jet
from asymkit.checking.numbers import Value
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.statements import Statement


class Subject(Protocol):
    """The water-wave analysis at one order, or a user's own problem."""

    @property
    def statements(self) -> Mapping[str, Statement]:
        """The derived equations by name."""

    @property
    def constants(self) -> Mapping[str, tuple[str, Value]]:
        """Each constant's meaning, and the function that evaluates it."""

    @property
    def cases(self) -> list[dict[sp.Expr, sp.Expr]]:
        """Values of signs, for each of which an equation must hold."""

    def definitions(self, name: str) -> Definitions:
        """The named sub-expressions that an equation may use."""

    def vocabulary(self, name: str) -> Vocabulary:
        """The symbols for a claim about one equation."""


def symbols_of(statements: Iterable[Statement]) -> dict[str, sp.Expr]:
    """Every symbol of the statements by its name, without primes."""
    found: dict[str, sp.Expr] = {}
    for statement in statements:
        for part in (statement.left, statement.right, *statement.given, statement.variable or sp.S.Zero):
            symbols = part.free_symbols - {e.args[0] for e in part.atoms(Element)}
            found |= {s.name.rstrip("'"): s.function if isinstance(s, Jet) else s for s in symbols}
    return found
