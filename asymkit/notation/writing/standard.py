"""Expressions in jets as ordinary SymPy objects, which is the form that other programs understand."""

import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import DUMMY, INFINITY, Element, Int, Jet, Total
from asymkit.notation.writing.integrals import holds, renamed, unused_letter


def standard(expression: sp.Expr, variable: sp.Symbol | None) -> sp.Expr:
    """Jets become functions of `variable`, q[n] becomes q(n), and integrals and sums become SymPy's own.

    >>> standard(Element(Jet("q'"), sp.Symbol("n")), sp.Symbol("x"))
    Derivative(q(n, x), x)
    """
    if expression == INFINITY:
        return sp.oo
    if expression.is_Symbol:
        return _applied(expression, variable)
    if isinstance(expression, Element):
        symbol, index = expression.args
        return _applied(symbol, variable, index)
    if isinstance(expression, gd):
        return standard(expression.definition(), variable)
    if isinstance(expression, Int):
        return _integral(expression, variable)
    if not expression.args:
        return expression
    parts = [standard(part, variable) for part in expression.args]
    if isinstance(expression, Total):
        summand, index, lower, upper = parts
        return sp.Sum(summand, (index, lower, upper))
    return expression.func(*parts)


def _applied(symbol: sp.Symbol, variable: sp.Symbol | None, *index: sp.Expr) -> sp.Expr:
    """A symbol as a function of what it depends on: its index if it has one, and the variable if it is a jet."""
    if isinstance(symbol, Jet) and variable is not None:
        # Like every other symbol here, the variable loses its assumptions.
        variable = sp.Symbol(variable.name)
        function = sp.Function(symbol.function.name)
        value = function(*index, variable)
        if symbol.order == 0:
            return value
        return sp.Derivative(value, (variable, symbol.order))
    if index:
        return sp.Function(symbol.name)(*index)
    return sp.Symbol(symbol.name)


def _integral(integral: Int, variable: sp.Symbol | None) -> sp.Integral:
    """Over a letter of its own if the integrand holds `DUMMY`, and otherwise over `variable`."""
    integrand, *bounds = integral.args
    lower, upper = [standard(bound, variable) for bound in bounds]
    over = variable
    if variable is None or holds(integrand, DUMMY):
        over = sp.Symbol(unused_letter(integral, [variable.name] if variable else []))
        integrand = renamed(integrand, variable, over)
    return sp.Integral(standard(integrand, over), (standard(over, None), lower, upper))
