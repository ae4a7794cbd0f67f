"""The inner problem of the order-N model: (B.2) for N = 2. The model goes through the method like any other ODE.

Near the branch point, with z = χ/B as in (B.1a),

    q̄ = leading · c t^p z^(-N) U(z),        U = Σ q̂ₙ z^(-n),        q̂₀ = 1.

For water and N = 2 the factor `leading` is -9/10, and these are (B.1b) and (B.3).
"""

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
        # F̄ is a constant, so at the branch point only its first term can matter.
        eigenvalue = B**self.order * term(F, self.order)
        self.equation = (linear.left - linear.forcing).xreplace({Fbar: eigenvalue})

    def has_term(self, index: int) -> bool:
        return index >= self.order


def model_singularity(truncation: Truncation) -> BranchPoint:
    """The model's coefficients hold the first N terms of the full problem, and so share its branch point."""
    rules = dict(branch_point(truncation.equations, truncation.order).rules)
    point = BranchPoint(truncation.equations, RemainderProblem(truncation), rules)
    # The point shares this dictionary, so each name is known by the time that a later definition uses it.
    for name, value in model(truncation).definitions:
        rules[name] = point.near(value)
    return point


@cache
def model_inner(truncation: Truncation) -> Inner:
    """Scaled as in the paper: the solution's first term is taken out, so that U starts from 1 and is forced by 1/z."""
    order = truncation.order
    near = local(truncation.equations)
    branch = replace(near.branch, singularity=model_singularity(truncation))
    inner = diverging_inner_problem(branch)
    # The series of q̄ starts at B^N, and so its inner series at z^(-N).
    first = inner_terms(inner, order + 1)[order]
    if inner.power != near.power or first == 0:
        raise UnsupportedError(f"the forcing of the order-{order} model is weaker at the branch point than its term")
    rescaled = substitute(inner.equation.expression, {U: first * U / z**order}, z)
    expression = normalised(multiplied_out(rescaled), 1 / z)
    equation = InnerEquation(expression, U, sp.S.One)
    size = first * leading_factor(inner) * c
    return replace(inner, equation=equation, size=size, offset=order)


def leading_factor(inner: Inner) -> sp.Rational:
    """The inner solution's size over that of the Stokes wave: the first coefficient of q̄/(c t^p) in 1/z.

    It is the -9/10 of (5.6) and (B.5) for the paper's model, and 1 for the full problem.
    """
    return inner.branch.singularity.number(inner.size / c)
