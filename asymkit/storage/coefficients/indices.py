"""The index n of each term: knowing a column of them, and what to do with gaps, repeats and disorder."""

from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from itertools import pairwise
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.coefficients.sheet import Cell, Remarks

_LARGEST = 10**9
"""No larger number is taken for an index, nor converted to an integer."""

_LONGEST = 40
"""Characters of an index. NumPy writes 1 with 24."""


def index_of(content: Any) -> int | None:
    """The whole number that a cell holds, however it is written, or None."""
    if not isinstance(content, str) and getattr(content, "imag", None) == 0:
        # In a complex matrix the index is complex too.
        content = content.real
    text = str(content) if not isinstance(content, int) or abs(content) < _LARGEST else ""
    if len(text) > _LONGEST:
        return None
    try:
        value = Decimal(text.lower().replace("d", "e").replace(",", ".").removesuffix("`"))
    except InvalidOperation:
        return None
    is_whole = value.is_finite() and value.copy_abs() < _LARGEST and value == value.to_integral_value()
    return int(value) if is_whole else None


def counts_up(contents: Sequence[Any]) -> bool:
    """Whether most of these are whole numbers at equal steps, in some order. Their faults are named later.

    >>> counts_up(["0", "1", "2", "4", "5"]), counts_up(["1", "1", "2", "6", "24"])
    (True, False)
    """
    values = sorted({index for index in map(index_of, contents) if index is not None})
    steps = [later - earlier for earlier, later in pairwise(values)]
    return bool(steps) and 2 * steps.count(min(steps)) >= len(contents)


def rows_by_index(cells: Sequence[Cell], remarks: Remarks) -> dict[int, int]:
    """For each n in rising order, the row that has it. n may step by 1, or by 2 as for a series in ε²."""
    rows: dict[int, int] = {}
    for row, cell in enumerate(cells):
        n = index_of(cell.content)
        if n is None:
            raise cell.refusal("is in the column of n, and is not a whole number")
        if n in rows:
            raise InputError(f"{cell.place}: n = {n} is repeated from {cells[rows[n]].place}: give each term once")
        if n < 0:
            raise InputError(f"{cell.place}: n = {n} is negative: shift n so that it starts at 0 or later")
        rows[n] = row
    order = sorted(rows)
    limits.FIRST_INDEX.check(order[0])
    step = min((later - earlier for earlier, later in pairwise(order)), default=1)
    for earlier, later in pairwise(order):
        if later - earlier > min(step, 2):
            raise InputError(
                f"{cells[rows[later]].place}: n goes from {earlier} to {later}, which leaves a gap: "
                "give the missing terms, as 0 if they vanish"
            )
    if order != list(rows):
        remarks.notes.append("The terms are put in the order of n.")
    if step == 2:
        remarks.notes.append("n steps by 2, so the terms between are taken to be zero.")
    return {n: rows[n] for n in order}
