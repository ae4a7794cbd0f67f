"""The energy condition that fixes the model's eigenvalue: (A.1) to (A.3)."""

from functools import cache

from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import linear_coefficients, linearise, substitute
from asymkit.waves.equations import B
from asymkit.waves.theory.remainder import (
    VARIATIONS,
    Fbar,
    Linear,
    Truncation,
    _fastest_growing,
    _leading,
    angle_remainder,
    qbar,
    thetabar,
)
from asymkit.waves.theory.surface import surface


@cache
def energy_remainder(truncation: Truncation) -> Linear:
    """The integrand of the energy condition for q̄, θ̄ and F̄, each coefficient to its first order in B."""
    density = surface(truncation.equations).energy * truncation.equations.energy_unit
    coefficients = {}
    for unknown, value in linear_coefficients(linearise(density, VARIATIONS), VARIATIONS.values()).items():
        power, first = next(iter(powers_of(value, B).items()))
        coefficients[unknown] = B**power * _leading(first)
    return Linear(coefficients, -(B**truncation.order) * _fastest_growing(density, truncation.order))


@cache
def energy_condition(truncation: Truncation, published: bool = False) -> Linear:
    """The integrand of the model's energy condition for a = 1. The condition is on its real part.

    In θ̄' only the term in q̄' is kept, as the larger. The paper's program differs in two ways, which
    `published` follows: it keeps the whole derivative of θ̄, and it doubles the forcing.
    """
    energy = energy_remainder(truncation)
    factor = _leading(angle_remainder(truncation.equations).diff(qbar))
    if published:
        left = substitute(energy.left, {thetabar: factor * qbar})
    else:
        left = energy.left.xreplace({thetabar.prime(j): factor * qbar.prime(j) for j in range(3)})
    return Linear(linear_coefficients(left, [qbar, Fbar]), (2 if published else 1) * energy.forcing)
