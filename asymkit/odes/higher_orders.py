"""The corrections to the late terms of a user's ODE: its route as a way for the method's charts."""

from fractions import Fraction
from functools import partial

import flint

from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.corrections import Correction, confirmed, corrections
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.local_terms import LocalEquation, LocalTerms
from asymkit.asymptotics.way import Way
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import elementary
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route

_GUARD = 3
"""Digits of the first of two runs, beyond those asked for."""


class _RouteWay(Way):
    """u₀ has a closed form, and each later term follows from it by algebra."""

    def __init__(self, outer: Outer, route: Route) -> None:
        self._outer = outer
        self._route = route
        self._leading = elementary(outer.terms[0])
        self.room = route.room

    def vertices(self) -> list[flint.acb]:
        return [*self._route.vertices()[:-1], self._route.end.value()]

    def clearance(self, x: flint.acb) -> float:
        return self._route.distance_to_nearest(x)

    def terms(self, chart: Chart) -> LocalTerms:
        outer = self._outer
        variable = {outer.variable: chart.x}
        (leading,) = PowerSeries([self._leading], outer.small, [], chart, variable).push({})
        return LocalTerms(chart, LocalEquation(outer.equation, outer.unknown, outer.small, 0, variable), leading)


def corrections_of(source: Source, most: Fraction, digits: int) -> list[Correction]:
    """The corrections to one contribution at the start of its route, up to the power `most`. They aim at `digits`.

    Raises `UnsupportedError` if they depend on constants of integration.
    """
    outer = source.approach.problem
    if most and leading_order(outer):
        raise UnsupportedError(
            f"the terms after {outer.unknown}0 solve differential equations, and the corrections depend on their "
            "constants of integration"
        )
    return corrections(_RouteWay(outer, source.sighting.route), source.contribution, most, digits)


def confirmed_corrections(source: Source, most: Fraction, digits: int) -> tuple[Correction, ...]:
    """With `digits` checked in each coefficient."""
    return confirmed(partial(corrections_of, source, most), digits, _GUARD)
