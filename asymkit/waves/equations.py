"""The governing equations, stated once. Every other water-wave equation is derived from this file.

Lengths are in wavelengths and speeds in the wave's speed. The surface is parametrised by the velocity
potential φ; a prime is d/dφ. The crest is at φ = 0 and the troughs at φ = ±1/2.
"""

from dataclasses import dataclass

import sympy as sp

from asymkit.algebra.jets import Jet

q, theta = Jet("q"), Jet("theta")  # speed and direction of the flow along the surface
y = Jet("y")  # elevation
H = Jet("H")  # the Hilbert transform of theta
F, B = sp.symbols("F B")  # Froude and Bond numbers

x_phi, y_phi = sp.cos(theta) / q, sp.sin(theta) / q
curvature = q * theta.prime()


@dataclass(frozen=True)
class Equations:
    """Pass a changed copy as ``equations=`` to study another problem of the same kind."""

    bernoulli: sp.Expr = F**2 * (q**2 - 1) / 2 + y - B * curvature
    """Zero on the surface."""

    boundary_integral: sp.Expr = sp.log(q) - H
    """Zero on the surface."""

    energy: sp.Expr = F**2 * y * (x_phi - 1) / 2 + B * (1 / q - x_phi) + y**2 * x_phi / 2
    """Kinetic, capillary and gravitational energy per unit of φ."""

    energy_unit: sp.Expr = sp.Integer(184) / 100_000
    """The conventional energy of the highest wave."""


WATER = Equations()
