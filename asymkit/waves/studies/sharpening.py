"""Late terms with their derived corrections divided out, which leaves a fit far less to do.

With T(γ) = Γ(n + γ)/χ^(n + γ), the divisor is Σ cₚₗ ∂ˡT(γ - p)/T(γ). It tends to 1, so it moves none of the constants
that are fitted. If a coefficient were wrong, its slow power would be left in, and the fit would not settle.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from asymkit.asymptotics.corrections import Correction, product
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import to_mp
from asymkit.waves.studies.corrections import Matching, rounded
from asymkit.waves.studies.model_problem import ModelProblem
from asymkit.waves.studies.problem import StudiedProblem

DIGITS = 13
"""Of the coefficients. Their rounding is a slow power too, and must lie below the error of any fit."""

_TERMS_FOR_POWER = {2: 16, 3: 30, 4: 40}
"""The corrections diverge, so those up to each power help only if the series has this many terms."""

_EARLIEST = 2
"""The first order that is kept, over the highest power."""

_TERMS_FOR_SQUARE = 30
"""Earlier terms of the full problem's F hold too much of the higher powers of the ripple."""

_POWERS_LEFT = 20
"""How many of the powers that remain a fit is offered."""


class Sharpened(NamedTuple):
    """The terms, and lists of the powers of 1/n in what is left of their corrections."""

    terms: Mapping[int, Any]
    ladders: Sequence[list[Fraction]]


def _derived(problem: StudiedProblem, matching: Matching, most: Fraction) -> list[Correction]:
    """In balls. There are none if the equations are beyond the matching, and the plain fit then stands alone."""
    try:
        parts = rounded(problem, matching, most, DIGITS) if most else ()
    except (UnsupportedError, ConvergenceError):
        return []
    return [part._replace(coefficient=BALLS.number(part.coefficient)) for part in parts]


def _highest_power(count: int) -> Fraction:
    return Fraction(max((power for power, fewest in _TERMS_FOR_POWER.items() if count >= fewest), default=0))


def _sharpened(
    terms: Sequence[Any], parts: Sequence[Correction], chi: Any, gamma: Fraction, first_left: Fraction | None = None
) -> Sharpened | None:
    """`first_left` is the first power that the `parts` miss, if that comes before their last."""
    if len(parts) < 2:
        return None
    most = parts[-1].power
    exponent, singulant = flint.acb(BALLS.number(gamma)), flint.acb(chi)

    def divisor(n: int) -> Any:
        values = [part.term(n, exponent, singulant) for part in parts]
        return to_mp((sum(values) / values[0]).real)

    step = Fraction(1, math.lcm(*(part.power.denominator for part in parts)))
    first = first_left or most + step
    # Close powers are hard to tell apart, so a fit may do better with every other one.
    ladders = [[first + k * gap for k in range(_POWERS_LEFT)] for gap in (step, 2 * step)]
    # The Γ of the last correction has poles up to n = `most`, and that is not small until well after.
    orders = range(math.ceil(_EARLIEST * most), len(terms))
    return Sharpened({n: terms[n] / divisor(n) for n in orders}, ladders)


def sharpened_crest(problem: StudiedProblem, terms: Sequence[Any], chi: Any, gamma: Fraction) -> Sharpened | None:
    """qₙ(0)."""
    return _sharpened(terms, _derived(problem, problem.corrections, _highest_power(len(terms))), chi, gamma)


def sharpened_eigenvalue(
    problem: StudiedProblem, terms: Sequence[Any], Delta: Any, alpha: Fraction
) -> Sharpened | None:
    """Fₙ. In the full problem it goes as the square of the ripple, but for a relative O(B)."""
    most = _highest_power(len(terms))
    if isinstance(problem, ModelProblem):
        return _sharpened(terms, _derived(problem, problem.eigenvalue_corrections, most), Delta, alpha)
    ripple = _derived(problem, problem.corrections, most) if len(terms) >= _TERMS_FOR_SQUARE else []
    return _sharpened(terms, product(ripple, ripple, most, DIGITS), Delta, alpha, first_left=Fraction(1))
