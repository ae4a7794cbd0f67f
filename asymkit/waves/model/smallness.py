"""Whether the model's correction to the Stokes wave is small, as the linearisation (3.2) takes it to be.

The solution itself is measured, so one test serves for every cause: a large B, a resonance, a steep wave, or an
order past the least term of the series.
"""

import numpy as np

from asymkit.numeric.arrays import Array, doubles
from asymkit.waves.model.linear_system import Remainder

_OF_SPEED = 0.1
"""The most for |q̄|/q₀. The terms that the model drops are smaller than those that it keeps by about this ratio."""

_OF_AMPLITUDE = 0.25
"""The most for |q̄| over the amplitude of q₀. It is what matters on a small wave, whose shape q̄ would then change."""

_OF_FROUDE = 0.02
"""The most for |F̄|/F₀. Where q̄ is small, the error of F is about half of F̄."""

_LAST_TERM = 0.25
"""The most for the last term before the remainder, over the first. It catches a remainder that is small by chance."""


def _envelope(remainder: Remainder, intervals: int) -> Array:
    """|q̄| for a = 1, at evenly spaced φ from crest to trough. Unlike the real part, it is smooth between them."""
    wavenumbers = np.arange(remainder.pencil.low, remainder.pencil.high + 1)
    # At these points, modes whose wavenumbers differ by twice the intervals are the same function.
    folded = np.bincount(wavenumbers % (2 * intervals), doubles(remainder.x[:-1]), minlength=2 * intervals)
    return np.abs(np.fft.rfft(folded))


def _excess(name: str, ratio: float, most: float, whole: str) -> list[str]:
    """In words, a ratio that is above its limit."""
    rounded = float(f"{ratio:.2g}")
    return [] if ratio <= most else [f"{name} is about {rounded:g} times {whole}"]


def smallness_warnings(remainder: Remainder) -> tuple[str, ...]:
    """One warning, if the correction is not small."""
    series = remainder.coefficients.series
    bond = float(remainder.bond)
    speeds = [doubles(values) * bond**n for n, values in enumerate(series["q"])]
    froudes = [float(value) * bond**n for n, value in enumerate(series["F"])]
    q0 = speeds[0]
    qbar = _envelope(remainder, len(q0) - 1)
    term_sizes = [max(np.abs(q / q0).max(), abs(F / froudes[0])) for q, F in zip(speeds, froudes, strict=True)]

    in_speed = _excess("qbar", (qbar / q0).max(), _OF_SPEED, "q0")
    in_shape = _excess("qbar", qbar.max() / (np.ptp(q0) / 2), _OF_AMPLITUDE, "the amplitude of q0")
    in_froude = _excess("Fbar", abs(float(remainder.x[-1]) / froudes[0]), _OF_FROUDE, "F0")
    in_series = _excess("the last term of the series", term_sizes[-1], _LAST_TERM, "the first")
    excesses = (in_speed or in_shape) + in_froude + in_series
    if not excesses:
        return ()

    least = int(np.argmin(term_sizes))
    if 0 < least < len(term_sizes) - 1:
        cause = f"The order is too high for this B: the terms of the series grow after order {least}"
    else:
        cause = "That happens near a resonance, and where B is too large for a wave of this energy"
    return (f"the model's correction is not small, so it is a poor guide to the wave: {'; '.join(excesses)}. {cause}",)
