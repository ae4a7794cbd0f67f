"""The rates of WKB, integrated chart by chart from the point of evaluation X to a singularity.

From the singularity itself the integrals diverge, for rₖ ~ t^(m - 1 - km). They are taken as finite parts: the
series on the last chart is integrated term by term, with no constant. Any other choice would only move a factor
between these integrals and the constants that matching finds.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import flint

from asymkit import progress
from asymkit.asymptotics.charts import Chart, Scaling, SingularChart
from asymkit.asymptotics.local_terms import Lazy, LocalTerms
from asymkit.asymptotics.wkb import slope_of
from asymkit.errors import ConvergenceError
from asymkit.numeric.puiseux import Power, Puiseux, radius_of

SHARE = 1 / 4
LAST_SHARE = 1 / 8
"""Of its radius of convergence, at which a series is summed. On the last chart long series are dearer."""

_SLACK = 1.2
"""The last chart's radius is first guessed, and then measured. The guess stands if it is no further off than this."""

_MOST_CHARTS = 400
"""A way takes about ten, and sixteen more for each factor of ten by which it passes nearer to another point."""

_RATE = "rate"
"""The name under which r₀ is continued."""


class Way(ABC):
    """Straight lines from the point of evaluation to a singularity, along which a problem can be expanded."""

    room: float
    """About the distance from the singularity to any other, or to the last corner if that is less."""

    @abstractmethod
    def vertices(self) -> list[flint.acb]:
        """The point of evaluation, any corners, and the singularity, at the working precision."""

    @abstractmethod
    def clearance(self, x: flint.acb) -> float:
        """The distance from x to the nearest singularity that is known."""

    @abstractmethod
    def terms(self, chart: Chart) -> LocalTerms:
        """The terms on a chart."""


class Expanded(NamedTuple):
    """The terms and the rates on one chart."""

    terms: LocalTerms
    rates: Lazy

    @property
    def radius(self) -> float:
        """Of convergence. No rate is singular where the terms are regular, and r₀ is a simple root."""
        first = self.rates[0]
        turning = 1 / slope_of(self.terms.singulant_equation, first)
        return min(self.terms.radius, radius_of([first, turning]))


def span_for(digits: float, count: int, share: float) -> int:
    """The powers of t that give `digits` at this share of the radius.

    The term of order n has poles of about the order n, and so its k-th coefficient has a factor C(k + n, n).
    """
    k = 1
    while math.log10(math.comb(k + count, count)) + k * math.log10(share) > -digits:
        k += 1
    # Each order in ε takes a derivative, and so a coefficient.
    return k + count


class Walk:
    """Along a way, with the first `count` rates.

    Parameters
    ----------
    way, scaling, slope
        The way, the sizes at its end, and roughly χ' at its start.
    count, digits
        How many orders in ε are carried, and to how many digits.
    wanted
        The relative order in t through which the later orders are wanted at the singularity.
    """

    def __init__(self, way: Way, scaling: Scaling, slope: flint.acb, count: int, digits: float, wanted: Power) -> None:
        self._way = way
        self._scaling = scaling
        self._slope = slope
        self._wanted = wanted
        self._digits = digits
        self._span = span_for(digits, count, SHARE)
        self._last_span = max(span_for(digits, count, LAST_SHARE), int(wanted.ceil()) + count)
        self._chart: Chart | None = None
        self._charts = 0
        self._here, *corners, self._end = way.vertices()
        self.integrals = [flint.acb(0)] * count
        """∫ rₖ dx from X to where the last two charts meet."""

        for corner in corners:
            self._go(corner)
        radius = way.room
        while True:
            gap = self._here - self._end
            self._go((self._end + gap / abs(gap) * radius * LAST_SHARE).mid())
            self.last = self.at_singularity(margin=0)
            """On the last chart."""
            if self.last.radius * _SLACK >= radius:
                break
            radius = self.last.radius

    def _go(self, target: flint.acb) -> None:
        """In a straight line."""
        while self._here is not target:
            self._charts += 1
            if self._charts > _MOST_CHARTS:
                raise ConvergenceError("the corrections could not be carried along the path")
            progress.report("carrying the corrections")
            chart = Chart(self._here.mid(), self._span, len(self.integrals), self._chart)
            terms = self._way.terms(chart)
            rates = terms.rates(Puiseux.of(chart.inherited(_RATE, 1, lambda: [-self._slope]), span=0))
            chart.continued[_RATE] = rates[0]
            reach = SHARE * min(Expanded(terms, rates).radius, self._way.clearance(self._here))
            gap = complex(target - self._here)
            self._here = target if abs(gap) <= reach else self._here + flint.acb(gap * reach / abs(gap))
            for k in range(len(self.integrals)):
                self.integrals[k] += chart.value(chart.integral(rates[k]), self._here)
            self._chart = chart

    def at_singularity(self, margin: int) -> Expanded:
        """On a new last chart, whose later orders are held to this `margin`."""
        assert self._chart is not None
        scaling = self._scaling
        span = self._last_span + margin
        chart = SingularChart(self._end, span, self._chart, self._here, scaling, self._wanted)
        chart.margin = margin
        chart.noise = flint.arb(10) ** -self._digits
        terms = self._way.terms(chart)
        # χ = scale tᵐ, and r₀ = -χ'.
        leading = Puiseux.of([-scaling.log_scale.exp() * scaling.m], span=0, power=scaling.m - 1)
        return Expanded(terms, terms.rates(leading))
