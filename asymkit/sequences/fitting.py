"""Linear fits of rising order to the last terms of a sequence, and the order at which they settle."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise
from typing import Any

import flint
import mpmath

from asymkit import limits
from asymkit.errors import FitError, InputError
from asymkit.inputs import Number, exact
from asymkit.numeric.precision import to_arb, to_mp


def sums_of(generators: Iterable[Fraction]) -> Iterator[Fraction]:
    """All sums of one or more of the generators, repeats allowed, in rising order.

    >>> from itertools import islice
    >>> [str(p) for p in islice(sums_of([Fraction(2, 5), Fraction(1)]), 6)]
    ['2/5', '4/5', '1', '6/5', '7/5', '8/5']
    """
    steps = set(generators)
    waiting, seen = sorted(steps), set(steps)
    while True:
        power = heapq.heappop(waiting)
        yield power
        for following in {power + step for step in steps} - seen:
            seen.add(following)
            heapq.heappush(waiting, following)


def power(n: int, exponent: Fraction, rational: bool) -> Any:
    """n to the power -exponent."""
    return flint.fmpq(n) ** -int(exponent) if rational else flint.arb(n) ** -to_arb(exponent)


def solve(rows: Sequence[Sequence[Any]], right: Sequence[Any], rational: bool) -> list[Any] | None:
    """Solve a small square system, exactly or on midpoints. Returns None if it is singular."""
    try:
        if rational:
            return list(flint.fmpq_mat(rows).solve(flint.fmpq_mat([[v] for v in right])).entries())
        solution = flint.acb_mat(rows).solve(flint.acb_mat([[v] for v in right]), algorithm="approx").entries()
    except ZeroDivisionError:
        return None
    return [v.mid() for v in solution] if all(v.is_finite() for v in solution) else None


def plateau(values: Sequence[Any]) -> tuple[Any, Any] | None:
    """Where fits of rising order agree best, and the error there. Failed fits are None.

    Four fits that zigzag straddle the answer, so their weighted mean errs by less than half a step. But if
    the form is slightly wrong the fits creep, each by about 1/order of the error that remains; so in any
    other case their spread is multiplied by the order.
    """
    best = None
    for k in range(3, len(values)):
        a, b, c, d = four = values[k - 3 : k + 1]
        if any(value is None for value in four):
            continue
        steps = [to_mp(b - a), to_mp(c - b), to_mp(d - c)]
        turns = [second / first if first else 0 for first, second in pairwise(steps)]
        noise = 0 if isinstance(d, flint.fmpq) else to_mp(d.rad())
        if all(mpmath.re(turn) < -0.25 for turn in turns) and abs(steps[-1]) > 10 * noise:
            found = (a + 3 * b + 3 * c + d) / 8, max(map(abs, steps)) / 2
        else:
            spread = max(abs(to_mp(c - value)) for value in four)
            found = c, spread * max(k, 4) / 2 + (noise and to_mp(c.rad()))
        if best is None or found[1] < best[1]:
            best = found
    return best and (best[0] if isinstance(best[0], flint.fmpq) else best[0].mid(), best[1])


HIGHEST_ORDER = 36
START = limits.Limit("the first index", 0, 10**9)


Basis = Callable[[int], Sequence[Any]]
"""The basis functions of a fit, most important first, at a position in the sequence."""


def fits_by_order(
    values: Sequence[Any], noise: Sequence[Any] | None, first: int, basis: Basis, step: int = 1
) -> list[list[list[Any] | None]]:
    """Interpolate the last values, none before position `first`, with `step` more basis functions each time.

    Returns the coefficients of each fit, for each of a few spacings of the terms. Wider spacing magnifies
    noise less, but reaches back to earlier terms. A coefficient's radius is what the `noise` of the values can
    do to it; with no noise the fits are exact.
    """
    fits, basis = [], cache(basis)

    def fit(rows: range) -> list[Any] | None:
        matrix = [basis(k)[: len(rows)] for k in rows]
        found = solve(matrix, [values[k] for k in rows], noise is None)
        if noise is None or found is None:
            return found
        # The weights alternate in sign, so alternating noise does the most harm.
        moved = solve(matrix, [(-1) ** (j // step) * noise[k] for j, k in enumerate(rows)], False) or found
        return [c + flint.arb(0, abs(change).upper()) for c, change in zip(found, moved, strict=True)]

    # Two contributions of opposite sign cannot be told apart on every second term.
    for spacing in (1, 2, 3) if step == 1 else (1, 3):
        rows = range(len(values) - 1, first - 1, -spacing)[: len(basis(len(values) - 1))]
        fits.append([fit(rows[:size]) for size in range(step, len(rows) + 1, step)])
    return fits


def best_of(candidates: Iterable[Sequence[Any]], what: str) -> tuple[Any, Any]:
    """The value and error of the best plateau among several runs of fits."""
    found = [best for best in map(plateau, candidates) if best is not None]
    if not found:
        raise FitError(f"{what}: the terms do not determine a fit")
    return min(found, key=lambda best: best[1])


def corrections_of(exponents: Iterable[Number] | Number, sums: bool) -> list[Fraction]:
    """The powers of 1/n in the corrections: those listed, or all their sums."""
    listed = exponents if isinstance(exponents, Iterable) and not isinstance(exponents, str) else [exponents]
    powers = sorted({exact(power, "an exponent") for power in islice(listed, 1000)})
    if not powers or powers[0] <= 0 or powers[-1] > limits.EXPONENT:
        raise InputError(f"the exponents must be positive and at most {limits.EXPONENT}")
    return list(islice(sums_of(powers) if sums else powers, HIGHEST_ORDER))
