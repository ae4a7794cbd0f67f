"""The singulants that the terms of a series reveal, from all the fits together.

A fit with several roots has spurious ones too. A root counts only if it holds still as the fit grows, accounts for a
steady share of the terms, and is seen beside every singulant that is known more sharply.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import flint

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp
from asymkit.sequences.ansatz import (
    DECAY,
    GAMMA,
    NO_FIT,
    Coefficients,
    Rung,
    Singulant,
    Track,
    borel_coefficients,
    nonzero_indices,
)
from asymkit.sequences.estimates import Measured
from asymkit.sequences.fitting import Ladder
from asymkit.sequences.log_singulant import fits_with_logarithm
from asymkit.sequences.plateaus import RUNGS, is_steady, plateaus
from asymkit.sequences.recurrences import FORETELLING_TERMS, recurrence_fits, surprise
from asymkit.sequences.revealed import Revealed
from asymkit.sequences.single_singulant import single_fits
from asymkit.sequences.tails import from_sound_terms, sound_length
from asymkit.sequences.terms import Terms

_ORDERS = (1, 2, 3, 4)
"""Of the recurrences: up to two conjugate pairs."""

_ROUGH_SIZE = 10
"""The most unknowns in the fits that give the others their starting values."""

_VAGUEST_EXPECTED = 1.0
_VAGUEST_OTHER = 0.3
"""The greatest error in log χ of a singulant that is asked for, and of any other. Terms that have none
seldom give less than 1.5.
"""

_GREATEST_GAMMA = 4
"""Times the last n. Terms are not late where γ is so much larger, and a fit then mimics some other growth."""

_NEAR = 0.25
"""A fit sees a singulant if it has a root this near, in log χ."""


class _Candidate(NamedTuple):
    """A track, all that its first fit sees, and the error of its log decay."""

    track: Track
    rung: Rung
    error: Any

    @property
    def root(self) -> Singulant:
        return self.track.fits[0]


def reveal(data: Terms, corrections: Sequence[Fraction], fewest: int = 1) -> list[Revealed]:
    """The singulants, nearest first, from fits that have room for `fewest` or more. There is at least one."""

    def fit(terms: Terms) -> list[Revealed]:
        indices = nonzero_indices(terms)
        if len(indices) <= RUNGS:
            raise FitError(NO_FIT)
        versions = [borel_coefficients(terms, values, indices) for values in terms.versions()]
        return _revealed(versions, corrections, fewest)

    def log_distance(found: list[Revealed]) -> Measured:
        return Measured(abs(found[0].decay.value).log(), found[0].decay.error)

    return from_sound_terms(data, None if data.exact else _sound_length(data), fit, key=log_distance)


def _sound_length(data: Terms) -> int | None:
    b = borel_coefficients(data, data.versions()[-1], nonzero_indices(data))
    length = sound_length(range(FORETELLING_TERMS, len(b.values)), partial(surprise, b))
    return length and b.indices[length - 1] - data.indices[0] + 1


def _candidates(versions: list[Coefficients], corrections: Sequence[Fraction], roots: int) -> list[list[_Candidate]]:
    """For each plateau of each method, a track from every root of its first fit."""
    orders = [order for order in _ORDERS if order >= roots]
    rough = _rough(versions[0], corrections) if 1 in orders else None

    def ladders(b: Coefficients) -> list[Ladder[Rung]]:
        found = [ladder for order in orders for ladder in recurrence_fits(b, corrections, order)]
        if rough:
            found += single_fits(b, corrections, rough.gamma) + fits_with_logarithm(b, corrections, rough)
        return found

    candidates = []
    for plateau in plateaus([ladders(b) for b in versions]):
        rung = plateau.fits[0]
        tracks = [plateau.map(partial(_nearest, target=root)) for root in rung]
        candidates.append([_Candidate(track, rung, track.error(DECAY)) for track in tracks])
    return candidates


def _rough(b: Coefficients, corrections: Sequence[Fraction]) -> Singulant | None:
    """From the best of some small fits of one singulant."""
    small = b._replace(largest=_ROUGH_SIZE)
    ladders = recurrence_fits(small, corrections, order=1) + single_fits(small, corrections, flint.acb(1))
    tracks = [track.map(itemgetter(0)) for track in plateaus([ladders])]
    best = min(tracks, key=lambda track: track.error(GAMMA), default=None)
    return best.fits[0] if best else None


def _revealed(versions: list[Coefficients], corrections: Sequence[Fraction], fewest: int) -> list[Revealed]:
    # Each root stands for as many singulants as the terms are apart.
    roots = math.ceil(fewest / versions[0].indices.step)
    candidates = _candidates(versions, corrections, roots)
    leaders = _leaders([candidate for together in candidates for candidate in together], roots)
    found: list[Revealed] = []
    for leader in leaders:
        with suppress(FitError):
            singulant = Revealed(list(_supporters(leader, leaders, candidates)), versions, corrections)
            is_late = abs(singulant.gamma.value) < _GREATEST_GAMMA * versions[0].indices[-1]
            if is_late and singulant.decay.error / singulant.margin < _vaguest(len(found), roots):
                found.append(singulant)
        if not found:
            break
    if not found:
        raise FitError(NO_FIT)
    return sorted(found, key=lambda singulant: -abs(to_mp(singulant.decay.value)))


def _vaguest(found: int, expected: int) -> float:
    return _VAGUEST_EXPECTED if found < expected else _VAGUEST_OTHER


def _nearest(rung: Rung, target: Singulant) -> Singulant:
    return min(rung, key=lambda root: abs(root.decay - target.decay).mid())


def _apart(first: _Candidate | Singulant, second: _Candidate) -> Any:
    """In log decay."""
    return abs(DECAY.between(first if isinstance(first, Singulant) else first.root, second.root))


def _leaders(candidates: Sequence[_Candidate], roots: int) -> list[_Candidate]:
    """The sharpest candidate for each singulant."""
    leaders: list[_Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: candidate.error):
        if not candidate.error < _vaguest(len(leaders), roots):
            break
        is_new = candidate.root.drift is None and all(_is_beside(candidate, leader) for leader in leaders)
        if is_new and is_steady([fit.amplitude.share for fit in candidate.track.every_fit]):
            leaders.append(candidate)
    return leaders


def _is_beside(candidate: _Candidate, leader: _Candidate) -> bool:
    """Whether it is clear of a singulant that its own fit sees too, in another root."""
    seen = _nearest(candidate.rung, leader.root)
    is_clear = _apart(candidate, leader) > candidate.error + leader.error
    return seen is not candidate.root and is_clear and _apart(seen, leader) < _NEAR


def _supporters(leader: _Candidate, leaders: list[_Candidate], candidates: list[list[_Candidate]]) -> Iterator[Track]:
    """From each plateau, the track that is nearest to this leader, unless it is nearer still to another."""
    for together in candidates:
        nearest = min(together, key=lambda candidate: _apart(candidate, leader))
        is_own = min(leaders, key=partial(_apart, nearest)) is leader
        if is_own and _apart(nearest, leader) < _NEAR + nearest.error + leader.error:
            yield nearest.track
