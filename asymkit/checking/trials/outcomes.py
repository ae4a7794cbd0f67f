"""What a trial shows of a claim: that it fails at some point, or holds and constrains its subject, or neither."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import flint
import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.checking.findings import AGREES, DIFFERS, UNDECIDED
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.worlds import NoValueError, Scene, Trial
from asymkit.notation.statements import Statement

FEWEST_DIGITS = 8
"""A claim that holds to fewer digits than these is undecided."""

_BEYOND_FINEST = 3
"""It must also hold to these beyond its faintest term and its longest denominator, since 1 + 1e-30 is not 1."""

_MOST_DIGITS = 50
"""That are reported. Beyond them the rounding of a trial's own arithmetic begins to count."""

_WHOLE_NUMBERS = sorted(range(-40, 41), key=abs)
"""The values that are tried for "some whole number"."""

_TURNS = (1, -1, 2, -2)
"""The multiples of 2πi by which a logarithm may be meant to differ from its principal value."""

_LEADING_DIGITS = 3
"""A claim holds at leading order if, very near the singularity, it holds to these."""


class Equation(NamedTuple):
    """One link of a claim."""

    left: sp.Expr
    right: sp.Expr

    @classmethod
    def of(cls, statement: Statement) -> "Equation":
        return cls(statement.left, statement.right)

    @property
    def gap(self) -> sp.Expr:
        """Left less right, with nothing cancelled."""
        return sp.Add(self.left, sp.Mul(-1, self.right, evaluate=False), evaluate=False)

    def replaced(self, rules: Mapping[sp.Expr, sp.Expr]) -> "Equation":
        return Equation(self.left.xreplace(rules), self.right.xreplace(rules))

    @property
    def names(self) -> set[str]:
        return {symbol.name for symbol in self.gap.free_symbols}


@dataclass(frozen=True)
class Outcome:
    """A verdict from one trial."""

    verdict: str
    digits: int | None = None
    """To how many it holds."""
    reason: str | None = None
    """Why it is undecided, or the point at which it fails."""
    is_idle: bool = False
    """Whether it is undecided because it holds whatever its subject may be."""
    is_rounded: bool = False
    """Whether the claim's decimals were taken as rounded."""
    failure: Scene | None = None
    """The scene in which it fails."""
    corrections: tuple[tuple[str, str], ...] = ()
    """If it fails only by its decimals: each that is wrong, with the right one."""


def tried(claim: Equation, trial: Trial, statement: Statement) -> Outcome:
    """The claim in every scene. One failure is enough, and otherwise the weakest scene decides."""
    outcomes = []
    for scene in trial.scenes:
        try:
            outcome = _in_scene(claim, trial, scene, statement)
        except NoValueError as error:
            outcome = Outcome(UNDECIDED, reason=str(error))
        if outcome.verdict == DIFFERS:
            return _at_leading_order(claim, trial) or outcome
        outcomes.append(outcome)
    weakest = min(outcomes, key=lambda outcome: (outcome.verdict == AGREES, outcome.is_idle, outcome.digits or 0))
    if weakest.verdict != AGREES:
        return weakest
    for scene in trial.outside:
        evaluation = Evaluation(scene)
        if _holding_form(claim, trial, evaluation):
            return Outcome(DIFFERS, reason=f"{_place(claim, statement, evaluation)} it holds, but should not.")
    return weakest


def _in_scene(claim: Equation, trial: Trial, scene: Scene, statement: Statement) -> Outcome:
    evaluation = Evaluation(scene)
    holding = _holding_form(claim, trial, evaluation)
    if holding is None:
        # A scene can refute only if it bears out the derived equation, which a branch cut may prevent.
        if balls.is_clearly_nonzero(evaluation(statement.expression)) and not trial.is_variant:
            raise NoValueError("the derived equation could not be confirmed at the points where it was tried")
        return Outcome(DIFFERS, reason=failure(claim, statement, trial, evaluation), failure=scene)

    gap = evaluation(holding.gap)
    disturbed = Evaluation(scene, trial.subject)
    disturbed.known = evaluation.known
    response = disturbed(holding.gap)
    if not balls.is_clearly_nonzero(response):
        sides = abs(evaluation(holding.left)) + abs(evaluation(holding.right)) + 1
        if balls.digits_above(flint.acb(sides), gap) < FEWEST_DIGITS:
            raise NoValueError("it could not be evaluated accurately enough, as happens if an integral diverges")
        reason = f"{scene.where} it holds whatever {trial.subject[0]} may be, so it says nothing of that"
        return Outcome(UNDECIDED, reason=reason, is_idle=True)

    digits = min(balls.digits_above(response, gap), _MOST_DIGITS)
    finest = max(_depth(holding.gap, evaluation), _longest_denominator(claim))
    if digits < max(FEWEST_DIGITS, finest + _BEYOND_FINEST):
        raise NoValueError("it holds as far as it could be evaluated, but some part of it is too small to show")
    return Outcome(AGREES, math.floor(digits))


def _holding_form(claim: Equation, trial: Trial, evaluation: Evaluation) -> Equation | None:
    """The claim as it holds in a scene, if it does."""
    for form in _forms(claim, trial, evaluation):
        if not balls.is_clearly_nonzero(evaluation(form.gap)):
            return form
    return None


