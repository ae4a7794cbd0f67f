"""Python, as it is written for SymPy: how its text is recognised, and its grammar.

mark    = "(" arguments ")" | "[" index "]" | ".diff(" arguments ")"
operand = number | [module "."] name | "(" entries ")"
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from asymkit.notation.reading.codes.grammar import Code, blanked, primed, quotient
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import plain_name, tokenise
from asymkit.notation.reading.tree import Kind, Node, Syntax, builtin, called
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS, FUNCTIONS

_MODULE = r"\b(?:sp|sym|sympy|np|numpy|math|cmath|mp|mpmath)\.(?=[A-Za-z])"

_MARK = re.compile(rf"{_MODULE}|\.diff\(|\bRational\([-0-9 ]+,|,\s*\(\s*[A-Za-z]\w*\s*,|\bevaluate=")
"""A module, a method, or a tuple among the arguments."""

_COMMENT = re.compile("#.*")

_TOKENS = {
    "module": _MODULE,
    "method": r"\.diff\b",
    "number": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:j\b)?",
    "name": "[A-Za-z][A-Za-z0-9_]*",
    "string": r"""(?<![\w)\]'])'[^'\n]*'|(?<![\w)\]])"[^"\n]*\"""",
    "relation": r"[<>!]=|[<>]",
    "==": "==",
    **{sign: sign for sign in ":;"},
}

_CONSTANTS = {"I": "i", "E": "e", "e": "e", "pi": "pi", "oo": "oo", "inf": "oo"}
_FUNCTIONS = {"gamma": "Gamma", "angle": "arg", "real": "re", "imag": "im"}
"""Those that asymkit has another name for."""

_NUMBERS = ("S", "Integer", "Float", "mpf")
"""Their first argument is their value."""


def recognises(text: str, lexicon: Lexicon) -> bool:
    """Whether the text bears a mark of Python, and has no backslash or brace of LaTeX."""
    code = blanked(text, _COMMENT)
    return bool(_MARK.search(code)) and not re.search(r"[\\${]", code)


def read(text: str, lexicon: Lexicon) -> Syntax:
    """The trees of a formula."""
    return _Python(text, tokenise(blanked(text, _COMMENT), _TOKENS), lexicon).formula()


class _Python(Code):
    def formula(self) -> Syntax:
        """An equation, which may be an entry of a dictionary, or be given a name."""
        if (self.next.kind, self.peek(1).kind) == ("string", ":"):
            self.position += 2
        sides = self.statement()
        last = sides[-1]
        if last.kind is Kind.CALL and last.parts[0].word == "Eq":
            sides = list(self.pair(last.parts[0], last.parts[1:]))
        return self.finished(sides)

    def entry(self) -> Node | None:
        if (self.next.text, self.peek(1).kind) == ("evaluate", "="):
            self.position += 2
            self.expect("name")
            return None
        return self.signed_text(self.take()) if self.next.kind == "string" else self.sum()

    def operand(self) -> Node:
        if self.next.kind == "number":
            return self.number()
        if self.next.kind == "(":
            return self.bracket()
        in_module = self.next.kind == "module" and bool(self.take())
        token = self.expect("name")
        name = token.text
        # A keyword is given an underscore, as in lambda_.
        symbol = self.symbol(plain_name(name if self.lexicon.knows(name) else name.rstrip("_")), token.column)
        if self.next.kind == "(":
            is_own = not in_module and self.is_own_function(symbol.name)
            arguments = self.entries()
            return (None if is_own else self.call(symbol, arguments, in_module)) or self.applied(symbol, arguments)
        if name in _CONSTANTS and (in_module or not self.lexicon.knows(name)):
            return builtin(_CONSTANTS[name], token.column)
        return symbol

    def mark(self, node: Node) -> Node | None:
        if self.next.kind == "[":
            return self.applied(node, self.entries())
        if self.next.kind != "method":
            return None
        head = Node(Kind.NAME, replace(self.take(), text="diff"))
        if self.next.kind != "(":
            raise self.unexpected()
        if self.peek(1).kind == ")":
            self.position += 2
            return primed(node, 1)
        return self.diff(head, [node, *self.entries()])

    def call(self, head: Node, arguments: Sequence[Node], in_module: bool) -> Node | None:
        """None if the name is not one of SymPy's."""
        name = _FUNCTIONS.get(head.name, head.name)
        first, *others = arguments
        if name in ("Derivative", "diff"):
            return self.diff(head, arguments)
        if name in ("Integral", "integrate"):
            return self.over_ranges("int", head, first, others)
        if name in ("Sum", "summation"):
            return self.over_ranges("sum", head, first, others)
        if name == "Pow":
            return Node(Kind.POWER, head.token, self.pair(head, arguments))
        if name in ("Rational", "Fraction"):
            return quotient(*self.pair(head, arguments)) if others else first
        if name in _NUMBERS:
            return first
        is_built_in = (in_module or name != head.name) and name in FUNCTIONS | CLAIM_FUNCTIONS
        return called(name, head.token.column, *arguments) if is_built_in else None

    def diff(self, head: Node, arguments: Sequence[Node]) -> Node:
        """diff(y, x, 2) is diff(y, (x, 2))."""
        if len(arguments) == 3 and arguments[2].kind is Kind.NUMBER:
            return called("diff", head.token.column, *arguments)
        return self.derivative(head, arguments)
