"""An expression gathered by unknown, then by power of the small parameter, then by its other factors."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction

import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.notation.writing.arranging.factors import (
    Bracket,
    common_factor,
    is_inverse_series,
    merged,
    polynomial_factors,
    saving,
    with_denominator,
)
from asymkit.notation.writing.arranging.order import Order
from asymkit.notation.writing.arranging.terms import BRACKET_COST, ONE, Term, divided
from asymkit.notation.writing.layout import SMALL_NAMES, Sum

_WORTH_A_BRACKET = 1
"""The symbols that must be saved by a bracket round only some of the terms of a sum."""


class Grouping:
    """Arranges the expressions of one equation. A sum is a list of `Term`s until it is `written`."""

    def __init__(self, unknowns: Sequence[sp.Expr], variable: sp.Symbol | None) -> None:
        self.order = Order(unknowns)
        self._variable = variable
        self._bracketed: dict[Sum, list[Term]] = {}

    def expression(self, expression: sp.Expr) -> sp.Expr:
        """An equal expression, in `Sum`s and `Product`s."""
        return self.written(self.led_by_plus(self.shortest(self.terms(expression))))

    def written(self, terms: Sequence[Term]) -> sp.Expr:
        if not terms:
            return sp.S.Zero
        products = [self.order.product(term) for term in terms]
        if len(products) > 1:
            return Sum(*products)
        number, *factors = products[0].args
        if number == 1 and len(factors) == 1:
            return factors[0]
        return products[0] if factors else number

    # From SymPy to terms.

    def terms(self, expression: sp.Expr) -> list[Term]:
        """The terms of a sum, with the inside of each arranged. Zero has none."""
        return [self._term(part) for part in sp.Add.make_args(expression) if part != 0]

    def _term(self, product: sp.Expr) -> Term:
        term = ONE
        brackets = []
        for factor in sp.Mul.make_args(product):
            base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
            if base.is_Add and exponent.is_Integer:
                brackets.append(Bracket(self.terms(base), int(exponent)))
            elif exponent.is_Integer:
                term *= self._factor(base) ** int(exponent)
            else:
                term *= self._power(base, exponent)
        for bracket in merged(brackets):
            term *= self._factored(bracket.terms) ** bracket.exponent
        return term

    def _factor(self, value: sp.Expr) -> Term:
        if value.is_Rational:
            return Term(Fraction(value.p, value.q))
        if value.is_Float and value < 0:
            return -Term(powers={-value: 1})
        if isinstance(value, Int):
            return self._linear(value, self._is_constant)
        if isinstance(value, Total):
            return self._linear(value, lambda base: base.is_number)
        if value.is_Function and len(value.args) == 1 and isinstance(value.args[0], sp.Expr):
            value = value.func(self.expression(value.args[0]), evaluate=False)
        return Term(powers={value: 1})

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Term:
        """A power that is not whole. Nothing is taken out of its base, as that could change the branch."""
        if base.is_Symbol and exponent.is_Rational:
            return Term(powers={base: Fraction(exponent.p, exponent.q)})
        sign = -1 if exponent.could_extract_minus_sign() else 1
        return Term(powers={sp.Pow(self.expression(base), sign * exponent, evaluate=False): sign})

    def _linear(self, operation: Int | Total, is_constant: Callable[[sp.Expr], bool]) -> Term:
        """An integral or a sum, with its constant factors in front."""
        body, *rest = operation.args
        terms = self.shortest(self.terms(body))
        if not terms:
            return Term(powers={operation: 1})
        common = common_factor(terms)
        constant = Term(common.number) * common.part(is_constant)
        if all(term.is_negative for term in terms):
            constant = -constant
        inside = self.written(self.led_by_plus(divided(terms, constant)))
        if isinstance(operation, Int):
            rest = list(map(self.expression, rest))
        return constant * Term(powers={operation.func(inside, *rest, evaluate=False): 1})

    def _is_constant(self, base: sp.Expr) -> bool:
        return self._variable is not None and not base.has(Jet, Element, Int, self._variable)

    # Sums.

    def shortest(self, terms: Sequence[Term]) -> list[Term]:
        """The same sum in order: `_grouped`, and behind its common factor if that takes no more room."""
        if len(terms) > 1 and len(_groups(terms, self._is_unknown)) == 1:
            factor = self._factor_of(terms)
            # A whole factor is worth its bracket. A denominator must pay for that too.
            if factor != ONE and saving(terms, factor) > (0 if factor.is_fraction else -BRACKET_COST):
                return [self._factored(terms)]
        return self._grouped(terms)

    def _factored(self, terms: Sequence[Term]) -> Term:
        """A sum as one term: its common factor times brackets that start with a plus."""
        if len(terms) == 1:
            return terms[0]
        factor = self._factor_of(terms)
        rest = divided(terms, factor)
        # Factors would mix the unknowns, or the orders of a series.
        may_factorise = not any(_is_small(base) or self._is_unknown(base) for term in rest for base in term.powers)
        number, brackets = (may_factorise and polynomial_factors(rest)) or (ONE, [Bracket(rest, 1)])
        factor *= number
        for bracket in brackets:
            factor *= self._bracket(self._grouped(bracket.terms)) ** bracket.exponent
        return factor

    def _factor_of(self, terms: Sequence[Term]) -> Term:
        """What stands before the bracket. Only the terms of one coefficient are put over a common denominator."""
        groups = _groups(terms, lambda base: self._is_unknown(base) or _is_small(base) or _is_derived(base))
        return with_denominator(terms) if len(groups) == 1 else common_factor(terms)

    def _bracket(self, terms: list[Term]) -> Term:
        """Terms that are in order, as ±(...)."""
        if len(terms) < 2:
            return terms[0]
        if terms[0].is_negative:
            return -self._bracket([-term for term in terms])
        bracket = self.written(terms)
        self._bracketed[bracket] = terms
        return Term(powers={bracket: 1})

    def _grouped(self, terms: Sequence[Term]) -> list[Term]:
        """The same sum in order, as a polynomial in the first kind of factor that tells its terms apart."""
        if len(terms) < 2:
            return list(terms)
        for is_key in (self._is_unknown, _is_small, _is_derived, _is_function):
            groups = _groups(terms, is_key)
            if len(groups) > 1:
                without_key = groups.pop(frozenset(), [])
                terms = self.shortest(without_key) + [self._factored(group) for group in groups.values()]
                if is_key in (self._is_unknown, _is_small):
                    return self.order.sorted(terms)
                break
        if not is_inverse_series(terms):
            terms = self._shared(terms, lambda base: isinstance(base, Sum) or base.is_Function)
            terms = self._shared(terms, lambda base: base == sp.I)
            terms = self._shared(terms, lambda base: base.is_Symbol and self._is_constant(base))
        return self.order.sorted(terms)

    def _shared(self, terms: Sequence[Term], is_key: Callable[[sp.Expr], bool]) -> list[Term]:
        """With a bracket round the terms that have the same key factors, where that saves room."""
        found: list[Term] = []
        loose: list[Term] = []
        for term in terms:
            # A bracket is not put inside another for this.
            would_nest = any(isinstance(base, Sum) and not is_key(base) for base in term.powers)
            (found if would_nest else loose).append(term)
        for key, group in _groups(loose, is_key).items():
            if key and 1 < len(group) < len(terms) and saving(group, common_factor(group)) >= _WORTH_A_BRACKET:
                found.append(self._factored(group))
            else:
                found += group
        return found

    def _is_unknown(self, base: sp.Expr) -> bool:
        return bool(self.order.unknowns_in(base))

    # Signs.

    def led_by_plus(self, terms: list[Term]) -> list[Term]:
        """The same sum without its leading minus, if a bracket or a term of equal standing can take it away."""
        if not terms or not terms[0].is_negative:
            return terms
        first, *others = terms
        for base, exponent in first.powers.items():
            if exponent == 1 and base in self._bracketed and not (self._is_unknown(base) or _has_fixed_order(base)):
                opposite = self.led_by_plus([-term for term in self._bracketed[base]])
                if not opposite[0].is_negative:
                    return [-first * Term(powers={base: -1}) * self._bracket(opposite), *others]
        for term in others:
            if not term.is_negative and self.order.standing(term) == self.order.standing(first):
                return [term, *(other for other in terms if other is not term)]
        return terms


def _has_fixed_order(bracket: Sum) -> bool:
    """Whether it is a complex number, or a polynomial in one letter that is longer than 1 - x."""
    return bracket.is_number or (len(bracket.args) > 2 and len(bracket.free_symbols) == 1)


def _is_small(base: sp.Expr) -> bool:
    return base.is_Symbol and base.name in SMALL_NAMES


def _is_derived(base: sp.Expr) -> bool:
    """Whether it is a derivative, or a term of a series after the first. What multiplies those is of leading order."""
    return base.is_Symbol and any(mark in base.name for mark in "123456789'")


def _is_function(base: sp.Expr) -> bool:
    return base.is_Function


def _groups(terms: Sequence[Term], is_key: Callable[[sp.Expr], bool]) -> dict[frozenset, list[Term]]:
    """The terms by their powers of the key bases."""
    keys = set(filter(is_key, {base for term in terms for base in term.powers}))
    groups = defaultdict(list)
    for term in terms:
        groups[frozenset(power for power in term.powers.items() if power[0] in keys)].append(term)
    return groups
