"""The limit of a sequence whose corrections are powers of 1/n, whole or fractional.

The methods are in `limit_fits`. Here the best of them is chosen, and a sequence that has no limit is refused.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

import flint

from asymkit.errors import FitError
from asymkit.inputs import Number
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.corrections import corrections_of
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.fitting import solve
from asymkit.sequences.limit_fits import LimitFits
from asymkit.sequences.plateaus import plateaus, settle
from asymkit.sequences.tails import from_sound_terms, sound_length
from asymkit.sequences.terms import Terms, read_terms

_NO_LIMIT = "the sequence does not approach a limit with corrections in these powers of 1/n"

_FEWEST_TERMS = 6
"""A plateau takes four fits, and one to fewer than three terms is of little use."""

_SLOWEST_DECAY = 0.1
"""What falls more slowly than n to minus this power is not seen to fall."""

_CONVINCING = 5
"""A limit must be known more closely than the terms come to it, and this many times more if they seem to diverge."""

_ABOVE_ROUNDING = 1000
"""A distance or a step below this many radii of the terms is put down to their rounding."""

_FORETELLING_TERMS = 6
"""A term is foretold from this many before it, to see whether rounding has ruined it."""

_SPARE_TERMS = 2
"""A limit is exact if its fit in rationals gives this many further terms exactly."""


def extrapolate(
    sequence: Iterable[Any], exponents: Iterable[Number] | Number = 1, start: int = 1, *, sums: bool = True
) -> Estimate:
    """The limit of s_n = limit + c1/n^p1 + c2/n^p2 + ...

    Parts that alternate or decay geometrically, logarithms, and powers that are not listed cost digits, and the error
    shows how many.

    Parameters
    ----------
    sequence
        Six or more terms, or a dict {n: term}. A term is a rational, a float, a complex, mpmath or SymPy number, a
        python-flint ball, an `Estimate`, a decimal or its text, or a pair (real, imaginary).
    exponents
        The powers are all the sums of these: 1 gives Richardson's 1, 2, 3, ..., and ("2/5", 1) gives
        2/5, 4/5, 1, 6/5, ...
    start
        The index n of the first term, unless a dict gives it.
    sums
        If false, the powers are only the three or more `exponents` that are listed.

    Returns
    -------
    Estimate
        The limit and its error. With rational terms and whole powers the value is a `Fraction`.

    Raises
    ------
    FitError
        If the terms are too few, they approach no limit, or rounding has given their tail another.
    InputError
        If a term is not a finite number, or an exponent or `start` is out of range.

    Examples
    --------
    >>> extrapolate([Fraction(3 * n + 1, n) + Fraction(1, n * n) for n in range(1, 10)]).value
    Fraction(3, 1)
    """
    data = read_terms(sequence, _FEWEST_TERMS, start)
    powers = corrections_of(exponents, sums)
    if data.indices[0] == 0:
        # There are no powers of 1/n at n = 0.
        data = data.part(slice(1, None))
    rational = data.rational and all(power.denominator == 1 for power in powers)
    with working_precision(data.working):
        if rational and (limit := _exact_limit(data, powers)) is not None:
            return estimate(limit, 0, data.digits)
        length = None if data.exact else _sound_length(data)
        found = from_sound_terms(data, length, partial(_limit, powers=powers), key=lambda limit: limit)
        rounded = estimate(found.value, found.error, data.digits)
    return replace(rounded, value=Fraction(str(rounded.value))) if rational else rounded


def _exact_limit(data: Terms, powers: Sequence[Fraction]) -> flint.fmpq | None:
    """The limit, if the corrections come to an end."""
    size = min(len(data) - _SPARE_TERMS, len(powers) + 1)
    indices, terms = data.indices[-size - _SPARE_TERMS :], data.rationals()[-size - _SPARE_TERMS :]
    rows = [[1, *(flint.fmpq(n) ** -int(power) for power in powers[: size - 1])] for n in indices]
    coefficients = solve(rows[-size:], terms[-size:], rational=True)
    if coefficients is None:
        return None
    fitted = [sum(c * entry for c, entry in zip(coefficients, row, strict=True)) for row in rows]
    return coefficients[0] if fitted == terms else None


def _limit(data: Terms, powers: Sequence[Fraction]) -> Measured:
    versions = data.versions()
    terms = versions[0]
    rounding = _ABOVE_ROUNDING * (to_mp(data.radii[-1]) + abs(to_mp(terms[-1])) * to_mp(10) ** -data.digits)
    steps = [later - earlier for earlier, later in pairwise(terms)]
    if _oscillates(steps) and not _dies_away(steps, data.indices[1:], rounding):
        raise FitError(_NO_LIMIT)

    methods = [LimitFits(version, data.indices, powers, data.largest_fit) for version in versions]
    richardson = list(plateaus([method.richardson() for method in methods]))
    found = settle([*richardson, *plateaus([method.differential() for method in methods])])
    if found and not _dies_away([term - found.value for term in terms], data.indices, rounding):
        # A differential approximant also finds the point from which a sequence runs away. Richardson's method does not.
        found = settle(richardson)
    if found is None:
        raise FitError(_NO_LIMIT)
    distance = max(abs(to_mp(term - found.value)) for term in terms[max(len(terms) // 4 - 2, 0) :])
    # Steps that fall no faster than 1/n may well add up to infinity.
    scaled_steps = [step * n / (n - m) for step, (m, n) in zip(steps, pairwise(data.indices), strict=True)]
    is_suspect = not _oscillates(steps) and not _dies_away(scaled_steps, data.indices[1:], rounding * data.indices[-1])
    if found.error > max(distance / _CONVINCING if is_suspect else distance, rounding):
        raise FitError(_NO_LIMIT)

    # Partial sums gather their roundings like a random walk. Once they stand still, they lose all that should follow.
    stands_still = data.items[-1].value() == data.items[-2].value()
    drift = to_mp(data.radii[-1]) * (len(data) if stands_still else math.sqrt(len(data)))
    return Measured(found.value, found.error + drift)


def _oscillates(steps: Sequence[flint.acb]) -> bool:
    """Whether the later terms travel more than twice as far as they get."""
    later = steps[len(steps) // 4 :]
    return bool(sum(map(abs, later)) > 2 * abs(sum(later)))


def _dies_away(values: Sequence[flint.acb], indices: Sequence[int], rounding: Any) -> bool:
    """Whether the last quarter of the values is smaller than the middle half, by more than the slowest decay."""
    early, late = len(values) // 4, 3 * len(values) // 4
    sizes = [abs(to_mp(value)) for value in values]
    decay = (indices[early] / indices[late]) ** _SLOWEST_DECAY
    return bool(max(sizes[late:]) <= max(decay * max(sizes[early:late]), rounding))


def _sound_length(data: Terms) -> int | None:
    terms = data.balls()

    def surprise(k: int) -> Any:
        """The distance of a term from the polynomial in 1/n through those before it."""
        n = data.indices[k]
        before = dict(zip(data.indices[k - _FORETELLING_TERMS : k], terms[k - _FORETELLING_TERMS : k], strict=True))
        foretold = 0
        for m, term in before.items():
            # Lagrange's weight, with 1/n - 1/j over 1/m - 1/j in each factor.
            foretold += term * math.prod(flint.fmpq((j - n) * m, (j - m) * n) for j in before if j != m)
        return abs(to_mp(terms[k] - foretold)) + 2**_FORETELLING_TERMS * to_mp(data.radii[k])

    return sound_length(range(_FORETELLING_TERMS, len(data)), surprise)
