"""What algebra alone shows of a claimed equation, allowing for the ways in which it may be written.

It may be times a factor, have its index shifted, name its variable of integration, or write out a named
sub-expression.
"""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.expansion import Definitions, multiplied_out, needed
from asymkit.algebra.jets import DUMMY, INFINITY, Element, Int, Jet, Total
from asymkit.asymptotics.late_orders import n
from asymkit.checking.difference import difference, on_one_scale
from asymkit.checking.normal_form import expanded
from asymkit.checking.proportion import Comparison, Likeness
from asymkit.checking.subject import Case
from asymkit.notation.statements import Statement

_INSTANCES = range(2, 7)
"""The values of n at which sums are written out to show their difference. Low ones keep the sums short."""


class Alteration(NamedTuple):
    """The terms by which a claim departs from the derived equation."""

    changes: list[sp.Expr]
    of_numbers_only: bool


def likeness(claim: sp.Expr, statement: Statement, cases: Sequence[Case], definitions: Definitions) -> Likeness:
    """How like the statement an expression that is claimed to vanish is, in the worst of the `cases`."""
    comparison = _paired(claim, statement)
    found = _in_every_case(comparison, cases)
    written_out = _written_out(comparison, statement, definitions) if found is Likeness.NONE else comparison
    return found if written_out is comparison else _in_every_case(written_out, cases)


def differing_terms(claim: sp.Expr, statement: Statement, cases: Sequence[Case], definitions: Definitions) -> sp.Expr:
    """The claim less the statement, on the scale at which most of their terms agree. Sums are taken at one n."""
    comparison = _written_out(_paired(claim, statement), statement, definitions)
    if len(cases) == 1:
        comparison = comparison.substituted(cases[0])
    if comparison.claim.has(Total) or comparison.derived.has(Total):
        instances = (difference(_at_index(comparison, index)) for index in _INSTANCES)
        gap = next(filter(None, instances), sp.S.Zero)
    else:
        gap = difference(comparison)
    # A statement that has the dummy in it has a variable of integration other than its own.
    return gap if statement.expression.has(DUMMY) else gap.xreplace({DUMMY: statement.variable or DUMMY})


def altered_terms(
    claim: sp.Expr, statement: Statement, cases: Sequence[Case], definitions: Definitions
) -> Alteration | None:
    """How the claim differs from the statement, if it is no shorter and has some of the same terms."""
    claimed, derived = map(_by_term, on_one_scale(_paired(claim, statement), by_number=True))
    changes = [claimed.get(key, 0) - derived.get(key, 0) for key in {**derived, **claimed}]
    changes = [change for change in changes if _weighed(change)]
    if len(claimed) < len(derived) or len(changes) == len(claimed | derived):
        return None
    return Alteration(changes, claimed.keys() == derived.keys())


def _by_term(expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Its terms, by what is left of each without its number and the limits of its integrals."""
    terms: dict[sp.Expr, sp.Expr] = {}
    for part in sp.Add.make_args(expression):
        ends = {integral: Int(integral.args[0], 0, 0) for integral in part.atoms(Int) if not integral.has(INFINITY)}
        _, key = part.xreplace(ends).as_coeff_Mul()
        terms[key] = terms.get(key, 0) + part
    return terms


def _weighed(terms: sp.Expr) -> sp.Expr:
    """With each integral as its integrand times its length. To shift or to fold a period then changes nothing."""
    lengths = {integral: integral.args[0] * (integral.args[2] - integral.args[1]) for integral in terms.atoms(Int)}
    return multiplied_out(terms.xreplace(lengths))


def index_shift(claim: sp.Expr, statement: Statement) -> dict[sp.Expr, sp.Expr]:
    """The change of n that gives the claim the statement's highest index: a recurrence for n + 1 is one for n."""
    shift = _highest_shift(statement.expression) - _highest_shift(claim)
    # Half a step would turn a claim about terms that do not exist into a true one.
    return {n: n + shift} if shift and shift.is_Integer else {}


def _highest_shift(expression: sp.Expr) -> sp.Expr:
    """The largest k among its terms of index n + k, or 0 if it has none."""
    indices = [element.args[1] for element in expression.atoms(Element)]
    shifts = [index.as_coeff_Add()[0] for index in indices if index.coeff(n) == 1]
    return max(shifts, default=sp.S.Zero)


def as_printed(expression: sp.Expr) -> sp.Expr:
    """With each measured number as the decimal that is printed for it, which is what a claim can copy."""
    return expression.xreplace({number: sp.Rational(str(number)) for number in expression.atoms(sp.Float)})


def _paired(claim: sp.Expr, statement: Statement) -> Comparison:
    """The claim and the statement, with the statement's given relations put into both."""

    def prepared(expression: sp.Expr) -> sp.Expr:
        return _over_dummy(as_printed(expression).xreplace(statement.given), statement.variable)

    claim = claim.xreplace(index_shift(claim, statement))
    return Comparison(prepared(claim), prepared(statement.expression), statement.unknowns or (statement.left,))


def _over_dummy(expression: sp.Expr, variable: sp.Symbol | None) -> sp.Expr:
    """With the dummy for the variable in every integrand, so that neither is ever taken for a constant."""
    rules = {}
    for integral in expression.atoms(Int):
        integrand, lower, upper = integral.args
        rules[integral] = Int(integrand.xreplace({variable: DUMMY}), lower, upper)
    return expression.xreplace(rules)


def _in_every_case(comparison: Comparison, cases: Sequence[Case]) -> Likeness:
    least = Likeness.SAME
    for case in cases:
        least = min(least, comparison.substituted(case).likeness())
        if least is Likeness.NONE:
            break
    return least


def _written_out(comparison: Comparison, statement: Statement, definitions: Definitions) -> Comparison:
    """With named sub-expressions replaced by their values. That is slow, so it is done only if they are in the way."""
    # An equation that defines a name must keep it, or it would become 0 = 0.
    named = {name: value for name, value in definitions if name != statement.left}
    if not (comparison.claim - comparison.derived).has(*named):
        return comparison
    values: dict[sp.Expr, sp.Expr] = {}
    for name, value in needed(tuple(named.items()), [comparison.claim, comparison.derived]):
        values[name] = expanded(value.xreplace(values))
    return comparison.substituted(values)


def _at_index(comparison: Comparison, index: int) -> Comparison:
    """The terms q[n], q[n-1], ... become functions with names of their own, and are still unknown."""
    claim = comparison.claim.xreplace({n: sp.Integer(index)})
    derived = comparison.derived.xreplace({n: sp.Integer(index)})
    return Comparison(claim, derived, tuple(claim.atoms(Jet) | derived.atoms(Jet)))
