"""Exact forms for numbers that are known to many digits.

A fraction is found from the continued fraction. A root is found by testing small powers of the number for a fraction.
"""

from fractions import Fraction

import flint
import mpmath
import sympy as sp
from mpmath.libmp import to_rational

from asymkit.numeric.precision import to_mp

_LARGEST_DENOMINATOR = 10**9
"""Such fractions lie about 10^-18 apart, so one can hardly match 40 digits by chance."""

_SMALLEST_FRACTION = 1e-12
_LARGEST_FRACTION = 1e12
"""The sizes between which a fraction is sought. A large number spends its digits on its whole part."""

_ROOT_DEGREES = (2, 3, 4)
"""The roots that are tried."""

_ANGLE_DENOMINATORS = (1, 2, 3, 4, 6)
"""A root's argument must be a multiple of π over one of these, so that its sine and cosine are plain surds."""

_LOST_DIGITS = 2
"""Allowed for the error that a power of the number adds."""

_SPARE_DIGITS = 5
"""Carried by a float beyond those that are known, so that its rounding costs none of them."""


def recognised(value: flint.acb, digits: int) -> sp.Expr:
    """A Gaussian rational, or a small root of one, if it matches to `digits` (40 or more); else floats."""
    number = to_mp(flint.acb(value))
    if not number:
        return sp.S.Zero
    exact = _exact_form(number, digits - _LOST_DIGITS)
    if exact is not None:
        return exact
    noise = _noise(abs(number), digits)
    real = _float(number.real, noise, digits)
    imaginary = _float(number.imag, noise, digits)
    return real + sp.I * imaginary


def rounded(expression: sp.Expr, digits: int) -> sp.Expr:
    """The floats of an expression, cut to the digits that may be shown."""
    shorter = {number: sp.Float(number, digits) for number in expression.atoms(sp.Float)}
    return expression.xreplace(shorter)


def _exact_form(number: mpmath.mpc, digits: int) -> sp.Expr | None:
    """The number z as a + ib, or else from z^m = a + ib as

        z = (a² + b²)^(1/2m) (cos θ + i sin θ),

    where a, b and θ/π are fractions.
    """
    for degree in (1, *_ROOT_DEGREES):
        power = number**degree
        noise = _noise(abs(power), digits)
        real = _fraction(power.real, noise)
        imaginary = _fraction(power.imag, noise)
        if real is None or imaginary is None:
            continue
        if degree == 1:
            return real + sp.I * imaginary
        # The power does not say which of its m roots the number is. The argument does.
        theta = mpmath.arg(number)
        half_turns = _fraction(theta / mpmath.pi, _noise(1, digits))
        if half_turns is not None and half_turns.q in _ANGLE_DENOMINATORS:
            modulus = sp.root(real**2 + imaginary**2, 2 * degree)
            angle = sp.pi * half_turns
            return modulus * (sp.cos(angle) + sp.I * sp.sin(angle))
    return None


def _noise(size: mpmath.mpf, digits: int) -> mpmath.mpf:
    """The error of a number of this size that is known to `digits`."""
    return size * mpmath.mpf(10) ** -digits


def _fraction(part: mpmath.mpf, noise: mpmath.mpf) -> sp.Rational | None:
    """A fraction within `noise` of a real number, with so few digits that it could hardly fit by chance."""
    if abs(part) < noise:
        return sp.S.Zero
    if not _SMALLEST_FRACTION < abs(part) < _LARGEST_FRACTION:
        return None
    # A binary float is exactly a fraction, and the best simpler one comes from its continued fraction.
    numerator, denominator = to_rational(part._mpf_)
    binary = Fraction(int(numerator), int(denominator))
    nearest = binary.limit_denominator(_LARGEST_DENOMINATOR)
    if abs(to_mp(nearest) - part) < noise:
        return sp.Rational(nearest.numerator, nearest.denominator)
    return None


def _float(part: mpmath.mpf, noise: mpmath.mpf, digits: int) -> sp.Expr:
    """A real number as a float, or exactly zero if it is only noise."""
    if abs(part) > noise:
        return sp.Float(part, digits + _SPARE_DIGITS)
    return sp.S.Zero
