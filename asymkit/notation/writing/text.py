"""Plain text, in which the parser can read each expression back."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from textwrap import fill, indent

import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total, split_primes
from asymkit.notation.writing.arranging.sides import arranged_sides
from asymkit.notation.writing.layout import Layout, Quotient, needs_brackets
from asymkit.notation.writing.writer import Equation, Row, Writer

_PAGE = 100
"""The width of a line of text, in characters."""

_INDENT = "  "

_SHORTEST_LINE = 10
"""A long line is left whole if it cannot be broken after at least this many characters."""

_ARGUMENTS = re.compile(r"(?<=\S)[(\[][^()\[\]]*[)\]]")
"""Innermost brackets that are part of a formula, since no space comes before them."""

_TIE = "\N{NO-BREAK SPACE}"

_CONSTANTS = {sp.I: ("i", "I"), sp.pi: ("pi", "acos(-1)"), sp.E: ("e", "exp(1)")}
_FUNCTION_NAMES = {Int: "int", Total: "sum", sp.gamma: "Gamma"}
"""Those that the parser does not know by their names in SymPy."""


def text(expression: sp.Expr, unknowns: Collection[sp.Expr] = ()) -> str:
    """One line, arranged around `unknowns`.

    >>> text(3 * sp.I * Jet("q0'") ** 2 / (4 * sp.sqrt(sp.Symbol("B"))))
    "3*i*q0'^2/(4*sqrt(B))"
    """
    return _Printer(Layout(unknowns), expression).expression(expression)


def index_text(index: sp.Expr) -> str:
    """An index, closed up: n-j-1."""
    return text(index).replace(" ", "")


def equation_text(equation: Equation) -> str:
    """left = right, on one line."""
    left = text(equation.left, equation.unknowns)
    right = text(equation.right, equation.unknowns)
    return f"{left} = {right}"


@dataclass(frozen=True)
class _Printer:
    """Writes an expression as a sum of quotients of factors."""

    layout: Layout
    whole: sp.Expr

    def expression(self, expression: sp.Expr) -> str:
        terms = self.layout.terms(expression)
        first, *others = map(self.layout.quotient, terms)
        parts = ["-"] if first.negative else []
        parts.append(self.unsigned(first))
        for term in others:
            parts.append(" - " if term.negative else " + ")
            parts.append(self.unsigned(term))
        return "".join(parts)

    def unsigned(self, term: Quotient) -> str:
        top = self.product(term.above)
        if not term.below:
            return top
        bottom = self.product(term.below)
        if len(term.below) == 1:
            return f"{top}/{bottom}"
        return f"{top}/({bottom})"

    def product(self, factors: Sequence[sp.Expr]) -> str:
        if not factors:
            return "1"
        return "*".join(map(self.factor, factors))

    def factor(self, value: sp.Expr) -> str:
        if needs_brackets(value):
            return f"({self.expression(value)})"
        if value in _CONSTANTS:
            return self.constant(value)
        if value.is_Symbol:
            return value.name
        if value.is_Atom:
            return str(value)
        if isinstance(value, Element):
            symbol, index = value.args
            stem, primes = split_primes(symbol.name)
            return f"{stem}[{index_text(index)}]{primes}"
        if value.is_Pow:
            return self.power(value.base, value.exp)
        name = _FUNCTION_NAMES.get(value.func, value.func.__name__)
        arguments = ", ".join(map(self.expression, value.args))
        return f"{name}({arguments})"

    def constant(self, value: sp.Expr) -> str:
        """By its second name if a symbol has the first, as the index of a sum may be called i."""
        usual, second = _CONSTANTS[value]
        return second if self.whole.has(sp.Symbol(usual), Jet(usual)) else usual

    def power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == sp.S.Half:
            return f"sqrt({self.expression(base)})"
        return f"{self.operand(base)}^{self.operand(exponent)}"

    def operand(self, value: sp.Expr) -> str:
        """One side of a ^, in brackets unless it is read as a whole without them."""
        written = self.expression(value)
        is_natural_number = value.is_Integer and value >= 0
        if value.is_Symbol or value.is_Function or value in _CONSTANTS or is_natural_number:
            return written
        return f"({written})"


def wrapped(line: str, width: int = _PAGE) -> str:
    """Break a long equation before its signs, by preference outside brackets."""
    lines = []
    while len(line) > width:
        cut = _best_break(line, width)
        if cut is None:
            break
        lines.append(line[:cut])
        line = line[cut + 1 :]
    lines.append(line)
    return "\n    ".join(lines)


def _best_break(line: str, width: int) -> int | None:
    """The position of the space at which to end the first line, if there is a good one."""
    # For each place where a break could go, how many brackets enclose it.
    depths: dict[int, int] = {}
    depth = 0
    for position, character in enumerate(line):
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        elif position > 0 and line.startswith((" + ", " - ", " = "), position):
            # A place past the margin is taken only for want of any other.
            if position > width and depths:
                break
            depths[position] = depth
    last_place = max(depths, default=0)
    if last_place < _SHORTEST_LINE:
        return None

    def badness(position: int) -> tuple[bool, int, int]:
        # In order of weight: fill a quarter of the line, stay outside brackets, and break late.
        nearly_empty = position < width // 4
        return nearly_empty, depths[position], -position

    return min(depths, key=badness)


def columns(header: Row, rows: Sequence[Row]) -> str:
    """A table, with each column as wide as its widest cell."""
    all_rows = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*all_rows, strict=True)]
    lines = []
    for row in all_rows:
        cells = map(str.ljust, row, widths)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


class TextWriter(Writer):
    """A report for the terminal."""

    def sentence(self, sentence: str) -> str:
        # A formula is one long word, with the spaces in its brackets, and its hyphens are minus signs.
        tied = _ARGUMENTS.sub(lambda match: match[0].replace(" ", _TIE), sentence)
        return fill(tied, _PAGE, break_long_words=False, break_on_hyphens=False).replace(_TIE, " ")

    def table(self, header: Row, rows: Sequence[Row]) -> str:
        return indent(columns(header, rows), _INDENT)

    def equation(self, equation: Equation) -> str:
        """Rearranged if that is shorter. Beside its name, or under it if that would be too long."""
        label = f"[{equation.name}]"
        arranged = " = ".join(text(side, equation.unknowns) for side in arranged_sides(equation))
        formula = min(equation_text(equation), arranged, key=len)
        block = f"{label}  {formula}"
        if len(block) >= _PAGE:
            # The formula is indented twice: under its label, and with it.
            lines = wrapped(formula, _PAGE - 2 * len(_INDENT))
            block = f"{label}\n{indent(lines, _INDENT)}"
        return indent(block, _INDENT)

    def step(self, title: str, blocks: Sequence[str]) -> str:
        underline = "-" * len(title)
        return "\n".join([title, underline, *blocks])

    def document(self, heading: str, steps: Sequence[str]) -> str:
        return "\n\n".join([heading, *steps])
