"""The governing equations, stated once. Every other water-wave equation is derived from this file.

Lengths are in wavelengths and speeds in the wave's speed. The surface is parametrised by the velocity
potential φ; a prime is d/dφ. The crest is at φ = 0 and the troughs at φ = ±1/2.
"""

from dataclasses import dataclass

import sympy as sp

from asymkit.algebra.jets import Jet

q = Jet("q")  # the speed of the flow along the surface
theta = Jet("theta")  # its direction
y = Jet("y")  # the elevation
H = Jet("H")  # the Hilbert transform of theta, which takes sin 2πkφ to cos 2πkφ
F = sp.Symbol("F")  # the Froude number
B = sp.Symbol("B")  # the Bond number

x_phi = sp.cos(theta) / q
y_phi = sp.sin(theta) / q
curvature = q * theta.prime()


@dataclass(frozen=True)
class Equations:
    """The governing equations. Pass a changed copy as ``equations=`` to study another problem of the same kind.

    Each is a SymPy expression or text, in q, theta, y, H, their derivatives, F and B. What the method needs of
    them is checked when they are used, and a result records in its `inputs` those that were changed.

    Parameters
    ----------
    bernoulli
        Zero on the surface. It must be linear in y, a polynomial in B, and the same for a wave's mirror image.
    boundary_integral
        Zero on the surface. It must say that log q = c H, for a positive fraction c.
    energy
        Kinetic, capillary and gravitational energy per unit of φ. Its integral is held fixed as B varies.
    energy_unit
        The unit in which energies are given: the conventional energy of the highest wave.

    Examples
    --------
    >>> from asymkit import derive
    >>> derive("singulant", equations=Equations(boundary_integral="log(q) = H/2"))["singulant"]
    chi' = a*i*F0^2*q0/2
    """

    bernoulli: sp.Expr = F**2 * (q**2 - 1) / 2 + y - B * curvature
    boundary_integral: sp.Expr = sp.log(q) - H
    energy: sp.Expr = F**2 * y * (x_phi - 1) / 2 + B * (1 / q - x_phi) + y**2 * x_phi / 2
    energy_unit: sp.Expr = sp.Integer(184) / 100_000


WATER = Equations()
