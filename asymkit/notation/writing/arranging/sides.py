"""Which terms of an equation stand on which side, and with which sign."""

from collections.abc import Sequence

import sympy as sp

from asymkit.algebra.jets import Element, Jet
from asymkit.notation.writing.arranging.grouping import Grouping
from asymkit.notation.writing.arranging.terms import Term
from asymkit.notation.writing.writer import Equation


def arranged_sides(equation: Equation) -> tuple[sp.Expr, sp.Expr]:
    """Two sides whose difference is left - right times a number that is not zero, to be written as they stand.

    >>> from asymkit.notation.statements import Statement
    >>> from asymkit.notation.writing.text import text
    >>> q, H = Jet("q"), Jet("H")
    >>> [text(side) for side in arranged_sides(Statement("speed", sp.log(q) - H, 0, unknowns=(H,)))]
    ['log(q)', 'H']
    """
    grouping = Grouping(equation.unknowns, equation.variable)
    left = grouping.terms(equation.left)
    right = grouping.terms(equation.right)
    if not right:
        left, right = _parted(left, equation.unknowns, grouping)
    left = grouping.shortest(left)
    right = grouping.shortest(right)
    if len(left) == 1 and not right:
        left = [Term(powers=left[0].powers)]
    if right and not right[0].is_negative:
        left = grouping.led_by_plus(left)
    if left and left[0].is_negative:
        left = _negated(left)
        right = _negated(right)
    right = grouping.led_by_plus(right)
    if right and right[0].is_negative and not right[-1].is_negative and equation.unknowns:
        # The derivatives rise instead.
        right.sort(key=grouping.order.standing, reverse=True)
    return grouping.written(left), grouping.written(right)


def _parted(terms: list[Term], unknowns: Sequence[sp.Expr], grouping: Grouping) -> tuple[list[Term], list[Term]]:
    """The two sides of "terms = 0". Known terms cross over if all lose a minus by it, or one unknown term is left."""
    sought: list[Term] = []
    known: list[Term] = []
    for term in terms:
        holds_unknown = any(base.has(Element, *unknowns) for base in term.powers)
        (sought if holds_unknown else known).append(term)
    if not (sought and known):
        return terms, []
    lead = grouping.order.sorted(sought)[0]
    is_differential = any(isinstance(unknown, Jet) and unknown.order for unknown in unknowns)
    is_explicit = len(sought) == 1 and not is_differential
    if not is_explicit and any(term.is_negative == lead.is_negative for term in known):
        return terms, []
    # A differential equation starts with its derivative. Any other starts with the terms that have a plus sign.
    if lead.is_negative and not is_differential:
        return known, _negated(sought)
    return sought, _negated(known)


def _negated(terms: Sequence[Term]) -> list[Term]:
    return [-term for term in terms]
