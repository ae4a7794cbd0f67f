"""Edits that put one thing for another, or supply a term."""

from collections.abc import Iterator

import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.checking.edits.edit import Edit, every_part, holders, part_at
from asymkit.checking.trials.outcomes import Equation
from asymkit.checking.trials.worlds import index_of

_MISTAKEN_FOR = {sp.sin: sp.cos, sp.cos: sp.sin, sp.sinh: sp.cosh, sp.cosh: sp.sinh, sp.tan: sp.cot, sp.cot: sp.tan}


def by_exchange(claim: Equation, derived: sp.Expr) -> Iterator[Edit]:
    """The edits that put one thing for another that is easily mistaken for it."""
    limits = [limit for integral in derived.atoms(Int) for limit in integral.args[1:]]
    symbols = derived.free_symbols | claim.gap.free_symbols
    missing = derived.free_symbols - claim.gap.free_symbols
    for path, part in every_part(claim):
        holder = part_at(claim, path[:-1]) if len(path) > 1 else sp.S.One
        others = set(_mistaken_for(part, holder, path[-1]))
        if isinstance(holder, Int) and path[-1]:
            others.update(limits)
        if any(isinstance(outer, Int | Total) for outer in holders(claim, path)):
            others.update(_with_other_power(part, holder))
        if part.is_Symbol and not derived.has(part):
            others.update(missing)
        likely = [new for new in others - {part} if new.free_symbols <= symbols]
        yield from (Edit(path, part, new, cost=1) for new in sorted(likely, key=sp.default_sort_key))


def _mistaken_for(part: sp.Expr, holder: sp.Expr, position: int) -> Iterator[sp.Expr]:
    if part.func in _MISTAKEN_FOR:
        yield _MISTAKEN_FOR[part.func](*part.args)
    if isinstance(part, Element):
        symbol, index = part.args
        yield from (Element(other, index) for other in _with_other_primes(symbol))
    if part.is_Symbol:
        yield from _with_other_primes(part)
        yield from _with_other_index(part)
    # A wrong whole power of a symbol is a factor, and is found as one.
    is_exponent = position and holder.is_Pow and not (holder.base.is_Symbol and part.is_Integer)
    if is_exponent or (position and isinstance(holder, Element | Total)):
        yield from (part + 1, part - 1)
    if is_exponent:
        yield -part
    if isinstance(holder, Int) and position and part.is_number:
        yield from (sp.S.Zero, part * 2, part / 2)
    if isinstance(holder, sp.exp):
        # The secant method can miss a factor, where the claim is far from linear in it.
        yield from (part * 2, part / 2)


def _with_other_power(part: sp.Expr, holder: sp.Expr) -> Iterator[sp.Expr]:
    """In an integral or a sum, a wrong power of a function is no constant factor."""
    base, _ = part.as_base_exp()
    if isinstance(base, Jet) and not holder.is_Pow:
        yield from (part * base, part / base)


def _with_other_primes(symbol: sp.Symbol) -> Iterator[sp.Expr]:
    if isinstance(symbol, Jet):
        yield from (symbol.function.prime(order) for order in (symbol.order + 1, symbol.order - 1) if order >= 0)


def _with_other_index(symbol: sp.Symbol) -> Iterator[sp.Expr]:
    index = index_of(symbol.name)
    if index is not None:
        for other in (index + 1, index - 1) if index else (1,):
            yield type(symbol)(symbol.name.replace(str(index), str(other)))


def by_adding(claim: Equation, missing: sp.Expr | None) -> Iterator[Edit]:
    """The edits that supply one term."""
    if missing and not (missing.is_Add or missing.has(Int)):
        side = 1 if claim.right else 0
        yield from (Edit((side,), claim[side], claim[side] + sign * missing, cost=3) for sign in (1, -1))
