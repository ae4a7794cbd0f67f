"""Taylor-series steps for scalar ODEs, in python-flint series at the working precision."""

from collections.abc import Callable, Iterable
from typing import Any

import flint
import numpy as np

from asymkit.numeric.fourier import log_sizes

Series = Any
"""A ``flint.arb_series``."""


def series(coefficients: Iterable[Any], length: int) -> Series:
    """A series of exactly this length, without the radii of its coefficients."""
    return flint.arb_series([flint.arb(c).mid() for c in coefficients][:length], prec=length)


def coefficient(values: Series, index: int) -> flint.arb:
    """A coefficient; python-flint leaves out trailing zeros."""
    return values[index] if index < values.length() else flint.arb(0)


def value_at(values: Series, x: Any) -> flint.arb:
    """The sum of the series at x."""
    return flint.arb_poly(values.coeffs())(x).mid()


def compose(outer: Series, inner: Series, length: int) -> Series:
    """outer(inner - inner(0))."""
    offset = series([0, *inner.coeffs()[1:]], length)
    if offset.length() == 2 and offset[1] == 1:
        return series(outer.coeffs(), length)
    whole = series(outer.coeffs(), length)(offset).coeffs() if offset.length() else outer.coeffs()[:1]
    return series(whole, length)


def integrate(rate: Series, start: Any, length: int) -> Series:
    """y with y' = rate and y(0) = start."""
    return series((series(rate.coeffs(), length).integral() + start).coeffs(), length)


def solve_linear(slope: Series, forcing: Series, start: Any, length: int) -> Series:
    """y with y' = slope y + forcing and y(0) = start, by an integrating factor."""
    growth = integrate(slope, 0, length)
    return series((growth.exp() * integrate(forcing * (-growth).exp(), start, length)).coeffs(), length)


def solve_nonlinear(rate: Callable[[Series, int], Iterable[Series]], start: Any, length: int) -> Series:
    """y with y' = f and y(0) = start, where ``rate(y, length)`` returns f and ∂f/∂y.

    Each of Newton's iterations doubles the number of right coefficients.
    """
    if length <= 1:
        return series([start], 1)
    y = series(solve_nonlinear(rate, start, length // 2).coeffs(), length)
    value, slope = rate(y, length)
    return solve_linear(slope, value - slope * y, start, length)


def solve_singular(slope: Series, forcing: Series, index: int, at: Any, value: Any) -> Series | None:
    """y with x y' = slope y + forcing and y(at) = value, where slope(0) is the whole number `index`.

    Returns None if the solution has a logarithm.
    """
    length = forcing.prec
    growth = integrate(series(slope.coeffs()[1:], length), 0, length).exp()
    terms = (forcing / growth).coeffs()
    if abs(terms[index]) > abs(terms[0]) * flint.arb(2) ** (-flint.ctx.prec // 3):
        return None
    particular = growth * series((c / (k - index) if k != index else 0 for k, c in enumerate(terms)), length)
    free = growth * series([0] * index + [1], length)
    return series((particular + free * ((value - value_at(particular, at)) / value_at(free, at))).coeffs(), length)


def reach(values: Series, digits: float, scale: Any) -> float:
    """How far the series can be summed with an error `digits` digits below `scale`."""
    top = np.arange(max(values.prec - 4, 1), values.prec)
    sizes = log_sizes(np.array([flint.arb(scale), *(coefficient(values, int(k)) for k in top)], dtype=object))
    return float(10 ** min(((sizes[0] - digits - sizes[1:]) / top).min(), 10))
