"""The Stokes phenomenon: how an exponentially small term is switched on as arg χ rises through zero."""

from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.jets import INFINITY, Int, Jet

modulus, argument = sp.Symbol("abs_chi", positive=True), sp.Symbol("arg_chi", real=True)


@dataclass(frozen=True)
class Smoothing:
    """The remainder of an optimally truncated series is S Q exp(-χ/ε)/ε^γ, with a multiplier S."""

    rate: sp.Expr
    """dS/d(arg χ) near the Stokes line."""
    jump: sp.Expr
    limit: sp.Expr
    """arg χ, in units of the width of the layer."""

    @property
    def gained(self) -> sp.Expr:
        """How much of the jump S has made."""
        s = Jet("s")
        return self.jump / sp.sqrt(2 * sp.pi) * Int(sp.exp(-(s**2) / 2), -INFINITY, self.limit)


@cache
def smoothing(small: sp.Symbol) -> Smoothing:
    """Berry's smoothing, for late terms Q Γ(n + γ)/χ^(n + γ).

    The first omitted term, of index M - γ, forces dS/dχ = ε^M Γ(M + 1) exp(χ/ε)/χ^(M + 1). It is least
    at M = |χ|/ε, where Stirling's formula applies and the exponent is expanded about its saddle.
    """
    M = sp.Symbol("M", positive=True)
    stirling = sp.log(2 * sp.pi * M) / 2 + M * sp.log(M) - M
    # On a circle dχ = iχ d(arg χ), which leaves i exp(exponent).
    exponent = stirling - M * (sp.log(M) + sp.I * argument) + M * sp.exp(sp.I * argument)
    height, linear, quadratic = (exponent.diff(argument, k).subs(argument, 0).expand() for k in range(3))
    peak = sp.I * sp.exp(height)
    rate = peak * sp.exp(linear * argument + quadratic * argument**2 / 2)
    optimal = {M: modulus / small}
    jump = peak * sp.sqrt(2 * sp.pi / -quadratic)
    rate, limit = (sp.powdenest(e.xreplace(optimal), force=True) for e in (rate, argument * sp.sqrt(-quadratic)))
    return Smoothing(rate, jump, limit)


def switched_on(amplitude: sp.Expr, singulant: sp.Expr, gamma: sp.Expr, small: sp.Symbol) -> sp.Expr:
    """The whole term that appears across the Stokes line."""
    return smoothing(small).jump * amplitude * small**-gamma * sp.exp(-singulant / small)


def periodic_start(jump: sp.Expr, phase: sp.Symbol) -> sp.Expr:
    """S before the line, if Q exp(-χ/ε) has the phases ∓`phase` at the two ends of a period."""
    middle = sp.Dummy()
    turn = sp.cos(phase) + sp.I * sp.sin(phase)
    mismatch = sp.expand((middle + jump / 2) * turn - (middle - jump / 2) * turn.xreplace({sp.I: -sp.I}))
    return -mismatch.xreplace({middle: 0}) / mismatch.diff(middle) - jump / 2
