"""An equation with rounded numbers in it, such as χ = 0.007713 + i F₀² ∫ q₀ dφ.

It agrees if some true values, for which its decimals stand, make it hold in every scene. Those values are found by
least squares. To allow each scene a slack of its own would instead let the rounding hide a wrong small term.
"""

from collections.abc import Sequence

import flint
import mpmath
import sympy as sp

from asymkit.checking import decimals
from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation, Outcome, tried
from asymkit.checking.trials.worlds import NoValueError, Trial
from asymkit.notation.reading.formula import Numeral
from asymkit.notation.statements import Statement
from asymkit.numeric.checked import checked
from asymkit.numeric.precision import to_mp

_FEWEST_DIGITS = 2
"""A decimal in an equation with fewer significant digits, such as 0.5, is exact."""

_MOST_NUMERALS = 12
"""More rounded numbers than these are not fitted."""

_FITTED_DIGITS = 25
_STEP = 1e-20
_ITERATIONS = 6
"""The digits of the fitted values, the step of a difference quotient in units of a last place, and the most steps of
the Gauss–Newton method. The second of those ends a linear fit."""

_LOST_DIGITS = 1
"""A fitted value has this many fewer digits than those to which the claim then holds."""

_EXACT = 1e-4
"""A fitted value within this share of the last place of a decimal is taken to be that decimal."""


def with_rounding(claim: Equation, trial: Trial, statement: Statement) -> Outcome | None:
    """The outcome if the claim holds for some values of its `Numeral`s. It differs if they do not stand for those."""
    lengths = {one: decimals.significant_digits(one.name) for one in sorted(claim.gap.atoms(Numeral), key=str)}
    # Beside 0.8333, a shorter decimal such as 1.7 is likely to be exact. It is fitted only if that fails.
    for shortest in sorted({length for length in lengths.values() if length >= _FEWEST_DIGITS}, reverse=True):
        numerals = [one for one, length in lengths.items() if length >= shortest]
        if len(numerals) <= _MOST_NUMERALS and (outcome := _with_fitted(numerals, claim, trial, statement)):
            return outcome
    return None


def _with_fitted(numerals: Sequence[Numeral], claim: Equation, trial: Trial, statement: Statement) -> Outcome | None:
    typed = [to_mp(balls.from_decimal(one.name).real) for one in numerals]
    units = [to_mp(decimals.last_unit(one.name)) for one in numerals]
    try:
        fitted = _fitted(claim, numerals, typed, units, [Evaluation(scene) for scene in trial.scenes])
    except (NoValueError, ValueError, ZeroDivisionError):
        return None
    values = {numeral: sp.Float(true, _FITTED_DIGITS) for numeral, true in zip(numerals, fitted, strict=True)}
    outcome = tried(claim.replaced(values), trial, statement)
    if outcome.digits is None:
        return None

    digits = [outcome.digits]
    corrections = []
    for numeral, claimed, true, unit in zip(numerals, typed, fitted, units, strict=True):
        length = decimals.significant_digits(numeral.name)
        error = max(_EXACT * unit, abs(true) * mpmath.mpf(10) ** (_LOST_DIGITS - outcome.digits))
        verdict = decimals.stands_for(claimed, true, unit, error)
        if verdict == AGREES and abs(true - claimed) <= error:
            continue
        if decimals.is_short(true, error):
            corrections.append((numeral.name, mpmath.nstr(true, decimals.SHORT)))
        elif verdict == DIFFERS:
            corrections.append((numeral.name, str(checked(true, min(length, outcome.digits - _LOST_DIGITS - 1)))))
        elif verdict == UNDECIDED:
            reason = f"it holds, but the last digit of {numeral.name} could not be checked"
            return Outcome(UNDECIDED, reason=reason, is_rounded=True)
        digits.append(length)
    if corrections:
        return Outcome(DIFFERS, corrections=tuple(corrections), is_rounded=True)
    return Outcome(AGREES, min(digits), is_rounded=True)


def _fitted(
    claim: Equation,
    numerals: Sequence[Numeral],
    typed: Sequence[mpmath.mpf],
    units: Sequence[mpmath.mpf],
    evaluations: Sequence[Evaluation],
) -> list[mpmath.mpf]:
    """The values that make the claim hold best, and of those the nearest, in `units`, to what was typed."""
    # Taylor coefficients make more conditions than there are numbers to fit.
    length = len(numerals) + 1

    def shifted(shifts: mpmath.matrix) -> list[mpmath.mpf]:
        return [one + unit * shift for one, unit, shift in zip(typed, units, shifts, strict=True)]

    def residuals(shifts: mpmath.matrix) -> list[flint.arb]:
        parts = []
        for evaluation in evaluations:
            values = map(evaluation.standing_for, shifted(shifts))
            gap = evaluation.home.series(claim.replaced(dict(zip(numerals, values, strict=True))).gap, length)
            for part in (*balls.coefficients(gap), *[flint.acb(0)] * length)[:length]:
                parts += [balls.finite(part).real, part.imag]
        return parts

    identity = mpmath.eye(len(numerals))
    shifts = mpmath.zeros(len(numerals), 1)
    for _ in range(_ITERATIONS):
        here = residuals(shifts)
        columns = [residuals(shifts + _STEP * identity.column(k)) for k in range(len(numerals))]
        normal = identity.copy()
        right = -shifts
        for residual, *moved in zip(here, *columns, strict=True):
            slopes = mpmath.matrix([(to_mp(one) - to_mp(residual)) / _STEP for one in moved])
            noise = to_mp(residual.rad()) + _STEP * mpmath.norm(slopes)
            if noise:
                normal += slopes * slopes.T / noise**2
                right -= slopes * to_mp(residual) / noise**2
        step = mpmath.lu_solve(normal, right)
        shifts += step
        if mpmath.norm(step) < _STEP:
            break
    return shifted(shifts)
