"""The Wolfram Language, in its input form: how its text is recognised, and its grammar.

    mark    = primes | "!" | "[" arguments "]" | "@" marked
    operand = number | name | "(" sum ")" | "{" entries "}"

Factors that stand side by side are multiplied, from left to right, so that a/b c is (a/b) c.
"""

import re
from collections.abc import Sequence

import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.notation.reading.codes import wolfram_heads, wolfram_tokens
from asymkit.notation.reading.codes.grammar import LINKS, Code
from asymkit.notation.reading.cursor import SECOND_EQUATION
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, ParseError, ambiguity
from asymkit.notation.reading.tree import Kind, Node, Syntax, builtin, called, combined, core, unbracketed

_MARK = re.compile(
    r"""
    \\\[[A-Z][A-Za-z]+\] | \(\* | \$ | [0-9.](?:`|\*\^)
    | \w_(?:Integer|\?\w+)?\s*[\],]         # the pattern of a definition
    | \]'*\[\w+\]                           # q[n][f]
    | ^\s*(?:"\w+"\s*|\{[^{}]+)->           # an entry of an association, or a list of rules
    """,
    re.VERBOSE,
)
_AT_VARIABLE = re.compile(r"[\w']\[(?:[xtzfsφϕξτ]|phi|xi|tau|z?eta)\]")
"""y'[x], with a usual variable where plain text has an index."""

_HEAD = re.compile(r"\b([A-Z][A-Za-z]*)\[")

_LATEX = re.compile(r"\\(?!\[[A-Z])|(?<![A-Za-z0-9])\$|\$(?![A-Za-z0-9])|[_^]\{")
"""A backslash or a dollar that is not part of one of Mathematica's names, or a script in braces."""

_CONSTANTS = {"E": "e", "I": "i", "Pi": "pi", "Infinity": "oo"}
_STARTS = ("number", "name", "(", "{")


def recognises(text: str, lexicon: Lexicon) -> bool:
    """Whether the text bears a mark of Mathematica, and none of LaTeX."""
    if _LATEX.search(wolfram_tokens.without_comments(text)):
        return wolfram_tokens.BOXES in text
    has_head = any(wolfram_heads.is_head(name) and lexicon.series(name) is None for name in _HEAD.findall(text))
    # In plain text, the index of a sum may be any letter.
    has_function = _AT_VARIABLE.search(text) and not re.search(r"\bsum\s*\(", text)
    return bool(has_head or has_function or _has_exponential(text, lexicon) or _MARK.search(text))


def _has_exponential(text: str, lexicon: Lexicon) -> bool:
    """Whether E is only ever raised to a power. Where it is also a symbol, that must be as in q == E^H."""
    if set(re.findall(r"\bE\b(.?)", text)) != {"^"}:
        return False
    is_lettered = "==" in text and re.search(r"\bE\^[-( ]*[A-Za-z]", text) is not None
    return not lexicon.knows("E") or (is_lettered and _is_plain_e(lexicon))


def _is_plain_e(lexicon: Lexicon) -> bool:
    """Whether the problem's E is a constant with no value, such as the energy, which has no use as a base."""
    return lexicon.value("E") == sp.Symbol("E") and not lexicon.is_variable("E")


def read(text: str, lexicon: Lexicon) -> Syntax:
    """The trees of a formula."""
    return _Mathematica(text, lexicon).formula()


