"""What claims can be about: named equations and constants, and the symbols in which they are written."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol

import sympy as sp

from asymkit.algebra.expansion import Definitions
from asymkit.algebra.jets import Element, Jet
from asymkit.checking.trials.worlds import Trial
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.statements import Statement

Value = Callable[[int], Any]
"""A constant to some number of digits: a checked mpmath number, or an exact SymPy one."""

Case = Mapping[sp.Expr, sp.Expr]
"""A value for each sign in an equation."""


class Constant(NamedTuple):
    """A number that can be claimed."""

    meaning: str
    value: Value


class Subject(Protocol):
    """The water-wave analysis at one order, or a user's own problem."""

    @property
    def statements(self) -> Mapping[str, Statement]:
        """The derived equations by name."""

    @property
    def constants(self) -> Mapping[str, Constant]:
        """The constants by name."""

    @property
    def cases(self) -> list[Case]:
        """Values of signs, for each of which an equation must hold."""

    def on_side(self, sign: int) -> "Subject":
        """The same, for a claim that speaks of one sign only."""

    def holding(self, name: str) -> "Subject":
        """The same, with the equation or constant of this name if that is one of those behind the corrections."""

    def trials(self, statement: Statement, own: bool = False) -> list[Trial]:
        """The ways to try a claim about an equation. If `own`, with the file's parameters and no others."""

    def why_missing(self, name: str) -> str | None:
        """If a limit may have kept the equation of this name from being derived, a sentence that says so."""

    def definitions(self, name: str) -> Definitions:
        """The named sub-expressions that an equation may use."""

    def vocabulary(self, name: str) -> Vocabulary:
        """The symbols for a claim about one equation."""


class Subjects(Protocol):
    """The subjects of one claims file. They differ only where a claim has settings of its own."""

    own_keys: tuple[str, ...]
    """The settings that a claim may have."""

    def subject(self, own: Mapping[str, Any]) -> Subject:
        """The subject that the file's settings choose, once a claim's `own` are put over them."""


def symbols_of(statements: Iterable[Statement]) -> dict[str, sp.Expr]:
    """Every symbol of the statements by its name, without primes."""
    found: dict[str, sp.Expr] = {}
    for statement in statements:
        parts = [statement.left, statement.right, *statement.given]
        if statement.variable is not None:
            parts.append(statement.variable)
        for part in parts:
            # The q of q[n-1] is a series, which a vocabulary lists apart.
            series = {element.args[0] for element in part.atoms(Element)}
            for symbol in part.free_symbols - series:
                name = symbol.name.rstrip("'")
                found[name] = symbol.function if isinstance(symbol, Jet) else symbol
    return found
