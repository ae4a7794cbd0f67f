"""Padé approximants of a power series Σ cₖ sᵏ (Baker and Graves-Morris 1996, chapter 1).

The approximant [L/M] is N/D, of degrees L and M, that matches the series through the order L + M. With D(0) = 1,

    Σ dⱼ cₖ₋ⱼ = 0   for k = L + 1, ..., L + M,        nₖ = Σ dⱼ cₖ₋ⱼ   for k = 0, ..., L.
"""

from collections.abc import Sequence
from typing import NamedTuple

import flint

from asymkit.sequences.fitting import solve

_ROOT_PRECISION = 4
"""Root-finding may raise the working precision by this factor, to separate roots that crowd together."""


class Pade(NamedTuple):
    """A rational function."""

    numerator: flint.acb_poly
    denominator: flint.acb_poly

    def __call__(self, s: flint.acb) -> flint.acb:
        return self.numerator(s).mid() / self.denominator(s).mid()


def pade(coefficients: Sequence[flint.acb], degree: int) -> Pade | None:
    """The approximant that matches all the coefficients, with a denominator of this degree. None if there is none."""
    top = len(coefficients) - 1 - degree
    orders = range(top + 1, len(coefficients))
    matrix = [[coefficients[k - j] if k >= j else 0 for j in range(1, degree + 1)] for k in orders]
    # The terms with d₀ = 1 go to the right side.
    solution = solve(matrix, [-coefficients[k] for k in orders]) if degree else []
    if solution is None:
        return None
    denominator = flint.acb_poly([1, *solution])
    product = denominator * flint.acb_poly(list(coefficients))
    return Pade(flint.acb_poly([product[k].mid() for k in range(top + 1)]), denominator)


def roots(polynomial: flint.acb_poly) -> list[flint.acb]:
    """The zeros, to the working precision. There are none if they cannot be told apart."""
    centres = flint.acb_poly([coefficient.mid() for coefficient in polynomial.coeffs()])
    try:
        found = centres.roots(tol=flint.arb(2) ** -flint.ctx.prec, maxprec=_ROOT_PRECISION * flint.ctx.prec)
    except ValueError:
        return []
    # A part that may be zero is made zero, so that real terms have real fits, which are quicker too.
    return [flint.acb(*(0 if part.contains(0) else part.mid() for part in (root.real, root.imag))) for root in found]
