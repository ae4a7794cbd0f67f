"""The grammar: tokens become a tree with a few allowed kinds of node. Nothing is ever evaluated as Python."""

from dataclasses import dataclass

from asymkit import limits
from asymkit.notation.reading.tokens import ParseError, Token, tokenise

_CLOSERS = {"(": ")", "[": "]"}
_STARTS = ("number", "name", "(", "[", "√", "∞")


@dataclass(frozen=True)
class Node:
    """`kind` is number, name, sum, product, negative, inverse, power, primes, index or call."""

    kind: str
    token: Token
    parts: tuple["Node", ...] = ()


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.position, self.depth = text, tokenise(text), 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def error(self, message: str, token: Token | None = None) -> ParseError:
        return ParseError(message, self.text, (token or self.next).column)

    def nested(self, opener: Token, several: bool = False) -> tuple[Node, ...]:
        """What stands between brackets."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.error(f"brackets are nested deeper than the limit of {limits.NESTING}", opener)
        parts = [self.sum()]
        while several and self.next.kind == ",":
            self.take()
            parts.append(self.sum())
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opener)
        if self.next.kind != _CLOSERS[opener.kind]:
            raise self.unexpected()
        self.take()
        self.depth -= 1
        return tuple(parts)

    def unexpected(self) -> ParseError:
        token, before = self.next, self.tokens[max(self.position - 1, 0)]
        if token.kind == "," and before.kind == "number":
            return self.error("write a decimal with a point, not a comma: 0.4")
        if token.kind == "end":
            return self.error("the expression ends too soon" if self.position else "the expression is empty")
        return self.error(f"{token.text!r} is not expected here")

    def sum(self) -> Node:
        token, parts = self.next, [self.product()]
        while self.next.kind in ("+", "-"):
            parts.append(self.product())
        return Node("sum", token, tuple(parts)) if len(parts) > 1 else parts[0]

    def product(self) -> Node:
        token, parts = self.next, [self.signed()]
        while self.next.kind in ("*", "/"):
            sign = self.take()
            parts.append(self.signed() if sign.kind == "*" else Node("inverse", sign, (self.signed(),)))
        if self.next.kind in _STARTS:
            before, after = self.tokens[self.position - 1].text, self.next.text
            raise self.error(
                f"there is no sign between {before!r} and {after!r}: "
                f"write {before}*{after} for a product, and f(x) with brackets for a function"
            )
        return Node("product", token, tuple(parts)) if len(parts) > 1 else parts[0]

    def signed(self, exponent: bool = False) -> Node:
        token, negative = self.next, False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        node = self.marked() if exponent else self.power()
        return Node("negative", token, (node,)) if negative else node

    def power(self) -> Node:
        base = self.marked()
        if self.next.kind == "raised":
            token = self.take()
            node = Node("power", token, (base, Node("number", token)))
        elif self.next.kind == "^":
            node = Node("power", self.take(), (base, self.signed(exponent=True)))
        else:
            return base
        if self.next.kind in ("^", "raised"):
            raise self.error("a power of a power is ambiguous: write (a^b)^c or a^(b^c)")
        return node

    def marked(self) -> Node:
        """An operand with its primes, its index and its arguments."""
        node = self.operand()
        for _ in range(4):
            named = node.kind in ("name", "index") or (node.kind == "primes" and node.parts[0].kind != "sum")
            if self.next.kind == "primes":
                if node.kind == "number":
                    raise self.error("a prime after a number is ambiguous: write (q^2)' or q'^2")
                node = Node("primes", self.take(), (node,))
            elif self.next.kind in ("[", "_") and named:
                opener = self.take() if self.next.kind == "[" else (self.take(), self.take())[1]
                node = Node("index", node.token, (node, *self.nested(opener)))
            elif self.next.kind == "(" and named:
                node = Node("call", self.next, (node, *self.nested(self.take(), several=True)))
        return node

    def operand(self) -> Node:
        if self.next.kind not in _STARTS:
            raise self.unexpected()
        token = self.take()
        if token.kind in _CLOSERS:
            return Node("sum", token, self.nested(token))
        if token.kind == "√":
            if self.next.kind == "√":
                raise self.error("put the inner root in brackets")
            return Node("call", token, (Node("name", Token("name", "sqrt", token.column)), self.operand()))
        if token.kind == "∞":
            return Node("name", Token("name", "oo", token.column))
        return Node(token.kind, token)


def read(text: str) -> list[Node]:
    """The tree of an expression, or the two trees of an equation."""
    reader = _Reader(text)
    sides = [reader.sum()]
    if reader.next.kind == "=":
        reader.take()
        sides.append(reader.sum())
    if reader.next.kind == "=":
        raise reader.error("an equation has one '='")
    if reader.next.kind != "end":
        raise reader.unexpected()
    return sides
