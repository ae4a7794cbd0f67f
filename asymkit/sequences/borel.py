"""Borel–Padé analysis of a series Σ a_n ε^n (Bender and Orszag 1978, chapter 8).

The Borel transform B(s) = Σ a_n s^n / n! converges near s = 0, and a Padé approximant continues it beyond.
Its singularities are the singulants χ. Approximants of lower degree show how far each result can be trusted.
"""

import cmath
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.pade import Pade, is_supported
from asymkit.sequences.terms import Terms, read_terms

_LOWEST_DEGREE = 4
"""The least degree of the best approximant, which leaves a degree of two to each of the earlier ones."""

_FEWEST_TERMS = 2 * _LOWEST_DEGREE + 1

_HIGHEST_DEGREE = 60
"""Bounds the cost of the linear systems and of root-finding. Terms that a higher degree would need go unused."""

_LOST_DIGITS = 2
"""A result is shown to at most this many digits fewer than went into it."""

_SHARP = 1e-6
"""A pole with a relative error below this is a true pole. The poles that stand for a cut move far more."""

_VAGUE = 0.15
"""A pole with a relative error above this is no singularity. A branch point needs that much room."""

_SAME_DIRECTION = 0.2
"""A pole within this angle of a nearer singularity is taken to lie on its cut."""

_BEHIND = 0.1
"""A farther pole lies behind another if their ratio has an imaginary part below this, and a real part above it."""

_SHARE_OF_GAP = 10
"""A branch point is not placed more closely than one part in this many of the gap between its first two poles."""

_NOISY_DIGITS = 3
"""A numerator that vanishes to all but this many digits of the terms cancels its pole."""

_HORIZON_PER_DIGIT = 3
_HORIZON_MARGIN = 20
"""exp(-s) hides a pole beyond |s| = 3 digits + 20, since exp(-3) is less than a tenth."""

_END_MARGIN = 40
_END_PER_DEGREE = 5
"""The path runs on beyond where exp(-s) is below the digits wanted, since the numerator may grow like s^degree."""

_ON_PATH = 1e-3
"""A pole within this angle of the path lies on it."""

_OFF_PATH = 0.05
"""A pole beyond this angle is another singularity, which the turned path must not cross. A nearer one is passed."""

_WIDEST_TURN = 0.6
"""The most that the path turns. More would keep farther from the poles, but exp(-s) would oscillate and decay less."""

_MOST_SUM_DIGITS = 60
"""Bounds the cost of the quadrature."""

_QUADRATURE_GUARD = 5
"""Digits beyond those wanted, so that the quadrature's rounding is below them."""

_APPROXIMANT_SAFETY = 4
"""Multiplies the difference between successive sums, which understates the error if they converge slowly."""

_QUADRATURE_SAFETY = 10
"""Multiplies mpmath's estimate of its error, which gives only the order of size."""

_SUM_PARTS = 20
"""A sum is refused unless it is known to one part in this many."""


class _Approximants(NamedTuple):
    """The best approximant, and by which to judge it, the two just before it and one of two thirds its degree."""

    best: Pade
    previous: tuple[Pade, Pade]
    distant: Pade


