"""Expressions as LaTeX, broken into lines that fit the page. It needs only amsmath."""

import re
from collections.abc import Callable
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Element, Int, Total
from asymkit.notation.reading.tokens import GREEK, ParseError, tokenise
from asymkit.notation.writing.layout import Layout
from asymkit.notation.writing.text import index_text

LINE = 66
"""The width of a line, in units of about one letter."""

_LONGEST_FRACTION = 36
_SPECIAL = {
    "eps": r"\varepsilon",
    "oo": r"\infty",
    "fstar": "f^{*}",
    "abs_chi": r"|\chi|",
    "arg_chi": r"\arg\chi",
    "qbar_plus": r"\bar{q}_{1}",
    "qbar_minus": r"\bar{q}_{-1}",
}
_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth")
_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$"}
_ESCAPES |= {c: f"\\{c}" for c in "#$%&_{}"} | {"|": "$|$"}


class Piece(NamedTuple):
    """LaTeX that stays on one line. A line may start with it at the given cost."""

    code: str
    width: float
    cost: int = 9


def escaped(words: str) -> str:
    """Text that LaTeX prints and does not run. What its basic fonts lack is spelled out."""
    return "".join(
        _ESCAPES.get(c)
        or (c if " " <= c <= "~" else f"${_letters(GREEK[c])}$" if c in GREEK else " " if c.isspace() else "?")
        for c in words
    )


def _letters(word: str) -> str:
    if word in _SPECIAL:
        return _SPECIAL[word]
    if accent := re.fullmatch("(.+)(bar|hat)", word):
        return rf"\{accent[2]}{{{_letters(accent[1])}}}"
    if word in GREEK.values():
        return f"\\{word}"
    safe = re.sub("[^A-Za-z0-9]", "", word)
    return safe if len(safe) == 1 or safe.isdigit() else rf"\mathrm{{{safe}}}"


def _symbol(name: str, index: str = "") -> Piece:
    stem = name.rstrip("'")
    match = re.fullmatch(r"(.*?[^0-9_])(?:_(.+)|([0-9]+))?", stem)
    head, low = (stem, "") if stem in _SPECIAL or not match else (match[1], match[2] or match[3] or "")
    low = index or (low and _letters(low))
    primes = name[len(stem) :] if len(name) - len(stem) < 5 else f"^{{({len(name) - len(stem)})}}"
    code = _letters(head) + (f"_{{{low}}}" if low else "") + primes
    width = len(head) if "mathrm" in _letters(head) else 4 if head == "arg_chi" else 1.3
    return Piece(code, width + max(0.8 * len(low.replace("\\mathrm", "")), 0.5 * len(primes)))


def _formula(word: str) -> str | None:
    """A word of a sentence as mathematics, if every name in it is a symbol or a function."""
    try:
        tokens = tokenise(word)[:-1]
    except ParseError:
        return None
    code, closers = [], []
    for before, token in zip(["", *(t.kind for t in tokens)], tokens, strict=False):
        stem = re.sub("((?<![tw])hat|bar|star)?[0-9]*(_.*)?$", "", token.text)
        if token.kind == "name" and token.text in (*_FUNCTIONS, "sqrt"):
            code.append(rf"\operatorname{{{token.text}}}")
        elif token.kind == "name":
            if (
                len(stem) != 1
                and stem not in GREEK.values()
                and token.text not in (*_SPECIAL, "dphi", "df", "dz", "cc")
            ):
                return None
            code.append(f"{{{_symbol(token.text).code}}}" if token.text != "dphi" else r"d\phi")
        elif token.kind in ("(", "["):
            closers.append("}" if before == "^" or token.kind == "[" else ")")
            code.append("_{" if token.kind == "[" else "{" if before == "^" else "(")
        elif token.kind in (")", "]"):
            code.append(closers.pop() if closers else ")")
        else:
            code.append({"*": "\\,", "number": f"{{{token.text}}}"}.get(token.kind, token.text))
    return (
        None
        if "}" in closers or not word.isascii() or re.search(r"[_^]\W*$|^[_^\[]|\^[-^]|\]\[", word)
        else " ".join(code)
    )


def prose(sentence: str, escape: Callable[[str], str] = escaped) -> str:
    """A sentence with its formulas set as mathematics, and the rest escaped."""
    parts = []
    for match in re.finditer(r"((?:[^\s(\[]|\([^()]*\)|\[[^\]]*\]|\S)+?)([.,:;]*(?:\s+|$))", sentence):
        word, after = match.groups()
        article = word in ("a", "A") and not sentence[match.end() :].startswith("=")
        formula = None if article else _formula(word)
        parts.append((escape(word) if formula is None else f"${formula}$") + escape(after))
    return "".join(parts)


def _joined(pieces: list[Piece]) -> Piece:
    return Piece(" ".join(p.code for p in pieces), sum(p.width for p in pieces))


def _bracketed(pieces: list[Piece], before: str = "") -> list[Piece]:
    """Brackets of fixed size, unlike \\left and \\right, may stand on different lines."""
    size = "bigg" if any(s in p.code for p in pieces for s in ("\\frac", "\\int", "\\sum")) else "big"
    first, *rest = [p._replace(cost=p.cost + 1) for p in pieces]
    opened = [Piece(f"{before}\\{size}l( {first.code}", first.width + 1.2 + 0.8 * len(before)), *rest]
    return [*opened[:-1], Piece(f"{opened[-1].code} \\{size}r)", opened[-1].width + 1.2, opened[-1].cost)]


