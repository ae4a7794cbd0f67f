"""The inner problem at a singularity, by dominant balance.

The expansion reorders where χ is as small as ε. There, with t = x - x₀ and χ ~ scale t^m, put

    z = scale t^m/ε,        u = (the first outer terms) + size t^power U(z).

The departure v from those first terms is forced by what they leave over in the equation. The power and the size
are those at which that forcing balances the largest term that is linear in v. The terms of the same order in t,
at fixed z, are the inner equation.
"""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

import flint
import sympy as sp

from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.departure import departure
from asymkit.asymptotics.inner_limit import in_numbers, inner_limit, inner_rules
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.problem import Behaviour, Branch, Singularity
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import MIDPOINTS
from asymkit.numeric.precision import working_precision

U = Jet("U")
"""The inner solution."""

_MOST_REGULAR = 12
"""How many outer terms may be regular before the singularity shows."""

_MOST_LOGARITHMIC = 4
"""How many outer terms may hold a logarithm. One that outlasts them is in every term."""

_TAIL = range(30, 36)
"""If these coefficients of the inner series all vanish, it has ended. They lie well past `_MOST_REGULAR`."""

_LOSS = 3
"""The recurrence magnifies rounding factorially, so in the tail only one digit in this many is trusted."""


@dataclass(frozen=True)
class Inner:
    """u = (the first `centre` outer terms) + size t^power z^(-offset) U(z), where U solves `equation`."""

    branch: Branch
    equation: InnerEquation
    centre: int
    size: sp.Expr
    power: sp.Rational
    offset: int = 0


class _Outcome(Enum):
    """Why some outer terms have no inner problem about them."""

    EXACT = auto()
    """They solve the equation."""
    LOGARITHM = auto()
    """What they leave over holds log t."""


def inner_problem(branch: Branch) -> Inner | None:
    """The inner problem on one branch, or None if nothing diverges there.

    If the inner series ends, a later outer term may still start one that does not. So more of them are taken out,
    as long as each is known without a constant of integration.
    """
    problem = branch.singularity.problem
    terms_are_algebraic = leading_order(problem) == 0
    most = _MOST_REGULAR * problem.step if terms_are_algebraic else 1

    outcome: Inner | _Outcome = _Outcome.EXACT
    for count in range(1, most + 1, problem.step):
        outcome = _balance(branch, count)
        if isinstance(outcome, Inner):
            outcome.equation.require_determined(problem.step)
            if not _series_ends(outcome.equation, branch.singularity.digits):
                return outcome
        elif outcome is _Outcome.EXACT:
            return None
        elif count > _MOST_LOGARITHMIC * problem.step:
            break
    if outcome is _Outcome.LOGARITHM:
        raise UnsupportedError(
            "the inner equation has a logarithm in its coefficients, so the late terms would hold log n"
        )
    return None


def _series_ends(equation: InnerEquation, digits: int) -> bool:
    """Whether the inner series is a finite sum, if the coefficients of its equation are known to `digits`."""
    with working_precision(digits):
        noise = flint.arb(10) ** (-digits // _LOSS)
        tail = islice(equation.coefficients(MIDPOINTS), _TAIL.start, _TAIL.stop)
        return all(abs(coefficient) < noise for coefficient in tail)


@dataclass(frozen=True)
class _Term:
    """One term of the equation for v, with ε counted as scale t^m/z and each derivative as 1/t."""

    coefficient: sp.Expr
    order: sp.Rational
    """Its power of t, apart from that in v itself."""


def _largest_forcing(terms: dict[sp.Expr, Behaviour], branch: Branch) -> _Term | None:
    """Of the terms a t^p εᵏ, the largest. Of equals, the one with the least k is largest far out in z."""
    small = branch.singularity.problem.small
    forcings = {sp.degree(monomial, small): found for monomial, found in terms.items() if not monomial.has(Jet)}
    if not forcings:
        return None
    orders = {k: found.power + k * branch.power for k, found in forcings.items()}
    k = min(sorted(orders), key=orders.__getitem__)
    return _Term(forcings[k].coefficient * branch.scale**k, orders[k])


def _largest_response(terms: dict[sp.Expr, Behaviour]) -> _Term:
    """Of the terms a t^p (d/dx)ʲ v, which hold no ε, the largest. Of equals, the highest derivative is taken."""
    responses = {monomial.order: found for monomial, found in terms.items() if isinstance(monomial, Jet)}
    orders = {j: found.power - j for j, found in responses.items()}
    j = min(sorted(orders, reverse=True), key=orders.__getitem__)
    return _Term(responses[j].coefficient, orders[j])


def _balance(branch: Branch, count: int) -> Inner | _Outcome:
    """The dominant balance about `count` outer terms."""
    singularity = branch.singularity
    equation = departure(singularity.problem, count)
    terms = equation.leading_terms(equation.polynomial, singularity)
    forcing = _largest_forcing(terms, branch)
    if forcing is None:
        return _Outcome.EXACT
    response = _largest_response(terms)
    power = forcing.order - response.order

    # The size only sets the unit of U. It is left open until the limit shows which unit is natural.
    open_size = sp.Dummy("size")
    rules = inner_rules(equation, branch, open_size * U, power)
    limit, is_polynomial = inner_limit(equation, singularity, terms, rules, forcing.order)
    if singularity.has_logarithm(limit):
        return _Outcome.LOGARITHM

    centre = count
    far_field = sp.S.Zero
    first_term = _first_term_of_order(singularity, power) if count == 1 else None
    if first_term is not None:
        # v is as large as u₀, so U is taken to be the whole solution, and it starts from 1.
        size = first_term
        centre = 0
        far_field = sp.S.One
        limit = limit.xreplace({U: U - 1})
    elif power == 0 and not is_polynomial:
        # v stands inside a function, as in exp(v), which sets its unit.
        size = sp.S.One
    else:
        # The forcing then has the same coefficient as the response.
        size = forcing.coefficient / response.coefficient

    divisor = response.coefficient * size
    expression = in_numbers(limit.xreplace({open_size: size}), U, divisor, singularity)
    return Inner(branch, InnerEquation(expression, U, far_field), centre, size, power)


def _first_term_of_order(singularity: Singularity, power: sp.Rational) -> sp.Expr | None:
    """The constant c, if u₀ ~ c t^power."""
    problem = singularity.problem
    if not problem.has_term(0):
        return None
    (leading,) = singularity.behaviours([term(problem.unknown, 0)])
    if leading.power != power or singularity.has_logarithm(leading.coefficient):
        return None
    return leading.coefficient
