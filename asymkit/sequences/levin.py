"""Levin's and Weniger's transformations, which sum a series from its partial sums (Weniger 1989).

They take the remainder to be the first term left out, times a series:

    sum - sₙ = tₙ₊₁ (c₀ + c₁/(n + 1) + c₂/(n + 1)² + ...)

for Levin's, and with (n + 1)(n + 2) in place of (n + 1)², and so on, for Weniger's. Multiplied by (n + 1)^(k - 1), or
by the like product, k terms of that series are a polynomial, which the k-th difference in n removes.
"""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate

import flint

from asymkit.sequences.fitting import Ladder

_STEADY = 0.5
"""The ratios of the terms that are used keep within this angle of the last one."""

_SMOOTH = 2
"""Nor does a ratio differ from the next by more than this factor."""


def levin_sums(terms: Sequence[flint.acb], indices: range, sizes: Sequence[int]) -> list[Ladder[flint.acb]]:
    """Levin's sums and Weniger's, from so many of the terms. Those at `indices` are the ones that are not zero."""
    partial_sums = list(accumulate(terms))

    def ladder(weight: Callable[[int, int], int]) -> Ladder[flint.acb]:
        def total(size: int) -> flint.acb | None:
            known = range(indices.start, size, indices.step)
            first = _first_regular([terms[n] for n in known])
            order = len(known) - first - 1
            if order < 0 or first > len(known) // 4:
                return None
            top = bottom = flint.acb(0)
            for j, n in enumerate(known[first:]):
                factor = (-1) ** j * math.comb(order, j) * weight(first + j, order - 1) / terms[n]
                top += factor * (partial_sums[n] - terms[n])
                bottom += factor
            found = top.mid() / bottom.mid()
            return found.mid() if found.is_finite() else None

        return Ladder(sizes, total)

    return [ladder(lambda n, k: (n + 1) ** max(k, 0)), ladder(lambda n, k: math.prod(range(n + 1, n + 1 + k)))]


def _first_regular(terms: Sequence[flint.acb]) -> int:
    """Where the terms settle into their pattern. One that is small by chance would pin the sum to its own sₙ."""
    if terms[-1] == 0:
        return len(terms)
    last = later = None
    for k in reversed(range(len(terms) - 1)):
        if terms[k] == 0:
            return k + 1
        ratio = (terms[k + 1] / terms[k]).mid()
        if last is None:
            last = later = ratio
        if not (abs((ratio / last).arg()) < _STEADY and 1 / _SMOOTH <= abs(ratio / later) <= _SMOOTH):
            return k + 1
        later = ratio
    return 0
