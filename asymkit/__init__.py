"""Exponential asymptotics: derive the equations, check a derivation, get the constants to any precision.

The names in `__all__` are the public interface. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from asymkit.errors import AsymkitError, ConvergenceError, FitError, InputError, UnsupportedError, WorkerError
from asymkit.version import __version__

if TYPE_CHECKING:
    from asymkit.checking.claimable import claimable
    from asymkit.checking.verification import verify
    from asymkit.coefficients import sequence
    from asymkit.export import plot, save
    from asymkit.odes.analysis import analyse
    from asymkit.plots.figures import figures
    from asymkit.sequences.borel import borel_sum
    from asymkit.sequences.borel_plane import borel_singularities
    from asymkit.sequences.extrapolation import extrapolate
    from asymkit.sequences.late_terms import fit_late_terms
    from asymkit.waves.derivation.steps import derive
    from asymkit.waves.equations import Equations
    from asymkit.waves.model.solve import solve_model
    from asymkit.waves.nonlinear.branch import branch
    from asymkit.waves.nonlinear.solve import solve_full
    from asymkit.waves.stokes.solve import solve_stokes
    from asymkit.waves.studies.constants import constants
    from asymkit.waves.studies.ripple_table import ripple_table
    from asymkit.waves.studies.ripples import ripples
    from asymkit.waves.studies.series import series
    from asymkit.waves.studies.sweep import SweepInterrupted, sweep

_HOMES = {
    "Equations": "waves.equations",
    "SweepInterrupted": "waves.studies.sweep",
    "analyse": "odes.analysis",
    "borel_singularities": "sequences.borel_plane",
    "borel_sum": "sequences.borel",
    "branch": "waves.nonlinear.branch",
    "claimable": "checking.claimable",
    "constants": "waves.studies.constants",
    "derive": "waves.derivation.steps",
    "extrapolate": "sequences.extrapolation",
    "figures": "plots.figures",
    "fit_late_terms": "sequences.late_terms",
    "plot": "export",
    "ripple_table": "waves.studies.ripple_table",
    "ripples": "waves.studies.ripples",
    "save": "export",
    "sequence": "coefficients",
    "series": "waves.studies.series",
    "solve_full": "waves.nonlinear.solve",
    "solve_model": "waves.model.solve",
    "solve_stokes": "waves.stokes.solve",
    "sweep": "waves.studies.sweep",
    "verify": "checking.verification",
}
"""The module that defines each name. SymPy, NumPy and Matplotlib load with it, and not with the package."""

__all__ = [
    "AsymkitError",
    "ConvergenceError",
    "Equations",
    "FitError",
    "InputError",
    "SweepInterrupted",
    "UnsupportedError",
    "WorkerError",
    "__version__",
    "analyse",
    "borel_singularities",
    "borel_sum",
    "branch",
    "claimable",
    "constants",
    "derive",
    "extrapolate",
    "figures",
    "fit_late_terms",
    "plot",
    "ripple_table",
    "ripples",
    "save",
    "sequence",
    "series",
    "solve_full",
    "solve_model",
    "solve_stokes",
    "sweep",
    "verify",
]


def __getattr__(name: str) -> Any:
    """Import a public name when it is asked for (PEP 562)."""
    if name not in _HOMES:
        raise AttributeError(f"module 'asymkit' has no attribute {name!r}")
    home = import_module(f"asymkit.{_HOMES[name]}")
    return getattr(home, name)


def __dir__() -> list[str]:
    return __all__
