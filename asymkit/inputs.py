"""Typed numbers, kept exact: ``0.4`` is 2/5 whether it arrives as text or as a float."""

import math
import re
import unicodedata
from collections.abc import Collection
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Rational, Real

from asymkit import limits
from asymkit.errors import InputError

Number = int | float | str | Fraction | Decimal
"""What a parameter may be given as. SymPy rationals and NumPy and mpmath reals are taken too."""

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")


def exact(value: object, name: str) -> Fraction:
    """Read a number exactly, or refuse it in a message that starts with `name`.

    >>> exact("1/750", "B"), exact(".4", "E"), exact(1e-3, "B")
    (Fraction(1, 750), Fraction(2, 5), Fraction(1, 1000))
    """
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if len(text) > limits.NUMBER_CHARACTERS:
        raise InputError(f"{name} is longer than the limit of {limits.NUMBER_CHARACTERS} characters")
    # NFKC would read 10² as 102, so only the minus signs and the spaces are made plain.
    text = "".join("-" if c == "−" or unicodedata.category(c) == "Pd" else c for c in text)
    if re.fullmatch(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?", text):
        raise InputError(f"{name} {text!r} has a comma: write decimals with a point, as in {text.replace(',', '.')}")
    parts = [_DECIMAL.fullmatch(part.strip()) for part in text.split("/")]
    matches = [part for part in parts if part]
    if len(parts) > 2 or len(matches) < len(parts):
        raise InputError(f"{name} {text!r} is not a number: write it like 0.4, 1e-3 or 1/750")
    if any(abs(int(match[1] or 0)) > limits.EXPONENT for match in matches):
        raise InputError(f"{name} {text!r} has an exponent past the limit of ±{limits.EXPONENT}")
    top, *bottom = (Fraction(match[0]) for match in matches)
    if bottom and not bottom[0]:
        raise InputError(f"{name} {text!r} divides by zero")
    return top / bottom[0] if bottom else top


def spelled(value: Fraction) -> str:
    """Write an exact number as a decimal where that is exact, and otherwise as a fraction.

    >>> spelled(Fraction(133, 100000)), spelled(Fraction(1, 750))
    ('0.00133', '1/750')
    """
    places = value.denominator.bit_length()
    scaled = value * 10**places
    if scaled.denominator != 1:
        return str(value)
    whole = scaled.numerator
    while places and whole % 10 == 0:
        whole, places = whole // 10, places - 1
    return str(Decimal(f"{whole}e-{places}")).lower()


def as_decimal(value: Fraction) -> Decimal:
    """For a row of a table: exact if seventeen digits allow it."""
    return Context(prec=17).divide(value.numerator, value.denominator)


def brief(value: Fraction) -> str:
    """A number of any size, short enough for a message."""
    text = spelled(value)
    return text if len(text) <= 24 else f"{Decimal(value.numerator) / Decimal(value.denominator):.6g}"


def choice(value: str, allowed: Collection[str], name: str) -> str:
    """Return `value` if it is allowed, or refuse it and list what is."""
    if not isinstance(value, str) or value not in allowed:
        raise InputError(f"unknown {name} {value!r}: choose from {', '.join(allowed)}")
    return value


def rounded_up(value: float) -> Fraction:
    """The next number of two significant digits, for a limit that a message states."""
    unit = Fraction(10) ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / unit) * unit
