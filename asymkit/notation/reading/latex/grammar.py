r"""LaTeX: the operands that it adds to the shared grammar.

operand  = number | name | function | bracket | accent | fraction | root | integral | sum | "\partial_x"
integral = "\int" bounds (sum differential | product that holds a differential)
sum      = "\sum_{" name "=" sum "}^{" sum "}" product
"""

import re
from dataclasses import dataclass, replace

from asymkit.notation.reading.cursor import CLOSERS, is_d
from asymkit.notation.reading.grammar import SIGNS
from asymkit.notation.reading.latex.flattening import tokens_of
from asymkit.notation.reading.latex.scripts import Scripts
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, ambiguity
from asymkit.notation.reading.tree import (
    Joint,
    Kind,
    Node,
    Syntax,
    called,
    combined,
    numbered,
    primed_name,
    unbracketed,
)

_MARK = re.compile(
    r"""
    \\(?!\[[A-Z][A-Za-z]+\])                # A backslash, unless it starts Mathematica's \[Chi].
    |\$|&=|=&
    |\^\{\((?:[3-9]|1[0-9]|iv)\)\}|\^\{'    # u^{(4)} and u^{'}
    |'_[0-9A-Za-z]|\^(?:[0-9]|\{[0-9]+\})_  # A subscript that comes last, as in q'_0 and F^2_0.
    """,
    re.VERBOSE,
)
"""What plain text never holds."""


def is_latex(text: str) -> bool:
    """Whether the text bears a mark of LaTeX. Without one, braces are read as plain text reads them."""
    return bool(_MARK.search(text))


def read(text: str, lexicon: Lexicon) -> Syntax:
    """The trees of a formula."""
    return _Latex(text, lexicon).formula()


@dataclass
class _Integral:
    """An integral that is being read."""

    brackets: int
    """How many are open at its sign."""
    variable: Node | None = None
    is_closed: bool = False
    """Whether the differential has come at the end of the integrand."""


