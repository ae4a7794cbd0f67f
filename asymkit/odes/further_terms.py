"""The further terms of the inner expansion of a user's ODE, from the series of its coefficients at the singularity."""

from functools import lru_cache

import flint
import sympy as sp

from asymkit.algebra.jets import substitute, term
from asymkit.algebra.local_series import LocalSeries, log_t
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.charts import Chart
from asymkit.asymptotics.departure import Departure, departure
from asymkit.asymptotics.inner_expansion import InnerExpansion, Neighbourhood
from asymkit.asymptotics.inner_limit import separated
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import elementary
from asymkit.numeric.measured_polynomials import MeasuredPolynomials
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import Puiseux, stripped
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route

_DEEPEST = 24
"""The relative order in t at which the search for further terms ends."""

_SLACK = 3
"""Orders in t that may cancel between the terms of an equation, as they do in sin(u₀ + v) - x where cos u₀ = 0."""

_MARGINS = (4, 16, 48)
"""Orders in t that may cancel within one coefficient. Each is tried if the one before is too few."""

_MEETING_DEPTH = 8
"""Where on the route the branches are read. A short series gives a logarithm there to far better than 2π."""

_GUARD = 60
"""Working digits beyond those of the coefficients, for the balls of long series."""


class _AtEnd(Chart):
    """Series about the end of a route, on the branches that the route leads to."""

    def __init__(self, outer: Outer, route: Route, functions: list[sp.Expr], span: int) -> None:
        super().__init__(route.end.value(), span, count=0, previous=None)
        parts = sp.Tuple(*functions).atoms(sp.Pow, sp.log)
        bases = {part.args[0] for part in parts if not (part.is_number or (part.is_Pow and part.exp.is_Integer))}
        self._log_t = route.log_t(_MEETING_DEPTH)
        self.meeting = self.centre + self._log_t.exp()
        if bases:
            sheet = outer.sheet([sp.log(base, evaluate=False) for base in bases])
            arrived = route.arrive(sheet)
            for x in route.waypoints(arrived.x, self.meeting, 1 / 2):
                arrived = sheet.move(arrived, x)
            self._branches = arrived.values

    def _log(self, t: flint.acb) -> flint.acb:
        return self._log_t


@lru_cache(maxsize=16)
def _with_named_coefficients(outer: Outer, centre: int) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """The equation for u less `centre` outer terms, with a symbol for each function of x; and their closed forms."""
    equation = departure(outer, max(centre, 1))
    v = equation.variables[0]
    whole = separated(equation)
    if not centre:
        whole = substitute(whole, {v: v - term(outer.unknown, 0)})
    coefficients: dict[sp.Symbol, sp.Expr] = {}
    named = _named(whole, equation, coefficients)
    return named, {name: elementary(outer.closed(value)) for name, value in coefficients.items()}


