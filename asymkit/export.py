"""Writing any result as data, and drawing it. Each result says what its table and its picture are."""

import os
from dataclasses import fields
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import mpmath

from asymkit.errors import InputError
from asymkit.results import Result
from asymkit.storage.tables import write_table


def _is_scalar(value: Any) -> bool:
    """Whether it is a number, or a list of them that belongs to the whole table."""
    parts = value if isinstance(value, tuple) else (value,)
    return bool(parts) and all(isinstance(part, int | mpmath.mpf) for part in parts)


def save(result: Result, path: str | os.PathLike[str]) -> Path:
    """Write a result's table, its single numbers and its inputs as .csv, .npz or .mat."""
    if not isinstance(result, Result):
        raise InputError(f"a {type(result).__name__} has no table of data")
    table = result._table()
    values = {result._stored_as.get(f.name, f.name): getattr(result, f.name) for f in fields(result)}
    scalars = {name: value for name, value in values.items() if name not in table and _is_scalar(value)}
    return write_table(path, table, result.inputs, scalars)


def plot(result: Result, path: str | os.PathLike[str]) -> Path:
    """Draw a result as .png, .pdf or .svg."""
    from asymkit.plots import style

    if not isinstance(result, Result) or result._picture is None:
        raise InputError(f"this {type(result).__name__} has nothing to plot")
    draw = resolve_name(f"asymkit.plots.{result._picture}")
    return style.save(path, lambda figure: draw(figure, result), result.inputs)
