"""The Stokes lines of a user's ODE and its self-check, and how these are laid out with the switched term."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymkit.odes.result import Analysis
from asymkit.odes.verdict import Status
from asymkit.plots import switching
from asymkit.plots.style import FULL, GREY, MODEL, column, legend_below

_MARGIN = 1.7
"""The view is this much wider than the points that it must hold, to show where the Stokes lines go on to."""


def analysis(figure: Figure, result: Analysis, panel: str | None = None) -> None:
    """The complex plane beside the self-check; with ε, the switched term too. Or else only the one `panel`."""
    if panel:
        figure.set_size_inches(5.6, 4.6)
        panels = [panel]
        grid = [figure.subplots()]
    elif result.rows:
        figure.set_size_inches(10, 8.4)
        panels = ["lines", "remainder", "values", "errors" if len(result.rows) > 1 else "check"]
        grid = figure.subplots(2, 2).flatten()
    else:
        figure.set_size_inches(8.4, 4.3)
        panels = ["lines", "check"]
        grid = figure.subplots(1, 2, width_ratios=(1.15, 1))
    for name, axes in zip(panels, grid, strict=True):
        _PANELS[name](axes, result)
    if "lines" in panels and not result.rows:
        legend_below(figure, grid[0], columns=3)


def _lines(axes: Axes, result: Analysis) -> None:
    """With ε, the lines that meet the real axis stand out from the others."""
    sources = [complex(contribution.singularity) for contribution in result.late_terms]
    layout = result.layout
    if layout is None:
        _complex_plane(axes, result, MODEL)
        _frame(axes, result, sources)
        return
    active = [line.curve[0] for line in layout.lines]
    mirrored = [point.conjugate() for point in active] if layout.paired else []
    _complex_plane(axes, result, GREY)
    _frame(axes, result, [*sources, *active, *mirrored, *map(complex, result.crossings)])
    switching.sides(axes, result)


def _complex_plane(axes: Axes, result: Analysis, colour: str) -> None:
    """The Stokes lines of the late terms, the singularities and the point of evaluation."""
    label: str | None = "Stokes line"
    for contribution in result.late_terms:
        for line in map(np.array, contribution.stokes_lines):
            axes.plot(line.real, line.imag, color=colour, label=label)
            label = None  # One entry in the legend serves them all.
    singularities = np.array([complex(row["location"]) for row in result.singularities])
    axes.plot(singularities.real, singularities.imag, "o", color=FULL, ms=6, zorder=3, label="singularity")
    at = complex(result.at)
    axes.plot(at.real, at.imag, "kx", ms=7, zorder=3, label="point of evaluation")
    axes.axhline(0, color=GREY, lw=0.4, zorder=0)
    axes.axvline(0, color=GREY, lw=0.4, zorder=0)
    # A user's name is plain text, never mathtext.
    name = result.inputs["variable"]
    axes.set(aspect="equal", xlabel=f"Re {name}", ylabel=f"Im {name}")


def _frame(axes: Axes, result: Analysis, contributing: Sequence[complex]) -> None:
    """A square view that holds the point of evaluation, and the points that matter there."""
    at = complex(result.at)
    # With no contribution, a point at unit distance gives the view a size.
    sources = np.array(contributing or [at + 1])
    points = np.append(sources, at)
    x = (points.real.min() + points.real.max()) / 2
    y = (points.imag.min() + points.imag.max()) / 2
    radius = np.abs(points - complex(x, y)).max()
    farthest = np.abs(sources - at).max()
    reach = _MARGIN * max(radius, farthest)
    axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))


def _self_check(axes: Axes, result: Analysis) -> None:
    """The relative difference between the true and the predicted terms, against n, under the verdict."""
    differences = column(result.check.rows, "difference")
    if differences.any():
        orders = column(result.check.rows, "n")
        # A difference of zero has no place on a logarithmic axis.
        shown = differences > 0
        axes.semilogy(orders[shown], differences[shown], "o-", color=MODEL)
    else:
        axes.text(0.5, 0.5, "no difference to show", ha="center", transform=axes.transAxes)
    axes.set(xlabel="$n$", ylabel="relative difference")
    check = result.check
    title = f"true and predicted terms: {check.status}"
    if check.limit is not None:
        title += f"\nratio → {check.limit} ± {check.limit_error}"
    if check.status == Status.CONVERGING:
        axes.set_title(title)
    else:
        axes.set_title(title, color=FULL, weight="bold")


_PANELS: dict[str, Callable[[Axes, Analysis], None]] = {
    "lines": _lines,
    "check": _self_check,
    "remainder": switching.remainder,
    "values": switching.values,
    "errors": switching.errors,
}
