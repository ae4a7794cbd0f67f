"""Plots of the results of the water-wave commands."""

from typing import Any

import mpmath
import numpy as np
from matplotlib.figure import Figure

from asymkit.errors import InputError
from asymkit.plots.style import BOND, FULL, GREY, MODEL, PHI, THIRD, broken, caption, column
from asymkit.waves.nonlinear.branch import Branch
from asymkit.waves.studies.ripples import Ripples
from asymkit.waves.studies.series import Series
from asymkit.waves.studies.sweep import Sweep


def wave(figure: Figure, result: Any) -> None:
    """The surface, and the speed along it."""
    profile = result.profile
    shape, speed = figure.subplots(2, 1)
    shape.plot(profile.x, profile.y)
    shape.set(xlabel="$x$", ylabel="$y$", xlim=(-0.5, 0.5), title=caption(result.inputs))
    speed.plot(profile.phi, profile.q)
    speed.set(xlabel=PHI, ylabel="$q$", xlim=(-0.5, 0.5))


def sweep(figure: Figure, result: Sweep) -> None:
    """F and the speed at the trough, against whichever parameter varies."""
    if not result.rows:
        raise InputError("this Sweep has nothing to plot")
    wave_key = next(key for key in result.rows[0] if key != "bond")
    bonds, waves = column(result.rows, "bond"), column(result.rows, wave_key)
    over_bond = len(set(bonds)) > 1 or len(set(waves)) == 1
    axes = figure.subplots(2, 1, sharex=True)
    keys = ("Fbar", "qbar_trough") if "Fbar" in result.rows[0] else ("F", "q_trough")
    labels = {"F": "$F$", "Fbar": r"$\bar F$", "q_trough": "$q(1/2)$", "qbar_trough": r"$\bar q(1/2)$"}
    for panel, key in zip(axes, keys, strict=True):
        values = column(result.rows, key)
        for group in (waves == value for value in sorted(set(waves))) if over_bond else [waves > 0]:
            x = (bonds if over_bond else waves)[group]
            # The model's ripple changes sign through a pole, which lies a little off its predicted place.
            flips = np.flatnonzero(np.diff(np.sign(column(result.rows, keys[1])[group])))
            gaps = x[flips + 1] if "Fbar" in keys else result.resonances
            panel.plot(*broken(x, values[group], gaps), ".-", lw=0.8, ms=2)
        for resonance in result.resonances[:200]:
            panel.axvline(float(resonance), color=GREY, lw=0.5, ls=":")
        if len(result.resonances) and np.isfinite(values).sum() > 40 and key.count("bar"):
            low, high = np.nanpercentile(values, (4, 96))
            panel.set_ylim(low - (high - low) / 4, high + (high - low) / 4)
        panel.set_ylabel(labels[key])
    axes[0].set_title(caption(result.inputs) + ("  (dotted: sin $G$ = 0)" if result.resonances else ""))
    axes[1].set_xlabel(BOND if over_bond else wave_key.removeprefix("stokes_"))


def branch(figure: Figure, result: Branch) -> None:
    """The curve in the (B, F) plane, and three of its waves."""
    figure.set_size_inches(8, 4.4)
    panels = figure.subplot_mosaic("Aa;Ab;Ac", width_ratios=(1.3, 1))
    bonds, speeds = column(result.rows, "bond"), column(result.rows, "F")
    panels["A"].plot(bonds, speeds, color=FULL)
    panels["A"].set(xlabel=BOND, ylabel="$F$", title=caption(result.inputs))
    own = np.flatnonzero(column(result.rows, "joins") == 0)
    start, bottom = (
        own[np.argmin(np.abs(bonds[own] - float(mpmath.mpmathify(result.inputs["bond"]))) - 1e-3 * speeds[own])],
        own[np.argmin(speeds[own])],
    )
    between = own[np.argmin(np.abs(speeds[own] - (2 * speeds[start] + speeds[bottom]) / 3))]
    for name, index in zip("abc", (start, between, bottom), strict=True):
        panels["A"].plot(bonds[index], speeds[index], "ko")
        panels["A"].annotate(name, (bonds[index], speeds[index]), xytext=(-9, 3), textcoords="offset points")
        panels[name].plot(result.profiles[index].x, result.profiles[index].y, color=FULL, lw=0.9)
        panels[name].set(ylabel=f"({name})  $y$", xlim=(-0.5, 0.5))
    panels["c"].set_xlabel("$x$")


def ripples(figure: Figure, result: Ripples) -> None:
    """The measured ripple beside its predictions, and the smoothing at the crest."""
    profile = result.profile
    whole, crest = figure.subplots(2, 1)
    for panel, reach in ((whole, 0.5), (crest, 0.12)):
        near = np.abs(profile.phi) <= reach
        panel.plot(profile.phi[near], profile.leading[near], color=GREY, lw=0.7, label="leading")
        panel.plot(profile.phi[near], profile.measured[near], color=FULL, label="measured")
        panel.plot(profile.phi[near], profile.corrected[near], "--", color=MODEL, lw=0.9, label="corrected")
        panel.set(xlabel=PHI, ylabel="ripple in $q$", xlim=(-reach, reach))
    whole.set_title(f"{result.inputs['problem']} problem,  {caption(result.inputs)}".replace("model problem", "model"))
    figure.legend(*whole.get_legend_handles_labels(), loc="outside lower center", ncols=3)


def _decades(values: Any) -> list[float]:
    return [float(mpmath.log10(abs(value))) if value else np.nan for value in values]


def series(figure: Figure, result: Series) -> None:
    """With a Bond number, the terms and remainders against N; otherwise the growth of the terms."""
    figure.suptitle(caption(result.inputs), fontsize=11)
    left, right = figure.subplots(1, 2)
    if result.truncated:
        rows = result.truncated.rows
        for panel, name, title in ((left, "F", "$F$"), (right, "trough", "$q$ at the trough")):
            least = getattr(result.truncated, f"least_term_{name}")
            terms = _decades(row[f"term_{name}"] for row in rows)
            panel.plot(terms, "o", color=MODEL, label="term $N$")
            panel.plot(
                _decades(row[f"remainder_{name}"] for row in rows), color=FULL, label="remainder after $N$ terms"
            )
            panel.plot(least, terms[least], "o", ms=9, mfc="none", color="k", label="least term")
            panel.set(xlabel="$N$", ylabel=r"$\log_{10}$ of the size", title=title)
        left.legend()
        return
    for values, label, colour in (
        (result.q_crest, "$q_n(0)$", MODEL),
        (result.F, "$F_n$", FULL),
        (result.q_trough, "$q_n(1/2)$", THIRD),
    ):
        left.plot(_decades(values), ".", color=colour, label=label)
        right.plot(
            range(1, len(values) - 2),
            [float(mpmath.sqrt(abs(n * (n + 1) * values[n] / values[n + 2]))) for n in range(1, len(values) - 2)],
            ".",
            color=colour,
        )
    for key, label in (("chi", r"Re $\chi$"), ("Delta", r"2 Re $\chi$")):
        right.axhline(float(result.matched[key]), color=GREY, lw=0.7)
        right.annotate(
            label,
            (1, float(result.matched[key])),
            xycoords=("axes fraction", "data"),
            xytext=(-4, 6),
            textcoords="offset points",
            ha="right",
        )
    left.set(xlabel="$n$", ylabel=r"$\log_{10}$ of the size")
    right.set(xlabel="$n$", ylabel=r"$|n(n+1)\,a_n/a_{n+2}|^{1/2}$", ylim=(0, 1.5 * float(result.matched["Delta"])))
    left.legend()
