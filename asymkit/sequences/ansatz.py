"""The factorial-over-power form of late terms (Dingle 1973),

    a_n ~ prefactor Γ(n + γ)/χ^(n + γ),

and what the fits of one singulant and of a pair share.
"""

from typing import NamedTuple

import flint

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp
from asymkit.sequences.estimates import Measured

NO_FIT = "the terms do not grow like a factorial over a power, with corrections in these powers of 1/n"

_CHI_PARTS = 100
"""Terms have this form only if they fix χ to one part in this many."""

_LARGEST_GAMMA_ERROR = 0.25
"""They must also fix γ to within this, which tells a whole number from a half."""


class Growth(NamedTuple):
    """The singulant and the shift of the factorial, which set how fast the terms grow."""

    chi: Measured
    gamma: Measured


class Contribution(NamedTuple):
    """What one singulant adds to the late terms, before any rounding."""

    growth: Growth
    prefactor: Measured


def require_fit(growth: Growth) -> None:
    """Refuse a growth that the terms hardly determine."""
    chi, gamma = growth
    largest_chi_error = abs(to_mp(chi.value)) / _CHI_PARTS
    if chi.error > largest_chi_error or gamma.error > _LARGEST_GAMMA_ERROR:
        raise FitError(NO_FIT)


def real_if_nearly(chi: flint.acb, error: flint.arb | int = 0) -> flint.acb:
    """χ without an imaginary part that lies within `error`, or in the later half of the working digits.

    For a negative χ the sign of that part would choose the branch of χ^(n + γ), and so the phase of the prefactor.
    """
    rounding = abs(chi) * flint.arb(2) ** (-flint.ctx.prec // 2)
    if abs(chi.imag) < error + rounding:
        return flint.acb(chi.real)
    return chi
