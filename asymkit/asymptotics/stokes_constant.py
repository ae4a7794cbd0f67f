"""The Stokes constant of an inner series: the limit of Uₙ/Γ(n + γ).

The corrections run in whole powers of 1/n, so Richardson's extrapolation gives any number of digits
(Bender and Orszag 1978, §8.1).
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import Any

import flint
import sympy as sp

from asymkit import progress
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS, MIDPOINTS
from asymkit.numeric.precision import working_precision

_EARLY = 30
"""The terms that set the scale, against which a limit is judged to be zero."""

_TERMS_PER_ORDER = 6
"""In a nonlinear problem the next singularity adds 2⁻ⁿ, which the extrapolation magnifies. So n must be this many
times its order."""

_LOSS_PER_ORDER = 1.6
"""Digits that the extrapolation cancels for each order: log₁₀(2e n/order), with n as above, and a little more."""

_LAG = 4
"""The check is a second extrapolation, of one order less, that ends this many terms earlier."""

_ATTEMPTS = 4
"""Each raises the order by half, so the last has over three times the order that usually suffices."""


def richardson(values: Sequence[Any], last: int) -> Any:
    """The value at 1/n = 0 of the polynomial in 1/n through `values`, the last of which has the index `last`.

    With N + 1 values from the index n, it is Σₖ (-1)^(N - k) (n + k)^N values[k] / (k! (N - k)!).
    """
    order = len(values) - 1
    first = last - order
    total = 0
    for k, value in enumerate(values):
        total += value * ((-1) ** (order - k) * math.comb(order, k) * (first + k) ** order)
    return total / math.factorial(order)


@lru_cache(maxsize=64)
def stokes_constant(
    equation: InnerEquation, gamma: sp.Expr, digits: int, offset: int, rivals: tuple[sp.Expr, ...]
) -> Any:
    """The limit as a ball's midpoint, right to `digits` by two extrapolations. It is 0 if it vanishes.

    Parameters
    ----------
    equation, gamma, digits
        The inner equation, γ, and the digits wanted.
    offset
        The index n of the first coefficient of the equation's solution.
    rivals
        The ratios r of any other parts rⁿ Γ(n + γ') that are about as large. They are filtered out.
    """
    # An order gains about 0.8 of a digit.
    order = digits * 5 // 4 + 6
    for _ in range(_ATTEMPTS):
        limit = _extrapolated(equation, gamma, digits, offset, rivals, order)
        if limit is not None:
            return limit
        order = order * 3 // 2
    raise ConvergenceError(f"the late terms of the inner series do not settle to {digits} digits")


def _extrapolated(
    equation: InnerEquation, gamma: sp.Expr, digits: int, offset: int, rivals: tuple[sp.Expr, ...], order: int
) -> Any:
    """The limit from an extrapolation of this order, or None if a second one does not confirm it."""
    passes = 2 * order
    window = order + _LAG + passes * len(rivals)
    count = max(_TERMS_PER_ORDER * order + 4 * offset, 3 * window)
    # A pass of the filter magnifies rounding by (1 + |r|)/|1 - r|.
    filter_loss = order * sum(math.log((1 + abs(r)) / abs(1 - r)) for r in map(complex, rivals))
    with working_precision(digits + _LOSS_PER_ORDER * order + filter_loss + 20):
        early, values = _ratios(equation.coefficients(MIDPOINTS), BALLS.number(gamma).mid(), offset, count, window)
        size = max(abs(value).mid() for value in values)
        for rival in rivals:
            values = _filtered(values, BALLS.number(rival), passes)
        last = offset + count - 1
        best = richardson(values[_LAG - 1 :], last).mid()
        check = richardson(values[:-_LAG], last - _LAG).mid()
        tolerance = flint.arb(10) ** -digits
        # Against the early terms, a limit this small is rounding or a series that converges.
        if min(size, abs(best) + abs(check)) < tolerance * early / 1000:
            return flint.arb(0)
        return best if abs(best - check) < tolerance * abs(best) else None


def _filtered(values: list[Any], rival: Any, passes: int) -> list[Any]:
    """Replace sₙ by (sₙ - r sₙ₋₁)/(1 - r). That keeps the limit, and each pass takes a factor n from a part in rⁿ."""
    for _ in range(passes):
        values = [((later - rival * earlier) / (1 - rival)).mid() for earlier, later in pairwise(values)]
    return values


def _ratios(coefficients: Iterator[Any], gamma: Any, offset: int, count: int, window: int) -> tuple[Any, list[Any]]:
    """Of `count` coefficients, each divided by Γ(n + γ): the size of the first few, and the last `window`."""
    early = flint.arb(0)
    values = []
    for k, coefficient in enumerate(islice(coefficients, count)):
        if k % 64 == 0:
            progress.report("inner series", k, count)
        if k < _EARLY or k >= count - window:
            values.append((coefficient * (gamma + offset + k).rgamma()).mid())
        if k == _EARLY - 1:
            early = max(abs(value).mid() for value in values)
    return early, values[-window:]
