"""The equations in q and θ alone: on the surface, and continued into the complex f-plane.

Everything is derived for the upper half-plane, a = 1. The sign a enters only as a·i, so `either_side`
restores it.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Jet, derivative, solve_linear, substitute
from asymkit.waves.equations import Equations, H, q, theta, y, y_phi

a = sp.Symbol("a")
Hhat = Jet("Hhat")
"""The Hilbert integral of θ at a point off the real axis, where it is analytic."""


@dataclass(frozen=True)
class Surface:
    """Expressions in the jets of q and θ. Each equation is an expression that vanishes."""

    elevation: sp.Expr
    bernoulli: sp.Expr
    """Differentiated along the surface, which removes y."""
    energy: sp.Expr
    """Its integral over a period is the energy, in the unit of the highest wave."""
    speed: sp.Expr
    """q in terms of H."""
    continued: sp.Expr
    """The boundary-integral relation off the real axis."""
    angle: sp.Expr
    """θ in terms of q and Hhat, off the real axis."""
    ode: sp.Expr
    """Bernoulli's equation off the real axis, in q and Hhat alone."""


def either_side(expression: sp.Expr) -> sp.Expr:
    """An expression for a = 1, written for a = ±1."""
    return expression.xreplace({sp.I: a * sp.I})


@cache
def surface(equations: Equations) -> Surface:
    """Eliminate y, and continue the Hilbert transform past its pole, which leaves the residue -iθ."""
    elevation = solve_linear(equations.bernoulli, y)
    bernoulli = multiplied_out(q * derivative(equations.bernoulli).xreplace({y.prime(): y_phi}))
    logarithm = sp.Dummy()
    speed = sp.exp(solve_linear(equations.boundary_integral.xreplace({sp.log(q): logarithm}), logarithm))
    continued = sp.expand(equations.boundary_integral.xreplace({H: Hhat - sp.I * theta}))
    angle = solve_linear(continued, theta)
    ode = sp.expand(substitute(bernoulli.rewrite([sp.sin, sp.cos], sp.exp), {theta: angle}))
    energy = equations.energy.xreplace({y: elevation}) / equations.energy_unit
    return Surface(elevation, bernoulli, energy, speed, continued, angle, ode)
