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

_BITS_PER_DIGIT = math.log2(10)

_GUARD_BITS = 8
"""Bits beyond the digits asked for, so that a few roundings leave the last digit alone."""

_SERIES_CAP = 2**20
"""python-flint cuts every series at its `cap` without a word. This is beyond any length that is used."""

# Both libraries keep one precision for the whole process, so threads take turns.
_turn = threading.RLock()


@contextmanager
def working_precision(digits: float) -> Iterator[None]:
    """Set the precision of mpmath and python-flint within the block, and restore both after it."""
    bits = math.ceil(digits * _BITS_PER_DIGIT) + _GUARD_BITS
    with _turn:
        mpmath_bits = mpmath.mp.prec
        flint_bits = flint.ctx.prec
        flint_cap = flint.ctx.cap
        mpmath.mp.prec = bits
        flint.ctx.prec = bits
        flint.ctx.cap = _SERIES_CAP
        try:
            yield
        finally:
            mpmath.mp.prec = mpmath_bits
            flint.ctx.prec = flint_bits
            flint.ctx.cap = flint_cap


def working_digits() -> float:
    """The digits of the enclosing `working_precision` block."""
    return float((flint.ctx.prec - _GUARD_BITS) / _BITS_PER_DIGIT)


def to_arb(value: Any) -> flint.arb:
    """A real number of any type as a python-flint ball. Rationals are rounded once, and a ball gives its midpoint."""
    if isinstance(value, Rational):
        fraction = flint.fmpq(int(value.numerator), int(value.denominator))
        return flint.arb(fraction)
    if isinstance(value, flint.arb):
        return value.mid()
    # python-flint reads a binary float without rounding it, whether it is Python's, mpmath's or SymPy's.
    return flint.arb(value)


def to_mp(value: Any) -> Any:
    """A number of any type as an mpmath number. A ball gives its midpoint, unrounded."""
    if isinstance(value, flint.acb):
        real = _midpoint(value.real)
        imaginary = _midpoint(value.imag)
        # Unlike the constructors, `make_mpc` and `make_mpf` do not round.
        return mpmath.mp.make_mpc((real._mpf_, imaginary._mpf_))
    if isinstance(value, flint.arb):
        return _midpoint(value)
    if isinstance(value, Rational | flint.fmpq | flint.fmpz):
        return mpmath.mpf(int(value.numerator)) / int(value.denominator)
    if isinstance(value, mpmath.mpf | mpmath.mpc):
        return value
    return mpmath.mpmathify(value, strings=False)


def _midpoint(ball: flint.arb) -> mpmath.mpf:
    middle = ball.mid()
    if not middle.is_finite():
        return mpmath.nan
    mantissa, exponent = middle.man_exp()
    return mpmath.mp.make_mpf(from_man_exp(int(mantissa), int(exponent)))
