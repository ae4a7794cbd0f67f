"""Drawing the standard figures into a directory, with the data beside each."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from asymkit import progress
from asymkit.errors import InputError
from asymkit.inputs import Number, choice
from asymkit.plots.standard import full, model, theory
from asymkit.plots.standard.data import FigureData, Tables
from asymkit.plots.style import save
from asymkit.results import Columns, Result, record
from asymkit.storage.destinations import PLOT_SUFFIXES
from asymkit.storage.tables import write_table
from asymkit.turns import own_turn
from asymkit.waves.parameters import select

FIGURES: Mapping[str, Callable[[Figure, FigureData], Tables]] = {
    "amplitude": full.amplitude,
    "model_branches": model.model_branches,
    "one_branch": model.one_branch,
    "least_ripples": model.least_ripples,
    "comparison": full.comparison,
    "complex_plane": theory.complex_plane,
    "full_branches": full.full_branches,
    "ratio_by_order": theory.ratio_by_order,
}
"""The function that draws each figure, by the name of its files."""

_FORMATS = [suffix.removeprefix(".") for suffix in PLOT_SUFFIXES]


@dataclass(frozen=True)
class Figures(Result):
    """The standard figures that were drawn.

    Attributes
    ----------
    inputs
        The Stokes wave and the directory.
    files
        The paths that were written: for each figure its pictures, and then its tables.
    """

    files: tuple[str, ...]


@own_turn()
def figures(
    directory: str | os.PathLike[str],
    names: Iterable[str] | str = (),
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    formats: Iterable[str] = ("png", "pdf"),
) -> Figures:
    """Compute and draw the standard figures, each with its data as CSV.

    Parameters
    ----------
    directory
        Where the files go. It is made if need be, and files of the same names are replaced.
    names
        One or more of amplitude, model_branches, one_branch, least_ripples, comparison, complex_plane,
        full_branches and ratio_by_order. By default, all of them.
    energy
        The energy of the Stokes wave. It is 0.4 unless `steepness` is given.
    steepness
        The wave's height over its length, instead of its energy.
    formats
        Any of "png", "pdf" and "svg". Each figure is written in each.

    Returns
    -------
    Figures
        The paths of the files.

    Raises
    ------
    InputError
        If a name or a format is unknown, there is no such wave, or the directory cannot be written.
    ConvergenceError
        If a solution that a figure needs cannot be found.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     drawn = figures(folder, "complex_plane", formats=["png"])
    >>> [Path(file).name for file in drawn.files]
    ['complex_plane.png', 'complex_plane.csv']
    """
    selection = select(energy, steepness)
    folder = Path(directory)
    if isinstance(names, str):
        names = [names]
    chosen = [choice(name, FIGURES, "figure") for name in names] or list(FIGURES)
    formats = [choice(kind, _FORMATS, "format") for kind in formats]
    # The wave is found first, so that one that does not exist leaves no empty directory.
    data = FigureData(selection)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the directory {folder}: {error.strerror}") from None

    written: list[Path] = []
    for done, name in enumerate(chosen):
        progress.report(f"figure {name}", done, len(chosen))
        written += _write_figure(name, data, folder, formats)
    inputs = record(**selection.inputs(), directory=str(folder))
    return Figures(inputs, tuple(map(str, written)))


def _write_figure(name: str, data: FigureData, folder: Path, formats: Iterable[str]) -> list[Path]:
    """Write one figure in each format, and then the tables that drawing it gave."""
    inputs = record(**data.wave, figure=name)
    tables: dict[str, Columns] = {}

    def draw(figure: Figure) -> None:
        tables.update(FIGURES[name](figure, data))

    paths = [save(folder / f"{name}.{kind}", draw, inputs) for kind in formats]
    for ending, table in tables.items():
        paths.append(write_table(folder / f"{name}{ending}.csv", table, inputs))
    return paths
