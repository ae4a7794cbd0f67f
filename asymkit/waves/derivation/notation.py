"""What the steps share: how their equations are written."""

from collections.abc import Iterable, Mapping

import sympy as sp

from asymkit.algebra.expansion import Definitions, needed
from asymkit.algebra.jets import Int
from asymkit.asymptotics.report import Reporter
from asymkit.notation.statements import Statement, defining
from asymkit.results import Frozen
from asymkit.waves.equations import Equations
from asymkit.waves.theory.late_orders import fstar
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import a, either_side, f

Items = list[str | Statement]


def sided(expression: sp.Expr) -> sp.Expr:
    """An expression for a = 1 written for a = ±1, whose branch point is a f*."""
    return either_side(expression).xreplace({fstar: a * fstar})


def reporter(equations: Equations, given: Mapping[sp.Expr, sp.Expr] | None = None) -> Reporter:
    """Writes the method's statements for both signs of a."""
    return Reporter(wave_problem(equations), sided, given=Frozen(given))


def over_period(integrand: sp.Expr) -> sp.Expr:
    """The integral from trough to trough."""
    return Int(integrand, -sp.S.Half, sp.S.Half)


def named_coefficients(definitions: Definitions, expressions: Iterable[sp.Expr]) -> Items:
    """The definitions of the names that these expressions use, if they use any."""
    used = tuple((name, sided(value)) for name, value in needed(definitions, expressions))
    if not used:
        return []
    return ["The named coefficients of products are:", *defining(used, f)]
