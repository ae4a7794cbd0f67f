"""Exact forms for numbers that are known to many digits."""

from fractions import Fraction

import flint
import mpmath
import sympy as sp

from asymkit.numeric.precision import to_mp


def _rational(part: mpmath.mpf, size: mpmath.mpf, digits: int) -> sp.Rational | None:
    """A fraction with so few digits that it could hardly fit by chance."""
    if abs(part) < size * mpmath.mpf(10) ** -digits:
        return sp.S.Zero
    if not 1e-12 < abs(part) < 1e12:
        return None
    sign, mantissa, exponent, _ = part._mpf_
    near = ((-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)).limit_denominator(10**9)
    return (
        sp.Rational(near.numerator, near.denominator)
        if abs(to_mp(near) - part) < size * mpmath.mpf(10) ** -digits
        else None
    )


def recognised(value: flint.acb, digits: int) -> sp.Expr:
    """A Gaussian rational, or a small root of one, if it matches to `digits` (40 or more); else floats."""
    number = to_mp(flint.acb(value))
    if not number:
        return sp.S.Zero
    for degree in (1, 2, 3, 4):
        power = number**degree
        real, imaginary = (_rational(part, abs(power), digits - 2) for part in (power.real, power.imag))
        if real is None or imaginary is None:
            continue
        if degree == 1:
            return real + sp.I * imaginary
        turns = _rational(mpmath.arg(number) / mpmath.pi, mpmath.mpf(1), digits - 2)
        if turns is not None and 12 % turns.q == 0 and turns.q < 12:
            return sp.root(real**2 + imaginary**2, 2 * degree) * (sp.cos(sp.pi * turns) + sp.I * sp.sin(sp.pi * turns))
    parts = [
        sp.Float(p, digits + 5) if abs(p) > abs(number) * mpmath.mpf(10) ** -digits else 0
        for p in (number.real, number.imag)
    ]
    return parts[0] + sp.I * parts[1]


def rounded(expression: sp.Expr, digits: int) -> sp.Expr:
    """The floats of an expression, cut to the digits that may be shown."""
    return expression.xreplace({number: sp.Float(number, digits) for number in expression.atoms(sp.Float)})
