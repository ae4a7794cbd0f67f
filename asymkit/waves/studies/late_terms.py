"""What the computed late terms say: the eigenvalue's divergence, and a second route to χ, γ and Λ."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import comb
from typing import Any

import mpmath

from asymkit.errors import FitError
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import Frozen
from asymkit.sequences.borel import borel_singularities
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.late_terms import fit_late_terms, rough_late_term
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.studies.problems import Problem
from asymkit.waves.theory.branch_point import local

_DIGITS = 30
_NAMES = ("Delta", "alpha", "delta", "chi", "gamma", "Lambda")


def _exponents(problem: Problem) -> list[Fraction]:
    """The powers of 1/n in the corrections to the late terms.

    The inner region has the size t ~ n^(-1/m), with m the power of the singulant, and q0 continues in powers
    of t^(1/2) there: steps of 2/5. The model is not invariant under a shift of f*, so it also feels t^(1/4).
    The outer series adds whole powers. Those, and the mixtures, are weak and lie so close to their
    neighbours that the fit is better without them.
    """
    near = local(problem.equations)
    step = Fraction(str(near.power / near.singulant_power))
    return [step] * problem.is_model + [2 * step * j for j in range(1, 24)]


def _smoothed(values: Sequence[Any], singulant: Any) -> tuple[list[Any], int]:
    """Average neighbours to remove the model's alternating part. The rest changes only by O(1/n²)."""
    width = max(len(values) // 10, 2)
    scales = [mpmath.factorial(n) / singulant**n for n in range(len(values))]
    weights = [mpmath.mpf(comb(2 * width, j)) / 4**width for j in range(2 * width + 1)]
    levels = [value / scale for value, scale in zip(values, scales, strict=True)]
    middle = range(width, len(values) - width)
    return [mpmath.fdot(weights, levels[n - width : n + width + 1]) * scales[n] for n in middle], width


def _tried(fit: Callable[[list[Fraction]], Estimate], exponents: list[Fraction]) -> Estimate | None:
    """A fit, with its error widened by what the first exponent that was left out would change.

    The further half makes it cover the true error wherever that is known, from 20 to 100 terms.
    """
    try:
        found = fit(exponents)
    except FitError:
        return None
    step = exponents[-1] - exponents[-2]
    missing = next(p for p in (exponents[0] + step, Fraction(1)) if p not in exponents)
    try:
        bias = 2 * abs(found.ball[0] - fit([*exponents, missing]).ball[0])
    except FitError:
        bias = 0
    return estimate(found.ball[0], 1.5 * max(found.ball[1], bias), _DIGITS)


def _fit(problem: Problem, values: Sequence[Any], chi: Any, gamma: Fraction, digits: int) -> list[Estimate | None]:
    """χ freely; γ given χ; the prefactor given both. A value is given only if the fit before it allows it."""
    terms, start = _smoothed(values, chi) if problem.is_model else (values, 0)
    terms, exponents, given = ([CheckedReal(v, digits) for v in terms], _exponents(problem), CheckedReal(chi, _DIGITS))
    singulant = _tried(lambda p: rough_late_term(terms, p, start).chi, exponents)
    if not _allows(singulant, chi):
        return [singulant, None, None]
    exponent = _tried(lambda p: rough_late_term(terms, p, start, given).gamma, exponents)
    if not _allows(exponent, to_mp(gamma)):
        return [singulant, exponent, None]
    both: dict[str, Any] = {"chi": given, "gamma": gamma, "sums": False}
    return [singulant, exponent, _tried(lambda p: fit_late_terms(terms, p, start, **both)[0].prefactor, exponents)]


def _nearest_singularity(terms: Sequence[Any]) -> Estimate | None:
    try:
        return next((found for found in borel_singularities(terms) if found.value.real > 0), None)
    except FitError:
        return None


def _allows(found: Estimate | None, value: Any) -> bool:
    return found is not None and abs(found.ball[0] - value) <= 2 * found.ball[1]


def _listed(names: Sequence[str], fits: Sequence[Estimate | None]) -> dict[str, Any]:
    """Values and errors by name. An error covers the value as printed; a value with no known digit is None."""
    listed: dict[str, Any] = {}
    for name, fit in zip(names, fits, strict=True):
        listed[name] = listed[f"{name}_error"] = None
        if fit and fit.value:
            rounding = abs(mpmath.mpf(str(fit.value)) - fit.value)
            listed[name], listed[f"{name}_error"] = fit.value, CheckedReal(1.05 * (fit.error + rounding), 2)
    return listed


def _bounds(found: Estimate | None) -> tuple[Decimal, Decimal] | None:
    """An interval that holds the value, which says something even where no digit is known."""
    if found is None:
        return None
    centre, radius = mpmath.re(found.ball[0]), found.ball[1]
    place = int(mpmath.floor(mpmath.log10(radius))) - 1
    low, high = ((centre + sign * radius) / mpmath.mpf(10) ** place for sign in (-1, 1))
    return Decimal(f"{int(mpmath.floor(low))}e{place}"), Decimal(f"{int(mpmath.ceil(high))}e{place}")


def late_terms(problem: Problem, eigenvalues: Sequence[Any], crest: Sequence[Any], digits: int) -> dict[str, Any]:
    """The fields of a series that describe its divergence."""
    names = ["re_chi", "gamma", f"lambda_{problem.name}"]
    chi, gamma, constant = evaluate(names, problem.selection, problem.truncation, None, _DIGITS).values()
    # F_n feels the model's ripple linearly, at -f*, and the full problem's through its energy: see the method.
    alpha = gamma if problem.is_model else 2 * gamma - 1
    with working_precision(digits + 20):
        eigenvalues, crest = ([to_mp(v) for v in values] for values in (eigenvalues, crest))
        singulant, exponent, prefactor = _fit(problem, crest, +chi, gamma, digits)
        copies = 1 if problem.is_model else 2
        scale = copies * crest[0] ** 2
        prefactor = prefactor and estimate(prefactor.ball[0] / scale, prefactor.ball[1] / scale, _DIGITS)
        fitted = _listed(_NAMES[3:], [singulant, exponent, prefactor])
        if fitted["Lambda"]:
            fitted["Lambda_relative_difference"] = CheckedReal(fitted["Lambda"] / constant - 1, 1)
        pade = _nearest_singularity([CheckedReal(v, digits) for v in eigenvalues])
        fit, *rest = _fit(problem, eigenvalues, 2 * chi, alpha, digits)
        # With few terms the Padé approximant is the sharper of the two.
        sharper = min(filter(None, (fit, pade)), key=lambda found: found.error, default=None)
        eigenvalue = _listed(_NAMES[:3], [sharper, *rest])
        matched: Mapping[str, Any] = {"chi": CheckedReal(chi, 15), "gamma": gamma, "Lambda": CheckedReal(constant, 15)}
        return {
            **eigenvalue,
            "bounds": Frozen(
                dict(zip(_NAMES, map(_bounds, (sharper, *rest, singulant, exponent, prefactor)), strict=True))
            ),
            "fitted": Frozen({**fitted, **_listed(["Delta_pade"], [pade])}),
            "matched": Frozen({**matched, "Delta": CheckedReal(2 * chi, 15), "alpha": alpha}),
        }
