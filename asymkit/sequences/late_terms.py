"""Fit late terms to the form a_n ~ prefactor Γ(n + γ) / χ^(n + γ), as in (5.3).

The singulants come from `singulants`. Here the nearest one or two are chosen.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import mpmath

from asymkit.errors import FitError, InputError
from asymkit.inputs import Number
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.corrections import corrections_of
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.numbers import read_number
from asymkit.sequences.revealed import Revealed, precedence
from asymkit.sequences.singulants import reveal
from asymkit.sequences.terms import Terms, read_series, terms_of

_FEWEST_TERMS = 7
"""A plateau of fits, from one with the three unknowns and one correction."""

_FEWEST_TERMS_OF_A_PAIR = 9
"""Its smallest recurrence takes six terms, and a plateau three more."""

_ALLOWED_ERRORS = 3
"""A known χ or γ is refused if it lies farther than this many errors from the fitted one."""

_TIE = 0.05
"""Singulants whose distances differ by more than this fraction are not equally near, however vague they are."""


@dataclass(frozen=True)
class LateTerm:
    """One contribution prefactor Γ(n + gamma)/chi^(n + gamma), on the principal branch of the power.

    Attributes
    ----------
    chi
        The singulant χ, which is where the Borel transform is singular.
    gamma
        The shift γ of the factorial.
    prefactor
        The constant factor, to leading order in 1/n.
    log
        1 if the terms have a factor log n too, and otherwise 0. The contribution is then the derivative in gamma of
        that form. The like term without the logarithm is left out, so the terms approach it only like 1/log n.

    Examples
    --------
    >>> from math import factorial
    >>> (late,) = fit_late_terms([3 * factorial(n + 1) for n in range(20)])
    >>> float(late.chi.value), float(late.gamma.value), float(late.prefactor.value)
    (1.0, 2.0, 3.0)
    """

    chi: Estimate
    gamma: Estimate
    prefactor: Estimate
    log: int = 0


def fit_late_terms(
    terms: Iterable[Any],
    exponents: Iterable[Number] | Number = 1,
    start: int = 0,
    *,
    pair: bool = False,
    chi: Any = None,
    gamma: Any = None,
    sums: bool = True,
) -> tuple[LateTerm, ...]:
    """The contributions prefactor Γ(n + γ)/χ^(n + γ) to the late terms of a series.

    Parameters
    ----------
    terms
        The coefficients a_n, in any form that `extrapolate` takes: seven or more, and nine for a pair.
    exponents
        Relative corrections go in the powers of 1/n that are sums of these, as in `extrapolate`.
    start
        The index n of the first term, unless a dict gives it.
    pair
        Fit two contributions of about the same size: conjugate singulants, or ±χ as in a series in ε².
    chi
        The singulant of a single contribution, if it is known. That sharpens the rest.
    gamma
        Its γ, if that is known too.
    sums
        If false, the powers are only the `exponents` that are listed.

    Returns
    -------
    tuple of LateTerm
        One contribution, or two. Of a pair, the first has its χ in the upper half-plane, or else the right one.

    Raises
    ------
    FitError
        If the terms are too few, or do not have this form, or contradict a `chi` or `gamma` that is given.
    InputError
        If a term is not a finite number, an exponent or `start` is out of range, or `chi` or `gamma` is given
        for a pair.

    Examples
    --------
    >>> from fractions import Fraction
    >>> from math import factorial
    >>> (late,) = fit_late_terms([Fraction(factorial(n), 2 ** (n + 1)) for n in range(20)])
    >>> late.chi.value, late.gamma.value
    (Fraction(2, 1), Fraction(1, 1))
    """
    data = read_series(terms, _FEWEST_TERMS_OF_A_PAIR if pair else _FEWEST_TERMS, start)
    if pair and (chi is not None or gamma is not None):
        raise InputError("chi and gamma can be given only for a single contribution")
    corrections = corrections_of(exponents, sums)
    with working_precision(data.working):
        if pair:
            return _pair(reveal(data, corrections, fewest=2), data.digits)
        known = [_given(chi, "chi"), _given(gamma, "gamma")]
        if data.rational and known == [None, None]:
            known = _exact_growth(data)
        return (_single(_nearest(reveal(data, corrections)), *known, digits=data.digits),)


def _single(nearest: Revealed, chi: Measured | None, gamma: Measured | None, *, digits: int) -> LateTerm:
    """A known value is returned as it came, so a fraction stays one. The terms must allow it."""
    for name, known, fitted in (("chi", chi, nearest.chis[0]), ("gamma", gamma, nearest.gamma)):
        if known is None:
            continue
        found = estimate(*fitted, digits)
        if abs(to_mp(known.value) - found.value) > _ALLOWED_ERRORS * (found.error + known.error):
            raise FitError(f"the terms do not have the {name} that was given: they give {found.value} ± {found.error}")
    if gamma is None:
        gamma = nearest.gamma if chi is None else nearest.gamma_given(chi)
    return _rounded(nearest, chi or nearest.chis[0], gamma, digits)


def _given(value: Any, name: str) -> Measured | None:
    """A known χ or γ: a fraction if it is rational, and otherwise a ball's midpoint."""
    if value is None:
        return None
    number = read_number(value, name)
    (radius,) = terms_of([number], [0]).radii
    return Measured(number.value() if number.fraction is None else number.fraction, to_mp(radius))


