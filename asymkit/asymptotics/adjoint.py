"""The adjoint of a linear operator, and Lagrange's identity:

    ψ L u - u L† ψ = K(ψ, u)',        L = Σ Lⱼ (d/dx)ʲ,        L† ψ = Σ (-d/dx)ʲ (Lⱼ ψ).

The coefficients may be held in any ring that has a derivative. An operator lists them by the derivative j and the
power k of ε, as in `linearisation`.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, derivative
from asymkit.algebra.power_series import PowerSeries, Ring
from asymkit.asymptotics.wkb import jets

Entries = Mapping[tuple[int, int], Any]

_small = sp.Dummy("small")
_rate = Jet("_rate")
_adjoint_rate = Jet("_adjoint_rate")


def adjoint(operator: Entries, differentiate: Callable[[Any], Any]) -> dict[tuple[int, int], Any]:
    """L†, by Leibniz's rule.

    >>> x = sp.Symbol("x")
    >>> adjoint({(1, 0): x**2}, lambda f: sp.diff(f, x))
    {(1, 0): -x**2, (0, 0): -2*x}
    """
    entries: dict[tuple[int, int], Any] = {}
    for (j, k), value in operator.items():
        for i in range(j, -1, -1):
            entries[i, k] = entries.get((i, k), 0) + value * ((-1) ** j * math.comb(j, i))
            value = differentiate(value) if i else None
    return entries


def _entry(j: int, k: int) -> Jet:
    return Jet(f"_l{j}_{k}_")


@cache
def _over_solutions(keys: frozenset[tuple[int, int]]) -> sp.Expr:
    """K/(ψ u), where ε u'/u and ε ψ'/ψ are the two rates. K = Σⱼ Σᵢ (-1)ⁱ (Lⱼ ψ)⁽ⁱ⁾ u⁽ʲ⁻¹⁻ⁱ⁾, over i < j."""

    def differentiated(factor: sp.Expr, rate: Jet, times: int) -> sp.Expr:
        for _ in range(times):
            factor = derivative(factor) + rate * factor / _small
        return factor

    total = sp.S.Zero
    for j, k in keys:
        for i in range(j):
            of_psi = differentiated(_small**k * _entry(j, k), _adjoint_rate, i)
            total += (-1) ** i * of_psi * differentiated(sp.S.One, _rate, j - 1 - i)
    return sp.expand(total)


def concomitant(
    operator: Entries,
    rates: Iterable[Any],
    adjoint_rates: Iterable[Any],
    ring: Ring,
    differentiate: Callable[[Any], Any],
) -> Iterator[Any]:
    """Each order in ε of K/(ψ u), for fast solutions of L u = 0 and L† ψ = 0 that have these rates of WKB.

    L must be of first order at ε = 0. K itself is constant.
    """
    highest = max(j for j, _ in operator)
    constants: dict[sp.Symbol, Any] = {}
    for key, value in operator.items():
        constants |= jets(value, _entry(*key), highest, differentiate)
    inputs = [rate.prime(j) for rate in (_rate, _adjoint_rate) for j in range(highest)]
    series = PowerSeries([_over_solutions(frozenset(operator))], _small, inputs, ring, constants)
    for rate, other in zip(rates, adjoint_rates, strict=False):
        values = jets(rate, _rate, highest - 1, differentiate) | jets(other, _adjoint_rate, highest - 1, differentiate)
        yield series.push(values)[0]
