"""The series at one Bond number, cut after each number of terms and compared with the solution.

For u = F and for u = q(1/2), row N holds the term B^N u_N and the remainder

    u - Σₙ Bⁿ uₙ,        n < N.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from asymkit.errors import AsymkitError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.precision import working_precision
from asymkit.results import Frozen
from asymkit.sequences.borel import borel_sum
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.waves.profiles import TROUGH_PHI
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.studies.series_solver import SeriesSolver

_COLUMNS = ("term_F", "remainder_F", "term_trough", "remainder_trough")

_DIGITS = 6
"""Of each term and remainder. The table is there to compare their sizes."""


@dataclass(frozen=True)
class Truncated:
    """The series at one Bond number.

    Attributes
    ----------
    rows
        Row `N` holds the N-th terms of F and of q at the trough, and the solution less the terms before them.
    least_term_F, least_term_trough
        The order of the least of those terms.
    borel_F
        The mean of the Borel sums of F on the two sides of the Stokes line, if the terms give one.
    F
        The Froude number of the solution.
    """

    rows: tuple[Mapping[str, Any], ...]
    least_term_F: int
    least_term_trough: int
    borel_F: Estimate | None
    F: CheckedReal


def _cancelled_digits(eigenvalues: Sequence[CheckedReal], bond: Fraction) -> int:
    """The digits by which the least term of F, and so its least remainder, lies below 1."""
    with working_precision(_DIGITS):
        logarithms = [float(mpmath.log10(abs(value))) + n * math.log10(bond) for n, value in enumerate(eigenvalues)]
    return max(math.ceil(-min(logarithms)), 0)


def _terms_and_remainders(name: str, whole: Any, coefficients: Sequence[Any], bond: Any) -> dict[str, Any]:
    """Two of the `_COLUMNS`, with the order after each name."""
    values = {}
    partial_sum = 0
    for n, coefficient in enumerate(coefficients):
        term = coefficient * bond**n
        values[f"term_{name} {n}"] = term
        values[f"remainder_{name} {n}"] = whole - partial_sum
        partial_sum += term
    return values


def _least_order(rows: Sequence[Mapping[str, Any]], column: str) -> int:
    return min(rows, key=lambda row: abs(row[column]))["N"]


def _mean_borel_sum(terms: Sequence[CheckedReal], bond: Fraction) -> Estimate | None:
    """The terms are real, so the two lateral sums are complex conjugates, and one gives their mean."""
    try:
        lateral = borel_sum(terms, bond, side=1)
    except AsymkitError:
        return None
    centre, radius = lateral.ball
    return estimate(centre.real, radius, terms[0].digits)


def truncations(
    problem: StudiedProblem, solver: SeriesSolver, bond: Fraction, eigenvalues: Sequence[CheckedReal]
) -> Truncated:
    """A row for each of `eigenvalues`, the confirmed Fₙ. The remainders need more digits, so the series is redone."""
    count = len(eigenvalues)
    cancelled = _cancelled_digits(eigenvalues, bond)

    def compute(working: int) -> dict[str, Any]:
        depth = working + cancelled
        with working_precision(depth + GUARD_DIGITS):
            expansion = solver.terms(count, working, leading_digits=depth)
            solution = problem.solution(bond, depth)
            number = BALLS.number(bond)
            return {
                **_terms_and_remainders("F", solution.F, expansion.eigenvalues[:count], number),
                **_terms_and_remainders("trough", solution.q[-1], expansion.at(TROUGH_PHI).q[:count], number),
                "F": solution.F,
            }

    values = confirm(compute, _DIGITS)
    rows = []
    for n in range(count):
        entries = {column: values[f"{column} {n}"] for column in _COLUMNS}
        rows.append(Frozen({"N": n, **entries}))
    with working_precision(eigenvalues[0].digits + GUARD_DIGITS):
        return Truncated(
            rows=tuple(rows),
            least_term_F=_least_order(rows, "term_F"),
            least_term_trough=_least_order(rows, "term_trough"),
            borel_F=_mean_borel_sum(eigenvalues, bond),
            F=values["F"],
        )
