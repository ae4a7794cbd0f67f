"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

import flint

from asymkit import limits
from asymkit.errors import FitError
from asymkit.inputs import Number
from asymkit.numeric.estimates import Estimate, estimate, plateau, power, read, solve, sums_of
from asymkit.numeric.precision import to_mp, working_precision

HIGHEST_ORDER = 36
START = limits.Limit("the first index", 0, 10**9)


def leading_coefficients(
    values: Sequence[Any], start: int, shapes: Sequence[Sequence[Any]], exponents: Sequence[Fraction], rational: bool
) -> list[list[list[Any] | None]]:
    """Fit values[n] = Σ shape[n] (c0 + c1 n^-p1 + ...) on the last terms, with more and more of `exponents`.

    Returns, for each of a few spacings of the terms, the fits by order; a fit lists the coefficients by
    exponent and then by shape. Wider spacing magnifies noise less, but reaches back to earlier terms.
    """
    fits, count = [], len(values)
    for spacing in (1, 2, 3):
        rows = [k for k in range(count - 1, -1, -spacing) if k + start > 0][: len(exponents) * len(shapes)]
        powers = [[power(k + start, p, rational) for p in exponents] for k in rows]
        matrix = [[v * shape[k] for v in row for shape in shapes] for k, row in zip(rows, powers, strict=True)]
        sizes = range(len(shapes), len(rows) + 1, len(shapes))
        fits.append([solve([r[:m] for r in matrix[:m]], [values[k] for k in rows[:m]], rational) for m in sizes])
    return fits


def best_of(candidates: Iterable[Sequence[Any]], what: str) -> tuple[Any, Any]:
    """The value and error of the best plateau among several runs of fits."""
    found = [best for best in map(plateau, candidates) if best is not None]
    if not found:
        raise FitError(f"{what}: the terms do not determine a fit")
    return min(found, key=lambda best: best[1])


def extrapolate(sequence: Iterable[Any], exponents: Iterable[Number] | Number = 1, start: int = 1) -> Estimate:
    """The limit of s_n = limit + c1/n^p1 + c2/n^p2 + ..., where the first term has the index `start`.

    The powers are all the sums of `exponents`: 1 gives Richardson's 1, 2, 3, ..., and ("2/5", 1) gives
    2/5, 4/5, 1, 6/5, ... With exact terms and whole powers the value is an exact `Fraction`.
    Raises `FitError` if the corrections do not have these powers.

    >>> extrapolate([Fraction(3 * n + 1, n) + Fraction(1, n * n) for n in range(1, 10)]).value
    Fraction(3, 1)
    """
    data, start = read(sequence, 6), START.check(start)
    powers = [Fraction(0), *islice(sums_of(exponents), HIGHEST_ORDER)]
    rational = data.exact and all(p.denominator == 1 for p in powers)
    with working_precision(data.working):
        values = data.rationals() if rational else data.balls()
        fits = leading_coefficients(values, start, [[flint.fmpq(1)] * len(values)], powers, rational)
        # A fit on every second term would not notice a part that alternates without decaying.
        runs = [[fit and fit[0] for fit in run] for run in fits]
        value, error = best_of(runs, "no limit was found")
        later = [abs(to_mp(v - value)) for v in values[len(values) // 2 :]]
        noise = abs(to_mp(value)) * to_mp(10) ** (3 - data.digits)
        if error > max(max(later) / 50, noise) or later[-2] > max(later[0], later[1], noise) * 0.999 > noise:
            raise FitError("the sequence does not approach a limit with corrections in these powers of 1/n")
        return estimate(value, error, data.digits)
