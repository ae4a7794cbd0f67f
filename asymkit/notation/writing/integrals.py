"""The variable of an integral, which an `Int` does not name. Every writer chooses it here, so that they agree."""

from collections.abc import Collection
from itertools import chain, count

import sympy as sp

from asymkit.algebra.jets import DUMMY, Int
from asymkit.notation.writing.layout import Product, Sum


def holds(integrand: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether the symbol is in the integrand. An inner integral has its own variable, so only its bounds count."""
    if isinstance(integrand, Int):
        return any(holds(bound, symbol) for bound in integrand.args[1:])
    return integrand == symbol or any(holds(part, symbol) for part in integrand.args)


def renamed(integrand: sp.Expr, old: sp.Symbol, new: sp.Symbol) -> sp.Expr:
    """With `new` wherever the integrand `holds` the symbol `old`. Nothing is worked out, or changes its place."""
    if integrand == old:
        return new
    if not holds(integrand, old):
        return integrand
    parts = [renamed(part, old, new) for part in integrand.args]
    if isinstance(integrand, Int):
        parts[0] = integrand.args[0]
    if isinstance(integrand, Sum | Product):
        return integrand.func(*parts)
    return integrand.func(*parts, evaluate=False)


def unused_letter(integral: Int, taken: Collection[str] = ()) -> str:
    """A name for the variable of integration that is not `taken`, and that no other symbol of the integral has."""
    used = {symbol.name.rstrip("'") for symbol in integral.free_symbols - {DUMMY}}
    choices = chain("srvw", (f"s{k}" for k in count(1)))
    return next(letter for letter in choices if letter not in used and letter not in taken)
