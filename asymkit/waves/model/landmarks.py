"""Landmarks on the model's branches: the poles at their ends, and the least ripple between those.

A place on a branch is given by the count of ripples, -G/π, which is a whole number where sin G = 0.
"""

import math
from fractions import Fraction

from scipy.optimize import brentq, minimize_scalar

from asymkit.errors import ConvergenceError
from asymkit.numeric.banded import Factorisation
from asymkit.waves.constants.resonance import Phase
from asymkit.waves.model.coefficients import ModelCoefficients
from asymkit.waves.model.linear_system import solve_remainder
from asymkit.waves.model.solve import TAIL_DIGITS

_POLE_WINDOW = 0.45
"""A pole is sought within this many ripples of its resonance: almost half way to the next."""

_POLE_TOLERANCE = 1e-12
"""Relative to B. Nearly all that a determinant in doubles can give."""

_LARGEST_EXPONENT = 500
"""Keeps the scaled determinant below the overflow of a double, near exp(709)."""

_MARGINS = 0.15, 0.2
"""How many ripples each search for the least ripple keeps from the resonances, near which the poles lie."""

_SEARCH_TOLERANCE = 1e-7
"""In ripples. Doubles fix a minimum to only about half their digits."""

_AGREEMENT = 1e-6
"""The relative difference that the two searches may have, for a result of six digits."""


def pole(coefficients: ModelCoefficients, phase: Phase, count: int) -> float:
    """The Bond number at which the model is singular, near the one where sin G = 0 with `count` ripples.

    It is a root of the determinant of the linear system, found by Brent's method (Brent 1973).
    """
    # Determinants can be compared only on the same modes, so all use those of the shortest ripple.
    widest = solve_remainder(coefficients, Fraction(phase.bond(count + 0.5)), TAIL_DIGITS).pencil

    def sign_and_logarithm(bond: float) -> tuple[float, float]:
        pencil = coefficients.pencil(bond, widest.low, widest.high)
        return Factorisation(pencil, coefficients.width).determinant()

    low = phase.bond(count + _POLE_WINDOW)
    high = phase.bond(count - _POLE_WINDOW)
    sign_at_low, logarithm_at_low = sign_and_logarithm(low)
    sign_at_high, _ = sign_and_logarithm(high)
    if sign_at_low == sign_at_high:
        raise ConvergenceError(f"the model has no pole near the resonance with {count} ripples")

    def scaled_determinant(bond: float) -> float:
        sign, logarithm = sign_and_logarithm(bond)
        return sign * math.exp(min(logarithm - logarithm_at_low, _LARGEST_EXPONENT))

    return float(brentq(scaled_determinant, low, high, xtol=_POLE_TOLERANCE * low))


def least_ripple_bond(coefficients: ModelCoefficients, phase: Phase, count: int) -> float:
    """Where |q̄| at the trough is least, between the resonances with `count` and `count` + 1 ripples, to six digits."""

    def size(ripples: float) -> float:
        remainder = solve_remainder(coefficients, Fraction(phase.bond(ripples)), TAIL_DIGITS)
        return abs(remainder.values()["qbar_trough"])

    def search(margin: float) -> float:
        bounds = (count + margin, count + 1 - margin)
        return minimize_scalar(size, bounds=bounds, options={"xatol": _SEARCH_TOLERANCE}).x

    # A search that only ran into an end of its range would differ from the other.
    first, second = map(search, _MARGINS)
    if abs(first - second) > _AGREEMENT * count:
        raise ConvergenceError("the ripple has no clear minimum on this branch")
    return phase.bond(first)
