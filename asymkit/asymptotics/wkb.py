"""WKB to any order: the fast solution of the linearised equation

    Σⱼ ℓⱼ(x, ε) (ε d/dx)ʲ v = 0,        v = exp ∫ (r₀/ε + r₁ + ε r₂ + ...) dx.

r₀ = -χ' and r₁ = Q'/Q. The later rates give the whole powers in the corrections to the late terms, for

    Q₀ + ε Q₁ + ε² Q₂ + ... = Q exp ∫ (ε r₂ + ε² r₃ + ...) dx.

The functions may be held in any ring that has a derivative: as series about a point, or as values on a grid.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, derivative
from asymkit.algebra.power_series import PowerSeries, Ring
from asymkit.numeric.taylor import horner

_small = sp.Dummy("small")
_rate = Jet("_rate")


def _coefficient(j: int) -> sp.Symbol:
    """ℓⱼ."""
    return sp.Symbol(f"_l{j}")


@cache
def _riccati(highest: int) -> sp.Expr:
    """The equation over v, in r = ε v'/v. If (ε d/dx)ʲ v = bⱼ v, then bⱼ₊₁ = ε bⱼ' + r bⱼ."""
    b = sp.S.One
    total = sp.S.Zero
    for j in range(highest + 1):
        total += _coefficient(j) * b
        b = sp.expand(_small * derivative(b) + _rate * b)
    return total


def fast_scaled(operator: Callable[[int], Sequence[Any]], order: int, zero: Any) -> Iterator[list[Any]]:
    """The coefficients ℓⱼ at each power of ε, for the operator Σ εᵏ Lⱼₖ (d/dx)ʲ.

    ``operator(k)`` lists Lⱼₖ for j = 0, 1, ..., and `order` is its differential order at ε = 0. Then
    ℓⱼ = ε^(order - j) Lⱼ, so the power k of ε needs the operator as far as k + j - order.
    """
    derivatives = range(len(operator(0)))
    for k in count():
        yield [operator(k + j - order)[j] if k + j >= order else zero for j in derivatives]


def jets(value: Any, function: Jet, highest: int, differentiate: Callable[[Any], Any]) -> dict[sp.Symbol, Any]:
    """A function's value, and those of its derivatives up to `highest`, by symbol."""
    values: dict[sp.Symbol, Any] = {function: value}
    for j in range(highest):
        values[function.prime(j + 1)] = differentiate(values[function.prime(j)])
    return values


def slope_of(polynomial: Sequence[Any], root: Any) -> Any:
    """d/dr of Σ polynomial[j] rʲ at a root."""
    return horner([j * coefficient for j, coefficient in enumerate(polynomial)][1:], root)


def wkb_rates(
    coefficients: Iterable[Sequence[Any]],
    first: Any,
    ring: Ring,
    differentiate: Callable[[Any], Any],
    kept: Callable[[int, Any], Any] = lambda _, rate: rate,
) -> Iterator[Any]:
    """r₀, r₁, r₂, ..., one for each order of `coefficients`.

    Parameters
    ----------
    coefficients
        For each power of ε, that coefficient of ℓ₀, ℓ₁, ...
    first
        r₀, a simple root of the singulant equation Σ ℓⱼ r₀ʲ = 0 at ε = 0.
    ring, differentiate
        The arithmetic of the functions, and d/dx.
    kept
        Gives the form in which to keep rₖ, from k and its value.
    """
    orders = iter(coefficients)
    leading = next(orders)
    highest = len(leading) - 1
    symbols = [_coefficient(j) for j in range(highest + 1)]
    inputs = [*symbols, *(_rate.prime(j) for j in range(highest))]
    equation = PowerSeries([_riccati(highest)], _small, inputs, ring)

    def values(operator: Sequence[Any], rate: Any) -> dict[sp.Symbol, Any]:
        return dict(zip(symbols, operator, strict=True)) | jets(rate, _rate, highest - 1, differentiate)

    yield first
    equation.push(values(leading, first))
    # rₖ enters the order k only through the singulant equation: its derivatives come with further powers of ε.
    response = -1 / slope_of(leading, first)
    for k, operator in enumerate(orders, 1):
        (forcing,) = equation.push(dict(zip(symbols, operator, strict=True)))
        rate = kept(k, forcing * response)
        yield rate
        equation.revise(values(operator, rate))


def amplitudes(exponents: Sequence[Any]) -> list[Any]:
    """aₖ = Qₖ/Q from Iₖ = ∫ rₖ₊₁ dx, for k = 1, 2, ... The list starts with a₀ = 1.

    The derivative in ε of Σ aₖ εᵏ = exp Σ Iₖ εᵏ gives k aₖ = Σ j Iⱼ aₖ₋ⱼ.
    """
    weighted = [j * exponent for j, exponent in enumerate(exponents, 1)]
    found: list[Any] = [1]
    for k in range(1, len(weighted) + 1):
        products = (exponent * earlier for exponent, earlier in zip(weighted[:k], reversed(found), strict=True))
        found.append(sum(products) / k)
    return found
