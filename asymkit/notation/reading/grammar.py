"""The grammar that plain text and LaTeX share. Nothing is ever evaluated as Python.

It is read by recursive descent, with one method for each rule. Braces mean any number of times.

    formula = sum {("=" | "~") sum}
    sum     = term {term that starts with a sign}
    term    = product | "…" | "O(" anything ")"
    product = signed {["*" | "/"] signed}
    signed  = {"+" | "-"} (derivative | factor)

A notation supplies the rule for a factor. Factors that stand side by side make a row, which is left flat: whether
q(f) is a product, or where the argument of sin ends, depends on what the names stand for (meaning/rows.py).

Lark and pylatexenc were tried. Lark's Earley parser can return every parse of an ambiguous text, but it is the names
that choose among them, so the work would only move. Its import costs about 50 ms at each start, it has no limit on
nesting, and its errors list terminals where these name the cause. pylatexenc finds groups and macros, but leaves
F^2q_0' as one run of characters, and holds to the braces where papers do not, as in \\exp{\\bigg(x}\\bigg).
"""

from dataclasses import replace
from typing import ClassVar

from asymkit.notation.reading.conditions import without_condition
from asymkit.notation.reading.cursor import CLOSERS, Cursor
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, ParseError, Token, ambiguity
from asymkit.notation.reading.tree import (
    Joint,
    Kind,
    Node,
    Syntax,
    builtin,
    called,
    combined,
    core,
    numbered,
    unbracketed,
)

SIGNS = ("+", "-")
_LINKS = ("=", "~")
_ORDER_SYMBOLS = ("O", "o", "Ocal")
_JOINTS = {Gap.NONE: Joint.NOTHING, Gap.BLANK: Joint.BLANK}


