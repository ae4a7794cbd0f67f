"""The syntax tree, which is the same for every notation. It has a few allowed kinds of node.

Besides the functions of one argument in `vocabulary.py`, a tree may call:

    diff(u, x)    diff(u, x, times)
    int(g, lower, upper)    int(g, t, lower, upper)    pvint(g, t, lower, upper), a principal value
    sum(g, j, lower, upper)
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from asymkit.notation.reading.tokens import Token

FIRST_BRACKETED_DERIVATIVE = 3
"""From this order on, u^(4) is a usual way to write u with four primes."""


class Kind(Enum):
    """What a node is. The comments give its parts."""

    NUMBER = auto()
    NAME = auto()
    BUILTIN = auto()  # e, i, pi, oo or a function, whatever else the vocabulary or the author means by that name.
    SUM = auto()  # The terms. Brackets make a sum of one term.
    PRODUCT = auto()  # The factors.
    NEGATIVE = auto()  # The x of -x.
    INVERSE = auto()  # The x of 1/x.
    POWER = auto()  # The base and the exponent.
    PRIMES = auto()  # What is differentiated. The token holds the primes.
    INDEX = auto()  # The series and the index.
    CALL = auto()  # The function, then its arguments.
    ORDER = auto()  # The u and the k of u^{(k)}, which is a derivative or a power.
    LIST = auto()  # In a row, the entries of a bracket that holds commas.
    ROW = auto()  # Factors, some of them side by side. How they group depends on what they stand for.
    PREFIX = auto()  # In a row, sin or d/dx without brackets: the parts of a call, less its first argument.


_MARKED = (Kind.POWER, Kind.PRIMES, Kind.ORDER)


class Joint(Enum):
    """What stands before a factor of a row."""

    TIMES = auto()
    OVER = auto()
    NOTHING = auto()
    BLANK = auto()  # White space.
    SPACE = auto()  # A space that was asked for, such as LaTeX's \,


@dataclass(frozen=True)
class Node:
    """A part of an expression. An error in it points at `token`."""

    kind: Kind
    token: Token
    parts: tuple["Node", ...] = ()
    joint: Joint = Joint.TIMES

    @property
    def name(self) -> str:
        """The text of a name, and nothing for any other kind of node."""
        return self.token.text if self.kind is Kind.NAME else ""

    @property
    def word(self) -> str:
        """The text of a name or of a builtin."""
        return self.token.text if self.kind in (Kind.NAME, Kind.BUILTIN) else ""

    def walk(self) -> Iterator["Node"]:
        """The node and all that is inside it, from left to right."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.parts))


class Syntax(NamedTuple):
    """What a reader makes of one text."""

    trees: Sequence[Node]
    """One for each side, or for each link of a chain a = b = c."""
    remarks: Sequence[str] = ()
    """A sentence for each liberty that was taken."""
    side: int | None = None
    """The sign that a condition such as "for a = 1" chooses."""
    approximate: bool = False
    """Whether some link is written with ~ or ≈."""


def named(name: str, column: int) -> Node:
    """A name, which the vocabulary gives its meaning."""
    return Node(Kind.NAME, Token("name", name, column))


def builtin(name: str, column: int) -> Node:
    """A constant or a function that no name can hide."""
    return Node(Kind.BUILTIN, Token("builtin", name, column))


def numbered(digits: str, column: int) -> Node:
    """A number without a sign."""
    return Node(Kind.NUMBER, Token("number", digits, column))


def called(function: str, column: int, *arguments: Node) -> Node:
    """A builtin function or operator with its arguments."""
    head = builtin(function, column)
    return Node(Kind.CALL, head.token, (head, *arguments))


def combined(kind: Kind, start: Token, parts: Sequence[Node]) -> Node:
    """The sum or product of `parts`, or the only part."""
    if len(parts) == 1:
        return parts[0]
    return Node(kind, start, tuple(parts))


def unbracketed(node: Node) -> Node:
    """What is inside any brackets around the whole node."""
    while node.kind is Kind.SUM and len(node.parts) == 1:
        (node,) = node.parts
    return node


def core(node: Node) -> Node:
    """A factor without its powers and primes: the (a + b) of (a + b)'^2."""
    while node.kind in _MARKED:
        node = node.parts[0]
    return node


def with_core(node: Node, new: Node) -> Node:
    """The same powers and primes on another core."""
    if node.kind not in _MARKED:
        return new
    return replace(node, parts=(with_core(node.parts[0], new), *node.parts[1:]))


def primed_name(node: Node) -> str:
    """The text of a name with any primes, as a variable of integration may have. It is empty for any other node."""
    node = unbracketed(node)
    if node.kind is Kind.PRIMES and node.parts[0].name:
        return node.parts[0].name + node.token.text
    return node.name
