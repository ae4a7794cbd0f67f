"""A form in which equal expressions are identical.

It is sound: an expansion to 0 is a proof of equality. But no such form finds every equality (Richardson 1968), so
what does not expand to 0 is left to a trial.
"""

from collections.abc import Callable, Sequence
from math import comb, prod
from typing import Any

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.errors import UnsupportedError

MOST_TERMS = 200_000
"""The terms of an expansion. They are counted beforehand, so that a short claim cannot use up the memory."""

_MOST_CLEARINGS = 20
"""Passes that clear denominators. Each one removes a level of nested fractions."""

_CIRCULAR = [sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch]


def numerator(expression: sp.Expr) -> sp.Expr:
    """The normal form of an equation: zero where `expression` is, with no sum left in a denominator.

    >>> x = sp.Symbol("x")
    >>> numerator(1 / (1 + sp.tan(x) ** 2) - sp.cos(x) ** 2)
    0
    """
    if expression.has(*_CIRCULAR):
        # In exponentials, identities between these functions follow from multiplying out.
        expression = expression.rewrite(_CIRCULAR, sp.exp)
    value = expanded(expression)
    for _ in range(_MOST_CLEARINGS):
        powers = _sums_in_denominators(value)
        if not powers:
            break
        common = sp.Mul(*(base**power for base, power in powers.items()))
        # Term by term, so that the sums cancel before they can be multiplied out.
        cleared = [part * common for part in sp.Add.make_args(value)]
        value = expanded(sp.Add(*cleared))
    return value


def _sums_in_denominators(expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """Each sum that divides a term, with the least whole power of it that clears every term."""
    powers: dict[sp.Expr, sp.Expr] = {}
    for part in sp.Add.make_args(expression):
        for factor in sp.Mul.make_args(part):
            if not factor.is_Pow:
                continue
            base, exponent = factor.args
            if base.is_Add and exponent.is_Rational and exponent < 0:
                powers[base] = max(powers.get(base, 0), sp.ceiling(-exponent))
    return powers


def expanded(expression: sp.Expr) -> sp.Expr:
    """Multiplied out, with integrals and sums split term by term, and exponentials of sums as products."""
    _count_terms(expression)
    return multiplied_out(_canonical(expression, depth=0))


def _count_terms(expression: sp.Expr) -> int:
    """A bound on the terms of the expansion. It is refused if this, or that of any part, is past `MOST_TERMS`."""
    counts = [_count_terms(part) for part in expression.args]
    if expression.is_Add:
        total = sum(counts)
    elif expression.is_Mul:
        total = prod(counts)
    elif expression.is_Pow and expression.exp.is_Rational and counts[0] > 1:
        # The p-th power of a sum of k terms has C(k + p − 1, p) of them, which is less than C(k + p, p).
        power = int(abs(expression.exp))
        total = comb(counts[0] + power, power)
    else:
        total = 1
    if total > MOST_TERMS:
        raise UnsupportedError(f"multiplied out, it would have more than the limit of {MOST_TERMS} terms")
    return total


def _canonical(expression: sp.Expr, depth: int) -> sp.Expr:
    """With each function written in one way, from the inside out. `depth` counts the sums that enclose it."""
    if expression.is_Atom or isinstance(expression, Element):
        return expression
    if isinstance(expression, Int):
        return _canonical_integral(expression, depth)
    if isinstance(expression, Total):
        return _canonical_sum(expression, depth)

    parts = [_canonical(part, depth) for part in expression.args]
    if expression.is_Add or expression.is_Mul:
        return expression.func(*parts)
    if expression.is_Pow and expression.exp.is_Integer:
        return parts[0] ** expression.exp
    return _canonical_function(expression, [multiplied_out(part) for part in parts])


def _canonical_function(function: sp.Expr, arguments: Sequence[sp.Expr]) -> sp.Expr:
    """A function, or a power that is not whole, at its new `arguments`. These rules are applied:

    exp(x + y) = exp(x) exp(y),    b^(x + y) = b^x b^y,    Γ(x + 1) = x Γ(x),    log(x y) = log x + log y if x > 0.
    """
    if isinstance(function, sp.exp):
        return sp.Mul(*map(sp.exp, sp.Add.make_args(arguments[0])))
    if function.is_Pow:
        base, exponent = arguments
        return sp.Mul(*(base**part for part in sp.Add.make_args(exponent)))
    if isinstance(function, sp.gamma):
        return sp.expand_func(sp.gamma(arguments[0]))
    return sp.expand_log(function.func(*arguments))


def _canonical_integral(integral: Int, depth: int) -> sp.Expr:
    """Term by term, and from a common origin so that adjoining ranges add up: ∫_a^b = ∫_0^b − ∫_0^a.

    Its variable must have been written as the dummy, which is a jet, or it would be taken outside.
    """
    integrand, lower, upper = integral.args
    lower = expanded(lower)
    upper = expanded(upper)

    def integrated(part: sp.Expr) -> sp.Expr:
        to_upper = Int(part, 0, upper) if upper else 0
        to_lower = Int(part, 0, lower) if lower else 0
        return to_upper - to_lower

    return _term_by_term(integrated, _canonical(integrand, depth), varying=(Jet,))


def _canonical_sum(total: Total, depth: int) -> sp.Expr:
    """Term by term, with its index named for its depth so that the letter that was typed does not matter."""
    summand, typed_index, lower, upper = total.args
    index = sp.Symbol(f"index{depth}")
    summand = _canonical(summand.xreplace({typed_index: index}), depth + 1)

    def summed(part: sp.Expr) -> sp.Expr:
        return Total(part, index, lower, upper)

    return _term_by_term(summed, summand, varying=(index,))


def _term_by_term(operator: Callable[[sp.Expr], sp.Expr], operand: sp.Expr, varying: Sequence[Any]) -> sp.Expr:
    """A linear operator on each term, with the factors that hold nothing `varying` taken outside."""
    terms = []
    for part in sp.Add.make_args(multiplied_out(operand)):
        constant, rest = part.as_independent(*varying, as_Add=False)
        terms.append(constant * operator(rest))
    return sp.Add(*terms)
