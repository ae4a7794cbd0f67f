"""A claim that gives a solution in place of its differential equation."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from asymkit.algebra.jets import Jet, jets_of, solve_linear
from asymkit.checking.findings import AGREES
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation, Outcome, tried
from asymkit.checking.trials.worlds import Definition, Rule, Site, Trial, Value
from asymkit.errors import UnsupportedError
from asymkit.notation.statements import Statement

_SOLVED_BY = {"branch": "singulant", "growth": "amplitude"}
"""The equations of one branch, whose solutions are named for the general ones."""


def solutions_of(equation: Statement, statements: Mapping[str, Statement]) -> list[Statement]:
    """The derived solutions of an equation. One may hold an integral along a path that no trial can follow."""
    stem, _, label = equation.name.partition("_")
    name = f"{_SOLVED_BY.get(stem, stem)}_solution"
    pattern = f"{name}_{re.escape(label)}" if label else f"{name}(_[0-9]+)?"
    return [one for key, one in statements.items() if key == one.name and re.fullmatch(pattern, key)]


def as_solution(claim: Equation, trial: Trial) -> Outcome | None:
    """The outcome if the claim is u = something that solves the trial's equation, though it is not the real u.

    That will do if the equation fixes no one solution, or if the claim leaves an open constant in it.
    """
    equation = trial.equation
    if equation is None or not (trial.any_solution or claim.names & trial.open_constants):
        return None
    u = Jet(trial.subject[0])
    if jets_of(claim.gap, u) != [u]:
        return None
    try:
        solution = solve_linear(claim.left - claim.right, u)
        definitions: dict[str, Definition] = {u.name: Rule(solution)}
        for order in range(1, jets_of(equation.expression, u)[-1].order + 1):
            definitions[u.prime(order).name] = partial(_derivative, u.prime(order - 1))
        scenes = tuple(scene._replace(world=scene.world.having(definitions)) for scene in trial.scenes)
        # Zero solves a homogeneous equation, and is not what is meant.
        if not balls.is_clearly_nonzero(Evaluation(scenes[0])(solution)):
            return None
    except UnsupportedError:
        return None
    outcome = tried(Equation.of(equation), replace(trial, scenes=scenes, is_variant=True), equation)
    return outcome if outcome.verdict == AGREES else None


def _derivative(jet: sp.Expr, site: Site, length: int) -> Value:
    return balls.differentiated(site.series(jet, length + 1), length)
