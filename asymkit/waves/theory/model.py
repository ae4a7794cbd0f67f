"""The order-N model, which is cut from the remainder equation: (3.4a) for N = 2.

For water that is

    a i (B q₀ + B² q₁) q̄'' + [-F₀² q₀² + B (q₀ θ₀' - a i q₀' - 2 F₀² q₀ q₁ - 2 F₀ F₁ q₀²)] q̄'
        - (2 F₀² q₀ q₀' + a i cos θ₀/q₀) q̄ - 2 F₀ q₀² q₀' F̄ = -B² q₀² θ₁''.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions, expand_in, multiplied_out, needed
from asymkit.algebra.jets import linear_coefficients, linearise, term
from asymkit.waves.equations import WATER, B, Equations, q, theta
from asymkit.waves.theory.changes import checked
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.remainder import (
    UNKNOWNS,
    VARIATIONS,
    Fbar,
    Linear,
    qbar,
    remainder,
    thetabar,
    xi_bern,
    xi_int,
)
from asymkit.waves.theory.surface import Hhat, surface


@dataclass(frozen=True)
class Truncation:
    """Which model: its order N, its two widenings, and the equations that it is cut from."""

    order: int = 2
    extra_orders: int = 0
    whole_forcing: bool = False
    equations: Equations = WATER

    def __post_init__(self) -> None:
        # The class is frozen because it keys the caches, so the checked values go in past its own `__setattr__`.
        object.__setattr__(self, "order", limits.ORDER.check(self.order))
        object.__setattr__(self, "extra_orders", limits.EXTRA_ORDERS.check(self.extra_orders))
        object.__setattr__(self, "equations", checked(self.equations))

    def inputs(self) -> dict[str, Any]:
        """The choices, for the record of a result."""
        return {"order": self.order, "extra_orders": self.extra_orders, "whole_forcing": self.whole_forcing}


@cache
def model(truncation: Truncation) -> Linear:
    """The order-N model for a = 1."""
    coefficients, definitions = _cut_coefficients(truncation)
    if truncation.whole_forcing:
        at_order_N, named = _whole_forcing(truncation)
        definitions += named
    else:
        at_order_N = fastest_growing(surface(truncation.equations).bernoulli, truncation)
    forcing = B**truncation.order * multiplied_out(at_order_N)
    used = needed(definitions, [*coefficients.values(), forcing])
    return Linear(coefficients, forcing, used)


def _cut_coefficients(truncation: Truncation) -> tuple[dict[sp.Symbol, sp.Expr], Definitions]:
    """The coefficients of (3.2a) as polynomials in B, and the names that they may use.

    A derivative of a ripple costs 1/B, so the j-th derivative needs its coefficient through Bʲ for the singulant
    and the amplitude to come out right. That much is kept, and `extra_orders` more.
    """
    exact = remainder(truncation.equations).coefficients
    last_power = {}
    for unknown in exact:
        j = 0 if unknown == Fbar else unknown.order
        last_power[unknown] = j + truncation.extra_orders

    highest = max(last_power.values())
    expansion = expand_in(list(exact.values()), B, UNKNOWNS, highest, kept=truncation.order, stem="C")
    coefficients = {}
    for place, unknown in enumerate(exact):
        parts = [B**k * expansion.orders[k][place] for k in range(last_power[unknown] + 1)]
        coefficients[unknown] = sp.Add(*parts)
    return coefficients, expansion.definitions


def _whole_forcing(truncation: Truncation) -> tuple[sp.Expr, Definitions]:
    """The whole coefficient of B^N in the forcing (3.2b), and the names that it uses."""
    order = truncation.order
    equations = truncation.equations
    derived = surface(equations)
    left_over = expand_in([derived.bernoulli, derived.continued], B, [*UNKNOWNS, Hhat], order, kept=order, stem="R")
    in_bernoulli, in_integral = left_over.orders[order]
    # Both leftovers are O(B^N) already, so their factors count only at leading order.
    forcing = wave_problem(equations).at_leading_order(remainder(equations).forcing)
    return forcing.xreplace({xi_bern: in_bernoulli, xi_int: in_integral}), left_over.definitions


def fastest_growing(expression: sp.Expr, truncation: Truncation) -> sp.Expr:
    """The part of what the cut series leaves in `expression`, at O(B^N), that dominates once the series diverges.

    It is linear in the latest terms. Bᵏ times a j-th derivative brings in the term of order N - k, and grows with
    N like N^(j - k). For water this gives (3.3b) from Bernoulli's equation, and the integrand of (A.2) from the energy:

        -q₀² θ''_(N-1),        F₀² ((2 - q₀²) cos θ₀ - q₀) θ'_(N-1)/2.
    """
    problem = wave_problem(truncation.equations)
    variation = linearise(expression, {q: qbar, theta: thetabar})
    linear = Linear(linear_coefficients(variation, [qbar, thetabar]), sp.S.Zero)
    by_growth: dict[int, sp.Expr] = {}
    for function in (q, theta):
        for (j, k), coefficient in linear.operator(VARIATIONS[function]).items():
            # The cut series has the terms of the orders from 0 to N - 1.
            if not 0 < k <= truncation.order:
                continue
            latest = term(function.prime(j), truncation.order - k)
            part = multiplied_out(problem.at_leading_order(coefficient) * latest)
            by_growth[j - k] = by_growth.get(j - k, 0) + part
    return by_growth[max(by_growth)] if by_growth else sp.S.Zero
