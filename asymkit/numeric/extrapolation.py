"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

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
    values: Sequence[Any], first: int, basis: Basis, step: int, rational: bool
) -> list[list[list[Any] | None]]:
    """Interpolate the last values, none before position `first`, with `step` more basis functions each time.

    Returns the coefficients of each fit, for each of a few spacings of the terms. Wider spacing magnifies
    noise less, but reaches back to earlier terms.
    """
    fits, basis = [], cache(basis)
    for spacing in (1, 2, 3):
        rows = range(len(values) - 1, first - 1, -spacing)[: len(basis(len(values) - 1))]
        sizes = range(step, len(rows) + 1, step)
        fits.append([solve([basis(k)[:m] for k in rows[:m]], [values[k] for k in rows[:m]], rational) for m in sizes])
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
        fits = fits_by_order(
            values, int(not start), lambda k: [power(k + start, p, rational) for p in powers], 1, rational
        )
        runs = [[fit and fit[0] for fit in run] for run in fits]
        value, error = best_of(runs, "no limit was found")
        later = [abs(to_mp(v - value)) for v in values[len(values) // 2 :]]
        noise = abs(to_mp(value)) * to_mp(10) ** (3 - data.digits)
        # A fit on every second term would not notice a part that alternates without decaying.
        if error > max(max(later) / 50, noise) or later[-2] > max(later[0], later[1], noise) * 0.999 > noise:
            raise FitError("the sequence does not approach a limit with corrections in these powers of 1/n")
        return estimate(value, error, data.digits)
