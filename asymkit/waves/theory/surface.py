"""The equations in q and θ alone: (2.1) and (2.3) on the surface, and (2.6) in the complex f-plane.

Off the real axis the Hilbert integral has passed its pole, which leaves a residue (2.4):

    H = Ĥ - a i θ,

with a = 1 above the surface and a = -1 below it. Everything is derived for a = 1. The sign a enters only as a·i,
so `either_side` restores it. For water the result is (2.6), whose first equation is also (2.1a):

    F² q² q' + sin θ - B q (q θ')' = 0,        log q + a i θ = Ĥ.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import fully_expanded, multiplied_out
from asymkit.algebra.jets import Jet, derivative, solve_linear, substitute
from asymkit.waves.equations import Equations, H, q, theta, y, y_phi
from asymkit.waves.theory.conditions import local_form, speed_exponent

a = sp.Symbol("a")
"""The side of the surface: the sign of Im f, as in (2.5)."""

phi = sp.Symbol("phi")
"""The velocity potential along the surface."""

f = sp.Symbol("f")
"""The complex potential, which is φ on the surface."""

Hhat = Jet("Hhat")
"""Ĥ, the Hilbert integral of θ at a point off the real axis, where it is analytic."""


@dataclass(frozen=True)
class Surface:
    """Expressions in the jets of q and θ. Each equation is an expression that vanishes."""

    elevation: sp.Expr
    """y, from Bernoulli's equation."""
    bernoulli: sp.Expr
    """Differentiated along the surface, which removes y: (2.1a)."""
    energy: sp.Expr
    """Its integral over a period is the energy, in the unit of the highest wave: (2.3)."""
    speed: sp.Expr
    """q in terms of H: (2.1b)."""
    continued: sp.Expr
    """The boundary-integral relation off the real axis: (2.6b)."""
    angle: sp.Expr
    """θ in terms of q and Ĥ, off the real axis."""

    @property
    def derivatives(self) -> int:
        """The highest derivative of q or θ in any of these."""
        jets = self.bernoulli.atoms(Jet) | self.energy.atoms(Jet)
        return max(jet.order for jet in jets)


def either_side(expression: sp.Expr) -> sp.Expr:
    """An expression for a = 1, written for a = ±1."""
    return expression.xreplace({sp.I: a * sp.I})


def without_angle(expression: sp.Expr, angles: dict[Jet, sp.Expr]) -> sp.Expr:
    """With θ, or its terms, replaced by these values. In exponentials, sin θ then becomes powers of q."""
    circular = [sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc]
    in_exponentials = expression.rewrite(circular, sp.exp)
    return fully_expanded(substitute(in_exponentials, angles))


@cache
def surface(equations: Equations) -> Surface:
    """Eliminate y, and continue the boundary-integral relation. The equations must have been `checked`."""
    bernoulli = local_form(equations.bernoulli, equations)
    elevation = solve_linear(bernoulli, y)
    # Its derivative holds y', which is known. It holds y itself only if the factor of y varies.
    along_surface = derivative(bernoulli).xreplace({y.prime(): y_phi, y: elevation})
    # q d/dφ is the derivative along the arc, in which the paper writes (2.1a).
    along_arc = multiplied_out(q * along_surface)
    energy = local_form(equations.energy, equations).xreplace({y: elevation})

    log_speed = speed_exponent(equations) * H
    off_surface = log_speed.xreplace({H: Hhat - sp.I * theta})  # (2.4)
    continued = sp.expand(sp.log(q) - off_surface)
    return Surface(
        elevation=elevation,
        bernoulli=along_arc,
        energy=energy / equations.energy_unit,
        speed=sp.exp(log_speed),
        continued=continued,
        angle=solve_linear(continued, theta),
    )
