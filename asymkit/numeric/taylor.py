"""Taylor-series steps for scalar ODEs, in python-flint series at the working precision.

A step's length is chosen after its series is known, from the size of the last coefficients (Jorba and Zou 2005).
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import flint

Series = Any
"""A ``flint.arb_series`` or a ``flint.acb_series``. Its `prec` is its length."""

_LONGEST_STEP = 1e10
"""What a polynomial is allowed, since nothing else bounds it."""


def length_for(digits: float) -> int:
    """The length of series for steps that are right to `digits`.

    At 1.5 terms a digit a step covers about a fifth of the radius of convergence. Longer series would take fewer
    steps, but cost more than they save. The constant serves few digits, where each step has a fixed overhead.
    """
    return int(1.5 * digits) + 12


def series(coefficients: Iterable[Any], length: int) -> Series:
    """A real series of exactly this length, without the radii of its coefficients."""
    return flint.arb_series([flint.arb(c).mid() for c in coefficients][:length], prec=length)


def resized(values: Series, length: int) -> Series:
    """A real or complex series cut, or padded with zeros, to this length. Its radii are dropped."""
    return type(values)([c.mid() for c in values.coeffs()[:length]], prec=length)


def value_at(values: Series, x: Any) -> Any:
    """The sum of the series at x."""
    polynomial = flint.acb_poly if isinstance(values, flint.acb_series) else flint.arb_poly
    return polynomial(values.coeffs())(x).mid()


def compose(outer: flint.arb_poly, inner: Series) -> Series:
    """outer(inner - inner(0))."""
    length = inner.prec
    offset = series([0, *inner.coeffs()[1:]], length)
    padded = flint.arb_series(outer.coeffs()[:length], prec=length)
    if outer.length() < 2 or offset.length() == 0:
        return series(outer.coeffs()[:1], length)
    if offset.length() == 2 and offset[1] == 1:
        return padded
    return resized(padded(offset), length)


def integrate(rate: Series, start: Any, length: int) -> Series:
    """y with y' = rate and y(0) = start."""
    return resized(rate.integral() + start, length)


def solve_linear(slope: Series, forcing: Series, start: Any) -> Series:
    """y with y' = slope y + forcing and y(0) = start, by an integrating factor."""
    length = min(slope.prec, forcing.prec) + 1
    factor = integrate(slope, 0, length).exp()
    return resized(factor * integrate(forcing / factor, start, length), length)


def solve_nonlinear(rate: Callable[[Series], Sequence[Series]], start: Any, length: int) -> Series:
    """y with y' = f and y(0) = start, where ``rate(y)`` returns f and ∂f/∂y as series as long as y.

    Each of Newton's iterations doubles the number of right coefficients (Brent and Kung 1978).
    """
    if length <= 1:
        return series([start], 1)
    y = resized(solve_nonlinear(rate, start, length // 2), length)
    value, slope = rate(y)
    return resized(solve_linear(slope, value - slope * y, start), length)


def algebraic_root(coefficients: Sequence[Series], first: flint.acb) -> Series:
    """The series y with Σ coefficients[j] y^j = 0 that starts with the simple root `first`, by Newton's method."""
    wanted = min(coefficient.prec for coefficient in coefficients)
    y = flint.acb_series([first], prec=1)
    while y.prec < wanted:
        y = resized(y, min(2 * y.prec, wanted))
        derivatives = [j * coefficient for j, coefficient in enumerate(coefficients)][1:]
        y = y - horner(coefficients, y) / horner(derivatives, y)
    return y


def horner(coefficients: Sequence[Any], y: Any) -> Any:
    """Σ coefficients[j] y^j."""
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * y + coefficient
    return total


def decades(value: Any) -> float:
    """log₁₀ of the size of a ball's midpoint, to within a bit, and without the overflow of a double."""
    mantissa, exponent = abs(value.mid()).mid().man_exp()
    return (mantissa.bit_length() + int(exponent)) * math.log10(2) if mantissa else -math.inf


def reach(values: Series, digits: float, scale: Any) -> float:
    """How far the series can be summed with an error `digits` digits below `scale`.

    If |cₖ| ≤ scale/ρᵏ, the error of n terms at a distance h is about scale (h/ρ)ⁿ. The radius ρ is taken from the
    last third of the coefficients, because a series may have long runs of zeros.
    """
    length = values.prec
    size = decades(flint.arb(abs(scale)))
    last_third = range(max(2 * length // 3, 1), values.length())
    radius = min(((size - decades(values[k])) / k for k in last_third), default=math.inf)
    return 10 ** min(radius - digits / length, math.log10(_LONGEST_STEP))
