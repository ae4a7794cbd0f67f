"""MATLAB and Octave, numerical or symbolic: how their text is recognised, and its grammar.

    power   = marked {"^" {"+" | "-"} marked}
    mark    = primes | "(" arguments ")"
    operand = number | name | "(" sum ")" | "[" entries "]"
    side    = ["@(" names ")"] sum

The signs .* ./ .^ mean what * / ^ do. A field such as v.q0 stands for its last name.
"""

import re
from collections.abc import Sequence
from functools import cached_property

from asymkit import limits
from asymkit.notation.reading.codes.grammar import Code, blanked, primed, quotient
from asymkit.notation.reading.cursor import SECOND_EQUATION
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import ParseError, Token, ambiguity, plain_name, tokenise
from asymkit.notation.reading.tree import Kind, Node, Syntax, builtin, called, core, named, numbered, unbracketed
from asymkit.notation.writing.codes.matlab import AT, TERM

_NO_FORMULA = re.compile(
    r"""
    %.* | \.\.\.[^\n.%]*(?:%.*)?(?=\n\s*\S)             # comments, and the ends of lines that go on
    | \bsyms\ [^;\n]*;?
    | \bintegrate\ =\ @\(g,\ a,\ b\)[^;@]*@[^;]{,400};    # the other statements of a script that asymkit wrote
    | \bequations\ =\ struct\(\); | \bequations\.\w+\.inputs\ =\ \{[^{}]*\};
    """,
    re.VERBOSE,
)

_MARK = re.compile(
    r"""
    (?:\b[A-Za-z]\w*|[)'\s]|\.[0-9]+|\b[0-9]+[ij])\.[*/^]   # but not 2.*x, which is plain text too
    | (?<![\w.])1(?:j\b|i\s*\*) | @\s*\( | \bv\.[A-Za-z]
    | \bdiff\(\s*\w+(?:\(\w+\))?\s*(?:,\s*[0-9]+\s*)?\)     # with no variable
    """,
    re.VERBOSE,
)
_WORDS = re.compile(r"\b(?:(?:sym|symsum|vpa|integral|quadgk)(?=\()|Inf\b)")
"""These are marks unless the problem has such a name."""

_TOKENS = {
    "number": r"(?:[0-9]+(?:\.(?![*/^'])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:[ij]\b)?",
    "name": r"[A-Za-z][A-Za-z0-9_]*(?:\.[A-Za-z][A-Za-z0-9_]*)*",
    "string": r"""(?<![\w)\]'.])'[^'\n]*'|(?<![\w)\]])"[^"\n]*\"""",
    "refusal": r"\.'",
    "relation": r"[<>~!]=|[<>]",
    "==": "==",
    **{sign: rf"\.\{sign}" for sign in "*/^"},
    **{sign: sign for sign in "@:;"},
}

_FUNCTIONS = {"gamma": "Gamma", "angle": "arg", "real": "re", "imag": "im"}
"""Those that asymkit has another name for."""

_HARMLESS = ("sym", "vpa", "double", "simplify", "expand")
_QUADRATURES = ("integral", "integrate", "quad", "quadgk")
_DERIVATIVE = re.compile(r"d([0-9]{0,2})([A-Za-z]\w*)")


def recognises(text: str, lexicon: Lexicon) -> bool:
    """Whether the text bears a mark of MATLAB, and has no backslash or brace of LaTeX."""
    code = blanked(text, _NO_FORMULA)
    if re.search(r"[\\${]", code):
        return False
    # Plain text takes gamma(n) for a product, and a last semicolon for punctuation. Together they are MATLAB.
    has_gamma = re.search(r"\bgamma\(", code) and code.rstrip().endswith(";")
    has_word = any(not lexicon.knows(word) for word in _WORDS.findall(code))
    return bool(code != text or has_gamma or has_word or _MARK.search(code))


def read(text: str, lexicon: Lexicon) -> Syntax:
    """The trees of a formula."""
    return _Matlab(text, tokenise(blanked(text, _NO_FORMULA), _TOKENS), lexicon).formula()


