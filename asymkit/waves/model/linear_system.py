"""The model at one Bond number: a real, banded linear system for the Fourier modes of q̄, bordered by F̄."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.inputs import brief
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import Array, log_sizes
from asymkit.numeric.banded import FORCING, Factorisation, Pencil
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.newton import refine_linear
from asymkit.waves.model.coefficients import ModelCoefficients

_TAIL_MODES_PER_DIGIT = 0.4
"""Past the ripple's greatest wavenumber k its modes fall on the Airy scale k^(1/3). This is in units of that."""

_SPARE_MODES = 8
"""Positive modes beyond those of the coefficients, so that the tail that is tested lies past them."""

_MOST_ENTRIES = 5e7
"""Modes times diagonals. The factorisation stores three times as many doubles, about a gigabyte."""

_LOG_OF_ZERO = -1e8
"""`log_sizes` gives less than this only for a ball that is exactly zero."""

_BOUND_SAFETY = 2
"""The bounds from the adjoint are only of first order, so they are doubled."""

_TAIL_SAFETY = 10
"""The modes that are left out are taken to sum to at most this many times the outermost that are kept."""


@dataclass(frozen=True, eq=False)
class Remainder:
    """q̄ for a = 1 and F̄ at one Bond number, in the arithmetic of the coefficients.

    `x` holds the modes of q̄, from `pencil.low` to `pencil.high`, and then F̄.
    """

    coefficients: ModelCoefficients
    bond: Any
    pencil: Pencil
    x: Array
    factorisation: Factorisation

    @property
    def _forcing(self) -> Array:
        return self.pencil.border(FORCING, self.coefficients.fine)

    @cached_property
    def _defect(self) -> Array:
        return self.pencil.apply(self.x) - self._forcing

    @property
    def _trough_weights(self) -> Array:
        """The vector whose product with x is q̄(1/2)."""
        _, trough = self.pencil.ends()
        return trough

    def values(self) -> dict[str, Any]:
        """F and q at the trough, and the remainder's share of each."""
        Fbar = self.x[-1]
        qbar = self.x @ self._trough_weights.astype(self.x.dtype)
        return {
            "F": self.coefficients.truncated_series("F", self.bond) + Fbar,
            "Fbar": Fbar,
            "qbar_trough": qbar,
            "q_trough": self.coefficients.truncated_series("q", self.bond)[-1] + qbar,
        }

    def error_bounds(self) -> dict[str, float]:
        """Bounds on the errors of `values`, for a solution in doubles."""
        picks_Fbar = np.zeros(len(self.x))
        picks_Fbar[-1] = 1
        readings = np.array([picks_Fbar, self._trough_weights])
        in_Fbar, in_qbar = _BOUND_SAFETY * self.factorisation.error_bounds(self.x, self._defect, readings)
        modes = self.x[:-1]
        # The two at each end.
        outermost = modes[[0, 1, -2, -1]]
        in_qbar += _TAIL_SAFETY * np.abs(outermost).max()
        return {"F": in_Fbar, "Fbar": in_Fbar, "qbar_trough": in_qbar, "q_trough": in_qbar}

    def quality(self) -> dict[str, Any]:
        """The number of modes, and the largest defect relative to the forcing."""
        exponent = log_sizes(self._defect).max() - log_sizes(self._forcing).max()
        if exponent > _LOG_OF_ZERO:
            # At hundreds of digits the ratio itself would underflow a double.
            mantissa = 10 ** (exponent % 1)
            residual = Fraction(f"{mantissa:.1f}e{math.floor(exponent)}")
        else:
            residual = Fraction(0)
        return {"modes": len(self.x) - 1, "residual": CheckedReal(residual, 2)}


def _solved_on(coefficients: ModelCoefficients, bond: Fraction, low: int, high: int, digits: float) -> Remainder:
    """The solution on the modes from `low` to `high`. In balls it is refined to `digits`."""
    number = BALLS.number(bond) if coefficients.fine else float(bond)
    pencil = coefficients.pencil(number, low, high)
    forcing = pencil.border(FORCING, coefficients.fine)
    if coefficients.fine:
        factorisation = Factorisation(pencil.in_doubles(), coefficients.width)
        x = refine_linear(pencil.apply, forcing, factorisation, digits)
    else:
        factorisation = Factorisation(pencil, coefficients.width)
        x = factorisation(forcing)
    return Remainder(coefficients, number, pencil, x, factorisation)


def _fits(modes: int, width: int) -> bool:
    """Whether a system of this size is within the limits."""
    return modes <= limits.MODES and modes * width < _MOST_ENTRIES


def solve_remainder(coefficients: ModelCoefficients, bond: Fraction, digits: float) -> Remainder:
    """Solve on modes enough for `digits`, widening by a third any side whose tail is too large."""
    coefficients.check(bond)
    wavenumber = coefficients.ripple_scale / float(bond)
    tail = _TAIL_MODES_PER_DIGIT * digits * wavenumber ** (1 / 3)
    # The ripple is exp(-χ/B), whose modes are negative.
    low = -int(wavenumber + coefficients.reach + tail)
    high = coefficients.reach + _SPARE_MODES
    while _fits(high - low, coefficients.width):
        remainder = _solved_on(coefficients, bond, low, high, digits)
        if not np.isfinite(log_sizes(remainder.x)).all():
            # The system is singular, which more modes would not mend.
            break
        digits_below, digits_above = remainder.pencil.tails(remainder.x)
        if min(digits_below, digits_above) >= digits - 1:
            return remainder
        if digits_below < digits - 1:
            low -= abs(low) // 3
        if digits_above < digits - 1:
            high += high // 3
    raise ConvergenceError(f"the model's solution at the Bond number {brief(bond)} could not be resolved")
