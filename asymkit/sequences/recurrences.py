"""The fit of late terms that come from several singulants, by the recurrence that they nearly obey.

A sum of K terms of the form H n^α xⁿ (1 + c/n + ...) satisfies a recurrence of order K,

    Σ (p_j0 + p_j1/n + p_j2/n² + ...) b_(n+j) = 0,    j = 0, ..., K,

whose coefficients are a linear fit (Guttmann and Joyce 1972). Write Pₖ(x) = Σ p_jk x^j and θ = x d/dx. Putting
n^α xⁿ into the recurrence gives, at its first two orders in 1/n,

    P₀(x) = 0,        α θP₀(x) + P₁(x) = 0.

Each root has χ = 1/x and γ = α + 1. A second linear fit then gives each its H.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import flint
import mpmath

from asymkit.numeric.precision import to_mp
from asymkit.sequences.ansatz import Amplitude, Coefficients, Rung, Singulant
from asymkit.sequences.corrections import inverse_powers
from asymkit.sequences.fitting import Ladder, backwards, fits, row_spacings, solve
from asymkit.sequences.pade import roots

_LONGEST_STEP = 3
"""Between the sizes on a ladder. A whole power of 1/n at each step would leave the high orders too few rungs."""

_LEAST_GAP = 0.5
"""In log xⁿ, between two roots, from the first term to the last."""

_FORETELLING_ROWS = 8
FORETELLING_TERMS = _FORETELLING_ROWS + 2
"""The unknowns of a recurrence of the second order with two powers of 1/n, and the terms that they take."""


def recurrence_fits(b: Coefficients, corrections: Sequence[Fraction], order: int) -> list[Ladder[Rung]]:
    """Recurrences of this order and of rising size, and the singulants that each implies."""
    width = order + 1
    # A relative correction n^-p to the terms changes their ratios by n^-(1 + p).
    powers = [Fraction(1), *(1 + power for power in corrections)][: b.largest // width]
    # n + 1 is used for n, so that the term at n = 0 can be.
    decays = cache(lambda k: [1, *inverse_powers(b.indices[k] + 1, corrections[: b.largest // order])])

    def row(k: int) -> tuple[list[Any], Any]:
        """The recurrence from the k-th term, with p_K0 = 1, divided by its size."""
        size = _size(b, k + order)
        *earlier, latest = terms = [value / size for value in b.values[k : k + width]]
        return earlier + [decay * term for decay in inverse_powers(b.indices[k] + 1, powers) for term in terms], -latest

    def singulants(p: list[flint.acb]) -> Rung | None:
        P0 = flint.acb_poly([*p[:order], 1])
        P1 = flint.acb_poly(p[order : order + width])
        # If the terms are g apart, then n grows by gj while x^j is gained, so θ has a factor g.
        theta_P0 = P0.derivative() * flint.acb_poly([0, b.indices.step])
        solutions = [(x, (-P1(x) / theta_P0(x).mid()).mid()) for x in roots(P0)]
        solutions = [(x, alpha) for x, alpha in solutions if alpha.is_finite()]
        amplitudes = cache(lambda: _amplitudes(b, decays, solutions, len(p)))
        found = [Singulant(x, alpha + 1, lambda k=k: amplitudes()[k]) for k, (x, alpha) in enumerate(solutions)]
        return [root for root in found if _is_simple(root, found, len(b.values))] or None

    spaced = [
        backwards(len(b.values) - order, 0, spacing, b.largest) for spacing in row_spacings(len(b.values), b.largest)
    ]
    return [fits(row, positions, 2 * order, step=min(width, _LONGEST_STEP)).map(singulants) for positions in spaced]


def _is_simple(root: Singulant, rung: Rung, count: int) -> bool:
    """Two roots that `count` terms can hardly tell apart stand for one double root, where α means something else."""
    gaps = [abs(other.decay - root.decay) for other in rung if other is not root]
    return all(count * gap > _LEAST_GAP * abs(root.decay) for gap in gaps)


def surprise(b: Coefficients, k: int) -> Any:
    """How badly the k-th term obeys a small recurrence of the second order, fitted to the terms before it."""
    equations = []
    for end in range(k - _FORETELLING_ROWS, k + 1):
        *earlier, latest = terms = [value / _size(b, end) for value in b.values[end - 2 : end + 1]]
        n = b.indices[end]
        equations.append((earlier + [term / n**power for power in (1, 2) for term in terms], -latest))
    *known, (basis, value) = equations
    p = solve(*zip(*known, strict=True))
    return mpmath.inf if p is None else abs(to_mp(value - sum(c * entry for c, entry in zip(p, basis, strict=True))))


def _size(b: Coefficients, k: int) -> flint.arb:
    """Of the terms near the k-th. It takes two, since either may vanish."""
    return (abs(b.values[k]) + abs(b.values[max(k - 1, 0)])).mid() or flint.arb(1)


def _amplitudes(
    b: Coefficients, decays: Callable[[int], list[Any]], solutions: list[tuple[flint.acb, flint.acb]], size: int
) -> list[Amplitude]:
    """Fit as many terms by each solution xⁿ n^α times a series in the powers of the corrections."""
    last, count = len(b.values) - 1, len(solutions)
    size = min(size, count * len(decays(last)))
    positions = range(last, last - size, -1)
    rows = []
    for k in positions:
        log_n = flint.arb(b.indices[k] + 1).log()
        leading = [(x ** (k - last) * (alpha * log_n).exp() / _size(b, k)).mid() for x, alpha in solutions]
        rows.append([decay * term for decay in decays(k)[: size // count + 1] for term in leading][:size])
    heights = solve(rows, [b.values[k] / _size(b, k) for k in positions]) or [flint.acb("nan")] * size
    parts = [height * entry for height, entry in zip(heights, rows[0], strict=True)]
    return [Amplitude(heights[j], share=sum(parts[j::count], flint.acb(0)).mid()) for j in range(count)]
