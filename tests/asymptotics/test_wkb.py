"""WKB to any order, against the expansion of the Airy function."""

from itertools import chain, islice, repeat

import sympy as sp

from asymkit.algebra.expansion import Symbols
from asymkit.asymptotics.wkb import amplitudes, wkb_rates


def test_airy():
    """ε² v'' = x v has v ~ x^(-1/4) exp(-ζ/ε) Σ (-1)ᵏ uₖ (ε/ζ)ᵏ, with ζ = 2x^(3/2)/3 (DLMF 9.7.2 and 9.7.5)."""
    x = sp.Symbol("x", positive=True)
    coefficients = chain([[-x, sp.S.Zero, sp.S.One]], repeat([sp.S.Zero] * 3))
    _, first, *later = islice(wkb_rates(coefficients, -sp.sqrt(x), Symbols(), lambda f: sp.diff(f, x)), 7)
    assert first == -1 / (4 * x)
    zeta = 2 * x ** sp.Rational(3, 2) / 3
    for k, ratio in enumerate(amplitudes([sp.integrate(rate, x) for rate in later])):
        u = sp.prod(range(2 * k + 1, 6 * k, 2)) / (216**k * sp.factorial(k))
        assert sp.expand(ratio - u * (-1 / zeta) ** k) == 0