class _Matlab(Code):
    @cached_property
    def words(self) -> set[str]:
        """Every name in the text, without the struct that it is a field of."""
        return {plain_name(token.text.rpartition(".")[2]) for token in self.tokens if token.kind == "name"}

    def formula(self) -> Syntax:
        """One statement, or the two that define the sides of an equation as asymkit writes them."""
        left = self.named_side("left")
        right = self.named_side("right")
        if left and not right:
            raise self.error("the statement that defines the right side is needed too")
        return self.finished([side for side in (left, right) if side] or self.statement())

    def named_side(self, field: str) -> Node | None:
        if not (self.next.text.endswith(f".{field}") and self.peek(1).kind == "="):
            return None
        self.position += 2
        node = self.side()
        if self.next.kind == ";":
            self.take()
        return node

    def side(self) -> Node:
        if self.next.kind == "@":
            first, *others = self.parameters()
            if not others:
                self.bind(first.name)
        return self.sum()

    def parameters(self) -> list[Node]:
        """The x and the a of @(x, a)."""
        self.take()
        if self.next.kind != "(":
            raise self.error("write a handle with its argument, as in @(x) sin(x)")
        return self.entries()

    def entry(self) -> Node | None:
        """Also an anonymous function, as the list of its argument and its body; or a range a:b, as that of its ends."""
        start = self.next
        if start.kind == "string" and self.peek(1).kind == "," and start.text[1:-1] in ("RelTol", "AbsTol"):
            self.position += 2
            self.sum()
            return None
        if start.kind == "string":
            return self.signed_text(self.take())
        if start.kind == "@":
            return Node(Kind.LIST, start, (*self.parameters(), self.sum()))
        node = self.sum()
        return Node(Kind.LIST, self.take(), (node, self.sum())) if self.next.kind == ":" else node

    def power(self) -> Node:
        """a^b^c is (a^b)^c. A sign in such a chain has rules of its own, so that is refused."""
        node = self.marked()
        for count in range(limits.NESTING):
            if self.next.kind != "^":
                return node
            sign = self.take()
            is_signed = self.next.kind in ("+", "-")
            negative = self.signs()
            exponent = self.marked()
            if is_signed and (count or self.next.kind == "^"):
                raise self.error(ambiguity("(a^b)^c", "a^(b^c)") + ", as an exponent has a sign", sign)
            node = Node(Kind.POWER, sign, (node, Node(Kind.NEGATIVE, sign, (exponent,)) if negative else exponent))
        raise self.too_deep(self.next)

    def operand(self) -> Node:
        if self.next.kind == "number":
            return self.number()
        if self.next.kind in ("(", "["):
            return self.bracket()
        token = self.expect("name")
        if token.text in ("Inf", "inf") and not self.lexicon.knows(token.text):
            return builtin("oo", token.column)
        if self.next.kind == "(" and "." not in token.text and not self.is_own_function(token.text):
            return self.call(named(plain_name(token.text), token.column), self.entries())
        return self.leibniz(token) or self.field(token)

    def leibniz(self, above: Token) -> Node | None:
        """dy/dx, which is not MATLAB, but is often mixed with it."""
        if self.next.kind != "/":
            return None
        below = self.peek(1)
        top, bottom = _DERIVATIVE.fullmatch(above.text), _DERIVATIVE.fullmatch(below.text)
        if not top or not bottom or self.lexicon.knows(above.text) or self.lexicon.knows(below.text):
            return None
        order, function = top.groups()
        variable = bottom[2].removesuffix(order)
        if self.is_own_function(variable) and not self.lexicon.is_variable(variable):
            return None  # One derivative over another.
        self.position += 2
        if order and (self.next.kind, self.peek(1).text) == ("^", order):
            self.position += 2
        names = named(plain_name(function), above.column), named(plain_name(variable), below.column)
        return called("diff", above.column, *names, numbered(order or "1", above.column))

    def field(self, token: Token) -> Node:
        """A name. Unless the problem has such a name, dq, d2q and dqdx are derivatives, and q_at and q_term are q."""
        name = plain_name(token.text.rpartition(".")[2])
        if self.lexicon.knows(name):
            return named(name, token.column)
        name = plain_name(name.rstrip("_").removesuffix(AT).removesuffix(TERM))
        if derivative := _DERIVATIVE.fullmatch(name):
            order, stem = derivative.groups()
            for ending in ["", *(f"d{variable}{order}" for variable in sorted(self.lexicon.variables))]:
                function = plain_name(stem.removesuffix(ending).rstrip("_"))
                if self.may_be_function(function):
                    return primed(named(function, token.column), int(order or 1))
        return self.symbol(name, token.column)

    def may_be_function(self, name: str) -> bool:
        """An unknown that is still to be found shows itself by standing alone as well."""
        if self.lexicon.knows(name):
            return self.is_own_function(name) and not self.lexicon.is_variable(name)
        return name in self.words

    def mark(self, node: Node) -> Node | None:
        if self.next.kind == "primes":
            self.remarks.append("a prime is read as a derivative, and not as MATLAB's transpose")
            return self.with_primes(node)
        if self.next.kind == "(" and core(node).kind in (Kind.NAME, Kind.INDEX):
            return self.with_arguments(node, self.entries())
        return None

    def with_arguments(self, head: Node, arguments: Sequence[Node]) -> Node:
        name, index = core(head).name, unbracketed(arguments[0])
        if index.kind is Kind.NUMBER and self.lexicon.series(name) is not None:
            k = index.token.text
            readings = ambiguity(f"the term {name}{k}", f"the value of {name} at {k}")
            raise self.error(f"{readings}, and MATLAB counts from 1", index.token)
        return self.applied(head, arguments)

    def call(self, head: Node, arguments: Sequence[Node]) -> Node:
        """A name with its arguments, where the name may be one of MATLAB's."""
        name, column = head.name, head.token.column
        first, *others = arguments
        if name in _FUNCTIONS:
            return called(_FUNCTIONS[name], column, *arguments)
        if name in _HARMLESS:
            return first
        if name in _QUADRATURES and first.name:
            return called("int", column, *arguments)
        if name in _QUADRATURES:
            variable, body = self.handle(head, first)
            return self.over_ranges("int", head, body, [Node(Kind.LIST, head.token, (variable, *others))])
        if name == "diff":
            return self.diff(head, first, others)
        if name in ("int", "symsum", "vpaintegral"):
            if others and others[-1].kind is Kind.LIST and len(others[-1].parts) == 2:
                others[-1:] = others[-1].parts  # The bounds as [a, b].
            return called("sum" if name == "symsum" else "int", column, first, *others)
        if name == "sum" and first.kind is Kind.CALL and first.parts[0].name == "arrayfun" and not others:
            function, indices = self.pair(first.parts[0], first.parts[1:])
            letter, body = self.handle(head, function)
            ends = indices.parts if indices.token.kind == ":" else ()
            return self.over_ranges("sum", head, body, [Node(Kind.LIST, head.token, (letter, *ends))])
        if name == "power":
            return Node(Kind.POWER, head.token, self.pair(head, arguments))
        if name in ("log2", "log10"):
            return quotient(called("log", column, *arguments), called("log", column, numbered(name[3:], column)))
        return self.with_arguments(self.field(head.token), arguments)

    def handle(self, head: Node, function: Node) -> tuple[Node, Node]:
        """The argument and the body of an anonymous function."""
        if function.token.kind != "@" or function.kind is not Kind.LIST or len(function.parts) != 2:
            raise self.error(f"{head.name} needs an anonymous function of one argument, as in @(t) exp(t)", head.token)
        argument, body = function.parts
        return argument, body

    def diff(self, head: Node, operand: Node, others: Sequence[Node]) -> Node:
        """diff(y), diff(y, 2), diff(y, x) and diff(y, x, 2)."""
        if not others:
            return primed(operand, 1)
        if len(others) == 1 and re.fullmatch("[0-9]{1,9}", others[0].token.text) and others[0].kind is Kind.NUMBER:
            return primed(operand, int(others[0].token.text))
        return called("diff", head.token.column, operand, *others)

    def unexpected(self) -> ParseError:
        token = self.next
        if token.kind == "refusal":
            return self.error("a transpose has no meaning here: for a derivative write diff(y, x)")
        if token.kind not in ("name", "number", "(") or not self.position:
            return super().unexpected()
        if "\n" in self.text[self.previous.column : token.column] and not self.depth:
            return self.error(SECOND_EQUATION)
        return self.error(f"MATLAB needs a sign between {self.previous.text!r} and {token.text!r}")
