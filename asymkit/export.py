"""Writing any result as data, and drawing it. A result's module is loaded only if it is in use."""

import os
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from asymkit.errors import InputError
from asymkit.files import Columns, columns_of, write_table
from asymkit.results import Result

_DRAWINGS = {
    "Wave": "wave",
    "FullWave": "wave",
    "ModelSolution": "wave",
    "Sweep": "sweep",
    "Branch": "branch",
    "Ripples": "ripples",
    "Series": "series",
}


def _table(result: Any) -> Columns:
    if isinstance(result, Mapping):
        return {name: [value] for name, value in result.items()}
    if hasattr(result, "profile"):
        return {name: values.tolist() for name, values in result.profile.columns().items()}
    if hasattr(result, "rows"):
        return columns_of(result.rows)
    if hasattr(result, "q_crest"):
        terms = {name: getattr(result, name) for name in ("F", "q_crest", "q_trough", "q", "theta")}
        rows = result.truncated.rows if result.truncated else ()
        return {"n": range(len(result.F)), **terms, **{k: v for k, v in columns_of(rows).items() if k != "N"}}
    if hasattr(result, "late_terms"):
        names = ("singularity", "chi", "gamma", "prefactor")
        parts = {n: [getattr(getattr(e, n), "parts", (getattr(e, n), 0)) for e in result.late_terms] for n in names}
        return {
            f"{name}_{part}": [pair[k] for pair in parts[name]] for name in names for k, part in enumerate(("re", "im"))
        }
    if hasattr(result, "claims"):
        return columns_of([vars(claim) for claim in result.claims])
    raise InputError(f"a {type(result).__name__} has no table of data")


def _is_scalar(value: Any) -> bool:
    """Whether it is a number, or a list of them that belongs to the whole table."""
    parts = value if isinstance(value, tuple) else (value,)
    return bool(parts) and all(isinstance(part, int) or hasattr(part, "_mpf_") for part in parts)


def save(result: Result, path: str | os.PathLike[str]) -> Path:
    """Write a result's table, its single numbers and its inputs as .csv, .npz or .mat."""
    table = _table(result)
    single = {f.name: getattr(result, f.name) for f in fields(result) if _is_scalar(getattr(result, f.name))}
    clash = "_trough" if hasattr(result, "profile") else ""
    scalars = {name + clash * (name in table): value for name, value in single.items() if clash or name not in table}
    return write_table(path, table, result.inputs, scalars)


def plot(result: Result, path: str | os.PathLike[str]) -> Path:
    """Draw a result as .png, .pdf or .svg."""
    from asymkit.plots import style

    kind = type(result).__name__
    if kind == "Analysis":
        from asymkit.plots.odes import analysis

        draw: Any = analysis
    elif kind in _DRAWINGS and getattr(result, "rows", True):
        from asymkit.plots import waves

        draw = getattr(waves, _DRAWINGS[kind])
    else:
        raise InputError(f"this {kind} has nothing to plot")
    return style.save(path, lambda figure: draw(figure, result), result.inputs)
