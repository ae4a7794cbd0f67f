"""A form in which equal expressions are identical, and a rigorous test that an expression is not zero.

Both are sound. An expansion to 0 is a proof of equality, and a ball that excludes 0 is a proof of the
opposite. What neither settles stays undecided.
"""

import random
from collections.abc import Callable
from math import comb, prod
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision

MOST_TERMS = 200_000
_VARIABLES = sp.symbols("f phi x z")
_CIRCULAR = [sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch]


def _terms_at_most(e: sp.Expr) -> int:
    counts = [_terms_at_most(part) for part in e.args]
    if e.is_Add or e.is_Mul:
        total = sum(counts) if e.is_Add else prod(counts)
    elif e.is_Pow and e.exp.is_Rational:
        total = comb(counts[0] + int(abs(e.exp)), int(abs(e.exp))) if counts[0] > 1 else 1
    else:
        total = 1
    if total > MOST_TERMS:
        raise UnsupportedError(f"multiplied out, it would have more than the limit of {MOST_TERMS} terms")
    return total


def expanded(expression: sp.Expr) -> sp.Expr:
    """Multiplied out, with integrals and sums split term by term, and exponentials of sums as products."""
    _terms_at_most(expression)
    return multiplied_out(_canonical(expression, 0))


def _canonical(e: sp.Expr, depth: int) -> sp.Expr:
    if e.is_Atom or isinstance(e, Element):
        return e
    if isinstance(e, Int):
        lower, upper = (expanded(bound) for bound in e.args[1:])
        # From a common origin, so that adjoining ranges add up.
        integrand = _canonical(e.args[0], depth)
        return _linear(
            integrand,
            (Jet, *_VARIABLES),
            lambda v: (Int(v, 0, upper) if upper else 0) - (Int(v, 0, lower) if lower else 0),
        )
    if isinstance(e, Total):
        index = sp.Symbol(f"index{depth}")
        summand = _canonical(e.args[0].xreplace({e.args[1]: index}), depth + 1)
        return _linear(summand, (index,), lambda v: Total(v, index, *e.args[2:]))
    parts = [_canonical(part, depth) for part in e.args]
    if e.is_Add or e.is_Mul:
        return e.func(*parts)
    if isinstance(e, sp.exp):
        return sp.Mul(*map(sp.exp, sp.Add.make_args(multiplied_out(parts[0]))))
    if e.is_Pow and not e.exp.is_Integer:
        base = multiplied_out(parts[0])
        return sp.Mul(*(base**power for power in sp.Add.make_args(multiplied_out(parts[1]))))
    if isinstance(e, sp.gamma):
        return sp.expand_func(sp.gamma(multiplied_out(parts[0])))
    return parts[0] ** e.exp if e.is_Pow else sp.expand_log(e.func(*map(multiplied_out, parts)))


def _linear(inside: sp.Expr, varying: tuple[Any, ...], operator: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    terms = sp.Add.make_args(multiplied_out(inside))
    pairs = (part.as_independent(*varying, as_Add=False) for part in terms)
    return sp.Add(*(constant * operator(rest) for constant, rest in pairs))


def numerator(expression: sp.Expr) -> sp.Expr:
    """The normal form of an equation: zero where `expression` is, with no sum left in a denominator."""
    value = expanded(expression.rewrite(_CIRCULAR, sp.exp) if expression.has(*_CIRCULAR) else expression)
    for _ in range(20):
        powers: dict[sp.Expr, sp.Expr] = {}
        for part in sp.Add.make_args(value):
            for factor in sp.Mul.make_args(part):
                if factor.is_Pow and factor.base.is_Add and factor.exp.is_Rational and factor.exp < 0:
                    powers[factor.base] = max(powers.get(factor.base, 0), sp.ceiling(-factor.exp))
        if not powers:
            break
        common = sp.Mul(*(base**power for base, power in powers.items()))
        value = expanded(sp.Add(*(part * common for part in sp.Add.make_args(value))))
    return value


def certainly_nonzero(expression: sp.Expr) -> bool:
    """Whether interval arithmetic shows a point at which it is not zero.

    Integrals, sums and terms of a series count as independent symbols.
    """
    if expression.is_zero:
        return False
    if all(
        f.is_Rational or (f.as_base_exp()[0].is_Symbol and f.as_base_exp()[1].is_Integer) or f is sp.I
        for p in sp.Add.make_args(expression)
        for f in sp.Mul.make_args(p)
    ):
        return True  # Distinct monomials cannot cancel.
    opaque = sorted(expression.atoms(Int, Total, Element, sp.gamma), key=sp.default_sort_key)
    kernel = Kernel([expression.xreplace({atom: sp.Dummy() for atom in opaque})])
    choose = random.Random(1)
    with working_precision(80):
        for _ in range(3):
            point = {s: flint.acb(choose.randrange(2**19, 2**20)) / 2**20 for s in kernel.symbols}
            (value,) = kernel(point, BALLS)
            if value.is_finite() and not value.contains(0):
                return True
    return False
