"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional.

This is Richardson extrapolation in its general form (Sidi 2003): the last terms are interpolated by

    s_n = limit + c₁/n^p₁ + ... + cₘ/n^pₘ,

and the order m is chosen where successive limits agree best.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from asymkit.errors import FitError
from asymkit.inputs import Number
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.corrections import corrections_of, exact_inverse_power, inverse_power
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.fitting import fits_by_order, settled_coefficients
from asymkit.sequences.terms import read_terms

_FEWEST_TERMS = 6
"""A plateau takes four fits, and the test of approach takes three terms in the later half."""

_KEPT_TERMS = 8
"""Early terms are left out only while this many remain."""

_LEAST_IMPROVEMENT = 50
"""A true limit is found this many times more closely than the later terms come to it."""

_LEAST_APPROACH = 0.999
"""Over the later half, the distance to the limit must shrink at least by this factor. A small power is slow."""

_NOISY_DIGITS = 3
"""An error or a distance within these last digits of the terms is put down to their rounding."""


def extrapolate(
    sequence: Iterable[Any], exponents: Iterable[Number] | Number = 1, start: int = 1, *, sums: bool = True
) -> Estimate:
    """The limit of s_n = limit + c1/n^p1 + c2/n^p2 + ...

    Parameters
    ----------
    sequence
        Six or more terms: rationals, floats, complex, mpmath or SymPy numbers, or numbers typed as text.
    exponents
        The powers are all the sums of these: 1 gives Richardson's 1, 2, 3, ..., and ("2/5", 1) gives
        2/5, 4/5, 1, 6/5, ...
    start
        The index n of the first term.
    sums
        If false, the powers are only the three or more `exponents` that are listed.

    Returns
    -------
    Estimate
        The limit and its error. With exact terms and whole powers the value is an exact `Fraction`.

    Raises
    ------
    FitError
        If the terms are too few, or their corrections do not have these powers.
    InputError
        If a term is not a finite number, or an exponent or `start` is out of range.

    Examples
    --------
    >>> extrapolate([Fraction(3 * n + 1, n) + Fraction(1, n * n) for n in range(1, 10)]).value
    Fraction(3, 1)
    """
    data = read_terms(sequence, _FEWEST_TERMS, start)
    start = data.indices[0]
    # The limit is the coefficient of the power 0.
    powers = [Fraction(0), *corrections_of(exponents, sums)]
    rational = data.rational and all(power.denominator == 1 for power in powers)
    correction = exact_inverse_power if rational else inverse_power

    def basis(position: int) -> list[Any]:
        n = start + position
        return [correction(n, power) for power in powers]

    with working_precision(data.working):
        values = data.rationals() if rational else data.balls()
        noise = None if rational else data.noise(values)
        first = _first_position(len(values), start)
        runs = fits_by_order(values, noise, first, basis)
        (limit,) = settled_coefficients(runs, 1, "no limit was found")
        _require_approach(values, limit, data.digits)
        return estimate(limit.value, limit.error, data.digits)


def _first_position(count: int, start: int) -> int:
    """Where the fits may begin: after a third of the terms, and after n = 0, which has no powers of 1/n."""
    # Early terms weigh so little in a fit that it would seem to have settled when they are added.
    early = min(count // 3, count - _KEPT_TERMS)
    return max(early, 1 if start == 0 else 0)


def _require_approach(values: list[Any], limit: Measured, digits: int) -> None:
    """Refuse a limit that is hardly better than the later terms, or that they do not come closer to."""
    later_half = values[len(values) // 2 :]
    distances = [abs(to_mp(value - limit.value)) for value in later_half]
    rounding = abs(to_mp(limit.value)) * to_mp(10) ** (_NOISY_DIGITS - digits)
    largest_error = max(distances) / _LEAST_IMPROVEMENT
    vague = limit.error > max(largest_error, rounding)
    # A fit on every second term would not notice a part that alternates without decaying.
    # So the test is made on the last term but one, which such a fit leaves out.
    at_first = max(distances[:2])
    at_last = distances[-2]
    stalled = at_last > max(_LEAST_APPROACH * at_first, rounding)
    if vague or stalled:
        raise FitError("the sequence does not approach a limit with corrections in these powers of 1/n")
