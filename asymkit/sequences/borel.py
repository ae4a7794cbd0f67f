"""Borel–Padé analysis of a series Σ a_n ε^n, whose Borel transform is Σ a_n s^n / n!."""

import cmath
import math
from collections.abc import Iterable
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.fitting import solve
from asymkit.sequences.terms import Data, read

_HIGHEST_DEGREE = 60


def _borel_terms(data: Data, degree: int) -> list[Any]:
    """Inexact terms are balls as wide as their rounding."""
    values = data.rationals() if data.exact else [v * flint.arb(1, f"1e-{data.digits}") for v in data.balls()]
    return [value / math.factorial(n) for n, value in enumerate(values[: 2 * degree + 1])]


class _Pade:
    """The diagonal approximant of at most this degree: lower, if the terms support no more."""

    def __init__(self, data: Data, degree: int) -> None:
        terms = _borel_terms(data, degree)
        self.degree, denominator = degree, None
        while self.degree and denominator is None:
            if data.exact or self.supported(terms, degree, self.degree):
                right = [-terms[degree + i + 1] for i in range(self.degree)]
                denominator = solve(self._rows(terms, degree, self.degree), right, data.exact)
            self.degree -= denominator is None
        below = [1, *(denominator or [])]
        above = [sum(below[j] * terms[k - j] for j in range(min(k, self.degree) + 1)) for k in range(degree + 1)]
        self.numerator, self.denominator = (flint.acb_poly([flint.acb(v).mid() for v in p]) for p in (above, below))
        self._exact = flint.fmpq_poly(below) if data.exact else None

    @staticmethod
    def _rows(terms: list[Any], top: int, size: int) -> list[list[Any]]:
        return [[terms[top + i - j] for j in range(size)] for i in range(size)]

    @classmethod
    def supported(cls, terms: list[Any], top: int, size: int) -> bool:
        """Whether no rounding of the terms makes the system singular; if one does, it would only fit that."""
        rows = cls._rows(terms, top, size)
        scales = [1 / abs(row[0]).mid() if row[0] != 0 else 1 for row in rows]
        scaled = flint.acb_mat([[v * s for v in row] for row, s in zip(rows, scales, strict=True)])
        return bool(scaled.solve(flint.acb_mat([[1]] * size), nonstop=True, algorithm="precond")[0, 0].is_finite())

    def poles(self) -> list[Any]:
        """From the origin outward."""
        if self._exact is not None:
            roots = [root for root, _ in self._exact.complex_roots()]
        else:
            roots = self.denominator.roots(tol=2.0**-200, maxprec=20 * flint.ctx.prec) if self.degree else []
        return sorted((root.mid() for root in roots), key=lambda root: (float(abs(root)), -float(root.imag)))


