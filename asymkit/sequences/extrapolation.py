"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from asymkit.errors import FitError
from asymkit.inputs import Number
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.fitting import START, best_of, corrections_of, fits_by_order, power
from asymkit.sequences.terms import read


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
