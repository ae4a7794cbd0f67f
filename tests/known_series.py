"""Series whose late terms are known in closed form, for the tests of `asymkit.sequences`."""

import math
from fractions import Fraction

import mpmath

EULER = [math.factorial(n) for n in range(30)]
AIRY = [Fraction(math.prod(range(2 * n + 1, 6 * n, 2)), 216**n * math.factorial(n)) for n in range(50)]
"""Γ(n + 1/6) Γ(n + 5/6)/(2π 2^n n!), which goes like Γ(n)/(2π 2^n)."""


def near(estimate, true, within):
    """Whether the estimate's error covers the true value, and is at most `within`."""
    value = estimate.value
    value = mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else value
    return abs(value - true) <= estimate.error + 1e-55 and estimate.error <= within
