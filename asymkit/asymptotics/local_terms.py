"""The terms uₙ and the rates rₖ of WKB, as series on one chart.

Each term solves L uₙ = -Nₙ, as in `expansion`. Here L is a factor or of first order, so its inverse is a division or
a quadrature:

    L = L₁ d/dx + L₀,        uₙ = h (constant - ∫ Nₙ/(L₁ h) dx),        h = exp(-∫ L₀/L₁ dx).

At a singularity the integral may meet a term in 1/t, and that is how a logarithm enters the terms.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count, islice
from typing import Any

import sympy as sp

from asymkit.algebra.jets import Jet, jets_of
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.wkb import fast_scaled, jets, slope_of, wkb_rates
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.puiseux import ZERO, Puiseux, derivative, stripped
from asymkit.numeric.taylor import horner

Values = Mapping[sp.Symbol, Any]


@dataclass(frozen=True)
class LocalEquation:
    """`expression` = 0 for the `unknown`, with all else in it given on one chart."""

    expression: sp.Expr
    unknown: Jet
    small: sp.Symbol
    order: int
    """Its differential order at ε = 0, which is 0 or 1."""
    constants: Values
    """The functions and numbers that do not depend on ε."""
    regular: Sequence[Values] = ()
    """The first terms of those that do."""
    starts: Sequence[Any] = ()
    """uₙ at the point of evaluation, if the terms have constants of integration."""

    @property
    def with_linearisation(self) -> list[sp.Expr]:
        """The expression, and then its derivative by each of u, u', u'', ..."""
        return _with_linearisation(self.expression, self.unknown)

    def expanded(self, expressions: Sequence[sp.Expr], chart: Chart) -> PowerSeries:
        """Some of those, ready to take the `inputs` order by order."""
        return PowerSeries(expressions, self.small, self.inputs(0, ZERO), chart, self.constants)

    def inputs(self, n: int, term: Any) -> Values:
        """Everything that has a series, at order n, where uₙ is `term`."""
        regular = self.regular[n] if n < len(self.regular) else {}
        highest = len(self.with_linearisation) - 2
        return {**regular, **jets(term, self.unknown, highest, derivative)}


@lru_cache(maxsize=16)
def _with_linearisation(expression: sp.Expr, unknown: Jet) -> list[sp.Expr]:
    """Cached, for it is the same on every chart."""
    highest = jets_of(expression, unknown)[-1].order
    derivatives = [expression.diff(unknown.prime(j)) for j in range(highest + 1)]
    return [elementary(part) for part in (expression, *derivatives)]


class Lazy:
    """A list that draws on an iterator as far as it is read."""

    def __init__(self, source: Iterator[Any]) -> None:
        self._source = source
        self._values: list[Any] = []

    def __getitem__(self, index: int) -> Any:
        self._values += islice(self._source, max(index + 1 - len(self._values), 0))
        return self._values[index]


class _Inverse:
    """Of the operator L₀, or L₁ d/dx + L₀, on a chart."""

    def __init__(self, chart: Chart, operator: Sequence[Any]) -> None:
        self._chart = chart
        *lower, highest = operator
        self.homogeneous = chart.series(-lower[0] / highest).integral().exp() if lower else None
        """h."""
        self.factor = 1 / (highest * self.homogeneous if lower else highest)

    def __call__(self, right_side: Any, value: Any = None) -> Any:
        """The solution of L u = `right_side`, with this `value` where the charts meet, or else with no constant."""
        quotient = right_side * self.factor
        h = self.homogeneous
        if h is None:
            return quotient
        chart = self._chart
        integral = ZERO if quotient == 0 else chart.series(quotient).integral()
        if value is not None:
            integral += value / chart.value(h, chart.meeting) - chart.value(integral, chart.meeting)
        return h * integral


class LocalTerms:
    """``terms[n]`` is uₙ on a chart, given u₀ as `leading`."""

    def __init__(self, chart: Chart, equation: LocalEquation, leading: Any) -> None:
        self.chart = chart
        self.equation = equation
        self._expression, *self._linearised = equation.with_linearisation
        self._leading = stripped(leading)
        self._terms = Lazy(self._solutions())
        self._operator = Lazy(self._operators())

    def __getitem__(self, n: int) -> Any:
        return self._terms[n]

    def _operators(self) -> Iterator[list[Any]]:
        """The coefficients of the linearised equation, order by order."""
        series = self.equation.expanded(self._linearised, self.chart)
        yield [stripped(value) for value in series.push(self.equation.inputs(0, self._leading))]
        for k in count(1):
            yield series.push(self.equation.inputs(k, self[k]))

    @cached_property
    def inverse(self) -> _Inverse:
        """Of L."""
        return _Inverse(self.chart, self._operator[0][: self.equation.order + 1])

    def _solutions(self) -> Iterator[Any]:
        chart = self.chart
        yield self._leading
        series = self.equation.expanded([self._expression], chart)
        series.push(self.equation.inputs(0, self._leading))
        for n in count(1):
            if not chart.holds(n):
                yield ZERO
                continue
            (forcing,) = series.push(self.equation.inputs(n, ZERO))
            term = chart.kept_term(n, self.inverse(-forcing, self.value_at_meeting(n)))
            chart.continued[self.equation.unknown, n] = term
            yield term
            series.revise(self.equation.inputs(n, term))

    def value_at_meeting(self, n: int) -> Any:
        """What fixes the constant in uₙ. Past the first terms, that is too weak at the singularity to be felt."""
        equation = self.equation
        if equation.order == 0 or n >= self.chart.count:
            return None
        return self.chart.inherited((equation.unknown, n), lambda: equation.starts[n])

    @cached_property
    def singulant_equation(self) -> list[Any]:
        """The coefficients of the polynomial whose root is r₀ = -χ'."""
        return next(self._fast_operator())

    def _fast_operator(self) -> Iterator[list[Any]]:
        return fast_scaled(self._operator.__getitem__, self.equation.order, ZERO)

    def rates(self, guess: Puiseux) -> Lazy:
        """r₀, r₁, ... on the branch where r₀ starts like `guess`."""
        polynomial = self.singulant_equation
        first = self.chart.solved(lambda r: -horner(polynomial, r) / slope_of(polynomial, r), guess)
        return Lazy(wkb_rates(self._fast_operator(), first, self.chart, derivative, self.chart.kept_rate))


def integrated_leading_order(chart: Chart, equation: LocalEquation, guess: Callable[[Any], Puiseux]) -> Puiseux:
    """u₀ where it solves a differential equation, by Newton's method.

    `guess` gives its first term, from its value where the charts meet. That term fixes the constant of integration.
    """
    series = equation.expanded(equation.with_linearisation[:3], chart)

    def step(leading: Puiseux) -> Any:
        evaluate = series.push if series.order < 0 else series.revise
        left_over, *operator = evaluate(equation.inputs(0, leading))
        return _Inverse(chart, operator)(-left_over)

    name = equation.unknown, 0
    leading = chart.solved(step, guess(chart.inherited(name, lambda: equation.starts[0])))
    chart.continued[name] = leading
    return leading
