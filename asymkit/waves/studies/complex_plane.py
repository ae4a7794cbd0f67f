"""The singulant over the complex plane, in doubles, for drawing its Stokes lines."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from asymkit.algebra.jets import term
from asymkit.errors import ConvergenceError
from asymkit.numeric.fourier import Array, Grid, integrated
from asymkit.numeric.kernels import Kernel
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.equations import F, H
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.theory.branch_point import Hhat0, q0, stokes_slope
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.surface import surface


@dataclass(frozen=True, eq=False)
class Plane:
    """χ for a = 1 at the points `f` of the quarter plane, with the cut running up from the branch point."""

    f: Array
    chi: Array
    branch_point: complex


def plane(selection: Selection, columns: int = 120, rows: int = 61) -> Plane:
    """Integrate Bernoulli's equation up each vertical line from the surface."""
    system, x = cold_start(selection)
    known = evaluate(["fstar_im", "re_chi"], selection, Truncation(equations=selection.equations), None, 10)
    slope, singulant = stokes_slope(selection.equations), divergence(selection.equations).slope
    kernel, speed = Kernel([slope, singulant]), Kernel([surface(selection.equations).speed])
    phi = 0.5 * np.linspace(0.02, 1, columns) ** 1.5
    heights = np.linspace(0, 2.4 * float(known["fstar_im"]), rows)

    def rate(height: float, state: Array) -> Array:
        values = {q0: state[:columns], Hhat0: system.grid.evaluate(x, phi + 1j * height), term(F, 0): x[0]}
        return 1j * np.concatenate(kernel(values))

    (start,) = speed({H: system.grid.evaluate(x, phi).real + 0j})
    uniform = Grid(2048)
    along = kernel({q0: speed({H: system.grid.evaluate(x, uniform.phi()).real})[0], Hhat0: 0.0, term(F, 0): x[0]})[1]
    chi = float(known["re_chi"]) + 1j * np.interp(phi, uniform.phi(), integrated(uniform, along.imag))
    solution = solve_ivp(rate, heights[[0, -1]], np.concatenate([start, chi]), t_eval=heights, rtol=1e-9, atol=1e-12)
    if not solution.success:
        raise ConvergenceError("the Stokes wave could not be continued over the plane")
    return Plane(phi + 1j * heights[:, None], solution.y[columns:].T, 1j * float(known["fstar_im"]))
