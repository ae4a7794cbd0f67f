"""The fit of late terms that come from one singulant with a logarithm. With ℓ = log(n/N), where N is the last n,

    bₙ = xⁿ n^α [A ℓ + B + Σ (aₚ ℓ + bₚ)/n^p].

If log x and α should be greater by δ log x and δα, then to first order

    bₙ x^-n n^-α (1 - (n - N) δ log x - ℓ δα) = A ℓ + B + Σ (aₚ ℓ + bₚ)/n^p.

That is a linear fit, and repeating it is Newton's method for x and α.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import flint

from asymkit.sequences.ansatz import Amplitude, Coefficients, Rung, Singulant
from asymkit.sequences.corrections import inverse_powers
from asymkit.sequences.fitting import Ladder, backwards, solve

_SPACINGS = (1, 0.85)
"""A logarithm is told from a power far better on terms that are spread widely."""

_LARGEST_FIT = 26
"""Each fit takes several steps, so they stop sooner than the others."""

_NEWTON_STEPS = 7
"""The most for one fit, which starts from the last. Without a logarithm the steps only halve, and it is given up."""

_SETTLED = 0.001
"""Newton's method stops once a step in α is this small beside the first. What is then left is its square."""

_FARTHEST = 0.5
"""A longer step in α is beyond the first order, and the fit is given up."""

_FAILURES = 3
"""After this many fits in a row have been given up, no larger one is tried."""

_TYPICAL_SLOPE = 0.2
"""A logarithm looks like about this power of n, which a fit without one adds to α."""


def fits_with_logarithm(b: Coefficients, corrections: Sequence[Fraction], rough: Singulant) -> list[Ladder[Rung]]:
    """A ladder for each spacing of the terms. `rough` is from a fit with no logarithm."""
    last = len(b.values) - 1
    # n + 1 is used for n, so that the term at n = 0 can be.
    log_last = flint.arb(b.indices[last] + 1).log()

    @cache
    def functions(k: int) -> list[flint.acb]:
        """Those on the right, of which the first is ℓ."""
        ell = flint.arb(b.indices[k] + 1).log() - log_last
        decays = inverse_powers(b.indices[k] + 1, corrections[: _LARGEST_FIT // 2])
        return [term for decay in (1, *decays) for term in (ell * decay, decay)]

    def newton_step(x: flint.acb, alpha: flint.acb, positions: Sequence[int]) -> list[flint.acb] | None:
        """δ log x, δα and the coefficients."""
        rows, levels = [], []
        for k in positions:
            ell = functions(k)[0]
            level = (b.values[k] * x ** (last - k) * (-alpha * ell).exp()).mid()
            rows.append([level * (k - last), level * ell, *functions(k)[: len(positions) - 2]])
            levels.append(level)
        return solve(rows, levels)

    def fit(x: flint.acb, alpha: flint.acb, positions: Sequence[int]) -> Singulant | None:
        enough = None
        for _ in range(_NEWTON_STEPS):
            found = newton_step(x, alpha, positions)
            if found is None or not abs(found[1]) < _FARTHEST:
                break
            x, alpha = (x * found[0].exp()).mid(), (alpha + found[1]).mid()
            if enough is not None and abs(found[1]) <= enough:
                A, B = found[2:4]
                amplitude = Amplitude(A * (-alpha * log_last).exp(), share=(A / (abs(A) + abs(B))).mid())
                return Singulant(x, alpha + 1, lambda amplitude=amplitude: amplitude, log=1)
            enough = enough or _SETTLED * abs(found[1]) + flint.arb(2) ** (-flint.ctx.prec // 2)
        return None

    def ladder(spacing: float) -> Ladder[Rung]:
        positions = backwards(len(b.values), 0, spacing, min(b.largest, _LARGEST_FIT, len(functions(last)) + 2))
        sizes = range(4, len(positions) + 1)
        rungs: dict[int, Rung] = {}
        x, alpha = rough.decay, rough.gamma - 1 - _TYPICAL_SLOPE
        for size in sizes:
            if size > max(rungs, default=sizes[0] + 1) + _FAILURES:
                break
            if found := fit(x, alpha, positions[:size]):
                rungs[size] = [found]
                x, alpha = found.decay, found.gamma - 1
        return Ladder(sorted(rungs), rungs.get)

    return [ladder(spacing) for spacing in _SPACINGS]
