"""The look of every plot, and saving one whole."""

import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from asymkit.results import plain
from asymkit.storage.destinations import PLOT_SUFFIXES, destination, whole_file
from asymkit.version import __version__

# Okabe and Ito's colours, which stay apart for colour-blind readers.
MODEL, FULL, THIRD, FOURTH, GREY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#777777"
PHI, BOND = r"$\phi$", "$B$"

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
    "pdf.fonttype": 42,
    "savefig.dpi": 170,
}


def save(path: str | os.PathLike[str], draw: Callable[[Figure], None], inputs: Mapping[str, Any]) -> Path:
    """Draw on a new figure, and write it with its inputs in the file's metadata."""
    target = destination(path, PLOT_SUFFIXES)
    description = json.dumps({"version": __version__, "inputs": plain(inputs)})
    with matplotlib.rc_context(_STYLE), whole_file(target) as scratch:
        figure = Figure(figsize=(7.2, 4.4), layout="constrained")
        draw(figure)
        figure.savefig(scratch, metadata={"Subject" if scratch.suffix == ".pdf" else "Description": description})
    return target


def column(rows: Any, key: str) -> np.ndarray:
    """One key of some rows as doubles, with NaN where a row has no value."""
    return np.array([np.nan if row[key] is None else float(row[key]) for row in rows])


def broken(x: np.ndarray, y: np.ndarray, at: Any) -> tuple[np.ndarray, np.ndarray]:
    """A curve with gaps at the rising values `at`, so that it is not drawn across its poles."""
    places = np.searchsorted(x, np.array(at, dtype=float))
    return np.insert(x, places, np.nan), np.insert(y, places, np.nan)


def caption(inputs: Mapping[str, Any]) -> str:
    """The wave and the Bond number."""
    names = {"energy": "energy", "steepness": "steepness", "bond": "$B$"}
    return ",  ".join(f"{label} = {inputs[key]}" for key, label in names.items() if key in inputs)
