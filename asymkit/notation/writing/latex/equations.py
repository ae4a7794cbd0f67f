"""Equations as LaTeX, in lines that fit the page. Widths are in the units of pieces.py: about one letter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from asymkit.algebra.jets import Element, Int, Total, split_primes
from asymkit.notation.writing.latex.names import OPERATORS, split_subscript, typeset_name
from asymkit.notation.writing.latex.pieces import (
    BEFORE_SIGN,
    BETWEEN_FACTORS,
    LAST_RESORT,
    Piece,
    bracketed,
    broken_into_lines,
    dearer,
    joined,
)
from asymkit.notation.writing.layout import DUMMY_NAME, Layout, Quotient
from asymkit.notation.writing.text import index_text
from asymkit.notation.writing.writer import Equation, Spellings

_WIDEST_UNBROKEN = 36
"""The widest fraction or square root, about half a line. Neither can be broken, so a wider one uses / or a power."""

_DIGITS_IN_A_PIECE = 30
"""A longer number may be broken between lines."""

# Estimates of width. One that is too small lets a line run into the margin.
_SYMBOL_WIDTH = 1.3
_ARG_WIDTH = 4
_SIGN_WIDTH = 2.5
_COMMA_WIDTH = 1
_EQUALS_WIDTH = 3
_RADICAL_WIDTH = 2
_BIG_OPERATOR_WIDTH = 3
_DIFFERENTIAL_WIDTH = 3

# The widths of small type, as fractions of full size.
_SUBSCRIPT_SCALE = 0.8
_SUPERSCRIPT_SCALE = 0.7
_PRIME_SCALE = 0.5

_CONSTANTS = {
    sp.I: Piece(r"\mathrm{i}", 1),
    sp.pi: Piece(r"\pi", 1),
    sp.E: Piece(r"\mathrm{e}", 1),
    # A plain γ is the shift of the factorial in the late terms.
    sp.EulerGamma: Piece(r"\gamma_{\mathrm{E}}", 2),
}
_ONE = Piece("1", 1)
_SLASH = Piece("/", 1)


def equation_lines(equation: Equation) -> list[str]:
    """The rows of an aligned environment, each short enough for the page."""
    printer = _Printer(Layout(equation.unknowns), equation.variable, equation.spellings)
    left = printer.expression(equation.left)
    right = printer.expression(equation.right)
    right[0] = right[0].with_prefix("= ", _EQUALS_WIDTH, BEFORE_SIGN)

    first, *others = broken_into_lines(left + right)
    rows = [f"&{first}"]
    for line in others:
        # A line that goes on with a product is indented further than one that starts a term.
        space = r"\quad" if line.startswith(("+", "-", "=")) else r"\qquad"
        rows.append(f"&{space} {line}")
    return rows


@dataclass(frozen=True)
class _Printer:
    """Writes an expression as a sum of quotients of factors, in pieces between which a line may break."""

    layout: Layout
    variable: sp.Symbol | None
    spellings: Spellings
    stacks_fractions: bool = True

    def inline(self, expression: sp.Expr) -> Piece:
        """As one piece with slashes for its fractions, to stand in an exponent, a bound or another fraction."""
        printer = replace(self, stacks_fractions=False)
        return joined(printer.expression(expression))

    def expression(self, expression: sp.Expr) -> list[Piece]:
        pieces: list[Piece] = []
        for term in self.layout.terms(expression):
            quotient = self.layout.quotient(term)
            first, *rest = self.unsigned(quotient)
            if pieces:
                sign = "- " if quotient.negative else "+ "
                first = first.with_prefix(sign, _SIGN_WIDTH, BEFORE_SIGN)
            elif quotient.negative:
                first = first.with_prefix("- ", _SIGN_WIDTH)
            pieces += [first, *rest]
        return pieces

    def unsigned(self, term: Quotient) -> list[Piece]:
        if not term.below:
            return self.product(term.above)
        if not self.stacks_fractions:
            return self.slashed(term.above, term.below)
        after = [factor for factor in term.above if self.follows_fraction(factor)]
        above = [factor for factor in term.above if factor not in after]
        pieces = self.fraction(above, term.below)
        if after:
            pieces += self.product(after)
        return pieces

    def follows_fraction(self, factor: sp.Expr) -> bool:
        """Integrals, sums, exponentials and unknowns stand after a fraction, not on top of it."""
        return factor.has(Int, Total, Element, sp.exp) or factor in self.layout.unknowns

    def fraction(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> list[Piece]:
        top = self.half_of_fraction(above)
        bottom = self.half_of_fraction(below)
        width = max(top.width, bottom.width)
        if width > _WIDEST_UNBROKEN:
            return self.slashed(above, below)
        return [Piece(rf"\frac{{{top.code}}}{{{bottom.code}}}", width + 1)]

    def half_of_fraction(self, factors: Sequence[sp.Expr]) -> Piece:
        if len(factors) == 1:
            # A sum that stands alone above or below the line needs no brackets.
            return self.inline(factors[0])
        return joined(self.product(factors))

    def slashed(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> list[Piece]:
        divisor = self.product(below)
        if len(divisor) > 1:
            divisor = bracketed(divisor)
        return [*self.product(above), _SLASH, *divisor]

    def product(self, factors: Sequence[sp.Expr]) -> list[Piece]:
        pieces = []
        for factor in factors:
            pieces += self.factor(factor)
        return pieces or [_ONE]

    def factor(self, value: sp.Expr) -> list[Piece]:
        if value.is_Number:
            return _digits(value)
        if value in _CONSTANTS:
            return [_CONSTANTS[value]]
        if value.is_Symbol:
            return [self.symbol(value.name)]
        if value.is_Atom:
            # Any other constant of SymPy's, such as Catalan's, is written by its name.
            return [self.symbol(str(value))]
        if isinstance(value, Element):
            symbol, index = value.args
            return [self.symbol(symbol.name, index_text(index))]
        if isinstance(value, Int):
            return self.integral(*value.args)
        if isinstance(value, Total):
            return self.summation(*value.args)
        if value.is_Pow:
            return self.power(value.base, value.exp)
        if value.is_Function:
            return self.function(value)
        return bracketed(self.expression(value))

    def symbol(self, name: str, index: str = "") -> Piece:
        """A name, with `index` at the end of its subscript if one is given."""
        typeset = typeset_name(name, self.spellings)
        if index:
            typeset = typeset._replace(subscript=f"{typeset.subscript},{index}" if typeset.subscript else index)
        stem, _ = split_primes(name)
        word, _ = split_subscript(stem, self.spellings)
        # The primes stand over the subscript, so only the wider of the two counts.
        subscript = typeset.subscript.replace(r"\mathrm", "")
        subscript_width = _SUBSCRIPT_SCALE * len(subscript)
        primes_width = _PRIME_SCALE * len(typeset.primes)
        width = _head_width(word, typeset.head) + max(subscript_width, primes_width)
        return Piece(typeset.code, width)

    def function(self, call: sp.Function) -> list[Piece]:
        command = _command(call)
        inside = self.arguments(call)
        if _needs_no_brackets(call):
            (symbol,) = inside
            applied = symbol.with_prefix(f"{command.code} ", command.width)
            # A thin space parts sin θ from the next factor.
            return [applied.with_suffix(r" \,", 1)]
        first, *rest = bracketed(inside)
        return [first.with_prefix(command.code, command.width), *rest]

    def arguments(self, call: sp.Function) -> list[Piece]:
        """All the arguments of a function, with commas between them."""
        pieces: list[Piece] = []
        for argument in call.args:
            if pieces:
                pieces[-1] = pieces[-1].with_suffix(",", _COMMA_WIDTH)
            pieces += self.expression(argument)
        return pieces

    def power(self, base: sp.Expr, exponent: sp.Expr) -> list[Piece]:
        pieces = self.expression(base)
        whole = joined(pieces)
        if exponent == sp.S.Half and whole.width < _WIDEST_UNBROKEN:
            return [Piece(rf"\sqrt{{{whole.code}}}", whole.width + _RADICAL_WIDTH)]
        if not _takes_a_superscript(base, whole.code):
            pieces = bracketed(pieces)
        raised = self.inline(exponent)
        raised_width = _SUPERSCRIPT_SCALE * raised.width
        pieces[-1] = pieces[-1].with_suffix(f"^{{{raised.code}}}", raised_width)
        return pieces

    def integral(self, integrand: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> list[Piece]:
        # An `Int` does not name its variable. It is the dummy where that occurs, and otherwise the equation's own.
        names = {symbol.name for symbol in integrand.free_symbols}
        over = DUMMY_NAME
        if self.variable is not None and DUMMY_NAME not in names:
            over = self.variable.name
        differential = Piece(r"\,\mathrm{d}" + self.symbol(over).code, _DIFFERENTIAL_WIDTH, LAST_RESORT)
        sign = _big_operator(r"\int", self.inline(lower), self.inline(upper))
        return [sign, *self.operand(integrand), differential]

    def summation(self, summand: sp.Expr, index: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> list[Piece]:
        counter = self.symbol(index.name)
        start = self.inline(lower).with_prefix(f"{counter.code}=", width=0)
        sign = _big_operator(r"\sum", start, self.inline(upper))
        return [sign, *self.operand(summand)]

    def operand(self, body: sp.Expr) -> list[Piece]:
        """What follows the sign of an integral or a sum. A single term is kept with its sign if it can be."""
        printer = replace(self, stacks_fractions=True)
        pieces = printer.expression(body)
        if body.is_Add:
            return bracketed(pieces)
        return dearer(pieces, BETWEEN_FACTORS)


def _digits(number: sp.Number) -> list[Piece]:
    digits = str(number)
    starts = range(0, len(digits), _DIGITS_IN_A_PIECE)
    groups = [digits[start : start + _DIGITS_IN_A_PIECE] for start in starts]
    return [Piece(group, len(group)) for group in groups]


def _command(call: sp.Function) -> Piece:
    """The name of a function."""
    name = call.func.__name__
    if isinstance(call, sp.gamma):
        return Piece(r"\Gamma", len(name))
    if name in OPERATORS:
        return Piece(f"\\{name}", len(name))
    return Piece(rf"\operatorname{{{name}}}", len(name))


def _needs_no_brackets(call: sp.Function) -> bool:
    """Whether it is a function of one symbol, like sin θ. But Γ n would be read as a product."""
    if len(call.args) != 1 or isinstance(call, sp.gamma):
        return False
    (argument,) = call.args
    return bool(argument.is_Symbol)


def _head_width(word: str, code: str) -> float:
    """The width of a name without its subscript and primes, from the `word` that was typed and its `code`."""
    if "mathrm" in code:
        return len(word)
    if code.startswith(r"\arg"):
        return _ARG_WIDTH
    return _SYMBOL_WIDTH


def _takes_a_superscript(base: sp.Expr, code: str) -> bool:
    """Whether an exponent can follow without brackets: not after another superscript, nor after arg χ."""
    is_natural_number = base.is_Integer and base > 0
    if not (base.is_Symbol or base.is_NumberSymbol or is_natural_number):
        return False
    return not any(mark in code for mark in ("'", "^", r"\arg"))


def _big_operator(command: str, lower: Piece, upper: Piece) -> Piece:
    """The sign of an integral or a sum, with its bounds."""
    width = _BIG_OPERATOR_WIDTH + _SUPERSCRIPT_SCALE * max(lower.width, upper.width)
    return Piece(f"{command}_{{{lower.code}}}^{{{upper.code}}}", width)
