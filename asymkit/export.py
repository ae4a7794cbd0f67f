"""Writing any result as data, and drawing it. Each result says what its table and its picture are."""

import os
from dataclasses import fields
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import mpmath

from asymkit.errors import InputError
from asymkit.results import Columns, Result
from asymkit.storage.tables import write_table


def save(result: Result, path: str | os.PathLike[str]) -> Path:
    """Write a result's table, its single numbers and its inputs as a data file.

    Parameters
    ----------
    result
        What a function of asymkit returned.
    path
        The file. Its suffix chooses the format: .csv, .npz or .mat. It is written whole or not at all.

    Returns
    -------
    Path
        The file that was written.

    Raises
    ------
    InputError
        If the result has no table, the suffix is unknown, or the file cannot be written.

    Examples
    --------
    >>> import asymkit, tempfile
    >>> wave = asymkit.solve_stokes(digits=5)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     lines = save(wave, f"{folder}/wave.csv").read_text().splitlines()
    >>> '# F: "0.41097"' in lines, "phi,x,y,q,theta" in lines
    (True, True)
    """
    if not isinstance(result, Result):
        raise InputError(f"a {type(result).__name__} has no table of data")
    table = result._table()
    return write_table(path, table, result.inputs, _scalars(result, table), result._checkpoint())


def _scalars(result: Result, table: Columns) -> dict[str, Any]:
    """The numbers of a result that are not in its table, by their names in a data file."""
    scalars = {}
    for field in fields(result):
        name = result._stored_as.get(field.name, field.name)
        value = getattr(result, field.name)
        if name not in table and _is_scalar(value):
            scalars[name] = value
    return scalars


def _is_scalar(value: Any) -> bool:
    """Whether it is a number, or a list of them that belongs to the whole table."""
    parts = value if isinstance(value, tuple) else (value,)
    return bool(parts) and all(isinstance(part, int | mpmath.mpf) for part in parts)


def plot(result: Result, path: str | os.PathLike[str], *, panel: str | None = None) -> Path:
    """Draw a result, with its inputs in the file's metadata.

    Parameters
    ----------
    result
        A solution, a sweep, a branch, a ripple, a series or an analysis.
    path
        The file. Its suffix chooses the format: .png, .pdf or .svg. It is written whole or not at all.
    panel
        For an analysis, one part of its picture to draw alone: "lines" or "check"; with `eps`, also "remainder",
        "values" or "errors".

    Returns
    -------
    Path
        The file that was written.

    Raises
    ------
    InputError
        If the result has no such picture, the suffix is unknown, or the file cannot be written.

    Examples
    --------
    >>> import asymkit, tempfile
    >>> wave = asymkit.solve_stokes(digits=5)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     plot(wave, f"{folder}/wave.svg").name
    'wave.svg'
    """
    # Matplotlib is slow to load, and `save` has no need of it.
    from asymkit.plots import style

    if not isinstance(result, Result) or result._picture is None:
        raise InputError(f"this {type(result).__name__} has nothing to plot")
    draw = resolve_name(f"asymkit.plots.{result._picture}")
    if panel is not None:
        if panel not in result._panels():
            choices = ", ".join(result._panels()) or "none"
            raise InputError(f"this {type(result).__name__} has no panel {panel!r}: it has {choices}")
        draw = partial(draw, panel=panel)
    return style.save(path, lambda figure: draw(figure, result), result.inputs)
