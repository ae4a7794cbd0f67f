"""Jet variables: a function and each of its derivatives is a symbol of its own.

Differential equations are then ordinary algebraic expressions, which is fast and exact.
"""

from collections.abc import Iterable, Mapping

import sympy as sp

from asymkit.errors import UnsupportedError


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
        stem = symbol.name.rstrip("'")
        return type(symbol)(f"{stem}{index}{symbol.name[len(stem) :]}") if index >= 0 else sp.S.Zero


def term(symbol: sp.Symbol, index: int | sp.Expr) -> sp.Expr:
    """The coefficient of a series: ``q2'`` of ``q'`` for index 2. It is zero for a negative index."""
    return Element(symbol, index)


INFINITY = sp.Symbol("oo")
"""An infinite bound of an `Int`, as a symbol so that no arithmetic is done with it."""


class Int(sp.Function):
    """``Int(integrand, lower, upper)``, over the independent variable of the jets. It is never evaluated."""

    nargs = 3


class Total(sp.Function):
    """``Total(summand, index, lower, upper)``: a sum that is written out once its bounds are numbers."""

    @classmethod
    def eval(cls, summand: sp.Expr, index: sp.Symbol, lower: sp.Expr, upper: sp.Expr) -> sp.Expr | None:
        if not (lower.is_Integer and upper.is_Integer):
            return None
        return sp.Add(*(summand.xreplace({index: sp.Integer(k)}) for k in range(lower, upper + 1)))


def jets_of(expression: sp.Expr, function: Jet) -> list[Jet]:
    """The derivatives of `function` that occur in `expression`, lowest first."""
    return sorted((j for j in expression.atoms(Jet) if j.function == function), key=lambda j: j.order)


def derivative(expression: sp.Expr, times: int = 1, variable: sp.Symbol | None = None) -> sp.Expr:
    """The total derivative. Name the independent `variable` if it appears explicitly.

    >>> q = Jet("q")
    >>> derivative(q**2, 2)
    2*q*q'' + 2*q'**2
    """
    for _ in range(times):
        explicit = expression.diff(variable) if variable is not None else 0
        expression = sp.Add(explicit, *(expression.diff(j) * j.prime() for j in expression.atoms(Jet)))
    return expression


def substitute(expression: sp.Expr, functions: Mapping[Jet, sp.Expr], variable: sp.Symbol | None = None) -> sp.Expr:
    """Replace functions by expressions, and their derivatives by the derivatives of those.

    A key may be a derivative itself; lower derivatives are then left alone.
    """
    rules = {
        jet: derivative(value, jet.order - key.order, variable)
        for key, value in functions.items()
        for jet in jets_of(expression, key.function)
        if jet.order >= key.order
    }
    return expression.xreplace(rules)


def linearise(expression: sp.Expr, variations: Mapping[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """The first-order change in `expression` when each function or constant changes by its variation."""
    parts = []
    for unknown, change in variations.items():
        if isinstance(unknown, Jet):
            parts += [expression.diff(j) * change.prime(j.order) for j in jets_of(expression, unknown)]
        else:
            parts.append(expression.diff(unknown) * change)
    return sp.Add(*parts)


def linear_coefficients(expression: sp.Expr, unknowns: Iterable[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The coefficient of each unknown of a linear expression, and of its derivatives, highest first."""
    symbols = [s for u in unknowns for s in (jets_of(expression, u)[::-1] if isinstance(u, Jet) else [u])]
    return {symbol: sp.expand(expression.diff(symbol)) for symbol in symbols}


def solve_linear(expression: sp.Expr, unknown: sp.Expr) -> sp.Expr:
    """The value of `unknown` at which an expression that is linear in it vanishes."""
    slope = expression.diff(unknown)
    if slope == 0 or slope.has(unknown):
        raise UnsupportedError(f"the equation {expression} = 0 is not linear in {unknown}")
    return -expression.xreplace({unknown: 0}) / slope
