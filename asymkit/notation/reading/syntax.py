"""Plain text: what it adds to the shared grammar (grammar.py).

factor  = marked [raised | "^" {"+" | "-"} marked]
marked  = operand {primes | index | "(" variable ")" | "!" | "^*"}
operand = number | name | function | "∞" | "√" operand | "(" sum ")" | "[" sum "]" | "|" sum "|"
"""

from dataclasses import replace

from asymkit.algebra.jets import Jet
from asymkit.notation.reading.grammar import Grammar
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, Token, ambiguity, plain_name, tokenise
from asymkit.notation.reading.tree import (
    FIRST_BRACKETED_DERIVATIVE,
    Joint,
    Kind,
    Node,
    Syntax,
    builtin,
    called,
    core,
    named,
)
from asymkit.notation.reading.words import separated

_MORE_TOKENS = {
    "cc": r"c\.\s?c\b\.?",
    "star": r"\^\*|\^\{\*\}",
    "dots": r"\.\.\.|[…⋯]",
    "relation": r"[<>!]=|->|[<>≤≥≠∈→≪≫ℤℕℝ]",
    "~": r"~=?|[∼≈≃≅]",
    "=": r":=|≡",
    "|": r"\|",
    "!": "!",
    ",": ";",
    ".": r"\.(?![0-9A-Za-z])",
    "d": "∂",
}
"""The tokens of a formula, beyond those of a bare expression."""

_MOST_MARKS = 4
"""Marks on one operand. q'[n]'(x) has four, and a limit keeps the tree shallow."""

_SHOWN = 20
"""The characters of a base or an exponent that an error repeats."""


def read(text: str, lexicon: Lexicon, products: bool = True) -> Syntax:
    """The trees of a formula. Without `products`, a name such as Bq0 is left whole."""
    tokens = [replace(t, kind="name", text="cc") if t.kind == "cc" else t for t in tokenise(text, _MORE_TOKENS)]
    reader = _Text(text, separated(text, tokens, lexicon, products), lexicon)
    return reader.sympy_equation() or reader.formula()


