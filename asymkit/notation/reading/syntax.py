"""The grammar: tokens become a tree with a few allowed kinds of node. Nothing is ever evaluated as Python.

It is read by recursive descent, with one method for each rule. Braces mean any number of times.

    equation = sum ["=" sum]
    sum      = product {product that starts with a sign}
    product  = signed {("*" | "/") signed}
    signed   = {"+" | "-"} power
    power    = marked [raised | "^" {"+" | "-"} marked]
    marked   = operand {primes | index | arguments}
    operand  = number | name | "∞" | "√" operand | "(" sum ")" | "[" sum "]"

What two readers could take in two ways, such as 1/2x or a^b^c, is refused.
"""

from collections.abc import Callable

from asymkit import limits
from asymkit.notation.reading.tokens import ParseError, Token, tokenise
from asymkit.notation.reading.tree import Kind, Node

_CLOSERS = {"(": ")", "[": "]"}
_STARTS_OF_OPERANDS = ("number", "name", "(", "[", "√", "∞")

_MOST_MARKS = 4
"""Marks on one operand. q'[n]'(x) has four, and a limit keeps the tree shallow."""


def read(text: str) -> list[Node]:
    """The tree of an expression, or the two trees of an equation."""
    return _Reader(text).equation()


class _Reader:
    """A place in the tokens. Each rule's method takes the tokens that it matches, and returns their tree."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = tokenise(text)
        self.position = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def previous(self) -> Token:
        return self.tokens[max(self.position - 1, 0)]

    def take(self) -> Token:
        token = self.next
        self.position += 1
        return token

    def equation(self) -> list[Node]:
        sides = [self.sum()]
        if self.next.kind == "=":
            self.take()
            sides.append(self.sum())
        if self.next.kind == "=":
            raise self.error("an equation has one '='")
        if self.next.kind != "end":
            raise self.unexpected()
        return sides

    def sum(self) -> Node:
        start = self.next
        terms = [self.product()]
        # The sign is left for the product, which reads it as part of its first factor.
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return _combined(Kind.SUM, start, terms)

    def product(self) -> Node:
        start = self.next
        factors = [self.signed(self.power)]
        while self.next.kind in ("*", "/"):
            sign = self.take()
            factor = self.signed(self.power)
            if sign.kind == "/":
                factor = Node(Kind.INVERSE, sign, (factor,))
            factors.append(factor)
        if self.next.kind in _STARTS_OF_OPERANDS:
            raise self.missing_sign()
        return _combined(Kind.PRODUCT, start, factors)

    def signed(self, rule: Callable[[], Node]) -> Node:
        """Any number of signs, and then what `rule` reads."""
        start = self.next
        negative = False
        while self.next.kind in ("+", "-"):
            if self.take().kind == "-":
                negative = not negative
        node = rule()
        return Node(Kind.NEGATIVE, start, (node,)) if negative else node

    def power(self) -> Node:
        base = self.marked()
        if self.next.kind not in ("^", "raised"):
            return base
        token = self.take()
        # A raised number, as in q², is both the sign of the power and its exponent.
        exponent = Node(Kind.NUMBER, token) if token.kind == "raised" else self.signed(self.marked)
        if self.next.kind in ("^", "raised"):
            raise self.error("a power of a power is ambiguous: write (a^b)^c or a^(b^c)")
        return Node(Kind.POWER, token, (base, exponent))

    def marked(self) -> Node:
        """An operand with its primes, its index and its arguments."""
        node = self.operand()
        for _ in range(_MOST_MARKS):
            if self.next.kind == "primes":
                node = self.with_primes(node)
            elif self.next.kind in ("[", "_") and _may_name_a_function(node):
                node = self.with_index(node)
            elif self.next.kind == "(" and _may_name_a_function(node):
                node = self.with_arguments(node)
            else:
                break
        return node

    def with_primes(self, node: Node) -> Node:
        if node.kind is Kind.NUMBER:
            raise self.error("a prime after a number is ambiguous: write (q^2)' or q'^2")
        return Node(Kind.PRIMES, self.take(), (node,))

    def with_index(self, series: Node) -> Node:
        """q[n-1], or q_{n-1} as in LaTeX."""
        if self.next.kind == "_":
            self.take()
        opener = self.take()
        (index,) = self.bracketed(opener)
        return Node(Kind.INDEX, series.token, (series, index))

    def with_arguments(self, function: Node) -> Node:
        opener = self.take()
        arguments = self.bracketed(opener, commas=True)
        return Node(Kind.CALL, opener, (function, *arguments))

    def operand(self) -> Node:
        if self.next.kind not in _STARTS_OF_OPERANDS:
            raise self.unexpected()
        token = self.take()
        if token.kind == "number":
            return Node(Kind.NUMBER, token)
        if token.kind == "name":
            return Node(Kind.NAME, token)
        if token.kind == "∞":
            return _name_for("oo", token)
        if token.kind == "√":
            if self.next.kind == "√":
                raise self.error("put the inner root in brackets")
            root = _name_for("sqrt", token)
            return Node(Kind.CALL, token, (root, self.operand()))
        return Node(Kind.SUM, token, self.bracketed(token))

    def bracketed(self, opener: Token, commas: bool = False) -> tuple[Node, ...]:
        """What stands between `opener`, which has been taken, and its closer: one sum, or several with `commas`."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.error(f"brackets are nested deeper than the limit of {limits.NESTING}", opener)
        parts = [self.sum()]
        while commas and self.next.kind == ",":
            self.take()
            parts.append(self.sum())
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opener)
        if self.next.kind != _CLOSERS[opener.kind]:
            raise self.unexpected()
        self.take()
        self.depth -= 1
        return tuple(parts)

    def error(self, message: str, token: Token | None = None) -> ParseError:
        """An error that points at `token`, by default the next one."""
        culprit = token or self.next
        return ParseError(message, self.text, culprit.column)

    def unexpected(self) -> ParseError:
        """The error for a next token that no rule can take."""
        if self.next.kind == "," and self.previous.kind == "number":
            return self.error("write a decimal with a point, not a comma: 0.4")
        if self.next.kind != "end":
            return self.error(f"{self.next.text!r} is not expected here")
        if self.position == 0:
            return self.error("the expression is empty")
        return self.error("the expression ends too soon")

    def missing_sign(self) -> ParseError:
        """The error for two operands side by side."""
        before = self.previous.text
        after = self.next.text
        return self.error(
            f"there is no sign between {before!r} and {after!r}: "
            f"write {before}*{after} for a product, and f(x) with brackets for a function"
        )


def _combined(kind: Kind, start: Token, parts: list[Node]) -> Node:
    """The sum or product of `parts`, or the only part."""
    if len(parts) == 1:
        return parts[0]
    return Node(kind, start, tuple(parts))


def _name_for(name: str, sign: Token) -> Node:
    """The name that a sign such as √ stands for."""
    return Node(Kind.NAME, Token("name", name, sign.column))


def _may_name_a_function(node: Node) -> bool:
    """Whether a bracket after it can hold an index or arguments: so for q, q[n] and q', but not (q + 1)'."""
    if node.kind is Kind.PRIMES:
        (primed,) = node.parts
        return primed.kind is not Kind.SUM
    return node.kind in (Kind.NAME, Kind.INDEX)
