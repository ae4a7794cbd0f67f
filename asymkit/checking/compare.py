"""Whether a claimed equation is a derived one, allowing for the ways in which it may be written.

It may be times a factor, have its index shifted, leave out its left side, or write out a named sub-expression.
"""

from collections.abc import Sequence

import sympy as sp

from asymkit.algebra.expansion import Definitions, needed
from asymkit.algebra.jets import Element, Int, Jet, Total, derivative
from asymkit.asymptotics.late_orders import n
from asymkit.checking.difference import difference
from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED, Finding, jointly
from asymkit.checking.normal_form import certainly_nonzero, expanded, numerator
from asymkit.checking.proportion import Comparison
from asymkit.checking.subject import Case
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text

_INSTANCES = range(2, 7)
"""The values of n at which sums are written out in search of a counter-example. Low ones keep the sums short."""


def compare(sides: Sequence[sp.Expr], statement: Statement, cases: Sequence[Case], definitions: Definitions) -> Finding:
    """The verdict on a claimed equation, and the difference if there is one.

    Parameters
    ----------
    sides
        The one or two sides of the claim. One side is the right side of the statement, unless it holds an unknown:
        then it is claimed to vanish.
    statement
        The derived equation.
    cases
        Values of signs. The claim must hold for each.
    definitions
        The named sub-expressions that either equation may use.
    """
    comparison = _paired(sides, statement)
    verdict = _in_every_case(comparison, cases)

    # Writing names out is slow, so it is done only where they are in the way. An equation that defines a name
    # must keep it, or it would become 0 = 0.
    named = {name: value for name, value in definitions if name != statement.left}
    if verdict != AGREES and (comparison.claim - comparison.derived).has(*named):
        comparison = _written_out(comparison, tuple(named.items()))
        verdict = _in_every_case(comparison, cases)
    if verdict != DIFFERS:
        return Finding(verdict, statement.text())

    if _may_be_its_integral(comparison, statement):
        return Finding(UNDECIDED, statement.text())
    if comparison.claim.has(Total) or comparison.derived.has(Total):
        # Sums can be rearranged in ways that the normal form does not see; only an instance refutes them.
        instance = _counter_example(comparison, cases)
        if instance is None:
            return Finding(UNDECIDED, statement.text())
        comparison = instance
    elif len(cases) == 1:
        comparison = comparison.substituted(cases[0])
    return Finding(DIFFERS, statement.text(), text(difference(comparison), statement.unknowns))


def _paired(sides: Sequence[sp.Expr], statement: Statement) -> Comparison:
    """The claim and the statement as expressions that vanish, with the statement's given relations put into both."""
    unknowns = statement.unknowns or (statement.left,)
    if len(sides) == 2:
        claim = sides[0] - sides[1]
    elif sides[0].has(*unknowns, Element):
        claim = sides[0]
    else:
        claim = statement.left - sides[0]
    derived = statement.expression
    # A recurrence that is written for n + 1 is the same as one for n.
    claim = claim.xreplace({n: n + _highest_shift(derived) - _highest_shift(claim)})
    return Comparison(claim.xreplace(statement.given), derived.xreplace(statement.given), tuple(unknowns))


def _highest_shift(expression: sp.Expr) -> sp.Expr:
    """The largest k among its terms of index n + k, or 0 if it has none."""
    indices = [element.args[1] for element in expression.atoms(Element)]
    shifts = [index.as_coeff_Add()[0] for index in indices if index.coeff(n) == 1]
    return max(shifts, default=sp.S.Zero)


def _in_every_case(comparison: Comparison, cases: Sequence[Case]) -> str:
    return jointly(_in_one_case(comparison, case) for case in cases)


def _in_one_case(comparison: Comparison, case: Case) -> str:
    particular = comparison.substituted(case)
    if particular.claim.has(sp.zoo, sp.nan):
        return DIFFERS  # The claim divides by zero for this sign.
    return particular.verdict()


def _written_out(comparison: Comparison, definitions: Definitions) -> Comparison:
    """With every named sub-expression replaced by its value. Each definition uses only those before it."""
    values: dict[sp.Expr, sp.Expr] = {}
    for name, value in needed(definitions, [comparison.claim, comparison.derived]):
        values[name] = expanded(value.xreplace(values))
    return comparison.substituted(values)


def _may_be_its_integral(comparison: Comparison, statement: Statement) -> bool:
    """Whether one equation has a closed form and the other a quadrature, and their derivatives do not tell them apart.

    Which of the two is derived can depend on a time limit, and that must not refute a true claim.
    """
    x = statement.variable
    if x is None or comparison.claim.has(Int) == comparison.derived.has(Int):
        return False
    left_over = comparison.claim.xreplace({statement.left: statement.right})
    quadratures = [integral for integral in left_over.atoms(Int) if not integral.has(Jet)]
    if not quadratures:
        return False

    names = {integral: Jet(f"_integral{k}") for k, integral in enumerate(quadratures)}
    rates = {}
    for integral, name in names.items():
        integrand, lower, upper = integral.args
        at_upper = integrand.xreplace({x: upper}) * upper.diff(x)
        at_lower = integrand.xreplace({x: lower}) * lower.diff(x)
        rates[name.prime()] = at_upper - at_lower
    slope = derivative(left_over.xreplace(names), variable=x).xreplace(rates)
    return bool(slope.has(*names.values())) or not certainly_nonzero(numerator(slope))


def _counter_example(comparison: Comparison, cases: Sequence[Case]) -> Comparison | None:
    """The two equations at a value of n for which they differ, if one is found."""
    for index in _INSTANCES:
        at_index = {n: sp.Integer(index)}
        claim = comparison.claim.xreplace(at_index)
        derived = comparison.derived.xreplace(at_index)
        # The terms q[n], q[n-1], ... have become functions with names of their own, and are still unknown.
        unknowns = claim.atoms(Jet) | derived.atoms(Jet)
        instance = Comparison(claim, derived, tuple(unknowns))
        if _in_every_case(instance, cases) == DIFFERS:
            return instance
    return None
