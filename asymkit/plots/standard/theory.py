"""The standard figures of the asymptotic theory: the singulant, and the constant Λ."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from asymkit.plots.standard.data import FigureData, Tables
from asymkit.plots.style import FULL, GREY, MODEL, THIRD, column, label_point
from asymkit.results import columns_of
from asymkit.waves.studies.complex_plane import Plane

_QUADRANTS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
"""The signs of Re f and Im f. χ is computed in the first quadrant, and the others are its mirror images."""

_COLOUR_RANGE = 2
"""The colours span this many times the largest |Re χ|, so that they stay pale under the curves."""

_TICKED_ORDERS = (2, 3, 5, 10, 20, 30)


def complex_plane(figure: Figure, data: FigureData) -> Tables:
    """The branch points, their Stokes lines, and the level curves of χ. Below the surface a = -1."""
    figure.set_size_inches(8, 4)
    axes = figure.subplots()
    plane = data.plane
    shading = _singulant(axes, plane)
    _landmarks(axes, plane)
    axes.set(xlabel="Re $f$", ylabel="Im $f$", title=r"grey: level curves of Im $\chi$")
    bar = figure.colorbar(shading, label=r"Re $\chi$", pad=0.02)
    bar.ax.set_ylim(plane.chi.real.min(), plane.chi.real.max())
    figure.legend(loc="outside lower center", ncols=4)
    table = {
        "f_re": _rounded(plane.f.real),
        "f_im": _rounded(plane.f.imag),
        "chi_re": _rounded(plane.chi.real),
        "chi_im": _rounded(plane.chi.imag),
    }
    return {"": table}


def _singulant(axes: Axes, plane: Plane) -> ScalarMappable:
    """Re χ as shading with its zero dashed, and Im χ as level curves. Returns the shading, for a colour bar."""
    chi = plane.chi
    reach = _COLOUR_RANGE * np.abs(chi.real).max()
    for across, up in _QUADRANTS:
        x = across * plane.f.real
        y = up * plane.f.imag
        shading = axes.pcolormesh(
            x,
            y,
            chi.real,
            cmap="PuOr_r",
            vmin=-reach,
            vmax=reach,
            shading="gouraud",
            rasterized=True,  # As vectors, so many shaded cells would make a PDF file huge.
        )
        axes.contour(x, y, chi.imag, 9, colors=GREY, linewidths=0.4)
        axes.contour(x, y, chi.real, [0], colors=THIRD, linewidths=1, linestyles="--")
    return shading


def _landmarks(axes: Axes, plane: Plane) -> None:
    """The branch points ±f*, their cuts, the Stokes lines that run from them to the crest, and the surface."""
    height = plane.branch_point.imag
    edge = plane.f.imag.max()
    dotted = (0, (1, 1))
    axes.plot([0, 0], [height, edge], color="k", lw=2.5, ls=dotted, label="branch cut")
    axes.plot([0, 0], [-height, -edge], color="k", lw=2.5, ls=dotted)
    label_point(axes, "$f^*$", (0, height), offset=(7, 5))
    label_point(axes, "$-f^*$", (0, -height), offset=(7, -13))
    axes.plot([0, 0], [-height, height], color=MODEL, lw=2, label=r"Stokes lines, Im $\chi = 0$")
    # A contour has no entry in a legend, so an empty line stands in for it.
    axes.plot([], [], "--", color=THIRD, label=r"Re $\chi = 0$")
    axes.plot([0, 0], [-height, height], "o", color=FULL, ms=7, label="branch points")
    axes.axhline(0, color="k", lw=0.7)


def _rounded(values: np.ndarray) -> list[float]:
    """A grid as one column, with at most five digits and seven places: it is computed only well enough to draw."""
    return [float(f"{value:.5g}") for value in np.round(values.ravel(), 7)]


def ratio_by_order(figure: Figure, data: FigureData) -> Tables:
    """How the model's constant approaches the full problem's as the order grows."""
    figure.set_size_inches(7.6, 3.4)
    ratios, errors = figure.subplots(1, 2)
    orders = column(data.ratios, "order")
    for key, label in (("ratio", "the order-$N$ model"), ("ratio_whole_forcing", "with the whole forcing")):
        ratio = column(data.ratios, key)
        ratios.plot(orders, ratio, "o-", label=label)
        errors.loglog(orders, np.abs(1 - ratio), "o-")
    ratios.axhline(1, color=GREY, lw=0.5)
    ratios.set(xlabel="$N$", ylabel=r"$\Lambda_{\mathrm{model}}/\Lambda_{\mathrm{full}}$")
    ratios.legend(loc="lower right")
    errors.set(xlabel="$N$", ylabel="distance from 1")
    errors.set_xticks(_TICKED_ORDERS, labels=[str(order) for order in _TICKED_ORDERS])
    errors.set_xticks([], minor=True)
    return {"": columns_of(data.ratios)}
