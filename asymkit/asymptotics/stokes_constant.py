"""The limit of u[n] / Γ(n + γ) for a series whose corrections run in whole powers of 1/n."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from math import comb, factorial
from typing import Any

import flint
import sympy as sp

from asymkit import progress
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS, MIDPOINTS
from asymkit.numeric.precision import working_precision

_EARLY = 30


def richardson(values: Sequence[Any], last: int) -> Any:
    """The value at 1/n = 0 of the polynomial in 1/n through `values`, the last of which has index `last`."""
    order = len(values) - 1
    weights = ((-1) ** (order - k) * comb(order, k) * (last - order + k) ** order for k in range(order + 1))
    return sum(value * weight for value, weight in zip(values, weights, strict=True)) / factorial(order)


@lru_cache(maxsize=64)
def late_constant(
    equation: InnerEquation, gamma: sp.Expr, digits: int, offset: int = 0, rivals: tuple[Any, ...] = ()
) -> Any:
    """The limit as a ball's midpoint, to `digits` digits by two extrapolations. It is 0 if it vanishes.

    The first coefficient of the solution has the index `offset`. `rivals` are the ratios r, as SymPy numbers,
    of any other parts r^n Γ(n + γ') that are about as large; those are filtered out.
    """
    order = digits * 5 // 4 + 6
    for _ in range(4):
        # In a nonlinear problem the next singularity adds 2^-n, which the extrapolation magnifies.
        count = 6 * order + 4 * offset
        loss = order * sum(math.log((1 + abs(r)) / abs(1 - r)) for r in map(complex, rivals))
        with working_precision(digits + 1.6 * order + loss + 20):
            passes = 2 * order if rivals else 0
            window = order + 4 + passes * len(rivals)
            count = max(count, 3 * window)
            early, values = _ratios(equation.coefficients(MIDPOINTS), BALLS.number(gamma).mid(), offset, count, window)
            size = max(abs(value).mid() for value in values)
            for rival in map(BALLS.number, rivals):
                for _ in range(passes):
                    values = [((b - rival * a) / (1 - rival)).mid() for a, b in pairwise(values)]
            last = offset + count - 1
            best, other = richardson(values[3:], last).mid(), richardson(values[:-4], last - 4).mid()
            tolerance = flint.arb(10) ** -digits
            # Against the early terms, a limit this small is rounding or a series that converges.
            if min(size, abs(best) + abs(other)) < tolerance * early / 1000:
                return flint.arb(0)
            if abs(best - other) < tolerance * abs(best):
                return best
        order = order * 3 // 2
    raise ConvergenceError(f"the late terms of the inner series do not settle to {digits} digits")


def _ratios(coefficients: Iterator[Any], gamma: Any, offset: int, count: int, window: int) -> tuple[Any, list[Any]]:
    """Of `count` coefficients, each divided by Γ(n + γ): the size of the first few, and the last `window`."""
    early, values = flint.arb(0), []
    for k, coefficient in enumerate(islice(coefficients, count)):
        if k % 64 == 0:
            progress.report("inner series", k, count)
        if k < _EARLY or k >= count - window:
            values.append((coefficient * (gamma + offset + k).rgamma()).mid())
        if k == _EARLY - 1:
            early = max(abs(value).mid() for value in values)
    return early, values[-window:]
