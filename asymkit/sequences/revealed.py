"""What all the fits together say of one singulant: χ, γ and the prefactor, each with its error."""

import statistics
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp
from asymkit.sequences.ansatz import NO_FIT, Coefficients, Singulant
from asymkit.sequences.estimates import Measured
from asymkit.sequences.known_growth import gamma_as_limit, prefactor_as_limit
from asymkit.sequences.plateaus import Plateau, Quantity, is_steady, settle

Track = Plateau[Singulant]
"""One root, followed from fit to fit."""

DECAY = Quantity(lambda singulant: singulant.decay, relative=True)
GAMMA = Quantity(lambda singulant: singulant.gamma)
_DRIFT = Quantity(lambda singulant: singulant.drift)

_SLOWEST_DECAY = 0.12
"""An error in γ that falls like n^-p is its drift over p. A logarithm has p = 1/log n, at the n that a fit reaches."""

_HIDDEN = 150
"""Fits that are all biased alike agree up to this many times better than they should. Beyond that, they are right,
unless both a drift and a fit with a logarithm speak against them.
"""

_SHORT = 9
"""With this many terms errors are doubled. The fits then reach back to the first terms, which hardly move them."""

_LOGARITHM = 0.2
_SUSPECT = 0.015
"""What a logarithm adds to γ. Terms that fix γ no better than the second figure may be hiding one."""

_CLEARLY_SHARPER = 3
"""A logarithm is reported only if γ is this many times sharper with it than without."""

_SPREADS_PER_ERROR = 10
_SIGNIFICANT_SPREADS = 2.5
"""An error is about ten spreads of the fits. A share of less than a few of them may be nothing."""

_COVER = 1.4
"""The error of γ reaches this far towards what a fit with a logarithm gives, unless that fit is ruled out."""

_LEAST_SHARE = 0.04
"""A logarithm beside a constant 25 times its size is hardly told from a small power of n, and is not reported."""

_MOST_GAIN = 10
"""A known χ is one unknown fewer, which is worth about a digit of γ. A plateau that promises more is a false one."""

_COUPLING = 0.7
"""The least share of the error in γ that passes into the prefactor. The rest may cancel against that in χ."""

_OUTSIDE = 4
"""This much of the safety in the error of a logarithm is kept outside the exponential, which would blow it up."""

_AMPLITUDE_FITS = 8
"""A recurrence takes a further fit for its prefactor, so that is sought only on the plateaus that are sharpest in γ."""


