"""Plots of the results of the water-wave commands. A result names the function here that draws it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import mpmath
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymkit.errors import InputError
from asymkit.plots.style import (
    BOND,
    FULL,
    GREY,
    MODEL,
    PERIOD,
    PHI,
    THIRD,
    Rows,
    broken,
    caption,
    column,
    label_point,
    legend_below,
)
from asymkit.waves.nonlinear.branch import Branch
from asymkit.waves.studies.ripples import Ripples
from asymkit.waves.studies.series import Series
from asymkit.waves.studies.sweep import Sweep

_MOST_RESONANCES = 200
"""Resonances that are marked in a sweep. More would merge into a grey band."""

_CLIPPING_POINTS = 40
"""With more points than these, the view of a sweep leaves out the spikes at its poles. Fewer are all shown."""

_KEPT_PERCENTILES = (4, 96)
"""The range of the values that such a view is sure to hold."""

_PREFER_FAST = 1e-3
"""The weight of F against B in finding where a branch starts. Of two points at that B, it picks the faster wave."""

_CREST_REACH = 0.12
"""The range of |φ| in the close view of the ripple, where it is switched on."""

_LOG_SIZE = r"$\log_{10}$ of the size"


def wave(figure: Figure, result: Any) -> None:
    """The surface, and the speed along it."""
    profile = result.profile
    shape, speed = figure.subplots(2, 1)
    shape.plot(profile.x, profile.y)
    shape.set(xlabel="$x$", ylabel="$y$", xlim=PERIOD, title=caption(result.inputs))
    speed.plot(profile.phi, profile.q)
    speed.set(xlabel=PHI, ylabel="$q$", xlim=PERIOD)


class _Curve(NamedTuple):
    """One curve of a sweep."""

    rows: np.ndarray
    """Which rows lie on it, as a mask."""
    x: np.ndarray
    gaps: Any
    """The values of x at which it is broken."""


def sweep(figure: Figure, result: Sweep) -> None:
    """F and the speed at the trough, against whichever parameter varies. Of the model, only their remainders."""
    if not result.rows:
        raise InputError("this Sweep has nothing to plot")
    has_poles = "Fbar" in result.rows[0]
    if has_poles:
        labels = {"Fbar": r"$\bar F$", "qbar_trough": r"$\bar q(1/2)$"}
    else:
        labels = {"F": "$F$", "q_trough": "$q(1/2)$"}
    x_label, curves = _curves(result)
    if has_poles:
        ripple = column(result.rows, "qbar_trough")
        curves = [_broken_at_poles(curve, ripple) for curve in curves]
    else:
        routes = np.array([f"{row['found']} {row['message']}" for row in result.rows])
        curves = [_broken_between_routes(curve, routes) for curve in curves]

    top, bottom = figure.subplots(2, 1, sharex=True)
    for panel, key in zip((top, bottom), labels, strict=True):
        values = column(result.rows, key)
        for curve in curves:
            x, y = broken(curve.x, values[curve.rows], curve.gaps)
            panel.plot(x, y, ".-", lw=0.8, ms=2)
        for resonance in result.resonances[:_MOST_RESONANCES]:
            panel.axvline(float(resonance), color=GREY, lw=0.5, ls=":")
        if has_poles and result.resonances:
            _leave_out_spikes(panel, values)
        panel.set_ylabel(labels[key])
    legend = "  (dotted: sin $G$ = 0)" if result.resonances else ""
    top.set_title(caption(result.inputs) + legend)
    bottom.set_xlabel(x_label)


def _curves(result: Sweep) -> tuple[str, list[_Curve]]:
    """The label of the x-axis, and the curves: one against B for each wave, unless only the wave varies."""
    # A row starts with its Bond number and the measure of its Stokes wave.
    measure = next(key for key in result.rows[0] if key != "bond")
    bonds = column(result.rows, "bond")
    amplitudes = column(result.rows, measure)
    if len(set(bonds)) == 1 and len(set(amplitudes)) > 1:
        rows = amplitudes > 0
        return measure.removeprefix("stokes_"), [_Curve(rows, amplitudes[rows], result.resonances)]
    curves = []
    for amplitude in sorted(set(amplitudes)):
        rows = amplitudes == amplitude
        curves.append(_Curve(rows, bonds[rows], result.resonances))
    return BOND, curves


def _broken_at_poles(curve: _Curve, ripple: np.ndarray) -> _Curve:
    """The model's ripple changes sign through a pole, which lies a little off its predicted place."""
    signs = np.sign(ripple[curve.rows])
    after_change = np.flatnonzero(np.diff(signs)) + 1
    return curve._replace(gaps=curve.x[after_change])


def _broken_between_routes(curve: _Curve, routes: np.ndarray) -> _Curve:
    """Neighbouring waves that were found by different routes, or that are warned of, may lie on different branches."""
    own = routes[curve.rows]
    after_change = np.flatnonzero(own[1:] != own[:-1]) + 1
    return curve._replace(gaps=[*curve.gaps, *curve.x[after_change]])


def _leave_out_spikes(axes: Axes, values: np.ndarray) -> None:
    if np.isfinite(values).sum() > _CLIPPING_POINTS:
        low, high = np.nanpercentile(values, _KEPT_PERCENTILES)
        margin = (high - low) / 4
        axes.set_ylim(low - margin, high + margin)


