"""The inner limit of an equation: its largest terms as t → 0 with z held fixed, where

    ε = scale t^m/z,        v = t^power shape(z).

For a polynomial in v and ε, that is a matter of comparing powers of t. A function such as exp(v) needs more care
where v is not small, for then every term of its Taylor series is as large as the first.
"""

from collections import defaultdict
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.balance import dominant, inner_derivatives, t, z
from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Jet, jets_of
from asymkit.asymptotics.departure import Departure
from asymkit.asymptotics.problem import Behaviour, Branch, Singularity
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import elementary

_Rules = dict[sp.Expr, sp.Expr]
"""ε, v and the derivatives of v, in terms of t and z."""

_MERGING = (
    "a term outweighs those that give the singulant, so there is a wider inner region, as where singularities "
    "merge when the small parameter tends to zero"
)


class Limit(NamedTuple):
    """The largest terms of an equation, without their common power of t."""

    expression: sp.Expr
    is_polynomial: bool


def inner_rules(departure: Departure, branch: Branch, shape: sp.Expr, power: sp.Rational) -> _Rules:
    """The change to inner variables, with v = t^power shape."""
    *jets, small = departure.variables
    highest = len(jets) - 1
    derivatives = inner_derivatives(shape, power, branch.power, highest)
    rules = dict(zip(jets, derivatives, strict=True))
    rules[small] = branch.scale * t**branch.power / z
    return rules


def inner_limit(
    departure: Departure, singularity: Singularity, terms: dict[sp.Expr, Behaviour], rules: _Rules, expected: sp.Expr
) -> Limit:
    """The largest terms of the equation for the departure.

    Parameters
    ----------
    departure, singularity
        The equation, and where its limit is taken.
    terms
        The behaviour there of the coefficient of each monomial in its Taylor polynomial.
    rules
        The change to inner variables.
    expected
        The order in t of the terms that the scaling was chosen to balance. No other may be larger.
    """
    scaled = {}
    for monomial, (coefficient, power) in terms.items():
        scaled[monomial] = coefficient * t**power * monomial.xreplace(rules)
    order, limit = dominant(sp.Add(*scaled.values()))
    if order < expected:
        raise UnsupportedError(_MERGING)

    last_terms = [scaled[monomial] for monomial in scaled if departure.is_near_cut(monomial)]
    last_orders = [dominant(part)[0] for part in last_terms]
    if order not in last_orders:
        return Limit(limit, is_polynomial=True)

    # The last terms of the Taylor polynomial are as large as the first, so the limit is taken in closed form.
    closed_order, limit = _closed_limit(separated(departure), departure, singularity, rules)
    if closed_order != order:
        raise UnsupportedError("the largest terms of the inner equation cancel in a way that is not supported")
    return Limit(limit, is_polynomial=False)


def separated(departure: Departure) -> sp.Expr:
    """The whole equation, with what depends on x alone taken out of each function of the variables."""
    closed = _in_exponentials(departure.whole, departure.variables)
    return _separated(closed, departure.variables)


def _in_exponentials(expression: sp.Expr, variables: tuple[sp.Symbol, ...]) -> sp.Expr:
    """With the variables inside no function but exp, log and powers."""

    def is_circular(part: sp.Expr) -> bool:
        return isinstance(part, sp.sin | sp.cos) and part.has(*variables)

    return elementary(expression).replace(is_circular, lambda call: call.rewrite(sp.exp))


def _separated(part: sp.Expr, variables: tuple[sp.Symbol, ...]) -> sp.Expr:
    """Take out of each function what depends on x alone, which may then be singular by itself:

    exp(a + v) = exp(a) exp(v),        log(a + v) = log a + log(1 + v/a),        (a + v)^p = a^p (1 + v/a)^p.
    """
    if part.is_Atom or not part.has(*variables):
        return part
    is_whole_power = part.is_Pow and part.exp.is_Integer and part.exp > 0
    if part.is_Add or part.is_Mul or is_whole_power:
        operands = [_separated(operand, variables) for operand in part.args]
        return part.func(*operands)

    argument = part.args[0]
    a = argument.xreplace(dict.fromkeys(variables, 0))
    inside = _separated(argument, variables)
    if isinstance(part, sp.exp):
        change = multiplied_out(inside - a)
        return sp.exp(a) * sp.exp(change)
    ratio = multiplied_out(inside / a)
    if isinstance(part, sp.log):
        return sp.log(a) + sp.log(ratio)
    return a**part.exp * ratio**part.exp


def _closed_limit(
    expression: sp.Expr, departure: Departure, singularity: Singularity, rules: _Rules
) -> tuple[sp.Expr, sp.Expr]:
    """The order in t and the leading part of a separated expression, at fixed z."""

    def limit_of(factor: sp.Expr) -> sp.Expr:
        if _is_power_of_symbol(factor):
            return factor.xreplace(rules)
        argument, *exponent = factor.args
        order, leading = _closed_limit(argument, departure, singularity, rules)
        if order == 0:
            return factor.func(leading, *exponent)
        if order > 0 and isinstance(factor, sp.exp):
            return sp.S.One
        # The argument is not of order 1 here. Where it is, there is another inner region.
        raise UnsupportedError(_MERGING)

    parts = []
    for function, (coefficient, power) in departure.leading_terms(expression, singularity).items():
        limits = map(limit_of, sp.Mul.make_args(function))
        parts.append(coefficient * t**power * sp.Mul(*limits))
    return dominant(sp.Add(*parts))


def _is_power_of_symbol(factor: sp.Expr) -> bool:
    base, _ = factor.as_base_exp()
    return bool(factor == 1 or base.is_Symbol)


def in_numbers(expression: sp.Expr, unknown: Jet, divisor: sp.Expr, singularity: Singularity) -> sp.Expr:
    """An expression in z and `unknown`, over `divisor`, with the coefficient of each of its terms as a number."""

    def with_numbers_inside(factor: sp.Expr) -> sp.Expr:
        if _is_power_of_symbol(factor):
            return factor
        argument, *exponent = factor.args
        return factor.func(in_numbers(argument, unknown, sp.S.One, singularity), *exponent)

    # Like terms are gathered first, so that coefficients which cancel are seen to.
    sums: dict[sp.Expr, sp.Expr] = defaultdict(int)
    for part in sp.Add.make_args(multiplied_out(expression)):
        coefficient, function = part.as_independent(z, *jets_of(part, unknown), as_Add=False)
        factors = map(with_numbers_inside, sp.Mul.make_args(function))
        sums[sp.Mul(*factors)] += coefficient / divisor
    parts = [singularity.number(coefficient) * function for function, coefficient in sums.items()]
    return sp.Add(*parts)
