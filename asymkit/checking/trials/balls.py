"""Arithmetic on the values of a trial: balls, and Taylor series of balls."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import flint

from asymkit.checking.trials.worlds import NoValueError, Value
from asymkit.numeric.checked import checked, digits_within

WORKING_DIGITS = 64
"""The precision of every trial. It leaves 40 digits after the cancellation in a high derivative."""

_CLEARLY = 1000
"""A ball is clearly not zero if it lies this many radii away. Radii of quadratures and solvers are only estimates."""

_SHOWN_DIGITS = 5

_LARGEST_POWER = 1000
"""A whole power of a series up to this is found by products, which hold even where the series starts with zero."""


def coefficients(value: Value) -> list[flint.acb]:
    return value.coeffs() if isinstance(value, flint.acb_series) else [value]


def from_coefficients(parts: Iterable[Any], length: int) -> Value:
    """A series of this length. One of length 1 is a plain ball, which is quicker."""
    series = flint.acb_series(list(parts)[:length], prec=length)
    return series if length > 1 else series[0]


def identity(x: flint.acb, length: int) -> Value:
    """The variable itself, about x."""
    return from_coefficients([x, 1], length)


def differentiated(value: Value, length: int) -> Value:
    """The derivative of a series that is one longer than `length`."""
    return from_coefficients((j * part for j, part in enumerate(coefficients(value)[1:], 1)), length)


def integrated(value: Value, length: int) -> Value:
    """The integral from the point, of a series that is one shorter than `length`."""
    return from_coefficients([0, *(part / j for j, part in enumerate(coefficients(value), 1))], length)


def composed(polynomial: flint.acb_poly, value: Value) -> Value:
    """polynomial(value), by way of the polynomial's Taylor series at the value's first term."""
    if isinstance(value, flint.acb):
        return polynomial(value)
    shifted = polynomial(flint.acb_poly([value[0], 1]))
    return from_coefficients(shifted.coeffs(), value.prec)(offset(value))


def offset(series: flint.acb_series) -> flint.acb_series:
    """The series less its first term, which is then exactly zero, as a composition needs."""
    return flint.acb_series([0, *series.coeffs()[1:]], prec=series.prec)


def each(function: Callable[[flint.acb], Any], value: Value) -> Value:
    """A real-linear function, such as conjugation, of a series in a real variable."""
    if isinstance(value, flint.acb_series):
        return flint.acb_series([function(part) for part in value.coeffs()], prec=value.prec)
    return flint.acb(function(value))


def whole(value: Value) -> int | None:
    """The whole number that it is exactly, if it is one."""
    if isinstance(value, flint.acb) and value.imag == 0 and value.real.is_integer():
        return int(value.real.unique_fmpz())
    return None


def power(base: Value, exponent: Value) -> Value:
    """On the principal branch."""
    if isinstance(base, flint.acb) and isinstance(exponent, flint.acb):
        return base**exponent
    times = whole(exponent)
    if times is None or abs(times) > _LARGEST_POWER:
        return (exponent * base.log()).exp()
    square = base if times >= 0 else 1 / base
    result = flint.acb(1)
    for bit in f"{abs(times):b}":
        result = result * result * square if bit == "1" else result * result
    return result


FUNCTIONS: dict[str, Callable[[Value], Value]] = {
    "exp": lambda u: u.exp(),
    "log": lambda u: u.log(),
    "sin": lambda u: u.sin(),
    "cos": lambda u: u.cos(),
    "tan": lambda u: u.tan(),
    "atan": lambda u: u.atan(),
    "erf": lambda u: u.erf(),
    "erfc": lambda u: u.erfc(),
    "erfi": lambda u: u.erfi(),
    "gamma": lambda u: u.gamma(),
    "factorial": lambda u: (u + 1).gamma(),
    "conjugate": lambda u: each(flint.acb.conjugate, u),
    "re": lambda u: each(lambda part: part.real, u),
    "im": lambda u: each(lambda part: part.imag, u),
    "arg": lambda u: each(lambda part: part.imag, u.log()),
    "Abs": lambda u: flint.acb(abs(u)) if isinstance(u, flint.acb) else each(lambda part: part.real, u.log()).exp(),
}
"""By SymPy's name. Other functions are first written in exponentials or logarithms."""


def within(value: Any, error: Any) -> flint.acb:
    """A ball that is widened by `error`. A part that is exactly zero stays so, since it settles the side of a cut."""
    ball = flint.acb(value)
    spread = flint.arb(0, abs(flint.acb(error)).upper())
    real, imaginary = (part if part == 0 and ball != 0 else part + spread for part in (ball.real, ball.imag))
    return flint.acb(real, imaginary)


def to_digits(value: Any, digits: float) -> flint.acb:
    """The ball of a number that is right to this many digits."""
    ball = flint.acb(value)
    return within(ball, ball * flint.arb(10) ** (1 - digits))


def from_decimal(numeral: str) -> flint.acb:
    return flint.acb(flint.fmpq(*Decimal(numeral).as_integer_ratio()))


def is_clearly_nonzero(value: flint.acb) -> bool:
    """Whether either part is."""
    return any(abs(part.mid()) > _CLEARLY * part.rad() for part in (value.real, value.imag))


def digits_above(size: flint.acb, uncertain: flint.acb) -> float:
    """By how many digits `size` exceeds the largest value that `uncertain` may have."""
    bound = abs(uncertain).upper()
    if bound == 0:
        return WORKING_DIGITS
    ratio = abs(size.mid()) / bound
    return min(float(ratio.log().mid()) / math.log(10), WORKING_DIGITS) if ratio > 0 else -math.inf


def finite(value: flint.acb) -> flint.acb:
    if not value.is_finite():
        raise NoValueError("it has no finite value on the solution")
    return value


def shown(value: flint.acb) -> str:
    """Its first few digits, as far as they are certain. A part that may be zero is left out."""
    parts = []
    for part, unit in ((value.real, ""), (value.imag, "i")):
        if is_clearly_nonzero(flint.acb(part)):
            digits = digits_within(part.mid(), part.rad(), _SHOWN_DIGITS)
            parts.append(f"{checked(part.mid(), digits)}{unit}")
    return " + ".join(parts).replace("+ -", "- ") or "0"
