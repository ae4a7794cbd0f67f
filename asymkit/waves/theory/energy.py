"""The energy condition that fixes the model's eigenvalue F̄: (A.1) to (A.3), which give (3.4b).

The cut series and the remainder together have the energy of the Stokes wave. Linearised in the remainder, that is

    ∫ [e_F F̄ + e_q q̄ + e_θ θ̄ + e_θ' θ̄'] dφ = -ξ_en,

where the e are derivatives of the energy's integrand, and ξ_en is what the cut series leaves over.
"""

from functools import cache

import sympy as sp

from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import jets_of, linear_coefficients, linearise, substitute
from asymkit.waves.equations import B
from asymkit.waves.theory.model import Truncation, fastest_growing
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.remainder import VARIATIONS, Fbar, Linear, angle_remainder, qbar, thetabar
from asymkit.waves.theory.surface import surface


@cache
def energy_remainder(truncation: Truncation) -> Linear:
    """The integrands of (A.1), each coefficient to its first order in B. The forcing is that of -ξ_en, from (A.2)."""
    equations = truncation.equations
    problem = wave_problem(equations)
    # The paper's (A.1) is not divided by the unit of energy.
    density = surface(equations).energy * equations.energy_unit
    variation = linearise(density, VARIATIONS)
    coefficients = {}
    for unknown, coefficient in linear_coefficients(variation, VARIATIONS.values()).items():
        by_power = powers_of(coefficient, B)
        if by_power:
            lowest = min(by_power)
            coefficients[unknown] = B**lowest * problem.at_leading_order(by_power[lowest])
    left_over = B**truncation.order * fastest_growing(density, truncation)
    return Linear(coefficients, -left_over)


def angle_per_speed(truncation: Truncation) -> sp.Expr:
    """θ̄/q̄ for a = 1, to leading order. For water it is i/q₀, as in (A.3b)."""
    equations = truncation.equations
    ratio = angle_remainder(equations).diff(qbar)
    return wave_problem(equations).at_leading_order(ratio)


@cache
def energy_condition(truncation: Truncation, published: bool = False) -> Linear:
    """The integrands of (3.4b) for a = 1. The condition is on the real part, which is the mean (A.3) over a = ±1.

    In a derivative of θ̄ only that of the fast factor q̄ is kept, as the larger: (A.3c). The paper's program differs
    in two ways, which `published` follows: it keeps the whole derivative of θ̄, and it doubles the forcing.
    """
    energy = energy_remainder(truncation)
    factor = angle_per_speed(truncation)
    if published:
        left = substitute(energy.left, {thetabar: factor * qbar})
        forcing = 2 * energy.forcing
    else:
        fast_parts = {jet: factor * qbar.prime(jet.order) for jet in jets_of(energy.left, thetabar)}
        left = energy.left.xreplace(fast_parts)
        forcing = energy.forcing
    return Linear(linear_coefficients(left, [qbar, Fbar]), forcing)
