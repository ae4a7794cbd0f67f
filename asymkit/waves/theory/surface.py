"""The equations in q and θ alone: (2.1) and (2.3) on the surface, and (2.6) in the complex f-plane.

Off the real axis the Hilbert integral has passed its pole, which leaves a residue (2.4):

    H = Ĥ - a i θ,

with a = 1 above the surface and a = -1 below it. Everything is derived for a = 1. The sign a enters only as a·i,
so `either_side` restores it.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import fully_expanded, multiplied_out
from asymkit.algebra.jets import Jet, derivative, solve_linear, substitute
from asymkit.waves.equations import Equations, H, q, theta, y, y_phi
from asymkit.waves.theory.conditions import local_form, speed_exponent

a = sp.Symbol("a")

phi = sp.Symbol("phi")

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
    """q in terms of H."""
    continued: sp.Expr
    """The boundary-integral relation off the real axis: (2.6b)."""
    angle: sp.Expr
    """θ in terms of q and Ĥ, off the real axis."""

    @property
    def derivatives(self) -> int:
        """The highest derivative of q or θ in any of these."""
        return max(jet.order for jet in sp.Tuple(self.bernoulli, self.energy).atoms(Jet))


def either_side(expression: sp.Expr) -> sp.Expr:
    """An expression for a = 1, written for a = ±1."""
    return expression.xreplace({sp.I: a * sp.I})


def without_angle(expression: sp.Expr, angles: dict[Jet, sp.Expr]) -> sp.Expr:
    """With θ, or its terms, replaced by these values. In exponentials, sin θ then becomes powers of q."""
    circular = [sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc]
    return fully_expanded(substitute(expression.rewrite(circular, sp.exp), angles))


@cache
def surface(equations: Equations) -> Surface:
    """Eliminate y, and continue the boundary-integral relation. The equations must have been `checked`."""
    bernoulli = local_form(equations.bernoulli, equations)
    elevation = solve_linear(bernoulli, y)
    # q d/dφ is the derivative along the arc.
    along_arc = multiplied_out(q * derivative(bernoulli).xreplace({y.prime(): y_phi, y: elevation}))
    energy = local_form(equations.energy, equations).xreplace({y: elevation}) / equations.energy_unit

    log_speed = speed_exponent(equations) * H
    continued = sp.expand(sp.log(q) - log_speed.xreplace({H: Hhat - sp.I * theta}))
    return Surface(elevation, along_arc, energy, sp.exp(log_speed), continued, solve_linear(continued, theta))