def _approximants(data: Data) -> list[_Pade]:
    """The best approximant, and three earlier ones by which to judge it."""
    top = min((len(data.items) - 1) // 2, _HIGHEST_DEGREE)
    while not data.exact and top > 4 and not _Pade.supported(_borel_terms(data, top), top, top):
        top -= 1
    return [_Pade(data, degree) for degree in (top, top - 1, top - 2, top * 2 // 3)]


def borel_singularities(terms: Iterable[Any]) -> tuple[Estimate, ...]:
    """The singularities χ of the Borel transform that the terms reveal, nearest first.

    Of the poles that line a branch cut, only the first is kept. A pole is accurate to many digits and a
    branch point to few; each has its error. Raises `FitError` if no singularity holds still as terms are
    added, as for a convergent series.

    >>> float(borel_singularities([math.factorial(n) * (-2) ** n for n in range(12)])[0].value)
    -0.5
    """
    data = read(terms, 9)
    with working_precision(data.working):
        best, *earlier = _approximants(data)
        others, found = [pade.poles() for pade in earlier], []
        directions: list[complex] = []
        own = best.poles()
        for index, pole in enumerate(own):
            size = float(abs(pole))
            drifts = [min((abs(to_mp(pole - other)) for other in poles), default=math.inf) for poles in others]
            # At a branch point the first pole closes in like 1/degree², so it moves by far less than it errs.
            error = max(max(drifts[:2]) * max(best.degree, 2) / 2, 2 * drifts[2])
            if error > 1e-6 * size:
                behind = (
                    float(abs(p - pole))
                    for p in own[index + 1 :]
                    if abs(complex(p / pole).imag) < 0.1 < (p / pole).real
                )
                error = max(error, min(behind, default=0) / 10)
            residue = abs(best.numerator(pole)) / flint.acb_poly([abs(c) for c in best.numerator.coeffs()])(size).real
            on_cut = any(abs(complex(pole) / size - direction) < 0.2 for direction in directions)
            cancelled = residue < flint.arb(10) ** (3 - data.digits)
            if error < size * (1e-6 if on_cut else 0.15) and not cancelled:
                found.append(estimate(pole, error, data.digits - 2))
                directions.append(complex(pole) / size)
        if not found:
            raise FitError("the Borel transform shows no singularity that holds still as terms are added")
        return tuple(found)


def borel_sum(terms: Iterable[Any], epsilon: Any, side: int = 0) -> Estimate:
    """The Borel sum, ∫ exp(-s) B(εs) ds, with B the Padé approximant of the Borel transform.

    On a Stokes line a singularity lies on the path. Then `side` is 1 to pass above it, at a greater arg,
    or -1 to pass below; the difference of the two is the exponentially small term. Raises `FitError` if
    the approximants do not agree.

    >>> round(float(borel_sum([(-1) ** n * math.factorial(n) for n in range(12)], 1).value), 10)
    0.5963473623
    """
    data, point = read(terms, 9), read([epsilon], 1)
    if side not in (-1, 0, 1):
        raise InputError(f"the side must be 1, -1 or 0, not {side!r}")
    with working_precision(data.working):
        (small,) = point.balls()
        if small == 0:
            raise InputError("epsilon must not be zero")
        pades = _approximants(data)
        poles = [complex(pole / small) for pole in pades[0].poles()]
        # A pole so far along the path that exp(-s) hides it is no obstacle.
        angles = [cmath.phase(pole) for pole in poles if abs(pole) < 3 * data.digits + 20]
        if not side and any(abs(angle) < 1e-3 for angle in angles):
            raise InputError("a singularity lies on the path, so this is a Stokes line: choose side=1 or side=-1")
        turn = side * min([0.6, *(side * angle / 2 for angle in angles if side * angle > 0.05)])
        digits = min(data.digits, 60)
        (best, quadrature), *earlier = (_laplace(pade, small, turn, digits) for pade in pades[:3])
        error = 4 * max(abs(best - other) for other, _ in earlier) + 10 * quadrature
        if not error < abs(to_mp(best)) / 20:
            raise FitError("the Borel sums from successive approximants do not agree")
        return estimate(best, error, digits - 2)


def _laplace(pade: _Pade, small: flint.acb, turn: float, digits: int) -> tuple[Any, Any]:
    """The integral along the ray at the angle `turn`, and the error of the quadrature."""
    ray = flint.acb(0, turn).exp()

    def integrand(length: Any) -> Any:
        s = ray * to_arb(length)
        return to_mp(ray * (-s).exp() * pade.numerator(small * s).mid() / pade.denominator(small * s).mid())

    nearest = min([1.0, *(float(abs(pole / small)) for pole in pade.poles()[:1])])
    far = (digits * math.log(10) + 40 + 5 * pade.numerator.degree()) / math.cos(turn)
    ends = [0, *(nearest * 2**k for k in range(-1, math.ceil(math.log2(far / nearest)) + 1))]
    size = abs(integrand(nearest / 2)) or 1
    with mpmath.workdps(digits + 5):
        value, error = mpmath.quad(lambda s: integrand(s) / size, ends, method="gauss-legendre", error=True)
    return value * size, error * size
