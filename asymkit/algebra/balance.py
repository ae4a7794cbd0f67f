"""Dominant balance near a singularity, at a distance t from it."""

from collections.abc import Iterable
from itertools import combinations

import sympy as sp

from asymkit.algebra.expansion import multiplied_out, powers_of
from asymkit.algebra.jets import Jet, derivative

t = sp.Symbol("t", positive=True)
z = sp.Symbol("z")


def dominant(expression: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The lowest power of t in a sum of monomials, and its coefficient. Zero has the power infinity."""
    return next(iter(powers_of(expression, t).items()), (sp.oo, sp.S.Zero))


def balancing_powers(orders: Iterable[sp.Expr], unknown: sp.Symbol) -> list[sp.Expr]:
    """The values of `unknown` at which two terms t**order balance while no other term is larger.

    >>> p = sp.Symbol("p")
    >>> balancing_powers([3 * p - 1, -p, p], p)
    [1/4]
    """
    distinct = set(orders)
    found = set()
    for first, second in combinations(distinct, 2):
        slope = (first - second).diff(unknown)
        if slope != 0:
            value = -(first - second).subs(unknown, 0) / slope
            if first.subs(unknown, value) == min(order.subs(unknown, value) for order in distinct):
                found.add(value)
    return sorted(found)


def inner_derivatives(shape: sp.Expr, power: sp.Expr, singulant_power: sp.Expr, count: int) -> list[sp.Expr]:
    """t**power * shape and its first `count` derivatives in t, where z is proportional to t**singulant_power.

    `shape` is an expression in z and in jets of z.
    """
    shapes = [shape]
    for j in range(count):
        stretched = singulant_power * z * derivative(shapes[-1], variable=z)
        shapes.append(multiplied_out((power - j) * shapes[-1] + stretched))
    return [t ** (power - j) * value for j, value in enumerate(shapes)]


def monomial_jets(function: Jet, value: sp.Expr, count: int) -> dict[sp.Symbol, sp.Expr]:
    """Rules that replace `function` and its first `count` derivatives by those of `value`, a function of t."""
    return {function.prime(j): value.diff(t, j) if j else value for j in range(count + 1)}
