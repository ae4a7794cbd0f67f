"""Series in symbols near a singularity: sums of c tᵃ, where a is a fraction and c may hold log t.

The leading power of t is taken out of each part of an expression. What is left is a power series in a root of t.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import count, takewhile

import sympy as sp

from asymkit.algebra.balance import t, z
from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import derivative
from asymkit.algebra.polynomials import Polynomial, Polynomials
from asymkit.algebra.power_series import PowerSeries
from asymkit.errors import UnsupportedError

log_t = sp.Dummy("log_t")
"""log t, which counts as a constant when powers of t are compared."""

LocalSeries = Mapping[sp.Rational, sp.Expr]
"""The coefficient of each power of t. It has at least one entry, and its order is that of the lowest."""


def differentiated(series: LocalSeries, singulant_power: sp.Expr = sp.S.Zero) -> LocalSeries:
    """d/dt. The coefficients may be functions S of z, which is proportional to tᵐ for m = `singulant_power`:

    d/dt [tᵃ S] = tᵃ⁻¹ [a S + m z ∂S/∂z + ∂S/∂(log t)].
    """
    slopes = {}
    for a, S in series.items():
        through_z = singulant_power * z * derivative(S, variable=z)
        slopes[a - 1] = multiplied_out(a * S + through_z + S.diff(log_t))
    return slopes


def orders(
    expression: sp.Expr, functions: Mapping[sp.Symbol, LocalSeries], ring: Polynomials
) -> Iterator[tuple[sp.Rational, Polynomial]]:
    """Each power of t in an expression with its coefficient, which may be zero, without end.

    The first is the lowest power in any of its terms. If the series of the `functions` are right through some relative
    order, so is this.
    """
    used = {symbol: functions[symbol] for symbol in expression.free_symbols if symbol in functions}
    lowest = {symbol: min(series) for symbol, series in used.items()}
    first, regular = _parted(expression, lowest)

    gaps = [power - lowest[symbol] for symbol, series in used.items() for power in series]
    gaps += [power.exp for power in regular.atoms(sp.Pow) if power.base == t]
    root = math.lcm(*(int(gap.q) for gap in gaps))
    s = sp.Dummy("s", positive=True)
    series = PowerSeries([regular.xreplace({t: s**root})], s, used, ring)
    for k in count():
        gap = sp.Rational(k, root)
        inputs = {symbol: ring.number(used[symbol].get(lowest[symbol] + gap, sp.S.Zero)) for symbol in used}
        yield first + gap, series.push(inputs)[0]


def expanded(expression: sp.Expr, functions: Mapping[sp.Symbol, LocalSeries], depth: sp.Rational) -> LocalSeries:
    """The series of an expression through the relative order t^depth.

    >>> f = sp.Symbol("f")
    >>> expanded(sp.sqrt(f), {f: {sp.S(1): sp.S(4), sp.Rational(4, 3): sp.S(1)}}, depth=sp.S.Half)
    {1/2: 2, 5/6: 1/4}
    """
    ring = Polynomials()
    found = orders(expression, functions, ring)
    first, leading = next(found)
    later = takewhile(lambda order: order[0] <= first + depth, found)
    return {first: ring.expression(leading), **{power: ring.expression(value) for power, value in later if value != 0}}


def _parted(part: sp.Expr, lowest: Mapping[sp.Symbol, sp.Rational]) -> tuple[sp.Rational, sp.Expr]:
    """The a and the f of part = tᵃ f. In f, each function stands for its series over its `lowest` power of t."""
    if part == t:
        return sp.S.One, sp.S.One
    if part.is_Atom:
        return lowest.get(part, sp.S.Zero), part
    powers, factors = zip(*(_parted(operand, lowest) for operand in part.args), strict=True)
    if part.is_Add:
        least = min(powers)
        return least, sp.Add(*(t ** (power - least) * factor for power, factor in zip(powers, factors, strict=True)))
    if part.is_Mul:
        return sp.Add(*powers), sp.Mul(*factors)
    if part.is_Pow and part.exp.is_Rational:
        return powers[0] * part.exp, factors[0] ** part.exp
    if isinstance(part, sp.log):
        return sp.S.Zero, powers[0] * log_t + sp.log(factors[0])
    if (part.is_Pow and any(powers)) or powers[0] < 0:
        raise UnsupportedError(f"a {part.func.__name__} in the equation has no series at the singularity")
    return sp.S.Zero, part.func(t ** powers[0] * factors[0], *factors[1:])