def _named(expression: sp.Expr, equation: Departure, coefficients: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Like terms are gathered first, so that what cancels between functions of x does so within one series."""

    def with_names_inside(factor: sp.Expr) -> sp.Expr:
        if factor.is_Atom or (factor.is_Pow and factor.base.is_Symbol):
            return factor
        argument, *exponent = factor.args
        return factor.func(_named(argument, equation, coefficients), *exponent)

    parts = []
    for function, coefficient in equation.coefficients(expression).items():
        name = sp.Dummy()
        coefficients[name] = coefficient
        parts.append(name * sp.Mul(*map(with_names_inside, sp.Mul.make_args(function))))
    return sp.Add(*parts)


def _series_at_end(outer: Outer, route: Route, functions: list[sp.Expr], depth: sp.Rational) -> list[Puiseux]:
    """Each through the relative order t^depth."""
    for margin in _MARGINS:
        chart = _AtEnd(outer, route, functions, int(sp.ceiling(depth)) + margin)
        try:
            values = PowerSeries(functions, outer.small, [], chart, {outer.variable: chart.x}).push({})
        except UnsupportedError:
            # An argument whose first orders have all cancelled looks like zero.
            if margin == _MARGINS[-1]:
                raise
            continue
        found = [stripped(chart.series(value)) for value in values]
        if all(isinstance(one, Puiseux) and sp.Rational(one.length, one.root) > depth for one in found):
            return found
    raise UnsupportedError("too many orders cancel in the coefficients of the equation there")


def _in_symbols(series: Puiseux, depth: sp.Rational, values: dict[sp.Symbol, flint.acb]) -> LocalSeries:
    """With a new symbol for each coefficient that is not zero. Its value is put in `values`."""
    first = sp.Rational(int(series.power.p), int(series.power.q))
    terms: dict[sp.Rational, sp.Expr] = {}
    for log, part in enumerate(series.parts):
        for k, coefficient in enumerate(part.coeffs()[: int(depth * series.root) + 1]):
            if not coefficient.contains(0):
                symbol = sp.Dummy()
                values[symbol] = coefficient
                power = first + sp.Rational(k, series.root)
                terms[power] = terms.get(power, 0) + symbol * log_t**log
    return terms


def is_moved(outer: Outer) -> bool:
    """Whether the terms have constants of integration that only move the solution, as they do if x is absent."""
    return bool(leading_order(outer)) and not outer.equation.has(outer.variable)


def _open_gap(source: Source) -> sp.Expr:
    """The relative order in t at which a constant of integration first enters the inner expansion.

    One in uₙ adds εⁿ t^ρ, where ρ is an exponent of the leading-order operator, and εⁿ is as small as t^(nm).
    """
    outer = source.approach.problem
    inner = source.contribution.inner
    if not leading_order(outer):
        return sp.oo
    operator = leading_operator(outer)
    behaviours = dict(zip(operator, source.approach.behaviours(list(operator.values())), strict=True))
    least = min(found.power - j for j, found in behaviours.items())
    largest = {j: found.coefficient for j, found in behaviours.items() if found.power - j == least}
    if max(operator) not in largest:
        return sp.S.Zero  # The singular point is irregular.
    rho = sp.Dummy("rho")
    scaled = {j: source.approach.number(value / largest[max(operator)]) for j, value in largest.items()}
    indicial = sp.Poly(sp.expand(sum(value * sp.ff(rho, j) for j, value in scaled.items())), rho)
    exponents = indicial.real_roots() if indicial.domain in (sp.ZZ, sp.QQ) else []
    if len(exponents) < indicial.degree():
        return sp.S.Zero
    if is_moved(outer):
        (slope,) = source.approach.behaviours([term(outer.unknown.prime(), 0)])
        exponents.remove(slope.power)
    gaps = [exponent - inner.power for exponent in exponents]
    # u₀ has such a constant too, and it is part of U unless U is the departure from u₀.
    own = [gap for gap in gaps if gap > 0 and not inner.centre]
    return min([sp.oo, *own, *(gap + outer.step * inner.branch.power for gap in gaps)])


def inner_expansion(source: Source, most: sp.Rational) -> InnerExpansion:
    """The further terms on one branch that can bring corrections up to n^(-most).

    They end before any that a constant of integration enters. Raises `UnsupportedError` if the equation has no series
    at the singularity.
    """
    approach = source.approach
    outer = approach.problem
    inner = source.contribution.inner
    equation, coefficients = _with_named_coefficients(outer, inner.centre)
    depth = min(most * inner.branch.power, _DEEPEST) + _SLACK
    with working_precision(approach.digits + _GUARD):
        found = _series_at_end(outer, approach.route, list(coefficients.values()), depth)
        values = dict(approach.values)
        functions = {name: _in_symbols(one, depth, values) for name, one in zip(coefficients, found, strict=True)}
        ring = MeasuredPolynomials(values, approach.digits)
        v = departure(outer, max(inner.centre, 1)).variables[0]
        return Neighbourhood(inner, equation, v, functions, depth, ring, open_gap=_open_gap(source)).expansion(most)
