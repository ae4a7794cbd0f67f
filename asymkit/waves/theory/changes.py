"""Equations that a user has changed: reading them, and recording them in a result.

The notation is imported only when it is needed, so that water's own equations start no slower for it.
"""

from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache
from numbers import Real
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from asymkit.algebra.jets import Jet
from asymkit.errors import InputError
from asymkit.inputs import exact
from asymkit.results import Frozen
from asymkit.waves.equations import WATER, B, Equations, F, H, q, theta, y
from asymkit.waves.theory.conditions import require_conditions

_SYMBOLS = {symbol.name: symbol for symbol in (q, theta, y, H, F, B)}

_NAMES = tuple(field.name for field in fields(Equations))


def checked(equations: Equations) -> Equations:
    """The equations as exact expressions in this package's symbols.

    Raises `InputError` if they are malformed, and `UnsupportedError` with the condition that they fail.
    """
    if equations is WATER:
        return equations
    if not isinstance(equations, Equations):
        raise InputError(f"equations must be an asymkit.Equations, not a {type(equations).__name__}")
    read = Equations(**{name: _read(name, getattr(equations, name)) for name in _NAMES})
    require_conditions(read)
    return read


def changes(equations: Equations) -> Mapping[str, str] | None:
    """Those that are not water's, as text that `Equations` reads back. It is None if there are none."""
    names = [name for name in _NAMES if getattr(equations, name) != getattr(WATER, name)]
    if not names:
        return None
    from asymkit.notation.writing.text import text

    return Frozen({name: text(getattr(equations, name)) for name in names})


@lru_cache(maxsize=32)
def has_water_stokes_wave(equations: Equations) -> bool:
    """Whether they are water's at B = 0, so that its known limits of steepness and energy apply."""
    for name in _NAMES:
        difference = getattr(equations, name) - getattr(WATER, name)
        if sp.expand(difference.xreplace({B: 0})) != 0:
            return False
    return True


def _read(name: str, value: Any) -> sp.Expr:
    """The field `name` of some `Equations`, exactly. A float is the decimal that it shows."""
    expression = _as_expression(name, value)
    rules = {}
    for number in expression.atoms(sp.Float):
        rules[number] = sp.Rational(exact(str(number), "a number"))
    # Sorted, so that a refusal always names the same symbol.
    for symbol in sorted(expression.atoms(sp.Symbol, AppliedUndef), key=str):
        rules[symbol] = _own_symbol(name, symbol)
    if expression.has(sp.Derivative, sp.Integral, sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(f"`{name}` must be a finite, local expression, with primes for derivatives, as in theta'")
    # In sin and cos, which every kind of real number has.
    return expression.xreplace(rules).rewrite([sp.tan, sp.cot, sp.sec, sp.csc], "sincos")


def _as_expression(name: str, value: Any) -> sp.Expr:
    """From text, an equation, a number or an expression."""
    if isinstance(value, str):
        from asymkit.notation.reading.parser import Vocabulary, parse

        try:
            value = parse(value, Vocabulary(_SYMBOLS))
        except InputError as error:
            raise InputError(f"`{name}`: {error}") from None
    elif isinstance(value, sp.Eq):
        value = value.lhs - value.rhs
    elif isinstance(value, Real) and not isinstance(value, sp.Basic):
        value = sp.Rational(exact(value, f"`{name}`"))
    if not isinstance(value, sp.Expr) or value.is_Matrix:
        raise InputError(f"`{name}` must be a SymPy expression or text, not {value!r}")
    return value


def _own_symbol(name: str, symbol: sp.Expr) -> sp.Symbol:
    """Symbols are known by their names, so a user's own Symbol("q") is the speed, and Symbol("q'") its derivative."""
    known = _SYMBOLS.get(symbol.name.rstrip("'")) if symbol.is_Symbol else None
    primes = symbol.name.count("'")
    if known is not None and not primes:
        return known
    if isinstance(known, Jet):
        return known.prime(primes)
    raise InputError(
        f"`{name}` holds {symbol}, which has no value: the symbols are {', '.join(_SYMBOLS)}, "
        "with primes for derivatives, as in theta'"
    )
