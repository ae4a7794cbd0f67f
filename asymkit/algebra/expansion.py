"""Order-by-order equations: put u = u0 + ε u1 + ε² u2 + ... in an expression, and collect the powers of ε.

Low orders are written out. In high ones the coefficients of each product or function get names of their own,
so that an equation stays about as long as one convolution.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product, starmap
from operator import mul
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, symbols_of, term
from asymkit.algebra.power_series import PowerSeries

WRITTEN_OUT = 4
"""The highest order that is written out in full. The number of terms grows like the partitions of n."""

Definitions = tuple[tuple[sp.Symbol, sp.Expr], ...]
"""Names for sub-expressions; each may use those before it."""


class Symbols:
    """The ring whose coefficients are SymPy expressions, multiplied out."""

    def number(self, value: sp.Expr) -> sp.Expr:
        return value

    def function(self, function: Any, *arguments: sp.Expr) -> sp.Expr:
        return function(*arguments)

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        return multiplied_out(value)


class _Naming(Symbols):
    """Gives the coefficients of each product or function a name.

    With the stem S, the first series to be named is Sa, with coefficients Sa1, Sa2, ..., and the next is Sb.
    """

    def __init__(self, stem: str) -> None:
        self.stem = stem
        self.series: dict[sp.Expr, Jet] = {}
        self.definitions: dict[sp.Symbol, sp.Expr] = {}

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        value = multiplied_out(value)
        multiple, _ = expression.as_coeff_Mul()
        # A name would not shorten a leading term, a single product, or a mere multiple of another series.
        if order == 0 or not value.is_Add or multiple != 1:
            return value
        if expression not in self.series:
            letter = chr(ord("a") + len(self.series))
            self.series[expression] = Jet(self.stem + letter)
        name = term(self.series[expression], order)
        self.definitions[name] = value
        return name


@dataclass(frozen=True)
class Expansion:
    """Several expressions, order by order."""

    orders: tuple[tuple[sp.Expr, ...], ...]
    """`orders[n][k]` is the coefficient of εⁿ in the k-th expression."""
    definitions: Definitions
    """The named coefficients that the high orders use."""
    named: Definitions
    """For each stem of a name, the sub-expression whose coefficients carry it."""


def multiplied_out(expression: sp.Expr) -> sp.Expr:
    """Distribute products over sums, and leave the insides of functions and denominators alone."""
    if expression.is_Add:
        return sp.Add(*map(multiplied_out, expression.args))
    if expression.is_Mul:
        return _distributed(expression.args)
    if expression.is_Pow:
        base, exponent = expression.args
        if base.is_Add and exponent.is_Integer and exponent > 1:
            return _distributed([base] * int(exponent))
    return expression


def _distributed(factors: Iterable[sp.Expr]) -> sp.Expr:
    """The product of `factors` as a sum. Like terms are gathered after each factor, which keeps it short."""
    total = sp.S.One
    for factor in factors:
        terms_so_far = sp.Add.make_args(total)
        new_terms = sp.Add.make_args(multiplied_out(factor))
        pairs = product(terms_so_far, new_terms)
        total = sp.Add(*starmap(mul, pairs))
    return total


def fully_expanded(expression: sp.Expr) -> sp.Expr:
    """SymPy's expansion, but with common factors kept out of the denominators, where it would bury an i or an ε.

    >>> x, eps = sp.symbols("x eps")
    >>> fully_expanded(1 / (eps * x + eps))
    1/(eps*(x + 1))
    """
    expanded = sp.expand(expression)
    factored = {}
    for power in expanded.atoms(sp.Pow):
        base, exponent = power.args
        if base.is_Add and exponent.is_Integer and exponent < 0:
            factored[power] = sp.factor_terms(base) ** exponent
    return expanded.xreplace(factored)


def real_and_imaginary(expression: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The two parts of an expression in which every symbol and function is real."""
    # With all else real, conjugation changes only the sign of i.
    conjugate = expression.xreplace({sp.I: -sp.I})
    real = (expression + conjugate) / 2
    imaginary = (expression - conjugate) / (2 * sp.I)
    return multiplied_out(real), multiplied_out(imaginary)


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
    inputs = []
    for unknown in unknowns:
        inputs += symbols_of(whole, unknown)

    def orders_up_to(last: int, ring: Symbols) -> list[tuple[sp.Expr, ...]]:
        series = PowerSeries(expressions, small, inputs, ring)
        found = []
        for n in range(last + 1):
            is_cut = kept is not None and n >= kept
            terms = {} if is_cut else {symbol: term(symbol, n) for symbol in inputs}
            coefficients = series.push(terms)
            found.append(tuple(map(multiplied_out, coefficients)))
        return found

    orders = orders_up_to(min(order, WRITTEN_OUT), Symbols())
    naming = _Naming(stem)
    if order > WRITTEN_OUT:
        # Start again from order 0, because the high orders use the names of the low coefficients.
        with_names = orders_up_to(order, naming)
        orders += with_names[WRITTEN_OUT + 1 :]
    definitions = tuple(naming.definitions.items())
    named = tuple((name, expression) for expression, name in naming.series.items())
    return Expansion(tuple(orders), definitions, named)


def needed(definitions: Definitions, expressions: Iterable[sp.Expr]) -> Definitions:
    """The definitions that `expressions` use, directly or through others."""
    used: set[sp.Symbol] = set()
    for expression in expressions:
        used |= expression.free_symbols
    kept = []
    # A definition uses only earlier ones, so one pass backwards finds them all.
    for name, value in reversed(definitions):
        if name in used:
            kept.append((name, value))
            used |= value.free_symbols
    return tuple(reversed(kept))


def powers_of(expression: sp.Expr, symbol: sp.Symbol) -> dict[sp.Expr, sp.Expr]:
    """The coefficient of each power of `symbol` in a sum of monomials, lowest power first. Zero has no powers."""
    groups: dict[sp.Expr, list[sp.Expr]] = defaultdict(list)
    for monomial in sp.Add.make_args(multiplied_out(expression)):
        coefficient, dependent = monomial.as_independent(symbol, as_Add=False)
        # The dependent part is 1 for a constant, and 0 for zero itself.
        if dependent in (0, 1):
            power = sp.S.Zero
        else:
            base, power = dependent.as_base_exp()
            if base != symbol:
                raise ValueError(f"{monomial} is not a monomial in {symbol}")
        groups[power].append(coefficient)

    coefficients = {}
    for power in sorted(groups):
        if groups[power] != [0]:
            coefficients[power] = sp.Add(*groups[power])
    return coefficients
