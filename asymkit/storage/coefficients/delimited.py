"""Cutting lines into cells, at whichever separator leaves numbers."""

import re
from collections.abc import Sequence

from asymkit.storage.coefficients.indices import counts_up
from asymkit.storage.coefficients.lines import Line
from asymkit.storage.coefficients.marks import is_numeric, with_point
from asymkit.storage.coefficients.numbers import is_number
from asymkit.storage.coefficients.sheet import Cell, Row

_SEPARATORS = ("\t", ";", "|", "&", " ", ", ", ",")
"""Of those that leave equally many numbers, the first is taken. A comma is last, since it may be inside a number."""

_SAMPLE = 100
"""The lines with digits by which the separator is chosen. They are the last, since a file may start with prose."""

_FEWEST_ALIKE = 4
"""Fewer lines than this may be alike by chance."""

_FEWEST_PLACES = 3
"""Fewer digits after a comma may be a small denominator."""

_GROUP = r"\"[^\"]*+\"|\((?:[^()]|\([^()]*+\))*+\)|\[[^\[\]]*+\]"
"""Quotes or brackets, inside which a separator does not count."""

_LABELLED = re.compile(r"\s*+(?:[A-Za-z]++_?[(\[{]?)?(\d++)[)\]}]?\s*+(?::=|=|:|->)\s*+(.*[^\s,;]|)[\s,;]*+")
"""A line such as a(3) = 6."""

_ONLY_A_DECIMAL = re.compile(r"-0,\d.*|[+-]?\d++,0\d.*|[+-]?\d,\d++[eEdD][+-]?\d++")
"""Text that would hardly be two numbers: -0,5 and 1,05 and 1,5e3."""


def rows_of(lines: Sequence[Line], decimal: str | None) -> tuple[list[Row], Row]:
    """The rows that are not empty, and the last comment above them as a row, since it may be their header."""
    filled = [line for line in lines if line.text]
    labelled = [_LABELLED.fullmatch(line.text) for line in filled]
    separator = _separator(filled, decimal)
    if sum(map(bool, labelled)) * 2 > len(filled):
        rows = [
            [Cell(text, line.place) for text in (match.groups() if match else [line.text])]
            for line, match in zip(filled, labelled, strict=True)
        ]
    else:
        rows = [_row(line.text, separator, line.place) for line in filled]
    rows = [row for row in rows if any(cell.content for cell in row)]
    if _is_wrapped(filled, rows):
        rows = _unwrapped(rows)
    return rows, _commented_header(lines, separator)


def _row(text: str, separator: str | None, place: str) -> Row:
    """The cells of a line, without the empty ones at its end."""
    # A row of a LaTeX table ends in two backslashes.
    text = text.rstrip().removesuffix("\\\\")
    fields = [_bare(field) for field in _split(text, separator)]
    # A list that goes on for ever may end in dots.
    while fields and fields[-1] in ("", "..."):
        fields.pop()
    return [Cell(field, place) for field in fields]


def _split(text: str, separator: str | None) -> list[str]:
    if separator is None:
        return [text.rstrip(",; ")]
    if separator == " ":
        # The names in a header may have spaces of their own, and then more between them.
        names = re.split(r"\s{2,}", text.strip())
        return names if len(names) > 1 and not re.search(r"\d", text) else split_at_spaces(text.rstrip(",; "))
    end = re.escape(separator)
    return re.findall(rf"((?:{_GROUP}|(?!{end}).)*+){end}", text + separator) or [text]


def split_at_spaces(text: str) -> list[str]:
    """The entries between spaces. The spaces inside a sum or a quotient part nothing.

    >>> split_at_spaces("1 -2  3 + 4 i  5 / 6")
    ['1', '-2', '3 + 4 i', '5 / 6']
    """
    entries: list[list[str]] = []
    for piece in re.findall(rf"(?:{_GROUP}|\S)++", text):
        goes_on = piece in ("+", "-", "i", "I", "j", "im") or piece[0] in "*/^"
        follows_number = bool(entries) and not entries[-1][-1].isalpha()
        if (goes_on and follows_number) or (entries and entries[-1][-1][-1] in "+-*/^"):
            entries[-1].append(piece)
        else:
            entries.append([piece])
    return [" ".join(entry) for entry in entries]


def _bare(field: str) -> str:
    """Without quotes, nor the = or ' that keeps a spreadsheet from changing text."""
    field = field.strip()
    if match := re.fullmatch(r"=?\"([^\"]*)\"|'([^']*)'?", field):
        return (match[1] or match[2] or "").strip()
    return field


def _separator(lines: Sequence[Line], decimal: str | None) -> str | None:
    """The separator that leaves most digits in numbers, or None if each line is one entry."""
    sample = [line for line in lines if re.search(r"\d", line.text)][-_SAMPLE:]
    scores: dict[str | None, int] = {}
    for separator in (*_SEPARATORS, None):
        rows = [_row(line.text, separator, line.place) for line in sample]
        if separator is None or _is_used(separator, rows):
            numbers = [cell.content for row in rows for cell in row if is_numeric(cell)]
            scores[separator] = len(re.findall(r"\d", "".join(numbers)))
    best = max(scores, key=lambda separator: scores[separator])
    if best == "," and _commas_are_in_numbers(lines, decimal):
        return None
    return best


