"""The kinds of number that kernels and power series compute with."""

from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import to_arb, working_digits

ELEMENTARY = ("exp", "log", "sin", "cos")


def apply(name: str, value: Any) -> Any:
    """An elementary function of a float, an array, a ball, an array of balls or a series."""
    method = getattr(value, name, None)
    return method() if method else getattr(np, name)(value)


def elementary(expression: sp.Expr) -> sp.Expr:
    """Rewrite in exp, log, sin, cos and powers, which every kind of number has."""

    def rewritten(call: sp.Expr) -> sp.Expr:
        for target in (sp.exp, sp.log):
            plain = call.func(_ARGUMENT).rewrite(target)
            if all(f.func.__name__ in ELEMENTARY for f in plain.atoms(sp.Function)):
                return plain.xreplace({_ARGUMENT: call.args[0]})
        raise UnsupportedError(f"the function {call.func} is not supported")

    return expression.replace(
        lambda e: e.is_Function and e.func.__name__ not in ELEMENTARY and not e.is_number, rewritten
    )


_ARGUMENT = sp.Dummy()


class Arithmetic:
    """The common part: each kind says only how it reads an exact number."""

    def number(self, value: Any) -> Any:
        raise NotImplementedError

    def function(self, function: Any, *arguments: Any) -> Any:
        if function is sp.Pow:
            return apply("exp", arguments[1] * apply("log", arguments[0]))
        return apply(function.__name__, arguments[0])

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        return value


class _Doubles(Arithmetic):
    def number(self, value: Any) -> Any:
        if isinstance(value, sp.Expr) and not value.is_real:
            return complex(value)
        return float(value)


class _Rationals(Arithmetic):
    def number(self, value: Any) -> flint.fmpq:
        return flint.fmpq(int(value.numerator), int(value.denominator))


class _Balls(Arithmetic):
    """python-flint balls at the working precision: real where the number is, otherwise complex."""

    def number(self, value: Any) -> Any:
        if not isinstance(value, sp.Expr) or value.is_Rational:
            return to_arb(value)
        digits = int(working_digits()) + 5
        real, imaginary = (to_arb(part._to_mpmath(flint.ctx.prec + 20)) for part in _parts(value, digits))
        rounding = flint.arb(1, (1, -flint.ctx.prec))
        return real * rounding if imaginary == 0 else flint.acb(real, imaginary) * rounding


class _Midpoints(_Balls):
    """Balls used as floating-point numbers, for long recurrences in which radii would swamp the values."""

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        return value.mid()


def _parts(value: sp.Expr, digits: int) -> tuple[sp.Expr, sp.Expr]:
    real, imaginary = value.evalf(digits).as_real_imag()
    if not (real.is_Number and imaginary.is_Number and real.is_finite and imaginary.is_finite):
        raise UnsupportedError(f"{value} is not a finite number")
    return real, imaginary


DOUBLES, RATIONALS, BALLS, MIDPOINTS = _Doubles(), _Rationals(), _Balls(), _Midpoints()
