"""What matching gives beyond leading order for either problem, from its own first terms.

At the crest, Λ becomes Λ (1 + Σ cₚₗ Bᵖ (-log B)ˡ). The δ of the eigenvalue gains a like factor.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from asymkit.asymptotics.corrections import Correction, confirmed
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.higher_orders import terms_needed
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.studies.series_solver import SeriesSolver

_GUARD = 2
"""Digits at which a run aims, beyond those that are kept."""

Matching = Callable[[Any, Fraction, int], list[Correction]]
"""One of a problem's methods, which takes its first terms, the highest power and the digits."""


def _runs(problem: StudiedProblem, matching: Matching, most: Fraction) -> Callable[[int], list[Correction]]:
    """Gives the parts as balls that aim at some number of digits."""
    solver = SeriesSolver(problem)

    def run(digits: int) -> list[Correction]:
        count, carried = terms_needed(problem.equations, most, digits)
        with working_precision(carried + GUARD_DIGITS):
            return matching(solver.terms(count, carried), most, digits)

    return run


def checked(problem: StudiedProblem, matching: Matching, most: Fraction, digits: int) -> tuple[Correction, ...]:
    """Up to the power `most`, with every digit confirmed by a second run."""
    # The highest powers fall a little short of their aim, and a third run would cost more than a digit for each.
    return confirmed(_runs(problem, matching, most), digits, _GUARD + int(most))


@lru_cache(maxsize=16)
def rounded(problem: StudiedProblem, matching: Matching, most: Fraction, digits: int) -> Sequence[Correction]:
    """From one run, for a fit: first the leading 1, and then each coefficient as an exact fraction of `digits` digits.

    They are not printed. Being exact, they are the same at every precision.
    """
    parts = [Correction(Fraction(0), 0, Fraction(1))]
    for part in _runs(problem, matching, most)(digits + _GUARD):
        parts.append(part._replace(coefficient=Fraction(str(CheckedReal(part.coefficient, digits)))))
    return tuple(parts)
