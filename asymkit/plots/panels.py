"""The standard figures. Each function draws one, and returns its tables by the ending of their file names."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from asymkit.plots import waves
from asymkit.plots.figure_data import FigureData
from asymkit.plots.style import BOND, FULL, GREY, MODEL, PHI, THIRD, column
from asymkit.results import Columns, columns_of

Tables = Mapping[str, Columns]
_INVERSE = "$1/B$"


def _profiles(solutions: Sequence[Any]) -> Columns:
    """Several profiles in one table, told apart by their Bond numbers."""
    parts = [{"bond": np.full(len(s.profile.phi), float(s.inputs["bond"])), **s.profile.columns()} for s in solutions]
    return {key: np.concatenate([part[key] for part in parts]).tolist() for key in parts[0]}


def _label(solution: Any) -> str:
    return f"$B$ = {float(solution.inputs['bond']):.4g}"


def amplitude(figure: Figure, data: FigureData) -> Tables:
    """The nonlinear ripple against 1/B, with two waves."""
    figure.set_size_inches(8, 4)
    panels = figure.subplot_mosaic("Aa;Ab", width_ratios=(1.1, 1))
    inverse, size = 1 / column(data.full_ripples, "bond"), np.abs(column(data.full_ripples, "measured"))
    panels["A"].semilogy(inverse, size, "o", color=FULL, label="nonlinear waves")
    line = size[-1] * np.exp(-data.chi * (inverse - inverse[-1]))
    panels["A"].semilogy(inverse, line, color=GREY, lw=0.8, label=r"slope $-\mathrm{Re}\,\chi$", zorder=0)
    panels["A"].set(xlabel=_INVERSE, ylabel="ripple in $q$ at the trough")
    panels["A"].legend()
    for name, wave in zip("ab", data.full_waves, strict=True):
        k = np.argmin(np.abs(inverse - 1 / float(wave.inputs["bond"])))
        panels["A"].annotate(f"({name})", (inverse[k], size[k]), xytext=(5, 3), textcoords="offset points")
        panels[name].plot(wave.profile.x, wave.profile.y, color=FULL)
        panels[name].set(ylabel="$y$", xlim=(-0.5, 0.5), title=f"({name})  {_label(wave)}")
    panels["b"].set_xlabel("$x$")
    return {"": columns_of(data.full_ripples), "_profiles": _profiles(data.full_waves)}


def model_branches(figure: Figure, data: FigureData) -> Tables:
    """The model's branches, which run off at each resonance and do not join."""
    rows = data.model_branches
    bonds, change, counts = (column(rows, key) for key in ("bond", "Fbar", "branch"))
    reach = 8 * np.abs(change[counts == counts.min()][40])
    top, bottom = figure.subplots(2, 1, sharex=True)
    for count in np.unique(counts):
        own = counts == count
        top.plot(bonds[own], change[own], color=MODEL)
        top.axvline(data.phase.bond(count), color=GREY, lw=0.5, ls=":")
        own &= np.abs(change) < reach
        bottom.plot(bonds[own], column(rows, "F")[own], color=MODEL)
    top.set(ylabel=r"$\bar F$", ylim=(-reach, reach), title="dotted: sin $G$ = 0")
    bottom.set(xlabel=BOND, ylabel=r"$F_0 + BF_1 + \bar F$", xlim=bonds[[0, -1]])
    return {"": columns_of(rows)}


