"""The grammar that the languages share. Braces mean any number of times.

    statement = side {("==" | "=") side}
    sum       = product {product that starts with a sign}
    product   = signed {("*" | "/") signed}
    signed    = {"+" | "-"} power
    power     = marked ["^" signed]
    marked    = operand {mark}

A language supplies the rules for an operand and for a mark, such as a prime or arguments.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from asymkit import limits
from asymkit.algebra.jets import Jet
from asymkit.notation.reading.cursor import CLOSERS, SECOND_EQUATION, Cursor
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Token, ambiguity
from asymkit.notation.reading.tree import (
    Kind,
    Node,
    Syntax,
    builtin,
    called,
    combined,
    core,
    named,
    numbered,
    unbracketed,
)

LINKS = ("==", "=")


def blanked(text: str, pattern: re.Pattern[str]) -> str:
    """With spaces in place of what matches, so that the rest keeps its columns."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


def quotient(above: Node, below: Node) -> Node:
    return Node(Kind.PRODUCT, above.token, (above, Node(Kind.INVERSE, below.token, (below,))))


def primed(function: Node, order: int) -> Node:
    """A derivative. Past the limit, its order needs only to be large enough to be refused."""
    primes = "'" * min(order, limits.DERIVATIVES + 1)
    return Node(Kind.PRIMES, Token("primes", primes, function.token.column), (function,)) if order else function


