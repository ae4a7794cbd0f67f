"""The water wave as a problem for the method.

Off the real axis, θ follows from q and Ĥ. Ĥ is an integral along the surface, so it and F are analytic wherever q
is singular. That makes Bernoulli's equation (2.6a) a scalar ODE for q. For water, (2.6b) gives

    θ = i (log q - Ĥ).
"""

from collections.abc import Sequence
from functools import cache, cached_property

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.asymptotics.problem import Problem
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.theory.surface import Hhat, f, surface, without_angle


class SymbolicProblem(Problem):
    """A problem in f and B whose terms have no closed forms, and so stay symbols."""

    variable = f
    small = B

    def nonzero(self, expressions: Sequence[sp.Expr]) -> list[bool]:
        return [multiplied_out(expression) != 0 for expression in expressions]


class WaveProblem(SymbolicProblem):
    """The full problem, (2.6), for a = 1."""

    unknown = q
    regular = (F, Hhat)

    def __init__(self, equations: Equations) -> None:
        self.equation = surface(equations).bernoulli
        self.companions = {theta: surface(equations).angle}

    @cached_property
    def scalar_equation(self) -> sp.Expr:
        """In q and Ĥ alone, with no power of q in a denominator."""
        in_speed = without_angle(self.equation, dict(self.companions))
        parts = sp.Add.make_args(in_speed)
        lowest = min(part.as_powers_dict().get(q, 0) for part in parts)
        return sp.Add(*(part / q**lowest for part in parts))

    def has_term(self, index: int) -> bool:
        return True


@cache
def wave_problem(equations: Equations) -> WaveProblem:
    """One for each set of equations, so that the method's steps are taken once."""
    return WaveProblem(equations)
