"""The energy condition that fixes the model's eigenvalue F̄: (A.1) to (A.3)."""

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
    """The integrand of the energy condition for q̄, θ̄ and F̄, each coefficient to its first order in B."""
    equations = truncation.equations
    density = surface(equations).energy * equations.energy_unit
    coefficients = {}
    for unknown, value in linear_coefficients(linearise(density, VARIATIONS), VARIATIONS.values()).items():
        for power, first in list(powers_of(value, B).items())[:1]:
            coefficients[unknown] = B**power * wave_problem(equations).at_leading_order(first)
    return Linear(coefficients, -(B**truncation.order) * fastest_growing(density, truncation))


def angle_per_speed(truncation: Truncation) -> sp.Expr:
    """θ̄/q̄ for a = 1, to leading order."""
    equations = truncation.equations
    return wave_problem(equations).at_leading_order(angle_remainder(equations).diff(qbar))


@cache
def energy_condition(truncation: Truncation, published: bool = False) -> Linear:
    """The integrand of the model's energy condition for a = 1. The condition is on its real part.

    In a derivative of θ̄ only that of the fast factor q̄ is kept, as the larger. The paper's program differs in two
    ways, which `published` follows: it keeps the whole derivative of θ̄, and it doubles the forcing.
    """
    energy = energy_remainder(truncation)
    factor = angle_per_speed(truncation)
    if published:
        left = substitute(energy.left, {thetabar: factor * qbar})
        forcing = 2 * energy.forcing
    else:
        left = energy.left.xreplace({jet: factor * qbar.prime(jet.order) for jet in jets_of(energy.left, thetabar)})
        forcing = energy.forcing
    return Linear(linear_coefficients(left, [qbar, Fbar]), sp.S.One * forcing)
