"""Typed numbers, kept exact: ``0.4`` is 2/5 whether it arrives as text or as a float."""

import math
import re
import sys
import unicodedata
from bisect import bisect_left
from collections.abc import Collection
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from asymkit import limits
from asymkit.errors import InputError

Number = int | float | str | Fraction | Decimal
"""What a parameter may be given as. SymPy rationals and NumPy and mpmath reals are taken too."""

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")
_DECIMAL_WITH_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?")

_DOUBLE_BITS = sys.float_info.mant_dig
_BITS_PER_DIGIT = math.log2(10)

_ROW_DIGITS = 17
"""Significant digits of an input in a table: enough to tell any two doubles apart."""

_BRIEF_CHARACTERS = 24
"""The longest number that a message gives exactly. Any double fits, with its sign and exponent."""


def exact(value: object, name: str) -> Fraction:
    """Read a number exactly, or refuse it in a message that starts with `name`.

    >>> exact("1/750", "B"), exact(".4", "E"), exact(1e-3, "B")
    (Fraction(1, 750), Fraction(2, 5), Fraction(1, 1000))
    """
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = _as_typed(value, name).strip()
    if len(text) > limits.NUMBER_CHARACTERS:
        raise InputError(f"{name} is longer than the limit of {limits.NUMBER_CHARACTERS} characters")
    # Unicode's own normal form, NFKC, would read 10² as 102, so only the minus signs are made plain.
    text = "".join(map(_plain_minus, text))
    return _quotient(text, f"{name} {text!r}")


def _as_typed(value: Any, name: str) -> str:
    """A float stands for the decimal that it prints as, not for its binary value.

    What a plain mpmath number prints depends on the global precision, so it is treated apart. A checked one prints
    its own digits, and SymPy's Float, which has `is_Float`, keeps a precision of its own.
    """
    if not hasattr(value, "_mpf_") or hasattr(value, "digits") or hasattr(value, "is_Float"):
        return str(value)
    from mpmath.libmp import from_str, round_nearest, to_str

    if callable(value):
        # A constant such as `mpmath.euler` has no bits of its own until it is given a precision.
        value = value(prec=_DOUBLE_BITS, rounding=round_nearest)
    binary = value._mpf_
    _, mantissa, exponent, bits = binary
    if not mantissa:
        return to_str(binary, 1)  # Zero, an infinity or NaN.
    if abs(exponent + bits) > (limits.EXPONENT + 1) * _BITS_PER_DIGIT:
        raise InputError(f"{name} has an exponent past the limit of ±{limits.EXPONENT}")
    if bits > limits.NUMBER_CHARACTERS * _BITS_PER_DIGIT:
        raise InputError(f"{name} is longer than the limit of {limits.NUMBER_CHARACTERS} characters")
    # Its final zero bits are not stored, so a short mantissa is taken for a double's.
    bits = max(bits, _DOUBLE_BITS)

    def suffice(digits: int) -> bool:
        return bool(from_str(to_str(binary, digits), bits, round_nearest) == binary)

    # As for a float: the shortest decimal that rounds to it. Two digits more than its bits hold always do.
    lengths = range(1, int(bits / _BITS_PER_DIGIT) + 3)
    shortest = lengths[bisect_left(lengths[:-1], True, key=suffice)]
    return str(to_str(binary, shortest))


def _plain_minus(character: str) -> str:
    """A hyphen in place of a minus sign or of any dash."""
    is_dash = unicodedata.category(character) == "Pd"
    return "-" if is_dash or character == "−" else character


def _quotient(text: str, label: str) -> Fraction:
    """The value of a decimal, or of one decimal over another. A refusal starts with `label`."""
    if _DECIMAL_WITH_COMMA.fullmatch(text):
        raise InputError(f"{label} has a comma: write decimals with a point, as in {text.replace(',', '.')}")
    parts = [_DECIMAL.fullmatch(part.strip()) for part in text.split("/")]
    decimals = [part for part in parts if part]
    if len(parts) > 2 or len(decimals) < len(parts):
        raise InputError(f"{label} is not a number: write it like 0.4, 1e-3 or 1/750")
    for decimal in decimals:
        # This comes before `Fraction`, which would write the power of ten out in full.
        exponent = int(decimal["exponent"] or 0)
        if abs(exponent) > limits.EXPONENT:
            raise InputError(f"{label} has an exponent past the limit of ±{limits.EXPONENT}")
    top = Fraction(decimals[0].group())
    if len(decimals) == 1:
        return top
    bottom = Fraction(decimals[1].group())
    if bottom == 0:
        raise InputError(f"{label} divides by zero")
    return top / bottom


def spelled(value: Fraction) -> str:
    """Write an exact number as a decimal where that is exact, and otherwise as a fraction.

    >>> spelled(Fraction(133, 100000)), spelled(Fraction(1, 750))
    ('0.00133', '1/750')
    """
    # A decimal ends only if the denominator is 2^j 5^k. It then has max(j, k) places, fewer than that has bits.
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if scaled.denominator != 1:
        return str(value)
    mantissa = scaled.numerator
    while places and mantissa % 10 == 0:
        mantissa //= 10
        places -= 1
    return str(Decimal(f"{mantissa}e-{places}")).lower()


def as_decimal(value: Fraction) -> Decimal:
    """For a row of a table: exact if seventeen digits allow it."""
    return Context(prec=_ROW_DIGITS).divide(value.numerator, value.denominator)


def brief(value: Fraction) -> str:
    """A number of any size, short enough for a message."""
    text = spelled(value)
    if len(text) <= _BRIEF_CHARACTERS:
        return text
    # A float would overflow or underflow.
    return f"{Context().divide(value.numerator, value.denominator):.6g}"


def correction_power(value: object, highest: int = limits.CORRECTIONS) -> Fraction:
    """P, the highest power of 1/n in the corrections that are wanted. It need not be whole.

    >>> correction_power(3), correction_power("6/5")
    (Fraction(3, 1), Fraction(6, 5))
    """
    power = exact(value, "corrections")
    if not 0 <= power <= highest:
        raise InputError(f"corrections must be from 0 to {highest}, not {brief(power)}")
    return power


def choice(value: str, allowed: Collection[str], name: str) -> str:
    """Return `value` if it is allowed, or refuse it and list what is."""
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"unknown {name} {value!r}: choose from {', '.join(allowed)}")
    return value


def rounded_up(value: float) -> Fraction:
    """The next number of two significant digits, for a limit that a message states."""
    leading_place = math.floor(math.log10(value))
    unit = Fraction(10) ** (leading_place - 1)
    return math.ceil(value / unit) * unit
