"""What the two languages share: sums, products and powers, and a variable of its own for each integral."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar

import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import DUMMY, Element, Int, Jet, Total
from asymkit.notation.writing.integrals import unused_letter
from asymkit.notation.writing.layout import Layout, Quotient
from asymkit.notation.writing.writer import Equation

Section = tuple[str, Sequence[Equation]]
"""The title of a step, and its equations."""

_WIDTH = 100
"""The length at which a line of code is broken."""

_BREAKS = re.compile(r"(?<= [-+] )|(?<= == )|(?<=', )|(?<=[*/])(?=Inactive|integrate)")
"""After a sign or an entry of a list, and before an integral."""


class Infix(ABC):
    """Writes the sides of one equation. A subclass spells the names, the calls, the integrals and the sums."""

    TIMES: ClassVar[str]
    OVER: ClassVar[str]
    POWER: ClassVar[str]
    CONSTANTS: ClassVar[Mapping[sp.Expr, str]]

    def __init__(self, equation: Equation) -> None:
        self.layout = Layout(equation.unknowns)
        self.variable = equation.variable
        symbols = equation.left.free_symbols | equation.right.free_symbols | {equation.variable}
        self.taken = {symbol.name for symbol in symbols - {None, DUMMY}}
        # The variables of the integrals round the place that is being written, outermost first.
        self.dummies: list[str] = []

    @abstractmethod
    def symbol(self, symbol: sp.Symbol) -> str:
        """A constant, or a function or its derivative."""

    @abstractmethod
    def element(self, series: sp.Symbol, index: str) -> str:
        """A term of a series."""

    @abstractmethod
    def call(self, function: str, arguments: str) -> str:
        """A function, by its name in SymPy."""

    @abstractmethod
    def integral(self, integrand: str, dummy: str, lower: str, upper: str) -> str:
        """A definite integral."""

    @abstractmethod
    def total(self, total: Total) -> str:
        """A sum over an index."""

    def decimal(self, number: sp.Float) -> str:
        """With the digits that it has."""
        return str(number)

    def expression(self, expression: sp.Expr) -> str:
        """Any expression, with no brackets round it."""
        terms = map(self.layout.quotient, self.layout.terms(expression))
        signed = [f"{'-' if term.negative else '+'} {self._quotient(term)}" for term in terms]
        first = signed[0].removeprefix("+").replace(" ", "", 1)
        return " ".join([first, *signed[1:]])

    def _quotient(self, term: Quotient) -> str:
        top = self.TIMES.join(map(self._factor, term.above)) or "1"
        bottom = self.TIMES.join(map(self._factor, term.below))
        if len(term.below) > 1:
            bottom = f"({bottom})"
        return f"{top}{self.OVER}{bottom}" if bottom else top

    def _factor(self, value: sp.Expr) -> str:
        if value in self.CONSTANTS:
            return self.CONSTANTS[value]
        if self.dummies and value in (DUMMY, self.variable):
            return self.dummies[-1]
        if value.is_Symbol:
            return self.symbol(value)
        if value.is_Float:
            return self.decimal(value)
        if value.is_Atom:
            return str(value)
        if value.is_Pow:
            return self._power(value.base, value.exp)
        if value.is_Function:
            return self._function(value)
        return f"({self.expression(value)})"

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == sp.S.Half:
            return self.call("sqrt", self.expression(base))
        return self._operand(base) + self.POWER + self._operand(exponent)

    def _operand(self, value: sp.Expr) -> str:
        """One side of a power. The two languages group a^b^c in opposite ways, so that is never written."""
        is_whole = value.is_Symbol or value.is_Function or value in self.CONSTANTS or (value.is_Integer and value > 0)
        written = self.expression(value)
        return written if is_whole and not isinstance(value, gd) else f"({written})"

    def _function(self, value: sp.Expr) -> str:
        if isinstance(value, Element):
            series, index = value.args
            return self.element(series, self.expression(index).replace(" ", ""))
        if isinstance(value, Int):
            return self._integral(value)
        if isinstance(value, Total):
            return self.total(value)
        if isinstance(value, gd):
            return f"({self.expression(value.definition())})"
        return self.call(value.func.__name__, ", ".join(map(self.expression, value.args)))

    def _integral(self, integral: Int) -> str:
        """Over a variable of its own, so that a value can be given to the one in its bounds."""
        integrand, lower, upper = integral.args
        bounds = self.expression(lower), self.expression(upper)
        # In MATLAB, v is the struct of inputs.
        dummy = unused_letter(integral, {*self.taken, *self.dummies, "v"})
        self.dummies.append(dummy)
        inside = self.expression(integrand)
        self.dummies.pop()
        return self.integral(inside, dummy, *bounds)

    def varies(self, symbol: sp.Symbol) -> bool:
        """Whether it is a function of the equation's variable."""
        return isinstance(symbol, Jet) and self.variable is not None


def broken(code: str, continuation: str = "") -> str:
    """In lines that end with an operator, so that Mathematica takes none of them for a whole expression."""
    lines = [""]
    for piece in _BREAKS.split(code):
        if lines[-1] and len(lines[-1] + piece) > _WIDTH:
            lines.append("")
        lines[-1] += piece
    return f"{continuation}\n    ".join(line.rstrip() for line in lines)


def one_line(words: str) -> str:
    """Anyone's words in printable ASCII, so that no line break can end the comment that holds them."""
    return " ".join(words.split()).encode("unicode_escape").decode("ascii").replace("\\\\", "\\")
