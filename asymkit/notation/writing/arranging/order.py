"""The order of the terms of an arranged sum, and of the factors of a term."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import fsum
from string import digits
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.notation.writing.arranging.terms import Exponent, Term, size
from asymkit.notation.writing.layout import (
    LARGE_NAMES,
    SMALL_NAMES,
    Layout,
    NameOrder,
    Place,
    Product,
    Sum,
    derivative_rank,
    name_order,
)


class Standing(NamedTuple):
    """What fixes the place of a term in a sum. The fields count in this order, and less is earlier."""

    derivative: float
    """Minus the highest derivative of an unknown."""
    shift: Fraction
    """Minus the greatest k in an element q[n + k]."""
    smallness: Exponent
    """The power of the small quantities, less that of the large ones."""


class Order:
    """The highest derivative of the `unknowns` leads a sum, and then the powers of a small quantity rise."""

    def __init__(self, unknowns: Sequence[sp.Expr]) -> None:
        self._unknowns = frozenset(unknowns)
        self._layout = Layout(self._unknowns)
        self._positions: dict[sp.Expr, tuple[Place, NameOrder]] = {}

    def unknowns_in(self, base: sp.Expr) -> list[sp.Expr]:
        """The unknown that the base is, or those of a bracket like u - 2v. Any other base has none."""
        if isinstance(base, Element) or base in self._unknowns:
            return [base]
        if isinstance(base, Sum):
            parts = [term.args[1:] for term in base.args]
            if all(len(part) == 1 and part[0] in self._unknowns for part in parts):
                return [unknown for (unknown,) in parts]
        return []

    def standing(self, term: Term) -> Standing:
        ranks = []
        shifts = []
        smallness: Exponent = 0
        for base, exponent in term.powers.items():
            for unknown in self.unknowns_in(base):
                if isinstance(unknown, Element):
                    unknown, index = unknown.args
                    shift, _ = index.as_coeff_Add(rational=True)
                    shifts.append(Fraction(shift.p, shift.q))
                ranks.append(derivative_rank(unknown))
            if base.is_Symbol and base.name in SMALL_NAMES:
                smallness += exponent
            elif base.is_Symbol and base.name in LARGE_NAMES:
                smallness -= exponent
        # A term with no unknown comes after all those that have one.
        return Standing(-max(ranks, default=-1), -max(shifts, default=Fraction(0)), smallness)

    def sorted(self, terms: Sequence[Term]) -> list[Term]:
        return sorted(terms, key=self._key)

    def _key(self, term: Term) -> tuple:
        """Terms of one standing: integrals last, real before imaginary, then by falling degree, then by name."""
        derivative, shift, smallness = self.standing(term)
        degree_in_unknowns = sum(exponent for base, exponent in term.powers.items() if self.unknowns_in(base))
        is_long = any(isinstance(base, Int | Total) for base in term.powers)
        is_imaginary = sp.I in term.powers
        letters = [(base, k) for base, k in term.powers.items() if self._position(base)[0] > Place.IMAGINARY_UNIT]
        degree = fsum(_degree(base) * abs(float(exponent)) for base, exponent in letters)
        names = sorted((self._position(base), -exponent) for base, exponent in letters)
        return derivative, shift, -degree_in_unknowns, smallness, is_long, is_imaginary, -degree, names

    def product(self, term: Term) -> Product:
        """The term as it is to be written. Of two brackets, the shorter comes first."""
        bases = sorted(term.powers, key=lambda base: (self._position(base), size(base)))
        factors = [_power(base, term.powers[base]) for base in bases]
        number = sp.Rational(term.number.numerator, term.number.denominator)
        return Product(number, *_under_one_root(factors))

    def _position(self, base: sp.Expr) -> tuple[Place, NameOrder]:
        if base not in self._positions:
            place, name = self._layout.position(base)
            if self.unknowns_in(base):
                place = Place.UNKNOWN
            elif place == Place.FUNCTION and base.is_Function:
                name = name_order(base)
            if isinstance(base, Jet):
                # A shorter name comes first, and so a letter before a word.
                name = [("", len(base.function.name.rstrip(digits))), *name]
            self._positions[base] = place, name
        return self._positions[base]


@lru_cache(maxsize=4096)
def _degree(value: sp.Expr) -> float:
    """The total of its powers, without their signs. A bracket has that of its highest term."""
    if isinstance(value, Sum):
        return max(map(_degree, value.args))
    if isinstance(value, Product):
        return sum(map(_degree, value.args))
    if value.is_Pow and value.exp.is_Rational:
        return _degree(value.base) * abs(value.exp.p / value.exp.q)
    return 0 if value.is_number else 1


def _power(base: sp.Expr, exponent: Exponent) -> sp.Expr:
    if exponent == 1:
        return base
    return sp.Pow(base, sp.Rational(exponent.numerator, exponent.denominator), evaluate=False)


def _under_one_root(factors: Sequence[sp.Expr]) -> Sequence[sp.Expr]:
    """With √2 √π √x as √(2πx), which holds for any x if the other factors are positive numbers."""
    roots = [factor for factor in factors if factor.is_Pow and factor.exp == sp.S.Half and factor.base.is_Atom]
    numbers = [root for root in roots if root.base.is_number and root.base.is_positive]
    # A root of a small parameter gives the order of the term, so it stays in view.
    symbols = [root for root in roots if root.base.is_Symbol and root.base.name not in SMALL_NAMES]
    joined = numbers + symbols[:1]
    if len(joined) < 2:
        return factors
    root = sp.Pow(Product(sp.S.One, *(factor.base for factor in joined)), sp.S.Half, evaluate=False)
    return [root if factor is joined[-1] else factor for factor in factors if factor not in joined[:-1]]
