"""Whether the errors of the tools for series hold, one case at a time."""

from fractions import Fraction
from typing import NamedTuple

import mpmath
from calibration import late_families, limit_families, sum_families
from calibration.cases import DIGITS, draw

import asymkit

_TRUTH_DIGITS = 85
"""Every family's truth is good to this many."""


class Outcome(NamedTuple):
    """For one case: whether all its errors hold; each stated error over the true one; the first number's digits."""

    holds: bool
    ratios: list
    digits: float


def printed(number):
    if isinstance(number, Fraction):
        return mpmath.mpf(number.numerator) / number.denominator
    parts = getattr(number, "parts", [number])
    return mpmath.mpc(*(mpmath.mpf(str(part)) for part in parts))


def _judged(pairs, also=True):
    """`pairs` holds each estimate with its truth."""
    misses = [abs(printed(found.value) - truth) for found, truth in pairs]
    errors = [printed(found.error).real for found, _ in pairs]
    slack = [abs(truth) * mpmath.mpf(10) ** -_TRUTH_DIGITS for _, truth in pairs]
    holds = also and all(miss <= error + least for miss, error, least in zip(misses, errors, slack, strict=True))
    # A value that prints exactly right has no ratio.
    ratios = [float(error / miss) for miss, error, least in zip(misses, errors, slack, strict=True) if miss > least]
    digits = -mpmath.log10(errors[0] / abs(pairs[0][1]) + mpmath.mpf(10) ** -_TRUTH_DIGITS)
    return Outcome(holds, ratios, float(digits))


_WRONG = Outcome(False, [], 0)


def _extrapolate(case):
    return [(asymkit.extrapolate(case.terms, **case.options), case.truth)], True


def _fit_late_terms(case):
    found = asymkit.fit_late_terms(case.terms, **case.options)
    if not case.truth.nearest:
        return [], False
    both = list(zip(found, case.truth.nearest, strict=True))
    pairs = [pair for late, true in both for pair in zip((late.chi, late.gamma, late.prefactor), true, strict=False)]
    # A logarithm that is reported must be there. One that is missed must lie within the errors.
    return pairs, all(late.log <= true.log for late, true in both)


def _borel_singularities(case):
    found = asymkit.borel_singularities(case.terms)
    if not case.truth.nearest:
        return [], False
    true = [late.chi for late in case.truth.nearest + case.truth.further]
    return [(chi, min(true, key=lambda other, chi=chi: abs(other - chi.value))) for chi in found], True


def _borel_sum(case):
    return [(asymkit.borel_sum(case.terms, **case.options), case.truth)], True


TOOLS = {
    "extrapolate": (_extrapolate, limit_families.FAMILIES),
    "fit_late_terms": (_fit_late_terms, late_families.FAMILIES),
    "borel_singularities": (
        _borel_singularities,
        [f for f in late_families.FAMILIES if f.__name__ != "known_constants"],
    ),
    "borel_sum": (_borel_sum, sum_families.FAMILIES),
}


def outcome(tool, family, seed):
    """None if the tool refuses."""
    run, _ = TOOLS[tool]
    _, case = draw(family, seed)
    try:
        pairs, also = run(case)
    except asymkit.AsymkitError:
        return None
    with mpmath.workdps(DIGITS):
        return _judged(pairs, also) if pairs else _WRONG