def one_branch(figure: Figure, data: FigureData) -> Tables:
    """One branch of the model, with six of its solutions."""
    figure.set_size_inches(8.6, 4.6)
    rows, solutions = data.one_branch
    panels = figure.subplot_mosaic("Aad;Abe;Acf", width_ratios=(1.25, 1, 1))
    panels["A"].plot(column(rows, "bond"), column(rows, "Fbar"), color=MODEL)
    panels["A"].set(xlabel=BOND, ylabel=r"$\bar F$")
    panels["A"].locator_params(axis="x", nbins=4)
    for name, solution in zip("abcdef", solutions, strict=True):
        point = float(solution.inputs["bond"]), float(solution.Fbar)
        panels["A"].plot(*point, "ko")
        panels["A"].annotate(name, point, xytext=(-8, 5), textcoords="offset points")
        panels[name].plot(solution.profile.phi, solution.profile.q, color=MODEL, lw=0.8)
        panels[name].set(xlim=(-0.5, 0.5), title=f"({name})  {_label(solution)}", xlabel=PHI if name in "cf" else None)
        panels[name].set_ylabel("$q$" if name in "abc" else "")
        panels[name].set_ylim(
            min(s.profile.q.min() for s in solutions) - 0.05, max(s.profile.q.max() for s in solutions) + 0.05
        )
    return {"": columns_of(rows), "_profiles": _profiles(solutions)}


def least_ripples(figure: Figure, data: FigureData) -> Tables:
    """|q̄| across many branches, and the solutions at which it is least."""
    figure.set_size_inches(8.4, 4.4)
    rows, least = data.across_branches
    sizes, shapes = figure.subplots(1, 2)
    sizes.semilogy(1 / column(rows, "bond"), np.abs(column(rows, "qbar_trough")), ".", color=MODEL, ms=3)
    for index, solution in enumerate(least):
        sizes.semilogy(1 / float(solution.inputs["bond"]), abs(float(solution.qbar_trough)), "o", color=FULL, ms=5)
        shapes.plot(solution.profile.phi, solution.profile.q - 0.3 * index, color=FULL, lw=0.8)
        shapes.text(
            0.52, float(solution.q_trough) - 0.3 * index, f"{float(solution.inputs['bond']):.4g}", va="center", size=9
        )
    sizes.set(xlabel=_INVERSE, ylabel=r"$|\bar q(1/2)|$")
    shapes.set(
        xlabel=PHI, ylabel="$q$, each lowered by 0.3", xlim=(-0.5, 0.74), title="the least ripples, with their $B$"
    )
    shapes.set_xticks([-0.5, -0.25, 0, 0.25, 0.5])
    return {"": columns_of(rows), "_profiles": _profiles(least)}


def comparison(figure: Figure, data: FigureData) -> Tables:
    """The model and the full problem, each beside its asymptotics."""
    figure.set_size_inches(8.8, 5.6)
    panels: dict[str, Any] = {}
    left, right = figure.subfigures(1, 2, width_ratios=(1.2, 1), squeeze=False)[0]
    panels["A"], panels["R"] = left.subplots(2, 1, sharex=True, height_ratios=(2.4, 1))
    panels["a"], panels["b"] = right.subplots(2, 1)
    for rows, name, colour in ((data.full_ripples, "full", FULL), (data.model_ripples, "model", MODEL)):
        inverse, measured = 1 / column(rows, "bond"), column(rows, "measured")
        panels["A"].semilogy(inverse, np.abs(measured), "o", color=colour, label=f"{name}: measured")
        for key, style in (("leading", ":"), ("corrected", "-")):
            panels["A"].semilogy(inverse, np.abs(column(rows, key)), style, color=colour, lw=1, label=key)
            panels["R"].plot(inverse, column(rows, key) / measured, style, color=colour)
    panels["A"].set(ylabel="ripple in $q$ at the trough")
    panels["A"].legend(loc="lower left")
    panels["R"].axhline(1, color=GREY, lw=0.5, zorder=0)
    panels["R"].set(xlabel=_INVERSE, ylabel="predicted / measured")
    for name, full, model in zip("ab", data.full_waves, data.model_waves, strict=True):
        panels[name].plot(full.profile.phi, full.profile.q, color=FULL, lw=0.9, label="full")
        panels[name].plot(model.profile.phi, model.profile.q, color=MODEL, lw=0.9, label="model")
        panels[name].set(xlabel=PHI, ylabel="$q$", xlim=(-0.5, 0.5), title=_label(full))
    panels["b"].legend(loc="lower left")
    profiles = {"_full_profiles": _profiles(data.full_waves), "_model_profiles": _profiles(data.model_waves)}
    return {"_full": columns_of(data.full_ripples), "_model": columns_of(data.model_ripples), **profiles}


