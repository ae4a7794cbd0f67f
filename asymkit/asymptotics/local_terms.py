"""The terms uₙ and the rates rₖ of WKB, as series on one chart.

Each term solves L uₙ = -Nₙ, as in `expansion`. If L is a differential operator, uₙ has constants of integration, which
are inherited from the chart before. At a singularity the forcing may then resonate with L, and bring in a logarithm.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, count, islice
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.jets import Jet, jets_of
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.wkb import fast_scaled, jets, slope_of, wkb_rates
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.frobenius import LinearOperator
from asymkit.numeric.puiseux import ZERO, Puiseux, derivative, is_regular, radius_of, stripped
from asymkit.numeric.taylor import horner

Values = Mapping[sp.Symbol, Any]

Start = Callable[[int], Sequence[Any]]
"""Gives uₙ, uₙ', ... at the point of evaluation, as many as the order of L."""


@dataclass(frozen=True)
class LocalEquation:
    """`expression` = 0 for the `unknown`, with all else in it given on one chart."""

    expression: sp.Expr
    unknown: Jet
    small: sp.Symbol
    order: int
    """Its differential order at ε = 0."""
    constants: Values
    """The functions and numbers that do not depend on ε."""
    regular: Sequence[Values] = ()
    """The first terms of those that do."""
    start: Start = lambda _: ()

    def inherited(self, chart: Chart, n: int) -> list[flint.acb]:
        """uₙ, uₙ', ... where a chart meets the one before it."""
        return chart.inherited((self.unknown, n), self.order, lambda: self.start(n))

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


class LocalTerms:
    """``terms[n]`` is uₙ on a chart, given u₀ as `leading`."""

    def __init__(self, chart: Chart, equation: LocalEquation, leading: Any) -> None:
        self.chart = chart
        self.equation = equation
        self._expression, *self._linearised = equation.with_linearisation
        self._leading = stripped(leading)
        self._terms = Lazy(self._solutions())
        self._particular = Lazy(self._particular_solutions())
        self._linearisation = Lazy(self._operators())

    def __getitem__(self, n: int) -> Any:
        return self._terms[n]

    def _operators(self) -> Iterator[list[Any]]:
        """The coefficients of the linearised equation, order by order."""
        series = self.equation.expanded(self._linearised, self.chart)
        yield [stripped(value) for value in series.push(self.equation.inputs(0, self._leading))]
        for k in count(1):
            yield series.push(self.equation.inputs(k, self[k]))

    @cached_property
    def operator(self) -> LinearOperator:
        """L."""
        return LinearOperator(self._linearisation[0][: self.equation.order + 1], self.chart.span)

    @property
    def radius(self) -> float:
        """Of convergence, judged from u₀ and L: the later terms have no singularities but those of the equation."""
        return radius_of([self._leading, self.operator.factor, *self.operator.homogeneous])

    def particular(self, n: int) -> Any:
        """uₙ but for its constants of integration, for n ≥ 1. It needs only the terms before it."""
        return self._particular[n - 1]

    def _particular_solutions(self) -> Iterator[Any]:
        series = self.equation.expanded([self._expression], self.chart)
        series.push(self.equation.inputs(0, self._leading))
        for n in count(1):
            (forcing,) = series.push(self.equation.inputs(n, ZERO))
            yield self.operator.solve(-forcing)
            series.revise(self.equation.inputs(n, self[n]))

    def _solutions(self) -> Iterator[Any]:
        chart = self.chart
        yield self._leading
        for n in count(1):
            term = self.particular(n) if chart.holds(n) else ZERO
            # Past the first terms, a constant of integration is too weak at the singularity to be felt.
            if self.equation.order and n < chart.count and self._takes_constants:
                term = self.through(term, self.equation.inherited(chart, n))
            term = chart.kept_term(n, term)
            chart.continued[self.equation.unknown, n] = term
            yield term

    @cached_property
    def _takes_constants(self) -> bool:
        """Those that outweigh the inner solution are left out, if all that they add to the later terms is regular."""
        if not self.chart.is_outweighed(self.operator.exponents):
            return True
        is_linear = not any(jets_of(coefficient, self.equation.unknown) for coefficient in self._linearised)
        if is_linear:
            series = self.equation.expanded(self._linearised, self.chart)
            orders = [series.push(self.equation.inputs(k, ZERO)) for k in range(self.chart.count)]
            if all(map(is_regular, chain([self.operator.factor], *orders))):
                return False
        raise UnsupportedError("a constant of integration outweighs the inner solution at the singularity")

    def through(self, particular: Any, data: Sequence[flint.acb]) -> Any:
        """`particular` plus that solution of L u = 0 which gives it these u, u', ... where the charts meet."""
        chart = self.chart
        order = self.equation.order
        basis = self.operator.homogeneous
        wronskian = flint.acb_mat([chart.data(h, chart.meeting, order) for h in basis]).transpose()
        own = chart.data(particular, chart.meeting, order)
        missing = flint.acb_mat([[wanted - has] for wanted, has in zip(data, own, strict=True)])
        constants = wronskian.solve(missing, algorithm="approx").entries()
        return particular + sum(h * constant for h, constant in zip(basis, constants, strict=True))

    @cached_property
    def singulant_equation(self) -> list[Any]:
        """The coefficients of the polynomial whose root is r₀ = -χ'."""
        return next(self._fast_operator())

    def _fast_operator(self) -> Iterator[list[Any]]:
        return fast_scaled(self._linearisation.__getitem__, self.equation.order, ZERO)

    def rates(self, guess: Puiseux) -> Lazy:
        """r₀, r₁, ... on the branch where r₀ starts like `guess`."""
        polynomial = self.singulant_equation
        first = self.chart.solved(lambda r: -horner(polynomial, r) / slope_of(polynomial, r), guess)
        return Lazy(wkb_rates(self._fast_operator(), first, self.chart, derivative, self.chart.kept_rate))


def integrated_leading_order(chart: Chart, equation: LocalEquation, guess: Callable[[Any], Puiseux]) -> Puiseux:
    """u₀ where it solves a differential equation of first order, by Newton's method.

    `guess` gives its first term, from its value where the charts meet. That term fixes the constant of integration.
    """
    series = equation.expanded(equation.with_linearisation[:3], chart)

    def step(leading: Puiseux) -> Any:
        evaluate = series.push if series.order < 0 else series.revise
        left_over, *operator = evaluate(equation.inputs(0, leading))
        return LinearOperator(operator, chart.span).solve(-left_over)

    leading = chart.solved(step, guess(*equation.inherited(chart, 0)))
    chart.continued[equation.unknown, 0] = leading
    return leading
