"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

import flint

from asymkit import limits
from asymkit.errors import FitError, InputError
from asymkit.inputs import Number, exact
from asymkit.numeric.estimates import Estimate, estimate, plateau, power, read, solve, sums_of
from asymkit.numeric.precision import to_mp, working_precision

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


def extrapolate(
    sequence: Iterable[Any], exponents: Iterable[Number] | Number = 1, start: int = 1, *, sums: bool = True
) -> Estimate:
    """The limit of s_n = limit + c1/n^p1 + c2/n^p2 + ..., where the first term has the index `start`.

    The powers are all the sums of `exponents`: 1 gives Richardson's 1, 2, 3, ..., and ("2/5", 1) gives
    2/5, 4/5, 1, 6/5, ... With `sums` false they are the three or more listed.
    With exact terms and whole powers the value is an exact `Fraction`.
    Raises `FitError` if the corrections do not have these powers.

    >>> extrapolate([Fraction(3 * n + 1, n) + Fraction(1, n * n) for n in range(1, 10)]).value
    Fraction(3, 1)
    """
    data, start = read(sequence, 6), START.check(start)
    powers = [Fraction(0), *corrections_of(exponents, sums)]
    rational = data.exact and all(p.denominator == 1 for p in powers)
    with working_precision(data.working):
        values = data.rationals() if rational else data.balls()
        noise = None if rational else data.noise(values)
        # Early terms weigh so little in a fit that it would seem to have settled when they are added.
        first = max(min(len(values) // 3, len(values) - 8), int(not start))
        fits = fits_by_order(values, noise, first, lambda k: [power(k + start, p, rational) for p in powers])
        runs = [[fit and fit[0] for fit in run] for run in fits]
        value, error = best_of(runs, "no limit was found")
        later = [abs(to_mp(v - value)) for v in values[len(values) // 2 :]]
        floor = abs(to_mp(value)) * to_mp(10) ** (3 - data.digits)
        # A fit on every second term would not notice a part that alternates without decaying.
        if error > max(max(later) / 50, floor) or later[-2] > max(0.999 * max(later[:2]), floor):
            raise FitError("the sequence does not approach a limit with corrections in these powers of 1/n")
        return estimate(value, error, data.digits)
