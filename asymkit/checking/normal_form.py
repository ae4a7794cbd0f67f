"""A form in which equal expressions are identical, and a rigorous test that an expression is not zero.

Both are sound. An expansion to 0 is a proof of equality, and a ball that excludes 0 is a proof of the
opposite. What neither settles stays undecided, as something must (Richardson 1968).
"""

import random
from collections.abc import Callable, Sequence
from math import comb, prod
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision

MOST_TERMS = 200_000
"""The terms of an expansion. They are counted beforehand, so that a short claim cannot use up the memory."""

_MOST_CLEARINGS = 20
"""Passes that clear denominators. Each one removes a level of nested fractions."""

_BALL_DIGITS = 80
"""The precision of the test for zero. Terms that cancel to more digits than these leave it undecided."""

_TRIAL_POINTS = 3
"""Points at which to test. There is more than one in case the first lies on a zero or a singularity."""

_GRID = 2**20
"""Trial values are multiples of 1/_GRID. It is a power of two, so that each is a ball of radius zero."""

_VARIABLES = sp.symbols("f phi x z")
"""The independent variables, which cannot be taken outside an integral."""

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
    """Term by term, and from a common origin so that adjoining ranges add up: ∫_a^b = ∫_0^b − ∫_0^a."""
    integrand, lower, upper = integral.args
    lower = expanded(lower)
    upper = expanded(upper)

    def integrated(part: sp.Expr) -> sp.Expr:
        to_upper = Int(part, 0, upper) if upper else 0
        to_lower = Int(part, 0, lower) if lower else 0
        return to_upper - to_lower

    return _term_by_term(integrated, _canonical(integrand, depth), varying=(Jet, *_VARIABLES))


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


def certainly_nonzero(expression: sp.Expr) -> bool:
    """Whether ball arithmetic (Johansson 2017) shows a point at which it is not zero.

    Integrals, sums, gamma functions and terms of a series count as independent symbols.
    """
    if expression.is_zero:
        return False
    if all(map(_is_monomial, sp.Add.make_args(expression))):
        return True  # Distinct monomials cannot cancel.

    opaque = sorted(expression.atoms(Int, Total, Element, sp.gamma), key=sp.default_sort_key)
    kernel = Kernel([expression.xreplace({atom: sp.Dummy() for atom in opaque})])
    # The seed is fixed, so that a verdict can be repeated.
    generator = random.Random(1)
    with working_precision(_BALL_DIGITS):
        for _ in range(_TRIAL_POINTS):
            point = {symbol: _trial_value(generator) for symbol in kernel.symbols}
            (value,) = kernel(point, BALLS)
            if value.is_finite() and not value.contains(0):
                return True
    return False


def _is_monomial(term: sp.Expr) -> bool:
    """Whether it is a product of rationals, i and whole powers of symbols."""
    for factor in sp.Mul.make_args(term):
        if factor.is_Rational or factor is sp.I:
            continue
        base, exponent = factor.as_base_exp()
        if not (base.is_Symbol and exponent.is_Integer):
            return False
    return True


def _trial_value(generator: random.Random) -> flint.acb:
    """A number from 1/2 to 1. It is positive, where roots and logarithms of a symbol have their usual values."""
    return flint.acb(generator.randrange(_GRID // 2, _GRID)) / _GRID