def complex_plane(figure: Figure, data: FigureData) -> Tables:
    """The branch points, their Stokes lines, and the level curves of χ. Below the surface a = -1."""
    figure.set_size_inches(8, 4)
    axes, f, chi, top = figure.subplots(), data.plane.f, data.plane.chi, data.plane.branch_point.imag
    reach = np.abs(chi.real).max()
    for across, up in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
        x, y = across * f.real, up * f.imag
        shade = axes.pcolormesh(
            x, y, chi.real, cmap="PuOr_r", vmin=-2 * reach, vmax=2 * reach, shading="gouraud", rasterized=True
        )
        axes.contour(x, y, chi.imag, 9, colors=GREY, linewidths=0.4)
        axes.contour(x, y, chi.real, [0], colors=THIRD, linewidths=1, linestyles="--")
    for up in (1, -1):
        axes.plot(
            [0, 0],
            [up * top, up * f.imag.max()],
            color="k",
            lw=2.5,
            ls=(0, (1, 1)),
            label="branch cut" if up > 0 else None,
        )
        axes.annotate(
            "$f^*$" if up > 0 else "$-f^*$", (0, up * top), xytext=(7, -4 + 9 * up), textcoords="offset points"
        )
    axes.plot([0, 0], [-top, top], color=MODEL, lw=2, label=r"Stokes lines, Im $\chi = 0$")
    axes.plot([], [], "--", color=THIRD, label=r"Re $\chi = 0$")
    axes.plot([0, 0], [-top, top], "o", color=FULL, ms=7, label="branch points")
    axes.axhline(0, color="k", lw=0.7)
    axes.set(xlabel="Re $f$", ylabel="Im $f$", title=r"grey: level curves of Im $\chi$")
    figure.colorbar(shade, label=r"Re $\chi$", pad=0.02).ax.set_ylim(chi.real.min(), chi.real.max())
    figure.legend(loc="outside lower center", ncols=4)
    parts = {"f_re": f.real, "f_im": f.imag, "chi_re": chi.real, "chi_im": chi.imag}
    return {"": {name: [float(f"{v:.5g}") for v in np.round(values.ravel(), 7)] for name, values in parts.items()}}


def full_branches(figure: Figure, data: FigureData) -> Tables:
    """Three branches of the full problem, which do join."""
    waves.branch(figure, data.full_branch)
    return {"": columns_of(data.full_branch.rows)}


def ratio_by_order(figure: Figure, data: FigureData) -> Tables:
    """How the model's constant approaches the full problem's as the order grows."""
    figure.set_size_inches(7.6, 3.4)
    ratios, errors = figure.subplots(1, 2)
    orders = column(data.ratios, "order")
    for key, label in (("ratio", "the order-$N$ model"), ("ratio_whole_forcing", "with the whole forcing")):
        ratios.plot(orders, column(data.ratios, key), "o-", label=label)
        errors.loglog(orders, np.abs(1 - column(data.ratios, key)), "o-")
    ratios.axhline(1, color=GREY, lw=0.5)
    ratios.set(xlabel="$N$", ylabel=r"$\Lambda_{\mathrm{model}}/\Lambda_{\mathrm{full}}$")
    ratios.legend(loc="lower right")
    errors.set(xlabel="$N$", ylabel="distance from 1")
    errors.set_xticks([2, 3, 5, 10, 20, 30], labels=["2", "3", "5", "10", "20", "30"])
    errors.set_xticks([], minor=True)
    return {"": columns_of(data.ratios)}
