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

_NEGLIGIBLE = 1000
"""A limit is zero if it is this many times below the last digit that is wanted of those terms."""

_ORDERS_PER_DIGIT = 1.25
_EXTRA_ORDERS = 6
"""The order of the first extrapolation. Each order gains about 0.8 of a digit, and a few are added for safety."""

_TERMS_PER_ORDER = 6
"""In a nonlinear problem the next singularity adds 2⁻ⁿ, which the extrapolation magnifies. So n must be this many
times its order."""

_TERMS_PER_OFFSET = 4
"""A series that starts at a late index settles later, so it gets this many more terms for each index that it skips."""

_WINDOWS = 3
"""The series is at least this many times as long as the stretch that is used, so that all of that is late."""

_PASSES_PER_ORDER = 2
"""Of the filter, for each rival. What is left of a rival must be small even after extrapolation has magnified it."""

_GUARD = 20
"""Digits against the rounding of a long recurrence."""

_LOSS_PER_ORDER = 1.6
"""Digits that the extrapolation cancels for each order: log₁₀(2e n/order), with n as above, and a little more."""

_LAG = 4
"""The check is a second extrapolation, of one order less, that ends this many terms earlier."""

_ATTEMPTS = 4
"""Each raises the order by half, so the last has over three times the order that usually suffices."""

_PROGRESS_EVERY = 64
"""Terms between reports of progress."""


def richardson(values: Sequence[Any], last: int) -> Any:
    """The value at 1/n = 0 of the polynomial in 1/n through `values`, the last of which has the index `last`.

    With N + 1 values from the index n, it is Σₖ (-1)^(N - k) (n + k)^N values[k] / (k! (N - k)!).
    """
    order = len(values) - 1
    first = last - order
    total = 0
    for k, value in enumerate(values):
        sign = (-1) ** (order - k)
        weight = sign * math.comb(order, k) * (first + k) ** order
        total += value * weight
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
    order = int(_ORDERS_PER_DIGIT * digits) + _EXTRA_ORDERS
    for _ in range(_ATTEMPTS):
        limit = _extrapolated(equation, gamma, digits, offset, rivals, order)
        if limit is not None:
            return limit
        order += order // 2
    raise ConvergenceError(f"the late terms of the inner series do not settle to {digits} digits")


def _extrapolated(
    equation: InnerEquation, gamma: sp.Expr, digits: int, offset: int, rivals: tuple[sp.Expr, ...], order: int
) -> Any:
    """The limit from an extrapolation of this order, or None if a second one does not confirm it."""
    passes = _PASSES_PER_ORDER * order
    # The last terms, which the two extrapolations read. Each pass of the filter uses up one more.
    window = order + _LAG + passes * len(rivals)
    count = _TERMS_PER_ORDER * order + _TERMS_PER_OFFSET * offset
    count = max(count, _WINDOWS * window)
    loss = _LOSS_PER_ORDER * order + order * _filter_loss(rivals)

    with working_precision(digits + loss + _GUARD):
        coefficients = equation.coefficients(MIDPOINTS)
        first_index = BALLS.number(gamma).mid() + offset
        early, late = _ratios(coefficients, first_index, count, window)
        values = late
        for rival in rivals:
            values = _filtered(values, BALLS.number(rival), passes)
        last = offset + count - 1
        best = richardson(values[_LAG - 1 :], last).mid()
        check = richardson(values[:-_LAG], last - _LAG).mid()

        tolerance = flint.arb(10) ** -digits
        # If the series converges, the late ratios are tiny. If only the rivals diverge, the limit is.
        noise = tolerance * _largest(early) / _NEGLIGIBLE
        if min(_largest(late), abs(best) + abs(check)) < noise:
            return flint.arb(0)
        is_confirmed = abs(best - check) < tolerance * abs(best)
        return best if is_confirmed else None


def _largest(values: list[Any]) -> flint.arb:
    return max(abs(value).mid() for value in values)


def _filter_loss(rivals: tuple[sp.Expr, ...]) -> float:
    """Digits that the filter may cancel for each order. A pass magnifies rounding by (1 + |r|)/|1 - r|."""
    loss = 0.0
    for r in map(complex, rivals):
        magnification = (1 + abs(r)) / abs(1 - r)
        # There are two passes an order, and a natural logarithm is a little over twice a common one.
        loss += math.log(magnification)
    return loss


def _filtered(values: list[Any], rival: Any, passes: int) -> list[Any]:
    """Replace sₙ by (sₙ - r sₙ₋₁)/(1 - r). That keeps the limit, and each pass takes a factor n from a part in rⁿ."""
    gain = 1 / (1 - rival)
    for _ in range(passes):
        differences = [later - rival * earlier for earlier, later in pairwise(values)]
        values = [(gain * difference).mid() for difference in differences]
    return values


def _ratios(coefficients: Iterator[Any], first_index: Any, count: int, window: int) -> tuple[list[Any], list[Any]]:
    """The first few and the last `window` of `count` ratios Uₙ/Γ(n + γ), where n + γ starts at `first_index`."""
    ratios = []
    for k, coefficient in enumerate(islice(coefficients, count)):
        if k % _PROGRESS_EVERY == 0:
            progress.report("inner series", k, count)
        # Γ is dear at many digits, so it is not found for the terms in between.
        if k < _EARLY or k >= count - window:
            ratio = coefficient * (first_index + k).rgamma()
            ratios.append(ratio.mid())
    return ratios[:_EARLY], ratios[-window:]
