"""Exponential asymptotics: derive the equations, check a derivation, get the constants to any precision.

The names in `__all__` are the public interface. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from asymkit.errors import AsymkitError, ConvergenceError, FitError, InputError, UnsupportedError
from asymkit.version import __version__

if TYPE_CHECKING:
    from asymkit.checking.claims import claimable, verify
    from asymkit.export import plot, save
    from asymkit.numeric.borel import borel_singularities, borel_sum
    from asymkit.numeric.extrapolation import extrapolate
    from asymkit.numeric.latefit import fit_late_terms
    from asymkit.odes.analysis import analyse
    from asymkit.plots.figures import figures
    from asymkit.waves.branch import branch
    from asymkit.waves.comparison import ripple_table
    from asymkit.waves.constants import constants
    from asymkit.waves.derivation import derive
    from asymkit.waves.equations import Equations
    from asymkit.waves.full import solve_full
    from asymkit.waves.model import solve_model
    from asymkit.waves.ripples import ripples
    from asymkit.waves.series import series
    from asymkit.waves.stokes import solve_stokes
    from asymkit.waves.sweep import SweepInterrupted, sweep

_HOMES = {
    "Equations": "waves.equations",
    "SweepInterrupted": "waves.sweep",
    "analyse": "odes.analysis",
    "borel_singularities": "numeric.borel",
    "borel_sum": "numeric.borel",
    "branch": "waves.branch",
    "claimable": "checking.claims",
    "constants": "waves.constants",
    "derive": "waves.derivation",
    "extrapolate": "numeric.extrapolation",
    "figures": "plots.figures",
    "fit_late_terms": "numeric.latefit",
    "plot": "export",
    "ripple_table": "waves.comparison",
    "ripples": "waves.ripples",
    "save": "export",
    "series": "waves.series",
    "solve_full": "waves.full",
    "solve_model": "waves.model",
    "solve_stokes": "waves.stokes",
    "sweep": "waves.sweep",
    "verify": "checking.claims",
}

__all__ = [
    "AsymkitError",
    "ConvergenceError",
    "Equations",
    "FitError",
    "InputError",
    "SweepInterrupted",
    "UnsupportedError",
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
    "series",
    "solve_full",
    "solve_model",
    "solve_stokes",
    "sweep",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'asymkit' has no attribute {name!r}")
    return getattr(import_module(f"asymkit.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
