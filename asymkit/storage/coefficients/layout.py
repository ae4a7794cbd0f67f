"""From rows to columns: which way a table runs, and where its title and its header end."""

import re
from collections import Counter
from collections.abc import Sequence

from asymkit.errors import InputError
from asymkit.storage.coefficients.damage import cause_of
from asymkit.storage.coefficients.indices import counts_up
from asymkit.storage.coefficients.lines import starts_with_number
from asymkit.storage.coefficients.marks import is_numeric
from asymkit.storage.coefficients.sheet import Cell, Column, Remarks, Row, quoted

_SHORTEST_ROW = 4
"""Several rows are each a sequence only if they have this many numbers."""

_MOST_LINES_QUOTED = 3
"""Of the lines above the terms, a note repeats only the last few."""

_FORMULA = re.compile(
    r"[^A-Za-z]*+(?:pi\b[^A-Za-z]*+$|(?:sqrt|exp|log|ln|gamma|zeta)[(\[]|(?:about|approx|ca|circa)\.? *+[-+]?\d)"
    r"|[~≈<>=±√π]",
    re.IGNORECASE,
)
"""Text that stands for a number, and so must not be passed over as a title."""


def columns_of(rows: Sequence[Row], remarks: Remarks, comment: Sequence[Cell] = ()) -> list[Column]:
    """The columns of a table, named by its header or else by a `comment` above it."""
    if not any(is_numeric(cell) for row in rows for cell in row):
        texts = [cell for row in rows for cell in row if cell.content]
        raise texts[-1].refusal("is not a number, nor is anything above it") if texts else InputError("it has no terms")
    above: Sequence[Row] = []
    if (first_long := _first_sequence_in_a_row(rows)) is not None:
        above, rows = rows[:first_long], _transposed(rows[first_long:])
        comment = ()
    first = _first_data_row(rows)
    header, data = rows[:first], rows[first:]
    _note_skipped([*above, *header], remarks)
    width = _commonest_width(data)
    named = [row for row in reversed([list(comment), *header]) if len(row) >= width]
    _require_no_wider(data, max([width, *map(len, named)]))
    columns = []
    for place in range(width):
        names = tuple(row[place].content for row in named)
        cells = [row[place] if place < len(row) else Cell("", row[0].place) for row in data]
        if any(cell.content != "" for cell in cells):
            columns.append(Column(names, cells))
    return columns


def _count(row: Row) -> int:
    return sum(map(is_numeric, row))


def _first_sequence_in_a_row(rows: Sequence[Row]) -> int | None:
    """If the terms run along the rows, the first of those rows."""
    counts = list(map(_count, rows))
    longest = max(counts)
    first = next(place for place, count in enumerate(counts) if 2 * count > longest)
    height = len(rows) - first
    is_wide = longest > height and (height == 1 or longest >= _SHORTEST_ROW)
    runs_down = height > 2 and counts_up([row[0].content for row in rows[first:]])
    if not is_wide or runs_down:
        return None
    # A row with fewer numbers belongs to the sequence too, unless it is a title.
    while first and not _is_label(rows[first - 1][0]):
        first -= 1
    return first


def _transposed(rows: Sequence[Row]) -> list[Row]:
    for row in rows:
        if len(row) != len(rows[0]):
            raise InputError(
                f"{row[0].place} has {len(row)} entries and {rows[0][0].place} has {len(rows[0])}: "
                "put each term on a line of its own, or all on one line"
            )
    return [
        [Cell(cell.content, f"{cell.place}, entry {number}") for cell in column]
        for number, column in enumerate(zip(*rows, strict=True), 1)
    ]


def _is_label(cell: Cell) -> bool:
    """Whether a cell is surely no term, whole or damaged."""
    text = cell.content
    if is_numeric(cell) or cause_of(text):
        return False
    if re.search(r"\bn\b", text):
        return True
    # "30 terms of the series" is a title, and "1 (exact)" is not.
    has_words = len(re.findall(r"[^\W\d]{2,}", text)) > 1
    return not _FORMULA.match(text) and (has_words or not starts_with_number(text))


def _commonest_width(rows: Sequence[Row]) -> int:
    ((width, _),) = Counter(map(len, rows)).most_common(1)
    return width


def _first_data_row(rows: Sequence[Row]) -> int:
    """Where the terms start. A row that may hold a damaged term is never left above them."""
    with_numbers = [row for row in rows if _count(row)]
    votes = Counter(place for row in with_numbers for place, cell in enumerate(row) if is_numeric(cell))
    places = [place for place, count in votes.items() if 2 * count >= max(votes.values())]
    width = _commonest_width(with_numbers)

    def labels(row: Row) -> list[bool]:
        """For each column of numbers, whether the row has a label there. A dash in a row of units is one."""
        return [row[place].content in ("", "-") or _is_label(row[place]) for place in places if place < len(row)]

    def is_title(row: Row) -> bool:
        texts = [cell.content for cell in row]
        is_prose = len(row) != width and texts[0] != "" and _is_label(row[0])
        # An index may be called i, and pandas calls a column 0 if it has no name.
        has_index_i = texts[0] in ("i", "I") and len(row) > 1 and all(labels(row)[1:])
        is_from_pandas = texts == ["", "0"] and row is rows[0] and rows[1:] and rows[1][0].content == "0"
        # The first term of a row may be missing.
        return texts != [""] and bool(all(labels(row)) or is_prose or has_index_i or is_from_pandas)

    first = next((place for place, row in enumerate(rows) if not is_title(row) and not any(labels(row))), 0)
    # A row such as "Table 1" is a title only if a header comes after it, or the index 0.
    if width > 1 and rows[first][0].content == "0" and all(_is_label(row[0]) for row in rows[:first]):
        return first
    while first and not is_title(rows[first - 1]):
        first -= 1
    return first


def _require_no_wider(rows: Sequence[Row], width: int) -> None:
    """A further cell is the sign of a separator inside a number."""
    for row in rows:
        if len(row) > width:
            raise InputError(
                f"{row[0].place} has {len(row)} entries where most lines have {width}: remove any thousands "
                "separators, start a remark with #, and part the columns by semicolons if decimals have commas"
            )


def _note_skipped(rows: Sequence[Row], remarks: Remarks) -> None:
    texts = [quoted(" ".join(cell.content for cell in row).strip()) for row in rows]
    if len(texts) > _MOST_LINES_QUOTED:
        texts = ["...", *texts[-_MOST_LINES_QUOTED:]]
    if texts:
        remarks.notes.append(f"Taken for a title or a header: {', '.join(texts)}.")
