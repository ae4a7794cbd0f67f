"""An expression as LaTeX, in pieces between which a line may break."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from asymkit.algebra.jets import DUMMY, Element, Int, Total
from asymkit.notation.writing.integrals import holds, renamed, unused_letter
from asymkit.notation.writing.latex.names import CONSTANTS, function_name, typeset_name, typeset_number
from asymkit.notation.writing.latex.pieces import TALL, Piece, Start, bracketed, joined, kept_together, piece
from asymkit.notation.writing.layout import Layout, Quotient, is_numeral, needs_brackets
from asymkit.notation.writing.writer import Spellings

# As fractions of the width of a row.
_WIDEST_UNBROKEN = 0.6
"""For a fraction, a root or an exponent, none of which can be broken. It leaves room for an indent and a left side."""
_WIDEST_NUMERATOR = 0.3
"""The brackets of a wider numerator stand after the fraction."""
_WIDEST_EXPONENT = 0.15
"""For e to a power. A wider one is written with exp."""

_DIGITS_IN_A_PIECE = 10
"""A number that is too long for a row may be broken after this many digits."""

_BARE_OPERAND = re.compile(r"\\arg\b")
"""A spelling such as arg χ, which would take in a factor that followed it."""

_LETTER = re.compile(r"(?!\\arg\b)[A-Za-z\\]")
"""The start of a symbol that needs no brackets after sin."""


@dataclass(frozen=True)
class Printer:
    """Writes an expression as a sum of quotients of factors."""

    layout: Layout
    variable: sp.Symbol | None
    spellings: Spellings
    width: float
    is_displayed: bool = True
    """Otherwise it is in an exponent, a bound or a fraction, and has slashes for its own fractions."""
    dummies: tuple[sp.Symbol, ...] = ()
    """The variables of the integrals around it."""

    def inline(self, expression: sp.Expr) -> Piece:
        """As one piece that is not displayed."""
        return joined(replace(self, is_displayed=False).expression(expression))

    def expression(self, expression: sp.Expr) -> list[Piece]:
        pieces: list[Piece] = []
        for term in self.layout.terms(expression):
            quotient = self.layout.quotient(term)
            parts = kept_together(self.unsigned(quotient), self.width)
            if pieces:
                parts[0] = parts[0].with_prefix("- " if quotient.negative else "+ ", Start.TERM)
            elif quotient.negative:
                parts[0] = parts[0].with_prefix("-")
            pieces += parts
        return pieces

    # Products and fractions.

    def unsigned(self, term: Quotient) -> list[Piece]:
        if not term.below:
            return self.product(term.above)
        if not self.is_displayed:
            return self.slashed(term.above, term.below)
        bottom = self.half_of_fraction(term.below)
        if bottom.width > _WIDEST_UNBROKEN * self.width:
            return self.slashed(term.above, term.below)

        above, top = self.numerator(term.above, bottom.width)
        after = list(term.above)
        for factor in above:
            after.remove(factor)
        fraction = piece(rf"\frac{{{top.code}}}{{{bottom.code}}}", TALL)
        return [fraction, *self.product(after)] if after else [fraction]

    def numerator(self, factors: Sequence[sp.Expr], below: float) -> tuple[list[sp.Expr], Piece]:
        """Those of the factors that stand on top of a fraction whose denominator is this wide."""
        may_stand = [factor for factor in factors if not (self.follows_fraction(factor) or _holds_fraction(factor))]
        if len(factors) == 1 and not (factors[0].has(Int, Total) or _holds_fraction(factors[0])):
            may_stand = list(factors)
        simple = [factor for factor in may_stand if not _is_compound(factor)]
        widest = max(_WIDEST_NUMERATOR * self.width, below)
        choices = [(may_stand, widest), (simple, _WIDEST_UNBROKEN * self.width), (may_stand[:1], widest)]
        for chosen, room in choices:
            if chosen and (top := self.half_of_fraction(chosen)).width <= room:
                return chosen, top
        return [], piece("1")

    def follows_fraction(self, factor: sp.Expr) -> bool:
        """Integrals, sums, exponentials and unknowns stand after a fraction, not on top of it."""
        return factor.has(Int, Total, Element, sp.exp, *self.layout.unknowns)

    def half_of_fraction(self, factors: Sequence[sp.Expr]) -> Piece:
        if len(factors) == 1:
            # A sum that stands alone above or below the line needs no brackets.
            return self.inline(factors[0])
        return joined(replace(self, is_displayed=False).product(factors))

    def slashed(self, above: Sequence[sp.Expr], below: Sequence[sp.Expr]) -> list[Piece]:
        divisor = self.product(below)
        is_product = len(below) > 1 or r"\times" in divisor[-1].code
        first, *rest = bracketed(divisor) if is_product else divisor
        return [*self.product(above, is_followed=True), first.with_prefix("/ ", Start.CONTINUATION), *rest]

    def product(self, factors: Sequence[sp.Expr], is_followed: bool = False) -> list[Piece]:
        pieces: list[Piece] = []
        for place, factor in enumerate(factors, start=1):
            # The argument of sin θ, and the term of a sum, run on to the end of a product.
            is_last = place == len(factors) and not is_followed
            parts = kept_together(self.factor(factor, is_last), self.width)
            if pieces and parts[0].code[0] in "0123456789.":
                parts[0] = parts[0].with_prefix(r"\times ", Start.TERM)
            elif pieces and pieces[-1].code.startswith(r"\sqrt"):
                pieces[-1] = pieces[-1].with_suffix(r"\,")
            pieces += parts
        return pieces or [piece("1")]

    # Single factors.

    def factor(self, value: sp.Expr, is_last: bool) -> list[Piece]:
        if needs_brackets(value):
            return bracketed(self.expression(value))
        if value.is_Integer or value.is_Float or is_numeral(value):
            return self.number(str(value))
        if value in CONSTANTS:
            return [piece(CONSTANTS[value])]
        if value.is_Atom:
            # A symbol, or one of SymPy's other constants, such as Catalan's.
            name = piece(typeset_name(value.name if value.is_Symbol else str(value), self.spellings).code)
            return [name] if is_last or not _BARE_OPERAND.match(name.code) else bracketed([name])
        if isinstance(value, Element):
            return [self.element(*value.args)]
        if isinstance(value, Int):
            return self.integral(value)
        if isinstance(value, Total):
            pieces = self.summation(*value.args)
            return pieces if is_last else bracketed(pieces)
        if value.is_Pow:
            return self.power(value.base, value.exp, is_last)
        return self.function(value, is_last)

    def number(self, numeral: str) -> list[Piece]:
        digits, scale = typeset_number(numeral)
        if piece(digits).width <= _WIDEST_UNBROKEN * self.width:
            return [piece(digits + scale)]
        starts = range(0, len(digits), _DIGITS_IN_A_PIECE)
        first, *rest = [piece(digits[start : start + _DIGITS_IN_A_PIECE]) for start in starts]
        pieces = [first, *(part._replace(start=Start.CONTINUATION) for part in rest)]
        pieces[-1] = pieces[-1].with_suffix(scale)
        return pieces

    def element(self, symbol: sp.Symbol, index: sp.Expr) -> Piece:
        """With the index at the end of its subscript."""
        name = typeset_name(symbol.name, self.spellings)
        code = re.sub(" ?([-+]) ", r"\1", self.inline(index).code)
        return piece(name._replace(subscript=f"{name.subscript},{code}" if name.subscript else code).code)

    def power(self, base: sp.Expr, exponent: sp.Expr, is_last: bool) -> list[Piece]:
        if exponent.is_Integer and exponent > 0 and base.is_Function and function_name(base).is_operator:
            return self.function(base, is_last, f"^{{{exponent}}}")
        pieces = self.expression(base)
        whole = joined(pieces)
        if exponent == sp.S.Half and whole.width < _WIDEST_UNBROKEN * self.width:
            return [piece(rf"\sqrt{{{whole.code}}}", max(whole.size, 1))]
        if not _takes_a_superscript(base, whole.code):
            pieces = bracketed(pieces)
        pieces[-1] = pieces[-1].with_suffix(f"^{{{self.inline(exponent).code}}}")
        if len(pieces) == 1 and base.is_Symbol:
            # Measured anew, as the exponent stands over the subscript.
            return [piece(pieces[0].code, pieces[0].size)._replace(nesting=pieces[0].nesting)]
        return pieces

    def function(self, call: sp.Function, is_last: bool, raised: str = "") -> list[Piece]:
        """A function of its arguments, with any power `raised` after its name."""
        if isinstance(call, sp.exp) and not call.exp.has(Int, Total, sp.exp):
            exponent = self.inline(call.exp)
            if exponent.width < _WIDEST_EXPONENT * self.width:
                return [piece(rf"\mathrm{{e}}^{{{exponent.code}}}", size=1)]
        inside = self.arguments(call)
        is_simple = len(call.args) == 1 and call.args[0].is_Symbol and _LETTER.match(inside[0].code)
        if isinstance(call, sp.Abs):
            return bracketed(inside, shape=(r"\lvert ", r" \rvert"))
        if isinstance(call, sp.factorial):
            pieces = inside if is_simple else bracketed(inside)
            return [*pieces[:-1], pieces[-1].with_suffix("!")]
        name = function_name(call)
        if is_simple and is_last and name.is_operator:
            return [inside[0].with_prefix(f"{name.code}{raised} ")]
        first, *rest = bracketed(inside, shape=("(", ")"))
        return [first.with_prefix(name.code + raised), *rest]

    def arguments(self, call: sp.Function) -> list[Piece]:
        """All the arguments of a function, with commas between them."""
        pieces: list[Piece] = []
        for argument in call.args:
            first, *rest = self.expression(argument)
            if pieces:
                pieces[-1] = pieces[-1].with_suffix(",")
                first = first._replace(start=Start.CONTINUATION)
            pieces += [first, *rest]
        return pieces or [piece("")]

    # Integrals and sums.

    def integral(self, integral: Int) -> list[Piece]:
        integrand, lower, upper = integral.args
        dummy, integrand = self.dummy(integral)
        inner = replace(self, dummies=(*self.dummies, dummy))
        differential = piece(r"\,\mathrm{d}" + typeset_name(dummy.name, self.spellings).code)
        pieces = inner.operation(r"\int", self.inline(lower).code, self.inline(upper).code, integrand)
        pieces[-1] = joined([pieces[-1], differential])
        return pieces

    def dummy(self, integral: Int) -> tuple[sp.Symbol, sp.Expr]:
        """The variable of integration, and the integrand in terms of it.

        It is the equation's own variable unless that is in use, as in a bound. Then it is the same with a prime,
        or a new letter where it shows in the integrand, since a prime there would be taken for a derivative.
        """
        integrand, *bounds = integral.args
        x = self.variable
        letter = sp.Symbol(unused_letter(integral, [symbol.name for symbol in (x, *self.dummies) if symbol]))
        if x is None or holds(integrand, DUMMY):
            return letter, renamed(integrand, x, letter)
        if not self.dummies and not any(holds(bound, x) for bound in bounds):
            return x, integrand
        if x not in _shown(integrand):
            primed = [symbol for symbol in self.dummies if symbol.name.endswith("'")]
            letter = sp.Symbol(x.name + "'" * (len(primed) + 1))
        return letter, renamed(integrand, x, letter)

    def summation(self, summand: sp.Expr, index: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> list[Piece]:
        start = f"{self.inline(index).code}={self.inline(lower).code}"
        return self.operation(r"\sum", start, self.inline(upper).code, summand)

    def operation(self, command: str, lower: str, upper: str, body: sp.Expr) -> list[Piece]:
        """The sign of an integral or a sum, with its bounds and what it acts on."""
        sign = piece(f"{command}_{{{lower}}}^{{{upper}}}", TALL if self.is_displayed else 1)
        pieces = self.expression(body)
        if len(self.layout.terms(body)) > 1 or pieces[0].code.startswith("-"):
            pieces = bracketed(pieces)
        else:
            pieces = [part._replace(depth=part.depth + 1) for part in pieces]
        return [sign, pieces[0]._replace(start=Start.CONTINUATION), *pieces[1:]]


def _shown(integrand: sp.Expr) -> set[sp.Symbol]:
    """Its symbols, less those that are only in inner integrals and their bounds."""
    if isinstance(integrand, Int):
        return set()
    return {integrand} if integrand.is_Symbol else set().union(*map(_shown, integrand.args))


def _is_compound(factor: sp.Expr) -> bool:
    """Whether it is a bracket or a function, or a power of one."""
    return not (factor.base if factor.is_Pow else factor).is_Atom


def _holds_fraction(factor: sp.Expr) -> bool:
    """Whether it is a bracket, or a power of one, with a fraction among its terms."""
    inside = factor.base if factor.is_Pow else factor
    return any(Layout().quotient(term).below for term in Layout().terms(inside))


def _takes_a_superscript(base: sp.Expr, code: str) -> bool:
    """Whether an exponent can follow without brackets: not after another superscript, nor after arg χ."""
    is_natural_number = base.is_Integer and base >= 0
    if not (base.is_Symbol or base.is_NumberSymbol or is_natural_number or isinstance(base, Element)):
        return False
    is_closed = code.startswith("(") and code.endswith(")")
    return is_closed or not ("'" in code or "^" in code or _BARE_OPERAND.match(code))
