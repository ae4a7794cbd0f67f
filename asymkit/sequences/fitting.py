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
            return list(flint.fmpq_mat(rows).solve(flint.fmpq_mat(column)).entries())
        solution = flint.acb_mat(rows).solve(flint.acb_mat(column), algorithm="approx").entries()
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
    runs = []
    for spacing in _SPACINGS if step == 1 else _ODD_SPACINGS:
        positions = range(last, first - 1, -spacing)[:functions]
        sizes = range(step, len(positions) + 1, step)
        runs.append([_fit(values, noise, positions[:size], basis, step) for size in sizes])
    return runs


def _fit(values: Sequence[Any], noise: Sequence[Any] | None, positions: range, basis: Basis, step: int) -> Fit:
    """Interpolate the values at these positions by as many basis functions."""
    matrix = [basis(k)[: len(positions)] for k in positions]
    coefficients = solve(matrix, [values[k] for k in positions], rational=noise is None)
    if noise is None or coefficients is None:
        return coefficients
    # The weights alternate in sign, so alternating noise does the most harm.
    worst_noise = [(-1) ** (j // step) * noise[k] for j, k in enumerate(positions)]
    changes = solve(matrix, worst_noise, rational=False) or coefficients
    radii = [abs(change).upper() for change in changes]
    return [coefficient + flint.arb(0, radius) for coefficient, radius in zip(coefficients, radii, strict=True)]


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
        four = values[order + 1 - _PLATEAU : order + 1]
        if all(value is not None for value in four):
            candidates.append(_consensus(four, order))
    best = _most_accurate(candidates)
    if best is None or isinstance(best.value, flint.fmpq):
        return best
    return Measured(best.value.mid(), best.error)


def _consensus(four: Sequence[Any], order: int) -> Measured:
    """What four successive fits say, of which the last has this order.

    Fits that zigzag straddle the answer, so their weighted mean errs by less than half a step. But if
    the form is slightly wrong the fits creep, each by about 1/order of the error that remains; so in any
    other case their spread is multiplied by the order.
    """
    a, b, c, d = four
    steps = [to_mp(later - earlier) for earlier, later in pairwise(four)]
    noise = 0 if isinstance(d, flint.fmpq) else to_mp(d.rad())
    if _zigzags(steps) and abs(steps[-1]) > _ABOVE_NOISE * noise:
        mean = (a + 3 * b + 3 * c + d) / 8
        return Measured(mean, max(map(abs, steps)) / 2)
    spread = max(abs(to_mp(c - value)) for value in four)
    error = spread * max(order, _PLATEAU) / 2
    if noise:
        error += to_mp(c.rad())
    return Measured(c, error)


def _zigzags(steps: Sequence[Any]) -> bool:
    return all(earlier != 0 and mpmath.re(later / earlier) < _ZIGZAG for earlier, later in pairwise(steps))
