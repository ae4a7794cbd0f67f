"""A ring for power series whose coefficients are polynomials in many symbols and their reciprocals.

It gives what `Symbols` gives, about ten times as fast, because no product becomes a SymPy expression until it is asked
for. The polynomials of SymPy and python-flint need all their symbols in advance, and have no negative powers.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import flint
import sympy as sp

_BASE = 2**16
"""A monomial is one integer, whose digits in this base are its exponents. So monomials multiply by adding."""


class Polynomial:
    """The coefficient of each monomial."""

    __slots__ = ("ring", "terms")

    def __init__(self, ring: "Polynomials", terms: Iterable[tuple[int, Any]]) -> None:
        sums: dict[int, Any] = defaultdict(int)
        for monomial, coefficient in terms:
            sums[monomial] += coefficient
        self.ring = ring
        self.terms = {monomial: coefficient for monomial, coefficient in sums.items() if not coefficient == 0}  # noqa: SIM201

    def _like(self, other: "Polynomial | int") -> "Polynomial":
        return other if isinstance(other, Polynomial) else Polynomial(self.ring, [(0, flint.fmpq(other))])

    def __add__(self, other: "Polynomial | int") -> "Polynomial":
        return Polynomial(self.ring, [*self.terms.items(), *self._like(other).terms.items()])

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        second = self._like(other).terms.items()
        return Polynomial(self.ring, ((j + k, a * b) for j, a in self.terms.items() for k, b in second))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Polynomial":
        return self * -1

    def __truediv__(self, other: "Polynomial | int") -> "Polynomial":
        return self * self.ring.reciprocal(self._like(other))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial | int) and self.terms == self._like(other).terms

    __hash__ = None  # type: ignore[assignment]


class Polynomials:
    """With fractions as coefficients. All else that is no sum or product, such as i or exp(U), counts as a symbol.

    >>> ring = Polynomials()
    >>> x = sp.Symbol("x")
    >>> ring.expression(ring.number(x + sp.I) * ring.number(1 - sp.I / x))
    x + 1/x
    """

    def __init__(self) -> None:
        self._monomials: dict[sp.Expr, int] = {}

    def _scalar(self, value: sp.Expr) -> Any:
        """As a coefficient, or None if it is not one."""
        return flint.fmpq(int(value.p), int(value.q)) if value.is_Rational else None

    def _written(self, coefficient: Any) -> sp.Expr:
        return sp.Rational(int(coefficient.p), int(coefficient.q))

    def _symbol(self, value: sp.Expr) -> Polynomial:
        monomial = self._monomials.setdefault(value, _BASE ** len(self._monomials))
        return Polynomial(self, [(monomial, flint.fmpq(1))])

    def number(self, value: sp.Expr) -> Polynomial:
        if (scalar := self._scalar(value)) is not None:
            return Polynomial(self, [(0, scalar)])
        if value.is_Add:
            return Polynomial(self, (term for part in value.args for term in self.number(part).terms.items()))
        if value.is_Mul:
            return math.prod(map(self.number, value.args), start=self.number(sp.S.One))
        if value.is_Pow and value.exp.is_Integer:
            base = self.number(value.base)
            factor = base if value.exp > 0 else self.reciprocal(base)
            return math.prod([factor] * (abs(int(value.exp)) - 1), start=factor)
        return self._symbol(value)

    def reciprocal(self, value: Polynomial) -> Polynomial:
        """That of a sum is one more symbol."""
        if len(value.terms) == 1:
            return Polynomial(self, ((-monomial, 1 / coefficient) for monomial, coefficient in value.terms.items()))
        return self._symbol(1 / self.expression(value))

    def function(self, function: Any, *arguments: Polynomial) -> Polynomial:
        return self.number(function(*map(self.expression, arguments)))

    def settle(self, expression: sp.Expr, order: int, value: Polynomial) -> Polynomial:
        return value

    def expression(self, value: Polynomial) -> sp.Expr:
        """As a sum of products. Monomials that are equal, as i² and -1 are, are gathered before they are written."""
        sums: dict[sp.Expr, Any] = defaultdict(int)
        for monomial, coefficient in value.terms.items():
            factor, product = self._product(monomial).as_coeff_Mul(rational=True)
            sums[product] += coefficient * flint.fmpq(int(factor.p), int(factor.q))
        return sp.Add(*(self._written(coefficient) * product for product, coefficient in sums.items()))

    def _product(self, monomial: int) -> sp.Expr:
        factors = []
        for symbol in self._monomials:
            # The digits run from -_BASE/2, so that an exponent may be negative.
            monomial, digit = divmod(monomial + _BASE // 2, _BASE)
            if exponent := digit - _BASE // 2:
                factors.append(symbol**exponent)
        return sp.Mul(*factors)
