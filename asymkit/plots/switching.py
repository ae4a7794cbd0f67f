"""The switched term of a user's ODE: where it is on, how it is switched, and how large it is."""

import textwrap
from typing import Any

import mpmath
import numpy as np
from matplotlib.axes import Axes

from asymkit.inputs import brief
from asymkit.odes.result import Analysis
from asymkit.odes.switching.axis import is_real
from asymkit.odes.switching.curves import against_eps, along_axis
from asymkit.odes.switching.layout import Layout
from asymkit.plots.style import FULL, GREY, MODEL, THIRD

_BAND = 0.09
"""The width of the shading beside a line, as a share of the view."""

_STRIPS = 6
"""It fades away from the line in this many steps."""

_SHADE = 0.07
"""The opacity of each."""

_ONE_VALUE = 0.25
"""With one ε, the curves go this share of 1/ε to each side of it."""

_LEAST_SHOWN = 1e-2
"""Where a curve passes through zero, it is drawn down to this share of its size."""

_NOTE_WIDTH = 44
"""In characters, of a note that stands in a panel."""

_NO_TERM = "there is no switched term to show"


def _layout(result: Analysis) -> Layout:
    assert result.layout is not None  # These panels are offered only with ε.
    return result.layout


def _note(axes: Axes, words: str, height: float = 0.5) -> None:
    # A message may hold a user's names, which are plain text.
    text = textwrap.fill(words, _NOTE_WIDTH)
    axes.text(0.5, height, text, ha="center", va="center", transform=axes.transAxes, fontsize=9, parse_math=False)


def _legend(axes: Axes, columns: int = 3) -> None:
    """Above the panel, where it hides no curve."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, columnspacing=1, handletextpad=0.4)


def sides(axes: Axes, result: Analysis) -> None:
    """Over a framed view of the plane: the active lines, each shaded on the side where its term is on."""
    layout = _layout(result)
    low, high = axes.get_xlim()
    view = high - low
    curves = [(np.array(line.curve), line.side) for line in layout.lines]
    if layout.paired:
        curves += [(curve.conj(), -side) for curve, side in curves]
    for index, (curve, side) in enumerate(curves):
        # A line along the axis may have no end.
        points = np.clip(curve.real, low - view, high + view) + 1j * curve.imag
        points = points[np.append(True, np.diff(points) != 0)]
        axes.plot(points.real, points.imag, color=MODEL, lw=1.6, label=None if index else "active line")
        tangent = np.gradient(points)
        normal = 1j * side * tangent / np.abs(tangent)
        for strip in range(1, _STRIPS + 1):
            band = np.append(points, (points + normal * _BAND * view * strip / _STRIPS)[::-1])
            axes.fill(band.real, band.imag, color=THIRD, alpha=_SHADE, lw=0, zorder=0)
    if curves:
        axes.fill([], [], color=THIRD, alpha=_SHADE * _STRIPS, lw=0, label="its term is on")
    if result.crossings:
        crossings = list(map(float, result.crossings))
        axes.plot(crossings, np.zeros(len(crossings)), "D", color=MODEL, mfc="white", ms=5, label="crossing")
    _legend(axes)


def remainder(axes: Axes, result: Analysis) -> None:
    """The remainder after optimal truncation at the first ε, under the error function that should describe it."""
    layout = _layout(result)
    eps = layout.posed.eps[0]
    axes.set(xlabel=f"{result.inputs['variable']},  at $\\varepsilon$ = {brief(eps)}", ylabel="remainder / amplitude")
    if not layout.lines:
        _note(axes, _NO_TERM)
        return
    found = along_axis(layout, eps)
    # Along a real Stokes line the term is imaginary, and the real part holds only what the truncation leaves.
    part: Any = np.imag if all(is_real(1j * value) for value in found.smoothed) else np.real
    if not layout.paired:
        axes.set_ylabel(f"{'Im' if part is np.imag else 'Re'} remainder / amplitude")
    if isinstance(found.remainder, str):
        _note(axes, f"no remainder: {found.remainder}", height=0.12)
    else:
        axes.plot(found.x, part(found.remainder), color=FULL, lw=1.8, label="remainder")
    axes.plot(found.x, part(found.smoothed), color=MODEL, lw=0.8, label="smoothed leading term")
    axes.plot(found.x, found.envelope, "k--", lw=0.9, label="error function")
    axes.plot(found.x, -found.envelope, "k--", lw=0.9)
    for crossing in map(float, result.crossings):
        if found.x[0] < crossing < found.x[-1]:
            axes.axvline(crossing, color=GREY, lw=0.4, zorder=0)
    axes.set_xlim(found.x[0], found.x[-1])
    axes.update_datalim([(found.x[0], -1), (found.x[0], 1)])
    _legend(axes)


def _inverses(result: Analysis) -> np.ndarray:
    return np.array([float(1 / eps) for eps in _layout(result).posed.eps])


def _decades(values: list[Any]) -> np.ndarray:
    """log₁₀ of the moduli, with NaN for zero or for no value. They may lie below the range of doubles."""
    return np.array([float(mpmath.log10(abs(value))) if value else np.nan for value in values])


def values(axes: Axes, result: Analysis) -> None:
    """The three values against 1/ε. The predictions are also drawn between the values that were asked for."""
    layout = _layout(result)
    inverses = _inverses(result)
    axes.set(xlabel=r"$1/\varepsilon$", ylabel=r"$\log_{10}$ |switched term|")
    if not any(row["amplitude"] or row["measured"] for row in result.rows):
        _note(axes, _NO_TERM)
        return
    spread = _ONE_VALUE if len(inverses) == 1 else 0
    found = against_eps(layout, inverses.min() * (1 - spread), inverses.max() * (1 + spread)) if layout.lines else None
    for key, colour, dashes, marker in (("leading", THIRD, "--", "s"), ("corrected", MODEL, "-", "o")):
        if found and result.rows[0][key] is not None:
            curve = found.size + np.log10(np.maximum(np.abs(getattr(found, key)), _LEAST_SHOWN))
            axes.plot(found.inverse, curve, dashes, color=colour, lw=0.8, label=key)
            axes.plot(inverses, _decades([row[key] for row in result.rows]), marker, color=colour, ms=3)
    measured = _decades([row["measured"] for row in result.rows])
    if np.isfinite(measured).any():
        axes.plot(inverses, measured, "o", color=FULL, mfc="none", ms=7, label="measured")
    _legend(axes)


def errors(axes: Axes, result: Analysis) -> None:
    """How far each prediction is from the measured term, beside the estimate of that, against 1/ε."""
    order = np.argsort(_inverses(result))
    inverses = _inverses(result)[order]
    rows = [result.rows[k] for k in order]
    amplitudes = _decades([row["amplitude"] for row in rows])
    axes.set(xlabel=r"$1/\varepsilon$", ylabel=r"$\log_{10}$ (error / amplitude)")

    def gaps(key: str) -> list[Any]:
        return [None if None in (row[key], row["measured"]) else row[key] - row["measured"] for row in rows]

    curves = (
        ("leading", gaps("leading"), "s-", THIRD),
        ("corrected", gaps("corrected"), "o-", MODEL),
        ("its estimate", [row["error"] for row in rows], "+:", GREY),
    )
    for label, sizes, style, colour in curves:
        # Below the last checked digit a difference is only rounding.
        shares = np.maximum(_decades(sizes) - amplitudes, -result.inputs["digits"])
        if np.isfinite(shares).any():
            axes.plot(inverses, shares, style, color=colour, label=label)
    if not axes.lines:
        _note(axes, "there is nothing to compare")
    _legend(axes)
