"""Landmarks on the model's branches: the poles at their ends, and the least ripple between those."""

import math
from fractions import Fraction

from scipy.optimize import brentq, minimize_scalar

from asymkit.errors import ConvergenceError
from asymkit.numeric.banded import Factorisation
from asymkit.waves.constants.resonance import Phase
from asymkit.waves.model.coefficients import ModelBase
from asymkit.waves.model.solve import solve_remainder

_DIGITS = 16


def pole(base: ModelBase, angle: Phase, count: int) -> float:
    """The Bond number at which the model is singular, near the one where sin G = 0 with `count` ripples."""
    widest = solve_remainder(base, Fraction(angle.bond(count + 0.5)), _DIGITS).pencil

    def determinant(bond: float) -> tuple[float, float]:
        return Factorisation(base.pencil(bond, widest.low, widest.high), base.width).determinant()

    ends = angle.bond(count + 0.45), angle.bond(count - 0.45)
    (first, scale), (second, _) = map(determinant, ends)
    if first == second:
        raise ConvergenceError(f"the model has no pole near the resonance with {count} ripples")

    def scaled(bond: float) -> float:
        sign, size = determinant(bond)
        return sign * math.exp(min(size - scale, 500))

    return float(brentq(scaled, *ends, xtol=1e-12 * ends[0]))


def least_ripple_bond(base: ModelBase, angle: Phase, count: int) -> float:
    """Where |q̄| at the trough is least between two resonances, to six digits, by two searches."""

    def size(ripples: float) -> float:
        return abs(solve_remainder(base, Fraction(angle.bond(ripples)), _DIGITS).values()["qbar_trough"])

    ranges = ((count + margin, count + 1 - margin) for margin in (0.15, 0.2))
    first, second = (minimize_scalar(size, bounds=ends, options={"xatol": 1e-7}).x for ends in ranges)
    if abs(first - second) > 1e-6 * count:
        raise ConvergenceError("the ripple has no clear minimum on this branch")
    return angle.bond(first)
