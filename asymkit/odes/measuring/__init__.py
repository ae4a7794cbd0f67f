"""The switched term at one ε, from solving the user's equation there. Nothing here uses χ, Q or a Stokes constant."""

from asymkit.odes.measuring.measurement import measured
from asymkit.odes.measuring.remainders import remainders

__all__ = ["measured", "remainders"]
