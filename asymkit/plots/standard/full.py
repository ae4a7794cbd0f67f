"""The standard figures of the full problem, alone and beside the model."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymkit.plots import waves
from asymkit.plots.standard.data import FigureData, Tables, bond_of, profile_table
from asymkit.plots.style import FULL, GREY, INVERSE_BOND, MODEL, PERIOD, PHI, Rows, bond_label, column, label_point
from asymkit.results import columns_of

_RIPPLE = "ripple in $q$ at the trough"


def amplitude(figure: Figure, data: FigureData) -> Tables:
    """The nonlinear ripple against 1/B, with two waves."""
    figure.set_size_inches(8, 4)
    panels = figure.subplot_mosaic("Aa;Ab", width_ratios=(1.1, 1))
    decay = panels["A"]
    inverse_bonds = 1 / column(data.full_ripples, "bond")
    sizes = np.abs(column(data.full_ripples, "measured"))
    decay.semilogy(inverse_bonds, sizes, "o", color=FULL, label="nonlinear waves")
    # exp(−Re χ/B) is drawn through the smallest ripple, where the asymptotics are best.
    exponential = sizes[-1] * np.exp(-data.re_chi * (inverse_bonds - inverse_bonds[-1]))
    decay.semilogy(inverse_bonds, exponential, color=GREY, lw=0.8, label=r"slope $-\mathrm{Re}\,\chi$", zorder=0)
    decay.set(xlabel=INVERSE_BOND, ylabel=_RIPPLE)
    decay.legend()

    for name, wave in zip("ab", data.full_waves, strict=True):
        bond = bond_of(wave)
        row = np.argmin(np.abs(inverse_bonds - 1 / bond))
        label_point(decay, f"({name})", (inverse_bonds[row], sizes[row]), offset=(5, 3))
        panels[name].plot(wave.profile.x, wave.profile.y, color=FULL)
        panels[name].set(ylabel="$y$", xlim=PERIOD, title=f"({name})  {bond_label(bond)}")
    panels["b"].set_xlabel("$x$")
    return {"": columns_of(data.full_ripples), "_profiles": profile_table(data.full_waves)}


def comparison(figure: Figure, data: FigureData) -> Tables:
    """The model and the full problem, each beside its asymptotics."""
    figure.set_size_inches(8.8, 5.6)
    left, right = figure.subfigures(1, 2, width_ratios=(1.2, 1), squeeze=False)[0]
    sizes, ratios = left.subplots(2, 1, sharex=True, height_ratios=(2.4, 1))
    profiles = right.subplots(2, 1)

    _measured_and_predicted(sizes, ratios, data.full_ripples, "full", FULL)
    _measured_and_predicted(sizes, ratios, data.model_ripples, "model", MODEL)
    sizes.set(ylabel=_RIPPLE)
    sizes.legend(loc="lower left")
    ratios.axhline(1, color=GREY, lw=0.5, zorder=0)
    ratios.set(xlabel=INVERSE_BOND, ylabel="predicted / measured")

    for panel, full, model in zip(profiles, data.full_waves, data.model_waves, strict=True):
        panel.plot(full.profile.phi, full.profile.q, color=FULL, lw=0.9, label="full")
        panel.plot(model.profile.phi, model.profile.q, color=MODEL, lw=0.9, label="model")
        panel.set(xlabel=PHI, ylabel="$q$", xlim=PERIOD, title=bond_label(bond_of(full)))
    profiles[-1].legend(loc="lower left")
    return {
        "_full": columns_of(data.full_ripples),
        "_model": columns_of(data.model_ripples),
        "_full_profiles": profile_table(data.full_waves),
        "_model_profiles": profile_table(data.model_waves),
    }


def _measured_and_predicted(sizes: Axes, ratios: Axes, rows: Rows, problem: str, colour: str) -> None:
    """The ripples of one problem with their two predictions, and each prediction over the measurement."""
    inverse_bonds = 1 / column(rows, "bond")
    measured = column(rows, "measured")
    sizes.semilogy(inverse_bonds, np.abs(measured), "o", color=colour, label=f"{problem}: measured")
    for prediction, line in (("leading", ":"), ("corrected", "-")):
        predicted = column(rows, prediction)
        sizes.semilogy(inverse_bonds, np.abs(predicted), line, color=colour, lw=1, label=prediction)
        ratios.plot(inverse_bonds, predicted / measured, line, color=colour)


def full_branches(figure: Figure, data: FigureData) -> Tables:
    """Three branches of the full problem, which do join."""
    waves.branch(figure, data.full_branch)
    return {"": columns_of(data.full_branch.rows)}
