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


def checked(equations: Equations) -> Equations:
    """The equations as exact expressions in this package's symbols.

    Raises `InputError` if they are malformed, and `UnsupportedError` with the condition that they fail.
    """
    if equations is WATER:
        return equations
    if not isinstance(equations, Equations):
        raise InputError(f"equations must be an asymkit.Equations, not a {type(equations).__name__}")
    read = Equations(**{f.name: _read(f.name, getattr(equations, f.name)) for f in fields(equations)})
    require_conditions(read)
    return read


def changes(equations: Equations) -> Mapping[str, str] | None:
    """Those that are not water's, as text that `Equations` reads back. It is None if there are none."""
    names = [f.name for f in fields(equations) if getattr(equations, f.name) != getattr(WATER, f.name)]
    if not names:
        return None
    from asymkit.notation.writing.text import text

    return Frozen({name: text(getattr(equations, name)) for name in names})


@lru_cache(maxsize=32)
def has_water_stokes_wave(equations: Equations) -> bool:
    """Whether they are water's at B = 0, so that its known limits of steepness and energy apply."""
    pairs = ((getattr(equations, f.name), getattr(WATER, f.name)) for f in fields(equations))
    return all(own == water or sp.expand((own - water).xreplace({B: 0})) == 0 for own, water in pairs)


def _read(name: str, value: Any) -> sp.Expr:
    """Symbols are known by their names, so a user's own Symbol("q") is the speed. A float is the decimal it shows."""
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

    rules = {number: sp.Rational(exact(str(number), "a number")) for number in value.atoms(sp.Float)}
    for symbol in sorted(value.atoms(sp.Symbol, AppliedUndef), key=str):
        known = _SYMBOLS.get(symbol.name.rstrip("'")) if symbol.is_Symbol else None
        primes = symbol.name.count("'")
        if known is None or (primes and not isinstance(known, Jet)):
            raise InputError(
                f"`{name}` holds {symbol}, which has no value: the symbols are {', '.join(_SYMBOLS)}, "
                "with primes for derivatives, as in theta'"
            )
        rules[symbol] = known.prime(primes) if primes else known
    if value.has(sp.Derivative, sp.Integral, sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(f"`{name}` must be a finite, local expression, with primes for derivatives, as in theta'")
    # In sin and cos, which every kind of real number has.
    return value.xreplace(rules).rewrite([sp.tan, sp.cot, sp.sec, sp.csc], "sincos")
