"""Whether a claimed number is right.

A decimal is right if the true value rounds to it, or is cut off at it. Anything else claims to be exact. That can be
proved against an exact value. Against a computed one it can be refuted, or confirmed to many digits.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import flint
import sympy as sp

from asymkit import limits
from asymkit.checking import decimals
from asymkit.checking.findings import AGREES, DIFFERS, IDENTICAL, NUMERICAL, UNDECIDED, Finding, jointly
from asymkit.checking.normal_form import numerator
from asymkit.checking.subject import Value
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.worlds import Scene, World, constant
from asymkit.errors import InputError
from asymkit.notation.reading.formula import Numeral, Reading
from asymkit.notation.writing.text import text
from asymkit.numeric.checked import checked, digits_within
from asymkit.numeric.precision import to_mp, working_precision

_GUARDS = (4, 12)
"""Digits of the true value beyond those of a decimal. The second try is for a value near the edge of a rounding."""

_MOST_DIGITS = limits.DIGITS.high - max(_GUARDS)

_DIGITS_AGAINST_A_FORMULA = (15, 30)
"""Digits of the true value in each try of a claim that is exact. Most false ones fail at the first. To the second are
added those of the formula's own numbers, with which it could fit as many by design."""

_FEWEST_DIGITS = 6
"""The true value has at least these, so that it is worth showing beside a very short claim."""

_WORKING_GUARD = 30
"""Digits of arithmetic beyond twice those of the true value, so that rounding takes no part in a verdict."""

_EXTRA_SHOWN = 3
_FEWEST_SHOWN = 10
"""The true value is shown with `_EXTRA_SHOWN` more digits than the claim, and at least these, if it has them."""

_TWO_DIGIT_GAP = 200
"""A difference has two right digits if it is this many times its error: 100 for the digits, and 2 for rounding."""

_FACTORS = tuple(sp.S(factor) for factor in (-1, 2, sp.S.Half, 10, sp.Rational(1, 10), sp.pi, 2 * sp.pi, sp.I, -sp.I))
"""By which, or by whose inverse, a constant is often out."""


class _Places(NamedTuple):
    """The unit in the last place of each part of a decimal. With one part, both are the same."""

    real: sp.Rational
    imaginary: sp.Rational
    digits: int
    """The significant digits of the longer part."""


class _Truth(NamedTuple):
    """The true value at the working precision, and exactly if it is known so."""

    ball: flint.acb
    exact: sp.Expr | None = None
    number: Any = None
    """The checked number, if it is a computed constant and no formula."""

    def shown(self, given: int) -> str:
        if self.exact is not None:
            return text(self.exact)
        wanted = max(given + _EXTRA_SHOWN, _FEWEST_SHOWN)
        if self.number is not None:
            return str(checked(self.number, min(wanted, self.number.digits)))
        middle = self.ball.mid() if self.ball.imag != 0 else self.ball.real.mid()
        digits = digits_within(middle, self.ball.rad(), wanted)
        return str(checked(middle, digits)) if digits else "0"


def judge(reading: Reading, name: str, values: Mapping[str, Value]) -> Finding:
    """Compare each number of a claim about the constant `name` with the true one.

    The claim is a number, or says that the constant or a formula in it equals one. `values` gives each constant
    that it may hold, to any number of digits.
    """
    pairs = list(zip(reading.sides, reading.as_typed, strict=True))
    numbers = [(side, typed) for side, typed in pairs if side.is_number]
    formulas = [side for side, _ in pairs if not side.is_number] or [sp.Symbol(name)]
    symbols = sorted(symbol.name for symbol in sp.Tuple(*formulas).free_symbols)
    if strange := [symbol for symbol in symbols if symbol not in values]:
        raise InputError(f"this is a constant, so the claim must be a number, and it holds {strange[0]}")
    if len(pairs) == 1 and not numbers:
        formulas.insert(0, sp.Symbol(name))
    elif name not in symbols:
        raise InputError(f"it gives {symbols[0]}, but is said to be about {name}")
    if not numbers:
        formulas = [formula - formulas[0] for formula in formulas[1:]]
        numbers = [(sp.S.Zero, sp.S.Zero)]

    findings = [_judged(*number, formula, name, values) for formula in formulas for number in numbers]
    verdict = jointly(finding.verdict for finding in findings)
    deciding = [finding for finding in findings if finding.verdict == verdict]
    return min(deciding, key=lambda finding: finding.digits or math.inf)


def _judged(claimed: sp.Expr, typed: sp.Expr, formula: sp.Expr, name: str, values: Mapping[str, Value]) -> Finding:
    """One number against a formula in the constants, at rising accuracy until that decides."""
    places = _last_places(typed)
    given = places.digits if places else 0
    if given > _MOST_DIGITS:
        raise InputError(f"a decimal can be checked to at most {_MOST_DIGITS} digits")
    first, last = _DIGITS_AGAINST_A_FORMULA
    own_digits = sum(len(str(abs(number.p * number.q))) for number in (claimed - formula).atoms(sp.Rational))
    tries = [given + guard for guard in _GUARDS] if places else [first, min(last + own_digits, _MOST_DIGITS)]

    for digits in tries:
        known = {symbol.name: values[symbol.name](max(digits, _FEWEST_DIGITS)) for symbol in formula.free_symbols}
        with working_precision(2 * (digits + own_digits) + _WORKING_GUARD):
            truth = _truth(formula, known)
            if not _depends_on(name, formula, known):
                return Finding(UNDECIDED, reason=f"it holds or fails whatever {name} may be")
            finding = _against(claimed, places, truth, digits, enough=tries[-1])
            if finding.verdict == DIFFERS:
                finding = finding._replace(edit=_edit(claimed, places, truth))
        if finding.verdict != UNDECIDED:
            break
    return finding


