"""The series Uₖ = Uₖ[0] + Uₖ[1]/z + ... of the further inner terms.

Each equation is linear in its own term, and holds U and the earlier terms. So at each power of 1/z the coefficients
are found in turn, from the first term to the last.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.algebra.power_series import PowerSeries, Ring
from asymkit.asymptotics.late_orders import n
from asymkit.asymptotics.recurrence import InnerEquation, falling, in_inverse_powers, indicial_polynomial, w


@dataclass(frozen=True)
class LinearTerm:
    """`expression` = 0 for one further term, the function `unknown`."""

    unknown: Jet
    expression: sp.Expr
    free: sp.Expr = sp.S.Zero
    """The coefficient at a resonance, where the equation does not give it."""

    @cached_property
    def in_w(self) -> sp.Expr:
        """The equation in w = 1/z."""
        return in_inverse_powers(self.expression)


@lru_cache(maxsize=64)
def indicial(term: LinearTerm, leading: InnerEquation) -> sp.Expr:
    """The factor of Uₖ[n] in the n-th equation, a polynomial in n."""
    coefficients = indicial_polynomial(term.in_w, term.unknown, {leading.unknown: leading.first})
    return sp.Add(*(value * n**power for power, value in enumerate(coefficients)))


class Row(NamedTuple):
    """The coefficients of one power of 1/z."""

    values: Mapping[Jet, Any]
    """Of U and of each further term."""
    unmet: Any
    """What is left over in the last equation, if that is resonant here. Its series exists only if this is zero."""


def rows(
    leading: InnerEquation, terms: Sequence[LinearTerm], ring: Ring, constants: Mapping[sp.Symbol, Any] | None = None
) -> Iterator[Row]:
    """For n = 0, 1, ... without end. Symbols need values in `constants`, unless the ring takes them as numbers."""
    zero = ring.number(sp.S.Zero)
    inputs = [term.in_w.atoms(Jet) for term in terms]
    series = [PowerSeries([term.in_w], w, jets, ring, constants) for term, jets in zip(terms, inputs, strict=True)]

    def number(value: sp.Expr) -> Any:
        return PowerSeries([value], w, [], ring, constants).push({})[0]

    for index, first in enumerate(leading.coefficients(ring)):
        values = {leading.unknown: first}
        unmet = zero
        for term, jets, equation in zip(terms, inputs, series, strict=True):
            (forcing,) = equation.push(_derivatives(jets, values, index))
            factor = sp.expand(indicial(term, leading).xreplace({n: sp.Integer(index)}))
            unmet = forcing if factor == 0 else zero
            values[term.unknown] = number(term.free) if factor == 0 else -forcing / number(factor)
            equation.revise(_derivatives(jets, values, index))
        yield Row(values, unmet)


def _derivatives(jets: Iterable[Jet], values: Mapping[Jet, Any], index: int) -> dict[sp.Symbol, Any]:
    """Of the terms whose coefficient is known. zʲ (d/dz)ʲ brings a falling factorial down from z^(-index)."""
    return {jet: values[jet.function] * falling(-index, jet.order) for jet in jets if jet.function in values}