class _Writer:
    def __init__(self, variable: sp.Symbol | None, layout: Layout) -> None:
        self.variable, self.layout = variable, layout

    def total(self, expression: sp.Expr, flat: bool = False) -> list[Piece]:
        pieces = []
        for k, part in enumerate(self.layout.terms(expression)):
            negative, (first, *rest) = self.product(part, flat)
            sign = "- " if negative else "+ " if k else ""
            pieces += [Piece(sign + first.code, first.width + 1.25 * len(sign), 0 if k else 9), *rest]
        return pieces

    def product(self, product: sp.Expr, flat: bool) -> tuple[bool, list[Piece]]:
        negative, above, below = self.layout.fraction(product)
        # Integrals, sums and the unknown stand after the fraction.
        after = (
            [f for f in above if below and (f.has(Int, Total, Element, sp.exp) or f in self.layout.unknowns)]
            if not flat
            else []
        )
        above = [f for f in above if f not in after]
        top, bottom, last = ([p for f in fs for p in self.factor(f, flat)] for fs in (above, below, after))
        if not below:
            return negative, top or [Piece("1", 1)]
        upper, lower = (
            _joined(self.total(fs[0], True) if len(fs) == 1 else ps) if fs else Piece("1", 1)
            for fs, ps in ((above, top), (below, bottom))
        )
        if not flat and max(upper.width, lower.width) <= _LONGEST_FRACTION:
            return negative, [
                Piece(rf"\frac{{{upper.code}}}{{{lower.code}}}", max(upper.width, lower.width) + 1),
                *last,
            ]
        divisor = _bracketed(bottom) if len(below) > 1 or len(bottom) > 1 else bottom
        return negative, [*(top or [upper]), Piece("/", 1), *divisor, *last]

    def factor(self, value: sp.Expr, flat: bool) -> list[Piece]:
        if value.is_Number:
            digits = str(value)
            return [Piece(digits[k : k + 30], len(digits[k : k + 30])) for k in range(0, len(digits), 30)]
        if value.is_Atom:
            constants = {sp.I: r"\mathrm{i}", sp.pi: r"\pi", sp.E: r"\mathrm{e}"}
            return [Piece(constants[value], 1) if value in constants else _symbol(value.name)]
        if isinstance(value, Element):
            return [_symbol(value.args[0].name, index_text(value.args[1]))]
        if isinstance(value, Int | Total):
            return self.big(value)
        if value.is_Pow:
            return self.power(value, flat)
        if value.is_Function:
            name = value.func.__name__
            head = r"\Gamma" if name == "gamma" else f"\\{name}" if name in _FUNCTIONS else rf"\operatorname{{{name}}}"
            inside = self.total(value.args[0], flat)
            if value.args[0].is_Symbol and name != "gamma":
                return [Piece(rf"{head} {inside[0].code} \,", inside[0].width + len(name) + 1)]
            first, *rest = _bracketed(inside)
            return [Piece(head + first.code, first.width + len(name)), *rest]
        return _bracketed(self.total(value, flat))

    def power(self, value: sp.Expr, flat: bool) -> list[Piece]:
        base = self.total(value.base, flat)
        if value.exp == sp.S.Half and _joined(base).width < _LONGEST_FRACTION:
            return [Piece(rf"\sqrt{{{_joined(base).code}}}", _joined(base).width + 2)]
        exponent = _joined(self.total(value.exp, True))
        plain = value.base.is_Symbol or value.base.is_NumberSymbol or (value.base.is_Integer and value.base > 0)
        simple = plain and not re.search(r"'|\\arg", base[0].code)
        *rest, last = base if simple and "^" not in base[0].code else _bracketed(base)
        return [*rest, Piece(f"{last.code}^{{{exponent.code}}}", last.width + 0.7 * exponent.width, last.cost)]

    def big(self, value: sp.Expr) -> list[Piece]:
        lower, upper = (_joined(self.total(bound, True)) for bound in value.args[-2:])
        body = self.total(value.args[0])
        body = _bracketed(body) if value.args[0].is_Add else [p._replace(cost=p.cost + 9) for p in body]
        width = 3 + 0.7 * max(lower.width, upper.width)
        if isinstance(value, Total):
            return [Piece(rf"\sum_{{{_symbol(value.args[1].name).code}={lower.code}}}^{{{upper.code}}}", width), *body]
        over = (
            "s" if any(s.name == "s" for s in value.args[0].free_symbols) or not self.variable else self.variable.name
        )
        sign = Piece(rf"\int_{{{lower.code}}}^{{{upper.code}}}", width)
        return [sign, *body, Piece(rf"\,\mathrm{{d}}{_symbol(over).code}", 3, 99)]


def equation_lines(left: sp.Expr, right: sp.Expr, variable: sp.Symbol | None, layout: Layout) -> list[str]:
    """The rows of an aligned environment, each short enough for the page."""
    writer = _Writer(variable, layout)
    first, *rest = writer.total(right)
    pieces = [*writer.total(left), Piece(f"= {first.code}", first.width + 3, 0), *rest]
    lines: list[str] = []
    while pieces:
        width, places = 0.0, []
        for count, piece in enumerate(pieces):
            if count:
                places.append((width < LINE / 3, piece.cost, -count))
            width += piece.width
            if width > LINE and places:
                break
        cut = -min(places)[2] if width > LINE and places else len(pieces)
        start = "&" if not lines else r"&\quad " if pieces[0].code[0] in "+-=" else r"&\qquad "
        lines.append(start + _joined(pieces[:cut]).code)
        pieces = pieces[cut:]
    return lines