class Revealed:
    """One singulant. If the terms are g apart, it stands for the g roots of χ^g.

    Attributes
    ----------
    decay
        1/χ^g, and the error of its logarithm.
    gamma
        γ.
    log
        1 if its terms have a factor log n.
    margin
        The factor by which these errors have been widened because the terms are few.
    """

    def __init__(
        self, tracks: Sequence[Track], versions: Sequence[Coefficients], corrections: Sequence[Fraction]
    ) -> None:
        self._versions = versions
        self._corrections = corrections
        self._indices = versions[0].indices
        by_gamma = sorted(
            (track for track in tracks if track.fits[0].drift is None), key=lambda track: track.error(GAMMA)
        )
        without = [track for track in by_gamma if not track.fits[0].log]
        with_log = [track for track in by_gamma if track.fits[0].log and _has_steady_logarithm(track)]

        plain = settle(without, GAMMA) or Measured(flint.acb("nan"), mpmath.inf)
        drifting = [track for track in tracks if track.fits[0].drift is not None]
        drift_bias = _steady_drift(drifting) / _SLOWEST_DECAY
        # A logarithm must both show in the fits without one, and put them right.
        needed = [track for track in with_log if drift_bias and _needs_logarithm(track)]
        self.log = int(bool(needed) and _CLEARLY_SHARPER * needed[0].error(GAMMA) < max(plain.error, drift_bias))
        self._tracks = needed if self.log else without
        biases = [] if self.log else [drift_bias, *(_bias_by_logarithm(plain, track) for track in with_log[:1])]
        if not self.log and plain.error > _SUSPECT and _hints_at_logarithm(drifting):
            biases.append(_LOGARITHM)
        self._bias = max((bias for bias in biases if needed or bias < _HIDDEN * plain.error), default=0)

        self.margin = 1 + (_SHORT / len(self._indices)) ** 2
        gamma, error = self._settled(self._tracks, GAMMA)
        self.gamma = Measured(gamma, max(self.margin * error, self._bias))
        decay, error = self._settled(self._tracks, DECAY)
        # A drift of γ moves log χ by about its size over the number of terms.
        self.decay = Measured(decay, max(self.margin * error, self._bias * _SLOWEST_DECAY / len(self._indices)))

    @cached_property
    def chis(self) -> list[Measured]:
        """The upper first, or else the right one. A χ^g that is real to within its error is made real."""
        step = self._indices.step
        decay, log_error = self.decay
        size = abs(decay) ** flint.fmpq(-1, step)
        half_turns = decay.arg() / flint.arb.pi()
        # For a negative χ, the sign of a tiny imaginary part would choose the branch of χ^(n + γ).
        off_axis = abs(to_mp(decay.imag / abs(decay)))
        if off_axis < log_error / 2 + mpmath.sqrt(mpmath.eps):
            half_turns = flint.arb(int(decay.real < 0))
            log_error += off_axis
        chis = [(size * flint.acb((2 * k - half_turns) / step).exp_pi_i()).mid() for k in range(step)]
        error = to_mp(size) * mpmath.expm1(log_error / step)
        return [Measured(chi, error) for chi in sorted(chis, key=precedence)]

    def gamma_given(self, chi: Measured) -> Measured:
        """γ, which a known χ may sharpen."""
        limit = None if self.log else gamma_as_limit(self._versions, self._corrections, chi)
        if limit is None:
            return self.gamma
        widened = Measured(limit.value, max(self.margin * limit.error, self._bias, self.gamma.error / _MOST_GAIN))
        return min(self.gamma, widened, key=lambda route: route.error)

    def prefactor(self, chi: Measured, gamma: Measured) -> Measured:
        """That of one of the `chis`, by the sharper of two routes. `chi` and `gamma` may be known ones."""
        limit = None if self.log else prefactor_as_limit(self._versions, self._corrections, chi, gamma)
        routes = [route for route in (self._of_each_fit(flint.acb(chi.value)), limit) if route]
        if not routes:
            raise FitError(NO_FIT)
        value, log_error = min(routes, key=lambda route: route.error)
        # A change in γ is made up for by the prefactor, as if at n = N²/2. So the prefactor cannot be much sharper.
        reach = mpmath.log(self._indices[-1] * len(self._indices) / 2)
        log_error = max(
            self.margin * log_error, _COUPLING * abs(reach - to_mp(flint.acb(chi.value).log())) * gamma.error
        )
        return Measured(value, abs(to_mp(value)) * _OUTSIDE * mpmath.expm1(log_error / _OUTSIDE))

    def _of_each_fit(self, chi: flint.acb) -> Measured | None:
        """H χ^(N + γ)/g, where each fit has its own H, χ and γ, so that their errors partly cancel."""
        step = self._indices.step

        def of(singulant: Singulant) -> flint.acb:
            log_chi = chi.log() - (singulant.decay * chi**step).log() / step
            return singulant.amplitude.height * ((self._indices[-1] + singulant.gamma) * log_chi).exp() / step

        return settle(self._tracks[:_AMPLITUDE_FITS], Quantity(of, relative=True))

    @staticmethod
    def _settled(tracks: Sequence[Track], quantity: Quantity) -> Measured:
        found = settle(tracks, quantity)
        if found is None:
            raise FitError(NO_FIT)
        return found


def precedence(chi: flint.acb) -> tuple[int, Any]:
    """For sorting singulants that are equally near: the upper before the lower, and then the right before the left."""
    return (chi.imag < 0) - (chi.imag > 0), -to_mp(chi.real)


def _steady_drift(drifting: Sequence[Track]) -> Any:
    """The least drift of γ that holds steady on a plateau, or a fit's bound on it if that is less. 0 if none does."""
    drifts = [[fit.drift for fit in track.every_fit] for track in drifting]
    steady = [abs(to_mp(values[0])) for values in drifts if is_steady(values)]
    bounds = [abs(to_mp(track.fits[0].drift)) + track.error(_DRIFT) for track in drifting]
    return min(steady + bounds) if steady else 0


def _hints_at_logarithm(drifting: Sequence[Track]) -> bool:
    """Whether the best measure of the drift, however vague, is near what a logarithm gives: minus its bias squared."""
    best = min(drifting, key=lambda track: track.error(_DRIFT), default=None)
    if best is None:
        return False
    drift = statistics.median(float(fit.drift.real) for fit in best.fits)
    return -2 * _LOGARITHM**2 < drift < -(_LOGARITHM**2) / 8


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