class Grammar(Cursor):
    """Each rule's method takes the tokens that it matches, and returns their tree."""

    STARTS: ClassVar[tuple[str, ...]]
    """The kinds of token with which a factor can start."""

    def __init__(self, text: str, tokens: list[Token], lexicon: Lexicon) -> None:
        tokens, self.remarks, self.side = without_condition(text, tokens, lexicon)
        super().__init__(text, tokens)
        self.lexicon = lexicon
        self.brackets: list[str] = []

    def factor(self) -> Node:
        """An operand with its primes, its index and its power."""
        raise NotImplementedError

    def exponent(self) -> Node | None:
        """The exponent that comes next, if one does."""
        raise NotImplementedError

    def formula(self) -> Syntax:
        sides = [self.sum()]
        approximate = False
        while self.next.kind in _LINKS:
            approximate |= self.take().kind == "~"
            start = self.position
            if terms := self.terms():
                sides.append(combined(Kind.SUM, self.tokens[start], terms))
            elif len(sides) == 1:
                sides.append(self.negligible(sides[0]))
            if self.next.kind in _LINKS:
                self.check_one_equation(start)
        if self.next.kind != "end":
            raise self.unexpected()
        return Syntax(sides, list(dict.fromkeys(self.remarks)), self.side, approximate)

    def negligible(self, left: Node) -> Node:
        """The right side of a − b = O(ε). But a = O(ε) gives only the size of a."""
        if len(unbracketed(left).parts) < 2 or unbracketed(left).kind is not Kind.SUM:
            raise self.error("an order of magnitude alone cannot be checked: give the leading term", self.previous)
        return numbered("0", self.previous.column)

    def sum(self) -> Node:
        start = self.next
        terms = self.terms()
        if not terms:
            raise self.error("nothing is left here once the small terms are left out", start)
        return combined(Kind.SUM, start, terms)

    def terms(self) -> list[Node]:
        """The terms of a sum, less those that are only hinted at."""
        terms = []
        dots = None
        while True:
            if omitted := self.omitted_term():
                dots = omitted if omitted.kind == "dots" else dots
            elif dots and self.peek(1).text != "cc":
                raise self.error("the terms that these dots stand for are needed: write them out, or as a sum", dots)
            else:
                terms.append(self.product())
            # The sign is left for the product, which reads it as part of its first factor.
            if self.next.kind not in SIGNS:
                return terms

    def omitted_term(self) -> Token | None:
        """Pass over + … or + O(ε²), and return its first token."""
        ahead = int(self.next.kind in SIGNS)
        first = self.peek(ahead)
        is_order = first.kind == "name" and first.text in _ORDER_SYMBOLS and not self.lexicon.knows(first.text)
        if first.kind == "dots":
            self.position += ahead + 1
            self.remarks.append("the terms written as dots are left out")
        elif is_order and self.peek(ahead + 1).kind in CLOSERS:
            self.position = self.after_bracket(self.position + ahead + 1)
            self.remarks.append("the terms in O(…) are left out")
        else:
            return None
        return first

    def product(self) -> Node:
        start = self.next
        factors: list[Node] = []
        negated = []
        before = []
        joint: Joint | None = Joint.TIMES
        while joint is not None:
            before.append(self.previous)
            negated.append(self.signs())
            factor = self.derivative() if self.at_derivative() else self.factor()
            factors.append(replace(factor, joint=joint))
            joint = self.joint(factor)

        if all(part.joint in (Joint.TIMES, Joint.OVER) and core(part).kind is not Kind.PREFIX for part in factors):
            return combined(Kind.PRODUCT, start, list(map(_signed_factor, factors, negated, before)))
        if len(factors) == 1 and factors[0].kind is Kind.PREFIX and not any(negated):
            return factors[0]
        row = Node(Kind.ROW, start, tuple(factors))
        return Node(Kind.NEGATIVE, start, (row,)) if sum(negated) % 2 else row

    def signs(self) -> bool:
        """Take any number of signs, and say whether they make a minus."""
        negative = False
        while self.next.kind in SIGNS:
            negative ^= self.take().kind == "-"
        return negative

    def joint(self, last: Node) -> Joint | None:
        """What joins `last` to the next factor, if there is one."""
        if last.kind is Kind.NUMBER and "." in last.token.text:
            self.after_decimal(last.token.text)
        if self.next.kind in ("*", "/"):
            return Joint.TIMES if self.take().kind == "*" else Joint.OVER
        if not self.at_factor():
            return None
        if self.next.kind == "number" and last.kind is Kind.NUMBER:
            raise self.error("there is no sign between these two numbers")
        return _JOINTS.get(self.next.gap, Joint.SPACE)

    def after_decimal(self, digits: str) -> None:
        """Pass over the dots of 0.4075…, and refuse to read 0.4075(3) or 7.7e{-3} as arithmetic."""
        kinds = [self.peek(ahead).kind for ahead in range(3)]
        if kinds[0] == "dots":
            self.take()
        elif kinds == ["(", "number", ")"] and self.next.gap is Gap.NONE:
            raise self.error(ambiguity(f"{digits}*{self.peek(1).text}", f"{digits} with its uncertainty"))
        elif kinds in (["builtin", sign, "number"] for sign in SIGNS) and self.next.text == "e":
            power = self.peek(1).text + self.peek(2).text
            raise self.error(ambiguity(f"{digits}*10^{power}", f"{digits}*e {power}"))

    def unclear_digits(self, name: Node) -> ParseError:
        """The error for q 0."""
        return self.error(ambiguity(f"{name.name}*{self.next.text}", f"the name {name.name}{self.next.text}"))

    def at_factor(self) -> bool:
        # A bar closes the nearest bracket if that is a bar, and otherwise it opens one.
        if self.next.kind == "|":
            return self.brackets[-1:] != ["|"]
        return self.next.kind in self.STARTS

    def entries(self) -> list[Node]:
        """What stands in the bracket that comes next: one sum, or several with commas between."""
        opener = self.take()
        self.brackets.append(opener.kind)
        with self.nested(opener):
            entries = [self.sum()]
            while self.next.kind == ",":
                self.take()
                entries.append(self.sum())
        self.brackets.pop()
        if self.next.kind == "end":
            raise self.error("this bracket is never closed", opener)
        self.expect(CLOSERS[opener.kind])
        return entries

    def bracket(self) -> Node:
        opener = self.next
        entries = self.entries()
        if len(entries) > 1:
            return Node(Kind.LIST, opener, tuple(entries))
        if opener.kind.startswith("|"):
            return called("abs", opener.column, *entries)
        # In (d/dx) u, the bracket is not the end of what is differentiated.
        return entries[0] if entries[0].kind is Kind.PREFIX else Node(Kind.SUM, opener, tuple(entries))

    def function(self, head: Node) -> Node:
        """sin(x), sin²(x), or the sin of sin x. With nothing to act on, it is only a name."""
        raised = self.next
        with self.nested(raised):
            exponent = self.exponent()
        is_inverse = exponent and unbracketed(exponent).kind is Kind.NEGATIVE
        if exponent and is_inverse and unbracketed(unbracketed(exponent).parts[0]).token.text == "1":
            raise self.error(ambiguity(f"arc{head.word}(…)", f"1/{head.word}(…)"), raised)
        node = head
        if self.next.kind in CLOSERS and not self.next.kind.startswith("|"):
            node = Node(Kind.CALL, self.next, (head, *self.entries()))
        elif self.at_factor() and head.word != "Gamma":
            node = Node(Kind.PREFIX, head.token, (head,))
        return Node(Kind.POWER, raised, (node, exponent)) if exponent else node

    def derivative(self) -> Node:
        """dy/dx, d²y/dx², or the operator d/dx."""
        d = self.take()
        upper = self.exponent()
        operand = None if self.next.kind == "/" else self.factor()
        self.expect("/")
        self.take()
        variable = Node(Kind.NAME, self.take())
        return self.leibniz(d, operand, variable, upper, self.exponent())

    def leibniz(self, d: Token, operand: Node | None, variable: Node, upper: Node | None, lower: Node | None) -> Node:
        """The derivative whose order is written as `upper` on the d, and as `lower` on the variable."""
        orders = [unbracketed(order).token.text if order else "1" for order in (upper, lower)]
        if orders[0] != orders[1]:
            raise self.error(f"this derivative has the order {orders[0]} above, and {orders[1]} below", d)
        order = upper or numbered("1", d.column)
        if operand is None:
            return Node(Kind.PREFIX, d, (builtin("diff", d.column), variable, order))
        return called("diff", d.column, operand, variable, order)


def _signed_factor(factor: Node, negative: bool, slash: Token) -> Node:
    """A factor of a plain product, with its sign and its slash."""
    signed = Node(Kind.NEGATIVE, factor.token, (factor,)) if negative else factor
    return Node(Kind.INVERSE, slash, (signed,)) if factor.joint is Joint.OVER else signed
