"""Up to which Bond number the model is a regular ODE along the surface.

The coefficient of its highest derivative is a polynomial in B. In (3.4a) it is a i (B q₀ + B² q₁), which vanishes
at B = -q₀/q₁ wherever q₁ is negative.
"""

from collections.abc import Mapping

import numpy as np

from asymkit.numeric.arrays import Array
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import LARGEST_BOND

_SINGULAR_MARGIN = 0.99
"""The share that is allowed of the Bond number at which the equation becomes singular."""


def largest_bond(by_power: Mapping[int, Array], equations: Equations) -> float:
    """Just short of the least B > 0 at which the polynomial with these coefficients vanishes at a node."""
    # The highest derivative comes with a factor B, so the root B = 0 is divided out.
    degree = max(by_power)
    polynomials = np.zeros((len(by_power[degree]), degree), dtype=complex)
    for power, values in by_power.items():
        polynomials[:, degree - power] = values
    if equations == WATER:
        # Only the crest counts. The trough comes first only on a small wave, at a B too large for short ripples.
        polynomials = polynomials[:1].real

    bounds = [float(LARGEST_BOND)]
    for polynomial in polynomials:
        # A complex polynomial has no real root as a rule. At the crest and the trough it is real, by symmetry.
        for root in np.roots(np.real_if_close(polynomial)):
            if root.imag == 0 and root.real > 0:
                bounds.append(_SINGULAR_MARGIN * root.real)
    # Rounded as a refusal quotes it, so that the quoted limit can itself be asked for.
    return float(f"{min(bounds):.3g}")
