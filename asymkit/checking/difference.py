"""How a false claim differs from the derived equation, in a form that shows the faulty term.

An equation may be multiplied by any factor, so the claim is first given the scale on
which most of its terms agree.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import product as pairs

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Int, Jet
from asymkit.checking.normal_form import expanded
from asymkit.checking.proportion import Comparison, Groups, by_unknowns, grouped

_SIGN = sp.Symbol("a")
"""a = ±1, the half-plane of (2.5)."""

_MOST_VOTERS = 30
"""Terms of each coefficient that vote on the scale. They vote in pairs, so the cost is the square of this."""

_TOO_LONG_TO_FACTOR = 12
"""Terms of a coefficient from which it is left as a sum, since the cost of factoring cannot be foreseen."""


def difference(comparison: Comparison) -> sp.Expr:
    """The claim less the derived equation, after the scaling on which most of their terms agree."""
    claim, derived = on_one_scale(comparison)
    gap = claim - derived
    return _integrals_joined(gap, comparison.unknowns) if gap.has(Int) else _factored(gap, comparison.unknowns)


def on_one_scale(comparison: Comparison, by_number: bool = False) -> tuple[sp.Expr, sp.Expr]:
    """The claim and the derived equation multiplied out, with the claim on that scale, or the best that is a number."""
    unknowns = comparison.unknowns
    claim = grouped(_signs_reduced(expanded(comparison.claim)), unknowns)
    derived = grouped(_signs_reduced(expanded(comparison.derived)), unknowns)
    scale = _best_scale(claim, derived, unknowns, by_number)
    return _signs_reduced(multiplied_out(scale * _summed(claim))), multiplied_out(_summed(derived))


def _signs_reduced(expression: sp.Expr) -> sp.Expr:
    """With a² = 1."""
    rules = {}
    for power in expression.atoms(sp.Pow):
        if power.base == _SIGN and power.exp.is_Integer:
            rules[power] = _SIGN ** (power.exp % 2)
    return expression.xreplace(rules)


def _summed(groups: Groups) -> sp.Expr:
    return sp.Add(*(product * sp.Add(*terms) for product, terms in groups.items()))


def _best_scale(claim: Groups, derived: Groups, unknowns: Sequence[sp.Expr], by_number: bool) -> sp.Expr:
    """The commonest ratio of a derived term to a claimed one with the same unknowns."""
    shared = [product for product in derived if product in claim]
    votes: Counter[sp.Expr] = Counter()
    for product in shared:
        for derived_term, claimed_term in pairs(derived[product][:_MOST_VOTERS], claim[product][:_MOST_VOTERS]):
            votes[_signs_reduced(derived_term / claimed_term)] += 1

    # In a tie, the term in the first unknown is taken to be right.
    preferred = sp.S.One
    if unknowns and unknowns[0] in shared:
        first = unknowns[0]
        preferred = _signs_reduced(derived[first][0] / claim[first][0])
    ratios = [ratio for ratio in votes if ratio.is_number or not by_number]
    return max(ratios, key=lambda ratio: (votes[ratio], ratio == preferred), default=sp.S.One)


def _factored(expression: sp.Expr, unknowns: Sequence[sp.Expr]) -> sp.Expr:
    """Gathered by its unknowns, with each short coefficient in factors."""
    parts = []
    for product, terms in by_unknowns(sp.Add.make_args(expression), unknowns).items():
        coefficient = sp.Add(*terms)
        if coefficient.is_Add and len(coefficient.args) < _TOO_LONG_TO_FACTOR:
            coefficient = sp.factor(coefficient)
        parts.append(product * coefficient)
    return sp.Add(*parts)


def _integrals_joined(expression: sp.Expr, unknowns: Sequence[sp.Expr]) -> sp.Expr:
    """Put together the integrals that the normal form took apart: ∫_0^b g − ∫_0^a g = ∫_a^b g."""
    integrands: dict[sp.Expr, sp.Expr] = {}  # Of the integral from 0 to each end.
    parts = []
    for part in sp.Add.make_args(expression):
        factor, integral = part.as_independent(Int, as_Add=False)
        # A factor that may vary cannot go back inside.
        if isinstance(integral, Int) and not factor.has(Jet, sp.exp):
            integrand, _, end = integral.args
            integrands[end] = integrands.get(end, 0) + factor * integrand
        else:
            parts.append(part)

    while integrands:
        # An end without a minus sign is taken as the upper one, if there is such an end.
        upper = min(integrands, key=lambda end: end.could_extract_minus_sign())
        integrand = integrands[upper]
        opposite = [end for end in integrands if integrands[end] == -integrand]
        lower = opposite[0] if opposite else sp.S.Zero
        parts.append(Int(_factored(integrand, unknowns), lower, upper))
        integrands = {end: integrands[end] for end in integrands if end not in (lower, upper)}
    return sp.Add(*parts)
