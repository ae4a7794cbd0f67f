"""Signs that a spreadsheet, an overflow or a broken copy has changed the terms."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from asymkit.storage.coefficients.sheet import Cell, Remarks

_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"

_CAUSES = {
    rf"\d\d?[-. /]*{_MONTH}(?:[-. /]*\d\d(?:\d\d)?)?|{_MONTH}[-. /]*\d{{1,4}}"
    r"|\d{4}-\d\d-\d\d(?:[ t][\d:.]+)?|\d\d?([-/.])\d\d?\1\d\d(?:\d\d)?(?: [\d:]+)?": (
        "is a date, as a spreadsheet makes of a fraction such as 1/2: import the column as text, and save it again"
    ),
    r"#+": "is what a spreadsheet shows in a narrow column: widen the column, and save it again",
    r"#\S+": "is a spreadsheet's error: put the term right",
    r".*(?:(?<![a-z])(?:nan|inf)j?(?![a-z])|infinity|∞|overflow\[\]|indeterminate).*|\*+": (
        "is not finite, as after an overflow: remove the terms from there on, or compute them exactly"
    ),
    r"n/?a|null|none|missing|\?+": "is a missing term: give it, as 0 if it vanishes",
    r"\.\.\.": "stands for terms that were left out: write them all",
    r"\(\d[\d.]*\)": "may be a negative number in an accountant's brackets: write it with its sign",
}
"""The rest of a sentence about a cell, by the form of the cell in lower case."""

_LONGEST_DAMAGE = 40
"""Characters. A longer cell is none of those."""

_DATE_NUMBERS = range(36_526, 73_051)
"""The numbers that a spreadsheet stores for the days of the years 2000 to 2099."""

_DATE_EXCESS = math.log(100)
"""Such a number is out of place if it is this much larger than the term that follows it."""

_LAST_DATE = 12
"""Only this many terms of a series are likely to be fractions short enough to pass for dates."""

_INTEGER_BITS = (31, 63)
"""Of machine integers, without the sign."""

_STEADY = math.log(1.5)
"""Successive ratios that differ by less than this factor foretell the next."""

_JUMP = math.log(4)
_JUMP_OVER_SCATTER = 5
"""A term breaks the trend if it misses it by this factor, and by this many times as much as any other does."""

_DECIMALS_COMPARED = 5
_DIGITS_LOST = 3
"""A last decimal is cut short if it has 3 digits fewer than the 4 before it. It seldom drops so many zeros."""

_LONG_DENOMINATOR = 1000
"""After fractions with larger denominators than this, an integer is no likely term."""

_FEWEST_IN_TREND = 2
"""Other terms that must follow a trend before one can be said to break it."""


def cause_of(text: str) -> str | None:
    """What has happened to a cell that should hold a term, if that can be told.

    >>> cause_of("2-Jan")[:9], cause_of("Coefficients")
    ('is a date', None)
    """
    if len(text) > _LONGEST_DAMAGE:
        return None
    return next((cause for form, cause in _CAUSES.items() if re.fullmatch(form, text.lower())), None)


def log_size(term: Any) -> float | None:
    """The logarithm of the larger part of a term of any size, or None for zero."""
    if isinstance(term, tuple):
        return max((size for size in map(log_size, term) if size is not None), default=None)
    if not term:
        return None
    if isinstance(term, int | Fraction):
        return math.log(abs(term.numerator)) - math.log(term.denominator)
    if isinstance(term, Decimal):
        mantissa, _, exponent = f"{term.copy_abs():.3e}".partition("e")
        return math.log(float(mantissa)) + int(exponent) * math.log(10)
    # A long double may be too large for a float.
    return log_size((Decimal(str(term.real)), Decimal(str(term.imag))))


def check_terms(cells: Sequence[Cell], terms: Sequence[Any], is_open_ended: bool, remarks: Remarks) -> None:
    """Refuse terms that have overflowed or are cut short, and warn of one that breaks the trend of the rest.

    A file is open-ended if nothing, not even a line ending, follows its last term.
    """
    sizes = list(map(log_size, terms))
    _refuse_dates(cells, terms, sizes)
    _refuse_overflow(cells, terms, sizes)
    place = _break(sizes)
    if is_open_ended and (place == len(terms) - 1 or _ends_short(terms)):
        raise cells[-1].refusal(
            "ends the file and is out of line with the terms before it, so the file seems cut short: "
            "remove it or, if it is whole, end its line"
        )
    if place is not None:
        remarks.warnings.append(
            f"The term at {cells[place].place} is out of line with the others: check that none is mistyped or missing."
        )


def _ends_short(terms: Sequence[Any]) -> bool:
    """Whether the last term lacks the denominator, or many of the digits, that those just before it have."""
    last = [term[-1] if isinstance(term, tuple) else term for term in terms[-_DECIMALS_COMPARED:]]
    if len(last) < _DECIMALS_COMPARED:
        return False
    if all(isinstance(term, Fraction) and term.denominator > _LONG_DENOMINATOR for term in last[:-1]):
        return isinstance(last[-1], int)
    if not all(isinstance(term, Decimal) and term for term in last[:-1]):
        return False
    *before, final = (len(Decimal(term).as_tuple().digits) if isinstance(term, int | Decimal) else 0 for term in last)
    # Terms that shrink in a column with a fixed number of places lose digits steadily.
    return final + _DIGITS_LOST <= min(min(before), 2 * before[-1] - before[-2])


def _refuse_dates(cells: Sequence[Cell], terms: Sequence[Any], sizes: Sequence[float | None]) -> None:
    """A spreadsheet takes a short fraction for a date, and may then save the number of that day."""
    known = [(place, size) for place, size in enumerate(sizes) if size is not None]
    # Dates come early, where fractions are short. The rest of the terms must grow, or any number may stand there.
    others = [(place, size) for place, size in known if not _is_date_number(terms[place])]
    if not others or others[-1][1] < others[0][1] or not any(isinstance(term, Fraction) for term in terms):
        return
    for place, size in known[:_LAST_DATE]:
        following = next((later for other, later in others if other > place), size)
        if _is_date_number(terms[place]) and size > following + _DATE_EXCESS and "/" not in str(cells[place].content):
            raise cells[place].refusal(
                "seems to be a spreadsheet's number for a date, made from a fraction such as 1/2: "
                f"import the column as text or, if the term is right, write it as {terms[place]}/1"
            )


def _is_date_number(term: Any) -> bool:
    return isinstance(term, int) and term in _DATE_NUMBERS


def _refuse_overflow(cells: Sequence[Cell], terms: Sequence[Any], sizes: Sequence[float | None]) -> None:
    """Machine integers wrap round or stick at their largest value, where the terms should go on growing."""
    if not all(isinstance(term, int) for term in terms):
        return
    longest = max(abs(term) - 1 for term in terms).bit_length()
    bits = next((bits for bits in _INTEGER_BITS if longest <= bits), None)
    known = [(cell, size) for cell, size in zip(cells, sizes, strict=True) if size is not None]
    for place in range(3, len(known) if bits else 0):
        earlier, last = (later[1] - before[1] for before, later in pairwise(known[place - 3 : place]))
        expected = known[place - 1][1] + last
        cell, size = known[place]
        if bits and abs(last - earlier) < _STEADY and expected - _STEADY > max(size, bits * math.log(2)):
            raise cell.refusal(
                f"seems to have overflowed an integer of {bits + 1} bits: "
                "remove the terms from there on, or compute them exactly"
            )


def _break(sizes: Sequence[float | None]) -> int | None:
    """The one place where the sizes leave a smooth trend, if there is just one.

    For a factorial over a power, the third differences of the logarithms are small. One wrong term spoils four of them.
    Every other term is tried too, for a pair of singulants ±χ.
    """
    for step in (1, 2):
        jumps = {}
        for place in range(3 * step, len(sizes)):
            four = [size for size in sizes[place - 3 * step : place + 1 : step] if size is not None]
            if len(four) == 4:
                jumps[place] = abs(four[3] - 3 * four[2] + 3 * four[1] - four[0])
        # The first terms of a series follow no trend.
        jumps = dict(list(jumps.items())[2 * step :])
        first = next((place for place, jump in jumps.items() if jump > _JUMP), None)
        if first is None and jumps:
            return None
        if first is not None:
            others = [jump for place, jump in jumps.items() if not first <= place <= first + 3 * step]
            has_trend = sum(place < first for place in jumps) >= _FEWEST_IN_TREND
            if has_trend and jumps[first] > _JUMP_OVER_SCATTER * max(others):
                return first
    return None
