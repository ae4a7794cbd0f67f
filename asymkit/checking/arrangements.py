"""A claim as equations to compare with the derived one: the links of a chain, with its shorthand spelt out."""

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from asymkit.algebra.jets import INFINITY, Element, Total
from asymkit.asymptotics.late_orders import n
from asymkit.checking.trials.outcomes import Equation
from asymkit.notation.statements import Statement
from asymkit.waves.derivation.ripples import conjugate
from asymkit.waves.equations import B, q
from asymkit.waves.theory.remainder import qbar


def links(sides: Sequence[sp.Expr], statement: Statement) -> list[Equation]:
    """One side alone is the right side of the statement, unless it holds an unknown: then it is claimed to vanish."""
    if len(sides) > 1:
        return [_term_by_term(Equation(*pair), statement) for pair in pairwise(sides)]
    (side,) = sides
    unknowns = statement.unknowns or (statement.left,)
    return [Equation(side, sp.S.Zero) if side.has(*unknowns, Element) else Equation(statement.left, side)]


def _term_by_term(claim: Equation, statement: Statement) -> Equation:
    """A divergent series, q̄ = Σ Bⁿ Xₙ as in (B.5), as what it means: Bⁿ qₙ = Bⁿ Xₙ."""
    sums = [total for total in claim.right.atoms(Total) if total.args[3] == INFINITY]
    coefficients = list(statement.right.atoms(Element))
    if not (statement.left == Element(q, n) and len(sums) == len(coefficients) == 1):
        return claim
    # The series starts where the inner coefficients do.
    first = n - coefficients[0].args[1]
    summand, index, lowest, _ = sums[0].args
    power = summand.as_powers_dict().get(B, index + first - lowest)
    is_whole_series = claim.left == (qbar if first else q) and power.xreplace({index: lowest}) == first
    if not (is_whole_series and sums[0] in sp.Mul.make_args(claim.right)):
        return claim
    nth = summand.xreplace({index: n - first + lowest})
    return Equation(B**n * statement.left, claim.right.xreplace({sums[0]: nth}))


def with_conjugates(claim: Equation) -> Equation:
    """With each "+ cc" as the conjugate of the other terms of its sum."""
    rules = {}
    for total in sp.Tuple(*claim).atoms(sp.Add):
        if conjugate in total.args and not (rest := total - conjugate).has(conjugate):
            rules[total] = rest + sp.conjugate(rest, evaluate=False)
    return claim.replaced(rules)
