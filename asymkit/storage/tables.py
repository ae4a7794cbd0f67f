"""Tables as CSV, NumPy and MATLAB files, each with the inputs that made it.

A format is a function that writes a `Dataset` to a path, and its entry in `WRITERS`.
"""

import json
import math
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from asymkit.results import Checked, Columns, plain
from asymkit.storage.destinations import destination, whole_file
from asymkit.storage.notes import CHECKPOINT
from asymkit.version import __version__

_DOUBLE_DIGITS = sys.float_info.dig
"""The decimal digits that a double always keeps."""

_STARTS_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]")

_NEEDS_QUOTES = re.compile(r'[",\r\n#]')
"""What a reader would take for the end of a cell or of a row, or for the start of a comment."""


@dataclass(frozen=True)
class Dataset:
    """What a data file holds."""

    columns: Columns
    """Equally long. A missing entry is None."""
    inputs: Mapping[str, Any]
    """In the types of JSON."""
    scalars: Mapping[str, Any]
    """Numbers, or lists of them, that belong to the whole table."""
    checkpoint: Sequence[str]
    """Lines from which unfinished work can go on. Usually there are none."""


def _write_csv(path: Path, data: Dataset) -> None:
    """The version, the inputs, the scalars and any checkpoint are comments above the table."""
    comments = {"version": __version__, **data.inputs, **plain(data.scalars)}
    with path.open("w", newline="", encoding="utf-8", errors="backslashreplace") as stream:
        for name, value in comments.items():
            stream.write(f"# {name}: {_comment(value)}\n")
        for line in data.checkpoint:
            stream.write(f"# {CHECKPOINT}: {_comment(line)}\n")
        stream.write(_line(data.columns))
        for row in zip(*data.columns.values(), strict=True):
            stream.write(_line(map(_cell, row)))


def _line(cells: Iterable[str]) -> str:
    """One row, quoted as in RFC 4180. Before Python 3.13, `csv.writer` would leave a lone carriage return bare."""
    quoted = ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]
    # A row of one empty cell must not look like a blank line.
    return (",".join(quoted) or '""') + "\n"


def _comment(value: Any) -> str:
    """JSON on one line, with no comma or semicolon to start a spreadsheet cell in the middle of a user's text."""
    text = json.dumps(value, separators=(" ", ": "))
    # Spaces part the items, so a comma can only be inside a string, where JSON allows an escape.
    return text.replace(",", r"\u002c").replace(";", r"\u003b")


def _cell(value: Any) -> str:
    """One entry of a CSV file."""
    if value is None:
        return ""
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        return f"'{value}" if _STARTS_LIKE_A_FORMULA.match(value) else value
    text = str(value)
    # MATLAB reads 1/750 as text, so a fraction is written as its nearest double.
    return repr(float(value)) if "/" in text else text


def _write_npz(path: Path, data: Dataset) -> None:
    """Text is in arrays of strings, which NumPy loads without unpickling."""
    from zipfile import ZipFile

    import numpy as np

    # This is what `np.savez` writes, but that takes the arrays as keywords and so cannot store one called "file".
    with ZipFile(path, "w") as archive:
        for name, array in _arrays(data, text_type=str).items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)


def _write_mat(path: Path, data: Dataset) -> None:
    """Text is in arrays of objects, which become cell arrays and so are not padded with spaces."""
    from scipy.io import savemat

    savemat(path, _arrays(data, text_type=object), oned_as="column", long_field_names=True)


def _arrays(data: Dataset, text_type: type) -> dict[str, Any]:
    """An array for each scalar and column. Numbers that doubles cannot hold are also given as NAME_text."""
    import numpy as np

    arrays: dict[str, Any] = {"version": __version__, "inputs": json.dumps(data.inputs)}
    scalars = {name: _as_sequence(value) for name, value in data.scalars.items()}
    if data.checkpoint:
        scalars[CHECKPOINT] = data.checkpoint
    for name, values in {**scalars, **data.columns}.items():
        if any(isinstance(value, str) for value in values):
            arrays[name] = np.array(_texts(values), dtype=text_type)
            continue
        doubles = [math.nan if value is None else float(value) for value in values]
        arrays[name] = np.array(doubles)
        # A late term can be too large for a double, and a checked number too long.
        overflows = any(map(math.isinf, doubles))
        if overflows or any(map(_has_more_digits_than_a_double, values)):
            arrays[f"{name}_text"] = np.array(_texts(values), dtype=text_type)
    return arrays


def _as_sequence(scalar: Any) -> Sequence[Any]:
    return scalar if isinstance(scalar, list | tuple) else [scalar]


def _texts(values: Sequence[Any]) -> list[str]:
    return ["" if value is None else str(value) for value in values]


def _has_more_digits_than_a_double(value: Any) -> bool:
    return isinstance(value, Checked) and value.digits > _DOUBLE_DIGITS


WRITERS: Mapping[str, Callable[[Path, Dataset], None]] = {
    ".csv": _write_csv,
    ".npz": _write_npz,
    ".mat": _write_mat,
}
"""The writer of each data format, by its suffix. `save` and ``--output`` accept what is listed here."""


def write_table(
    path: str | os.PathLike[str],
    columns: Columns,
    inputs: Mapping[str, Any],
    scalars: Mapping[str, Any] | None = None,
    checkpoint: Sequence[str] = (),
) -> Path:
    """Write the parts of a `Dataset`, whole or not at all, in the format that the suffix of `path` names."""
    target = destination(path, WRITERS)
    write = WRITERS[target.suffix.lower()]
    data = Dataset(columns, plain(inputs), scalars or {}, checkpoint)
    with whole_file(target) as scratch:
        write(scratch, data)
    return target
