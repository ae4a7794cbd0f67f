"""The corrections to the late terms of a user's ODE: its route as a way for the method's charts.

If the terms solve differential equations, the corrections may depend on their constants of integration. Those of a
symmetric solution are taken if there is one. If not, the corrections must be the same whatever the constants are.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.corrections import (
    Correction,
    carried_digits,
    collected,
    confirmed,
    corrections,
    orders_carried,
    scaling_of,
)
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.local_terms import LocalEquation, LocalTerms, Start
from asymkit.asymptotics.way import Way
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.checked import cleaned
from asymkit.numeric.precision import working_precision
from asymkit.odes.contributions import Source
from asymkit.odes.mirrors import mirror_between
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route
from asymkit.odes.symmetry import symmetric_starts

_GUARD = 3
"""Digits of the first of two runs, beyond those asked for."""

_SPARE = 10
"""Working digits beyond those that are needed, for the constants of integration and for a mirror image."""

_NOISE = 100
"""Two runs that aim at the same digits may differ by this many units in the last."""


def _terms_on(outer: Outer, chart: Chart, start: Start) -> LocalTerms:
    """u₀ has a closed form, and each later term follows from it."""
    variable = {outer.variable: chart.x}
    (leading,) = PowerSeries([elementary(outer.terms[0])], outer.small, [], chart, variable).push({})
    equation = LocalEquation(outer.equation, outer.unknown, outer.small, leading_order(outer), variable, start=start)
    return LocalTerms(chart, equation, leading)


class _RouteWay(Way):
    def __init__(self, outer: Outer, route: Route, start: Start) -> None:
        self._outer = outer
        self._route = route
        self._start = start
        self.room = route.room

    def vertices(self) -> list[flint.acb]:
        return [*self._route.vertices()[:-1], self._route.end.value()]

    def clearance(self, x: flint.acb) -> float:
        return self._route.distance_to_nearest(x)

    def terms(self, chart: Chart) -> LocalTerms:
        return _terms_on(self._outer, chart, self._start)


def _given_start(outer: Outer, digits: float) -> Sequence[Any] | None:
    """u₁, u₁', ... at the point of evaluation, if the user has given u₁."""
    if outer.posed.first is None:
        return None
    derivatives = [sp.diff(outer.terms[1], outer.variable, j) for j in range(leading_order(outer))]
    with working_precision(digits):
        return outer.start(outer.sheet(derivatives)).values


def _agree(first: Sequence[Any], second: Sequence[Any], digits: int) -> bool:
    tolerance = _NOISE * flint.arb(10) ** -digits
    return all(abs(a - b).mid() <= tolerance * (1 + abs(a).mid()) for a, b in zip(first, second, strict=True))


def _with_constants(source: Source, most: Fraction, digits: int) -> list[Correction]:
    """Where the terms solve differential equations."""
    outer, route, contribution = source.approach.problem, source.sighting.route, source.contribution
    order = leading_order(outer)
    carried = carried_digits(most, contribution.inner.branch.power, digits) + _SPARE
    given = _given_start(outer, carried)

    def run(start: Start) -> list[Correction]:
        return corrections(_RouteWay(outer, route, start), contribution, most, digits)

    count = orders_carried(most, scaling_of(contribution))
    starts = symmetric_starts(partial(_terms_on, outer), route, order, count, carried)
    with working_precision(carried):
        if starts is not None and (given is None or _agree(starts[1], given, digits)):
            return run(starts.__getitem__)

        def arbitrary(size: int, n: int) -> Sequence[Any]:
            if n == 1 and given is not None:
                return given
            # The orders that the series skips are zero.
            return [0 if n % outer.step else size * flint.arb(n + 2 * j + 1).log() for j in range(order)]

        found, other = (run(partial(arbitrary, size)) for size in (0, 1))
        is_alike = [part[:2] for part in found] == [part[:2] for part in other]
        ratios = [a.coefficient / b.coefficient for a, b in zip(found, other, strict=False)]
        if is_alike and _agree(ratios, [1] * len(ratios), digits):
            return found
    raise UnsupportedError(
        f"the terms after {outer.unknown}0 solve differential equations, and the corrections depend on their "
        "constants of integration, which no symmetry fixes"
    )


@lru_cache(maxsize=8)
def _derived(outer: Outer, most: Fraction, digits: int) -> list[tuple[Source, list[Correction]]]:
    """The contributions whose corrections have been derived so far. It starts empty."""
    return []


def corrections_of(source: Source, most: Fraction, digits: int) -> list[Correction]:
    """The corrections to one contribution at the start of its route, up to the power `most`. They aim at `digits`.

    Raises `UnsupportedError` if they depend on constants of integration that are not fixed.
    """
    outer = source.approach.problem
    if not most:
        return []
    derived = _derived(outer, most, digits)
    for other, found in derived:
        if mirror := mirror_between(other, source):
            with working_precision(digits + _SPARE):
                images = collected(mirror.images(found, source.contribution.gamma), digits)
                return [part._replace(coefficient=cleaned(part.coefficient, digits)) for part in images]
    if leading_order(outer):
        found = _with_constants(source, most, digits)
    else:
        found = corrections(_RouteWay(outer, source.sighting.route, lambda _: ()), source.contribution, most, digits)
    derived.append((source, found))
    return found


def confirmed_corrections(source: Source, most: Fraction, digits: int) -> tuple[Correction, ...]:
    """With `digits` checked in each coefficient."""
    return confirmed(partial(corrections_of, source, most), digits, _GUARD)