def _approximants(data: Terms) -> _Approximants:
    degree = min((len(data) - 1) // 2, _HIGHEST_DEGREE)
    transform = _borel_transform(data, 2 * degree + 1)
    if not data.exact:
        while degree > _LOWEST_DEGREE and not is_supported(transform, degree, degree):
            degree -= 1
    return _Approximants(
        best=Pade(transform, degree, data.exact),
        previous=(Pade(transform, degree - 1, data.exact), Pade(transform, degree - 2, data.exact)),
        distant=Pade(transform, degree * 2 // 3, data.exact),
    )


def _borel_transform(data: Terms, count: int) -> list[Any]:
    """The first `count` of a_n/n!. Inexact terms are balls as wide as their rounding."""
    if data.exact:
        values = data.rationals()
    else:
        rounding = flint.arb(1, f"1e-{data.digits}")
        values = [value * rounding for value in data.balls()]
    return [value / math.factorial(n) for n, value in enumerate(values[:count])]


def borel_singularities(terms: Iterable[Any]) -> tuple[Estimate, ...]:
    """The singularities χ of the Borel transform Σ a_n s^n / n! that the terms reveal.

    Parameters
    ----------
    terms
        Nine or more coefficients a_0, a_1, ..., as numbers of any kind that `extrapolate` takes.

    Returns
    -------
    tuple of Estimate
        The singularities, nearest first. Of the poles that line a branch cut, only the first is kept.
        A pole is accurate to many digits and a branch point to few; each has its error.

    Raises
    ------
    FitError
        If the terms are too few, or no singularity holds still as terms are added, as for a convergent series.
    InputError
        If a term is not a finite number.

    Examples
    --------
    >>> from math import factorial
    >>> float(borel_singularities([factorial(n) * (-2) ** n for n in range(12)])[0].value)
    -0.5
    """
    data = read_terms(terms, _FEWEST_TERMS)
    with working_precision(data.working):
        approximants = _approximants(data)
        best = approximants.best
        rounding = flint.arb(10) ** (_NOISY_DIGITS - data.digits)
        found = []
        cuts: list[complex] = []
        for index, pole in enumerate(best.poles):
            if best.relative_numerator(pole) < rounding:
                continue
            size = float(abs(pole))
            direction = complex(pole) / size
            on_cut = any(abs(direction - cut) < _SAME_DIRECTION for cut in cuts)
            error = _pole_error(approximants, index)
            if error < size * (_SHARP if on_cut else _VAGUE):
                found.append(estimate(pole, error, data.digits - _LOST_DIGITS))
                cuts.append(direction)
        if not found:
            raise FitError("the Borel transform shows no singularity that holds still as terms are added")
        return tuple(found)


def _pole_error(approximants: _Approximants, index: int) -> Any:
    """How far a pole of the best approximant may be from a singularity, judged by how it has moved."""
    best = approximants.best
    pole = best.poles[index]
    # At a branch point the first pole closes in like 1/degree², so it errs by degree/2 times its last move.
    last_move = max(_distance(pole, pade) for pade in approximants.previous)
    from_previous = last_move * max(best.denominator_degree, 2) / 2
    from_distant = 2 * _distance(pole, approximants.distant)
    error = max(from_previous, from_distant)
    if error > _SHARP * float(abs(pole)):
        farther = best.poles[index + 1 :]
        gaps = [float(abs(other - pole)) for other in farther if _is_behind(other, pole)]
        error = max(error, min(gaps, default=0) / _SHARE_OF_GAP)
    return error


def _distance(point: flint.acb, pade: Pade) -> Any:
    """From a point to the nearest pole of an approximant."""
    return min((abs(to_mp(point - pole)) for pole in pade.poles), default=math.inf)


def _is_behind(farther: flint.acb, pole: flint.acb) -> bool:
    ratio = farther / pole
    return bool(abs(complex(ratio).imag) < _BEHIND and ratio.real > _BEHIND)


def borel_sum(terms: Iterable[Any], epsilon: Any, side: int = 0) -> Estimate:
    """The Borel sum of Σ a_n ε^n: ∫ exp(-s) B(εs) ds over s > 0, with B the Padé approximant of the Borel transform.

    Parameters
    ----------
    terms
        Nine or more coefficients a_0, a_1, ..., as numbers of any kind that `extrapolate` takes.
    epsilon
        The value of ε, real or complex.
    side
        On a Stokes line a singularity lies on the path. Then this is 1 to pass above it, at a greater arg,
        or -1 to pass below. The difference of the two sums is the exponentially small term.

    Returns
    -------
    Estimate
        The sum, with an error that covers the quadrature and the change between successive approximants.

    Raises
    ------
    FitError
        If the terms are too few, or the approximants do not agree.
    InputError
        If a term is not a finite number, ε is zero, `side` is not 1, -1 or 0, or it is 0 on a Stokes line.

    Examples
    --------
    >>> from math import factorial
    >>> round(float(borel_sum([(-1) ** n * factorial(n) for n in range(12)], 1).value), 10)
    0.5963473623
    """
    data = read_terms(terms, _FEWEST_TERMS)
    point = read_terms([epsilon], 1)
    if side not in (-1, 0, 1):
        raise InputError(f"the side must be 1, -1 or 0, not {side!r}")
    with working_precision(data.working):
        (small,) = point.balls()
        if small == 0:
            raise InputError("epsilon must not be zero")
        approximants = _approximants(data)
        angle = _path_angle(approximants.best, small, side, data.digits)
        digits = min(data.digits, _MOST_SUM_DIGITS)
        best = _laplace(approximants.best, small, angle, digits)
        earlier = [_laplace(pade, small, angle, digits) for pade in approximants.previous]
        change = max(abs(best.value - other.value) for other in earlier)
        error = _APPROXIMANT_SAFETY * change + _QUADRATURE_SAFETY * best.error
        if not error < abs(best.value) / _SUM_PARTS:
            raise FitError("the Borel sums from successive approximants do not agree")
        return estimate(best.value, error, digits - _LOST_DIGITS)


def _path_angle(pade: Pade, small: flint.acb, side: int, digits: int) -> float:
    """The arg of the ray in s: zero, or turned to one side by at most half the way to the next singularity."""
    poles = [complex(pole / small) for pole in pade.poles]
    # A pole so far along the path that exp(-s) hides it is no obstacle.
    horizon = _HORIZON_PER_DIGIT * digits + _HORIZON_MARGIN
    angles = [cmath.phase(pole) for pole in poles if abs(pole) < horizon]
    if not side and any(abs(angle) < _ON_PATH for angle in angles):
        raise InputError("a singularity lies on the path, so this is a Stokes line: choose side=1 or side=-1")
    halfway = [side * angle / 2 for angle in angles if side * angle > _OFF_PATH]
    return side * min([_WIDEST_TURN, *halfway])


def _laplace(pade: Pade, small: flint.acb, angle: float, digits: int) -> Measured:
    """∫ exp(-s) B(εs) ds along the ray at this angle, and the error of the quadrature."""
    ray = flint.acb(0, angle).exp()

    def integrand(length: Any) -> Any:
        s = ray * to_arb(length)
        numerator = pade.numerator(small * s).mid()
        denominator = pade.denominator(small * s).mid()
        return to_mp(ray * (-s).exp() * numerator / denominator)

    # Near the origin the integrand varies on the scale of exp(-s), or of the nearest pole if that is shorter.
    scale = 1.0
    if pade.poles:
        scale = min(scale, float(abs(pade.poles[0] / small)))
    decay = digits * math.log(10) + _END_MARGIN + _END_PER_DEGREE * pade.numerator.degree()
    end = decay / math.cos(angle)
    doublings = math.ceil(math.log2(end / scale))
    panels = [0] + [scale * 2**k for k in range(-1, doublings + 1)]
    # mpmath aims at an absolute error, so the integrand is brought to a size near 1.
    size = abs(integrand(scale / 2)) or 1
    with mpmath.workdps(digits + _QUADRATURE_GUARD):
        value, error = mpmath.quad(lambda s: integrand(s) / size, panels, method="gauss-legendre", error=True)
    return Measured(value * size, error * size)
