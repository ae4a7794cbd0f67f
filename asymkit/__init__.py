"""Exponential asymptotics: derive the equations, check a derivation, get the constants to any precision."""

from asymkit.version import __version__

__all__ = ["__version__"]