def branch(figure: Figure, result: Branch) -> None:
    """The curve in the (B, F) plane, and three of its waves."""
    figure.set_size_inches(8, 4.4)
    panels = figure.subplot_mosaic("Aa;Ab;Ac", width_ratios=(1.3, 1))
    curve = panels["A"]
    bonds = column(result.rows, "bond")
    speeds = column(result.rows, "F")
    curve.plot(bonds, speeds, color=FULL)
    curve.set(xlabel=BOND, ylabel="$F$", title=caption(result.inputs))
    for name, row in zip("abc", _three_rows(result), strict=True):
        point = (bonds[row], speeds[row])
        curve.plot(*point, "ko")
        label_point(curve, name, point, offset=(-9, 3))
        profile = result.profiles[row]
        panels[name].plot(profile.x, profile.y, color=FULL, lw=0.9)
        panels[name].set(ylabel=f"({name})  $y$", xlim=PERIOD)
    panels["c"].set_xlabel("$x$")


def _three_rows(result: Branch) -> np.ndarray:
    """Rows before any join: the start, one a third of the way in F from there to the slowest wave, and the slowest."""
    rows = np.flatnonzero(column(result.rows, "joins") == 0)
    bonds = column(result.rows, "bond")[rows]
    speeds = column(result.rows, "F")[rows]
    # The input may be a fraction, which `float` cannot read.
    starting_bond = float(mpmath.mpmathify(result.inputs["bond"]))
    start = np.argmin(np.abs(bonds - starting_bond) - _PREFER_FAST * speeds)
    slowest = np.argmin(speeds)
    a_third_down = (2 * speeds[start] + speeds[slowest]) / 3
    between = np.argmin(np.abs(speeds - a_third_down))
    return rows[[start, between, slowest]]


def ripples(figure: Figure, result: Ripples) -> None:
    """The measured ripple beside its predictions, and the smoothing at the crest."""
    profile = result.profile
    whole, crest = figure.subplots(2, 1)
    for panel, reach in ((whole, 0.5), (crest, _CREST_REACH)):
        near = np.abs(profile.phi) <= reach
        phi = profile.phi[near]
        panel.plot(phi, profile.leading[near], color=GREY, lw=0.7, label="leading")
        panel.plot(phi, profile.measured[near], color=FULL, label="measured")
        panel.plot(phi, profile.corrected[near], "--", color=MODEL, lw=0.9, label="corrected")
        panel.set(xlabel=PHI, ylabel="ripple in $q$", xlim=(-reach, reach))
    problem = "model" if result.inputs["problem"] == "model" else "full problem"
    whole.set_title(f"{problem},  {caption(result.inputs)}")
    legend_below(figure, whole, columns=3)


def series(figure: Figure, result: Series) -> None:
    """With a Bond number, the terms and remainders against N; otherwise the growth of the terms."""
    figure.suptitle(caption(result.inputs), fontsize=11)
    left, right = figure.subplots(1, 2)
    truncated = result.truncated
    if truncated:
        _truncations(left, truncated.rows, "F", truncated.least_term_F, title="$F$")
        _truncations(right, truncated.rows, "trough", truncated.least_term_trough, title="$q$ at the trough")
    else:
        _growth(left, right, result)
    left.legend()


def _truncations(axes: Axes, rows: Rows, quantity: str, least: int, title: str) -> None:
    """The terms of one quantity, the remainders after them, and a ring round the `least` term."""
    terms = _decades(row[f"term_{quantity}"] for row in rows)
    remainders = _decades(row[f"remainder_{quantity}"] for row in rows)
    axes.plot(terms, "o", color=MODEL, label="term $N$")
    axes.plot(remainders, color=FULL, label="remainder after $N$ terms")
    axes.plot(least, terms[least], "o", ms=9, mfc="none", color="k", label="least term")
    axes.set(xlabel="$N$", ylabel=_LOG_SIZE, title=title)


def _growth(sizes: Axes, singulants: Axes, result: Series) -> None:
    """The sizes of the terms, and the singulants that they imply beside those that matching gives."""
    for terms, label, colour in (
        (result.q_crest, "$q_n(0)$", MODEL),
        (result.F, "$F_n$", FULL),
        (result.q_trough, "$q_n(1/2)$", THIRD),
    ):
        sizes.plot(_decades(terms), ".", color=colour, label=label)
        orders = range(1, len(terms) - 2)
        singulants.plot(orders, [_implied_singulant(terms, n) for n in orders], ".", color=colour)

    re_chi = float(result.matched["chi"])
    Delta = float(result.matched["Delta"])
    for level, label in ((re_chi, r"Re $\chi$"), (Delta, r"2 Re $\chi$")):
        singulants.axhline(level, color=GREY, lw=0.7)
        singulants.annotate(
            label,
            (1, level),
            xycoords=("axes fraction", "data"),
            xytext=(-4, 6),
            textcoords="offset points",
            ha="right",
        )
    sizes.set(xlabel="$n$", ylabel=_LOG_SIZE)
    singulants.set(xlabel="$n$", ylabel=r"$|n(n+1)\,a_n/a_{n+2}|^{1/2}$", ylim=(0, 1.5 * Delta))


def _implied_singulant(terms: Sequence[Any], n: int) -> float:
    """If a_n ~ Γ(n + γ)/χ^(n + γ), then |n (n + 1) a_n/a_{n+2}|^(1/2) → |χ|.

    The step is two, so that even and odd terms need not follow the same curve.
    """
    square = n * (n + 1) * terms[n] / terms[n + 2]
    return float(mpmath.sqrt(abs(square)))


def _decades(values: Iterable[Any]) -> list[float]:
    """log₁₀ of each size, taken in mpmath because late terms overflow a double. A zero or a None leaves a gap."""
    return [float(mpmath.log10(abs(value))) if value else np.nan for value in values]
