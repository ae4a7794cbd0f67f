"""The equation for the remainder of a truncated series, and the order-N model that is cut from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions, expand_in, multiplied_out, needed, powers_of
from asymkit.algebra.jets import Jet, linear_coefficients, linearise, solve_linear, substitute, term
from asymkit.asymptotics.late_orders import Operator, weight
from asymkit.waves.equations import WATER, B, Equations, F, q, theta
from asymkit.waves.theory.surface import Hhat, surface

qbar, thetabar, Fbar = Jet("qbar"), Jet("thetabar"), sp.Symbol("Fbar")
xi_bern, xi_int = Jet("xi_bern"), Jet("xi_int")
"""What the truncated series leaves over in Bernoulli's equation and in the boundary-integral relation."""

UNKNOWNS = (q, theta, F)
VARIATIONS = {q: qbar, theta: thetabar, F: Fbar}


@dataclass(frozen=True)
class Truncation:
    """Which model: its order N and its two widenings."""

    order: int = 2
    extra_orders: int = 0
    whole_forcing: bool = False
    equations: Equations = WATER

    def __post_init__(self) -> None:
        object.__setattr__(self, "order", limits.ORDER.check(self.order))
        object.__setattr__(self, "extra_orders", limits.EXTRA_ORDERS.check(self.extra_orders))

    def inputs(self) -> dict[str, int | bool]:
        """The choices, for the record of a result."""
        return {"order": self.order, "extra_orders": self.extra_orders, "whole_forcing": self.whole_forcing}


@dataclass(frozen=True)
class Linear:
    """The equation sum(coefficient * unknown) = forcing."""

    coefficients: Mapping[sp.Symbol, sp.Expr]
    forcing: sp.Expr
    definitions: Definitions = ()

    @property
    def left(self) -> sp.Expr:
        return sp.Add(*(value * unknown for unknown, value in self.coefficients.items()))

    def operator(self, function: Jet) -> Operator:
        """The part that acts on `function`, by derivative and by power of B."""
        return {
            (jet.order, int(power)): part
            for jet, value in self.coefficients.items()
            if isinstance(jet, Jet) and jet.function == function
            for power, part in powers_of(value, B).items()
        }


@cache
def angle_remainder(equations: Equations) -> sp.Expr:
    """θ̄ in terms of q̄ and ξ_int. The Hilbert integral of θ̄ is exponentially smaller, and is dropped."""
    return solve_linear(linearise(surface(equations).continued, VARIATIONS) + xi_int, thetabar)


@cache
def remainder(equations: Equations) -> Linear:
    """Linearise about the truncated series, which q, θ and F here stand for, and eliminate θ̄."""
    linear = linearise(surface(equations).bernoulli, VARIATIONS) + xi_bern
    linear = sp.expand(substitute(linear, {thetabar: angle_remainder(equations)}))
    coefficients = linear_coefficients(-linear, [qbar, Fbar])
    return Linear(coefficients, linear.xreplace(dict.fromkeys(coefficients, 0)))


@cache
def model(truncation: Truncation) -> Linear:
    """The order-N model.

    A derivative of a ripple costs 1/B, so the j-th derivative needs its coefficient through B^j for
    the singulant and the amplitude to come out right. That much is kept, and `extra_orders` more.
    """
    equations, order = truncation.equations, truncation.order
    exact = remainder(equations)
    kept = {u: getattr(u, "order", 0) + truncation.extra_orders for u in exact.coefficients}
    expansion = expand_in(list(exact.coefficients.values()), B, UNKNOWNS, max(kept.values()), order, "C")
    coefficients = {
        unknown: sp.Add(*(B**k * expansion.orders[k][i] for k in range(top + 1)))
        for i, (unknown, top) in enumerate(kept.items())
    }
    definitions = expansion.definitions
    if truncation.whole_forcing:
        leftovers = [surface(equations).bernoulli, surface(equations).continued]
        left_over = expand_in(leftovers, B, [*UNKNOWNS, Hhat], order, order, "R")
        weights = expand_in([exact.forcing], B, UNKNOWNS, 0).orders[0][0]
        forcing = weights.xreplace(dict(zip((xi_bern, xi_int), left_over.orders[order], strict=True)))
        definitions += left_over.definitions
    else:
        forcing = _fastest_growing(surface(equations).bernoulli, order)
    forcing = B**order * multiplied_out(forcing)
    return Linear(coefficients, forcing, needed(definitions, [*coefficients.values(), forcing]))


def _fastest_growing(expression: sp.Expr, order: int) -> sp.Expr:
    """The part of the O(B^order) leftover of `expression` that dominates once the series diverges."""
    linear = Linear(linear_coefficients(linearise(expression, {q: qbar, theta: thetabar}), [qbar, thetabar]), 0)
    parts = {
        (function, j, k): value
        for function in (q, theta)
        for (j, k), value in linear.operator(VARIATIONS[function]).items()
        if k > 0
    }
    top = weight({(j, k): value for (_, j, k), value in parts.items()})
    return sp.Add(*(_leading(v) * term(u.prime(j), order - k) for (u, j, k), v in parts.items() if j - k == top))


def _leading(expression: sp.Expr) -> sp.Expr:
    return expand_in([expression], B, UNKNOWNS, 0).orders[0][0]
