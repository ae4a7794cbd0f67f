"""The departure v of the solution from the first terms of its outer series:

    u = u₀ + ε u₁ + ... + v.

Its equation is the same at every singularity. It is expanded in v and ε, so that each of its terms is a function of
x times a monomial, and the terms can be weighed against each other near a singularity.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from asymkit.algebra.expansion import Symbols, multiplied_out
from asymkit.algebra.jets import Jet, jets_of, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.problem import Behaviour, Problem, Singularity

_v = Jet("_v")

TREND = 2
"""The last degrees of a Taylor polynomial, which show whether those that were cut off matter. It takes two because
every other degree may be missing, as in sin v."""


@dataclass(frozen=True)
class Departure:
    """The equation for v = u - (the first outer terms)."""

    problem: Problem
    whole: sp.Expr
    """The equation, unexpanded."""
    polynomial: sp.Expr
    """Its Taylor polynomial in the variables, without the leading-order equation."""
    degree: int | None
    """Where that polynomial is cut, if it is not the whole equation."""
    variables: tuple[sp.Symbol, ...]
    """v, its derivatives in order, and ε."""

    def coefficients(self, expression: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The function of x that multiplies each function of the variables, unless it is zero."""
        sums: dict[sp.Expr, sp.Expr] = defaultdict(int)
        for part in sp.Add.make_args(multiplied_out(expression)):
            coefficient, function = part.as_independent(*self.variables, as_Add=False)
            sums[function] += coefficient
        return self.problem.without_zeros(sums)

    def leading_terms(self, expression: sp.Expr, singularity: Singularity) -> dict[sp.Expr, Behaviour]:
        """How each of those coefficients behaves at a singularity."""
        coefficients = self.coefficients(expression)
        behaviours = singularity.behaviours(list(coefficients.values()))
        pairs = zip(coefficients, behaviours, strict=True)
        return {function: behaviour for function, behaviour in pairs if behaviour.coefficient != 0}

    def is_near_cut(self, monomial: sp.Expr) -> bool:
        """Whether a monomial is among the last of a Taylor polynomial that goes on."""
        if self.degree is None:
            return False
        return bool(sp.total_degree(monomial, *self.variables) > self.degree - TREND)


def outer_sum(problem: Problem, count: int) -> sp.Expr:
    """u₀ + ε u₁ + ..., to `count` terms."""
    orders = filter(problem.has_term, range(count))
    return sp.Add(*(problem.small**k * term(problem.unknown, k) for k in orders))


@lru_cache(maxsize=64)
def departure(problem: Problem, count: int) -> Departure:
    """The equation for the departure from `count` outer terms."""
    equation = problem.scalar_equation
    jets = jets_of(equation, problem.unknown)
    # ε is small in the inner region, so of anything regular only the first term counts.
    first_terms = {symbol: term(symbol, 0) for symbol in problem.inputs_of(equation) if symbol not in jets}
    solution = outer_sum(problem, count) + _v
    whole = substitute(equation.xreplace(first_terms), {problem.unknown: solution})

    highest = jets[-1].order
    derivatives = [_v.prime(j) for j in range(highest + 1)]
    variables = (*derivatives, problem.small)
    if whole.is_polynomial(*variables):
        degree = None
        polynomial = whole
    else:
        # The forcing comes with ε^count, and the highest derivative with at most ε^highest.
        degree = count + highest + TREND
        polynomial = _taylor_polynomial(whole, variables, degree)

    # The terms that hold no variable make up the leading-order equation, which u₀ solves.
    parts = sp.Add.make_args(multiplied_out(polynomial))
    left_over = sp.Add(*(part for part in parts if part.has(*variables)))
    return Departure(problem, whole, left_over, degree, variables)


def _taylor_polynomial(expression: sp.Expr, variables: tuple[sp.Symbol, ...], degree: int) -> sp.Expr:
    """With each variable y replaced by s y, the terms of total degree k are the coefficient of sᵏ."""
    series = PowerSeries([expression], sp.Dummy("s"), variables, Symbols())
    first_order = {variable: variable for variable in variables}
    parts = []
    for k in range(degree + 1):
        parts += series.push(first_order if k == 1 else {})
    return sp.Add(*parts)
