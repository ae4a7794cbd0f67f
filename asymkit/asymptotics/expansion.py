"""Expand: the terms of u = u₀ + ε u₁ + ε² u₂ + ..., one order at a time.

At order n the equation is linear in uₙ, and its operator L is the same at every order:

    L uₙ + Nₙ(u₀, ..., uₙ₋₁) = 0.

The forcing Nₙ is found here, by power-series arithmetic on the equation. A problem supplies only the inverse of L.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import Any, TypeVar

import sympy as sp

from asymkit.algebra.power_series import PowerSeries

Term = TypeVar("Term")
"""However a problem holds one term: a closed form, a Taylor series, or a vector of Fourier coefficients."""


def perturbation_series(
    equations: PowerSeries,
    leading: Term,
    jets: Callable[[Term], Mapping[sp.Symbol, Any]],
    solve: Callable[[int, list[Any]], Term],
) -> Iterator[Term]:
    """u₀, u₁, u₂, ... without end.

    Parameters
    ----------
    equations
        The equations, before any order has been pushed.
    leading
        u₀.
    jets
        Gives the value of each input of `equations` for one term: the term and its derivatives.
    solve
        Gives uₙ from n and the forcing Nₙ of each equation.
    """
    yield leading
    equations.push(jets(leading))
    for order in count(1):
        # With uₙ left at zero, what the equations leave over at this order is Nₙ.
        forcing = equations.push({})
        term = solve(order, forcing)
        yield term
        equations.revise(jets(term))
