"""The constants of integration of a solitary wave or a front, whose terms solve differential equations L uₙ = -Nₙ.

If u₀ is even or odd about a real point c, each term is taken to be so too, which fixes the position of the wave. A
constant that is left is fixed by leaving out the solution of L u = 0 that grows along the real axis. So each term
solves a boundary-value problem on [c, far], by shooting from the point of evaluation along a chain of charts.
"""

from collections.abc import Callable
from typing import Any

import flint

from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.local_terms import LocalTerms, Start
from asymkit.asymptotics.way import SHARE, span_for
from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import ZERO
from asymkit.odes.routes import Route

_HIGHEST_ORDER = 2
"""Of L. Beyond it, symmetry may leave more than one constant."""

_MOST_CHARTS = 150
"""Exponential growth takes a few dozen. More are a sign of none, or of a singularity on the real axis."""

_GUARD = 40
"""Working digits beyond the growth, which magnifies the rounding at the start."""

_LOST = 6
"""Digits of a term that its derivatives and the chain may cost. A smaller lack of symmetry is not seen."""

_ASKEW = 0.6 + 0.8j
"""The direction in which symmetry is tested. Off the real axis, no function is likely to pass by chance."""

_SAME_LINE = 1e-9
"""Singularities whose real parts differ by less lie above one point."""

Data = list[flint.acb]
"""u, u', ... at a point, as many as the order of L."""


class _Shooting:
    """The chain from the point of evaluation to the `centre`, and on until a solution has grown by 10^`digits`."""

    def __init__(
        self, terms_on: Callable[[Chart, Start], LocalTerms], route: Route, centre: flint.acb, count: int, digits: float
    ) -> None:
        self._terms_on = terms_on
        self._route = route
        self._count = count
        self._digits = digits
        self._span = span_for(digits, count, SHARE)
        self.starts: dict[int, Data] = {}
        """The data of each term so far, at the point of evaluation."""
        self._chain: list[LocalTerms] = []
        self._extend(route.vertices()[0])
        while (gap := complex(centre - self._end.chart.centre)) != 0:
            reach = self._reach(self._end)
            self._extend(centre if abs(gap) <= reach else self._end.chart.centre + flint.acb(gap * reach / abs(gap)))
        self._middle = self._end
        self._order = self._middle.equation.order
        self._sign = 1 if self._has_parity(self._middle[0], 1) else -1
        # A front may be odd about any value.
        self._require_parity(self._middle[0] - self._middle.chart.value(self._middle[0], centre))
        self._vanishing = [j for j in range(self._order) if (-1) ** j != self._sign]
        if len(self._vanishing) < self._order:
            self._go_far()
        units = [[flint.acb(i == j) for i in range(self._order)] for j in range(self._order)]
        self._response = flint.acb_mat([self._conditions(lambda _: ZERO, unit) for unit in units]).transpose()

    @property
    def _end(self) -> LocalTerms:
        return self._chain[-1]

    def _reach(self, terms: LocalTerms) -> float:
        return SHARE * min(terms.radius, self._route.distance_to_nearest(terms.chart.centre))

    def _extend(self, x: flint.acb) -> None:
        if len(self._chain) >= _MOST_CHARTS:
            raise UnsupportedError("no solution of their equation grows along the real axis")
        chart = Chart(x.mid(), self._span, self._count, self._end.chart if self._chain else None)
        self._chain.append(self._terms_on(chart, self.starts.__getitem__))
        # This takes every logarithm in the equation, for the next chart to follow.
        self._end.particular(1)

    def _has_parity(self, function: Any, sign: int) -> bool:
        chart = self._middle.chart
        offset = flint.acb(_ASKEW * self._reach(self._middle))
        right, left = (chart.value(function, chart.centre + t) for t in (offset, -offset))
        return bool(abs(right - sign * left).mid() <= abs(right).mid() * 10.0 ** (_LOST - self._digits))

    def _require_parity(self, function: Any) -> None:
        if not self._has_parity(function, self._sign):
            raise UnsupportedError("the terms have no symmetry")

    def _go_far(self) -> None:
        """Follow the solution of L u = 0 that has the symmetry of u₀."""
        data = [flint.acb(j not in self._vanishing) for j in range(self._order)]
        while abs(data[0]) < flint.arb(10) ** self._digits:
            terms = self._end
            self._extend(terms.chart.centre + self._reach(terms))
            data = terms.chart.data(terms.through(ZERO, data), self._end.chart.centre, self._order)

    def _conditions(self, particular: Callable[[LocalTerms], Any], data: Data) -> Data:
        """What must vanish of the solution that starts with `data`: derivatives at the centre, and its far value."""
        found = []
        for terms, following in zip(self._chain, [*self._chain[1:], self._end], strict=True):
            if terms is self._middle:
                found += [data[j] for j in self._vanishing]
            data = terms.chart.data(terms.through(particular(terms), data), following.chart.centre, self._order)
        return [*found, data[0]][: self._order]

    def solve(self, n: int) -> None:
        """Find the start of uₙ, after those of the terms before it."""
        missed = self._conditions(lambda terms: terms.particular(n), [ZERO] * self._order)
        start = self._response.solve(-flint.acb_mat([missed]).transpose(), algorithm="approx")
        self.starts[n] = [value.mid() for value in start.entries()]
        for terms in self._chain:
            terms[n]
        self._require_parity(self._middle[n])


def _centre(route: Route) -> flint.acb:
    """Where u₀ may be symmetric. It is the same for every singularity, so that all see one solution."""
    is_on_one_line = all(abs((other - route.end.near).real) < _SAME_LINE for other in route.others)
    is_elsewhere = is_on_one_line and abs(route.end.near.real) > _SAME_LINE
    return flint.acb(route.end.value().real.mid()) if is_elsewhere else ZERO


def symmetric_starts(
    terms_on: Callable[[Chart, Start], LocalTerms], route: Route, order: int, count: int, digits: float
) -> dict[int, Data] | None:
    """uₙ, uₙ', ... at the point of evaluation for 0 < n < `count`, or None if the rule above does not fix them."""
    if order > _HIGHEST_ORDER:
        return None
    with working_precision(digits + _GUARD):
        try:
            shooting = _Shooting(terms_on, route, _centre(route), count, digits)
            for n in range(1, count):
                shooting.solve(n)
        except (UnsupportedError, ZeroDivisionError):
            return None
    return shooting.starts