class _Text(Grammar):
    STARTS = ("number", "name", "builtin", "d", "(", "[", "|", "√", "∞")

    def sympy_equation(self) -> Syntax | None:
        """Eq(left, right)."""
        if (self.next.text, self.peek(1).kind) != ("Eq", "(") or self.lexicon.knows("Eq"):
            return None
        head = self.take()
        sides = self.entries()
        if len(sides) != 2:
            raise self.error("write Eq(left, right)", head)
        self.expect("end")
        return Syntax(sides, self.remarks, self.side)

    def joint(self, last: Node) -> Joint | None:
        if self.next.kind == "number" and last.name not in ("", "i", "pi"):
            raise self.unclear_digits(last)
        return super().joint(last)

    def factor(self) -> Node:
        start = self.next
        base = self.marked()
        sign = self.next
        exponent = self.exponent()
        if exponent is None:
            return base
        if self.next.kind in ("^", "raised"):
            second = self.next
            self.exponent()
            a, b, c = self.typed(start, sign), self.typed(sign, second), self.typed(second, self.next)
            raise self.error(ambiguity(f"({a}^{b})^{c}", f"{a}^({b}^{c})"), second)
        if self.may_go_on(base, sign):
            a, b, c = self.typed(start, sign), self.typed(sign, self.next), self.next.text
            raise self.error(ambiguity(f"{a}^({b}*{c})", f"{a}^{b}*{c}"))
        if self.may_count_primes(base, exponent):
            name, order = self.typed(start, sign), exponent.parts[0].token.text
            raise self.error(ambiguity(f"the power {name}^{order}", f"the derivative of {name} of order {order}"), sign)
        return Node(Kind.POWER, sign, (base, exponent))

    def may_count_primes(self, base: Node, exponent: Node) -> bool:
        """So for u^(4), but not u^{4} or x^(4)."""
        if exponent.kind is not Kind.SUM or self.text[exponent.token.column - 1] != "(":
            return False
        symbol = core(base.parts[0] if base.kind is Kind.CALL else base)
        digits = exponent.parts[0].token.text if exponent.parts[0].kind is Kind.NUMBER else ""
        is_high = digits.isdigit() and len(digits) < _SHOWN and int(digits) >= FIRST_BRACKETED_DERIVATIVE
        return is_high and isinstance(self.lexicon.value(symbol.name), Jet)

    def may_go_on(self, base: Node, sign: Token) -> bool:
        """Whether the next name could be meant as part of the exponent, as in e^2x, x^2n, x^ab or e^i pi."""
        last = self.previous
        if sign.kind != "^" or self.next.kind != "name" or last.kind not in ("name", "number"):
            return False
        if self.next.gap is Gap.NONE:
            return last.kind == "name" or base.name == "e" or self.next.text == "n"
        return base.name == "e" and last.text == "i"

    def typed(self, first: Token, following: Token) -> str:
        """The text from one token up to another, without the sign of a power."""
        if first.kind == "raised":
            return first.text
        return self.text[first.column - 1 : following.column - 1].strip("^* .,;")[:_SHOWN]

    def exponent(self) -> Node | None:
        if self.next.kind not in ("^", "raised"):
            return None
        token = self.take()
        # A raised number, as in q², is both the sign of the power and its exponent.
        if token.kind == "raised":
            number = Node(Kind.NUMBER, replace(token, text=token.text.lstrip("-")))
            return Node(Kind.NEGATIVE, token, (number,)) if token.text[0] == "-" else number
        start = self.next
        negative = self.signs()
        node = self.marked()
        return Node(Kind.NEGATIVE, start, (node,)) if negative else node

    def marked(self) -> Node:
        """An operand with its primes, its index and its argument."""
        node = self.operand()
        for _ in range(_MOST_MARKS):
            kind = self.next.kind
            is_symbol = core(node).kind in (Kind.NAME, Kind.INDEX)
            if kind == "primes":
                node = self.with_primes(node)
            elif kind == "!" and self.previous.kind != "!":
                node = called("factorial", self.take().column, node)
            elif kind == "star":
                column = self.take().column
                node = named(f"{node.name}star", node.token.column) if node.name else called("conj", column, node)
            elif kind == "_" and is_symbol:
                self.take()
                node = self.with_subscript(node)
            elif kind == "[" and is_symbol and self.lexicon.series(core(node).name) is not None:
                node = self.with_index(node)
            elif kind == "(" and is_symbol and self.is_at_variable():
                node = Node(Kind.CALL, self.next, (node, *self.entries()))
            else:
                break
        return node

    def is_at_variable(self) -> bool:
        """Whether (x) comes next. That binds as tightly as a prime, so 2^u(x) is a power of u."""
        return self.peek(2).kind == ")" and self.lexicon.is_variable(self.peek(1).text)

    def with_primes(self, node: Node) -> Node:
        if node.kind is Kind.NUMBER:
            raise self.error(ambiguity(f"(q^{node.token.text})'", f"q'^{node.token.text}") + ", for a function q")
        return Node(Kind.PRIMES, self.take(), (node,))

    def with_subscript(self, node: Node) -> Node:
        """q_{n-1}, or a label such as that of q_{reg} or u_{xx}."""
        end = self.after_bracket(self.position)
        typed = self.text[self.next.column : self.tokens[end - 1].column - 1].strip()
        is_series = self.lexicon.series(node.name) is not None
        is_word = typed.isalpha() and (len(typed) > 1 or self.lexicon.is_variable(typed))
        if node.name and (is_word or (typed.isalnum() and not is_series)):
            self.position = end
            return named(plain_name(f"{node.name}_{typed}"), node.token.column)
        return self.with_index(node)

    def with_index(self, series: Node) -> Node:
        opener = self.next
        index, *others = self.entries()
        if others:
            raise self.error("a series takes one index", opener)
        return Node(Kind.INDEX, series.token, (series, index))

    def operand(self) -> Node:
        if self.next.kind not in self.STARTS or self.next.kind == "d":
            raise self.unexpected()
        if self.next.kind in ("(", "[", "|"):
            return self.bracket()
        token = self.take()
        if token.kind == "number":
            return Node(Kind.NUMBER, token)
        if token.kind == "builtin":
            return Node(Kind.BUILTIN, token)
        if token.kind == "∞":
            return builtin("oo", token.column)
        if token.kind == "√":
            return self.root(token)
        name = Node(Kind.NAME, token)
        return self.function(name) if self.lexicon.is_function(token.text) else name

    def root(self, sign: Token) -> Node:
        if self.next.kind == "√":
            raise self.error("put the inner root in brackets")
        radicand = self.operand()
        if radicand.kind in (Kind.NUMBER, Kind.NAME) and self.next.kind == "name" and self.next.gap is Gap.NONE:
            first, second = radicand.token.text, self.next.text
            raise self.error(ambiguity(f"√({first}*{second})", f"√({first})*{second}"))
        return called("sqrt", sign.column, radicand)
