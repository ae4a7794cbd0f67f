"""The powers of 1/n in which a sequence is corrected: those that a user lists, or all their sums."""

import heapq
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import flint

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, exact

_HIGHEST_ORDER = 36
"""The most corrections in a fit."""

_MOST_LISTED = 1000
"""No more exponents are read than this, so that an endless iterator is safe."""

START = limits.Limit("the first index", 0, 10**9)
"""The values that n may have at the first term."""


def corrections_of(exponents: Iterable[Number] | Number, sums: bool) -> list[Fraction]:
    """The powers of 1/n in the corrections, in rising order: those listed, or all their sums."""
    # Text such as "2/5" can be iterated over, but is one number.
    if isinstance(exponents, str) or not isinstance(exponents, Iterable):
        exponents = [exponents]
    listed = islice(exponents, _MOST_LISTED)
    powers = sorted({exact(power, "an exponent") for power in listed})
    if not powers or powers[0] <= 0 or powers[-1] > limits.EXPONENT:
        raise InputError(f"the exponents must be positive and at most {limits.EXPONENT}")
    if sums:
        return list(islice(sums_of(powers), _HIGHEST_ORDER))
    return powers[:_HIGHEST_ORDER]


def sums_of(generators: Iterable[Fraction]) -> Iterator[Fraction]:
    """All sums of one or more of the generators, repeats allowed, in rising order.

    >>> [str(p) for p in islice(sums_of([Fraction(2, 5), Fraction(1)]), 6)]
    ['2/5', '4/5', '1', '6/5', '7/5', '8/5']
    """
    steps = set(generators)
    seen = set(steps)
    waiting = sorted(steps)  # A sorted list is a heap.
    while True:
        least = heapq.heappop(waiting)
        yield least
        # Every sum is a smaller one plus a generator, so it is in the heap before its turn comes.
        unseen = {least + step for step in steps} - seen
        seen |= unseen
        for power in unseen:
            heapq.heappush(waiting, power)


def inverse_powers(n: Any, exponents: Iterable[Fraction]) -> list[flint.acb]:
    """1/n^p for each exponent p."""
    base = flint.acb(n)
    return [base ** flint.fmpq(-power.numerator, power.denominator) for power in exponents]
