"""How the series diverges: the method's singulant and amplitude equations solved, as (5.4), and the ripple's phase.

They are the same for the full problem and for every model, which keeps just the terms that they need. For water,
the ansatz (5.3), qₙ ~ Q Γ(n + γ)/χ^(n + γ), gives (5.4a) and (5.4b):

    χ = a i F₀² ∫ q₀ df  from a f*,

    Q = Λ q₀² exp(a i θ₀ + a i ∫ [cos θ₀/(F₀² q₀³) - F₀² q₁ - 2 F₀ F₁ q₀] df)  from the crest.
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
from asymkit.asymptotics.problem import Problem
from asymkit.asymptotics.switching import periodic_start, smoothing
from asymkit.errors import UnsupportedError
from asymkit.waves.equations import B, Equations, F
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import f

fstar = sp.Symbol("fstar")
"""The branch point."""

delta = sp.Symbol("delta")
"""The prefactor of the late terms of F, in (5.10)."""

G = sp.Symbol("G")
"""The phase that a ripple gains from crest to trough: (5.8)."""


@dataclass(frozen=True)
class Divergence:
    """The late-order analysis for a = 1."""

    slope: sp.Expr
    """χ'."""
    growth: sp.Expr
    """Q'/Q."""
    shape: sp.Expr
    """Q/Λ, with its integral taken from the crest: (5.4b)."""
    induced: sp.Expr
    """Vanishes for the amplitude Q that a divergent eigenvalue with the prefactor δ induces."""

    @property
    def singulant(self) -> sp.Expr:
        """χ, which vanishes at the branch point: (5.4a)."""
        return integral(self.slope, fstar, f)

    @property
    def crest_shape(self) -> sp.Expr:
        """Q/Λ at the crest, where its integral is zero, in the terms there."""
        integrals = self.shape.atoms(Int)
        return self.shape.xreplace(dict.fromkeys(integrals, 0))

    @property
    def phase(self) -> sp.Expr:
        """The integrand of G, which is the gain in arg(Q exp(-χ/B)) from crest to trough. For water, (5.8) has

            cos θ₀/(F₀² q₀³) - F₀² q₁ - 2 F₀ F₁ q₀ - F₀² q₀/B.

        By symmetry, the factors of Q that stand outside its integral are real at both ends, and add nothing.
        """
        exponentials = [factor for factor in sp.Mul.make_args(self.shape) if isinstance(factor, sp.exp)]
        exponent = sp.Add(*(factor.exp for factor in exponentials))
        rate = -self.slope / B
        for part in exponent.atoms(Int):
            integrand = part.args[0]
            rate += exponent.coeff(part) * integrand
        _, imaginary = real_and_imaginary(rate)
        return imaginary

    @property
    def induced_solution(self) -> sp.Expr:
        """The solution of `induced` that vanishes at the crest: (5.11), whose inner exponent the paper misprints.

        With `induced` written as Q' + P Q = R, and the integrating factor μ = exp ∫ P df,

            Q = (1/μ) ∫ μ R df.
        """
        of_derivative = self.induced.diff(Q.prime())
        P = self.induced.diff(Q) / of_derivative
        R = -self.induced.xreplace({Q: 0, Q.prime(): 0}) / of_derivative
        mu = exponential_of_integral(P, 0, f)
        return integral(mu * R, 0, f) / mu


@cache
def divergence(equations: Equations) -> Divergence:
    """The late-order analysis of these equations.

    Raises `UnsupportedError` unless there is one ripple, on a wave whose own equation is of first order.
    """
    problem = wave_problem(equations)
    if leading_order(problem) != 1:
        raise UnsupportedError(
            "at B = 0 `bernoulli` must hold no derivative, so that the Stokes wave obeys an equation of first order "
            "off the surface"
        )
    ansatz = factorial_over_power(problem)
    roots = len(in_powers_of_slope(ansatz.singulant)) - 1
    if roots != 1:
        raise UnsupportedError(
            f"the singulant equation has {roots} roots, and so there are as many kinds of ripple: only one is supported"
        )
    slope = fully_expanded(solve_linear(ansatz.singulant, chi.prime()))
    growth = fully_expanded(substitute(ansatz.growth, {chi.prime(): slope}))
    shape = exponential_of_integral(growth, 0, f)
    return Divergence(slope, growth, shape, _induced(problem))


def _induced(problem: Problem) -> sp.Expr:
    """The equation for Q, where Fₙ ~ δ Γ(n + α)/Δ^(n + α) as in (5.10), and qₙ is the same with Q in place of δ.

    The singulant Δ is a constant, so a derivative gains no factor n. Of (5.2b), only the terms in qₙ and Fₙ remain.
    """
    of_speed = [sp.expand(value) * Q.prime(j) for j, value in leading_operator(problem).items()]
    of_eigenvalue = problem.at_leading_order(problem.equation.diff(F))
    return sp.Add(*of_speed) + of_eigenvalue * delta


@cache
def multiplier() -> sp.Expr:
    """S in the ripple S Q exp(-χ/B)/B^γ for a = 1, which is the bracket of (5.7):

        S = -π cot G - iπ + i √(2π) ∫ exp(-s²/2) ds,  from -∞ to arg χ √(|χ|/B).

    The constant makes the ripple periodic, and the integral is the switching across the Stokes line.
    """
    layer = smoothing(B)
    return periodic_start(layer.jump, G) + layer.gained