def _forms(claim: Equation, trial: Trial, evaluation: Evaluation) -> Iterator[Equation]:
    """With each value of "some whole number"; or as it stands, and then with a logarithm on another branch."""
    if trial.whole_number and trial.whole_number.name in claim.names:
        for value in _WHOLE_NUMBERS:
            yield claim.replaced({trial.whole_number: evaluation.standing_for(value)})
        return
    yield claim
    logarithms = [part for part in _outermost(claim.gap) if isinstance(part, sp.log) and not part.is_number]
    for logarithm, turns in product(logarithms, _TURNS):
        if not evaluation(logarithm).imag.contains(0):
            yield claim.replaced({logarithm: logarithm + 2 * turns * sp.pi * sp.I})


def _outermost(expression: sp.Expr) -> Iterator[sp.Expr]:
    """Its parts that lie in no integral, sum or index, and so have values at the point."""
    yield expression
    if not isinstance(expression, Int | Total | Element):
        for part in expression.args:
            yield from _outermost(part)


def _depth(expression: sp.Expr, evaluation: Evaluation) -> float:
    """How many digits it takes for the faintest part of an expression to show: 30 for q₀ (1 + 1e-30 q₁)."""
    if isinstance(expression, Total | Element) or expression.is_Atom:
        return 0
    if isinstance(expression, Int):
        return _depth(expression.args[0], evaluation)
    if expression.is_Function and expression.is_number:
        value = complex(evaluation(expression))
        # As tanh 100 is, which no trial could tell from 1.
        if value.real > 1 / 2 and abs(value - round(value.real)) < 10**-FEWEST_DIGITS:
            return math.inf
    depths = {part: _depth(part, evaluation) for part in expression.args}
    if expression.is_Add:
        terms = {part: evaluation(part) for part in expression.args}
        largest = flint.acb(max(abs(value).mid() for value in terms.values()))
        for part, value in terms.items():
            if balls.is_clearly_nonzero(value):
                depths[part] += balls.digits_above(largest, value)
    return max(depths.values())


def _longest_denominator(claim: Equation) -> float:
    return max((math.log10(number.q) for number in claim.gap.atoms(sp.Rational)), default=0)


def _at_leading_order(claim: Equation, trial: Trial) -> Outcome | None:
    """A claim may keep corrections to a leading-order form, which cannot be judged by that form."""
    terms = [*sp.Add.make_args(claim.left), *sp.Add.make_args(claim.right)]

    def digits_in(scene: Scene) -> float:
        evaluation = Evaluation(scene)
        size = max(abs(evaluation(term)).mid() for term in terms)
        return balls.digits_above(flint.acb(size), evaluation(claim.gap))

    try:
        digits = min(map(digits_in, trial.limits), default=0)
    except NoValueError:
        return None
    if digits < _LEADING_DIGITS:
        return None
    # A product of the true terms, as in u = u₀ U, has no corrections of its own.
    is_product = not sp.Tuple(*claim).has(sp.Add, sp.Function)
    if is_product and claim.names & set(trial.subject):
        return Outcome(AGREES, math.floor(min(digits, _MOST_DIGITS)))
    return Outcome(UNDECIDED, reason="it holds at leading order, but has corrections that are not derived here")


def failure(
    claim: Equation, statement: Statement, trial: Trial, evaluation: Evaluation, gap: sp.Expr | None = None
) -> str:
    """A sentence that gives the point at which a claim fails. `gap` is what it is out by, if that is known."""
    place = _place(claim, statement, evaluation)
    if trial.whole_number and trial.whole_number.name in claim.names:
        return f"{place} it holds for no whole number {trial.whole_number}."
    left, right = (balls.shown(evaluation(side)) for side in claim)
    if left == right:
        return f"{place} its sides differ by {balls.shown(evaluation(gap or claim.gap))}."
    return f"{place} its left side is {left}, and its right side is {right}."


def _place(claim: Equation, statement: Statement, evaluation: Evaluation) -> str:
    """As in "At phi = 0.13, a = 1, on the wave of energy 0.4,"."""
    scene = evaluation.scene
    values = {}
    if scene.world.variables and _varies(claim, scene):
        name = scene.world.moving[0] if callable(scene.point) else scene.world.variables[-1]
        values[name] = _short(evaluation(sp.Symbol(name)))
    names = claim.names | Equation.of(statement).names
    for name, value in scene.parameters.items():
        if name in names:
            values[name] = str(value) if value.is_Integer or not value.is_Rational else _short(evaluation(value))
    listed = ", ".join(f"{name} = {value}" for name, value in values.items())
    return f"At {listed}, {scene.where}," if listed else f"{scene.where[0].upper()}{scene.where[1:]},"


def _varies(claim: Equation, scene: Scene) -> bool:
    moving = {*scene.world.variables, *scene.world.moving}
    parts = list(_outermost(claim.gap))
    limits = [limit for part in parts if isinstance(part, Int) for limit in part.args[1:]]
    symbols = [part for part in [*parts, *sp.Tuple(*limits).free_symbols] if part.is_Symbol]
    return any(isinstance(symbol, Jet) or symbol.name in moving for symbol in symbols) or claim.gap.has(Element)


def _short(value: flint.acb) -> str:
    """A parameter, without the zeros that end a short decimal."""
    return re.sub(r"(\.\d*?)0+(?!\d)", lambda match: match[1].rstrip("."), balls.shown(value))
