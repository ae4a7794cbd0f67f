"""How many digits typed terms really carry. A program may print more than it holds, and a spreadsheet fewer."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import gmpy2

from asymkit import limits
from asymkit.storage.coefficients.numbers import rounded, whole_value
from asymkit.storage.coefficients.sheet import Remarks

_DOUBLE_BITS = 53
_DOUBLE_DIGITS = 15
_ROUND_TRIP_DIGITS = 17
"""A double holds 53 bits. They keep any 15 digits, and 17 digits tell any two doubles apart."""

_SPREADSHEET_DIGITS = 6
"""What a spreadsheet shows, and saves, of a number such as 1.23457E+25."""

_WIDEST_IN_FULL = 11
"""A spreadsheet writes out integers with up to this many digits."""

_ODDS = 10_000
"""Against zeros at the ends of integers being chance, before they are taken for padding."""

_FEWEST_LONG = 3
"""Decimals that must all be doubles before that is taken for more than chance."""


def true_digits(terms: Sequence[Any], remarks: Remarks) -> list[Any]:
    """The terms, each showing no more digits than it carries."""
    parts = [part for term in terms for part in (term if isinstance(term, tuple) else (term,))]
    decimals = [part for part in parts if isinstance(part, Decimal)]
    if _are_doubles(decimals):
        remarks.notes.append(f"The terms are doubles, printed with more than the {_DOUBLE_DIGITS} digits they hold.")
        return _cut(terms, _DOUBLE_DIGITS)
    wholes = list(map(whole_value, parts))
    if None not in wholes:
        if _are_padded([abs(whole) for whole in wholes if whole]):
            remarks.warnings.append(
                f"The long integers seem to have passed through a spreadsheet or a double, so only {_DOUBLE_DIGITS} "
                "of their digits are trusted. To use them all, save them as text from exact arithmetic."
            )
            return _cut(terms, _DOUBLE_DIGITS)
        if decimals:
            remarks.notes.append("Every term is a whole number, so those written with a point are taken to be exact.")
        return _changed(terms, whole_value)
    if _are_shortened(parts):
        remarks.warnings.append(
            f"The largest terms have only {_SPREADSHEET_DIGITS} digits or fewer, as a spreadsheet leaves them. "
            "To use more, import the column as text, and save it again."
        )
    if max(map(_length, decimals), default=0) > limits.DIGITS.high:
        remarks.notes.append(f"The decimals are rounded to {limits.DIGITS.high} digits, the most that are used.")
    return _cut(terms, limits.DIGITS.high, kinds=(Decimal,))


def _length(value: Decimal) -> int:
    return len(value.as_tuple().digits)


def _changed(terms: Sequence[Any], change: Callable[[Any], Any]) -> list[Any]:
    return [tuple(map(change, term)) if isinstance(term, tuple) else change(term) for term in terms]


def _cut(terms: Sequence[Any], digits: int, kinds: tuple[type[int | Decimal], ...] = (int, Decimal)) -> list[Any]:
    """Numbers of these kinds with at most this many digits. A shorter one is not padded, since it may be rounded."""

    def cut(part: Any) -> Any:
        is_long = isinstance(part, kinds) and _length(Decimal(part)) > digits
        return rounded(Decimal(part), digits) if is_long else part

    return _changed(terms, cut)


def _are_doubles(decimals: Sequence[Decimal]) -> bool:
    """Whether the long decimals are all doubles written out, as by NumPy's `savetxt`, which prints 19 digits."""
    long = [value for value in decimals if any(value.as_tuple().digits[_ROUND_TRIP_DIGITS:])]
    return len(long) >= _FEWEST_LONG and all(rounded(Decimal(float(value)), _length(value)) == value for value in long)


def _has_hidden_digits(value: Decimal) -> bool:
    """Whether its last digit is left of the units."""
    return int(value.as_tuple().exponent) > 0


def _are_shortened(parts: Sequence[Any]) -> bool:
    """Whether the terms with an exponent are all short, while others are written out at greater length."""
    short = [part for part in parts if isinstance(part, Decimal) and _has_hidden_digits(part)]
    most = max(map(_length, short), default=0)
    full = [part for part in parts if isinstance(part, int | Decimal) and _length(Decimal(part)) > most]
    # A number such as 1.5e3 may be a round one that was typed so.
    return 0 < most <= _SPREADSHEET_DIGITS and bool(full) and all(part.adjusted() >= _WIDEST_IN_FULL for part in short)


def _are_padded(integers: Sequence[int]) -> bool:
    """Whether the long integers were rounded and then written out in full."""
    # A spreadsheet keeps 15 decimal digits, JavaScript up to 17, and a double 53 binary ones.
    kept = [(10, digits) for digits in range(_DOUBLE_DIGITS, _ROUND_TRIP_DIGITS + 1)] + [(2, _DOUBLE_BITS)]
    return any(_end_in_padding(integers, base, digits) for base, digits in kept)


def _end_in_padding(integers: Sequence[int], base: int, kept: int) -> bool:
    """Whether no integer has more than `kept` digits before its last zeros, which are too many to be chance.

    A factorial ends in zeros too, and gains them at a steady rate. Only those beyond that rate count.
    """
    stripped = [gmpy2.remove(integer, base) for integer in integers]
    if any(head >= base**kept for head, _ in stripped):
        return False
    short = [place for place, integer in enumerate(integers) if integer < base**kept]
    rate = max((stripped[place][1] / (place + 1) for place in short[-2:]), default=0)
    surplus = 0.0
    for place, (head, zeros) in enumerate(stripped):
        # Rounding leaves nearly all the kept digits in use, as a power of the base does not.
        if integers[place] >= base**kept and head * 100 >= base**kept:
            surplus += zeros - rate * (place + 1)
    return surplus >= math.log(_ODDS, base)
