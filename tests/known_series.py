"""Series whose late terms are known in closed form, for the tests of `asymkit.sequences`."""

import math
from fractions import Fraction

import mpmath

EULER = [math.factorial(n) for n in range(30)]
AIRY = [Fraction(math.prod(range(2 * n + 1, 6 * n, 2)), 216**n * math.factorial(n)) for n in range(50)]
"""Γ(n + 1/6) Γ(n + 5/6)/(2π 2^n n!), which goes like Γ(n)/(2π 2^n)."""


def _oscillator(count):
    """The ground state of -ψ"/2 + x²ψ/2 + εx⁴ψ = Eψ, with ψ = exp(-x²/2) Σ (-ε)ⁿ Σ b[n][j] x^(2j)."""
    b = [{0: Fraction(1)}]
    for n in range(1, count):
        new = {}
        for j in range(2 * n, 0, -1):
            mixed = sum(b[n - p][1] * b[p].get(j, 0) for p in range(1, n))
            new[j] = Fraction((j + 1) * (2 * j + 1) * new.get(j + 1, 0) + b[n - 1].get(j - 2, 0) - mixed, 2 * j)
        b.append(new)
    return [Fraction(1, 2)] + [(-1) ** (n + 1) * b[n][1] for n in range(1, count)]


OSCILLATOR = _oscillator(60)
"""1/2, 3/4, -21/8, 333/16, ..., which go like -(-3)ⁿ Γ(n + 1/2) √6/π^(3/2)."""


def near(estimate, true, within):
    """Whether the estimate's error covers the true value, and is at most `within`."""
    value = estimate.value
    value = mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value
    return abs(value - true) <= estimate.error + 1e-55 and estimate.error <= within
