"""Linear fits of rising order to the last terms of a sequence, and the order at which they settle.

The fit of order m makes c₁ f₁(n) + ... + cₘ fₘ(n) equal to m of the last terms. As m rises a coefficient first
converges, until noise or the divergence of the corrections takes over. It is read off the plateau in between.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp
from asymkit.sequences.estimates import Measured

Basis = Callable[[int], Sequence[Any]]
"""The basis functions of a fit, most important first, at a position in the sequence."""

Fit = list[Any] | None
"""The coefficients of one fit, or None if it failed."""

Run = list[Fit]
"""Fits of rising order, on one spacing of the terms."""

_SPACINGS = (1, 2, 3)
"""Wider spacing of the terms magnifies noise less, but reaches back to earlier terms."""

_ODD_SPACINGS = (1, 3)
"""For two contributions: if they have opposite signs, they cannot be told apart on every second term."""

_PLATEAU = 4
"""Successive fits that are judged together. Their three steps are the fewest that can turn back twice."""

_ZIGZAG = -0.25
"""Fits zigzag if the ratio of each step to the one before is below this: it goes back a good part of the way."""

_ABOVE_NOISE = 10
"""A zigzag counts only if its last step is this many times the noise, which can zigzag too."""


def solve(rows: Sequence[Sequence[Any]], right: Sequence[Any], rational: bool) -> list[Any] | None:
    """Solve a small square system, exactly or on midpoints. Returns None if it is singular."""
    column = [[entry] for entry in right]
    try:
        if rational:
            exact = flint.fmpq_mat(rows).solve(flint.fmpq_mat(column))
            return list(exact.entries())
        # Rigorous bounds would be useless for so ill-conditioned a matrix. Errors are judged by the caller.
        matrix = flint.acb_mat(rows)
        solution = matrix.solve(flint.acb_mat(column), algorithm="approx").entries()
    except ZeroDivisionError:
        return None
    if not all(entry.is_finite() for entry in solution):
        return None
    return [entry.mid() for entry in solution]


def fits_by_order(
    values: Sequence[Any], noise: Sequence[Any] | None, first: int, basis: Basis, step: int = 1
) -> list[Run]:
    """Interpolate the last values at every order, on each of a few spacings of the terms.

    Parameters
    ----------
    values
        The sequence.
    noise
        The rounding of each value. A coefficient's radius is what that can do to it. With None the fits are exact.
    first
        No value before this position is used.
    basis
        The functions to fit.
    step
        How many more of them each order takes: one for each contribution.
    """
    basis = cache(basis)
    last = len(values) - 1
    functions = len(basis(last))
    spacings = _SPACINGS if step == 1 else _ODD_SPACINGS
    runs = []
    for spacing in spacings:
        # Each order reaches one step further back from the last term, until the terms or the functions run out.
        backwards = range(last, first - 1, -spacing)
        largest = min(len(backwards), functions)
        run = []
        for size in range(step, largest + 1, step):
            run.append(_fit(values, noise, backwards[:size], basis, step))
        runs.append(run)
    return runs


def _fit(values: Sequence[Any], noise: Sequence[Any] | None, positions: range, basis: Basis, step: int) -> Fit:
    """Interpolate the values at these positions by as many basis functions."""
    size = len(positions)
    matrix = [basis(k)[:size] for k in positions]
    right = [values[k] for k in positions]
    coefficients = solve(matrix, right, rational=noise is None)
    if noise is None or coefficients is None:
        return coefficients

    # A coefficient is a weighted sum of the values. The weights alternate in sign, so alternating noise does most harm.
    worst_noise = []
    for row, k in enumerate(positions):
        sign = (-1) ** (row // step)
        worst_noise.append(sign * noise[k])
    # If the effect of the noise cannot be found, each coefficient is taken to be wholly uncertain.
    changes = solve(matrix, worst_noise, rational=False) or coefficients
    widened = []
    for coefficient, change in zip(coefficients, changes, strict=True):
        radius = abs(change).upper()
        widened.append(coefficient + flint.arb(0, radius))
    return widened


def settled_coefficients(runs: Sequence[Run], count: int, failure: str) -> list[Measured]:
    """The first `count` coefficients, each at its own best plateau. `failure` starts the message if one has none.

    Fits that have blown up agree on the ratios of their coefficients, so ratios must be taken only afterwards.
    """
    settled = []
    for index in range(count):
        plateaus = [plateau(_coefficient_by_order(run, index, count)) for run in runs]
        best = _most_accurate(plateaus)
        if best is None:
            raise FitError(f"{failure}: the terms do not determine a fit")
        settled.append(best)
    return settled


def _coefficient_by_order(run: Run, index: int, count: int) -> list[Any]:
    """One coefficient of each fit, or None where a fit failed or has fewer than `count`."""
    return [fit[index] if fit and len(fit) >= count else None for fit in run]


def _most_accurate(candidates: Iterable[Measured | None]) -> Measured | None:
    found = [candidate for candidate in candidates if candidate is not None]
    if not found:
        return None
    return min(found, key=lambda candidate: candidate.error)


def plateau(values: Sequence[Any]) -> Measured | None:
    """Where a coefficient's values at rising orders agree best, and the error there. Failed fits are None."""
    candidates = []
    for order in range(_PLATEAU - 1, len(values)):
        end = order + 1
        four = values[end - _PLATEAU : end]
        if all(value is not None for value in four):
            candidates.append(_consensus(four, order))
    best = _most_accurate(candidates)
    if best is None or isinstance(best.value, flint.fmpq):
        return best
    # From here on the error stands in for the radius.
    return Measured(best.value.mid(), best.error)


def _consensus(four: Sequence[Any], order: int) -> Measured:
    """What four successive fits say, of which the last has this order.

    Fits that zigzag straddle the answer, so their weighted mean errs by less than half a step. But if
    the form is slightly wrong the fits creep, each by about 1/order of the error that remains; so in any
    other case the third is taken, and its distance from the others is multiplied by half the order, or at least by 2.
    """
    a, b, c, d = four
    steps = [to_mp(later - earlier) for earlier, later in pairwise(four)]
    noise = 0 if isinstance(d, flint.fmpq) else to_mp(d.rad())
    if _zigzags(steps) and abs(steps[-1]) > _ABOVE_NOISE * noise:
        # Neighbours averaged three times over, as in Euler's summation of an alternating series.
        mean = (a + 3 * b + 3 * c + d) / 8
        longest_step = max(map(abs, steps))
        return Measured(mean, longest_step / 2)
    spread = max(abs(to_mp(c - value)) for value in four)
    error = spread * max(order, _PLATEAU) / 2
    if noise:
        error += to_mp(c.rad())
    return Measured(c, error)


def _zigzags(steps: Sequence[Any]) -> bool:
    return all(_turns_back(earlier, later) for earlier, later in pairwise(steps))


def _turns_back(earlier: Any, later: Any) -> bool:
    return bool(earlier != 0 and mpmath.re(later / earlier) < _ZIGZAG)
