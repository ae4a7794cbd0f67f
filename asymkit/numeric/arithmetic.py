"""The kinds of number that kernels and power series compute with: doubles, rationals, balls and their midpoints."""

from functools import cache
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import to_arb, working_digits

ELEMENTARY = ("exp", "log", "sin", "cos")
"""The functions in which all others are written."""

_GUARD_DIGITS = 5
"""SymPy evaluates a constant to this many digits beyond the working precision, so its error is below one rounding."""

_GUARD_BITS = 20
"""Bits beyond the working precision that hold those digits on their way into a ball."""

_ARGUMENT = sp.Dummy()
"""Stands in for the argument of a function that is being rewritten, which SymPy would otherwise rewrite too."""

_KNOWN_TO_NUMPY = (np.ndarray, float, complex, int, np.number)
"""NumPy has the elementary functions of these. For an array of balls it calls the method of each."""


def apply(name: str, value: Any) -> Any:
    """An elementary function of a float, an array, a ball, an array of balls or a series."""
    if isinstance(value, _KNOWN_TO_NUMPY):
        return getattr(np, name)(value)
    # Balls and series have these functions as methods.
    return getattr(value, name)()


def elementary(expression: sp.Expr) -> sp.Expr:
    """Rewrite in exp, log, sin, cos and powers, which doubles, balls and series all have."""
    return expression.replace(_needs_rewriting, _rewritten)


def _is_elementary(call: sp.Expr) -> bool:
    return call.func.__name__ in ELEMENTARY


def _needs_rewriting(part: sp.Expr) -> bool:
    # A constant such as atan(2) may stay, because SymPy evaluates it.
    return part.is_Function and not _is_elementary(part) and not part.is_number


def _rewritten(call: sp.Expr) -> sp.Expr:
    return _formula(call.func).xreplace({_ARGUMENT: call.args[0]})


@cache
def _formula(function: Any) -> sp.Expr:
    """In exponentials or else in logarithms."""
    for target in (sp.exp, sp.log):
        formula = function(_ARGUMENT).rewrite(target)
        calls = formula.atoms(sp.Function)
        if all(map(_is_elementary, calls)):
            return formula
    raise UnsupportedError(f"the function {function} is not supported")


class Arithmetic:
    """A kind of number. Each kind must say how it reads an exact number, and may change the rest."""

    def number(self, value: Any) -> Any:
        """An exact constant as a number of this kind."""
        raise NotImplementedError

    def function(self, function: Any, *arguments: Any) -> Any:
        """One of SymPy's elementary functions at numbers of this kind. A power is u^p = exp(p log u)."""
        if function is sp.Pow:
            base, exponent = arguments
            return apply("exp", exponent * apply("log", base))
        return apply(function.__name__, arguments[0])

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        """What a power series stores, once it has found `value` as the coefficient of `expression` at `order`."""
        return value


class _Doubles(Arithmetic):
    """Python's floats: real where the number is, otherwise complex."""

    def number(self, value: Any) -> Any:
        if isinstance(value, sp.Expr) and not value.is_real:
            return complex(value)
        return float(value)


class _Rationals(Arithmetic):
    """python-flint's exact fractions."""

    def number(self, value: Any) -> flint.fmpq:
        return flint.fmpq(int(value.numerator), int(value.denominator))

    def function(self, function: Any, *arguments: Any) -> flint.fmpq:
        """Only 1^p = 1, which starts the binomial series of (1 + u)^p. Other values are irrational in general."""
        if function is sp.Pow and arguments[0] == 1:
            return flint.fmpq(1)
        name = "a power" if function is sp.Pow else function.__name__
        raise UnsupportedError(f"{name} of {arguments[0]} is not supported in exact rational arithmetic")


class _Balls(Arithmetic):
    """python-flint balls at the working precision: real where the number is, otherwise complex."""

    def number(self, value: Any) -> Any:
        if not isinstance(value, sp.Expr) or value.is_Rational:
            return to_arb(value)
        real, imaginary = _evaluated(value)
        # The parts arrive with no radius. The factor 1 ± 2^-precision gives them one.
        rounding = flint.arb(1, (1, -flint.ctx.prec))
        if imaginary == 0:
            return real * rounding
        return flint.acb(real, imaginary) * rounding


class _Midpoints(_Balls):
    """Balls used as floating-point numbers, for long recurrences in which radii would swamp the values."""

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        return value.mid()


def _evaluated(constant: sp.Expr) -> list[flint.arb]:
    """The real and imaginary parts of a constant, to a little more than the working precision."""
    digits = int(working_digits()) + _GUARD_DIGITS
    parts = constant.evalf(digits).as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        raise UnsupportedError(f"{constant} is not a finite number")
    bits = flint.ctx.prec + _GUARD_BITS
    return [to_arb(part._to_mpmath(bits)) for part in parts]


DOUBLES = _Doubles()
RATIONALS = _Rationals()
BALLS = _Balls()
MIDPOINTS = _Midpoints()
