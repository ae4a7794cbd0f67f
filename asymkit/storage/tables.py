"""Tables as CSV, NumPy and MATLAB files, each with the inputs that made it."""

import csv
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from asymkit.results import Columns, plain
from asymkit.storage.destinations import DATA_SUFFIXES, destination, whole_file
from asymkit.version import __version__


def write_table(
    path: str | os.PathLike[str], columns: Columns, inputs: Mapping[str, Any], scalars: Mapping[str, Any] | None = None
) -> Path:
    """Write equally long columns as CSV, NumPy or MATLAB data, by the suffix of `path`.

    `scalars` are results that belong to the whole table. A missing entry is None.
    """
    target = destination(path, DATA_SUFFIXES)
    writer = _write_csv if target.suffix.lower() == ".csv" else _write_arrays
    with whole_file(target) as scratch:
        writer(scratch, columns, plain(inputs), scalars or {})
    return target


def _write_csv(path: Path, columns: Columns, inputs: Mapping[str, Any], scalars: Mapping[str, Any]) -> None:
    with path.open("w", newline="", encoding="utf-8") as stream:
        for name, value in {"version": __version__, **inputs, **plain(scalars)}.items():
            # Escaped, a comma cannot start a spreadsheet cell in the middle of a user's text.
            text = json.dumps(value, separators=(" ", ": ")).replace(",", r"\u002c").replace(";", r"\u003b")
            stream.write(f"# {name}: {text}\n")
        table = csv.writer(stream, lineterminator="\n")
        table.writerow(columns)
        table.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        return f"'{value}" if re.match(r"\s*[=+\-@]", value) else value
    # MATLAB reads 1/750 as text, so a fraction is written as its nearest double.
    return repr(float(value)) if "/" in str(value) else str(value)


def _write_arrays(path: Path, columns: Columns, inputs: Mapping[str, Any], scalars: Mapping[str, Any]) -> None:
    import numpy as np

    matlab = path.suffix == ".mat"
    data: dict[str, Any] = {"version": __version__, "inputs": json.dumps(inputs)}
    for name, value in {**scalars, **columns}.items():
        values = list(value) if name in columns or isinstance(value, list | tuple) else [value]
        text = np.array(["" if v is None else str(v) for v in values], dtype=object if matlab else str)
        if any(isinstance(v, str) for v in values):
            data[name] = text
            continue
        data[name] = np.array([np.nan if v is None else float(v) for v in values])
        overflow = np.isinf(data[name]).any()
        if overflow or any(getattr(v, "digits", 0) > 15 for v in values):
            data[f"{name}_text"] = text
    if matlab:
        from scipy.io import savemat

        savemat(path, data, oned_as="column", long_field_names=True)
    else:
        np.savez(path, **data)