class _Mathematica(Code):
    def __init__(self, text: str, lexicon: Lexicon) -> None:
        tokens, remarks = wolfram_tokens.tokens_of(text)
        super().__init__(text, tokens, lexicon)
        self.remarks += remarks
        self.principal_value = False
        self.last_link = max((place for place, token in enumerate(tokens) if token.kind in LINKS), default=0)

    def formula(self) -> Syntax:
        """An equation, a definition or a rule. It may be an entry of an association, or the only one in a list."""
        if (self.next.kind, self.peek(1).kind) == ("string", "="):
            self.position += 2
        braces = 0
        while self.next.kind == "{":
            self.take()
            braces += 1
        sides = self.statement()
        for _ in range(braces):
            self.expect("}")
        # In q[n_] := q[n] = …, the second q[n] only stores the value.
        if len(sides) == 3 and _words(sides[0]) == _words(sides[1]):
            del sides[0]
        return self.finished(sides)

    def side(self) -> Node:
        node = self.sum()
        while self.next.kind == "//":
            self.take()
            if self.next.text not in wolfram_heads.HARMLESS:
                raise self.error("only what keeps the value, such as Simplify, may follow //")
            self.take()
        return node

    def sum(self) -> Node:
        """Without the + O[eps]^2 that ends a series."""
        node = super().sum()
        last = core(node.parts[-1]) if node.kind is Kind.SUM and len(node.parts) > 1 else node
        if last is node or last.kind is not Kind.CALL or last.parts[0].name != "O" or self.lexicon.knows("O"):
            return node
        self.remarks.append("the terms in O[…] are left out")
        return combined(Kind.SUM, node.token, node.parts[:-1])

    def is_juxtaposed(self) -> bool:
        if self.next.kind not in _STARTS:
            return False
        is_new_line = "\n" in self.text[self.previous.column : self.next.column]
        if is_new_line and not self.depth and self.position < self.last_link:
            raise self.error(SECOND_EQUATION)
        return True

    def operand(self) -> Node:
        if self.next.kind == "number":
            return self.number()
        if self.next.kind in ("(", "{"):
            return self.bracket()
        token = self.expect("name")
        if self.next.kind == "pattern":
            self.take()
            self.bind(token.text)
        if token.text in _CONSTANTS and self.is_constant(token.text):
            return builtin(_CONSTANTS[token.text], token.column)
        return self.symbol(wolfram_tokens.our_name(token.text), token.column)

    def is_constant(self, name: str) -> bool:
        """Whether E or I is Mathematica's, where the problem may have a symbol of that name as well."""
        lexicon = self.lexicon
        if name not in lexicon.vocabulary.names and name not in lexicon.authors:
            return True
        if name == "E" and self.next.kind == "^" and self.peek(1).kind != "number" and _is_plain_e(lexicon):
            return True
        self.remarks.append(f"{name} is read as the problem's own symbol, and not as Mathematica's constant")
        return False

    def mark(self, node: Node) -> Node | None:
        kind = self.next.kind
        if kind == "primes":
            return self.with_primes(node)
        if kind == "!" and self.previous.kind != "!":
            return called("factorial", self.take().column, node)
        if kind == "[":
            return self.with_arguments(node, self.entries())
        if kind == "@":
            with self.nested(self.take()):
                return self.with_arguments(node, [self.marked()])
        if kind == "(":
            return self.with_round_brackets(node)
        return None

    def with_round_brackets(self, node: Node) -> Node | None:
        """They make a product. But sin(x) can only be meant as a function, and y(x) may be."""
        name = core(node).name
        if node.name and self.lexicon.is_function(name) and not self.lexicon.value(name):
            return Node(Kind.CALL, node.token, (node, *self.entries()))
        x = self.peek(1).text
        is_at_variable = self.next.gap is Gap.NONE and self.peek(2).kind == ")" and self.lexicon.is_variable(x)
        if is_at_variable and isinstance(self.lexicon.value(name), Jet):
            raise self.error(ambiguity(f"the function {name}[{x}]", f"the product {name}*{x}"))
        return None

    def with_arguments(self, head: Node, arguments: Sequence[Node]) -> Node:
        head = unbracketed(head)
        is_hidden = len(arguments) == 1 and self.is_own_function(head.name)
        if is_hidden or (node := wolfram_heads.call(self, head, arguments)) is None:
            return self.applied(head, arguments)
        if self.principal_value and node.kind is Kind.CALL and node.parts[0].word == "int":
            self.principal_value = False
            return called("pvint", node.token.column, *node.parts[1:])
        return node

    def entry(self) -> Node | None:
        if self.next.kind != "name" or self.peek(1).text != "->":
            return self.sum()
        option = self.take()
        if option.text not in wolfram_heads.OPTIONS:
            raise self.error(f"the option or rule for {option.text} cannot be read", option)
        self.principal_value |= (option.text, self.peek(1).text) == ("PrincipalValue", "True")
        while self.next.kind not in (",", "]", "end"):
            opens = self.next.kind in ("(", "[", "{")
            self.position = self.after_bracket(self.position) if opens else self.position + 1
        return None

    def unexpected(self) -> ParseError:
        if self.next.kind == "," and self.position < self.last_link:
            return self.error(SECOND_EQUATION, self.peek(1))
        return super().unexpected()


def _words(tree: Node) -> list[str]:
    return [node.token.text for node in tree.walk()]