def _last_places(typed: sp.Expr) -> _Places | None:
    """Where the claim ends, if it is a real or complex decimal and not a formula or a whole number."""
    units = {}
    digits = 0
    for part in sp.Add.make_args(sp.expand_mul(typed)):
        factor, numeral = part.as_independent(Numeral, as_Add=False)
        size = abs(factor)
        if not (size.is_Rational and factor / size in (1, -1, sp.I, -sp.I)):
            return None
        if isinstance(numeral, Numeral) and sp.log(size, 10).is_Integer and factor.is_real not in units:
            units[factor.is_real] = size * decimals.last_unit(numeral.name)
            digits = max(digits, decimals.significant_digits(numeral.name))
        elif not (numeral == 1 and size.is_Integer):
            return None
    if not units:
        return None
    either = next(iter(units.values()))
    return _Places(units.get(True, either), units.get(False, either), digits)


def _ball(number: Any) -> flint.acb:
    """An exact number, or a checked one, which is right to a unit in its last place."""
    if isinstance(number, sp.Expr):
        return _evaluated(number, {})
    return balls.to_digits(number, number.digits)


def _evaluated(formula: sp.Expr, known: Mapping[str, flint.acb]) -> flint.acb:
    world = World((), {name: constant(partial(flint.acb, value)) for name, value in known.items()})
    return Evaluation(Scene(world, sp.S.Zero, {}, ""))(formula)


def _truth(formula: sp.Expr, known: Mapping[str, Any]) -> _Truth:
    ball = _evaluated(formula, {name: _ball(value) for name, value in known.items()})
    if all(isinstance(value, sp.Expr) and not value.has(sp.Float) for value in known.values()):
        return _Truth(ball, formula.xreplace({symbol: known[symbol.name] for symbol in formula.free_symbols}))
    is_checked = formula.is_Symbol and not isinstance(known[formula.name], sp.Expr)
    return _Truth(ball, number=known[formula.name] if is_checked else None)


def _depends_on(name: str, formula: sp.Expr, known: Mapping[str, Any]) -> bool:
    values = {key: _ball(value) for key, value in known.items()}
    if name not in values:
        return False
    disturbed = {**values, name: values[name] * 9 / 8 + flint.arb(1) / 1024}
    return balls.is_clearly_nonzero(_evaluated(formula, disturbed) - _evaluated(formula, values))


def _against(claimed: sp.Expr, places: _Places | None, truth: _Truth, sought: int, enough: int) -> Finding:
    """A formula agrees with a value of which `sought` digits were computed if it matches, and they are `enough`."""
    given = places.digits if places else 0
    shown = truth.shown(given)
    if truth.exact is not None and numerator(claimed - truth.exact) == 0:
        return Finding(AGREES, shown, method=IDENTICAL)
    gap = _ball(claimed) - truth.ball
    verdict = _decimal_verdict(claimed, places, truth) if places else DIFFERS if not gap.contains(0) else UNDECIDED
    if verdict == DIFFERS:
        if truth.exact is not None and not places:
            return Finding(DIFFERS, shown, text(claimed - truth.exact))
        digits = 2 if abs(gap.mid()) > _TWO_DIGIT_GAP * gap.rad() else 1
        return Finding(DIFFERS, shown, str(checked(gap.mid() if gap.imag != 0 else gap.real.mid(), digits)))

    if not places or truth.ball == 0:
        digits = math.floor(min(balls.digits_above(truth.ball if claimed else flint.acb(1), gap), sought))
        if digits >= sought - min(_GUARDS) and sought >= enough:
            return Finding(AGREES, shown, method=NUMERICAL, digits=digits)
        return Finding(UNDECIDED, shown, reason="it matches, but too few digits of the true value are known")
    if verdict == UNDECIDED:
        return Finding(UNDECIDED, shown, reason="the true value is too near the edge of its rounding to call")
    if given == 0:
        return Finding(UNDECIDED, shown, reason=f"it has no significant digit; the value is {shown}")
    if given == 1 and truth.exact is not None:
        return Finding(UNDECIDED, shown, reason=f"one digit is too few to stand for the exact value {shown}")
    return Finding(AGREES, shown, method=NUMERICAL, digits=given)


def _decimal_verdict(claimed: sp.Expr, places: _Places, truth: _Truth) -> str:
    number = to_mp(_ball(claimed))
    true = to_mp(truth.ball)
    error = to_mp(truth.ball.rad())
    if truth.exact is not None and decimals.is_short(true.real, error) and decimals.is_short(true.imag, error):
        return AGREES if abs(number - true) <= 4 * error else DIFFERS
    real = decimals.stands_for(number.real, true.real, to_mp(places.real), error)
    imaginary = decimals.stands_for(number.imag, true.imag, to_mp(places.imaginary), error)
    return jointly([real, imaginary])


def _edit(claimed: sp.Expr, places: _Places | None, truth: _Truth) -> str | None:
    """A simple factor that would make it agree. A short decimal could fit one by chance."""
    if not claimed or (places and places.digits < decimals.SHORT):
        return None
    true = truth.ball
    slack = to_mp(max(places[:2]) / abs(claimed).evalf()) if places else 0
    for factor in (*_FACTORS, *(1 / factor for factor in _FACTORS)):
        ratio = _ball(claimed * factor) / true - 1
        if ratio.is_finite() and (ratio.contains(0) or abs(to_mp(ratio)) < slack):
            return "change its sign" if factor == -1 else f"multiply it by {text(factor)}"
    return None
