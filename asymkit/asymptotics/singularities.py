"""The branches of the singulant that vanish at a singularity.

Each uₙ is singular only where the first terms are, so χ must vanish there. Near such a point, with t = x - x₀,

    χ ~ scale t^m,

and m and the scale follow from a dominant balance in the singulant equation. Where the singularities lie is for
each problem to say: that search is in closed forms for one, and along a computed wave for another.
"""

import math
from collections.abc import Mapping

import flint
import sympy as sp

from asymkit.algebra.balance import balancing_powers
from asymkit.asymptotics.late_orders import factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.problem import Behaviour, Branch, Singularity
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS, apply


def branches(singularity: Singularity) -> list[Branch]:
    """The branches that vanish fastest, which make the late terms most singular. None does if χ is infinite there.

    If the coefficient of χ'ʲ goes like aⱼ t^pⱼ, its term is aⱼ (m scale)ʲ t^(pⱼ + j(m - 1)).
    """
    leading = _coefficient_behaviours(singularity)
    unknown = sp.Dummy("m")
    orders = {j: behaviour.power + j * (unknown - 1) for j, behaviour in leading.items()}
    m = max(balancing_powers(orders.values(), unknown), default=0)
    if m <= 0:
        return []

    # The terms of the lowest order in t balance. They make a polynomial in the scale.
    orders = {j: order.subs(unknown, m) for j, order in orders.items()}
    lowest = min(orders.values())
    balanced = {j: leading[j].coefficient * m**j for j in orders if orders[j] == lowest}
    if any(map(singularity.has_logarithm, balanced.values())):
        raise UnsupportedError("the singulant has a logarithm there")
    # Starting from its lowest power leaves out the roots scale = 0.
    powers = range(min(balanced), max(balanced) + 1)
    scales = singularity.roots([balanced.get(j, sp.S.Zero) for j in powers])
    return [Branch(singularity, scale, m) for scale in scales]


def _coefficient_behaviours(singularity: Singularity) -> dict[int, Behaviour]:
    """aⱼ t^pⱼ, for each power χ'ʲ that occurs in the singulant equation."""
    singulant = factorial_over_power(singularity.problem).singulant
    coefficients = in_powers_of_slope(singulant)
    powers = [j for j, coefficient in enumerate(coefficients) if coefficient != 0]
    behaviours = singularity.behaviours([coefficients[j] for j in powers])
    return dict(zip(powers, behaviours, strict=True))


def value_of(coefficient: sp.Expr, values: Mapping[sp.Symbol, flint.acb]) -> flint.acb:
    """A singularity's coefficient as a ball, from the values of its symbols. Powers are principal."""
    if coefficient.is_number:
        return flint.acb(BALLS.number(coefficient))
    if coefficient.is_Symbol:
        return flint.acb(values[coefficient])
    parts = [value_of(part, values) for part in coefficient.args]
    if coefficient.is_Add:
        return sum(parts, flint.acb(0))
    if coefficient.is_Mul:
        return math.prod(parts, start=flint.acb(1))
    if coefficient.is_Pow:
        base, exponent = parts
        return base**exponent
    (argument,) = parts
    return apply(coefficient.func.__name__, argument)
