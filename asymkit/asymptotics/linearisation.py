"""Linearise: the equation that the late terms obey.

At a high order n, every product of two late terms is factorially smaller than uₙ. So the late terms, like the
remainder of a truncated series, obey the equation linearised about its first terms (Dingle 1973):

    Σⱼ Σₖ εᵏ Lⱼₖ(x) (d/dx)ʲ v = 0.
"""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp

from asymkit.algebra.expansion import Symbols, multiplied_out
from asymkit.algebra.jets import Jet, jets_of, linearise, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.problem import Problem
from asymkit.errors import UnsupportedError

Operator = Mapping[tuple[int, int], sp.Expr]
"""A linear operator: the entry (j, k) is Lⱼₖ, which multiplies εᵏ times the j-th derivative."""

_CHANGE = Jet("_change")
"""v, the small change in the unknown."""


def weight(operator: Operator) -> int:
    """The fastest growth n^weight among the terms: a derivative gains a factor n, and an order in ε loses one."""
    return max(j - k for j, k in operator)


@lru_cache(maxsize=16)
def linearised(problem: Problem) -> Mapping[int, sp.Expr]:
    """The coefficient of the j-th derivative of a small change in the unknown, before anything is expanded in ε.

    The companions change with the unknown. What is regular does not: its change has no fast factor.
    """
    variations = {problem.unknown: _CHANGE}
    linear = linearise(problem.equation, variations)
    for companion, value in problem.companions.items():
        # The chain rule: vary the companion alone, and then put in how it varies with the unknown.
        own_change = Jet(f"_change_of_{companion.name}")
        through_companion = linearise(problem.equation, {companion: own_change})
        induced_change = linearise(value, variations)
        linear += substitute(through_companion, {own_change: induced_change}, problem.variable)
    return {jet.order: linear.diff(jet) for jet in jets_of(linear, _CHANGE)}


@lru_cache(maxsize=16)
def leading_operator(problem: Problem) -> Mapping[int, sp.Expr]:
    """The coefficients Lⱼ₀ that are not zero: the operator that gives each uₙ from the terms before it."""
    coefficients = {j: problem.at_leading_order(value) for j, value in linearised(problem).items()}
    operator = problem.without_zeros(coefficients)
    if not operator:
        raise UnsupportedError(
            "the leading order is a repeated root of its equation, "
            "so the expansion is not in whole powers of the small parameter"
        )
    return operator


def leading_order(problem: Problem) -> int:
    """The differential order of the equation at ε = 0. It is 0 if that equation is algebraic."""
    return max(leading_operator(problem))


@lru_cache(maxsize=16)
def late_operator(problem: Problem) -> Operator:
    """The Lⱼₖ that are not zero, as far as they enter the first two orders in 1/n: the singulant and the amplitude.

    Raises `UnsupportedError` unless each extra derivative comes with one factor of ε.
    """
    # Lⱼₖ has the weight j - k. The largest weight is the order of the equation at ε = 0.
    least_weight = leading_order(problem) - 1
    entries = {}
    for j, coefficient in linearised(problem).items():
        inputs = problem.inputs_of(coefficient)
        series = PowerSeries([coefficient], problem.small, inputs, Symbols())
        last = max(j - least_weight, 0)
        for k in range(last + 1):
            # No part of the coefficient has more than the largest weight, so later terms would enter too late.
            terms = {symbol: term(symbol, k) for symbol in inputs} if k < 2 else {}
            (value,) = series.push(terms)
            value = multiplied_out(value)
            if value != 0:
                entries[j, k] = value
    operator = problem.without_zeros(entries)
    _require_singular_perturbation(problem, operator)
    return operator


def _require_singular_perturbation(problem: Problem, operator: Operator) -> None:
    """Refuse an equation whose fast solutions, exp(-χ/ε), would have some other power of ε or not exist."""
    small = problem.small
    order = leading_order(problem)
    if max(linearised(problem)) <= order:
        raise UnsupportedError(
            f"this is a regular perturbation: {small} multiplies no derivative above those at leading order, so "
            "the terms do not diverge like a factorial over a power"
        )
    # With d/dx ~ ε^(-p), the term εᵏ (d/dx)ʲ balances the leading order where p = k/(j - order).
    powers_per_derivative = [sp.Rational(k, j - order) for j, k in operator if j > order]
    if weight(operator) > order:
        raise UnsupportedError(
            f"the fast scale is {small}^({min(powers_per_derivative)}), not {small}: take that power as the small "
            "parameter, so that each extra derivative comes with one factor of it"
        )
    if 1 not in powers_per_derivative:
        raise UnsupportedError(
            f"the fast scale is shorter than {small}, or the highest derivative drops out at leading order: "
            "choose the small parameter so that each extra derivative comes with one factor of it"
        )
