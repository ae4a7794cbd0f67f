"""The look of every plot, and saving one whole."""

import json
import os
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from asymkit.results import plain
from asymkit.storage.destinations import PLOT_SUFFIXES, destination, whole_file
from asymkit.turns import own_turn
from asymkit.version import __version__

Rows = Sequence[Mapping[str, Any]]

# The colours of Okabe and Ito (2008), which stay apart for colour-blind readers.
MODEL = "#0072B2"  # blue
FULL = "#D55E00"  # vermilion
THIRD = "#009E73"  # bluish green
FOURTH = "#CC79A7"  # reddish purple

GREY = "#777777"
"""For guides, which are not data."""

PHI = r"$\phi$"
BOND = "$B$"
INVERSE_BOND = "$1/B$"

PERIOD = (-0.5, 0.5)
"""One wavelength in φ or in x, from trough to trough."""

_CAPTION_LABELS = {"energy": "energy", "steepness": "steepness", "bond": BOND}

_STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.linewidth": 0.7,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-2, 4),
    "axes.prop_cycle": cycler(color=[MODEL, FULL, THIRD, FOURTH]),
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "legend.frameon": False,
    "legend.fontsize": 10,
    "pdf.fonttype": 42,  # TrueType, since many journals refuse the default, Type 3.
    "savefig.dpi": 170,
}


@contextmanager
def _styled() -> Iterator[None]:
    """Within the block this thread reads `_STYLE` in Matplotlib's settings, and other threads read their own.

    `matplotlib.rc_context` would restyle the plots of other threads, and then undo whatever they had set meanwhile.
    So no setting is written: only the way in which they are looked up changes.
    """
    style = matplotlib.RcParams(_STYLE)
    drawing = threading.get_ident()
    # Matplotlib's fonts and its parser of mathematics are shared too, so only one thread draws at a time.
    with own_turn():
        usual = type(matplotlib.rcParams)

        def look_up(settings: Any, key: Any) -> Any:
            is_ours = key in _STYLE and threading.get_ident() == drawing
            return style[key] if is_ours else usual.__getitem__(settings, key)

        try:
            matplotlib.rcParams.__class__ = type(usual.__name__, (usual,), {"__getitem__": look_up})
            yield
        finally:
            matplotlib.rcParams.__class__ = usual


def save(path: str | os.PathLike[str], draw: Callable[[Figure], None], inputs: Mapping[str, Any]) -> Path:
    """Draw on a new figure, and write it with its inputs in the file's metadata."""
    target = destination(path, PLOT_SUFFIXES)
    description = json.dumps({"version": __version__, "inputs": plain(inputs)})
    # A PDF file has no field for a description.
    field = "Subject" if target.suffix.lower() == ".pdf" else "Description"
    # Neither pyplot nor a global style is used, so that the caller's own plots are left alone.
    with _styled(), whole_file(target) as scratch:
        figure = Figure(figsize=(7.2, 4.4), layout="constrained")
        draw(figure)
        figure.savefig(scratch, metadata={field: description})
    return target


def column(rows: Rows, key: str) -> np.ndarray:
    """One key of some rows as doubles, with NaN where a row has no value."""
    return np.array([np.nan if row[key] is None else float(row[key]) for row in rows])


def broken(x: np.ndarray, y: np.ndarray, at: Any) -> tuple[np.ndarray, np.ndarray]:
    """A curve with gaps at the rising values `at`, so that it is not drawn across its poles."""
    places = np.searchsorted(x, np.array(at, dtype=float))
    return np.insert(x, places, np.nan), np.insert(y, places, np.nan)


def caption(inputs: Mapping[str, Any]) -> str:
    """The wave and the Bond number."""
    parts = [f"{label} = {inputs[key]}" for key, label in _CAPTION_LABELS.items() if key in inputs]
    return ",  ".join(parts)


def bond_label(bond: float) -> str:
    """A Bond number, short enough for the title of a small panel."""
    return f"{BOND} = {bond:.4g}"


def label_point(axes: Axes, label: str, point: tuple[float, float], offset: tuple[float, float]) -> None:
    """Write a label beside a point of the data, at an `offset` in printer's points."""
    axes.annotate(label, point, xytext=offset, textcoords="offset points")


def legend_below(figure: Figure, axes: Axes, columns: int) -> None:
    """Put the legend of one panel under the whole figure, where it hides no curve."""
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
