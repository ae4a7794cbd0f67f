"""Jet variables: a function and each of its derivatives is a symbol of its own.

Differential equations are then ordinary algebraic expressions, which is fast and exact (Olver 1993, §2.3).
A symbol's name says what it is: q2'' is the second derivative of the coefficient q2 in the series of q.
"""

from collections.abc import Iterable, Mapping

import sympy as sp

from asymkit.errors import UnsupportedError


def split_primes(name: str) -> tuple[str, str]:
    """A name without its primes, and the primes."""
    stem = name.rstrip("'")
    return stem, name[len(stem) :]


class Jet(sp.Symbol):
    """A function of the independent variable, or a derivative of one: ``Jet("q0''")``.

    A plain ``Symbol`` is a constant.
    """

    __slots__ = ()

    @property
    def order(self) -> int:
        """How often the function has been differentiated."""
        return len(self.name) - len(self.name.rstrip("'"))

    @property
    def function(self) -> "Jet":
        """The undifferentiated function."""
        return Jet(self.name.rstrip("'"))

    def prime(self, times: int = 1) -> "Jet":
        """The derivative, `times` over."""
        return Jet(self.name + "'" * times)


class Element(sp.Function):
    """The coefficient of a series at an index that is not yet a number: ``Element(q', n - 1)``."""

    @classmethod
    def eval(cls, symbol: sp.Symbol, index: sp.Expr) -> sp.Expr | None:
        if not index.is_Integer:
            return None
        if index < 0:
            return sp.S.Zero
        stem, primes = split_primes(symbol.name)
        # The coefficients of a function are functions, and those of a constant are constants.
        kind = type(symbol)
        return kind(f"{stem}{index}{primes}")


def term(symbol: sp.Symbol, index: int | sp.Expr) -> sp.Expr:
    """The coefficient of a series: ``q2'`` of ``q'`` for index 2. It is zero for a negative index."""
    return Element(symbol, index)


INFINITY = sp.Symbol("oo")
"""An infinite bound of an `Int`, as a symbol so that no arithmetic is done with it."""

DUMMY = Jet("s")
"""The variable of integration of the nearest `Int` around it, where the integrand holds that explicitly."""


class Int(sp.Function):
    """``Int(integrand, lower, upper)``, over the independent variable of the jets. It is never evaluated."""

    nargs = 3


class Total(sp.Function):
    """``Total(summand, index, lower, upper)``: a sum that is written out once its bounds are numbers."""

    @classmethod
    def eval(cls, summand: sp.Expr, index: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> sp.Expr | None:
        if not (lower.is_Integer and upper.is_Integer):
            return None
        terms = [summand.xreplace({index: sp.Integer(k)}) for k in range(lower, upper + 1)]
        return sp.Add(*terms)


def jets_of(expression: sp.Expr, function: Jet) -> list[Jet]:
    """The derivatives of `function` that occur in `expression`, lowest first."""
    jets = [jet for jet in expression.atoms(Jet) if jet.function == function]
    return sorted(jets, key=lambda jet: jet.order)


def symbols_of(expression: sp.Expr, unknown: sp.Symbol) -> list[sp.Symbol]:
    """The symbols that stand for an unknown in `expression`: a function's jets, lowest first, or a constant itself."""
    if isinstance(unknown, Jet):
        return jets_of(expression, unknown)
    return [unknown]


def derivative(expression: sp.Expr, times: int = 1, variable: sp.Symbol | None = None) -> sp.Expr:
    """The total derivative. Name the independent `variable` x if it appears explicitly.

        dE/dx = ∂E/∂x + Σ u' ∂E/∂u,    over every jet u in E.

    >>> q = Jet("q")
    >>> derivative(q**2, 2)
    2*q*q'' + 2*q'**2
    """
    for _ in range(times):
        parts = [expression.diff(jet) * jet.prime() for jet in expression.atoms(Jet)]
        if variable is not None:
            parts.append(expression.diff(variable))
        expression = sp.Add(*parts)
    return expression


def substitute(expression: sp.Expr, functions: Mapping[Jet, sp.Expr], variable: sp.Symbol | None = None) -> sp.Expr:
    """Replace functions by expressions, and their derivatives by the derivatives of those.

    A key may be a derivative itself; lower derivatives are then left alone.
    """
    rules = {}
    for replaced, value in functions.items():
        for jet in jets_of(expression, replaced.function):
            times = jet.order - replaced.order
            if times >= 0:
                rules[jet] = derivative(value, times, variable)
    return expression.xreplace(rules)


def linearise(expression: sp.Expr, variations: Mapping[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """The first-order change in `expression` when each function or constant u changes by its variation δu.

    δE = Σ (∂E/∂u) δu + (∂E/∂u') δu' + ...
    """
    parts = []
    for unknown, variation in variations.items():
        if isinstance(unknown, Jet):
            for jet in jets_of(expression, unknown):
                parts.append(expression.diff(jet) * variation.prime(jet.order))
        else:
            parts.append(expression.diff(unknown) * variation)
    return sp.Add(*parts)


def linear_coefficients(expression: sp.Expr, unknowns: Iterable[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The coefficient of each unknown of a linear expression, and of its derivatives, highest first."""
    coefficients = {}
    for unknown in unknowns:
        for symbol in reversed(symbols_of(expression, unknown)):
            coefficients[symbol] = sp.expand(expression.diff(symbol))
    return coefficients


def solve_linear(expression: sp.Expr, unknown: sp.Expr) -> sp.Expr:
    """The value of `unknown` at which an expression that is linear in it vanishes."""
    slope = expression.diff(unknown)
    if slope == 0 or slope.has(unknown):
        raise UnsupportedError(f"the equation {expression} = 0 is not linear in {unknown}")
    intercept = expression.xreplace({unknown: 0})
    return -intercept / slope
