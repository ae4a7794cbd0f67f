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

_TERMS_PER_DIGIT = 1.5
"""A step then covers about a fifth of the radius of convergence. Longer series would take fewer steps, but cost more
than they save."""

_EXTRA_TERMS = 12
"""These serve few digits, where each step has a fixed overhead."""


def length_for(digits: float) -> int:
    """The length of series for steps that are right to `digits`."""
    return int(_TERMS_PER_DIGIT * digits) + _EXTRA_TERMS


def series(coefficients: Iterable[Any], length: int) -> Series:
    """A real series of exactly this length, without the radii of its coefficients."""
    midpoints = [flint.arb(c).mid() for c in coefficients]
    return flint.arb_series(midpoints[:length], prec=length)


def resized(values: Series, length: int) -> Series:
    """A real or complex series cut, or padded with zeros, to this length. Its radii are dropped."""
    midpoints = [c.mid() for c in values.coeffs()[:length]]
    return type(values)(midpoints, prec=length)


def value_at(values: Series, x: Any) -> Any:
    """The sum of the series at x."""
    polynomial = flint.acb_poly if isinstance(values, flint.acb_series) else flint.arb_poly
    return polynomial(values.coeffs())(x).mid()


def compose(outer: flint.arb_poly, inner: Series) -> Series:
    """outer(inner - inner(0))."""
    length = inner.prec
    offset = series([0, *inner.coeffs()[1:]], length)
    padded = flint.arb_series(outer.coeffs()[:length], prec=length)
    is_constant = outer.degree() < 1 or offset.length() == 0
    if is_constant:
        return series(outer.coeffs()[:1], length)
    # The offset is often the variable itself, and a composition is dear.
    is_identity = offset.length() == 2 and offset[1] == 1
    if is_identity:
        return padded
    return resized(padded(offset), length)


def integrate(rate: Series, start: Any, length: int) -> Series:
    """y with y' = rate and y(0) = start."""
    return resized(rate.integral() + start, length)


def solve_linear(slope: Series, forcing: Series, start: Any) -> Series:
    """y with y' = slope y + forcing and y(0) = start, by an integrating factor."""
    length = min(slope.prec, forcing.prec) + 1
    factor = integrate(slope, 0, length).exp()
    amplitude = integrate(forcing / factor, start, length)
    return resized(factor * amplitude, length)


def solve_nonlinear(rate: Callable[[Series], Sequence[Series]], start: Any, length: int) -> Series:
    """y with y' = f and y(0) = start, where ``rate(y)`` returns f and ∂f/∂y as series as long as y.

    Each of Newton's iterations doubles the number of right coefficients (Brent and Kung 1978).
    """
    if length <= 1:
        return series([start], 1)
    first_half = solve_nonlinear(rate, start, length // 2)
    guess = resized(first_half, length)
    # About the guess, y' = f + (∂f/∂y)(y - guess).
    value, slope = rate(guess)
    y = solve_linear(slope, value - slope * guess, start)
    return resized(y, length)


def algebraic_root(coefficients: Sequence[Series], first: flint.acb) -> Series:
    """The series y with Σ coefficients[j] y^j = 0 that starts with the simple root `first`, by Newton's method."""
    wanted = min(coefficient.prec for coefficient in coefficients)
    y = flint.acb_series([first], prec=1)
    derivative = [j * coefficient for j, coefficient in enumerate(coefficients[1:], 1)]
    while y.prec < wanted:
        # Each iteration doubles the number of right coefficients.
        y = resized(y, min(2 * y.prec, wanted))
        y = y - horner(coefficients, y) / horner(derivative, y)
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
    if not mantissa:
        return -math.inf
    bits = mantissa.bit_length() + int(exponent)
    return float(bits * math.log10(2))


def reach(values: Series, digits: float, scale: Any) -> float:
    """How far the series can be summed with an error `digits` digits below `scale`.

    If |cₖ| ≤ scale/ρᵏ, the error of n terms at a distance h is about scale (h/ρ)ⁿ. The radius ρ is taken from the
    last third of the coefficients, because a series may have long runs of zeros.
    """
    length = values.prec
    log_scale = decades(flint.arb(abs(scale)))
    first = max(2 * length // 3, 1)
    log_radius = math.inf
    for k in range(first, values.length()):
        log_decay = log_scale - decades(values[k])
        log_radius = min(log_radius, log_decay / k)
    log_step = log_radius - digits / length
    return 10 ** min(log_step, math.log10(_LONGEST_STEP))
