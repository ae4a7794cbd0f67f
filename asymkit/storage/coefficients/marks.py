"""Decimal marks and thousands separators. A file has one convention, which its numbers must show or the user give."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from asymkit.storage.coefficients.numbers import is_number
from asymkit.storage.coefficients.sheet import Cell, Remarks, quoted

MARKS = {"point": ".", "comma": ","}
"""The decimal marks, by their names in the option."""

_OTHER = {"point": "comma", "comma": "point"}

_DIGITS_AND_MARKS = re.compile(r"[.,]?\d++(?:[.,' _]\d++)*+", re.ASCII)

_CONVENTIONS = {
    "point": re.compile(r"(?:\d*+|[1-9]\d{0,2}([,' _])\d{3}(?:\1\d{3})*+)(?:\.\d++)?"),
    "comma": re.compile(r"(?:\d*+|[1-9]\d{0,2}([.' _])\d{3}(?:\1\d{3})*+)(?:,\d++)?"),
}
"""Digits that may be grouped in threes, and then any decimal part."""

_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_UNGROUPED = re.compile(r"[+-]?\d{1,3}")


def with_point(text: str, decimal: str) -> str | None:
    """A number with a decimal point and no thousands separators, or None if it does not follow the convention.

    >>> with_point("-1.234,5", "comma"), with_point("3,628,800", "point"), with_point("1,5", "point")
    ('-1234.5', '3628800', None)
    """
    if "," in text and is_number(text):
        # The comma parts two arguments, as in Fraction(1,300).
        return text
    runs = _DIGITS_AND_MARKS.findall(text)
    if not all(map(_CONVENTIONS[decimal].fullmatch, runs)):
        return None
    mark = MARKS[decimal]
    return _DIGITS_AND_MARKS.sub(lambda run: re.sub(rf"[^\d{mark}]", "", run.group()).replace(mark, "."), text)


def is_numeric(cell: Cell) -> bool:
    """Whether a cell holds a number, in either convention."""
    if not isinstance(cell.content, str) or is_number(cell.content):
        return True
    readings = (with_point(cell.content, decimal) for decimal in MARKS)
    return any(text and is_number(text) for text in readings)


def decimal_mark(cells: Iterable[Cell], remarks: Remarks) -> str:
    """The convention that these cells follow: "point" or "comma"."""
    marked = [cell for cell in cells if isinstance(cell.content, str) and is_numeric(cell)]
    against = {name: [cell for cell in marked if with_point(cell.content, name) is None] for name in MARKS}
    if against["point"] and against["comma"]:
        other = against["comma"][0]
        raise against["point"][0].refusal(
            f"has a decimal comma or thousands points, and {other.place} has the opposite: use one convention"
        )
    if against["point"]:
        remarks.notes.append("A comma is read as the decimal mark, and a point as a thousands separator.")
        return "comma"
    if not against["comma"] and (doubtful := _doubtful(marked)):
        mark = "comma" if "," in doubtful.content else "point"
        raise doubtful.refusal(
            f"is ambiguous: give --decimal {mark} if its {mark} is a decimal mark, "
            f"or --decimal {_OTHER[mark]} if it separates thousands"
        )
    if grouped := [cell for cell in marked if with_point(cell.content, "point") != cell.content]:
        remarks.notes.append(f"Thousands separators are dropped, as from {quoted(grouped[0].content)}.")
    return "point"


def _doubtful(cells: Sequence[Cell]) -> Cell | None:
    """Of cells that suit both conventions, one whose mark may well separate thousands."""
    for cell in cells:
        if "," in cell.content and with_point(cell.content, "point") != cell.content:
            return cell
    # A point is taken for a decimal mark, unless growing integers would fall back at it, as in 120, 720, 5.040.
    for before, cell in pairwise(cells):
        if _UNGROUPED.fullmatch(before.content) and _ONE_GROUP.fullmatch(cell.content):
            return cell if abs(float(cell.content)) < abs(int(before.content)) else None
    return None
