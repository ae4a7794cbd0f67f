"""Working precision, and the passage between exact numbers, python-flint and mpmath."""

import copyreg
import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from numbers import Rational
from typing import Any

import flint
import mpmath
from mpmath.libmp import from_man_exp

from asymkit.errors import ConvergenceError
from asymkit.turns import own_turn

_BITS_PER_DIGIT = math.log2(10)

_GUARD_BITS = 8
"""Bits beyond the digits asked for, so that a few roundings leave the last digit alone."""

_SERIES_CAP = 2**20
"""python-flint cuts every series at its `cap` without a word. This is beyond any length that is used."""


@contextmanager
def working_precision(digits: float) -> Iterator[None]:
    """Set the precision of mpmath and python-flint within the block, and restore both after it.

    Each library keeps one precision for the whole process, so asymkit's threads take turns. A thread of the caller's
    cannot be made to wait. If it has changed a setting, its change stands, and the block raises `ConvergenceError`.
    """
    bits = math.ceil(digits * _BITS_PER_DIGIT) + _GUARD_BITS
    with own_turn():
        threads = threading.active_count()
        restored = _settings()
        try:
            _apply([bits, bits, _SERIES_CAP])
            ours = _marks()
            try:
                yield
            finally:
                alone = max(threads, threading.active_count()) == 1
                changed = [not alone and now != mark for now, mark in zip(_marks(), ours, strict=True)]
                choices = zip(_settings(), changed, restored, strict=True)
                restored = [now if is_theirs else old for now, is_theirs, old in choices]
        finally:
            _apply(restored)
    if any(changed):
        raise ConvergenceError(
            "another thread changed the precision of mpmath or python-flint during the computation, "
            "so its digits cannot be trusted: run one of the two in a process of its own"
        )


def _settings() -> list[int]:
    return [mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap]


def _apply(settings: Sequence[int]) -> None:
    mpmath.mp.prec, flint.ctx.prec, flint.ctx.cap = settings


def _marks() -> tuple[int, int, int]:
    """The settings by which a change is noticed. SymPy's `nroots` restores mpmath's digits, and not its very bits."""
    return mpmath.mp.dps, flint.ctx.prec, flint.ctx.cap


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


def widened(value: flint.acb, digits: int) -> flint.acb:
    """The ball of a number that is right to this many digits of its modulus."""
    error = flint.arb(0, abs(value) * flint.arb(10) ** -digits)
    return value + flint.acb(error, error)


def _midpoint(ball: flint.arb) -> mpmath.mpf:
    middle = ball.mid()
    if not middle.is_finite():
        return mpmath.nan
    mantissa, exponent = middle.man_exp()
    return mpmath.mp.make_mpf(from_man_exp(int(mantissa), int(exponent)))


def _pickled_whole(number: Any) -> tuple[Any, ...]:
    """mpmath's own recipe for a copy of `number`, and then its unrounded bits to put in the copy."""
    slot = "_mpc_" if isinstance(number, mpmath.mpc) else "_mpf_"
    make, arguments = number.__reduce__()
    return make, arguments, (None, {slot: getattr(number, slot)})


# From version 1.4, mpmath rounds a number to the current precision as it is unpickled or copied, and earlier versions
# restore its state. Results and tasks hold such numbers anywhere. The pickles still need nothing but mpmath to load.
if not hasattr(mpmath.mpf, "__setstate__"):
    copyreg.pickle(mpmath.mpf, _pickled_whole)
    copyreg.pickle(mpmath.mpc, _pickled_whole)
