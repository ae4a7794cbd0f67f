"""The equation for the remainder of a truncated series: (3.2).

Put q = (the series cut after N terms) + q̄, and the same for θ and F, as in (3.1). The remainders obey the
linearised equation, forced by what the cut series leaves over. For water that is (3.2a) and (3.2b):

    a i B q q̄'' + (-F² q² + B q θ' - a i B q') q̄' - (2 F² q q' + a i cos θ/q + O(B)) q̄ - 2 F q² q' F̄ = R,

    R = ξ_bern + a i cos θ ξ_int - a i B q q' ξ_int' - a i B q² ξ_int''.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import Definitions, powers_of
from asymkit.algebra.jets import Jet, linearise, solve_linear, substitute
from asymkit.asymptotics.linearisation import Operator, linearised
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import surface

qbar = Jet("qbar")
thetabar = Jet("thetabar")
Fbar = sp.Symbol("Fbar")

xi_bern = Jet("xi_bern")
"""What the truncated series leaves over in Bernoulli's equation."""

xi_int = Jet("xi_int")
"""What it leaves over in the boundary-integral relation."""

UNKNOWNS = (q, theta, F)
"""What has a series in B."""

VARIATIONS = {q: qbar, theta: thetabar, F: Fbar}
"""The remainder of each."""


@dataclass(frozen=True)
class Linear:
    """The equation Σ coefficient · unknown = forcing, in which `definitions` name sub-expressions."""

    coefficients: Mapping[sp.Symbol, sp.Expr]
    forcing: sp.Expr
    definitions: Definitions = ()

    @property
    def left(self) -> sp.Expr:
        return sp.Add(*(value * unknown for unknown, value in self.coefficients.items()))

    def operator(self, function: Jet) -> Operator:
        """The part that acts on `function`, by derivative and by power of B."""
        entries: dict[tuple[int, int], sp.Expr] = {}
        for unknown, coefficient in self.coefficients.items():
            if isinstance(unknown, Jet) and unknown.function == function:
                for power, part in powers_of(coefficient, B).items():
                    entries[unknown.order, int(power)] = part
        return entries


@cache
def angle_remainder(equations: Equations) -> sp.Expr:
    """θ̄ from the linearised (2.6b). For water,

        θ̄ = i (q̄/q + ξ_int).

    The Hilbert integral of θ̄ is exponentially smaller, and is dropped.
    """
    variation = linearise(surface(equations).continued, VARIATIONS)
    return solve_linear(variation + xi_int, thetabar)


@cache
def remainder(equations: Equations) -> Linear:
    """(3.2): the equation for q̄ and F̄, in which q, θ and F stand for the truncated series."""
    bernoulli = surface(equations).bernoulli
    of_speed = linearised(wave_problem(equations))
    # The variation and the leftover sum to zero. The paper keeps the sign of the leftover, so the variation loses its.
    coefficients = {}
    for j in sorted(of_speed, reverse=True):
        coefficients[qbar.prime(j)] = sp.expand(-of_speed[j])
    coefficients[Fbar] = sp.expand(-bernoulli.diff(F))

    # The part of θ̄ that does not come from q̄ joins the forcing, and gives the terms of (3.2b) in ξ_int.
    forced_angle = angle_remainder(equations).xreplace({qbar: 0})
    of_angle = linearise(bernoulli, {theta: thetabar})
    through_angle = substitute(of_angle, {thetabar: forced_angle})
    return Linear(coefficients, sp.expand(xi_bern + through_angle))
