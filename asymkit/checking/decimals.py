"""When a decimal stands for a value: if the value rounds to it, or is cut off at it."""

from decimal import Decimal
from typing import Any

import mpmath
import sympy as sp

from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED

SHORT = 3
"""An exact value that can be written whole in this many digits must be: 0.2 is 1/5, and does not stand for 1/4."""


def last_unit(numeral: str) -> sp.Rational:
    """The unit in the last place: 1/1000 for "0.250"."""
    return sp.Integer(10) ** int(Decimal(numeral).as_tuple().exponent)


def significant_digits(numeral: str) -> int:
    """3 for "0.0250", and none for "0.0"."""
    number = Decimal(numeral)
    return len(number.as_tuple().digits) if number else 0


def is_short(value: Any, error: Any) -> bool:
    """Whether a real value is within `error` of a decimal of `SHORT` digits."""
    return bool(abs(value - mpmath.mpf(mpmath.nstr(value, SHORT))) <= error)


def stands_for(claimed: Any, true: Any, unit: Any, error: Any) -> str:
    """The verdict on a real decimal with this `unit` in its last place. It agrees if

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
