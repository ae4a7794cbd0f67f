"""The standard figures of the model's branches."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymkit.plots.standard.data import FigureData, Tables, bond_of, profile_table
from asymkit.plots.style import BOND, FULL, GREY, INVERSE_BOND, MODEL, PERIOD, PHI, bond_label, column, label_point
from asymkit.results import columns_of
from asymkit.waves.model.solve import ModelSolution

_POLE_REACH = 8
"""How far a branch is drawn towards its poles, in units of the largest |F̄| in the middle of a branch."""

_SPEED_MARGIN = 0.05
"""Room above and below the profiles of q."""

_LOWERING = 0.3
"""The step in q between stacked profiles, which keeps them apart."""


def model_branches(figure: Figure, data: FigureData) -> Tables:
    """The model's branches, which run off at each resonance and do not join."""
    rows = data.model_branches
    bonds = column(rows, "bond")
    counts = column(rows, "branch")
    F = column(rows, "F")
    Fbar = column(rows, "Fbar")
    # F̄ is largest on the branch with the fewest ripples.
    largest = Fbar[counts == counts.min()]
    reach = _POLE_REACH * np.abs(largest[len(largest) // 2])

    top, bottom = figure.subplots(2, 1, sharex=True)
    for count in np.unique(counts):
        on_branch = counts == count
        top.plot(bonds[on_branch], Fbar[on_branch], color=MODEL)
        top.axvline(data.phase.bond(count), color=GREY, lw=0.5, ls=":")
        in_view = on_branch & (np.abs(Fbar) < reach)
        bottom.plot(bonds[in_view], F[in_view], color=MODEL)
    top.set(ylabel=r"$\bar F$", ylim=(-reach, reach), title="dotted: sin $G$ = 0")
    bottom.set(xlabel=BOND, ylabel=r"$F_0 + BF_1 + \bar F$", xlim=(bonds[0], bonds[-1]))
    return {"": columns_of(rows)}


def one_branch(figure: Figure, data: FigureData) -> Tables:
    """One branch of the model, with six of its solutions."""
    figure.set_size_inches(8.6, 4.6)
    rows, solutions = data.one_branch
    panels = figure.subplot_mosaic("Aad;Abe;Acf", width_ratios=(1.25, 1, 1))
    curve = panels["A"]
    curve.plot(column(rows, "bond"), column(rows, "Fbar"), color=MODEL)
    curve.set(xlabel=BOND, ylabel=r"$\bar F$")
    curve.locator_params(axis="x", nbins=4)

    # One scale for all six, so that their ripples can be compared.
    speeds = np.concatenate([solution.profile.q for solution in solutions])
    scale = (speeds.min() - _SPEED_MARGIN, speeds.max() + _SPEED_MARGIN)
    for name, solution in zip("abcdef", solutions, strict=True):
        bond = bond_of(solution)
        point = (bond, float(solution.Fbar))
        curve.plot(*point, "ko")
        label_point(curve, name, point, offset=(-8, 5))
        panels[name].plot(solution.profile.phi, solution.profile.q, color=MODEL, lw=0.8)
        panels[name].set(xlim=PERIOD, ylim=scale, title=f"({name})  {bond_label(bond)}")
    for name in "abc":
        panels[name].set_ylabel("$q$")
    for name in "cf":
        panels[name].set_xlabel(PHI)
    return {"": columns_of(rows), "_profiles": profile_table(solutions)}


def least_ripples(figure: Figure, data: FigureData) -> Tables:
    """|q̄| across many branches, and the solutions at which it is least."""
    figure.set_size_inches(8.4, 4.4)
    rows, least = data.across_branches
    sizes, shapes = figure.subplots(1, 2)
    inverse_bonds = 1 / column(rows, "bond")
    sizes.semilogy(inverse_bonds, np.abs(column(rows, "qbar_trough")), ".", color=MODEL, ms=3)
    for solution in least:
        size = abs(float(solution.qbar_trough))
        sizes.semilogy(1 / bond_of(solution), size, "o", color=FULL, ms=5)
    sizes.set(xlabel=INVERSE_BOND, ylabel=r"$|\bar q(1/2)|$")
    _stacked_profiles(shapes, least)
    return {"": columns_of(rows), "_profiles": profile_table(least)}


def _stacked_profiles(axes: Axes, solutions: list[ModelSolution]) -> None:
    """The profiles of q one below another, each with its Bond number to the right of the trough."""
    for index, solution in enumerate(solutions):
        drop = _LOWERING * index
        axes.plot(solution.profile.phi, solution.profile.q - drop, color=FULL, lw=0.8)
        trough = float(solution.q_trough) - drop
        axes.text(0.52, trough, f"{bond_of(solution):.4g}", va="center", size=9)
    axes.set(
        xlabel=PHI,
        ylabel=f"$q$, each lowered by {_LOWERING}",
        xlim=(-0.5, 0.74),
        title="the least ripples, with their $B$",
    )
    axes.set_xticks([-0.5, -0.25, 0, 0.25, 0.5])
