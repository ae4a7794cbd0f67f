"""The coefficients in a file or in a Python collection, with an account of how they were read."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import choice
from asymkit.storage.coefficients.arrays import binary_columns
from asymkit.storage.coefficients.damage import cause_of, check_terms
from asymkit.storage.coefficients.delimited import rows_of
from asymkit.storage.coefficients.digits import true_digits
from asymkit.storage.coefficients.indices import index_of, rows_by_index
from asymkit.storage.coefficients.layout import columns_of
from asymkit.storage.coefficients.lines import Line, plain, read_lines
from asymkit.storage.coefficients.lists import first_list, tree_of
from asymkit.storage.coefficients.marks import MARKS, decimal_mark, with_point
from asymkit.storage.coefficients.numbers import NotANumberError, read_number, whole_value
from asymkit.storage.coefficients.roles import Roles, roles_of
from asymkit.storage.coefficients.sheet import Cell, Column, Remarks
from asymkit.storage.coefficients.trees import columns_in

_FEWEST_COUNTED = 4
"""A smaller first term may equal the number of the others by chance."""


@dataclass(frozen=True)
class Coefficients:
    """The terms by their index n, which rises in steps of 1, and what the user is to be told of their reading."""

    terms: dict[int, Any]
    remarks: Remarks


class _Sheet(NamedTuple):
    """The columns of a file, whether it stops straight after a term, and any blank line among its terms."""

    columns: list[Column]
    is_open_ended: bool = False
    blank: str | None = None


def read_file(
    path: str | os.PathLike[str], start: int | None = None, column: str | None = None, decimal: str | None = None
) -> Coefficients:
    """The terms in a file. `start`, `column` and `decimal` settle what the file itself leaves open."""
    if decimal is not None:
        choice(decimal, MARKS, "decimal mark")
    data = _bytes_of(path)
    remarks = Remarks()
    try:
        columns = binary_columns(data, Path(path).suffix.lower())
        sheet = _text_sheet(data, decimal, remarks) if columns is None else _Sheet(columns)
        roles = roles_of(sheet.columns, column, remarks)
        if sheet.blank and not roles.orders:
            remarks.warnings.append(f"The blank {sheet.blank} is passed over. If it stands for a term, give that.")
        found = _terms(roles, decimal, remarks)
        if not roles.orders and isinstance(found[0], int) and found[0] == len(found) - 1 > _FEWEST_COUNTED:
            remarks.warnings.append("The first term is the number of the others. If it is a count, put # before it.")
        rows = rows_by_index(_indices(roles, start, remarks), remarks)
        terms = [found[row] for row in rows.values()]
        check_terms([roles.terms.cells[row] for row in rows.values()], terms, sheet.is_open_ended, remarks)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Coefficients(_filled(rows, true_digits(terms, remarks)), remarks)


def read_collection(source: Iterable[Any], start: int | None = None) -> Coefficients:
    """The terms in a list, an array or a mapping {n: term}. Text is read as in a file, and numbers are left alone."""
    items = source.items() if isinstance(source, Mapping) else enumerate(source, start or 0)
    pairs = list(islice(items, limits.SEQUENCE_TERMS + 1))
    _require_few_terms(len(pairs))
    if not pairs:
        raise InputError("there are no terms")
    numbers = [Cell(n, f"entry {number}") for number, (n, _) in enumerate(pairs, 1)]
    terms = []
    for (_, term), number in zip(pairs, numbers, strict=True):
        terms.append(_number(Cell(plain(term), number.place), "point") if isinstance(term, str) else term)
    _require_start(numbers, start)
    remarks = Remarks()
    rows = rows_by_index(numbers, remarks)
    return Coefficients(_filled(rows, [terms[row] for row in rows.values()]), remarks)


def _filled(indices: Iterable[int], terms: Sequence[Any]) -> dict[int, Any]:
    """The terms by their indices, with zeros between them if n steps by 2."""
    given = dict(zip(indices, terms, strict=True))
    return {n: given.get(n, 0) for n in range(min(given), max(given) + 1)}


def _bytes_of(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as stream:
            data = stream.read(limits.SEQUENCE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limits.SEQUENCE_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.SEQUENCE_BYTES} bytes")
    return data


def _text_sheet(data: bytes, decimal: str | None, remarks: Remarks) -> _Sheet:
    """The columns of a list or of a table."""
    lines = read_lines(data)
    first = first_list(lines)
    if first is not None:
        return _Sheet(columns_in(tree_of(lines[first:]), remarks))
    rows, comment = rows_of(lines, decimal)
    columns = columns_of(rows, remarks, comment)
    return _Sheet(columns, bool(lines[-1].text) and not lines[-1].comment, _blank_among(lines, columns[0].cells))


def _blank_among(lines: Sequence[Line], cells: Sequence[Cell]) -> str | None:
    """The first line between these cells that is blank, as an empty cell is saved, unless the file is double-spaced."""
    places = {cell.place for cell in cells}
    used = [line.number for line in lines if line.place in places]
    between = [line for line in lines if used and used[0] < line.number < used[-1]]
    blank = [line.place for line in between if line.place not in places and not line.comment]
    return blank[0] if 0 < 2 * len(blank) < len(used) else None


def _require_few_terms(count: int) -> None:
    if count > limits.SEQUENCE_TERMS:
        raise InputError(f"there are more terms than the limit of {limits.SEQUENCE_TERMS}: give only the first")


def _terms(roles: Roles, decimal: str | None, remarks: Remarks) -> list[Any]:
    """The numbers in the column of terms, joined with those of any second column."""
    first = roles.terms.cells
    _require_few_terms(len(first))
    other = roles.imaginary or roles.denominator
    second = other.cells if other else []
    if other and len(second) != len(first):
        raise InputError(f"the two parts of the terms have {len(first)} and {len(second)} entries")
    mark = decimal or decimal_mark(first + second, remarks)
    if not other:
        return [_number(cell, mark) for cell in first]
    join = _complex if roles.imaginary else _fraction
    return [join(left, right, mark) for left, right in zip(first, second, strict=True)]


def _number(cell: Cell, decimal: str) -> Any:
    if not isinstance(cell.content, str):
        return cell.content
    if not cell.content:
        raise InputError(f"{cell.place}: a term is missing: give it, as 0 if it vanishes")
    if cause := cause_of(cell.content):
        raise cell.refusal(cause)
    text = with_point(cell.content, decimal)
    try:
        if text is None:
            raise NotANumberError
        return read_number(text)
    except InputError as error:
        raise cell.refusal(str(error)) from None


def _complex(real: Cell, imaginary: Cell, decimal: str) -> tuple[Any, ...]:
    parts = _number(real, decimal), _number(imaginary, decimal)
    for cell, part in zip((real, imaginary), parts, strict=True):
        if isinstance(part, tuple) or part.imag:
            raise cell.refusal("is complex, and should be the real or the imaginary part of a term")
    return parts


def _fraction(top: Cell, bottom: Cell, decimal: str) -> Fraction:
    numerator, denominator = (whole_value(_number(cell, decimal)) for cell in (top, bottom))
    if numerator is None:
        raise top.refusal("is a numerator, and must be an integer with all its digits")
    if not denominator:
        raise bottom.refusal("is a denominator, and must be an integer with all its digits, other than 0")
    return Fraction(numerator, denominator)


def _indices(roles: Roles, start: int | None, remarks: Remarks) -> list[Cell]:
    """The n of each term: from the index column, or counted from `start`."""
    cells = roles.terms.cells
    if roles.orders and len(roles.orders.cells) != len(cells):
        raise InputError(f"it has {len(roles.orders.cells)} values of n, and {len(cells)} terms")
    # pandas and R number the rows in a column with no name, and R starts at 1.
    has_row_numbers = roles.orders and any(roles.terms.names) and roles.orders.names and not any(roles.orders.names)
    if not roles.orders or (has_row_numbers and start is not None):
        return [Cell(n, cell.place) for n, cell in enumerate(cells, start or 0)]
    if has_row_numbers and index_of(roles.orders.cells[0].content) == 1:
        remarks.warnings.append("The rows are numbered from 1, and that is taken for n: --start gives another first n.")
    _require_start(roles.orders.cells, start)
    return roles.orders.cells


def _require_start(numbers: Sequence[Cell], start: int | None) -> None:
    first = min((n for n in (index_of(cell.content) for cell in numbers) if n is not None), default=start)
    if start not in (None, first):
        raise InputError(f"the index starts at n = {first}, not at {start}: --start is for terms that have no index")