def _is_used(separator: str, rows: Sequence[Row]) -> bool:
    """Whether these rows, as cut at this separator, show that the file uses it."""
    cells = [cell for row in rows for cell in row]
    if not any(len(row) > 1 and any(map(is_numeric, row)) for row in rows):
        return False
    if separator == " ":
        # A space may be inside a number or a title, so it must part most lines or give many cells.
        return 2 * len(cells) > 3 * len(rows)
    if separator == ", ":
        # It differs from a bare comma only if many numbers have decimal commas, as in 1,5, 2,25, 3,75.
        return 3 * sum("," in cell.content for cell in cells) > len(cells)
    return True


def _commas_are_in_numbers(lines: Sequence[Line], decimal: str | None) -> bool:
    """Whether a line such as 1,5 is one number or two. If nothing tells, it is refused."""
    cells = [Cell(line.text.strip(), line.place) for line in lines]
    data = [cell for cell in cells if any(map(is_numeric, _row(cell.content, ",", cell.place)[:1]))]
    with_comma = [cell for cell in data if "," in cell.content]
    if len(data) < 2 or not with_comma or not all(map(is_numeric, with_comma)):
        return False
    halves = [cell.content.partition(",") for cell in data]
    lefts, _, rights = zip(*halves, strict=True)
    has_index = (counts_up(lefts) or (counts_up(rights) and "0" in rights[:1])) and 2 * len(with_comma) > len(data)
    if decimal:
        is_ragged = len({cell.content.count(",") for cell in data}) > 1
        return decimal == "comma" or (is_ragged and not has_index)
    above = cells[: cells.index(data[0])]
    has_header = bool(above) and len(_row(above[-1].content, ",", "")) > 1
    widths = set(map(len, rights))
    if has_index and (has_header or len(widths) > 1 or len(data) < _FEWEST_ALIKE):
        return False
    if not has_index:
        if _show_decimals(data, with_comma):
            return True
        if has_header or any("." in cell.content and with_point(cell.content, "point") is None for cell in data):
            return False
    raise with_comma[0].refusal(
        "is ambiguous: give --decimal comma if it is one number with a decimal comma, "
        "or --decimal point if the comma parts two columns"
    )


def _show_decimals(data: Sequence[Cell], with_comma: Sequence[Cell]) -> bool:
    """Whether these lines can only be single numbers."""
    if len({cell.content.count(",") for cell in data}) > 1:
        return True
    texts = [cell.content for cell in with_comma]
    if any(map(_ONLY_A_DECIMAL.fullmatch, texts)):
        return True
    if _grow_on_the_left(texts) or all(text.endswith(",0") for text in texts):
        return True
    # A complex number has two decimal marks, and its halves are not numbers.
    return not all(is_number(part) for text in texts for part in text.split(","))


def _grow_on_the_left(texts: Sequence[str]) -> bool:
    """Whether the later lines gain digits only before the comma. Two parts of a term would grow together."""
    halves = [text.lstrip("+-").partition(",") for text in texts[len(texts) // 2 :]]
    lefts, _, rights = zip(*halves, strict=True)
    is_varied = len(set(rights)) == len(rights) >= _FEWEST_ALIKE and min(map(len, rights)) >= _FEWEST_PLACES
    return is_varied and len(lefts[-1]) > len(lefts[0]) + 1 and len(rights[-1]) <= len(rights[0])


def _is_wrapped(lines: Sequence[Line], rows: Sequence[Row]) -> bool:
    """Whether the rows are one list, broken after commas."""
    data = [row for row in rows if any(map(is_numeric, row))]
    places = {row[0].place for row in data[:-1]}
    ends = [line.text.rstrip()[-1] for line in lines if line.place in places]
    if not ends or set(ends) != {","} or counts_up([row[0].content for row in data]):
        return False
    # A spreadsheet may end every row with a separator too, but its rows are equally long.
    last = next(line for line in reversed(lines) if line.place == data[-1][0].place)
    return len(set(map(len, data))) > 1 or not last.text.rstrip().endswith(",")


def _unwrapped(rows: Sequence[Row]) -> list[Row]:
    """The rows of any title, and then all the rest as one."""
    first = next(place for place, row in enumerate(rows) if any(map(is_numeric, row)))
    return [*rows[:first], [cell for row in rows[first:] for cell in row]]


def _commented_header(lines: Sequence[Line], separator: str | None) -> Row:
    """NumPy and gnuplot put the header in a comment, and not always with the separator of the rows."""
    header: Row = []
    for line in lines:
        if line.text:
            break
        if line.comment:
            rows = (_row(line.comment, each, line.place) for each in (separator, ",", " "))
            header = next((row for row in rows if len(row) > 1), [])
    return header
