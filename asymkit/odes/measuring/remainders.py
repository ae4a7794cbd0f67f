"""What is left of a solution once the outer series is cut at its least term. Every size is a logarithm to base 10."""

import math
from collections.abc import Sequence
from fractions import Fraction

import flint
import numpy as np

from asymkit import limits
from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.numeric.taylor import Series, value_at
from asymkit.odes.measuring.anchors import Aim
from asymkit.odes.measuring.axis import Axis
from asymkit.odes.measuring.equation import FixedEquation
from asymkit.odes.measuring.solution import Solution
from asymkit.odes.measuring.sums import leading_size, least_term
from asymkit.odes.outer import Outer
from asymkit.odes.true_terms import affordable_order

_DIGITS = 6
"""Of the switched term. A plot shows fewer."""

_REACH = 0.2
"""The Taylor series of the terms about one point serve within this share of their radius."""

_SPARE_TERMS = 12
"""Beyond the order at which the least term is expected on the Stokes line."""

_LOSS_PER_ORDER = 1
"""Digits."""

_TERMS_WORK = 1e8
"""For the terms about each point, as `affordable_order` counts it: a few seconds."""


def remainders(outer: Outer, eps: Fraction, crossings: Sequence[float], xs: Sequence[float]) -> list[complex]:
    """The solution that is free of the exponential on the left, less the series up to its least term, at each of `xs`.

    With no `crossings` it is the solution from above. The values are for a plot: they aim at a millionth of the
    switched term, and are not checked. Raises as `measured` does.
    """
    equation = FixedEquation(outer, eps)
    if equation.slow:
        raise UnsupportedError("the later terms have constants of integration, so the series cannot be summed")
    axis = Axis(equation, crossings)
    axis.want(xs)
    size = min(axis.least_terms().values())
    depth = leading_size(axis.stations) - size
    aim = Aim(size - _DIGITS, size, max(depth, 0) + _DIGITS)
    # The least term is about e^(-n) at the order n. Where that order is higher, the terms are too small to see.
    count = math.ceil(aim.digits * math.log(10)) + _SPARE_TERMS
    side = axis.sides()[0]
    if affordable_order(outer, count, _TERMS_WORK) < count:
        raise UnsupportedError(f"{outer.small} is too small to sum the series to its least term along the axis")
    solution = Solution(side, side.anchors(aim, nearer=False), aim)
    if solution.work > limits.MEASURING_WORK:
        raise UnsupportedError(f"{outer.small} is too small to solve the equation along the axis")
    solution.solve(averages=list)

    found = {}
    left = sorted(set(xs))
    with working_precision(aim.digits + _LOSS_PER_ORDER * count):
        while left:
            station = axis.nearest(left[0])
            reach = _REACH * station.radius
            near = [x for x in left if x <= left[0] + 2 * reach]
            centre = flint.acb((near[0] + near[-1]) / 2)
            terms = equation.terms(axis.place(centre), count, spare=count // 2 + _SPARE_TERMS)
            for x in near:
                found[x] = complex(solution.at(x) - _cut_sum(terms, x - centre, np.abs(station.rates).max()))
            left = left[len(near) :]
    return [found[x] for x in xs]


def _cut_sum(terms: Sequence[Series], offset: flint.acb, rate: float) -> flint.acb:
    """The sum of the terms before the least, at a distance from the centre of their series.

    Terms oscillate, so each is judged by its envelope, √(|u|² + |u'/rate|²).
    """
    values = [value_at(u, offset) for u in terms]
    sizes = []
    for u, value in zip(terms, values, strict=True):
        envelope = (abs(value) ** 2 + abs(value_at(u.derivative(), offset) / float(rate)) ** 2).sqrt()
        vanishes = u[0].contains(0) and u[1].contains(0)
        sizes.append(-math.inf if vanishes else float(envelope.log()) / math.log(10))
    kept, _ = least_term(sizes)
    return sum(values[:kept])
