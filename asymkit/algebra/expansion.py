"""Order-by-order equations, written out or with their convolutions named."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, jets_of, term
from asymkit.algebra.power_series import PowerSeries

WRITTEN_OUT = 4
"""The highest order that is written out in full. The number of terms grows like the partitions of n."""

Definitions = tuple[tuple[sp.Symbol, sp.Expr], ...]
"""Names for sub-expressions; each may use those before it."""


class Symbols:
    """Coefficients that are SymPy expressions, multiplied out."""

    def number(self, value: sp.Expr) -> sp.Expr:
        return value

    def function(self, function: Any, *arguments: sp.Expr) -> sp.Expr:
        return function(*arguments)

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        return multiplied_out(value)


class _Naming(Symbols):
    """Gives the coefficients of each product or function a name: the series' stem and the order."""

    def __init__(self, stem: str) -> None:
        self.stem = stem
        self.series: dict[sp.Expr, Jet] = {}
        self.definitions: dict[sp.Symbol, sp.Expr] = {}

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        value = multiplied_out(value)
        if not value.is_Add or order == 0 or expression.as_coeff_Mul()[0] != 1:
            return value
        letter = chr(ord("a") + len(self.series))
        name = term(self.series.setdefault(expression, Jet(self.stem + letter)), order)
        self.definitions[name] = value
        return name


@dataclass(frozen=True)
class Expansion:
    """`orders[n][k]` is the coefficient of small**n in the k-th expression."""

    orders: tuple[tuple[sp.Expr, ...], ...]
    definitions: Definitions
    named: Definitions
    """For each stem of a name, the sub-expression whose coefficients carry it."""


def multiplied_out(expression: sp.Expr) -> sp.Expr:
    """Distribute products over sums, and leave the insides of functions and denominators alone."""
    if expression.is_Add:
        return sp.Add(*map(multiplied_out, expression.args))
    if expression.is_Pow and expression.base.is_Add and expression.exp.is_Integer and expression.exp > 1:
        factors = [expression.base] * int(expression.exp)
    elif expression.is_Mul:
        factors = list(expression.args)
    else:
        return expression
    product = sp.S.One
    for factor in factors:
        parts = sp.Add.make_args(multiplied_out(factor))
        product = sp.Add(*(left * right for left in sp.Add.make_args(product) for right in parts))
    return product


def expand_in(
    expressions: Sequence[sp.Expr],
    small: sp.Symbol,
    unknowns: Iterable[sp.Symbol],
    order: int,
    kept: int | None = None,
    stem: str = "S",
) -> Expansion:
    """Put u = u0 + small*u1 + ... for each unknown, and collect the powers of `small` up to `order`.

    With `kept`, each series is cut after that many terms. Past `WRITTEN_OUT`, convolutions are
    given names that start with `stem`.
    """
    whole = sp.Tuple(*expressions)
    inputs = [s for u in unknowns for s in (jets_of(whole, u) if isinstance(u, Jet) else [u])]

    def run(ring: Symbols, last: int) -> list[tuple[sp.Expr, ...]]:
        series = PowerSeries(expressions, small, inputs, ring)
        given = ({s: term(s, n) for s in inputs if kept is None or n < kept} for n in range(last + 1))
        return [tuple(map(multiplied_out, series.push(values))) for values in given]

    orders, naming = run(Symbols(), min(order, WRITTEN_OUT)), _Naming(stem)
    if order > WRITTEN_OUT:
        orders += run(naming, order)[WRITTEN_OUT + 1 :]
    named = tuple((name, expression) for expression, name in naming.series.items())
    return Expansion(tuple(orders), tuple(naming.definitions.items()), named)


def needed(definitions: Definitions, expressions: Iterable[sp.Expr]) -> Definitions:
    """The definitions that `expressions` use, directly or through others."""
    used = set().union(*(expression.free_symbols for expression in expressions))
    kept = []
    for name, value in reversed(definitions):
        if name in used:
            kept.append((name, value))
            used |= value.free_symbols
    return tuple(reversed(kept))


def powers_of(expression: sp.Expr, symbol: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each power of `symbol` in a sum of monomials, lowest power first."""
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for part in sp.Add.make_args(multiplied_out(expression)):
        coefficient, dependent = part.as_independent(symbol, as_Add=False)
        base, power = dependent.as_base_exp() if dependent not in (0, 1) else (symbol, sp.S.Zero)
        if base != symbol:
            raise ValueError(f"{part} is not a monomial in {symbol}")
        groups.setdefault(power, []).append(coefficient)
    return {power: sp.Add(*groups[power]) for power in sorted(groups) if groups[power] != [0]}