class _Latex(Scripts):
    STARTS = ("number", "name", "builtin", "d", "accent", "frac", "sqrt", "int", "sum", "refusal", *CLOSERS)

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        super().__init__(text, tokens_of(text, lexicon), lexicon)
        self.integrals: list[_Integral] = []

    def joint(self, last: Node) -> Joint | None:
        integral = self.integrals[-1] if self.integrals else None
        if integral and self.at_differential():
            self.differential()
            integral.is_closed = len(self.brackets) == integral.brackets and self.next.kind != "/"
        if integral and integral.is_closed:
            return None
        if last.kind is Kind.NUMBER and self.next.kind == "frac":
            self.refuse_mixed_number(last)
        if self.next.kind == "number" and last.name and self.lexicon.knows(last.name + self.next.text):
            raise self.unclear_digits(last)
        return super().joint(last)

    def refuse_mixed_number(self, whole: Node) -> None:
        if [self.peek(ahead).kind for ahead in range(1, 7)] == ["{", "number", "}"] * 2 and self.next.gap < Gap.SPACE:
            fraction = f"{self.peek(2).text}/{self.peek(5).text}"
            raise self.error(ambiguity(f"{whole.token.text} + {fraction}", f"{whole.token.text}*{fraction}"))

    def operand(self) -> Node:
        token = self.next
        if self.at_differential():
            # It comes before the integrand, or is a numerator.
            self.differential()
            with self.nested(token):
                return self.factor() if self.at_factor() else numbered("1", token.column)
        if token.kind in CLOSERS:
            return self.group() if token.kind == "{" else self.bracket()
        if token.kind == "number":
            return Node(Kind.NUMBER, self.take())
        if token.kind in ("name", "builtin"):
            node = Node(Kind.NAME if token.kind == "name" else Kind.BUILTIN, self.take())
            return self.call(node) if self.lexicon.starts_call(token) else node
        if token.kind == "d" and self.peek(1).kind == "_":
            return self.partial()
        if token.kind not in _OPERANDS:
            raise self.unexpected()
        return _OPERANDS[token.kind](self)

    def group(self) -> Node:
        """Braces that were kept. They are not printed, so they may not change the meaning of what is."""
        opener = self.next
        follows_slash = self.previous.kind == "/"
        node = self.bracket()
        inner = node.parts[0]
        if node.kind is Kind.SUM and inner.kind is Kind.SUM and len(inner.parts) > 1:
            readings = ("/(a + b)", "/a + b") if follows_slash else ("(a + b)^c", "a + b^c")
            raise self.error(ambiguity(*readings), opener)
        has_argument = len(inner.parts) == 2 and inner.parts[1].kind is Kind.SUM and primed_name(inner.parts[1])
        if inner.kind in (Kind.ROW, Kind.NEGATIVE) and not has_argument and self.next.kind in ("^", "primes"):
            raise self.error(ambiguity("(ab)^c", "a b^c"), opener)
        return node

    def call(self, head: Node) -> Node:
        node = self.function(head)
        # \cos{\theta}^2 prints as cos θ², but \cos{(\theta)}^2 does not.
        is_bare = self.previous.kind == "}" and self.tokens[self.position - 2].kind not in (")", "]")
        if node.kind is Kind.CALL and is_bare and self.next.kind in ("^", "primes"):
            mark = "^k" if self.next.kind == "^" else "'"
            raise self.error(ambiguity(f"{head.word}(x){mark}", f"{head.word}(x{mark})"))
        return node

    def root(self) -> Node:
        sign = self.take()
        if self.next.kind != "[":
            return called("sqrt", sign.column, self.braced())
        exponent = Node(Kind.INVERSE, sign, (self.bracket(),))
        return Node(Kind.SUM, sign, (Node(Kind.POWER, sign, (self.braced(), exponent)),))

    def fraction(self) -> Node:
        bar = self.take()
        below = self.after_bracket(self.position)
        if (
            is_d(self.peek(1))
            and is_d(self.tokens[below + 1])
            and self.tokens[below + 2].kind not in ("}", "^", *SIGNS)
        ):
            return self.leibniz_fraction()
        numerator = self.braced()
        denominator = Node(Kind.INVERSE, bar, (self.braced(),))
        return Node(Kind.PRODUCT, bar, (numerator, denominator))

    def leibniz_fraction(self) -> Node:
        """The two arguments of \\frac{d^2 y}{dx^2}, or of the operator \\frac{d}{dx}."""
        with self.nested(self.take()):
            self.brackets.append("{")
            d = self.take()
            upper = self.exponent()
            operand = None if self.next.kind == "}" else self.product()
            self.expect("}")
            self.expect("{")
            self.take()
            variable = unbracketed(self.product())
            self.expect("}")
            self.brackets.pop()
        if variable.kind is Kind.POWER:
            return self.leibniz(d, operand, variable.parts[0], upper, variable.parts[1])
        return self.leibniz(d, operand, variable, upper, None)

    def partial(self) -> Node:
        """The operator ∂_x, ∂_{xx} or ∂_x²."""
        d = self.take()
        letters = self.script_tokens()
        if len({(token.kind, token.text) for token in letters}) != 1 or letters[0].kind != "name":
            raise self.error("the subscript of ∂ must be the variable")
        self.position += len(letters) + 3
        order = (len(letters) == 1 and self.exponent()) or numbered(str(len(letters)), d.column)
        return self.leibniz(d, None, Node(Kind.NAME, letters[0]), order, order)

    def at_differential(self) -> bool:
        """Whether the dx of the integral that is being read comes next."""
        if not self.integrals or self.integrals[-1].variable or not is_d(self.next) or self.at_derivative():
            return False
        following = self.peek(1)
        if following.kind not in ("name", "accent"):
            return False
        # If d is a parameter, then d y is a product.
        is_product = self.next.kind == "name" and self.lexicon.knows("d") and self.lexicon.knows(following.text)
        return not is_product or self.lexicon.is_variable(following.text)

    def differential(self) -> None:
        self.take()
        integral = self.integrals[-1]
        start = self.next
        integral.variable = Node(Kind.NAME, start)
        integral.variable = self.factor()
        if not primed_name(integral.variable):
            raise self.error("the variable of integration must be one symbol", start)

    def integral(self) -> Node:
        sign = self.take()
        bounds = {}
        while self.next.kind in ("_", "^") and self.next.kind not in bounds:
            script = self.take().kind
            bounds[script] = self.braced()
        if len(bounds) < 2:
            raise self.error("an integral needs both of its bounds", sign)

        integral = _Integral(len(self.brackets))
        self.integrals.append(integral)
        with self.nested(sign):
            terms = [self.product()]
            while integral.variable is None and self.next.kind in SIGNS:
                terms.append(self.product())
        self.integrals.pop()
        if len(terms) > 1 and not integral.is_closed:
            raise self.error("with no differential at its end, it is not clear where this integral stops", sign)
        variable = [integral.variable] if integral.variable else []
        operator = "pvint" if sign.text == "pvint" else "int"
        return called(operator, sign.column, combined(Kind.SUM, sign, terms), *variable, bounds["_"], bounds["^"])

    def summation(self) -> Node:
        sign = self.take()
        upper = self.exponent()
        if [self.peek(ahead).kind for ahead in range(4)] not in (["_", "{", kind, "="] for kind in ("name", "builtin")):
            raise self.error(r"write a sum with its bounds, as \sum_{j=0}^{n}", sign)
        counter = Node(Kind.NAME, self.peek(2))
        # The brace is moved past j =, so that the lower bound is read as any argument is.
        self.tokens[self.position + 3] = replace(self.peek(1), column=self.peek(3).column)
        self.position += 3
        lower = self.braced()
        upper = upper or self.exponent()
        if upper is None:
            raise self.error("a sum needs its upper bound", sign)
        with self.nested(sign):
            return called("sum", sign.column, self.product(), counter, lower, upper)


_OPERANDS = {
    "accent": _Latex.accented,
    "frac": _Latex.fraction,
    "sqrt": _Latex.root,
    "int": _Latex.integral,
    "sum": _Latex.summation,
}
