"""How the series diverges: the method's singulant and amplitude equations solved, as (5.4), and the ripple's phase.

They are the same for the full problem and for every model, which keeps just the terms that they need.
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import fully_expanded, real_and_imaginary
from asymkit.algebra.jets import Int, solve_linear, substitute
from asymkit.asymptotics.late_orders import (
    Q,
    chi,
    exponential_of_integral,
    factorial_over_power,
    in_powers_of_slope,
    integral,
)
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.asymptotics.switching import periodic_start, smoothing
from asymkit.errors import UnsupportedError
from asymkit.waves.equations import B, Equations, F
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import f

fstar = sp.Symbol("fstar")
"""The branch point."""

delta = sp.Symbol("delta")
"""The prefactor of the late terms of F."""

G = sp.Symbol("G")
"""The phase that a ripple gains from crest to trough."""


@dataclass(frozen=True)
class Divergence:
    """The late-order analysis for a = 1."""

    slope: sp.Expr
    """χ'."""
    growth: sp.Expr
    """Q'/Q."""
    shape: sp.Expr
    """Q/Λ, with its integral taken from the crest."""
    induced: sp.Expr
    """Vanishes for the amplitude Q that a divergent eigenvalue with the prefactor δ induces."""

    @property
    def singulant(self) -> sp.Expr:
        """χ, which vanishes at the branch point."""
        return integral(self.slope, fstar, f)

    @property
    def crest_shape(self) -> sp.Expr:
        """Q/Λ at the crest, in the terms there."""
        return self.shape.xreplace(dict.fromkeys(self.shape.atoms(Int), 0))

    @property
    def phase(self) -> sp.Expr:
        """The integrand of G (5.8), which is the imaginary part of log(Q exp(-χ/B)) from crest to trough.

        What has been integrated in the shape is the same at both, or is real.
        """
        exponent = sp.Add(*(factor.exp for factor in sp.Mul.make_args(self.shape) if isinstance(factor, sp.exp)))
        rate = sp.Add(*(exponent.coeff(part) * part.args[0] for part in exponent.atoms(Int)))
        return real_and_imaginary(rate - self.slope / B)[1]

    @property
    def induced_solution(self) -> sp.Expr:
        """The particular solution of `induced` that vanishes at f = 0, by an integrating factor: (5.11)."""
        lead = self.induced.diff(Q.prime())
        factor = exponential_of_integral(self.induced.diff(Q) / lead, 0, f)
        forcing = self.induced.xreplace({Q: 0, Q.prime(): 0})
        return integral(-factor * forcing / lead, 0, f) / factor


@cache
def divergence(equations: Equations) -> Divergence:
    """Raises `UnsupportedError` unless there is one ripple, on a wave whose own equation is of first order."""
    problem = wave_problem(equations)
    if leading_order(problem) != 1:
        raise UnsupportedError(
            "at B = 0 `bernoulli` must hold no derivative, so that the Stokes wave obeys an equation of first order "
            "off the surface"
        )
    ansatz = factorial_over_power(problem)
    if (roots := len(in_powers_of_slope(ansatz.singulant)) - 1) != 1:
        raise UnsupportedError(
            f"the singulant equation has {roots} roots, and so there are as many kinds of ripple: only one is supported"
        )
    slope = fully_expanded(solve_linear(ansatz.singulant, chi.prime()))
    growth = fully_expanded(substitute(ansatz.growth, {chi.prime(): slope}))

    # The eigenvalue's singulant is a constant. It gains nothing from a derivative, so only the terms without B remain.
    induced = sp.Add(*(sp.expand(value) * Q.prime(j) for j, value in leading_operator(problem).items()))
    induced += problem.at_leading_order(problem.equation.diff(F)) * delta
    return Divergence(slope, growth, exponential_of_integral(growth, 0, f), induced)


@cache
def multiplier() -> sp.Expr:
    """S in the ripple S Q exp(-χ/B)/B^γ for a = 1: the constant that makes it periodic, and the switching."""
    layer = smoothing(B)
    return periodic_start(layer.jump, G) + layer.gained
