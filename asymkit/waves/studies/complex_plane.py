"""The singulant over the complex plane, in doubles, for drawing its Stokes lines.

Off the real axis Bernoulli's equation (2.6) is an ODE for q₀, because its Hilbert integral is a quickly converging
sum. It is integrated up each vertical line from the surface, and χ with it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from asymkit.algebra.jets import term
from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array
from asymkit.numeric.fourier import Grid, integrated
from asymkit.numeric.kernels import Kernel
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.equations import Equations, F, H
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.theory.branch_point import Hhat0, in_speed, q0, stokes_slope
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.surface import surface

_DIGITS = 10
"""Of f* and Re χ: more than a picture shows."""

_FIRST_COLUMN = 0.02
"""Keeps the lines off the imaginary axis, on which they would run into the branch point."""

_CROWDING = 1.5
"""The power that crowds the lines towards that axis, where χ varies fastest."""

_HEIGHT = 2.4
"""Of the picture, in units of Im f*."""

_SURFACE_MODES = 2048
"""Nodes on which χ is integrated along the surface: so many that straight lines between them do not show."""

_RELATIVE_TOLERANCE = 1e-9
"""Of the integration. Lines that pass close to the branch point magnify its errors."""

_ABSOLUTE_TOLERANCE = 1e-12
"""The same for χ, which is small near the branch point."""


@dataclass(frozen=True, eq=False)
class Plane:
    """χ for a = 1 at the points `f` of the quarter plane, with the cut running up from the branch point."""

    f: Array
    chi: Array
    branch_point: complex


def _rates(equations: Equations) -> Kernel:
    """q₀' and χ', in terms of q₀ and Ĥ₀."""
    return Kernel([stokes_slope(equations), in_speed(divergence(equations).slope, equations)])


def plane(selection: Selection, columns: int = 120, rows: int = 61) -> Plane:
    """χ on `columns` vertical lines between crest and trough, at `rows` heights."""
    equations = selection.equations
    wave = cold_start(selection)
    known = evaluate(["fstar_im", "re_chi"], selection, Truncation(equations=equations), None, _DIGITS)
    phi = 0.5 * np.linspace(_FIRST_COLUMN, 1, columns) ** _CROWDING
    heights = np.linspace(0, _HEIGHT * float(known["fstar_im"]), rows)

    rate_kernel = _rates(equations)
    speed_kernel = Kernel([surface(equations).speed])
    froude = {term(F, 0): wave.x[0]}

    def climb(height: float, state: Array) -> Array:
        """d/d(Im f) of q₀ on every line, and then of χ."""
        hilbert = wave.grid.evaluate(wave.x, phi + 1j * height)
        rates = rate_kernel({q0: state[:columns], Hhat0: hilbert, **froude})
        return 1j * np.concatenate(rates)

    def on_surface(points: Array) -> dict[sp.Symbol, Any]:
        """The Hilbert integral there is H + iθ, by (2.4)."""
        hilbert = wave.grid.evaluate(wave.x, points)
        (speeds,) = speed_kernel({H: hilbert.real})
        return {q0: speeds, Hhat0: hilbert, **froude}

    # χ along the surface, (5.9). By symmetry Re χ' is odd and Im χ' even. On water Re χ' is zero.
    uniform = Grid(_SURFACE_MODES)
    _, chi_slope = rate_kernel(on_surface(uniform.phi()))
    from_crest = integrated(uniform, chi_slope.real, odd=True) + 1j * integrated(uniform, chi_slope.imag)
    first_chis = float(known["re_chi"]) + np.interp(phi, uniform.phi(), from_crest)
    start = np.concatenate([on_surface(phi)[q0], first_chis])

    span = heights[0], heights[-1]
    solution = solve_ivp(climb, span, start, t_eval=heights, rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE)
    if not solution.success:
        raise ConvergenceError("the Stokes wave could not be continued over the plane")
    return Plane(
        f=phi + 1j * heights[:, None],
        chi=solution.y[columns:].T,
        branch_point=1j * float(known["fstar_im"]),
    )
