"""Which column or variable holds the index, and which the terms."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.coefficients.indices import counts_up, index_of
from asymkit.storage.coefficients.marks import is_numeric
from asymkit.storage.coefficients.sheet import Column, Remarks, quoted

_MOST_LISTED = 8
"""Columns that a message names."""

_SHORTEST_COUNT = 5
"""Fewer terms than this may be 1, 2, 3, ... by chance."""

# Names are compared in lower case, with a space for each run of other characters than letters and digits.
# Where there are two patterns, the first is the surer.
_INDEX = (re.compile(r"(?:index |order )?n"), re.compile(r"[ijkm]|index|indices|idx|orders?|power|degree|ns"))
_TERMS = (
    re.compile(r"[a-z] ?[nk]|(?:terms?|coeff?s?|coefficients?|values?|sequence|series)(?: [a-z] ?n)?"),
    re.compile(r"[a-z]|data"),
)
_REAL = re.compile(r"(?:.* )?re(?:al)?(?: .*)?")
_IMAGINARY = re.compile(r"(?:.* )?im(?:ag(?:inary)?)?(?: .*)?")
_NUMERATOR = re.compile(r"(?:.* )?num(?:er(?:ators?)?)?(?: .*)?")
_DENOMINATOR = re.compile(r"(?:.* )?den(?:om(?:inators?)?)?(?: .*)?")
_PART_OF_A_TERM = re.compile(rf"{_IMAGINARY.pattern}|{_DENOMINATOR.pattern}|signs?|exp(?:onents?)?|phase|arg|scale")


class Roles(NamedTuple):
    """The columns of n and of the terms. The last two are None unless the terms come in two parts."""

    orders: Column | None
    terms: Column
    imaginary: Column | None = None
    denominator: Column | None = None


def roles_of(columns: Sequence[Column], choice: str | None, remarks: Remarks) -> Roles:
    """The roles that the names and the contents show, or that the user's `choice` gives."""
    if len(columns) > limits.SEQUENCE_COLUMNS:
        raise InputError(f"it has more columns or variables than the limit of {limits.SEQUENCE_COLUMNS}")
    if choice is not None:
        chosen = _chosen(columns, choice)
        others = [column for column in columns if not _is_among(column, chosen)]
        return Roles(_index(others, len(chosen[0].cells), spare=True), *chosen)
    numeric = [column for column in columns if _is_numeric(column) or _named([column], *_INDEX, *_TERMS)]
    _require_named([column for column in columns if not _is_among(column, numeric)])
    if not numeric:
        raise InputError("it has no terms")
    index = _index(numeric, max(len(column.cells) for column in numeric), spare=len(numeric) > 1)
    candidates = [column for column in numeric if column is not index]
    if index and _named([index], *_INDEX):
        # pandas and R put their own row numbers first.
        candidates = [column for column in candidates if any(column.names) or not _counts(column)]
    if not candidates:
        raise InputError("it has a column of n, and no terms")
    if not index and len(candidates) == 1 and _is_a_count(candidates[0]):
        raise InputError("its only column counts up by 1, like n: add the terms or, if it holds them, give --column")
    roles = _terms(index, candidates, columns)
    if left := [column for column in candidates if not _is_among(column, roles)]:
        remarks.warnings.append(
            f"The terms are taken from {_listed([roles.terms], columns)}, and {_listed(left, columns)} left out: "
            "--column chooses another."
        )
    return roles


def _is_among(column: Column, others: Sequence[Column | None]) -> bool:
    """By identity, since two columns may be equal."""
    return any(column is other for other in others)


def _is_numeric(column: Column) -> bool:
    return 2 * sum(map(is_numeric, column.cells)) >= len(column.cells) > 0


def _counts(column: Column) -> bool:
    return counts_up([cell.content for cell in column.cells])


def _is_a_count(column: Column) -> bool:
    values = [index_of(cell.content) for cell in column.cells]
    return len(values) >= _SHORTEST_COUNT and any(values == list(range(n, n + len(values))) for n in (0, 1))


