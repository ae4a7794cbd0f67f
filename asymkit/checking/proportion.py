"""Whether two equations are proportional.

Gather the claim and the derived equation by the products m_k of their unknowns,

    Σ c_k m_k = 0,    Σ d_k m_k = 0,

and choose a pivot p with d_p ≠ 0. One is the other times a factor that is not zero and holds no unknown if

    c_k d_p − d_k c_p = 0 for every k,    and c_p ≠ 0.

Nothing has to be divided or simplified for this.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Jet
from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED
from asymkit.checking.normal_form import certainly_nonzero, numerator

Groups = dict[sp.Expr, list[sp.Expr]]
"""For each product of unknowns, the terms of its coefficient."""

_POSITIVE = {sp.Symbol(name): sp.Symbol(name, positive=True) for name in ("B", "eps")}
"""The small parameters are positive, which lets roots and logarithms of products with them split."""

_NEVER_ZERO = (Jet("chi'"), Jet("U"))
"""Unknowns that may be cancelled from an equation, because χ′ = 0 and U = 0 are not the solutions sought."""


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

    def verdict(self) -> str:
        """Whether the two are proportional."""
        claim = grouped(numerator(self.claim.xreplace(_POSITIVE)), self.unknowns)
        derived = grouped(numerator(self.derived.xreplace(_POSITIVE)), self.unknowns)
        if not claim:
            return DIFFERS  # It says only that 0 = 0.

        # A pivot that the claim has too, and then the shortest, which keeps the products small.
        pivot = min(derived, key=lambda product: (product not in claim, len(derived[product])))
        c_p = _coefficient(claim, pivot)
        d_p = _coefficient(derived, pivot)
        minors = {}
        for product in {**derived, **claim}:
            c_k = _coefficient(claim, product)
            d_k = _coefficient(derived, product)
            minors[product] = numerator(c_k * d_p - d_k * c_p)
        if all(minor == 0 for minor in minors.values()):
            return AGREES if certainly_nonzero(c_p) else UNDECIDED

        # Different products may be related, as sqrt(u + 1)^2 and u are, so the test is on the whole.
        whole = sp.Add(*(product * minor for product, minor in minors.items()))
        return DIFFERS if certainly_nonzero(multiplied_out(whole)) else UNDECIDED


def _coefficient(groups: Groups, product: sp.Expr) -> sp.Expr:
    return sp.Add(*groups.get(product, []))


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
