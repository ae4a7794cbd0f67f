"""Whether a claimed number is right.

A decimal is right if the true value rounds to it, or is cut off at it. Anything else claims to be exact. That can be
proved only against an exact value; against a computed one it can be refuted, or stays undecided.
"""

import re
from decimal import Decimal
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from asymkit import limits
from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED, Finding, jointly
from asymkit.checking.normal_form import certainly_nonzero, numerator
from asymkit.checking.subject import Value
from asymkit.errors import InputError
from asymkit.notation.reading.tokens import tokenise
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import checked
from asymkit.numeric.precision import to_mp, working_precision

_PLAIN_NUMBER = re.compile(r"(?:name=)?[+-]?(?:number(?:\*name)?)(?:[+-]number\*name)?")
"""The kinds of the tokens of x, y*i or x + y*i, perhaps after "name =", joined together."""

_GUARDS = (4, 12)
"""Digits of the true value beyond those of a decimal. The second try is for a value near the edge of a rounding."""

_MOST_DIGITS = limits.DIGITS.high - max(_GUARDS)

_DIGITS_AGAINST_A_FORMULA = (15, 40, 100)
"""Digits of the true value in each try to refute a claim that is exact. Most false ones fail at the first."""

_FEWEST_DIGITS = 6
"""The true value has at least these, so that it is worth showing beside a very short claim."""

_WORKING_GUARD = 30
"""Digits of arithmetic beyond twice those of the true value, so that rounding takes no part in a verdict."""

_EXTRA_SHOWN = 3
_FEWEST_SHOWN = 10
"""The true value is shown with `_EXTRA_SHOWN` more digits than the claim, and at least these, if it has them."""

_TWO_DIGIT_GAP = 200
"""A difference has two right digits if it is this many times its error: 100 for the digits, and 2 for rounding."""


class _Places(NamedTuple):
    """The unit in the last place of each part of a decimal. With one part, both are the same."""

    real: sp.Rational
    imaginary: sp.Rational


class _Truth(NamedTuple):
    """The true value at the working precision, a bound on its error, and how it is shown."""

    value: Any
    error: Any
    shown: str


def judge(claim: str, claimed: sp.Expr, value: Value) -> Finding:
    """Compare a claimed number with the true one, at rising accuracy until that decides.

    Parameters
    ----------
    claim
        The text, which alone shows how many places were typed.
    claimed
        Its exact value.
    value
        The true value, to any number of digits.
    """
    if not claimed.is_number:
        symbol = next(iter(claimed.free_symbols))
        raise InputError(f"this is a constant, so the claim must be a number, and it holds {text(symbol)}")
    places = _last_places(claim)
    given = _digits_given(claimed, places)
    if given > _MOST_DIGITS:
        raise InputError(f"a decimal can be checked to at most {_MOST_DIGITS} digits")

    tries = [given + guard for guard in _GUARDS] if places else _DIGITS_AGAINST_A_FORMULA
    for digits in tries:
        true = value(max(digits, _FEWEST_DIGITS))
        if isinstance(true, sp.Expr):
            if places is None:
                return _judge_exactly(claimed, true)
            if sp.expand(claimed - true) == 0:
                return Finding(AGREES, text(true))
        with working_precision(2 * digits + _WORKING_GUARD):
            finding = _judge_numerically(claimed, places, _truth(true, given))
        if finding.verdict != UNDECIDED:
            break
    return finding


def _last_places(claim: str) -> _Places | None:
    """Where the claim ends, if it is a real or complex decimal and not a formula or a whole number."""
    tokens = tokenise(claim)[:-1]  # The last token marks the end.
    shape = "".join(token.kind for token in tokens)
    right_side = tokens[2:] if "=" in claim else tokens
    names = {token.text for token in right_side if token.kind == "name"}
    if not (_PLAIN_NUMBER.fullmatch(shape) and names <= {"i", "I"}):
        return None
    numbers = [token.text.replace("−", "-") for token in tokens if token.kind == "number"]
    if all(number.isdigit() for number in numbers):
        return None
    return _Places(real=_last_unit(numbers[0]), imaginary=_last_unit(numbers[-1]))


def _last_unit(number: str) -> sp.Rational:
    """The unit in the last place: 1/1000 for "0.250"."""
    exponent = Decimal(number).as_tuple().exponent
    return sp.Integer(10) ** int(exponent)


def _digits_given(claimed: sp.Expr, places: _Places | None) -> int:
    """The significant digits of a decimal. Zero and formulae have none."""
    if places is None or claimed == 0:
        return 0
    in_units = abs(claimed) / min(places)
    return int(sp.log(in_units, 10).evalf()) + 1


def _judge_exactly(claimed: sp.Expr, true: sp.Expr) -> Finding:
    """Two exact numbers, by the normal form of their difference."""
    gap = numerator(claimed - true)
    if gap == 0:
        return Finding(AGREES, text(true))
    if certainly_nonzero(gap):
        return Finding(DIFFERS, text(true), text(claimed - true))
    return Finding(UNDECIDED, text(true))


def _truth(true: Any, given: int) -> _Truth:
    """An exact or a checked value, for comparison with a claim of `given` digits."""
    if isinstance(true, sp.Expr):
        return _Truth(to_mp(BALLS.number(true)), 0, text(true))
    # A checked number is right to a unit in its last place.
    error = abs(true) * mpmath.mpf(10) ** (1 - true.digits)
    wanted = max(given + _EXTRA_SHOWN, _FEWEST_SHOWN)
    shown = checked(true, min(wanted, true.digits))
    return _Truth(true, error, str(shown))


def _judge_numerically(claimed: sp.Expr, places: _Places | None, truth: _Truth) -> Finding:
    """A claim against a value that is known within an error, at the working precision."""
    number = to_mp(BALLS.number(claimed))
    gap = number - truth.value
    if places is None:
        verdict = DIFFERS if abs(gap) > truth.error else UNDECIDED
    else:
        real = _judge_decimal(number.real, truth.value.real, to_mp(places.real), truth.error)
        imaginary = _judge_decimal(number.imag, truth.value.imag, to_mp(places.imaginary), truth.error)
        verdict = jointly([real, imaginary])
    if verdict != DIFFERS:
        return Finding(verdict, truth.shown)
    gap_digits = 2 if abs(gap) > _TWO_DIGIT_GAP * truth.error else 1
    return Finding(DIFFERS, truth.shown, str(checked(gap, gap_digits)))


def _judge_decimal(claimed: Any, true: Any, unit: Any, error: Any) -> str:
    """A real decimal with this `unit` in its last place is right if the true value rounds to it, or is cut off at it:

        −unit/2 ≤ (true − claimed) sign(claimed) < unit.

    It is undecided if the `error` of the true value reaches across either end.
    """
    outwards = mpmath.sign(claimed) or mpmath.sign(true)
    excess = (true - claimed) * outwards
    if -unit / 2 + error <= excess < unit - error:
        return AGREES
    if -unit / 2 - error <= excess < unit + error:
        return UNDECIDED
    return DIFFERS
