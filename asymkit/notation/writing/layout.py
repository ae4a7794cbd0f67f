"""The order and grouping in which a mathematician writes an expression. The writers share it.

A few letters have a customary place. These are typographic conventions: they change no value, and in a problem
that uses the letters for something else they only change the order of what is printed.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any, NamedTuple

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Int, Jet, Total

SIGN_NAME = "a"
"""A sign, ±1. Like ± itself, it stands in front of i and of every other letter."""

SMALL_NAMES = ("B", "eps")
"""Small parameters. They stand before other letters, and their powers rise along a sum, as in an expansion."""

LARGE_NAMES = ("z", "n")
"""The inner variable and the order, which are large. Their powers fall along a sum."""

NameOrder = list[tuple[str, int]]
"""A name as runs of letters and numbers, so that q2 sorts before q10."""


class Sum(sp.Expr):
    """Terms that have been arranged, and are written in the order given."""

    is_commutative = True

    def doit(self, **hints: Any) -> sp.Expr:
        return sp.Add(*(term.doit(**hints) for term in self.args))


class Product(sp.Expr):
    """A rational number and then factors that have been arranged, and are written in the order given."""

    is_commutative = True

    def doit(self, **hints: Any) -> sp.Expr:
        return sp.Mul(*(factor.doit(**hints) for factor in self.args))


class Place(IntEnum):
    """The kinds of factor, from left to right in a product."""

    NUMBER = auto()
    SIGN = auto()
    IMAGINARY_UNIT = auto()
    SMALL_PARAMETER = auto()
    CONSTANT = auto()
    JET = auto()
    BRACKET = auto()
    FUNCTION = auto()
    UNKNOWN = auto()
    EXPONENTIAL = auto()
    INTEGRAL_OR_SUM = auto()


class _Importance(NamedTuple):
    """What puts a term early in a sum. The fields count in this order, and greater is earlier."""

    derivative: float
    """The highest derivative of an unknown."""
    shift: sp.Expr
    """The greatest k in an element q[n + k]."""
    size: sp.Expr
    """The power of the large quantities, less that of the small ones."""
    degree: sp.Expr
    """The total of all the powers, without their signs."""

    def ties_with(self, other: "_Importance") -> bool:
        """Whether only the degree tells them apart."""
        return self._replace(degree=other.degree) == other


class Quotient(NamedTuple):
    """A term as its sign and the factors above and below the line, in order. Factors of 1 are left out."""

    negative: bool
    above: list[sp.Expr]
    below: list[sp.Expr]


@dataclass(frozen=True)
class Layout:
    """The `unknowns` of an equation stand last in a product, and their highest derivative leads a sum."""

    unknowns: Collection[sp.Expr] = ()

    def terms(self, total: sp.Expr) -> Sequence[sp.Expr]:
        """The terms of a sum, in order. Among those that could lead, one with a plus sign does."""
        if isinstance(total, Sum):
            return total.args
        if not total.is_Add:
            return [total]
        importance = {term: self._importance(term) for term in total.args}
        ordered = sorted(total.args, key=importance.__getitem__, reverse=True)
        greatest = importance[ordered[0]]
        for term in ordered:
            if importance[term].ties_with(greatest) and not _has_minus(term):
                others = [other for other in ordered if other is not term]
                return [term, *others]
        return ordered

    def quotient(self, term: sp.Expr) -> Quotient:
        """A term as a fraction, with its negative powers below the line."""
        if not isinstance(term, sp.Expr):
            # Such as the list of parameters of a hypergeometric function.
            return Quotient(False, [term], [])
        if isinstance(term, Product):
            number, *factors = term.args
        else:
            number, rest = term.as_coeff_Mul()
            factors = sorted(sp.Mul.make_args(rest), key=self.position)
        numerator, denominator = abs(number).as_numer_denom()
        above = [] if numerator == 1 else [numerator]
        below = [] if denominator == 1 else [denominator]
        for factor in factors:
            if factor.is_Pow and factor.exp.could_extract_minus_sign():
                below.append(_reciprocal(factor))
            elif factor != 1:
                above.append(factor)
        return Quotient(bool(number.is_extended_negative), above, below)

    def position(self, factor: sp.Expr) -> tuple[Place, NameOrder]:
        """Where a factor stands: by its kind, and then for some kinds by its name. Ties keep SymPy's order."""
        base, _ = factor.as_base_exp()
        if base.is_Symbol and base.name == SIGN_NAME:
            return Place.SIGN, []
        if base.is_Symbol and base.name in SMALL_NAMES:
            return Place.SMALL_PARAMETER, []
        if factor == sp.I:
            return Place.IMAGINARY_UNIT, []
        if factor.is_number or is_numeral(base):
            return Place.NUMBER, []
        if isinstance(factor, sp.exp):
            return Place.EXPONENTIAL, []
        if isinstance(factor, Int | Total):
            return Place.INTEGRAL_OR_SUM, []
        if isinstance(base, Element):
            # In a convolution, q[j] stands before q[n-j].
            _, index = base.args
            by_index = ("", len(index.free_symbols))
            return Place.UNKNOWN, [by_index, *name_order(base)]
        if base in self.unknowns or self._is_sum_of_unknowns(base):
            return Place.UNKNOWN, name_order(base)
        if isinstance(base, Jet):
            return Place.JET, name_order(base)
        if base.is_Symbol:
            return Place.CONSTANT, name_order(base)
        if base.is_Add or isinstance(base, Sum):
            return Place.BRACKET, []
        return Place.FUNCTION, []

    def _is_sum_of_unknowns(self, base: sp.Expr) -> bool:
        """Whether it is like u - 2v, for unknowns u and v."""
        if not base.is_Add:
            return False
        return all(term.as_coeff_Mul()[1] in self.unknowns for term in base.args)

    def _importance(self, term: sp.Expr) -> _Importance:
        derivatives = []
        shifts = []
        size = 0
        degree = 0
        for factor in sp.Mul.make_args(term):
            base, power = factor.as_base_exp()
            if isinstance(base, Element):
                symbol, index = base.args
                shift, _ = index.as_coeff_Add()
                shifts.append(shift)
                derivatives.append(derivative_rank(symbol))
            elif base in self.unknowns:
                derivatives.append(derivative_rank(base))
            # A number, or a power such as χ^n, has no degree.
            if not power.is_Rational or base.is_number:
                continue
            degree += abs(power)
            if base.is_Symbol and base.name in LARGE_NAMES:
                size += power
            elif base.is_Symbol and base.name in SMALL_NAMES:
                size -= power
        # A term with no unknown comes after all those that have one.
        derivative = max(derivatives, default=-1)
        greatest_shift = max(shifts, default=0)
        return _Importance(derivative, greatest_shift, size, degree)


