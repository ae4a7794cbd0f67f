"""Dominant balance near a singularity, at a distance t from it."""

from collections.abc import Iterable
from itertools import combinations

import sympy as sp

from asymkit.algebra.expansion import multiplied_out, powers_of
from asymkit.algebra.jets import Jet, derivative, solve_linear
from asymkit.errors import UnsupportedError

t = sp.Symbol("t", positive=True)
"""x - x₀. It is declared positive so that its powers combine; whoever evaluates it chooses the branch."""

z = sp.Symbol("z")
"""The inner variable."""


def dominant(expression: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The lowest power of t in an expression, and its coefficient. Zero has the power infinity.

    >>> dominant(3 * t + 2 / (t**2 + t**3))
    (-2, 2)
    """
    monomials = expression.replace(_is_function_of_t, _near_zero)
    coefficients = powers_of(monomials, t)
    if not coefficients:
        return sp.oo, sp.S.Zero
    lowest = min(coefficients)
    return lowest, coefficients[lowest]


def leading_term(expression: sp.Expr) -> sp.Expr:
    """The largest term of an expression as t → 0."""
    power, coefficient = dominant(expression)
    return coefficient * t**power if coefficient != 0 else coefficient


def _is_function_of_t(part: sp.Expr) -> bool:
    """Whether it holds t in a way that multiplying out does not turn into monomials."""
    if part.is_Pow:
        is_expandable = part.base == t or (part.exp.is_Integer and part.exp > 0)
        return not is_expandable and part.has(t)
    return bool(part.is_Function and part.has(t))


def _near_zero(function: sp.Expr) -> sp.Expr:
    """The leading term of a power, or the limit of a function that has one other than zero."""
    power, coefficient = dominant(function.args[0])
    if function.is_Pow and not function.exp.has(t):
        return coefficient**function.exp * t ** (power * function.exp)
    if function.is_Function and power >= 0:
        argument = coefficient if power == 0 else 0
        limit = function.func(argument)
        # A limit of zero or infinity does not say how fast it is approached.
        if limit != 0 and limit.is_finite is not False:
            return limit
    raise UnsupportedError(f"a {function.func.__name__} in the equation is no power of the distance at the singularity")


def balancing_powers(orders: Iterable[sp.Expr], unknown: sp.Symbol) -> list[sp.Expr]:
    """The values of `unknown` at which two terms t^order balance while no other term is larger.

    Each order is linear in the unknown, so these are the edges of a Newton polygon.

    >>> p = sp.Symbol("p")
    >>> balancing_powers([3 * p - 1, -p, p], p)
    [1/4]
    """
    distinct = set(orders)
    found = set()
    for first, second in combinations(distinct, 2):
        gap = first - second
        if not gap.has(unknown):
            continue
        value = solve_linear(gap, unknown)
        lowest = min(order.subs(unknown, value) for order in distinct)
        if first.subs(unknown, value) == lowest:
            found.add(value)
    return sorted(found)


def inner_derivatives(shape: sp.Expr, power: sp.Expr, singulant_power: sp.Expr, count: int) -> list[sp.Expr]:
    """t^power shape(z) and its first `count` derivatives in t, where z is proportional to t^singulant_power.

    With m for the singulant's power,

        d/dt [t^p S(z)] = t^(p - 1) [p S + m z S'].
    """
    shapes = [shape]
    for j in range(count):
        latest = shapes[-1]
        through_power = (power - j) * latest
        through_z = singulant_power * z * derivative(latest, variable=z)
        shapes.append(multiplied_out(through_power + through_z))
    return [t ** (power - j) * value for j, value in enumerate(shapes)]


def monomial_jets(function: Jet, value: sp.Expr, count: int) -> dict[sp.Symbol, sp.Expr]:
    """Rules that replace `function` and its first `count` derivatives by those of `value`, a function of t."""
    return {function.prime(j): value.diff(t, j) if j else value for j in range(count + 1)}
