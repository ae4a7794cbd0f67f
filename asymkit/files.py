"""Files are written whole or not at all, and record their inputs."""

import csv
import json
import os
import re
import secrets
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from asymkit.errors import InputError
from asymkit.results import plain
from asymkit.version import __version__

DATA_SUFFIXES = (".csv", ".npz", ".mat")
PLOT_SUFFIXES = (".png", ".pdf", ".svg")

Columns = Mapping[str, Sequence[Any]]


def columns_of(rows: Sequence[Mapping[str, Any]]) -> Columns:
    """Rows that share their keys, as columns."""
    return {key: [row[key] for row in rows] for key in (rows[0] if rows else ())}


def destination(path: str | os.PathLike[str], suffixes: Collection[str]) -> Path:
    """Check that a file can be written, before the work that it will hold is done."""
    target = Path(path)
    if target.suffix.lower() not in suffixes:
        raise InputError(f"cannot tell the format of {str(target)!r}: end its name in {', '.join(suffixes)}")
    if os.path.isdir(target):
        raise InputError(f"cannot write {target}: it is a directory")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {target}: there is no directory {target.parent}")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: no permission to write in {target.parent}")
    return target


@contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `target` only if the block ends normally."""
    scratch = target.with_name(f".asymkit-{secrets.token_hex(6)}{target.suffix.lower()}")
    try:
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror or error}") from error
    finally:
        scratch.unlink(missing_ok=True)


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
