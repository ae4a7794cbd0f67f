"""Drawing the standard figures into a directory, with the data beside each."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from asymkit import progress
from asymkit.errors import InputError
from asymkit.inputs import Number, choice
from asymkit.plots import panels
from asymkit.plots.figure_data import FigureData
from asymkit.plots.style import save
from asymkit.results import Result, record
from asymkit.storage.destinations import PLOT_SUFFIXES
from asymkit.storage.tables import write_table
from asymkit.waves.parameters import select

FIGURES = {
    draw.__name__: draw
    for draw in (
        panels.amplitude,
        panels.model_branches,
        panels.one_branch,
        panels.least_ripples,
        panels.comparison,
        panels.complex_plane,
        panels.full_branches,
        panels.ratio_by_order,
    )
}


@dataclass(frozen=True)
class Figures(Result):
    """The paths of the files that were written."""

    files: tuple[str, ...]


def _draw(name: str, data: FigureData, folder: Path, kinds: list[str]) -> list[Path]:
    inputs, tables = record(**data.wave, figure=name), dict[str, Any]()
    pictures = [
        save(folder / f"{name}.{kind}", lambda f: tables.update(FIGURES[name](f, data)), inputs) for kind in kinds
    ]
    return pictures + [write_table(folder / f"{name}{end}.csv", table, inputs) for end, table in tables.items()]


def figures(
    directory: str | os.PathLike[str],
    names: Iterable[str] | str = (),
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    formats: Iterable[str] = ("png", "pdf"),
) -> Figures:
    """Compute and draw the named figures, or all of them, each with its data as CSV."""
    selection, folder = select(energy, steepness), Path(directory)
    chosen = [choice(name, FIGURES, "figure") for name in ([names] if isinstance(names, str) else names)] or list(
        FIGURES
    )
    kinds = [choice(kind, [suffix[1:] for suffix in PLOT_SUFFIXES], "format") for kind in formats]
    data = FigureData(selection)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the directory {folder}: {error.strerror}") from None
    written: list[Path] = []
    for name in chosen:
        progress.report(f"figure {name}", chosen.index(name), len(chosen))
        written += _draw(name, data, folder, kinds)
    return Figures(record(**selection.inputs(), directory=str(folder)), tuple(map(str, written)))
