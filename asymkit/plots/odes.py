"""The Stokes lines of a user's ODE, and its self-check."""

import numpy as np
from matplotlib.figure import Figure

from asymkit.odes.analysis import Analysis
from asymkit.plots.style import FULL, GREY, MODEL, column


def analysis(figure: Figure, result: Analysis) -> None:
    """The complex plane beside the difference between the true and the predicted terms."""
    figure.set_size_inches(8.4, 4.3)
    plane, check = figure.subplots(1, 2, width_ratios=(1.15, 1))
    at = complex(result.at)
    sources = np.array([complex(entry.singularity) for entry in result.late_terms] or [at + 1])
    lines = [np.array(line) for entry in result.late_terms for line in entry.stokes_lines]
    for count, line in enumerate(lines):
        plane.plot(line.real, line.imag, color=MODEL, label=None if count else "Stokes line")
    points = np.array([complex(row["location"]) for row in result.singularities])
    plane.plot(points.real, points.imag, "o", color=FULL, ms=6, label="singularity")
    plane.plot(at.real, at.imag, "kx", ms=7, label="point of evaluation")
    shown = np.append(sources, at)
    centre = complex(shown.real.min() + shown.real.max(), shown.imag.min() + shown.imag.max()) / 2
    reach = 1.7 * max(np.abs(shown - centre).max(), np.abs(sources - at).max())
    plane.axhline(0, color=GREY, lw=0.4, zorder=0)
    plane.axvline(0, color=GREY, lw=0.4, zorder=0)
    # A user's name is plain text, never mathtext.
    name = result.inputs["variable"]
    plane.set(aspect="equal", xlabel=f"Re {name}", ylabel=f"Im {name}")
    plane.set(xlim=(centre.real - reach, centre.real + reach), ylim=(centre.imag - reach, centre.imag + reach))
    differences = column(result.check.rows, "difference")
    if differences.any():
        check.semilogy(column(result.check.rows, "n")[differences > 0], differences[differences > 0], "o-", color=MODEL)
    else:
        check.text(0.5, 0.5, "no difference to show", ha="center", transform=check.transAxes)
    check.set(xlabel="$n$", ylabel="relative difference", title="true and predicted terms")
    figure.legend(*plane.get_legend_handles_labels(), loc="outside lower center", ncols=3)
