"""What the computed late terms say: the eigenvalue's divergence, and a second route to χ, γ and Λ.

Two sequences are fitted by a factorial over a power (Dingle 1973), as in (5.3) and (5.10):

    qₙ(0) ~ Q(0) Γ(n + γ)/χ^(n + γ),        Fₙ ~ δ Γ(n + α)/Δ^(n + α).
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import mpmath

from asymkit.errors import FitError
from asymkit.numeric.checked import CheckedReal, digits_within
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import Frozen
from asymkit.sequences.borel_plane import borel_singularities
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.late_terms import fit_late_terms
from asymkit.sequences.zigzag import straddled
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.studies.late_form import DELTA_OVER_CHI
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.theory.changes import changes

_SHARP_ALPHA = 0.05
"""An error in α this small tells the argued value from its neighbours, which on water lie a fifth or more away."""

_DIGITS = 30
"""Of the matched constants that a fit is given: far more than any fit reaches, so that they add no error."""

_SHOWN_DIGITS = 15
"""Of the matched constants as the result lists them."""

_FIT_GUARD = 20
"""Working digits beyond those of the terms, for the cancellation in a fit."""

_BIAS_FACTOR = 2
"""The powers that a fit leaves out are taken to change it by at most twice as much as the first of them does."""

_ALLOWED_ERRORS = 2
"""A fit allows a matched value that lies within this many of its errors."""

_ROUND_UP = 1.05
"""Keeps an error from shrinking when it is rounded to two digits."""


class _Fit(NamedTuple):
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
    return estimate(centre, radius + bias, _DIGITS)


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


def _fit(problem: StudiedProblem, values: Sequence[Any], chi: Any, gamma: Fraction, digits: int) -> _Fit:
    """The singulant freely; the exponent given `chi`; the prefactor given `chi` and `gamma`.

    A matched value is used only if the fit before it allows it.
    """
    smooth, start = problem.smoothed(values, chi)
    terms = [CheckedReal(value, digits) for value in smooth]
    given_chi = CheckedReal(chi, _DIGITS)
    powers = problem.correction_powers()

    def fitted(name: str, **known: Any) -> Estimate | None:
        with suppress(FitError):
            (late,) = fit_late_terms(terms, powers, start, sums=False, **known)
            return None if late.log else getattr(late, name)
        return None

    def zigzag(holds_gamma: bool) -> Estimate | None:
        fit = partial(straddled, terms, start=start, chi=given_chi, gamma=gamma, holds_gamma=holds_gamma)
        return _with_bias(fit, powers)

    singulant = fitted("chi")
    if not _allows(singulant, chi):
        return _Fit(singulant)
    exponent = _sharpest(fitted("gamma", chi=given_chi), zigzag(holds_gamma=False))
    if not _allows(exponent, to_mp(gamma)):
        return _Fit(singulant, exponent)
    prefactor = fitted("prefactor", chi=given_chi, gamma=gamma)
    return _Fit(singulant, exponent, _sharpest(prefactor, zigzag(holds_gamma=True)))


def _bears_out_alpha(fit: _Fit) -> bool:
    """Whether the fitted exponent is sharp, and allows the argued one: only then does the fit go on to a prefactor."""
    if fit.exponent is None or fit.prefactor is None:
        return False
    return bool(fit.exponent.error < _SHARP_ALPHA)


def _crest_estimates(
    problem: StudiedProblem, crest: Sequence[Any], chi: Any, gamma: Fraction, shape: Any, digits: int
) -> dict[str, Estimate | None]:
    """χ, γ and Λ, from qₙ(0). `shape` is Q/Λ at the crest."""
    fit = _fit(problem, crest, chi, gamma, digits)
    constant = None
    if fit.prefactor is not None:
        centre, radius = fit.prefactor.ball
        per_lambda = problem.ripple_copies * shape
        constant = estimate(centre / per_lambda, radius / per_lambda, _DIGITS)
    return {"chi": fit.singulant, "gamma": fit.exponent, "Lambda": constant}


def _nearest_singularity(values: Sequence[Any], digits: int) -> Estimate | None:
    """The singulant by a second route: the nearest singularity on the right of the Borel plane."""
    try:
        singularities = borel_singularities([CheckedReal(value, digits) for value in values])
    except FitError:
        return None
    return next((found for found in singularities if found.value.real > 0), None)


def _sharpest(*estimates: Estimate | None) -> Estimate | None:
    known = [found for found in estimates if found is not None]
    return min(known, key=lambda found: found.error, default=None)


def _with_errors(estimates: Mapping[str, Estimate | None]) -> dict[str, Any]:
    """Values and errors by name. An error covers the value as printed; a value with no known digit is None."""
    listed: dict[str, Any] = {}
    for name, found in estimates.items():
        value = error = None
        if found is not None:
            value, error = _checked_digits(*found.ball)
        listed[name] = value
        listed[f"{name}_error"] = error
    return listed


def _checked_digits(centre: Any, radius: Any) -> tuple[Any, CheckedReal | None]:
    """The value to its last digit that is right to a unit, and an error that covers it. None if there is no digit."""
    safe = digits_within(centre, radius, _DIGITS)
    # One more digit is right too, if rounding happens to take less than its half of the unit.
    for digits in (safe + 1, safe):
        if digits and centre:
            value = CheckedReal(mpmath.re(centre), digits)
            error = radius + abs(mpmath.mpf(str(value)) - centre)
            unit = mpmath.mpf(10) ** int(Decimal(str(value)).as_tuple().exponent)
            if error <= unit:
                return value, CheckedReal(_ROUND_UP * error, 2)
    return None, None


def _bounds(found: Estimate | None) -> tuple[Decimal, Decimal] | None:
    """An interval that holds the value, which says something even where no digit is known."""
    if found is None:
        return None
    centre, radius = found.ball
    # The ends are rounded outwards, at the second digit of the radius.
    place = int(mpmath.floor(mpmath.log10(radius))) - 1
    unit = mpmath.mpf(10) ** place
    low = int(mpmath.floor((mpmath.re(centre) - radius) / unit))
    high = int(mpmath.ceil((mpmath.re(centre) + radius) / unit))
    return Decimal(f"{low}e{place}"), Decimal(f"{high}e{place}")


def late_terms(
    problem: StudiedProblem, eigenvalues: Sequence[Any], crest: Sequence[Any], digits: int
) -> dict[str, Any]:
    """The fields of a `Series` that describe its divergence, from Fₙ and qₙ(0) as balls right to `digits`."""
    names = ["re_chi", "gamma", problem.lambda_name, "crest_shape"]
    known = evaluate(names, problem.selection, problem.truncation, bond=None, digits=_DIGITS)
    chi, gamma, constant, shape = known.values()
    alpha = problem.alpha(gamma)
    with working_precision(digits + _FIT_GUARD):
        Delta = DELTA_OVER_CHI * chi
        matched = {
            "chi": CheckedReal(chi, _SHOWN_DIGITS),
            "gamma": gamma,
            "Lambda": CheckedReal(constant, _SHOWN_DIGITS),
            "Delta": CheckedReal(Delta, _SHOWN_DIGITS),
            "alpha": alpha,
        }

        of_crest = _crest_estimates(problem, list(map(to_mp, crest)), +chi, gamma, shape, digits)
        fitted = _with_errors(of_crest)
        if fitted["Lambda"]:
            fitted["Lambda_relative_difference"] = CheckedReal(fitted["Lambda"] / constant - 1, 1)

        froudes = list(map(to_mp, eigenvalues))
        pade = _nearest_singularity(froudes, digits)
        fit = _fit(problem, froudes, Delta, alpha, digits)
        # With few terms the Borel plane, which needs no list of powers, is the sharper of the two.
        of_eigenvalue = {"Delta": _sharpest(fit.singulant, pade), "alpha": fit.exponent, "delta": fit.prefactor}
        fitted |= _with_errors({"Delta_pade": pade})
        if changes(problem.equations) and not _bears_out_alpha(fit):
            # The argument for α was made for water, and fails for log q = H/2. It stands only if the terms bear it out.
            matched["alpha"] = of_eigenvalue["delta"] = None

        bounds = {name: _bounds(found) for name, found in (of_eigenvalue | of_crest).items()}
        return {
            **_with_errors(of_eigenvalue),
            "bounds": Frozen(bounds),
            "fitted": Frozen(fitted),
            "matched": Frozen(matched),
        }