def _named(columns: Sequence[Column], *patterns: re.Pattern[str]) -> list[Column]:
    """The columns that have a name of one of these forms."""
    found = []
    for column in columns:
        names = (" ".join(re.findall(r"[^\W_]+", name.lower().replace("ₙ", "n"))) for name in column.names)
        if any(pattern.fullmatch(name) for name in names for pattern in patterns):
            found.append(column)
    return found


def _require_named(texts: Sequence[Column]) -> None:
    """A column of text is passed over only under a header. Without one, it may be the rest of a number."""
    for column in texts:
        if column.cells and not any(column.names):
            cell = next(cell for cell in column.cells if not is_numeric(cell))
            raise cell.refusal("is not a number: write terms like 120, -21/8, 1.5e3 or 2+3i, or give --column")


def _index(columns: Sequence[Column], length: int, spare: bool) -> Column | None:
    """The column that is named as the index, or else one that counts, if a column can be spared for it."""
    columns = [column for column in columns if len(column.cells) == length]
    counting = [column for column in columns if _counts(column)]
    unnamed = [column for column in counting if spare and not _named([column], _REAL, _NUMERATOR, _PART_OF_A_TERM)]
    # A column called n that does not count is still the index, so that its fault is named.
    found = _named(counting, _INDEX[0]) or _named(counting, _INDEX[1]) or unnamed or _named(columns, _INDEX[0])
    return found[0] if found else None


def _terms(index: Column | None, candidates: Sequence[Column], columns: Sequence[Column]) -> Roles:
    """The only candidate, the two parts of a number, or the only one that is named as the terms."""
    if len(candidates) == 1:
        return Roles(index, candidates[0])
    real, imaginary = _named(candidates, _REAL), _named(candidates, _IMAGINARY)
    if len(real) == len(imaginary) == 1 and real[0] is not imaginary[0]:
        return Roles(index, real[0], imaginary=imaginary[0])
    top, bottom = _named(candidates, _NUMERATOR), _named(candidates, _DENOMINATOR)
    if len(top) == len(bottom) == 1 and top[0] is not bottom[0]:
        return Roles(index, top[0], denominator=bottom[0])
    named = _named(candidates, _TERMS[0]) or _named(candidates, _TERMS[1])
    if len(named) == 1 and not _named(candidates, _PART_OF_A_TERM):
        return Roles(index, named[0])
    raise InputError(
        f"{candidates[0].cells[0].place}: the terms may be in any of {_listed(candidates, columns)}: choose with "
        "--column NAME or --column NUMBER, or with --column RE,IM for real and imaginary parts. "
        "If instead a comma is a decimal mark, part the columns by semicolons"
    )


def _chosen(columns: Sequence[Column], choice: str) -> list[Column]:
    """The column that the user names, or the two of a complex number."""
    if found := _find(columns, choice):
        return [found]
    parts = [_find(columns, part) for part in choice.split(",")]
    if len(parts) != 2 or not all(parts):
        raise InputError(f"it has no single column or variable {quoted(choice)}: it has {_listed(columns, columns)}")
    return [part for part in parts if part]


def _find(columns: Sequence[Column], name: str) -> Column | None:
    """By its name, in its own case first, or else by its number from 1."""
    name = name.strip()
    for spelled in (str, str.lower):
        found = [column for column in columns if spelled(name) in map(spelled, column.names)]
        if len(found) == 1:
            return found[0]
    return next((column for number, column in enumerate(columns, 1) if str(number) == name), None)


def _listed(some: Sequence[Column], columns: Sequence[Column]) -> str:
    """Some of the columns, each by its number and any name."""
    labels = []
    for number, column in enumerate(columns, 1):
        if _is_among(column, some[:_MOST_LISTED]):
            name = next(filter(None, column.names), None)
            labels.append(f"column {number} ({quoted(name)})" if name else f"column {number}")
    return ", ".join(labels) + (", ..." if len(some) > _MOST_LISTED else "")
