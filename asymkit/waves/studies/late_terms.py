"""What the computed late terms say: the eigenvalue's divergence, and a second route to χ, γ and Λ.

Two sequences are fitted by a factorial over a power (Dingle 1973), as in (5.3) and (5.10):

    qₙ(0) ~ Q(0) Γ(n + γ)/χ^(n + γ),        Fₙ ~ δ Γ(n + α)/Δ^(n + α).
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath

from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.checked import CheckedReal, digits_within
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import Frozen
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.studies import sharpening
from asymkit.waves.studies.corrections import checked
from asymkit.waves.studies.late_fits import GIVEN_DIGITS, Fit, fit_of, nearest_singularity, sharpest
from asymkit.waves.studies.late_form import DELTA_OVER_CHI
from asymkit.waves.studies.model_problem import ModelProblem
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.theory.changes import changes

_SHARP_ALPHA = 0.05
"""An error in α this small tells the argued value from its neighbours, which on water lie a fifth or more away."""

_SHOWN_DIGITS = 15
"""Of the matched constants as the result lists them."""

_TERMS_FOR_DELTA = 16
"""Matching δ takes longer than a shorter series does, and such a series has no fitted δ to set beside it."""

_FIT_GUARD = 20
"""Working digits beyond those of the terms, for the cancellation in a fit."""

_ROUND_UP = 1.05
"""Keeps an error from shrinking when it is rounded to two digits."""


def _bears_out_alpha(fit: Fit) -> bool:
    """Whether the fitted exponent is sharp, and allows the argued one: only then does the fit go on to a prefactor."""
    if fit.exponent is None or fit.prefactor is None:
        return False
    return bool(fit.exponent.error < _SHARP_ALPHA)


def _crest_estimates(
    problem: StudiedProblem, crest: Sequence[Any], chi: Any, gamma: Fraction, shape: Any, digits: int
) -> dict[str, Estimate | None]:
    """χ, γ and Λ, from qₙ(0). `shape` is Q/Λ at the crest."""
    fit = fit_of(problem, crest, sharpening.sharpened_crest(problem, crest, chi, gamma), chi, gamma, digits)
    constant = None
    if fit.prefactor is not None:
        centre, radius = fit.prefactor.ball
        per_lambda = problem.ripple_copies * shape
        constant = estimate(centre / per_lambda, radius / per_lambda, GIVEN_DIGITS)
    return {"chi": fit.singulant, "gamma": fit.exponent, "Lambda": constant}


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
    safe = digits_within(centre, radius, GIVEN_DIGITS)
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


def _matched_delta(problem: StudiedProblem, count: int) -> CheckedReal | None:
    """Only a model has one. `count` is the number of terms."""
    if isinstance(problem, ModelProblem) and count >= _TERMS_FOR_DELTA:
        with suppress(UnsupportedError, ConvergenceError):
            (leading,) = checked(problem, problem.eigenvalue_parts, Fraction(0), _SHOWN_DIGITS)
            return leading.coefficient
    return None


def late_terms(
    problem: StudiedProblem, eigenvalues: Sequence[Any], crest: Sequence[Any], digits: int
) -> dict[str, Any]:
    """The fields of a `Series` that describe its divergence, from Fₙ and qₙ(0) as balls right to `digits`."""
    names = ["re_chi", "gamma", problem.lambda_name, "crest_shape"]
    known = evaluate(names, problem.selection, problem.truncation, bond=None, digits=GIVEN_DIGITS)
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
            "delta": _matched_delta(problem, len(eigenvalues)),
        }

        of_crest = _crest_estimates(problem, list(map(to_mp, crest)), +chi, gamma, shape, digits)
        fitted = _with_errors(of_crest)
        if fitted["Lambda"]:
            fitted["Lambda_relative_difference"] = CheckedReal(fitted["Lambda"] / constant - 1, 1)

        froudes = list(map(to_mp, eigenvalues))
        pade = nearest_singularity(froudes, digits)
        sharpened = None if alpha is None else sharpening.sharpened_eigenvalue(problem, froudes, Delta, alpha)
        fit = fit_of(problem, froudes, sharpened, Delta, alpha, digits)
        # With few terms the Borel plane, which needs no list of powers, is the sharper of the two.
        of_eigenvalue = {"Delta": sharpest(fit.singulant, pade), "alpha": fit.exponent, "delta": fit.prefactor}
        fitted |= _with_errors({"Delta_pade": pade})
        if changes(problem.equations) and not _bears_out_alpha(fit):
            # Another singularity may drive the eigenvalue, so the value for α stands only if the terms bear it out.
            matched["alpha"] = matched["delta"] = of_eigenvalue["delta"] = None

        bounds = {name: _bounds(found) for name, found in (of_eigenvalue | of_crest).items()}
        return {
            **_with_errors(of_eigenvalue),
            "bounds": Frozen(bounds),
            "fitted": Frozen(fitted),
            "matched": Frozen(matched),
        }
