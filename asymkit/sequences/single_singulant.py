"""The fit of late terms that come from one singulant, by Richardson's method on their logarithms.

Take a rough value γ₀ of γ, and write z = n + γ₀. To first order in γ - γ₀, with ψ the digamma function,

    log(aₙ/Γ(z)) = constant - n log χ + (γ - γ₀) ψ(z) + Σ cₚ/z^p,

which is a linear fit. What it leaves out is (γ - γ₀)²/2n, and a correction in 1/n takes that up.

If the terms hold a logarithm, or a power that is not listed, then fits of every size are wrong by nearly the same
amount, and agree. What gives that away is a γ that drifts with n. One more term, drift (log(z/z_N))²/2, measures it.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import flint

from asymkit.sequences.ansatz import Amplitude, Coefficients, Rung, Singulant
from asymkit.sequences.corrections import inverse_powers
from asymkit.sequences.fitting import SPACINGS, Ladder, averaged, backwards, fits

_LARGEST_DRIFT_FIT = 20
"""The drift is wanted to one digit only."""


def single_fits(
    b: Coefficients, corrections: Sequence[Fraction], rough_gamma: flint.acb, chi: Any = None, holds_gamma: bool = False
) -> list[Ladder[Rung]]:
    """Ladders on several spacings of the terms, and as many again that let γ drift. χ and γ may be held instead."""
    count, last, step = len(b.values), b.indices[-1], b.indices.step
    # A zero has no logarithm, and z must be positive.
    unusable = [k for k, n in enumerate(b.indices) if b.values[k] == 0 or not (n + rough_gamma).real > 0]
    first = max(unusable, default=-1) + 1
    if count - first < 2:
        return []
    rough_decay = b.values[-1] / b.values[-2] if chi is None else chi**-step
    logarithms = _logarithms(b.values[first:], rough_decay)

    def factorials(n: int) -> flint.acb:
        """log(Γ(n + γ₀)/n!)"""
        return (n + rough_gamma).lgamma() - flint.arb(n + 1).lgamma()

    @cache
    def parts(k: int) -> tuple[list[Any], list[Any], Any]:
        """The leading functions, with that of the drift last; the corrections; and the value."""
        n = b.indices[k]
        z = n + rough_gamma
        leading: list[Any] = [1]
        if chi is None:
            leading.append(k - (count - 1))
        if not holds_gamma:
            leading.append(z.digamma())
        leading.append((z / (last + rough_gamma)).log() ** 2 / 2)
        return leading, inverse_powers(z, corrections[: b.largest]), logarithms[k - first] - factorials(n)

    def ladders(drifts: bool) -> list[Ladder[Rung]]:
        unknowns = 1 + (chi is None) + (not holds_gamma) + drifts

        def row(k: int) -> tuple[list[Any], Any]:
            leading, decays, value = parts(k)
            return leading[:unknowns] + decays, value

        def singulant(coefficients: list[flint.acb]) -> Rung:
            constant, *changes = coefficients
            decay = rough_decay * changes.pop(0).exp() if chi is None else rough_decay
            fitted_gamma = rough_gamma if holds_gamma else rough_gamma + changes.pop(0)
            amplitude = Amplitude(b.values[-1] * constant.exp(), share=flint.acb(1))
            return [Singulant(decay.mid(), fitted_gamma.mid(), lambda: amplitude, drift=changes[0] if drifts else None)]

        most = min(b.largest, _LARGEST_DRIFT_FIT) if drifts else b.largest
        spaced = [fits(row, backwards(count, first, spacing, most), unknowns) for spacing in SPACINGS]
        return [ladder.map(singulant) for ladder in (*spaced, averaged(spaced[0]))]

    return ladders(drifts=False) + ([] if holds_gamma else ladders(drifts=True))


def _logarithms(values: Sequence[flint.acb], decay: flint.acb) -> list[flint.acb]:
    """log(bₙ/b_N) for each term, once the factor `decay` a step is divided out."""
    # Each ratio is near 1, so their sum follows one branch of the logarithm however far the phase turns.
    backward = [flint.acb(0)]
    for k in reversed(range(len(values) - 1)):
        ratio = values[k] * decay / values[k + 1]
        backward.append((backward[-1] + ratio.mid().log()).mid())
    return backward[::-1]
