"""Fit late terms to the form a_n ~ prefactor Γ(n + γ) / χ^(n + γ), as in (5.3).

The methods are in `single_singulant` and `singulant_pair`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from asymkit.errors import InputError
from asymkit.inputs import Number
from asymkit.numeric.precision import working_precision
from asymkit.sequences.ansatz import Contribution, require_fit
from asymkit.sequences.corrections import HIGHEST_ORDER, corrections_of
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.single_singulant import fit_single
from asymkit.sequences.singulant_pair import fit_pair
from asymkit.sequences.terms import read_terms

_FEWEST_TERMS = 10
"""Eight late terms are left when the first fifth is set aside."""

_FEWEST_TERMS_OF_A_PAIR = 16
"""A pair needs more, because each order of its fits takes two terms."""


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
        The coefficients a_n, as numbers of any kind that `extrapolate` takes: 10 or more, and 16 for a pair.
    exponents
        Relative corrections go in the powers of 1/n that are sums of these, as in `extrapolate`.
    start
        The index n of the first term.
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
        If the terms are too few, or do not have this form.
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
    data = read_terms(terms, _FEWEST_TERMS_OF_A_PAIR if pair else _FEWEST_TERMS, start)
    start = data.indices[0]
    data = data.filled(start)
    if pair and (chi is not None or gamma is not None):
        raise InputError("chi and gamma can be given only for a single contribution")
    corrections = corrections_of(exponents, sums)
    with working_precision(data.working):
        if pair:
            # Each correction brings two unknowns, so half as many fit in a system of the same size.
            found = fit_pair(data, start, corrections[: HIGHEST_ORDER // 2])
        else:
            single = fit_single(data, start, corrections, _given(chi), _given(gamma))
            require_fit(single.growth)
            found = [single]
        return tuple(_rounded(contribution, data.digits) for contribution in found)


def rough_late_term(terms: Iterable[Any], exponents: Iterable[Number], start: int, chi: Any = None) -> LateTerm:
    """A single contribution with the listed `exponents`, however little the terms say of its γ."""
    data = read_terms(terms, _FEWEST_TERMS)
    with working_precision(data.working):
        corrections = corrections_of(exponents, sums=False)
        found = fit_single(data, start, corrections, _given(chi), gamma=None)
        return _rounded(found, data.digits)


def _given(value: Any) -> Any:
    """A known χ or γ as a fraction if it is exact, and otherwise as a ball. None stays None."""
    if value is None:
        return None
    data = read_terms([value], 1)
    (number,) = data.rationals() if data.rational else data.balls()
    return number


def _rounded(contribution: Contribution, digits: int) -> LateTerm:
    chi, gamma = contribution.growth
    prefactor = contribution.prefactor
    return LateTerm(
        chi=estimate(chi.value, chi.error, digits),
        gamma=estimate(gamma.value, gamma.error, digits),
        prefactor=estimate(prefactor.value, prefactor.error, digits),
    )
