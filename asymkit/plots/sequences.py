"""A user's own coefficients: their ratios, and the Borel plane."""

import cmath
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import mpmath
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from asymkit.numeric.precision import to_mp, working_precision
from asymkit.plots.style import FULL, GREY, MODEL, THIRD
from asymkit.sequences.borel_plane import borel_poles
from asymkit.sequences.findings import FittedTerm, SequenceAnalysis
from asymkit.sequences.terms import read_terms

_DIGITS = 30
"""Far more than a picture shows, since the two contributions of a pair may nearly cancel."""

_MOST_POINTS = 300
"""Of a longer sequence, only this many ratios are drawn, evenly spread in log n."""

_PLAIN_DECADES = 50
"""Further from 1 than this, χ is drawn in units of a power of ten, since Matplotlib squares its coordinates."""

_OPPOSITE = 0.05
"""Two singulants are ±χ if their sum is this much smaller than either."""

_WIDEST_LINEAR = 30
"""Ratios that span a larger factor than this get a logarithmic axis."""

_LEAST_SPAN = 0.95
"""A linear axis starts at this fraction of its top, or lower."""

_MARGIN = 1.5
_REACH = 2.5
_FARTHEST = 6
"""The view is 1.5 times the farthest singularity, but from 2.5 to 6 times the nearest, so that a cut shows."""

_TURN = 0.07
"""The angle by which a path is drawn to one side of a Stokes line. Any that meets no singularity gives the same sum."""


def analysis(figure: Figure, result: SequenceAnalysis) -> None:
    """The ratios of the terms with the fitted law, beside the Borel plane."""
    figure.set_size_inches(8.4, 4.6)
    left, right = figure.subplots(1, 2)
    with working_precision(_DIGITS):
        balls = read_terms(result.terms, 1).balls()
        terms = dict(zip(result.terms, map(to_mp, balls), strict=True))
        step = _step(terms, result.late_terms)
        orders = _thinned([n for n in terms if terms[n] and terms.get(n - step)])
        ratios = [_ratio(terms[n], terms[n - step], n, step) for n in orders]
        decades = -int(mpmath.log10(ratios[-1])) if ratios else 0
        decades = decades if abs(decades) > _PLAIN_DECADES else 0
        _ratios(left, result.late_terms, dict(zip(orders, ratios, strict=True)), step, decades)
        _borel_plane(right, result, decades)
    for axes in (left, right):
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, columnspacing=1)


