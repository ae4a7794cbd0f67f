"""Padé approximants of a power series Σ cₖ sᵏ (Baker and Graves-Morris 1996, chapter 1).

The approximant [L/M] is N/D, of degrees L and M, that matches the series through the order L + M. With D(0) = 1,

    Σ dⱼ cₖ₋ⱼ = 0   for k = L + 1, ..., L + M,        nₖ = Σ dⱼ cₖ₋ⱼ   for k = 0, ..., L.

The coefficients are exact fractions, or complex balls as wide as their rounding.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import flint

from asymkit.sequences.fitting import solve

_ROOT_TOLERANCE = 2.0**-200
"""The radius to which the poles of an inexact approximant are found: about 60 decimal places."""

_ROOT_PRECISION = 20
"""Root-finding may raise the working precision by this factor, to separate poles that crowd together."""


class Pade:
    """The diagonal approximant of this degree, or one with a lower denominator if the coefficients support no more.

    `coefficients` must reach the order 2 `degree`. They are fractions if `exact`, and otherwise balls.
    """

    def __init__(self, coefficients: Sequence[Any], degree: int, exact: bool) -> None:
        denominator = _denominator(coefficients, degree, exact)
        numerator = [_product_term(denominator, coefficients, k) for k in range(degree + 1)]
        self.numerator = _polynomial(numerator)
        self.denominator = _polynomial(denominator)
        self.denominator_degree = len(denominator) - 1
        self._exact_denominator = flint.fmpq_poly(denominator) if exact else None

    @cached_property
    def poles(self) -> list[flint.acb]:
        """The zeros of the denominator, from the origin outward. Of a conjugate pair the upper comes first."""
        if self._exact_denominator is not None:
            # Exact coefficients let a multiple root be found, and it is listed once.
            roots = [root for root, _ in self._exact_denominator.complex_roots()]
        elif self.denominator_degree:
            roots = self.denominator.roots(tol=_ROOT_TOLERANCE, maxprec=_ROOT_PRECISION * flint.ctx.prec)
        else:
            roots = []
        centres = [root.mid() for root in roots]
        return sorted(centres, key=lambda pole: (float(abs(pole)), -float(pole.imag)))

    def relative_numerator(self, s: flint.acb) -> flint.arb:
        """|N(s)| / Σ |nₖ| |s|ᵏ. It is small at a pole that a zero all but cancels: a Froissart doublet."""
        sizes = flint.acb_poly([abs(coefficient) for coefficient in self.numerator.coeffs()])
        without_cancelling = sizes(float(abs(s))).real
        return abs(self.numerator(s)) / without_cancelling


def is_supported(coefficients: Sequence[flint.acb], top: int, bottom: int) -> bool:
    """Whether no rounding of the coefficients makes [top/bottom] singular. If one does, it would only fit that."""
    scaled = []
    for row in _toeplitz(coefficients, top, bottom):
        # Rows differ vastly in size, and the test must not depend on that.
        scale = 1 / abs(row[0]).mid() if row[0] != 0 else 1
        scaled.append([entry * scale for entry in row])
    # Ball arithmetic gives a finite solution only if it can prove that every matrix in the balls is regular.
    ones = flint.acb_mat([[1]] * bottom)
    solution = flint.acb_mat(scaled).solve(ones, nonstop=True, algorithm="precond")
    return bool(solution[0, 0].is_finite())


def _vanishing_orders(top: int, bottom: int) -> range:
    """k = L + 1, ..., L + M: the orders at which the denominator times the series must vanish."""
    return range(top + 1, top + bottom + 1)


def _toeplitz(coefficients: Sequence[Any], top: int, bottom: int) -> list[list[Any]]:
    """The matrix of the equations for d₁, ..., d_M, where L is `top` and M is `bottom`."""
    rows = []
    for k in _vanishing_orders(top, bottom):
        rows.append([coefficients[k - j] for j in range(1, bottom + 1)])
    return rows


def _denominator(coefficients: Sequence[Any], top: int, exact: bool) -> list[Any]:
    """1, d₁, ..., d_M, for the greatest M up to `top` at which the equations are regular."""
    # A series that is itself a rational function of lower degree makes the larger systems singular.
    for bottom in range(top, 0, -1):
        if not (exact or is_supported(coefficients, top, bottom)):
            continue
        matrix = _toeplitz(coefficients, top, bottom)
        # The terms with d₀ = 1 go to the right side.
        right = [-coefficients[k] for k in _vanishing_orders(top, bottom)]
        solution = solve(matrix, right, exact)
        if solution is not None:
            return [1, *solution]
    return [1]


def _product_term(denominator: Sequence[Any], coefficients: Sequence[Any], k: int) -> Any:
    """The coefficient of sᵏ in the product of the denominator and the series."""
    return sum(d * coefficients[k - j] for j, d in enumerate(denominator[: k + 1]))


def _polynomial(coefficients: Sequence[Any]) -> flint.acb_poly:
    centres = [flint.acb(coefficient).mid() for coefficient in coefficients]
    return flint.acb_poly(centres)
