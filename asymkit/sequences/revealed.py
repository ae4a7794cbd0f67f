"""What all the fits together say of one singulant: χ, γ and the prefactor, each with its error."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp
from asymkit.sequences.ansatz import DECAY, GAMMA, NO_FIT, Coefficients, Singulant, Track
from asymkit.sequences.drift import SLOWEST_DECAY, form_of
from asymkit.sequences.estimates import Measured
from asymkit.sequences.known_growth import gamma_as_limit, prefactor_as_limit
from asymkit.sequences.plateaus import Quantity, settle

_SHORT = 9
"""With this many terms errors are doubled. The fits then reach back to the first terms, which hardly move them."""

_MOST_GAIN = 4
"""A known χ is one unknown fewer, which sharpens γ a few times. A plateau that promises more may be a false one."""

_MOST_PREFACTOR_GAIN = 100
_LIMIT_SAFETY = 2
"""The same for the prefactor, which gains more. Fewer methods check a limit, so its error is doubled."""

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
        self.log, self._tracks, self._bias = form_of(tracks, len(self._indices))
        self.margin = 1 + (_SHORT / len(self._indices)) ** 2
        gamma, error = self._settled(self._tracks, GAMMA)
        self.gamma = Measured(gamma, max(self.margin * error, self._bias))
        decay, error = self._settled(self._tracks, DECAY)
        # A drift of γ moves log χ by about its size over the number of terms.
        self.decay = Measured(decay, max(self.margin * error, self._bias * SLOWEST_DECAY / len(self._indices)))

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
        free = self._of_each_fit(flint.acb(chi.value))
        routes = [free] if free else []
        if not self.log and (limit := prefactor_as_limit(self._versions, self._corrections, chi, gamma)):
            least = free.error / _MOST_PREFACTOR_GAIN if free and gamma is not self.gamma else 0
            routes.append(Measured(limit.value, max(_LIMIT_SAFETY * limit.error, least)))
        if not routes:
            raise FitError(NO_FIT)
        value, log_error = min(routes, key=lambda route: route.error)
        # A change in γ is made up for by the prefactor, as if at n = N²/2. So the prefactor cannot be much sharper.
        # A bias counts twice, since nothing cancels it.
        reach = mpmath.log(self._indices[-1] * len(self._indices) / 2)
        sensitivity = abs(reach - to_mp(flint.acb(chi.value).log()))
        log_error = max(self.margin * log_error, _COUPLING * sensitivity * (gamma.error + min(gamma.error, self._bias)))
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
