"""Switching: how an exponentially small term appears as arg χ rises through zero, across a Stokes line.

Cut the series at its least term, and write the remainder as

    S Q exp(-χ/ε)/ε^γ.

The multiplier S then changes smoothly, like an error function, in a layer of width √ε (Berry 1989).
"""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.jets import DUMMY, INFINITY, Int, solve_linear
from asymkit.asymptotics.late_orders import Q, chi

modulus = sp.Symbol("abs_chi", positive=True)
argument = sp.Symbol("arg_chi", real=True)


@dataclass(frozen=True)
class Smoothing:
    """The change of the multiplier S across a Stokes line."""

    rate: sp.Expr
    """dS/d(arg χ) near the line."""
    jump: sp.Expr
    """The whole change."""
    limit: sp.Expr
    """arg χ, in units of the width of the layer."""

    @property
    def gained(self) -> sp.Expr:
        """How much of the jump S has made."""
        gaussian = sp.exp(-(DUMMY**2) / 2)
        area = Int(gaussian, -INFINITY, self.limit)
        return self.jump / sp.sqrt(2 * sp.pi) * area


@cache
def smoothing(small: sp.Symbol) -> Smoothing:
    """Derive the smoothing for late terms Q Γ(n + γ)/χ^(n + γ) (Olde Daalhuis and others 1995).

    The first omitted term, of index M - γ, forces

        dS/dχ = ε^M Γ(M + 1) exp(χ/ε)/χ^(M + 1).

    It is least at M = |χ|/ε, where Stirling's formula applies and the exponent is expanded about its saddle.
    """
    M = sp.Symbol("M", positive=True)
    log_factorial = sp.log(2 * sp.pi * M) / 2 + M * sp.log(M) - M
    # On the circle χ/ε = M exp(i arg χ), dχ = iχ d(arg χ). That leaves dS/d(arg χ) = i exp(exponent).
    z = M * sp.exp(sp.I * argument)
    log_z = sp.log(M) + sp.I * argument
    exponent = log_factorial - M * log_z + z

    def on_the_line(derivatives: int) -> sp.Expr:
        return exponent.diff(argument, derivatives).subs(argument, 0).expand()

    # The linear term proves to be zero, so the rate is a Gaussian about the line.
    peak = sp.I * sp.exp(on_the_line(0))
    linear = on_the_line(1)
    quadratic = on_the_line(2)
    rate = peak * sp.exp(linear * argument + quadratic * argument**2 / 2)
    width = 1 / sp.sqrt(-quadratic)
    jump = peak * width * sp.sqrt(2 * sp.pi)

    def at_least_term(expression: sp.Expr) -> sp.Expr:
        return sp.powdenest(expression.xreplace({M: modulus / small}), force=True)

    return Smoothing(at_least_term(rate), jump, at_least_term(argument / width))


def exponential_term(multiplier: sp.Expr, gamma: sp.Expr, small: sp.Symbol) -> sp.Expr:
    """S Q exp(-χ/ε)/ε^γ, with S the `multiplier`."""
    return multiplier * Q * small**-gamma * sp.exp(-chi / small)


def periodic_start(jump: sp.Expr, phase: sp.Symbol) -> sp.Expr:
    """S before the line, if the solution is periodic and Q exp(-χ/ε) has the phases ∓`phase` at the two ends.

    S is middle ∓ jump/2 at the two ends, and the term must have the same value at both.
    """
    middle = sp.Dummy("middle")
    forward = sp.cos(phase) + sp.I * sp.sin(phase)
    backward = sp.cos(phase) - sp.I * sp.sin(phase)
    before = (middle - jump / 2) * backward
    after = (middle + jump / 2) * forward
    mismatch = sp.expand(after - before)
    return solve_linear(mismatch, middle) - jump / 2
