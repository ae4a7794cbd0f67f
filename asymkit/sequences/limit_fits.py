"""Ladders of approximations to the limit of a sequence. Each is a linear fit, whose first coefficient is the limit."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from operator import itemgetter
from typing import Any

import flint

from asymkit.sequences.corrections import inverse_powers
from asymkit.sequences.fitting import SPACINGS, Ladder, averaged, backwards, fits, row_spacings

_ORDERS = (0, 1, 2)
"""Of the differential approximants."""

_GEOMETRIC = 0.85
"""The first order, which is the most useful, is also fitted on terms whose n are in this ratio."""


class LimitFits:
    """The fits to terms sₙ whose corrections go in these powers of 1/n, with at most `largest` unknowns."""

    def __init__(
        self, s: Sequence[flint.acb], indices: Sequence[int], powers: Sequence[Fraction], largest: int
    ) -> None:
        self._s = s
        self._indices = indices
        self._largest = largest
        self._decays = cache(lambda k: inverse_powers(indices[k], powers[:largest]))

    def richardson(self) -> list[Ladder[flint.acb]]:
        """sₙ = limit + c₁/n^p₁ + ... + cₘ/n^pₘ, which is Richardson's method in its general form (Sidi 2003)."""

        def row(k: int) -> tuple[list[Any], Any]:
            return [1, *self._decays(k)], self._s[k]

        ladders = [fits(row, backwards(len(self._s), 0, spacing, self._largest)) for spacing in SPACINGS]
        return [ladder.map(itemgetter(0)) for ladder in (*ladders, averaged(ladders[0]))]

    def differential(self) -> list[Ladder[flint.acb]]:
        """A(n) sₙ = Q(n) + B₁(n) n Δsₙ + ... + B_K(n) n^K Δ^K sₙ, with series in 1/n for coefficients.

        With A(∞) = 1 the limit is Q(∞). The order K = 0 is rational extrapolation, and each further order takes up a
        part of another kind: one that alternates or decays geometrically, a power that is not listed, or a logarithm.

        With A and Q constant these are the transformations of Levin and Sidi. But those hold fast to a wrong limit
        near an n at which Δsₙ vanishes, where these are free to put a zero of A.
        """
        spacings = row_spacings(len(self._s), self._largest)
        evenly = [self._differential(order, spacing) for order in _ORDERS for spacing in spacings]
        return [*evenly, self._differential(1, _GEOMETRIC)]

    def _differential(self, order: int, spacing: float) -> Ladder[flint.acb]:
        def row(k: int) -> tuple[list[Any], Any]:
            parts = [1, *self._slopes(k, order)]
            corrections = [decay * part for decay in self._decays(k)[:levels] for part in (*parts, self._s[k])]
            return parts + corrections, self._s[k]

        levels = self._largest // (order + 2)
        positions = backwards(len(self._s), order, spacing, self._largest)
        return fits(row, positions, step=2).map(itemgetter(0))

    def _slopes(self, k: int, order: int) -> list[flint.acb]:
        """n^j Δ^j sₙ for j up to `order`, by divided differences backward from the k-th term."""
        n = self._indices[k - order : k + 1]
        differences = list(self._s[k - order : k + 1])
        slopes = []
        for j in range(1, order + 1):
            differences = [(b - a) / (n[i + j] - n[i]) for i, (a, b) in enumerate(pairwise(differences))]
            slopes.append(differences[-1] * n[-1] ** j)
        return slopes