class Code(Cursor):
    """Each rule's method takes the tokens that it matches, and returns their tree."""

    def __init__(self, text: str, tokens: list[Token], lexicon: Lexicon) -> None:
        super().__init__(text, tokens)
        self.lexicon = lexicon
        self.remarks: list[str] = []
        self.argument = ""  # The s of chi[s_] := … or of @(s) …, where that is another name for the variable.

    def operand(self) -> Node:
        """A number, a name or a bracket."""
        raise NotImplementedError

    def mark(self, node: Node) -> Node | None:
        """The node with the mark that comes next, if one does."""
        raise NotImplementedError

    def side(self) -> Node:
        """One side of an equation."""
        return self.sum()

    def entry(self) -> Node | None:
        """An argument, or None for an option that does not change the value."""
        return self.sum()

    def is_juxtaposed(self) -> bool:
        """Whether a factor follows with no sign before it."""
        return False

    def statement(self) -> list[Node]:
        """The sides of an equation, without the name that it is given in eq = a == b."""
        sides = [self.side()]
        links = []
        while self.next.kind in LINKS:
            links.append(self.take().kind)
            sides.append(self.side())
        return sides[1:] if links[:2] == ["=", "=="] else sides

    def finished(self, sides: Sequence[Node]) -> Syntax:
        """Only punctuation may be left."""
        while self.next.kind in (";", ","):
            self.take()
        if self.next.kind == "end":
            return Syntax(sides, list(dict.fromkeys(self.remarks)))
        if self.previous.kind in (";", ",") and self.next.kind != "number":
            raise self.error(SECOND_EQUATION)
        raise self.unexpected()

    def sum(self) -> Node:
        start = self.next
        terms = [self.product()]
        # The sign is left for the product, which reads it as part of its first factor.
        while self.next.kind in ("+", "-"):
            terms.append(self.product())
        return combined(Kind.SUM, start, terms)

    def product(self) -> Node:
        start = self.next
        factors = [self.signed()]
        while self.next.kind in ("*", "/") or self.is_juxtaposed():
            sign = self.take() if self.next.kind in ("*", "/") else start
            factor = self.signed()
            factors.append(Node(Kind.INVERSE, sign, (factor,)) if sign.kind == "/" else factor)
        return combined(Kind.PRODUCT, start, factors)

    def signed(self) -> Node:
        start = self.next
        negative = self.signs()
        node = self.power()
        return Node(Kind.NEGATIVE, start, (node,)) if negative else node

    def signs(self) -> bool:
        """Take any number of signs, and say whether they make a minus."""
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        return negative

    def power(self) -> Node:
        """a^b^c is a^(b^c)."""
        base = self.marked()
        if self.next.kind != "^":
            return base
        sign = self.take()
        with self.nested(sign):
            return Node(Kind.POWER, sign, (base, self.signed()))

    def marked(self) -> Node:
        node = self.operand()
        for _ in range(limits.NESTING):
            if (longer := self.mark(node)) is None:
                return node
            node = longer
        raise self.too_deep(self.next)

    def entries(self) -> list[Node]:
        """What stands in the bracket that comes next, with commas between."""
        opener = self.take()
        with self.nested(opener):
            entries = [self.entry()]
            while self.next.kind == ",":
                self.take()
                entries.append(self.entry())
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opener)
        self.expect(CLOSERS[opener.kind])
        if not any(entries):
            raise self.error("there is no expression in this bracket", opener)
        return [entry for entry in entries if entry is not None]

    def bracket(self) -> Node:
        """Brackets round a sum, or else a list."""
        opener = self.next
        entries = self.entries()
        return Node(Kind.SUM if len(entries) == 1 and opener.kind == "(" else Kind.LIST, opener, tuple(entries))

    def number(self) -> Node:
        """One that may end in the imaginary unit, as 4i and 1j do."""
        token = self.take()
        digits = numbered(token.text.rstrip("ij"), token.column)
        if digits.token.text == token.text:
            return digits
        return Node(Kind.PRODUCT, token, (digits, builtin("i", token.column)))

    def bind(self, name: str) -> None:
        """Take the argument of a definition for the variable, unless it has a meaning of its own."""
        if self.lexicon.variables and not self.lexicon.knows(name):
            self.argument = name

    def symbol(self, name: str, column: int) -> Node:
        return named(min(self.lexicon.variables) if name == self.argument else name, column)

    def with_primes(self, node: Node) -> Node:
        if node.kind is Kind.NUMBER:
            raise self.error(ambiguity(f"(q^{node.token.text})'", f"q'^{node.token.text}") + ", for a function q")
        return Node(Kind.PRIMES, self.take(), (node,))

    def is_own_function(self, name: str) -> bool:
        """Whether the problem has a function or a series of this name. That hides one of the language's."""
        lexicon = self.lexicon
        value = lexicon.value(name)
        varies = value is not None and (value.has(Jet) or lexicon.vocabulary.variable in value.free_symbols)
        return varies or lexicon.series(name) is not None or lexicon.ours(name) in lexicon.vocabulary.functions

    def applied(self, head: Node, arguments: Sequence[Node]) -> Node:
        """A function at its variable, a term of a series, or both at once as in q(n, x)."""
        head = unbracketed(head)
        if self.lexicon.series(core(head).name) is None or len(arguments) > 2:
            return Node(Kind.CALL, head.token, (head, *arguments))
        index, *point = arguments
        # An index that turns out to be the variable is told apart when the tree is given its meaning.
        term = Node(Kind.INDEX, head.token, (head, index))
        return Node(Kind.CALL, head.token, (term, *point)) if point else term

    def derivative(self, head: Node, arguments: Sequence[Node]) -> Node:
        """Of the first argument. Each of the others is the variable, or a list of it and an order."""
        node, *variables = arguments
        if not 0 < len(variables) <= limits.DERIVATIVES:
            raise self.error(f"{head.word} needs the variable, from 1 to {limits.DERIVATIVES} times", head.token)
        for variable in variables:
            parts = variable.parts if variable.kind is Kind.LIST else (variable,)
            node = called("diff", head.token.column, node, *parts)
        return node

    def over_ranges(self, operator: str, head: Node, body: Node, ranges: Sequence[Node]) -> Node:
        """An integral or a sum. Each range is a list of a letter and two bounds, and the innermost comes first."""
        if not ranges or any(limit.kind is not Kind.LIST or len(limit.parts) != 3 for limit in ranges):
            raise self.error(f"{head.word} needs a range: its variable, and a lower and an upper bound", head.token)
        if len(ranges) > limits.NESTING:
            raise self.too_deep(head.token)
        for limit in ranges:
            body = called(operator, head.token.column, body, *limit.parts)
        return body

    def pair(self, head: Node, arguments: Sequence[Node]) -> tuple[Node, Node]:
        """The arguments of a function that takes two."""
        if len(arguments) != 2:
            raise self.error(f"{head.word} takes two arguments", head.token)
        first, second = arguments
        return first, second

    def signed_text(self, token: Token) -> Node:
        """The number or fraction in a string, such as '-0.25' or '1/3'."""
        match = re.fullmatch(r"\s*(-?)([0-9.]+(?:e[-+]?[0-9]+)?)(?:/([0-9]+))?\s*", token.text[1:-1])
        if match is None:
            raise self.error("only a number can be read from a string: write the rest without quotes", token)
        sign, above, below = match.groups()
        node = numbered(above, token.column)
        node = quotient(node, numbered(below, token.column)) if below else node
        return Node(Kind.NEGATIVE, replace(token, kind="-"), (node,)) if sign else node