def is_numeral(value: sp.Basic) -> bool:
    """Whether it is a symbol that keeps a decimal as it was typed."""
    return value.is_Symbol and value.name[0] in "0123456789."


def needs_brackets(factor: sp.Basic) -> bool:
    """Whether it is a sum, a product, a fraction or a negative number, which as a factor stand in brackets."""
    if factor.is_Number:
        return bool(factor.is_extended_negative) or (factor.is_Rational and not factor.is_Integer)
    return factor.is_Add or factor.is_Mul or isinstance(factor, Sum | Product)


def is_expansion_variable(base: sp.Expr) -> bool:
    """Whether a sum in its powers is a series, whose order matters."""
    return base.is_Symbol and base.name in (*SMALL_NAMES, *LARGE_NAMES)


def derivative_rank(unknown: sp.Expr) -> float:
    """The order of a derivative. An unknown constant ranks just below an undifferentiated function."""
    return unknown.order if isinstance(unknown, Jet) else -0.5


def name_order(value: sp.Expr) -> NameOrder:
    """The alphabetical place of a symbol. Anything else goes by its head, and then by the symbols in it."""
    if value.is_Symbol:
        name = value.name
    else:
        inside = sorted(symbol.name for symbol in value.free_symbols)
        name = value.func.__name__ + "".join(inside)
    # The digits of a run are limited, since Python refuses to convert a very long integer.
    runs = re.findall(r"([^0-9]+)([0-9]{0,9})", name)
    return [(letters, int(digits or 0)) for letters, digits in runs]


def _reciprocal(power: sp.Pow) -> sp.Expr:
    """1/power, with its base left as it is."""
    if power.exp == -1:
        return power.base
    return sp.Pow(power.base, -power.exp, evaluate=False)


def _has_minus(term: sp.Expr) -> bool:
    number, _ = term.as_coeff_Mul()
    return bool(number.is_extended_negative)


def collected(expression: sp.Expr, unknowns: Iterable[sp.Expr], small: sp.Symbol | None = None) -> sp.Expr:
    """Group terms by their product of `unknowns`, and within that by the power of `small`."""
    unknowns = list(unknowns)
    groups: dict[sp.Expr, list[sp.Expr]] = defaultdict(list)
    for term in sp.Add.make_args(multiplied_out(expression)):
        monomial = _part_in(unknowns, term)
        groups[monomial].append(term / monomial)

    terms = []
    for monomial, parts in groups.items():
        coefficient = sp.Add(*parts)
        if small is not None:
            coefficient = collected(coefficient, [small])
        terms.append(_times(coefficient, monomial))
    return sp.Add(*terms)


def _part_in(unknowns: Collection[sp.Expr], term: sp.Expr) -> sp.Expr:
    """The product of those factors of `term` that are powers of `unknowns`."""
    factors = [factor for factor in sp.Mul.make_args(term) if factor.as_base_exp()[0] in unknowns]
    return sp.Mul(*factors)


def _times(coefficient: sp.Expr, monomial: sp.Expr) -> sp.Expr:
    """The product, written as -(a + b) u where it would be (-a - b) u."""
    is_negative_sum = coefficient.is_Add and all(map(_has_minus, coefficient.args))
    if monomial != 1 and is_negative_sum:
        # All three at once: given only a number and a sum, SymPy would multiply out again.
        return sp.Mul(-1, -coefficient, monomial)
    return coefficient * monomial
