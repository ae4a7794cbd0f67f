"""The trial of each equation of a user's problem, on its own terms, singulant and inner series."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.expansion import expand_in, needed
from asymkit.algebra.jets import Int, Jet, jets_of, solve_linear, term
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.late_orders import Q, chi, in_powers_of_slope, n
from asymkit.asymptotics.letters import letters_for
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.inner import InnerSeries
from asymkit.checking.trials.worlds import (
    Definition,
    Family,
    Rule,
    Scene,
    Site,
    Trial,
    Value,
    World,
    constant,
    defined_by,
    either,
    general_term,
    index_of,
    latest_term,
    undefined,
)
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.odes.analysis import Analysis
from asymkit.odes.posing import PosedProblem
from asymkit.odes.verdict import Status

_SETTINGS = (("0.07", "0.03", 2), ("-0.11", "0.017", 3), ("0.04", "0.05", 4))
"""For each scene: its offset from the point of evaluation, as a share of the distance to the nearest singularity; ε;
and n, in steps of the series. The closed forms have been confirmed at that point, and so hold on its side of a cut."""

_VERY_NEAR = sp.Rational(1, 10**24)
"""A share of the way from the singularity at which the corrections to a leading-order form do not show."""

_LATE = 60
_MOST_TERMS = 24
"""Terms are computed up to the second index, and are free from there to the first, where late terms start."""

_NEWTON_STEPS = 12
"""From a root that is good to a tenth, this is ample for the working precision."""


class OdeTrials:
    """The trials of the equations of one `analysis`."""

    def __init__(self, problem: PosedProblem, analysis: Analysis) -> None:
        self._problem = problem
        self._analysis = analysis
        self._statements = statements_of(analysis.steps.values())
        self._letters = letters_for(problem)
        self._step = analysis.steps["expansion"].values["step"]
        self._order_equation = cache(self._equation_at_order)
        self._inner = cache(self._inner_series)

    def __call__(self, statement: Statement, entry: int) -> list[Trial]:
        """The ways in which a claim may be meant. One about all branches may speak of any, but first of `entry`."""
        step = next(step for step in self._analysis.steps.values() if statement.name in step.statements)
        if step.name == "expansion":
            return [self._of_expansion(statement)]
        if statement.name == "late_order":
            return self._of_late_order(statement)
        if step.name != "late_orders":
            name, _, label = statement.name.rpartition("_")
            return self._of_contribution(statement, name, int(label))
        count = len(self._analysis.late_terms)
        entries = sorted(range(1, count + 1), key=lambda other: other != entry)
        worlds = [self._branch(other) for other in entries] or self._every_root()
        return [self._of_branch(statement, world) for world in worlds]

    @cached_property
    def _at(self) -> sp.Expr:
        return _exactly(self._analysis.at)

    def _scenes(self, world: World, late: int = 0) -> tuple[Scene, ...]:
        distances = (abs(complex(row["location"]) - complex(self._at)) for row in self._analysis.singularities)
        room = sp.Rational(f"{min([*distances, 1]):.1e}")
        scenes = []
        for offset, small, steps in _SETTINGS:
            parameters = {self._problem.small.name: sp.Rational(small), "n": sp.Integer(late + steps * self._step)}
            scenes.append(Scene(world, self._at + sp.Rational(offset) * room, parameters, "on the solution"))
        return tuple(scenes)

    def _equation_at_order(self, index: int) -> tuple[Jet, sp.Expr]:
        """The highest derivative of uₙ in the equation at its order, and the value that this gives it."""
        u = self._problem.unknown
        expansion = expand_in([self._statements["equation"].expression], self._problem.small, [u], index)
        (equation,) = expansion.orders[index]
        for name, value in reversed(needed(expansion.definitions, [equation])):
            equation = equation.xreplace({name: value})
        highest = jets_of(equation, term(u, index))[-1]
        return highest, solve_linear(equation, highest)

    def _terms_of(self, order: int) -> Family:
        """uₙ from its closed form or as zero, and otherwise its derivative of this `order` if the equation gives it."""
        u = self._problem.unknown

        def definition(index: int) -> Definition | None:
            name = term(u, index).name
            if name in self._statements or index % self._step:
                value = self._statements[name].right if name in self._statements else sp.S.Zero
                return None if order else Rule(value, name)
            if index > _MOST_TERMS:
                return None
            highest, value = self._order_equation(index)
            return Rule(value) if highest.order == order else None

        return definition

    @cached_property
    def _outer(self) -> World:
        """The terms of the series."""
        u = self._problem.unknown
        highest = jets_of(self._statements["equation"].expression, u)[-1].order
        families = {u.prime(j).name: self._terms_of(j) for j in range(highest + 1)}
        return World((self._problem.variable.name,), families=families)

    def _of_expansion(self, statement: Statement) -> Trial:
        u = self._problem.unknown
        if statement.name == "equation":
            return Trial(self._scenes(self._solution(statement)), (u.name,), equation=statement, any_solution=True)
        subject = term(u, index_of(statement.name))
        # A term that solves a differential equation is fixed only if the user has given it.
        equation = self._statements.get(f"order{index_of(statement.name)}")
        is_open = equation is not None and (statement.name.startswith("order") or self._problem.first is None)
        world = self._outer
        if statement.name.startswith("order"):
            highest, value = self._order_equation(index_of(statement.name))
            own = {u.name: lambda index: None if term(u, index) == subject else self._outer.families[u.name](index)}
            world = world.having({highest.name: Rule(value)}, **own)
        return Trial(self._scenes(world), (subject.name,), equation=equation, any_solution=is_open)

    def _solution(self, statement: Statement) -> World:
        """A solution of the whole equation that starts close to the leading order, where its roots are the user's."""
        u = self._problem.unknown
        jets = jets_of(statement.expression, u)
        near = term(u, 0) + self._problem.small * self._problem.variable**2 / 7
        starts = {u.prime(j).name: near if j == 0 else term(u.prime(j), 0) + 1 for j in range(jets[-1].order)}
        highest = {jets[-1].name: Rule(solve_linear(statement.expression, jets[-1]), statement.name)}
        return replace(self._outer.having(highest), starts=starts)

    def _of_late_order(self, statement: Statement) -> list[Trial]:
        """Late terms that obey the equation. Or else the whole equation at order n is meant, or its solution."""
        u = self._problem.unknown.name
        ((name, latest),) = latest_term(statement, u, first=_LATE).items()
        world = self._outer.having(**{name: either(latest, self._outer.families[name])})
        subject = (f"{u}[n]",)
        branches = [self._branch(entry + 1) for entry in range(len(self._analysis.late_terms))]
        variants = [self._scenes(self._outer), *(self._scenes(branch, _LATE) for branch in branches)]
        if len(branches) > 1:
            variants.append(self._scenes(self._outer.having(**{u: partial(self._of_all_branches, branches)}), _LATE))
        return [Trial(self._scenes(world, _LATE), subject), *(Trial(one, subject, is_variant=True) for one in variants)]

    def _of_all_branches(self, branches: Sequence[World], index: int) -> Definition | None:
        """A late term, as the sum of what each branch adds to it."""
        u = self._problem.unknown

        def total(site: Site, length: int) -> Value:
            places = (Evaluation(Scene(branch, lambda: site.x, {}, "")).home for branch in branches)
            return sum(place.series(term(u, index), length) for place in places)

        return total if index > _MOST_TERMS else self._outer.families[u.name](index)

    def _own(self, entry: int) -> dict[str, Statement]:
        """The equations of one contribution, by their names without its number."""
        statements = self._analysis.steps[f"contribution_{entry}"].statements
        return {name.removesuffix(f"_{entry}"): statement for name, statement in statements.items()}

    def _slope(self, guess: complex, site: Site, length: int) -> Value:
        """The root χ′ of the singulant equation that is near `guess`, by Newton's method on its series."""
        coefficients = [site.series(part, length) for part in self._singulant_polynomial]
        root = flint.acb(guess)
        for _ in range(_NEWTON_STEPS):
            value = sum(part * balls.power(root, flint.acb(j)) for j, part in enumerate(coefficients))
            rate = sum(j * part * balls.power(root, flint.acb(j - 1)) for j, part in enumerate(coefficients) if j)
            root -= value / rate
        return root

    @cached_property
    def _singulant_polynomial(self) -> list[sp.Expr]:
        return in_powers_of_slope(self._statements["singulant"].expression)

    @cached_property
    def _growth(self) -> sp.Expr:
        """Q′/Q on any branch."""
        return solve_linear(self._statements["amplitude"].expression, Q.prime()).xreplace({Q: 1})

    def _every_root(self) -> list[World]:
        """Where nothing contributes, each root χ′ is a branch, with χ and Q fixed by nothing."""
        at = Evaluation(Scene(self._outer, self._at, {}, ""))
        roots = np.roots([complex(at(part)) for part in reversed(self._singulant_polynomial)])
        growth = {Q.prime().name: Rule(self._growth * Q, "amplitude")}
        return [self._outer.having(growth, {chi.prime().name: partial(self._slope, complex(root))}) for root in roots]

    def _branch(self, entry: int) -> World:
        """χ and Q of one contribution: by their closed forms, or by quadrature from their values at the point."""
        x = self._problem.variable
        letters = self._letters
        found = self._analysis.late_terms[entry - 1]
        at_point = {name: sp.Symbol(f"{name} at the point") for name in ("chi", "prefactor")}
        rules: dict[str, Definition] = {
            **{symbol.name: _measured(getattr(found, name)) for name, symbol in at_point.items()},
            letters.x0.name: self._singularity(entry),
            letters.t.name: Rule(x - letters.x0),
            chi.prime().name: partial(self._slope, complex(found.slope)),
            chi.name: Rule(at_point["chi"] + Int(chi.prime(), self._at, x)),
            Q.name: Rule(at_point["prefactor"] * sp.exp(Int(self._growth, self._at, x))),
        }
        if self._analysis.check.status == Status.CONTRADICTED:
            rules[at_point["prefactor"].name] = undefined("the late terms fail their self-check, so Q is not known")
        own = self._own(entry)
        names = ("branch", "gamma", "amplitude_solution", "inner_variable", "switched")
        rules |= defined_by(own[name] for name in names if name in own)
        singulant = own.get("singulant_solution")
        if singulant and not singulant.right.has(Int):
            rules |= defined_by([singulant])
        if amplitude := own.get("amplitude_solution"):
            shape = amplitude.right.xreplace({letters.Lambda: 1, x: self._at})
            rules[letters.Lambda.name] = Rule(at_point["prefactor"] / shape)
        rules[letters.U.name] = undefined(f"{letters.U} has a meaning only near the singularity")
        u = self._problem.unknown
        ansatz = Statement("", term(u, n), Q * sp.gamma(n + letters.gamma) / chi ** (n + letters.gamma))
        terms = either(general_term(ansatz, first=_MOST_TERMS + 1), self._outer.families[u.name])
        return replace(self._outer.having(rules, **{u.name: terms}), moving=(letters.t.name,))

    def _singularity(self, entry: int) -> Definition:
        exact = self._own(entry)["inner_variable"].given.get(self._problem.variable)
        if exact is None:
            return _measured(self._analysis.late_terms[entry - 1].singularity)
        return Rule(exact - self._letters.t)

    def _of_branch(self, statement: Statement, world: World) -> Trial:
        head = statement.unknowns[0] if statement.unknowns else statement.left
        equation = statement if isinstance(head, Jet) and head.order else None
        is_open = not self._analysis.late_terms
        return Trial(self._scenes(world, _LATE), (head.name.rstrip("'"),), equation=equation, any_solution=is_open)

    def _inner_series(self, entry: int) -> InnerSeries:
        letters = self._letters
        expression = self._own(entry)["inner"].expression
        plain = {jet: U.prime(jet.order) for jet in jets_of(expression, letters.U)}
        first = self._analysis.steps[f"contribution_{entry}"].values["inner_start"]
        return InnerSeries(InnerEquation(expression.xreplace({**plain, letters.z: z}), U, first))

    def _of_contribution(self, statement: Statement, name: str, entry: int) -> list[Trial]:
        letters = self._letters
        numbers = World((), defined_by([self._own(entry)["gamma"]]))
        if name == "inner":
            return [self._inner(entry).equation_trial(numbers, letters.z.name, letters.U.name, [{}])]
        if name == "recurrence":
            return [self._inner(entry).recurrence_trial(numbers, [letters.U.name], [{}])]
        if name in ("inner_variable", "inner_scaling"):
            return [self._near_singularity(statement, entry)]
        return [self._of_branch(statement, self._branch(entry))]

    def _near_singularity(self, statement: Statement, entry: int) -> Trial:
        """On the way from the singularity to the point of evaluation, with χ at leading order."""
        variable = self._own(entry)["inner_variable"]
        leading = {chi.name: Rule(self._problem.small * variable.right, variable.name)}
        forms = defined_by([variable, self._own(entry)["inner_scaling"]])
        world = self._branch(entry).without(chi.prime().name, self._letters.U.name).having(forms, leading)
        scenes = self._scenes(world)

        def towards(scene: Scene, share: sp.Expr) -> Scene:
            def point() -> flint.acb:
                at = Evaluation(scene)
                return at(self._letters.x0 + share * (self._at - self._letters.x0))

            return scene._replace(point=point, where="in the leading-order forms")

        near = tuple(towards(scene, abs(sp.Rational(one[0]))) for scene, one in zip(scenes, _SETTINGS, strict=True))
        return Trial(near, (statement.left.name,), limits=tuple(towards(scene, _VERY_NEAR) for scene in scenes))


def _exactly(number: Any) -> sp.Expr:
    """The decimal that a checked number shows."""
    real, imaginary = number.parts
    return sp.Rational(str(real)) + sp.I * sp.Rational(str(imaginary))


def _measured(number: Any) -> Definition:
    return constant(lambda: balls.to_digits(number, number.digits))
