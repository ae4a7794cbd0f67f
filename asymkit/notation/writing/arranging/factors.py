"""What can be taken out of a sum: a common factor, a common denominator, or a polynomial."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from math import gcd, lcm
from typing import NamedTuple

import flint
import sympy as sp

from asymkit.notation.writing.arranging.terms import BRACKET_COST, Exponent, Term, divided, total_cost
from asymkit.notation.writing.layout import is_expansion_variable

_SHORT_SUM = 12
"""The most terms, and the highest degree, of a polynomial that is factorised. That bounds the time for it."""

_WORTH_FACTORS = 1.5
"""Factors show where a polynomial vanishes, so they may be this many times as long as it."""


class Bracket(NamedTuple):
    """A sum to a whole power."""

    terms: Sequence[Term]
    exponent: int


def common_factor(terms: Sequence[Term]) -> Term:
    """The greatest positive factor that every term shows: 2x/y for 4x²/y - 6x/y²."""
    first, *others = terms
    powers = dict(first.powers)
    for term in others:
        shared = {base: term.powers.get(base, 0) for base in powers}
        powers = {base: min(k, powers[base], key=abs) for base, k in shared.items() if k * powers[base] > 0}
    numerator = gcd(*(term.number.numerator for term in terms))
    if is_inverse_series(terms):
        # Its terms are fractions anyway, and they keep the powers by which they are known.
        return Term(Fraction(numerator), {base: k for base, k in powers.items() if not is_expansion_variable(base)})
    denominator = gcd(*(term.number.denominator for term in terms))
    return Term(Fraction(numerator, denominator), powers)


def with_denominator(terms: Sequence[Term]) -> Term:
    """The common factor, over the common denominator of the numbers or of everything if that is shorter."""
    common = common_factor(terms)
    if is_inverse_series(terms):
        return common
    rest = divided(terms, common)
    denominator = lcm(*(term.number.denominator for term in rest))
    below: dict[sp.Expr, Exponent] = {}
    for term in rest:
        for base, exponent in term.powers.items():
            if exponent < below.get(base, 0) and base.is_Symbol:
                below[base] = exponent
    if denominator == 1 and not below:
        return common
    number = Fraction(1, denominator)
    choices = [common, common * Term(number), common * Term(number, below)]

    def cost(factor: Term) -> float:
        inside = divided(terms, factor)
        is_tall = any(term.is_fraction for term in inside)
        return factor.cost + total_cost(inside) + BRACKET_COST * is_tall

    return min(choices, key=cost)


def is_inverse_series(terms: Sequence[Term]) -> bool:
    """Whether it is like 1 + 1/z + 2/z²."""
    variables = {base for term in terms for base, k in term.powers.items() if k < 0 and is_expansion_variable(base)}
    return any(len({term.powers.get(base) for term in terms}) > 1 for base in variables)


def saving(terms: Sequence[Term], factor: Term) -> float:
    """How much shorter the sum is with the factor in front of a bracket."""
    return total_cost(terms) - total_cost(divided(terms, factor)) - factor.cost - BRACKET_COST


def polynomial_factors(terms: Sequence[Term]) -> tuple[Term, list[Bracket]] | None:
    """A short polynomial as a number times brackets, if it has factors and they are not much longer."""
    bases = list(dict.fromkeys(base for term in terms for base in term.powers))
    exponents = [tuple(term.powers.get(base, 0) for base in bases) for term in terms]
    is_polynomial = all(k.denominator == 1 and 0 <= k <= _SHORT_SUM for row in exponents for k in row)
    has_repeats = len(set(exponents)) < len(terms)
    if not (bases and 2 < len(terms) <= _SHORT_SUM and is_polynomial) or has_repeats:
        return None

    ring = flint.fmpq_mpoly_ctx.get(("x", len(bases)), "lex")
    numbers = [flint.fmpq(term.number.numerator, term.number.denominator) for term in terms]
    rows = [tuple(map(int, row)) for row in exponents]
    content, factors = ring.from_dict(dict(zip(rows, numbers, strict=True))).factor()
    if sum(exponent for _, exponent in factors) < 2:
        return None

    brackets = []
    for factor, exponent in factors:
        parts = []
        for row, number in factor.terms():
            powers = {base: int(k) for base, k in zip(bases, row, strict=True) if k}
            parts.append(Term(_fraction(number), powers))
        brackets.append(Bracket(parts, int(exponent)))
    brackets = merged(brackets)
    cost = sum(total_cost(bracket.terms) + BRACKET_COST for bracket in brackets)
    return (Term(_fraction(content)), brackets) if cost < _WORTH_FACTORS * total_cost(terms) else None


def merged(brackets: Sequence[Bracket]) -> list[Bracket]:
    """With (q - 1)(q + 1) as q² - 1: two brackets are multiplied out if that leaves only two terms."""
    if len(brackets) > _SHORT_SUM:
        return list(brackets)
    for first, second in combinations(brackets, 2):
        if first.exponent != second.exponent or len(first.terms) * len(second.terms) > _SHORT_SUM:
            continue
        terms = _multiplied(first.terms, second.terms)
        if len(terms) == 2:
            others = [other for other in brackets if other is not first and other is not second]
            return merged([Bracket(terms, first.exponent), *others])
    return list(brackets)


def _multiplied(first: Sequence[Term], second: Sequence[Term]) -> list[Term]:
    """The product of two sums, with like terms gathered."""
    gathered: dict[frozenset, Term] = {}
    for left, right in product(first, second):
        term = left * right
        key = frozenset(term.powers.items())
        so_far = gathered[key].number if key in gathered else 0
        gathered[key] = Term(so_far + term.number, term.powers)
    return [term for term in gathered.values() if term.number]


def _fraction(number: flint.fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))
