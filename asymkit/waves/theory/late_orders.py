"""How the series diverges: the singulant, the amplitude, and the ripple that they switch on."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.jets import Int, solve_linear, substitute
from asymkit.asymptotics.late_orders import Ansatz, Q, chi, exponential_of_integral, factorial_over_power, integral
from asymkit.asymptotics.switching import periodic_start, smoothing
from asymkit.waves.equations import B, Equations
from asymkit.waves.theory.remainder import Fbar, Truncation, model, qbar

f, fstar, gamma, Lambda, delta, G = sp.symbols("f fstar gamma Lambda delta G")


@dataclass(frozen=True)
class Divergence:
    """The late-order analysis for a = 1. It is the same for the full problem and for every model."""

    ansatz: Ansatz
    slope: sp.Expr
    """χ'."""
    growth: sp.Expr
    """Q'/Q."""
    shape: sp.Expr
    """Q/Λ."""
    phase: sp.Expr
    """The integrand of G: the ripple's phase gains G from crest to trough."""
    induced: sp.Expr
    """Vanishes for the amplitude Q that a divergent eigenvalue with the prefactor δ induces."""

    @property
    def singulant(self) -> sp.Expr:
        """χ, which vanishes at the branch point."""
        return integral(self.slope, fstar, f)

    @property
    def induced_solution(self) -> sp.Expr:
        """The particular solution of `induced` that vanishes at f = 0, by an integrating factor."""
        lead = self.induced.diff(Q.prime())
        factor = exponential_of_integral(self.induced.diff(Q) / lead, 0, f)
        return integral(-factor * self.induced.xreplace({Q: 0, Q.prime(): 0}) / lead, 0, f) / factor


@cache
def divergence(equations: Equations) -> Divergence:
    """Put the factorial-over-power ansatz into the remainder equation."""
    equation = model(Truncation(equations=equations))
    operator = equation.operator(qbar)
    ansatz = factorial_over_power(operator)
    slope = sp.expand(solve_linear(ansatz.singulant, chi.prime()))
    growth = sp.expand(substitute(ansatz.growth, {chi.prime(): slope}))
    shape = exponential_of_integral(growth, 0, f)
    # The terms that were integrated return to their values after a period; the rest turn the phase.
    (turning,) = shape.atoms(Int)
    exponent = sp.log(shape).expand(force=True).coeff(turning) * turning.args[0] - slope / B
    # A constant singulant gains nothing from a derivative, so only the terms without B remain.
    induced = sp.Add(*(value * Q.prime(j) for (j, k), value in operator.items() if k == 0))
    induced += equation.coefficients[Fbar] * delta
    return Divergence(ansatz, slope, growth, shape, sp.expand(exponent / sp.I), induced)


@cache
def multiplier() -> sp.Expr:
    """S in the ripple S Q exp(-χ/B)/B^γ for a = 1: the constant that makes it periodic, and the switching."""
    layer = smoothing(B)
    return periodic_start(layer.jump, G) + layer.gained
