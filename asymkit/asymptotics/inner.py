"""The inner problem at a singularity, by dominant balance.

The expansion reorders where χ is as small as ε. There, with t = x - x₀ and χ ~ scale t^m, put

    z = scale t^m/ε,        u = (the first outer terms) + size t^power U(z).

The departure v from those first terms is forced by what they leave over in the equation. The power and the size
are those at which that forcing balances the largest term that is linear in v. The terms of the same order in t,
at fixed z, are the inner equation.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import compress, islice

import flint
import sympy as sp

from asymkit.algebra.balance import dominant, inner_derivatives, t, z
from asymkit.algebra.expansion import Symbols, multiplied_out
from asymkit.algebra.jets import Jet, jets_of, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.problem import Behaviour, Branch, Problem, Singularity
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import MIDPOINTS, elementary
from asymkit.numeric.precision import working_precision

U = Jet("U")
"""The inner solution."""

_v = Jet("_v")

_MOST_REGULAR = 12
"""How many outer terms may be regular before the singularity shows."""

_MOST_LOGARITHMIC = 4
"""How many outer terms may hold a logarithm. One that outlasts them is in every term."""

_TAIL = range(30, 36)
"""If these coefficients of the inner series all vanish, it has ended. They lie well past `_MOST_REGULAR`."""

_MERGING = (
    "a term outweighs those that give the singulant, so there is a wider inner region, as where singularities "
    "merge when the small parameter tends to zero"
)


@dataclass(frozen=True)
class Inner:
    """u = (the first `centre` outer terms) + size t^power z^(-offset) U(z), where U solves `equation`."""

    branch: Branch
    equation: InnerEquation
    centre: int
    size: sp.Expr
    power: sp.Rational
    offset: int = 0


class _Outcome(Enum):
    """Why some outer terms have no inner problem about them."""

    EXACT = auto()
    """They solve the equation."""
    LOGARITHM = auto()
    """What they leave over holds log t."""


@dataclass(frozen=True)
class Departure:
    """The equation for v = u - (the first outer terms). `variables` are v, its derivatives and ε."""

    problem: Problem
    whole: sp.Expr
    polynomial: sp.Expr
    """Its Taylor polynomial in the variables, without the leading-order equation."""
    degree: int | None
    """Where that polynomial is cut, if it is not the whole equation."""
    variables: tuple[sp.Symbol, ...]

    def coefficients(self, expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The function of x that multiplies each function of the variables, unless it is zero."""
        groups: dict[sp.Expr, sp.Expr] = {}
        for part in sp.Add.make_args(multiplied_out(expression)):
            coefficient, key = part.as_independent(*self.variables, as_Add=False)
            groups[key] = groups.get(key, 0) + coefficient
        return dict(compress(groups.items(), self.problem.nonzero(list(groups.values()))))


def outer_sum(problem: Problem, count: int) -> sp.Expr:
    """u₀ + ε u₁ + ..., to `count` terms."""
    return sp.Add(*(problem.small**k * term(problem.unknown, k) for k in range(count) if problem.has_term(k)))


@lru_cache(maxsize=64)
def departure(problem: Problem, count: int) -> Departure:
    """The equation for the departure from `count` outer terms."""
    equation = problem.scalar_equation
    highest = jets_of(equation, problem.unknown)[-1].order
    # ε is small in the inner region, so of anything regular only the first term counts.
    regular = {s: term(s, 0) for s in problem.inputs_of(equation) if s not in jets_of(equation, problem.unknown)}
    whole = substitute(equation.xreplace(regular), {problem.unknown: outer_sum(problem, count) + _v})
    variables = (*(_v.prime(j) for j in range(highest + 1)), problem.small)

    degree = None
    polynomial = whole
    if not whole.is_polynomial(*variables):
        # Enough for the forcing, the highest derivative with its powers of ε, and two more to show a trend.
        degree = count + highest + 2
        series = PowerSeries([whole], sp.Dummy(), variables, Symbols())
        orders = [series.push({s: s for s in variables} if k == 1 else {})[0] for k in range(degree + 1)]
        polynomial = sp.Add(*orders)
    parts = sp.Add.make_args(multiplied_out(polynomial))
    return Departure(problem, whole, sp.Add(*(part for part in parts if part.has(*variables))), degree, variables)


