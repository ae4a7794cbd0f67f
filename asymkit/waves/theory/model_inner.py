"""The inner problem of the order-N model: (B.2) for N = 2. The model goes through the method like any other ODE."""

from dataclasses import replace
from functools import cache

import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import substitute, term
from asymkit.asymptotics.inner import Inner, U
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.waves.equations import B, F
from asymkit.waves.theory.branch_point import (
    BranchPoint,
    branch_point,
    c,
    diverging_inner_problem,
    inner_terms,
    local,
    normalised,
)
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.problem import SymbolicProblem
from asymkit.waves.theory.remainder import Fbar, qbar


class RemainderProblem(SymbolicProblem):
    """A linear equation for q̄, whose series starts at O(B^N)."""

    unknown = qbar

    def __init__(self, truncation: Truncation) -> None:
        self.order = truncation.order
        linear = model(truncation)
        self.equation = (linear.left - linear.forcing).xreplace({Fbar: B**self.order * term(F, self.order)})

    def has_term(self, index: int) -> bool:
        return index >= self.order


def _singularity(truncation: Truncation) -> BranchPoint:
    """The model's coefficients hold the first N terms of the full problem, and so share its branch point."""
    rules = dict(branch_point(truncation.equations, truncation.order).rules)
    point = BranchPoint(truncation.equations, RemainderProblem(truncation), rules)
    for name, value in model(truncation).definitions:
        rules[name] = point.near(value)
    return point


@cache
def model_inner(truncation: Truncation) -> Inner:
    """Scaled as in the paper: the solution's first term is taken out, so that U starts from 1 and is forced by 1/z."""
    order = truncation.order
    near = local(truncation.equations)
    inner = diverging_inner_problem(replace(near.branch, singularity=_singularity(truncation)))
    first = inner_terms(inner, order + 1)[order]
    if inner.power != near.power or first == 0:
        raise UnsupportedError(f"the forcing of the order-{order} model is weaker at the branch point than its term")
    rescaled = multiplied_out(substitute(inner.equation.expression, {U: first * U / z**order}, z))
    equation = InnerEquation(normalised(rescaled, 1 / z), U, sp.S.One)
    return replace(inner, equation=equation, size=first * leading_factor(inner) * c, offset=order)


def leading_factor(inner: Inner) -> sp.Rational:
    """The inner solution's size over that of the Stokes wave: the first coefficient of q̄/(c t^p) in 1/z."""
    return inner.branch.singularity.number(inner.size / c)
