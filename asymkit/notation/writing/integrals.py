"""The variable of an integral, which an `Int` does not name. Every writer chooses it here, so that they agree."""

from collections.abc import Collection
from itertools import chain, count

import sympy as sp

from asymkit.algebra.jets import DUMMY, Int


def holds(integrand: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether the symbol is in the integrand. An inner integral has its own variable, so only its bounds count."""
    if isinstance(integrand, Int):
        return any(holds(bound, symbol) for bound in integrand.args[1:])
    return integrand == symbol or any(holds(part, symbol) for part in integrand.args)


def renamed(integrand: sp.Expr, variable: sp.Symbol | None, new: sp.Symbol) -> sp.Expr:
    """With `new` for its variable of integration, which it `holds` as `DUMMY` or as the independent `variable`."""
    if integrand in (DUMMY, variable):
        return new
    if not any(integrand.has(old) for old in (DUMMY, variable) if old is not None):
        return integrand
    parts = [renamed(part, variable, new) for part in integrand.args]
    if isinstance(integrand, Int):
        parts[0] = integrand.args[0]
    # Nothing is worked out, or changes its place.
    if isinstance(integrand, sp.Add | sp.Mul | sp.Pow | sp.Function):
        return integrand.func(*parts, evaluate=False)
    return integrand.func(*parts)


def unused_letter(integral: Int, taken: Collection[str] = ()) -> str:
    """A name for the variable of integration that is not `taken`, and that no other symbol of the integral has."""
    used = {symbol.name.rstrip("'") for symbol in integral.free_symbols - {DUMMY}}
    choices = chain("srvw", (f"s{k}" for k in count(1)))
    return next(letter for letter in choices if letter not in used and letter not in taken)