def _exact_growth(data: Terms) -> list[Measured | None]:
    """χ and γ as rationals, if every late ratio a_(n+1)/a_n is exactly (n + γ)/χ. Otherwise None for both."""
    skipped = max(len(data) // 5, 1)
    late = data.rationals()[skipped:]
    if 0 in late:
        return [None, None]
    ratios = [later / earlier for earlier, later in pairwise(late)]
    slope = ratios[1] - ratios[0]
    if slope == 0 or any(later - earlier != slope for earlier, later in pairwise(ratios)):
        return [None, None]
    return [Measured(1 / slope, 0), Measured(ratios[0] / slope - data.indices[skipped], 0)]


def _leading(found: Sequence[Revealed]) -> list[Revealed]:
    """The nearest singulant and any that may be as near, but for those whose terms are smaller by a power of n."""
    nearest = found[0]

    def is_as_near(other: Revealed) -> bool:
        gap = to_mp(abs(nearest.decay.value / other.decay.value).log())
        return bool(gap <= min(nearest.decay.error + other.decay.error, _TIE) + mpmath.eps**0.5)

    tied = [other for other in found if is_as_near(other)]
    if len(tied) == 1:
        return tied
    least_gamma = max(to_mp(other.gamma.value.real) - other.gamma.error for other in tied) - mpmath.eps**0.5
    return [other for other in tied if to_mp(other.gamma.value.real) + other.gamma.error >= least_gamma]


def _nearest(found: Sequence[Revealed]) -> Revealed:
    nearest, *others = _leading(found)
    if len(nearest.chis) > 1:
        raise FitError("late terms vanish, so they have no single singulant: for a series in ε², fit a pair")
    if others:
        raise FitError("two singulants are equally near, so the terms oscillate: fit a pair")
    return nearest


def _pair(found: Sequence[Revealed], digits: int) -> tuple[LateTerm, ...]:
    """The two that are nearest."""
    leading = _leading(found)
    if sum(len(singulant.chis) for singulant in leading) > 2:
        raise FitError("more than two singulants are equally near: borel_singularities lists them")
    ranked = leading + [singulant for singulant in found if singulant not in leading]
    two = [(singulant, chi) for singulant in ranked for chi in singulant.chis][:2]
    if len(two) < 2:
        raise FitError("the terms show only one singulant, not a pair")
    two.sort(key=lambda both: precedence(both[1].value))
    return tuple(_rounded(singulant, chi, singulant.gamma, digits) for singulant, chi in two)


def _rounded(singulant: Revealed, chi: Measured, gamma: Measured, digits: int) -> LateTerm:
    prefactor = singulant.prefactor(chi, gamma)
    return LateTerm(estimate(*chi, digits), estimate(*gamma, digits), estimate(*prefactor, digits), singulant.log)
