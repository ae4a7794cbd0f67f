"""Borel–Padé analysis of a series Σ a_n ε^n (Bender and Orszag 1978, chapter 8).

The Borel transform B(s) = Σ a_n s^n / n! converges near s = 0, and a Padé approximant continues it beyond.
Its singularities are the singulants χ. Approximants of lower degree show how far each result can be trusted.
"""

import cmath
import math
from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.numbers import read_parameter
from asymkit.sequences.pade import Pade, is_supported
from asymkit.sequences.terms import Terms, read_terms

_LOWEST_DEGREE = 4
"""The least degree of the best approximant, which leaves a degree of two or more to each of the earlier ones."""

_FEWEST_TERMS = 2 * _LOWEST_DEGREE + 1
"""A diagonal approximant of degree N has 2N + 1 coefficients to match."""

_HIGHEST_DEGREE = 60
"""Bounds the cost of the linear systems and of root-finding. Terms that a higher degree would need go unused."""

_LOST_DIGITS = 2
"""A result gives up at least this many of the digits that went into it."""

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
    if not data.rational:
        # Beyond the degree that their digits support, an approximant would fit the rounding of the terms.
        while degree > _LOWEST_DEGREE and not is_supported(transform, degree, degree):
            degree -= 1
    pade = partial(Pade, transform, exact=data.rational)
    return _Approximants(
        best=pade(degree),
        previous=(pade(degree - 1), pade(degree - 2)),
        distant=pade(degree * 2 // 3),
    )


def _borel_transform(data: Terms, count: int) -> list[Any]:
    """The first `count` of a_n/n!. Inexact terms are balls as wide as their rounding."""
    if data.rational:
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
    data = read_terms(terms, _FEWEST_TERMS).filled(0)
    with working_precision(data.working):
        approximants = _approximants(data)
        best = approximants.best
        rounding = flint.arb(10) ** (_NOISY_DIGITS - data.digits)
        found = []
        cuts: list[complex] = []
        for index, pole in enumerate(best.poles):
            # A pole that a zero cancels belongs to the rounding, and not to the transform.
            if best.relative_numerator(pole) < rounding:
                continue
            size = float(abs(pole))
            direction = complex(pole) / size
            on_cut = any(abs(direction - cut) < _SAME_DIRECTION for cut in cuts)
            # An approximant draws a cut as a line of poles, so on one only a true pole counts.
            tolerance = _SHARP if on_cut else _VAGUE
            error = _pole_error(approximants, index)
            if error < size * tolerance:
                found.append(estimate(pole, error, data.digits - _LOST_DIGITS))
                cuts.append(direction)
        if not found:
            raise FitError("the Borel transform shows no singularity that holds still as terms are added")
        return tuple(found)


def borel_poles(terms: Iterable[Any]) -> list[complex]:
    """The poles of a Padé approximant of the Borel transform, for a picture. Those on a line stand for a cut."""
    data = read_terms(terms, _FEWEST_TERMS).filled(0)
    with working_precision(data.working):
        return [complex(pole) for pole in _approximants(data).best.poles]


def _pole_error(approximants: _Approximants, index: int) -> Any:
    """How far a pole of the best approximant may be from a singularity, judged by how it has moved."""
    best = approximants.best
    pole = best.poles[index]
    # At a branch point the first pole closes in like 1/degree², so it errs by degree/2 times its last move.
    last_move = max(_distance(pole, pade) for pade in approximants.previous)
    from_previous = last_move * max(best.denominator_degree, 2) / 2
    # By that law the distant pole errs 9/4 times as much, so the two lie 5/4 of the error apart. The 2 is a margin.
    from_distant = 2 * _distance(pole, approximants.distant)
    error = max(from_previous, from_distant)
    is_branch_point = error > _SHARP * float(abs(pole))
    if is_branch_point:
        gap = _gap_behind(pole, farther=best.poles[index + 1 :])
        error = max(error, gap / _SHARE_OF_GAP)
    return error


def _gap_behind(pole: flint.acb, farther: list[flint.acb]) -> float:
    """From a pole to the next on its cut, or zero if there is none."""
    behind = [other for other in farther if _is_behind(other, pole)]
    gaps = [float(abs(other - pole)) for other in behind]
    return min(gaps, default=0)


def _distance(point: flint.acb, pade: Pade) -> Any:
    """From a point to the nearest pole of an approximant."""
    distances = [abs(to_mp(point - pole)) for pole in pade.poles]
    return min(distances, default=math.inf)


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
    data = read_terms(terms, _FEWEST_TERMS).filled(0)
    point = read_parameter(epsilon, "epsilon")
    if side not in (-1, 0, 1):
        raise InputError(f"the side must be 1, -1 or 0, not {side!r}")
    with working_precision(data.working):
        small = point.value()
        if small == 0:
            raise InputError("epsilon must not be zero")
        approximants = _approximants(data)
        angle = _path_angle(approximants.best, small, side, data.digits)
        digits = min(data.digits, _MOST_SUM_DIGITS)
        # All three sums follow the same ray, so they differ only by their approximants.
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
    is_stokes_line = any(abs(angle) < _ON_PATH for angle in angles)
    if is_stokes_line and not side:
        raise InputError("a singularity lies on the path, so this is a Stokes line: choose side=1 or side=-1")
    # Angles are measured towards the chosen side. With no side they all vanish, and so does the turn.
    turns = [side * angle for angle in angles]
    halfway = [turn / 2 for turn in turns if turn > _OFF_PATH]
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
        nearest = float(abs(pade.poles[0] / small))
        scale = min(scale, nearest)
    decay = digits * math.log(10) + _END_MARGIN + _END_PER_DEGREE * pade.numerator.degree()
    # Along the ray, |exp(-s)| = exp(-length cos angle).
    panels = _doubling_panels(scale, end=decay / math.cos(angle))
    # mpmath aims at an absolute error, so the integrand is brought to a size near 1.
    size = abs(integrand(scale / 2)) or 1
    with mpmath.workdps(digits + _QUADRATURE_GUARD):
        value, error = mpmath.quad(lambda s: integrand(s) / size, panels, method="gauss-legendre", error=True)
    return Measured(value * size, error * size)


def _doubling_panels(scale: float, end: float) -> list[float]:
    """0, scale/2, scale, 2 scale, ... to `end` or just beyond.

    The distance of a pole from the ray grows with its distance along it, so the panels may grow too.
    """
    doublings = math.ceil(math.log2(end / scale))
    edges = [scale * 2**k for k in range(-1, doublings + 1)]
    return [0, *edges]
