"""Whether two equations are identical but for a factor.

Gather the claim and the derived equation by the products m_k of their unknowns,

    Σ c_k m_k = 0,    Σ d_k m_k = 0,

and choose a pivot p with d_p ≠ 0. One is the other times the factor c_p/d_p, which holds no unknown, if

    c_k d_p − d_k c_p = 0 for every k.

Nothing has to be divided or simplified for this.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Jet
from asymkit.checking.normal_form import numerator

Groups = dict[sp.Expr, list[sp.Expr]]
"""For each product of unknowns, the terms of its coefficient."""

_POSITIVE = {sp.Symbol(name): sp.Symbol(name, positive=True) for name in ("B", "eps")}
"""The small parameters are positive, which lets roots and logarithms of products with them split."""

_NEVER_ZERO = (Jet("chi'"), Jet("U"))
"""Unknowns that may be cancelled from an equation, because χ′ = 0 and U = 0 are not the solutions sought."""


class Likeness(IntEnum):
    """What algebra shows of two equations, from the least to the most."""

    NONE = 0
    PROPORTIONAL = 1
    """Their ratio holds no unknown, but may vanish on the solution, as γ − 4/5 does."""
    SAME = 2
    """Their ratio is a product of numbers and of powers of the derived equation's own symbols."""


@dataclass(frozen=True)
class Comparison:
    """A claim and a derived equation, each as an expression that vanishes."""

    claim: sp.Expr
    derived: sp.Expr
    unknowns: tuple[sp.Expr, ...]
    """What the factor between the two may not hold. Terms of a series, such as q[n], always count as unknowns."""

    def substituted(self, rules: Mapping[sp.Expr, sp.Expr]) -> "Comparison":
        """With the rules applied throughout. An unknown that becomes a number or a formula is one no longer."""
        images = [unknown.xreplace(rules) for unknown in self.unknowns]
        unknowns = tuple(image for image in images if image.is_Symbol or isinstance(image, Element))
        return Comparison(self.claim.xreplace(rules), self.derived.xreplace(rules), unknowns)

    def likeness(self) -> Likeness:
        if self.claim in (self.derived, -self.derived):
            return Likeness.SAME
        if self.claim.has(sp.zoo, sp.nan):
            return Likeness.NONE
        claim = grouped(numerator(self.claim.xreplace(_POSITIVE)), self.unknowns)
        derived = grouped(numerator(self.derived.xreplace(_POSITIVE)), self.unknowns)
        if not claim or claim.keys() != derived.keys():
            return Likeness.NONE

        # The shortest pivot keeps the products small.
        pivot = min(derived, key=lambda product: len(derived[product]))
        c_p = sp.Add(*claim[pivot])
        d_p = sp.Add(*derived[pivot])
        for product in derived.keys() - {pivot}:
            if numerator(sp.Add(*claim[product]) * d_p - sp.Add(*derived[product]) * c_p) != 0:
                return Likeness.NONE
        # A sum that was cleared from a denominator is part of the factor too.
        divides_by_more = _divisors(self.claim) - _divisors(self.derived)
        if not divides_by_more and self._is_plain_multiple(c_p, d_p):
            return Likeness.SAME
        return Likeness.PROPORTIONAL

    def _is_plain_multiple(self, claimed: sp.Expr, derived: sp.Expr) -> bool:
        """Whether the one is the other times a single term that cannot vanish."""
        own = self.derived.xreplace(_POSITIVE).free_symbols
        first = sp.Add.make_args(claimed)[0]
        for part in sp.Add.make_args(derived):
            ratio = first / part
            number, rest = ratio.as_independent(*ratio.free_symbols, as_Add=False)
            bases = {factor.as_base_exp()[0] for factor in sp.Mul.make_args(rest)} - {sp.S.One, sp.E}
            if bases <= own and multiplied_out(ratio * derived - claimed) == 0:
                return number.is_zero is False
        return False


def _divisors(expression: sp.Expr) -> set[sp.Expr]:
    """What it divides by, apart from numbers and symbols."""
    negative = (power for power in expression.atoms(sp.Pow) if power.exp.could_extract_minus_sign())
    return {power.base for power in negative if not power.base.is_Atom}


def grouped(equation: sp.Expr, unknowns: Sequence[sp.Expr]) -> Groups:
    """The terms of an equation by their products of unknowns, with none in a denominator and no common χ′ or U."""
    terms = [part for part in sp.Add.make_args(equation) if part != 0]
    if not terms:
        return {}
    for unknown in {*unknowns, *equation.atoms(Element)}:
        terms = _without_common_power(terms, unknown)
    return by_unknowns(terms, unknowns)


def _without_common_power(terms: list[sp.Expr], unknown: sp.Expr) -> list[sp.Expr]:
    """The terms over the lowest power of `unknown` in them, if dividing by that loses no solution."""
    powers = [part.as_powers_dict().get(unknown, sp.S.Zero) for part in terms]
    if not all(sp.S(power).is_Rational for power in powers):
        return terms
    lowest = min(powers)
    if lowest < 0 or unknown in _NEVER_ZERO:
        return [part / unknown**lowest for part in terms]
    return terms


def by_unknowns(terms: Sequence[sp.Expr], unknowns: Sequence[sp.Expr]) -> Groups:
    """Terms as they stand, by their products of unknowns."""
    groups: Groups = {}
    for part in terms:
        coefficient, product = part.as_independent(*unknowns, Element, as_Add=False)
        groups.setdefault(product, []).append(coefficient)
    return groups
