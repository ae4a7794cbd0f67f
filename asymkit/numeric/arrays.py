"""Arrays of doubles or of balls. An array of dtype object holds python-flint balls, at the working precision."""

import math
from typing import Any

import flint
import numpy as np

Array = np.ndarray

_TINY = 1e-320
"""Added to a double so that zero has a logarithm. It is near the least that a double can hold."""

_LOG_OF_ZERO = -1e9
"""Stands for the logarithm of a ball whose midpoint is zero. It is below any size that a precision reaches."""


def is_fine(values: Array) -> bool:
    """Whether the array holds balls."""
    return bool(values.dtype == object)


def balls(values: Any) -> Array:
    """An array of balls; doubles convert exactly."""
    numbers = np.asarray(values).tolist()
    return np.array([flint.arb(number) for number in numbers], dtype=object)


def doubles(values: Any) -> Array:
    """An array of doubles."""
    return np.asarray(values, dtype=float)


def midpoints(values: Array) -> Array:
    """Balls without their radii, which iteration would inflate to no purpose."""
    return np.array([ball.mid() for ball in values], dtype=object)


def zeros(count: int, fine: bool) -> Array:
    """An array of zeros, as balls or as doubles."""
    return np.full(count, flint.arb(0) if fine else 0.0)


def two_pi(fine: bool) -> Any:
    """2π, as a ball or as a double."""
    return 2 * (flint.arb.pi() if fine else np.pi)


def log_sizes(values: Array) -> Array:
    """log10 of the magnitudes, which may lie outside the range of doubles. A ball's is too high by up to log10 2."""
    if not is_fine(values):
        return np.log10(np.abs(values) + _TINY)
    sizes = []
    for ball in values:
        mantissa, exponent = ball.mid().man_exp()
        # The midpoint is mantissa · 2^exponent, so its size lies between 2^(bits - 1) and 2^bits.
        bits = mantissa.bit_length() + int(exponent)
        sizes.append(bits * math.log10(2) if mantissa else _LOG_OF_ZERO)
    return np.array(sizes)


def resized(values: Array, size: int) -> Array:
    """Coefficients cut or padded with zeros."""
    if size <= len(values):
        return values[:size].copy()
    padding = zeros(size - len(values), is_fine(values))
    return np.concatenate([values, padding])