def inner_problem(branch: Branch) -> Inner | None:
    """The inner problem on one branch, or None if nothing diverges there.

    If the inner series ends, a later outer term may still start one that does not. So more of them are taken out,
    as long as each is known without a constant of integration.
    """
    singularity = branch.singularity
    problem = singularity.problem
    most = 1 if leading_order(problem) else _MOST_REGULAR * problem.step
    outcome: Inner | _Outcome = _Outcome.EXACT
    for count in range(1, most + 1, problem.step):
        outcome = _Balance(branch, count).inner()
        if outcome is _Outcome.EXACT:
            return None
        if isinstance(outcome, Inner):
            outcome.equation.require_determined(problem.step)
            if not _series_ends(outcome.equation, singularity.digits):
                return outcome
        elif count > _MOST_LOGARITHMIC * problem.step:
            break
    if outcome is _Outcome.LOGARITHM:
        raise UnsupportedError(
            "the inner equation has a logarithm in its coefficients, so the late terms would hold log n"
        )
    return None


def _series_ends(equation: InnerEquation, digits: int) -> bool:
    with working_precision(digits):
        # Measured coefficients leave rounding, which the recurrence magnifies factorially.
        noise = flint.arb(10) ** (-digits // 3)
        return all(abs(value) < noise for value in islice(equation.coefficients(MIDPOINTS), _TAIL.start, _TAIL.stop))


class _Balance:
    """The dominant balance about `count` outer terms."""

    def __init__(self, branch: Branch, count: int) -> None:
        self.branch = branch
        self.count = count
        self.singularity = branch.singularity
        self.problem = branch.singularity.problem
        self.departure = departure(self.problem, count)
        self.terms = self._leading_terms(self.departure.polynomial)

    def _leading_terms(self, expression: sp.Expr) -> dict[sp.Expr, Behaviour]:
        """The leading behaviour of the coefficient of each function of v and ε."""
        coefficients = self.departure.coefficients(expression)
        behaviours = self.singularity.behaviours(list(coefficients.values()))
        return {key: found for key, found in zip(coefficients, behaviours, strict=True) if found.coefficient != 0}

    def inner(self) -> Inner | _Outcome:
        small = self.problem.small
        # The order in t of each term: ε counts as t^m, and a derivative of v as 1/t.
        forcings = {
            key: found.power + self.branch.power * sp.degree(key, small)
            for key, found in self.terms.items()
            if not key.has(Jet)
        }
        if not forcings:
            return _Outcome.EXACT
        linear = {key: found.power - key.order for key, found in self.terms.items() if isinstance(key, Jet)}
        forcing = min(forcings, key=lambda key: (forcings[key], sp.degree(key, small)))
        response = min(linear, key=lambda key: (linear[key], -key.order))
        power = forcings[forcing] - linear[response]

        size = sp.Dummy("size")
        limit, is_polynomial = self._limit(size * U, power, forcings[forcing])
        if self.singularity.has_logarithm(limit):
            return _Outcome.LOGARITHM

        unit = self.terms[response].coefficient
        first_term = self._first_term_of_order(power)
        if first_term is not None:
            # v is as large as u₀, so U is taken to be the whole solution, and it starts from 1.
            value = first_term
            limit = limit.xreplace({U: U - 1})
        elif not is_polynomial and power == 0:
            # v stands inside a function, as in exp(v), which sets its unit.
            value = sp.S.One
        else:
            value = self.terms[forcing].coefficient * self.branch.scale ** sp.degree(forcing, small) / unit
        expression = _in_numbers(limit.xreplace({size: value}), unit * value, self.singularity)
        start = 0 if first_term is None else 1
        return Inner(self.branch, InnerEquation(expression, U, sp.Integer(start)), self.count - start, value, power)

    def _first_term_of_order(self, power: sp.Rational) -> sp.Expr | None:
        """The coefficient of u₀, if that is the only term taken out and it goes like t^power."""
        if self.count > 1 or not self.problem.has_term(0):
            return None
        (found,) = self.singularity.behaviours([term(self.problem.unknown, 0)])
        is_alike = found.power == power and not self.singularity.has_logarithm(found.coefficient)
        return found.coefficient if is_alike else None

    def _limit(self, shape: sp.Expr, power: sp.Rational, expected: sp.Rational) -> tuple[sp.Expr, bool]:
        """The terms of order t^expected at fixed z, where v = t^power shape; and whether they are a polynomial."""
        *jets, small = self.departure.variables
        rules = dict(zip(jets, inner_derivatives(shape, power, self.branch.power, len(jets) - 1), strict=True))
        rules[small] = self.branch.scale * t**self.branch.power / z
        scaled = {key: found.coefficient * t**found.power * key.xreplace(rules) for key, found in self.terms.items()}
        order, limit = dominant(sp.Add(*scaled.values()))
        if order < expected:
            raise UnsupportedError(_MERGING)

        degree = self.departure.degree
        last_terms = (key for key in scaled if degree and sp.total_degree(key, *jets, small) >= degree - 1)
        if not any(dominant(scaled[key])[0] == order for key in last_terms):
            return limit, True
        # The last terms of the Taylor polynomial are as large as the first, so it must be summed.
        summed_order, limit = self._closed_limit(self._separated(self._in_exponentials()), rules)
        if summed_order != order:
            raise UnsupportedError("the largest terms of the inner equation cancel in a way that is not supported")
        return limit, False

    def _in_exponentials(self) -> sp.Expr:
        """The whole equation, with v inside no function but exp, log and powers."""

        def is_circular(part: sp.Expr) -> bool:
            return isinstance(part, sp.sin | sp.cos) and part.has(*self.departure.variables)

        return elementary(self.departure.whole).replace(is_circular, lambda call: call.rewrite(sp.exp))

    def _separated(self, part: sp.Expr) -> sp.Expr:
        """Take from each function of v what depends on x alone, as in (u₀ + v)^p = u₀^p (1 + v/u₀)^p."""
        variables = self.departure.variables
        if part.is_Atom or not part.has(*variables):
            return part
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer and part.exp > 0):
            return part.func(*map(self._separated, part.args))
        inside = self._separated(part.args[0])
        outer = part.args[0].xreplace(dict.fromkeys(variables, 0))
        if isinstance(part, sp.exp):
            return sp.exp(outer) * sp.exp(multiplied_out(inside - outer))
        ratio = multiplied_out(inside / outer)
        if isinstance(part, sp.log):
            return sp.log(outer) + sp.log(ratio)
        return outer**part.exp * ratio**part.exp

    def _closed_limit(self, expression: sp.Expr, rules: dict[sp.Expr, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
        """The order in t and the leading part of a separated expression, at fixed z."""

        def limit_of(factor: sp.Expr) -> sp.Expr:
            if _is_monomial(factor):
                return factor.xreplace(rules)
            order, argument = self._closed_limit(factor.args[0], rules)
            if order < 0 or (order > 0 and not isinstance(factor, sp.exp)):
                raise UnsupportedError(_MERGING)
            return factor.func(argument if order == 0 else 0, *factor.args[1:])

        parts = (
            found.coefficient * t**found.power * sp.Mul(*map(limit_of, sp.Mul.make_args(key)))
            for key, found in self._leading_terms(expression).items()
        )
        return dominant(sp.Add(*parts))


def _is_monomial(factor: sp.Expr) -> bool:
    return bool(factor == 1 or factor.as_base_exp()[0].is_Symbol)


def _in_numbers(expression: sp.Expr, divisor: sp.Expr, singularity: Singularity) -> sp.Expr:
    """An expression in z and U over `divisor`, with the coefficient of each of its terms as a number."""

    def settled(factor: sp.Expr) -> sp.Expr:
        if _is_monomial(factor):
            return factor
        return factor.func(_in_numbers(factor.args[0], sp.S.One, singularity), *factor.args[1:])

    groups: dict[sp.Expr, sp.Expr] = {}
    for part in sp.Add.make_args(multiplied_out(expression)):
        coefficient, function = part.as_independent(z, *jets_of(part, U), as_Add=False)
        key = sp.Mul(*map(settled, sp.Mul.make_args(function)))
        groups[key] = groups.get(key, 0) + coefficient / divisor
    return sp.Add(*(key * singularity.number(coefficient) for key, coefficient in groups.items()))
