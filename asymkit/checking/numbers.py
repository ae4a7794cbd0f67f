"""Whether a claimed number is right."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import mpmath
import sympy as sp

from asymkit import limits
from asymkit.checking.compare import AGREES, DIFFERS, UNDECIDED
from asymkit.checking.normal_form import certainly_nonzero, numerator
from asymkit.errors import InputError
from asymkit.notation.reading.tokens import tokenise
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import checked
from asymkit.numeric.precision import to_mp, working_precision

Value = Callable[[int], Any]
"""A constant to some number of digits: a checked mpmath number, or an exact SymPy one."""

_PLAIN = re.compile(r"(?:name=)?[+-]?(?:number(?:\*name)?)(?:[+-]number\*name)?")


def _last_places(claim: str) -> list[sp.Rational] | None:
    """The unit in the last place of each decimal, if the claim is a real or complex decimal and not a formula."""
    tokens = tokenise(claim)[:-1]
    numbers = [token.text.replace("−", "-") for token in tokens if token.kind == "number"]
    names = [token.text for token in tokens[2 * ("=" in claim) :] if token.kind == "name"]
    plain = _PLAIN.fullmatch("".join(token.kind for token in tokens)) and set(names) <= {"i", "I"}
    if not plain or all(number.isdigit() for number in numbers):
        return None
    return [sp.Integer(10) ** int(Decimal(number).as_tuple().exponent) for number in numbers]


def _right_to(claimed: Any, true: Any, unit: Any, error: Any) -> str:
    """A decimal is right if the true value rounds to it, or is cut off at it."""
    gap = (true - claimed) * (mpmath.sign(claimed) or mpmath.sign(true))
    if -unit / 2 + error <= gap < unit - error:
        return AGREES
    return DIFFERS if not -unit / 2 - error <= gap < unit + error else UNDECIDED


def judge(claim: str, claimed: sp.Expr, value: Value) -> tuple[str, str | None, str]:
    """The verdict, the claim less the true value where they differ, and the true value."""
    if not claimed.is_number:
        raise InputError(
            f"this is a constant, so the claim must be a number, and it holds {text(next(iter(claimed.free_symbols)))}"
        )
    units = _last_places(claim)
    given = int(sp.log(abs(claimed) / min(units), 10).evalf()) + 1 if units and claimed != 0 else 0
    if given > limits.DIGITS.high - 12:
        raise InputError(f"a decimal can be checked to at most {limits.DIGITS.high - 12} digits")
    for digits in (given + 4, given + 12) if units else (15, 40, 100):
        true = value(max(digits, 6))
        is_exact = isinstance(true, sp.Expr)
        if is_exact and not units:
            gap = numerator(claimed - true)
            verdict = AGREES if gap == 0 else DIFFERS if certainly_nonzero(gap) else UNDECIDED
            return verdict, text(claimed - true) if verdict == DIFFERS else None, text(true)
        with working_precision(2 * digits + 30):
            ours, theirs = to_mp(BALLS.number(true)) if is_exact else true, to_mp(BALLS.number(claimed))
            error = 0 if is_exact else abs(ours) * mpmath.mpf(10) ** (1 - true.digits)
            if is_exact and sp.expand(claimed - true) == 0:
                verdict = AGREES
            elif units:
                parts = zip((theirs.real, theirs.imag), (ours.real, ours.imag), (units[0], units[-1]), strict=True)
                verdicts = {_right_to(a, b, to_mp(unit), error) for a, b, unit in parts}
                verdict = DIFFERS if DIFFERS in verdicts else AGREES if verdicts == {AGREES} else UNDECIDED
            else:
                verdict = DIFFERS if abs(theirs - ours) > error else UNDECIDED
            shown = text(true) if is_exact else str(checked(true, min(max(given + 3, 10), true.digits)))
            if verdict != UNDECIDED:
                gap = theirs - ours
                return (
                    verdict,
                    str(checked(gap, 2 if abs(gap) > 200 * error else 1)) if verdict == DIFFERS else None,
                    shown,
                )
    return UNDECIDED, None, shown
