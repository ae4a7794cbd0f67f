"""A term as a fraction times powers, and how much room it takes on the page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import log10

import sympy as sp

Exponent = int | Fraction

# Costs are in units of one symbol. They only choose between equal forms.
SIGN_COST = 1
BRACKET_COST = 1
_FRACTION_COST = 2.5
"""More than its one stroke, since a fraction makes its line taller."""
_EXPONENT_COST = 0.3
_DIGIT_COST = 0.6


@dataclass(frozen=True)
class Term:
    """number × Π base^exponent. A base is anything that is not taken apart: a symbol, a function or a bracket."""

    number: Fraction = Fraction(1)
    powers: Mapping[sp.Expr, Exponent] = field(default_factory=dict)

    def __mul__(self, other: "Term") -> "Term":
        powers = dict(self.powers)
        for base, exponent in other.powers.items():
            powers[base] = powers.get(base, 0) + exponent
            if not powers[base]:
                del powers[base]
        number = self.number if other.number == 1 else self.number * other.number
        if powers.get(sp.I, 1) != 1:
            # i² = -1.
            squares, odd = divmod(powers.pop(sp.I), 2)
            number = -number if squares % 2 else number
            powers |= {sp.I: 1} if odd else {}
        return Term(number, powers)

    def __pow__(self, power: int) -> "Term":
        if power == 1:
            return self
        return Term(self.number**power, {base: exponent * power for base, exponent in self.powers.items()})

    def __neg__(self) -> "Term":
        return Term(-self.number, self.powers)

    @property
    def is_negative(self) -> bool:
        return self.number < 0

    @property
    def is_fraction(self) -> bool:
        return self.number.denominator != 1 or any(exponent < 0 for exponent in self.powers.values())

    def part(self, is_wanted: Callable[[sp.Expr], bool]) -> "Term":
        """The powers of the wanted bases, without the number."""
        return Term(powers={base: exponent for base, exponent in self.powers.items() if is_wanted(base)})

    @property
    def cost(self) -> float:
        """About how many symbols it is printed in, without its sign."""
        total = _digits_cost(abs(self.number.numerator)) + _digits_cost(self.number.denominator)
        for base, exponent in self.powers.items():
            total += size(base) + _EXPONENT_COST * (abs(exponent) != 1)
        return total + _FRACTION_COST * self.is_fraction


ONE = Term()


def divided(terms: Iterable[Term], divisor: Term) -> list[Term]:
    """Each of the terms over the divisor."""
    inverse = divisor**-1
    return [term * inverse for term in terms]


def total_cost(terms: Iterable[Term]) -> float:
    """The cost of a sum."""
    return sum(term.cost + SIGN_COST for term in terms)


@lru_cache(maxsize=4096)
def size(value: sp.Basic) -> float:
    """The cost of a base: each symbol and number in it, and one for each operation that joins them."""
    if value.is_Rational:
        return _digits_cost(abs(value.p)) + _digits_cost(value.q) + _FRACTION_COST * (value.q != 1)
    if value.is_Pow:
        return size(value.base) + _EXPONENT_COST
    return 1 + sum(map(size, value.args))


def _digits_cost(number: int) -> float:
    """A factor of 1 is not printed."""
    return 0 if number <= 1 else _DIGIT_COST * (int(log10(number)) + 1)
