"""The factorial-over-power form of late terms (Dingle 1973),

    aₙ ~ prefactor Γ(n + γ)/χ^(n + γ),

as it shows in the coefficients bₙ = aₙ/n! of the Borel transform: bₙ ~ prefactor n^(γ - 1)/χ^(n + γ).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import flint

from asymkit.sequences.plateaus import Plateau, Quantity
from asymkit.sequences.terms import Terms

NO_FIT = "the terms do not grow like a factorial over a power, with corrections in these powers of 1/n"


class Coefficients(NamedTuple):
    """The bₙ that are fitted, at evenly spaced n. No fit to them has more than `largest` unknowns."""

    values: Sequence[flint.acb]
    indices: range
    largest: int


def nonzero_indices(data: Terms) -> range:
    """The n from the first term that is not zero to the last, in the longest step that skips only zeros."""
    nonzero = [n for n, value in zip(data.indices, data.balls(), strict=True) if value != 0]
    # The first terms often break the pattern, as in 1 + ε + ε³ + ε⁵ + ...
    later = nonzero[min(len(nonzero) // 4, 2) :]
    if len(later) < 2:
        return range(0)
    step = math.gcd(*(b - a for a, b in pairwise(later)))
    first = min(n for n in nonzero if (later[0] - n) % step == 0)
    return range(first, later[-1] + 1, step)


def borel_coefficients(data: Terms, values: Sequence[flint.acb], indices: range) -> Coefficients:
    """aₙ/n! at these n, where `values` are the terms of `data` in some version."""
    first = data.indices[0]
    divided = [(values[n - first] * flint.arb(n + 1).rgamma()).mid() for n in indices]
    return Coefficients(divided, indices, data.largest_fit)


class Amplitude(NamedTuple):
    """H in bₙ ~ H n^(γ - 1) χ^(N - n), where N is the last n; and its share of the last terms."""

    height: flint.acb
    share: flint.acb


@dataclass(frozen=True)
class Singulant:
    """One singulant, as one fit sees it.

    Attributes
    ----------
    decay
        1/χ^g, where g is the spacing of the terms: the limit of the ratio of one bₙ to the one before.
    gamma
        γ.
    log
        1 if the term has a factor log n.
    drift
        dγ/d(log n), if the fit lets γ vary. It should be zero.
    """

    decay: flint.acb
    gamma: flint.acb
    _amplitude: Callable[..., Amplitude] = field(repr=False)
    log: int = 0
    drift: flint.acb | None = None

    @property
    def amplitude(self) -> Amplitude:
        """It may take a further fit, which most singulants never need."""
        return self._amplitude()


Rung = list[Singulant]
"""All that one fit sees."""

Track = Plateau[Singulant]
"""One root, followed from fit to fit."""

DECAY = Quantity(lambda singulant: singulant.decay, relative=True)
GAMMA = Quantity(lambda singulant: singulant.gamma)
DRIFT = Quantity(lambda singulant: singulant.drift)
