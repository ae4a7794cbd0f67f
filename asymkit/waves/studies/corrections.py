"""The corrections to Λ for either problem, from its own first terms.

At the crest, Λ becomes Λ (1 + Σ cₚₗ Bᵖ (-log B)ˡ).
"""

from fractions import Fraction
from functools import lru_cache, partial

from asymkit.asymptotics.corrections import Correction, confirmed
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.higher_orders import terms_needed
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.studies.series_solver import SeriesSolver

_GUARD = 2
"""Digits at which a run aims, beyond those that are kept."""


def _derived(problem: StudiedProblem, solver: SeriesSolver, most: Fraction, digits: int) -> list[Correction]:
    """As balls that aim at `digits`."""
    count, carried = terms_needed(problem.equations, most, digits)
    with working_precision(carried + GUARD_DIGITS):
        return problem.corrections(solver.terms(count, carried), most, digits)


def checked_corrections(problem: StudiedProblem, most: Fraction, digits: int) -> tuple[Correction, ...]:
    """Up to the power `most`, with every digit confirmed by a second run."""
    return confirmed(partial(_derived, problem, SeriesSolver(problem), most), digits, _GUARD)


@lru_cache(maxsize=16)
def rounded_corrections(problem: StudiedProblem, most: Fraction, digits: int) -> tuple[Correction, ...]:
    """From one run, for a fit: first the leading 1, and then each coefficient as an exact fraction of `digits` digits.

    They are not printed, and the fit takes up their rounding. Being exact, they are the same at every precision.
    """
    rounded = [Correction(Fraction(0), 0, Fraction(1))]
    for part in _derived(problem, SeriesSolver(problem), most, digits + _GUARD):
        decimal = str(CheckedReal(part.coefficient, digits))
        rounded.append(part._replace(coefficient=Fraction(decimal)))
    return tuple(rounded)
