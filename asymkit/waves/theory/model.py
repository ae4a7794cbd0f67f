"""The order-N model, which is cut from the remainder equation: (3.4a) for N = 2."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions, expand_in, multiplied_out, needed
from asymkit.algebra.jets import Jet, linear_coefficients, linearise, term
from asymkit.waves.equations import WATER, B, Equations, q, theta
from asymkit.waves.theory.changes import checked
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.remainder import UNKNOWNS, VARIATIONS, Linear, qbar, remainder, thetabar, xi_bern, xi_int
from asymkit.waves.theory.surface import Hhat, surface


@dataclass(frozen=True)
class Truncation:
    """Which model: its order N, its two widenings, and the equations that it is cut from."""

    order: int = 2
    extra_orders: int = 0
    whole_forcing: bool = False
    equations: Equations = WATER

    def __post_init__(self) -> None:
        object.__setattr__(self, "order", limits.ORDER.check(self.order))
        object.__setattr__(self, "extra_orders", limits.EXTRA_ORDERS.check(self.extra_orders))
        object.__setattr__(self, "equations", checked(self.equations))

    def inputs(self) -> dict[str, Any]:
        """The choices, for the record of a result."""
        return {"order": self.order, "extra_orders": self.extra_orders, "whole_forcing": self.whole_forcing}


@cache
def model(truncation: Truncation) -> Linear:
    """The order-N model.

    A derivative of a ripple costs 1/B, so the j-th derivative needs its coefficient through Bʲ for the singulant
    and the amplitude to come out right. That much is kept, and `extra_orders` more.
    """
    order = truncation.order
    exact = remainder(truncation.equations).coefficients
    derivatives = [unknown.order if isinstance(unknown, Jet) else 0 for unknown in exact]
    expansion = expand_in(list(exact.values()), B, UNKNOWNS, max(derivatives) + truncation.extra_orders, order, "C")
    coefficients = {}
    for place, (unknown, j) in enumerate(zip(exact, derivatives, strict=True)):
        kept = expansion.orders[: j + truncation.extra_orders + 1]
        coefficients[unknown] = sp.Add(*(B**k * values[place] for k, values in enumerate(kept)))

    definitions = expansion.definitions
    if truncation.whole_forcing:
        forcing, named = _whole_forcing(truncation)
        definitions += named
    else:
        forcing = fastest_growing(surface(truncation.equations).bernoulli, truncation)
    forcing = B**order * multiplied_out(forcing)
    return Linear(coefficients, forcing, needed(definitions, [*coefficients.values(), forcing]))


def _whole_forcing(truncation: Truncation) -> tuple[sp.Expr, Definitions]:
    """All that the cut series leaves over at O(B^N), and the names that this uses."""
    order = truncation.order
    derived = surface(truncation.equations)
    left_over = expand_in([derived.bernoulli, derived.continued], B, [*UNKNOWNS, Hhat], order, order, "R")
    in_bernoulli, in_integral = left_over.orders[order]
    forcing = wave_problem(truncation.equations).at_leading_order(remainder(truncation.equations).forcing)
    return forcing.xreplace({xi_bern: in_bernoulli, xi_int: in_integral}), left_over.definitions


def fastest_growing(expression: sp.Expr, truncation: Truncation) -> sp.Expr:
    """The part of what the cut series leaves in `expression`, at O(B^N), that dominates once the series diverges.

    It is linear in the latest terms. Bᵏ times a j-th derivative brings in the term of order N - k, and grows with
    N like N^(j - k).
    """
    variation = linearise(expression, {q: qbar, theta: thetabar})
    linear = Linear(linear_coefficients(variation, [qbar, thetabar]), sp.S.Zero)
    by_growth: dict[int, sp.Expr] = {}
    for function in (q, theta):
        for (j, k), coefficient in linear.operator(VARIATIONS[function]).items():
            if k > 0:
                leading = wave_problem(truncation.equations).at_leading_order(coefficient)
                part = leading * term(function.prime(j), truncation.order - k)
                by_growth[j - k] = by_growth.get(j - k, 0) + multiplied_out(part)
    return by_growth[max(by_growth)] if by_growth else sp.S.Zero
