"""Working precision, and the passage between exact numbers, python-flint and mpmath."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Rational
from typing import Any

import flint
import mpmath
from mpmath.libmp import from_man_exp

# Both libraries keep one precision for the whole process, so threads take turns.
_turn = threading.RLock()


@contextmanager
def working_precision(digits: float) -> Iterator[None]:
    """Set the precision of mpmath and python-flint within the block, and restore both after it."""
    bits = math.ceil(digits * math.log2(10)) + 8
    with _turn:
        before = mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap
        mpmath.mp.prec = flint.ctx.prec = bits
        # python-flint cuts every series at `cap` without a word; series here carry their own length.
        flint.ctx.cap = 2**20
        try:
            yield
        finally:
            mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = before


def working_digits() -> float:
    """The digits of the enclosing `working_precision` block."""
    return float((flint.ctx.prec - 8) / math.log2(10))


def to_arb(value: Any) -> flint.arb:
    """A real number of any type as a python-flint ball. Rationals are rounded once."""
    if isinstance(value, Rational):
        return flint.arb(flint.fmpq(int(value.numerator), int(value.denominator)))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        return flint.arb((int(-mantissa if sign else mantissa), int(exponent)))
    return flint.arb(value)


def to_mp(value: Any) -> Any:
    """A number of any type as an mpmath number. A ball gives its midpoint, unrounded."""
    if isinstance(value, flint.acb):
        return mpmath.mp.make_mpc((to_mp(value.real)._mpf_, to_mp(value.imag)._mpf_))
    if isinstance(value, flint.arb):
        if not value.mid().is_finite():
            return mpmath.nan
        return mpmath.mp.make_mpf(from_man_exp(*map(int, value.mid().man_exp())))
    if isinstance(value, Rational | flint.fmpq | flint.fmpz):
        return mpmath.mpf(int(value.numerator)) / int(value.denominator)
    return value if isinstance(value, mpmath.mpf | mpmath.mpc) else mpmath.mpmathify(value, strings=False)
