r"""A symbol with its accent, subscript and superscript. LaTeX lets them come in any order: \bar q'_a is \bar{q_a}'."""

import re
from dataclasses import replace

from asymkit.notation.reading.grammar import Grammar
from asymkit.notation.reading.lexicon import INDEX_LETTERS
from asymkit.notation.reading.tokens import Token, ambiguity, plain_name
from asymkit.notation.reading.tree import Kind, Node, called, core, named, numbered, unbracketed, with_core

_IN_LABELS = ("name", "builtin", "number", "word", "phrase", "d", ",")
_SIGN_LABELS = {"+": "plus", "-": "minus", "+pm": "pm"}
_ROMAN = {"iv": "4", "vi": "6"}

_LETTER = re.compile("[A-Za-z]*")

_MOST_SCRIPTS = 8
"""Scripts and primes on one operand, beyond which it is refused. The limit keeps the tree shallow."""


class Scripts(Grammar):
    """The rules for what stands above, below and after an operand."""

    def operand(self) -> Node:
        raise NotImplementedError

    def factor(self) -> Node:
        node = self.operand()
        power = None
        primes: list[Token] = []
        for _ in range(_MOST_SCRIPTS):
            if self.next.kind == "_":
                node = self.with_subscript(node)
            elif self.next.kind == "primes" and not power:
                while self.next.kind == "primes":
                    primes.append(self.take())
            elif self.next.kind == "^" and not power:
                node, power = self.with_superscript(node, primes)
            else:
                break
        if power and self.next.kind in ("^", "primes"):
            self.refuse_second_mark(node, power)
        if primes:
            node = Node(Kind.PRIMES, replace(primes[0], text="".join(token.text for token in primes)), (node,))
        if power:
            node = replace(power, parts=(node, *power.parts))
        if self.next.kind == "!":
            node = called("factorial", self.take().column, node)
            if exponent := self.exponent():
                node = Node(Kind.POWER, node.token, (node, exponent))
        return node

    def refuse_second_mark(self, node: Node, power: Node) -> None:
        a = node.name or "a"
        b = unbracketed(power.parts[0]).token.text if not unbracketed(power.parts[0]).parts else "b"
        if self.next.kind == "primes":
            raise self.error(ambiguity(f"({a}^{b})'", f"({a}')^{b}"))
        c = self.peek(2).text if self.peek(3).kind == "}" else "c"
        raise self.error(ambiguity(f"({a}^{b})^{c}", f"{a}^{{{b}^{c}}}"))

    def exponent(self) -> Node | None:
        if self.next.kind != "^":
            return None
        sign = self.take()
        if self.next.kind == "{":
            return self.braced()
        # It is typed as in plain text: x^(1/2) or x^-1.
        negative = self.signs()
        node = self.operand()
        return Node(Kind.NEGATIVE, sign, (node,)) if negative else node

    def braced(self) -> Node:
        """The argument that comes next."""
        opener = self.next
        if opener.kind != "{":
            raise self.unexpected()
        argument, *others = self.entries()
        if others:
            raise self.error("a comma has no meaning in these braces; write a decimal with a point", opener)
        return argument

    def script_tokens(self) -> list[Token]:
        """What is between the braces after the ^ or _ that comes next."""
        if self.peek(1).kind != "{":
            return []
        return self.tokens[self.position + 2 : self.after_bracket(self.position + 1) - 1]

    def with_superscript(self, node: Node, primes: list[Token]) -> tuple[Node, Node | None]:
        """The node with any star or label, and its power, which lacks its base. Primes are added to `primes`."""
        sign = self.next
        inside = self.script_tokens()
        marks = 0
        while marks < len(inside) and inside[marks].kind in ("primes", "*"):
            mark = inside[marks]
            marks += 1
            if mark.kind == "primes":
                primes.append(mark)
            elif marks == 1:
                node = _suffixed(node, "star") if node.name else called("conj", mark.column, node)
            else:
                raise self.error("a star must come first in a superscript", mark)
        if marks and marks == len(inside):
            self.position += marks + 3
            return node, None
        if marks:
            # What follows the primes, as in q^{\prime 2}, is the exponent.
            self.tokens[self.position + 1 + marks] = self.peek(1)
            self.position += 1 + marks
            return node, Node(Kind.POWER, sign, (self.braced(),))
        if inside and inside[-1].kind == "primes" and inside[0].kind == "number" and len(inside) == 2:
            a, b = node.name or "a", inside[0].text
            raise self.error(ambiguity(f"({a}^{b})'", f"({a}')^{b}"), sign)

        is_bracketed = bool(inside) and inside[0].kind == "(" and inside[-1].kind == ")"
        word = "".join(token.text for token in inside).strip("()")
        if word in _ROMAN and not self.lexicon.knows("v"):
            self.position += len(inside) + 3
            return node, Node(Kind.ORDER, sign, (numbered(_ROMAN[word], sign.column),))
        is_label = len(inside) == 3 and len(word) > 1 and word.isalpha() and not self.lexicon.knows(word)
        if is_bracketed and node.name and (is_label or "=" in word):
            self.position += len(inside) + 3
            return _suffixed(node, "_" + word.replace("=", "")), None
        exponent = self.exponent()
        assert exponent is not None
        is_order = is_bracketed and unbracketed(exponent) is not exponent
        return node, Node(Kind.ORDER if is_order else Kind.POWER, sign, (exponent,))

    def with_subscript(self, node: Node) -> Node:
        """A label joins the name. Anything else is an index."""
        sign = self.next
        inside = self.script_tokens()
        label = _label(inside)
        symbol = core(unbracketed(node)) if node.token.kind == "{" else core(node)
        if self.is_double_subscript(symbol, inside):
            self.take()
            _, index = self.entries()
            series = _suffixed(symbol, inside[0].text)
            return with_core(unbracketed(node), Node(Kind.INDEX, series.token, (series, index)))
        if label and symbol.name and not (symbol.name[-1].isdigit() and label[0].isdigit()):
            self.position += len(inside) + 3
            stem = symbol.name.removesuffix("star")
            name = plain_name(f"{stem}_{label}") + symbol.name.removeprefix(stem)
            return with_core(unbracketed(node), named(name, symbol.token.column))
        if label and len({token.text for token in inside}) == 1 and inside[0].kind == "name":
            # (q θ')_x is a derivative.
            self.position += len(inside) + 3
            variable = Node(Kind.NAME, inside[0])
            return called("diff", sign.column, node, variable, numbered(str(len(inside)), sign.column))
        if not symbol.name:
            raise self.error("only a symbol takes an index; a value at a point cannot be checked", sign)
        self.take()
        return with_core(unbracketed(node), Node(Kind.INDEX, symbol.token, (symbol, self.braced())))

    def is_double_subscript(self, symbol: Node, inside: list[Token]) -> bool:
        """As in U_{1,n-1}, where U1 is a series."""
        kinds = [token.kind for token in inside]
        is_pair = kinds[:2] == ["number", ","] and kinds.count(",") == 1
        return is_pair and bool(symbol.name) and self.lexicon.series(symbol.name + inside[0].text) is not None

    def accented(self) -> Node:
        """An accent on a symbol is part of its name. A bar over anything else is its conjugate."""
        accent = self.take()
        inside = self.braced()
        if accent.text.startswith("'"):
            return Node(Kind.PRIMES, replace(accent, kind="dotted"), (inside,))
        symbol = core(inside)
        letter = symbol.parts[0] if symbol.kind is Kind.INDEX else symbol
        if letter.name and inside.kind is not Kind.POWER:
            stem = _LETTER.match(letter.name)
            assert stem is not None
            renamed = named(stem[0] + accent.text + letter.name[stem.end() :], accent.column)
            if symbol.kind is Kind.INDEX:
                renamed = replace(symbol, parts=(renamed, *symbol.parts[1:]))
            return with_core(inside, renamed)
        if accent.text != "bar":
            raise self.error("this accent has a meaning only on a symbol", accent)
        return called("conj", accent.column, inside)


def _suffixed(symbol: Node, suffix: str) -> Node:
    return named(symbol.name + suffix, symbol.token.column)


def _label(tokens: list[Token]) -> str:
    """A subscript as a part of a name, or nothing if it is an expression such as n − 1 or 2n."""
    kinds = [token.kind for token in tokens]
    text = "".join("_" if token.kind == "," else token.text.replace(" ", "") for token in tokens)
    if text in _SIGN_LABELS:
        return _SIGN_LABELS[text]
    if kinds in (["-", "number"], ["+", "number"]):
        return text.removeprefix("+")
    if kinds == ["number", "name"] and tokens[1].text in INDEX_LETTERS:
        return ""
    return text if all(kind in _IN_LABELS for kind in kinds) and "." not in text else ""
