"""The derivative of what has been read, which may hold terms of a series, integrals and sums."""

import sympy as sp

from asymkit.algebra.jets import DUMMY, Element, Int, Jet, Total
from asymkit.errors import InputError
from asymkit.notation.reading import sizes
from asymkit.notation.reading.meaning.context import Context, Outer, at_own_level
from asymkit.notation.reading.tree import Node
from asymkit.notation.writing.text import text

_NOT_ANALYTIC = (sp.Abs, sp.arg, sp.re, sp.im, sp.conjugate)


def differentiated(context: Context, value: sp.Expr, times: int, node: Node) -> sp.Expr:
    """The derivative of `value` that `node` asks for."""
    if isinstance(value, Outer):
        return Outer(differentiated(context, value.args[0], times, node), value.args[1])
    with context.blaming(node):
        sizes.check_derivative(value, times)
        if value.has(Outer):
            raise InputError("in an integrand, put the prime on the function itself, as in q'(x)")
        if not context.varies(value):
            raise InputError(f"{text(value)} is a constant, so it takes no prime")
        for _ in range(times):
            value = _derivative(context, value)
            sizes.check_parts(value)
    return value


def _derivative(context: Context, value: sp.Expr) -> sp.Expr:
    """The chain rule, with a term of a series, an integral or a sum as one more symbol."""
    wholes = {}
    waiting = [value]
    while waiting:
        part = waiting.pop()
        if isinstance(part, (Element, Int, Total, *_NOT_ANALYTIC)):
            wholes[part] = sp.Dummy()
        elif part.is_Symbol:
            wholes[part] = part
        else:
            waiting += part.args
    plain = value.xreplace(wholes)
    terms = [plain.diff(wholes[whole]) * _slope(context, whole) for whole in wholes if context.varies(whole)]
    return sp.Add(*terms).xreplace({symbol: whole for whole, symbol in wholes.items()})


def _slope(context: Context, whole: sp.Expr) -> sp.Expr:
    """The derivative of one part that changes with the variable."""
    if isinstance(whole, Element):
        symbol, index = whole.args
        return Element(symbol.prime(), index) if isinstance(symbol, Jet) else sp.S.Zero
    if isinstance(whole, Total):
        summand, *counting = whole.args
        return Total(_derivative(context, summand), *counting)
    if isinstance(whole, Int):
        integrand, lower, upper = whole.args
        return _end_term(context, integrand, upper) - _end_term(context, integrand, lower)
    if _is_variable(context, whole):
        return sp.S.One
    if isinstance(whole, Jet):
        return whole.prime()
    slope = context.vocabulary.slopes.get(whole)
    if slope is None:
        raise InputError(f"the derivative of {text(whole)} is not known: write it out")
    return slope


def _is_variable(context: Context, value: sp.Expr) -> bool:
    """Whether it is the independent variable, or that of the integral around it."""
    return value in (context.vocabulary.variable, *(level.symbol for level in context.levels[-1:]))


def _end_term(context: Context, integrand: sp.Expr, bound: sp.Expr) -> sp.Expr:
    """g(b) b′, from Leibniz's rule."""
    if not context.varies(bound):
        return sp.S.Zero
    variable = context.vocabulary.variable
    is_explicit = integrand.atoms(Jet) <= {DUMMY} and not integrand.has(Int)
    if not _is_variable(context, bound) and not is_explicit:
        raise InputError(f"this needs the integrand at {text(bound)}, and a function is known only at its variable")
    return at_own_level(integrand, {DUMMY: bound, variable: bound}) * _derivative(context, bound)
