"""What the fits of one singulant can all get wrong together: a logarithm, or a slow power that is not listed.

Either makes γ drift with n. Where a fit with a logarithm puts that right, the logarithm is reported. Otherwise the
drift sets a least error for γ, however well the fits agree.
"""

import statistics
from collections.abc import Sequence
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.numeric.precision import to_mp
from asymkit.sequences.ansatz import DRIFT, GAMMA, Track
from asymkit.sequences.estimates import Measured
from asymkit.sequences.plateaus import is_steady, settle

SLOWEST_DECAY = 0.12
"""An error in γ that falls like n^-p is its drift over p. A logarithm has p = 1/log n, at the n that a fit reaches."""

_HIDDEN = 150
_HIDDEN_FROM_BOTH = 10_000
"""Fits that agree this many times more closely than a bias outweigh one sign of it, or a drift and a logarithm both."""

_LOGARITHM = 0.25
_SUSPECT = 0.015
"""The most that a logarithm adds to γ, and an error in γ above which one may be hidden."""

_TOO_FEW = 10
"""This many terms cannot show a drift, so they cannot rule a logarithm out."""

_CLEARLY_SHARPER = 3
"""A logarithm is reported only if γ is this many times sharper with it than without."""

_SPREADS_PER_ERROR = 10
_SIGNIFICANT_SPREADS = 2.5
"""An error is about ten spreads of the fits. A share of less than a few of them may be nothing."""

_LEAST_SHARE = 0.04
"""A logarithm beside a constant 25 times its size is hardly told from a small power of n, and is not reported."""

_COVER = 1.4
"""The error of γ reaches this far towards what a fit with a logarithm gives, unless that fit is ruled out."""


class Form(NamedTuple):
    """Whether there is a logarithm; the tracks that have that form, sharpest in γ first; and the least error of γ."""

    log: int
    tracks: Sequence[Track]
    bias: Any


def form_of(tracks: Sequence[Track], count: int) -> Form:
    """From all the tracks of one singulant, in fits to `count` terms."""
    by_gamma = sorted(tracks, key=lambda track: track.error(GAMMA))
    drifting = [track for track in by_gamma if track.fits[0].drift is not None]
    without = [track for track in by_gamma if track.fits[0].drift is None and not track.fits[0].log]
    with_log = [track for track in by_gamma if track.fits[0].log and _has_steady_logarithm(track)]
    plain = settle(without, GAMMA) or Measured(flint.acb("nan"), mpmath.inf)
    drift_bias = _steady_drift(drifting) / SLOWEST_DECAY

    # A logarithm must both show in the fits without one, and put them right.
    needed = [track for track in with_log if drift_bias and _needs_logarithm(track)]
    if needed and _CLEARLY_SHARPER * needed[0].error(GAMMA) < max(plain.error, drift_bias):
        return Form(1, needed, 0)

    biases = [drift_bias]
    if with_log:
        biases.append(_bias_by_logarithm(plain, with_log[0]))
    if plain.error > _SUSPECT and (count <= _TOO_FEW or _hints_at_logarithm(drifting)):
        biases.append(_LOGARITHM)
    most = plain.error * (_HIDDEN_FROM_BOTH if needed else _HIDDEN)
    credible = [bias for bias in biases if bias < most]
    return Form(0, without, max(credible, default=0))


def _steady_drift(drifting: Sequence[Track]) -> Any:
    """The least drift of γ that holds steady on a plateau, or a fit's bound on it if that is less. 0 if none does."""
    drifts = [[fit.drift for fit in track.every_fit] for track in drifting]
    steady = [abs(to_mp(values[0])) for values in drifts if is_steady(values)]
    bounds = [abs(to_mp(track.fits[0].drift)) + track.error(DRIFT) for track in drifting]
    return min(steady + bounds) if steady else 0


def _hints_at_logarithm(drifting: Sequence[Track]) -> bool:
    """Whether the best measure of the drift, however vague, is near what a logarithm gives: minus its bias squared."""
    best = min(drifting, key=lambda track: track.error(DRIFT), default=None)
    if best is None:
        return False
    drift = statistics.median(float(DRIFT.of(fit).real) for fit in best.fits)
    return -(_LOGARITHM**2) < drift < -(_LOGARITHM**2) / 12


def _bias_by_logarithm(plain: Measured, track: Track) -> Any:
    """How far a fit with a logarithm puts γ from `plain`, if that is more than its own spread."""
    distance = abs(to_mp(track.fits[0].gamma - plain.value))
    return _COVER * distance if distance > track.error(GAMMA) / _SPREADS_PER_ERROR else 0


def _has_steady_logarithm(track: Track) -> bool:
    return is_steady([fit.amplitude.share for fit in track.every_fit])


def _needs_logarithm(track: Track) -> bool:
    """Whether its share is more than a change in γ of a few spreads could stand for."""
    spread = track.error(GAMMA) / _SPREADS_PER_ERROR
    return bool(abs(to_mp(track.fits[0].amplitude.share)) > max(_SIGNIFICANT_SPREADS * spread, _LEAST_SHARE))
