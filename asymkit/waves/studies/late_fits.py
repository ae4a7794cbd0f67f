"""Fits of a factorial over a power to late terms, with errors that have been tried against matching."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from asymkit.errors import FitError
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import to_mp
from asymkit.sequences.borel_plane import borel_singularities
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.late_terms import fit_late_terms
from asymkit.sequences.zigzag import straddled
from asymkit.waves.studies import sharpening
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.studies.sharpening import Sharpened

GIVEN_DIGITS = 30
"""Of the matched constants that a fit is given: far more than any fit reaches, so that they add no error."""

_BIAS_FACTOR = 2
"""The powers that a fit leaves out are taken to change it by at most twice as much as the first of them does."""

_ALLOWED_ERRORS = 2
"""A fit allows a matched value that lies within this many of its errors."""

_LUCK = 4
"""The least of several errors may be small by chance, so those that compete with the plain fit are multiplied by this.
With about 20 terms, true errors of up to three times the estimate have been seen."""


class Fit(NamedTuple):
    """Estimates for A Γ(n + exponent)/singulant^(n + exponent). Each is None if the terms do not give it."""

    singulant: Estimate | None
    exponent: Estimate | None = None
    prefactor: Estimate | None = None


def _with_bias(fit: Callable[[list[Fraction]], Estimate | None], powers: list[Fraction]) -> Estimate | None:
    """A fit, with its error widened by what the first power of 1/n that was left out would change."""
    found = fit(powers)
    if found is None:
        return None
    centre, radius = found.ball
    missing = _first_missing(powers)
    other = missing and fit(sorted([*powers, missing]))
    bias = _BIAS_FACTOR * abs(centre - other.ball[0]) if other else 0
    return estimate(centre, radius + bias, GIVEN_DIGITS)


def _first_missing(powers: list[Fraction]) -> Fraction | None:
    """The first mixture if that was left out, or else the first whole power. Some equations' lists hold both."""
    step = powers[-1] - powers[-2]
    for power in (powers[0] + step, Fraction(1)):
        if power not in powers:
            return power
    return None


def _allows(found: Estimate | None, value: Any) -> bool:
    if found is None:
        return False
    centre, radius = found.ball
    return bool(abs(centre - value) <= _ALLOWED_ERRORS * radius)


def fit_of(
    problem: StudiedProblem,
    values: Sequence[Any],
    sharpened: Sharpened | None,
    chi: Any,
    gamma: Fraction | None,
    digits: int,
) -> Fit:
    """The singulant freely; the exponent given `chi`; the prefactor given `chi` and `gamma`.

    Each is the sharpest from the `values` and from their `sharpened` form. A matched value is used only if the fit
    before it allows it.
    """

    def smoothed(rough: Mapping[int, Any]) -> dict[int, CheckedReal]:
        return {n: CheckedReal(value, digits) for n, value in problem.smoothed(rough, chi).items()}

    given_chi = CheckedReal(chi, GIVEN_DIGITS)
    plain = smoothed(dict(enumerate(values)))
    powers = problem.correction_powers()

    def fitted(name: str, **known: Any) -> Estimate | None:
        found = _constant(name, plain, powers, **known)
        if sharpened is None:
            return found
        terms = smoothed(sharpened.terms)
        better = _agreed([_constant(name, terms, ladder, **known) for ladder in sharpened.ladders])
        return sharpest(_covering(found, better), better)

    def zigzag(holds_gamma: bool) -> Estimate | None:
        if gamma is None:
            return None
        fit = partial(straddled, plain, start=0, chi=given_chi, gamma=gamma, holds_gamma=holds_gamma)
        return _with_bias(fit, powers)

    singulant = fitted("chi")
    if not _allows(singulant, chi):
        return Fit(singulant)
    exponent = sharpest(fitted("gamma", chi=given_chi), zigzag(holds_gamma=False))
    if gamma is None or not _allows(exponent, to_mp(gamma)):
        return Fit(singulant, exponent)
    prefactor = fitted("prefactor", chi=given_chi, gamma=gamma)
    return Fit(singulant, exponent, sharpest(prefactor, zigzag(holds_gamma=True)))


def _constant(name: str, terms: Mapping[int, Any], powers: list[Fraction], **known: Any) -> Estimate | None:
    """One of chi, gamma and prefactor."""
    with suppress(FitError):
        (late,) = fit_late_terms(terms, powers, sums=False, **known)
        return None if late.log else getattr(late, name)
    return None


def _agreed(fits: Sequence[Estimate | None]) -> Estimate | None:
    """The sharpest fit of sharpened terms, unless another failed. Its error covers the rounding of the corrections."""
    return None if None in fits else _widened(sharpest(*fits), share=10.0 ** (2 - sharpening.DIGITS))


def _covering(found: Estimate | None, other: Estimate | None) -> Estimate | None:
    """With an error that reaches the value of another estimate, and as far again."""
    if found is None or other is None:
        return found
    centre, radius = found.ball
    return estimate(centre, max(radius, 2 * abs(other.ball[0] - centre)), GIVEN_DIGITS)


def _widened(found: Estimate | None, share: float = 0) -> Estimate | None:
    """With its error allowing for luck, and for this share of the value."""
    if found is None:
        return None
    centre, radius = found.ball
    return estimate(centre, _LUCK * radius + share * abs(centre), GIVEN_DIGITS)


def nearest_singularity(values: Sequence[Any], digits: int) -> Estimate | None:
    """The singulant by a second route: the nearest singularity on the right of the Borel plane."""
    try:
        singularities = borel_singularities([CheckedReal(value, digits) for value in values])
    except FitError:
        return None
    return _widened(next((found for found in singularities if found.value.real > 0), None))


def sharpest(*estimates: Estimate | None) -> Estimate | None:
    known = [found for found in estimates if found is not None]
    return min(known, key=lambda found: found.error, default=None)
