"""The worlds of the water wave. Each is a computed wave, and the derived equations that define the rest from it.

One symbol means different things in different steps: q is the solution in (2.1), the cut series in (3.2), and a
power of t in Appendix B. So each group of steps has a world of its own.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.balance import t
from asymkit.algebra.jets import Jet, solve_linear, term
from asymkit.asymptotics.late_orders import Lambda, Q, chi, n
from asymkit.asymptotics.switching import argument, modulus
from asymkit.checking.trials.inner import InnerSeries
from asymkit.checking.trials.surface import ComputedWave
from asymkit.checking.trials.worlds import (
    Definition,
    Rule,
    World,
    constant,
    defined_by,
    either,
    general_term,
    solved_for,
    undefined,
    value_of,
)
from asymkit.notation.report import Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.waves.constants.constants import MEANINGS
from asymkit.waves.derivation.inner import exponent, regular
from asymkit.waves.derivation.notation import sided
from asymkit.waves.derivation.ripples import S, conjugate
from asymkit.waves.equations import B, F, H, q, theta, x_phi, y_phi
from asymkit.waves.theory.branch_point import branch_point, c, full_inner
from asymkit.waves.theory.late_orders import delta, fstar, multiplier
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import model_inner
from asymkit.waves.theory.surface import Hhat, a, f, phi

_VARIABLES = (f.name, phi.name)
"""On the surface they are the same."""

_FIELDS = (q, theta, H, F)

_DEFINED_OTHERWISE = ("F0", "F1", "G", "gamma")
"""The constants that are terms of a series, or have an equation."""


@dataclass(frozen=True)
class WaveWorlds:
    """The worlds of one model, or of the full problem, on one computed `wave`."""

    steps: Mapping[str, Step]
    truncation: Truncation
    full: bool
    wave: ComputedWave

    @cached_property
    def statements(self) -> Mapping[str, Statement]:
        return statements_of(self.steps.values())

    def rules(self, *names: str) -> dict[str, Rule]:
        """From these statements, as far as the problem has them."""
        return defined_by(self.statements[name] for name in names if name in self.statements)

    def named_in(self, step: str) -> dict[str, Rule]:
        """From the statements of a step that are called by the symbol that they define."""
        statements = self.steps[step].statements.values()
        return defined_by(one for one in statements if one.left.is_Symbol and one.left.name == one.name)

    @cached_property
    def inner(self) -> InnerSeries:
        problem = full_inner(self.truncation.equations) if self.full else model_inner(self.truncation)
        return InnerSeries(problem.equation)

    @cached_property
    def numbers(self) -> World:
        """The exact numbers of the analysis, which hold in every world."""
        rules = self.rules("exponent", "gamma", "leading", "jump")
        units = {symbol.name: Rule(value) for symbol, value in self.statements["energy"].given.items()}
        return World(_VARIABLES, {**rules, **units}, {"qhat": self.inner.family()})

    @cached_property
    def constants(self) -> dict[str, Definition]:
        """f*, c, L and Λ of this wave. Q_regular follows from them by matching."""
        problem = "full" if self.full else "model"
        value = self.wave.constants(self.truncation)
        upper = Jet("c_upper")
        matched = self.statements["matching"].right * regular / Lambda
        return {
            fstar.name: constant(lambda: self.wave.branch_point),
            upper.name: constant(lambda: value("c")),
            # The two branch points are each other's mirror images.
            c.name: Rule(sp.re(upper) + a * sp.I * sp.im(upper)),
            "L": constant(lambda: value(f"limit_{problem}")),
            Lambda.name: constant(lambda: value(f"lambda_{problem}")),
            regular.name: Rule(matched, "matching"),
            t.name: Rule(f - a * fstar),
            **{name: constant(partial(value, name)) for name in MEANINGS if name not in _DEFINED_OTHERWISE},
        }

    @cached_property
    def surface_rules(self) -> dict[str, Rule]:
        """x′, y, y′ and the energy, from q and θ; and Ĥ, from the two forms of the boundary-integral relation."""
        on_surface = value_of(sp.log(q), self.statements["boundary_integral"])
        off_surface = self.statements["continued"].expression.xreplace({sp.log(q): on_surface})
        return {
            **self.rules("elevation", "energy"),
            "x'": Rule(x_phi),
            "y'": Rule(y_phi),
            Hhat.name: Rule(solve_linear(off_surface, Hhat), "continued"),
        }

    def solution(self, wave: ComputedWave) -> World:
        """(2.1) to (2.6), on a solution of the full problem."""
        fields = {field.name: wave.term(field, 0) for field in _FIELDS}
        transform = solved_for(H, self.statements["boundary_integral"])
        world = self.numbers.having(fields, transform, self.surface_rules)
        return replace(world, surface=wave, held=("y",))

    @cached_property
    def _transforms(self) -> dict[str, Rule]:
        """H₀, H₁, ..., from the terms of q. They then follow a change in those."""
        rules: dict[str, Rule] = {}
        for name, statement in self.steps["orders"].statements.items():
            if name.startswith("boundary_integral"):
                rules |= solved_for(statement.unknowns[0], statement)
        return rules

    def _continued_transform(self, index: int) -> Rule:
        """Ĥₙ, since Ĥ is linear in H and θ."""
        rule = self.surface_rules[Hhat.name]
        return rule._replace(value=rule.value.xreplace({field: term(field, index) for field in _FIELDS}))

    @cached_property
    def series(self) -> World:
        """The terms of the series, with q, θ and F cut after N of them; and χ, Q and the ripple as derived."""
        order = self.truncation.order
        families = {field.name: partial(self.wave.term, field) for field in _FIELDS}
        cut = {field.name: Rule(sum(B**k * term(field, k) for k in range(order))) for field in _FIELDS}
        derived = self.rules("energy0", "leftover_bernoulli", "leftover_integral", "forcing", "energy_forcing")
        late = self.rules("singulant_solution", "amplitude_solution", "phase", "ripple")
        others: dict[str, Definition] = {
            # Outside the remainder equation, it is that of the Stokes wave.
            Hhat.name: self._continued_transform(0),
            modulus.name: Rule(sp.Abs(chi)),
            argument.name: Rule(sp.arg(chi)),
            S.name: Rule(multiplier(), "ripple"),
            conjugate.name: Rule(sp.conjugate(self.statements["ripple"].right - conjugate, evaluate=False)),
            **{name: undefined(f"{name} has a meaning only near the branch point") for name in ("z", "U")},
        }
        groups = (self.constants, self.surface_rules, cut, self._transforms, self.named_in("orders"), derived, late)
        world = self.numbers.having(*groups, others, **families, Hhat=self._continued_transform)
        return replace(world, surface=self.wave, moving=(t.name,), held=("y", regular.name))

    def with_late_terms(self, first: int, statement: Statement | None = None) -> World:
        """With qₙ from the index `first` on as the `statement` gives it, which by default is (5.3)."""
        late = general_term(statement or self.statements["late_terms"], first)
        return self.series.having(q=either(late, self.series.families["q"]))

    @cached_property
    def induced(self) -> World:
        """(5.10) and (5.11): Fₙ diverges, and qₙ has the same form with Q in place of δ."""
        alpha, Delta = sp.symbols("alpha Delta")
        growth = sp.gamma(n + alpha) / Delta ** (n + alpha)
        families = {}
        for field, prefactor in ((q, Q), (F, delta)):
            late = general_term(Statement("", term(field, n), prefactor * growth), first=2)
            families[field.name] = either(late, self.series.families[field.name])
        return self.series.having(self.rules("induced_solution"), **families)

    def _near_branch_point(self, field: Jet, index: int) -> Definition:
        """The leading form of a term. From the N-th on, the model has its own q and no θ."""
        if self.full or index < self.truncation.order:
            return Rule(sided(branch_point(self.truncation.equations, index + 1).near(term(field, index))))
        rule = general_term(self.statements["outer_limit"], first=0)(index)
        return rule if rule and field == q else undefined(f"the model has no {term(field, index)}")

    @cached_property
    def local(self) -> World:
        """Appendix B: every term at leading order in t."""
        statements = self.steps["local"].statements
        q0, theta0 = term(q, 0), term(theta, 0)
        forms = defined_by(one for one in statements.values() if one.name.startswith("local_"))
        off_surface = self.statements["continued"].expression.xreplace({q: q0, theta: theta0})
        sine = value_of(sp.sin(theta0), self.statements["bernoulli0"])
        rules: dict[Any, Definition] = {
            **forms,
            # Its rounding would hide the small distances t.
            fstar.name: constant(lambda: flint.acb(self.wave.branch_point.mid())),
            q0.name: Rule(c * t**exponent, "local_q0"),
            theta0.name: Rule(solve_linear(off_surface, theta0), "continued"),
            Hhat.name: Rule(sp.log(statements["local_balance"].right), "local_balance"),
            term(Hhat, 0).name: Rule(Hhat),
            # Each of these is one exponential of θ₀, without the other, which is smaller.
            sp.cos(theta0): Rule(statements["local_cos"].right, "local_cos"),
            sp.sin(theta0): Rule(sine, "bernoulli0"),
        }
        scaling = self.rules("inner_variable", "inner_scaling")
        families = {field.name: partial(self._near_branch_point, field) for field in (q, theta)}
        groups = (self.constants, self._transforms, scaling, rules)
        world = self.numbers.having(*groups, **families, F=self.series.families["F"])
        return replace(world, moving=(t.name,), held=(regular.name,))