def _step(terms: Mapping[int, Any], late_terms: Sequence[FittedTerm]) -> int:
    """2 if odd and even terms differ in kind, as for singulants ±χ, and otherwise 1."""
    chis = [to_mp(entry.chi) for entry in late_terms]
    are_opposite = len(chis) == 2 and abs(sum(chis)) < _OPPOSITE * abs(chis[0])
    has_neighbours = any(terms[n] and terms.get(n - 1) for n in list(terms)[len(terms) // 2 :])
    return 2 if are_opposite or not has_neighbours else 1


def _thinned(orders: list[int]) -> list[int]:
    if len(orders) <= _MOST_POINTS:
        return orders
    places = np.unique(np.geomspace(1, len(orders), _MOST_POINTS).round().astype(int))
    return [orders[place - 1] for place in places]


def _ratio(later: Any, earlier: Any, n: int, step: int) -> Any:
    """|uₙ/uₙ₋ₛ|^(1/s)/n, which tends to 1/|χ| along a line in 1/n whose slope gives γ."""
    return mpmath.root(abs(later / earlier), step) / n


def _law(late_terms: Sequence[FittedTerm], n: int) -> Any:
    """The fitted late term at order n, or NaN at a pole of Γ."""
    total = mpmath.mpf(0)
    for entry in late_terms:
        chi = to_mp(entry.chi)
        power = n + to_mp(entry.gamma)
        if power.real <= 0:
            return mpmath.nan
        total += to_mp(entry.prefactor) * mpmath.diff(lambda x, chi=chi: mpmath.gamma(x) / chi**x, power, entry.log)
    return total


def _ratios(axes: Axes, late_terms: Sequence[FittedTerm], ratios: Mapping[int, Any], step: int, decades: int) -> None:
    """The plot of Domb and Sykes, for the Borel transform."""
    quotient = r"|u_n/u_{n-1}|" if step == 1 else r"|u_n/u_{n-2}|^{1/2}"
    factor = rf"10^{{{decades}}}\," if decades else ""
    axes.set(xlabel="$1/n$", ylabel=rf"${factor}{quotient}\,/\,n$", title="ratios of the terms")
    if not ratios:
        axes.text(0.5, 0.5, "no ratios to show", ha="center", transform=axes.transAxes)
        return
    unit = mpmath.mpf(10) ** decades
    # The first terms would crowd the late ones into a corner.
    orders = [n for n in ratios if n > min(max(ratios) // 8, 10)]
    inverse = 1 / np.array(orders)
    heights = np.array([float(ratios[n] * unit) for n in orders])
    axes.plot(inverse, heights, "o", color=MODEL, label="terms", zorder=3)
    if late_terms:
        pairs = [(_law(late_terms, n), _law(late_terms, n - step), n) for n in orders]
        fitted = [float(_ratio(later, earlier, n, step) * unit) if earlier else np.nan for later, earlier, n in pairs]
        axes.plot(inverse, fitted, color=FULL, label="fitted law")
        limit = unit / min(abs(to_mp(entry.chi)) for entry in late_terms)
        axes.plot(0, float(limit), "D", color=FULL, ms=5, clip_on=False, label=r"$1/|\chi|$", zorder=4)
    if heights.max() > _WIDEST_LINEAR * heights.min() > 0:
        axes.set_yscale("log")
    else:
        # Ratios that are constant would otherwise show only their rounding.
        low, high = axes.get_ylim()
        axes.set_ylim(max(min(low, _LEAST_SPAN * high), 0), max(high, low / _LEAST_SPAN))
    axes.set_xlim(left=0)


def _borel_plane(axes: Axes, result: SequenceAnalysis, decades: int) -> None:
    """The singularities in discs of their errors, the approximant's poles, the fitted χ and the path of the sum."""
    unit = mpmath.mpf(10) ** decades
    poles = np.array([], dtype=complex)
    # There may be too few terms for an approximant, or poles that no double can hold.
    with suppress(ArithmeticError, ValueError):
        poles = np.array([complex(pole / unit) for pole in borel_poles(result.terms)], dtype=complex)
    poles = poles[np.isfinite(poles) & (poles != 0)]
    singularities = np.array([complex(to_mp(found.value) / unit) for found in result.borel_singularities])
    chis = np.array([complex(to_mp(entry.chi) / unit) for entry in result.late_terms])

    _points(axes, poles, ".", color=GREY, ms=4, label="poles of the approximant", zorder=4)
    _points(axes, singularities, "o", color=MODEL, mfc="none", ms=8, label="singularity, error shaded")
    for centre, found in zip(singularities, result.borel_singularities, strict=True):
        axes.add_patch(Circle((centre.real, centre.imag), float(found.error / unit), color=MODEL, alpha=0.25, lw=0))
    _points(axes, chis, "x", color=FULL, ms=6, label=r"fitted $\chi$", zorder=5)

    reach = _reach(np.abs(np.concatenate([singularities, chis])), np.abs(poles))
    if result.epsilon:
        real, imaginary = map(to_mp, result.epsilon)
        angle = float(mpmath.atan2(imaginary, real)) + _TURN * result.inputs.get("side", 0)
        _points(axes, np.array([0, cmath.rect(2 * reach, angle)]), "-", color=THIRD, label="path of the sum")
    axes.axhline(0, color=GREY, lw=0.4, zorder=0)
    axes.axvline(0, color=GREY, lw=0.4, zorder=0)
    name = rf"$s\,/\,10^{{{decades}}}$" if decades else "$s$"
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", title="Borel plane")
    axes.set(xlabel=f"Re {name}", ylabel=f"Im {name}")


def _points(axes: Axes, points: np.ndarray, marker: str, **style: Any) -> None:
    """Draw complex points, with no entry in the legend if there are none."""
    if points.size:
        axes.plot(points.real, points.imag, marker, **style)


def _reach(singularities: np.ndarray, poles: np.ndarray) -> float:
    """Half the width of the view, from the distances of the singularities or, failing those, of the poles."""
    distances = singularities if singularities.size else poles
    if not distances.size:
        return 1.0
    nearest = distances.min()
    return float(np.clip(_MARGIN * distances.max(), _REACH * nearest, _FARTHEST * nearest))
