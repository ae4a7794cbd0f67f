"""The singularities of the Borel transform B(s) = Σ aₙ sⁿ/n! of a series Σ aₙ εⁿ. They are its singulants χ.

The fits in `singulants` find the nearest few, of any kind. Padé approximants add the poles, however many there are.
"""

from collections.abc import Iterable
from functools import partial
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.ansatz import borel_coefficients, nonzero_indices
from asymkit.sequences.corrections import corrections_of
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.fitting import Ladder
from asymkit.sequences.pade import pade, roots
from asymkit.sequences.plateaus import RUNGS, plateaus
from asymkit.sequences.revealed import precedence
from asymkit.sequences.singulants import reveal
from asymkit.sequences.terms import Terms, read_series

_FEWEST_TERMS = 7
"""As for a fit of the late terms."""

_HIGHEST_DEGREE = 30
"""Of a Padé denominator. It bounds the cost of root-finding."""

_SHARP = 1e-6
"""A pole with a relative error below this is a true pole. Those that stand for a cut move far more."""

_NOISY_DIGITS = 3
"""A numerator that vanishes to all but this many digits of the terms cancels its pole."""

_SORTING_DIGITS = 10
"""Singularities whose distances agree to this many digits are equally near."""


def borel_singularities(terms: Iterable[Any]) -> tuple[Estimate, ...]:
    """The singularities χ of the Borel transform Σ a_n s^n / n! that the terms reveal.

    Parameters
    ----------
    terms
        Seven or more coefficients a_0, a_1, ..., in any form that `extrapolate` takes.

    Returns
    -------
    tuple of Estimate
        The poles and branch points, nearest first. Those that are weak or far away may be missing.

    Raises
    ------
    FitError
        If the terms are too few, or no singularity holds still as the fits grow, as for a convergent series.
    InputError
        If a term is not a finite number.

    Examples
    --------
    >>> from math import factorial
    >>> float(borel_singularities([factorial(n) * (-2) ** n for n in range(12)])[0].value)
    -0.5
    """
    data = read_series(terms, _FEWEST_TERMS)
    with working_precision(data.working):
        found = singularities(data)
        if not found:
            raise FitError("the Borel transform shows no singularity that holds still as terms are added")
        return tuple(estimate(*singularity, data.digits) for singularity in found)


def borel_poles(terms: Iterable[Any]) -> list[complex]:
    """The poles of a Padé approximant of the Borel transform, for a picture. Those on a line stand for a cut."""
    data = read_series(terms, _FEWEST_TERMS)
    with working_precision(data.working):
        ladder = _pole_ladder(data, data.versions()[0])
        poles = ladder.at(ladder.sizes[-1]) if ladder.sizes else None
        return [complex(pole) for pole in poles or []]


def singularities(data: Terms) -> list[Measured]:
    """Nearest first. There may be none."""
    try:
        found = [chi for singulant in reveal(data, corrections_of(1, sums=True)) for chi in singulant.chis]
    except FitError:
        found = []
    for pole in _true_poles(data):
        same = [other for other in found if _overlap(other, pole, data.digits)]
        if all(pole.error < other.error for other in same):
            found = [other for other in found if not _overlap(other, pole, data.digits)] + [pole]
    return sorted(found, key=_nearness)


def _overlap(first: Measured, second: Measured, digits: int) -> bool:
    rounding = abs(to_mp(first.value)) * to_mp(10) ** -digits
    return bool(abs(to_mp(first.value - second.value)) <= first.error + second.error + rounding)


def _nearness(singularity: Measured) -> tuple[Any, ...]:
    distance = mpmath.mpf(mpmath.nstr(abs(to_mp(singularity.value)), _SORTING_DIGITS))
    return distance, *precedence(singularity.value)


def _true_poles(data: Terms) -> list[Measured]:
    """The poles of the last Padé approximants that hold very still."""
    poles = []
    for plateau in plateaus([[_pole_ladder(data, values)] for values in data.versions()]):
        for pole in plateau.fits[0]:
            error = plateau.map(partial(min, key=lambda other, pole=pole: abs(other - pole).mid())).error()
            if error < _SHARP * abs(to_mp(pole)):
                is_real = abs(to_mp(pole.imag)) <= error
                poles.append(Measured(flint.acb(pole.real), 2 * error) if is_real else Measured(pole, error))
    return poles


def _pole_ladder(data: Terms, values: list[flint.acb]) -> Ladder[list[flint.acb]]:
    """The poles of four approximants of rising degree. If the terms are g apart, they are approximants in s^g."""
    indices = nonzero_indices(data)
    highest = min((len(indices) - 1) // 2, _HIGHEST_DEGREE, data.digits)
    # A polynomial does not move the poles, so the last terms suffice.
    b = borel_coefficients(data, values, indices[-2 * highest - 1 :])
    rounding = flint.arb(10) ** (_NOISY_DIGITS - data.digits)

    def poles(degree: int) -> list[flint.acb] | None:
        approximant = pade(b.values, degree)
        if approximant is None:
            return None
        sizes = flint.acb_poly([abs(coefficient) for coefficient in approximant.numerator.coeffs()])
        # A pole that a zero cancels belongs to the rounding, and not to the transform: a Froissart doublet.
        kept = [
            t for t in roots(approximant.denominator) if abs(approximant.numerator(t)) > rounding * sizes(abs(t)).real
        ]
        turns = [flint.acb(flint.fmpq(2 * k, indices.step)).exp_pi_i() for k in range(indices.step)]
        return [(t.root(indices.step) * turn).mid() for t in kept for turn in turns] or None

    return Ladder(range(max(highest - RUNGS, 0) + 1, highest + 1), poles)
