"""The symbols in which claims are written, with the other names that they go by."""

from collections.abc import Mapping

import sympy as sp

from asymkit.algebra.jets import DUMMY
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.letters import letters_for
from asymkit.checking.subject import symbols_of
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.statements import Statement
from asymkit.odes.posing import PosedProblem
from asymkit.waves.derivation.inner import qhat
from asymkit.waves.equations import F, H, q, theta
from asymkit.waves.theory.branch_point import c


def wave_symbols(statements: Mapping[str, Statement]) -> dict[str, sp.Expr]:
    """The symbols that all the equations of the waves share."""
    return {**symbols_of(statements.values()), "q": q, "s": DUMMY}


def wave_vocabulary(
    name: str, statements: Mapping[str, Statement], symbols: Mapping[str, sp.Expr], order: int
) -> Vocabulary:
    """For a claim about the equation `name` of the order-N model."""
    names = {**symbols, "N": sp.Integer(order), "c_a": c}
    series = {str(unknown): unknown for unknown in (q, theta, F, H, qhat)}
    # The inner unknown and its coefficients go by several names, in the paper and outside it.
    if name == "inner":
        names |= dict.fromkeys(("q", "qbar", "qhat", "u", "qinner", "q_inner", "qbar_inner"), U)
    if name == "recurrence":
        series |= dict.fromkeys(("qhat", "u", "U"), q)
    variable = statements[name].variable if name in statements else None
    return Vocabulary(names, variable, series)


def ode_vocabulary(name: str, statements: Mapping[str, Statement], problem: PosedProblem) -> Vocabulary:
    """For a claim about the equation `name` of a user's problem."""
    unknown = problem.unknown
    names = {**symbols_of(statements.values()), **problem.names}
    if _is_in_inner_variables(name):
        # The user's letter for the unknown then stands for the inner one, and z for the inner variable.
        letters = letters_for(problem)
        names |= {"z": letters.z, "U": letters.U, unknown.name: letters.U}
        series = dict.fromkeys(("U", "q", letters.U.name, unknown.name), letters.U)
    else:
        names[unknown.name] = unknown
        series = {unknown.name: unknown}
    variable = statements[name].variable if name in statements else None
    return Vocabulary(names, variable, series)


def constant_vocabulary(name: str) -> Vocabulary:
    """For a claim about a constant, which stands in it as the symbol of its name."""
    return Vocabulary({name: sp.Symbol(name)})


def _is_in_inner_variables(name: str) -> bool:
    """Whether it is an inner equation or its recurrence. `inner_variable` and `inner_scaling` hold outer ones too."""
    return name.startswith(("inner", "recurrence")) and not name.startswith(("inner_v", "inner_s"))
