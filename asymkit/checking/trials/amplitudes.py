"""The further amplitudes as the real thing, for the waves and a user's problem alike.

A claim may hold for every solution of their equations, whatever its constants. That is quick to try. Otherwise it must
hold for the true amplitudes. Those come from the rates of WKB and the matched corrections, and not from the equations.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import flint
import sympy as sp

from asymkit.algebra.expansion import Definitions
from asymkit.algebra.jets import Int, Jet, solve_linear, term
from asymkit.asymptotics.amplitudes import amplitude, rate
from asymkit.asymptotics.late_orders import Q
from asymkit.asymptotics.wkb import amplitudes
from asymkit.checking.trials.worlds import Definition, Rule, Scene, Trial, constant, solved_for, undefined
from asymkit.notation.statements import Statement


@dataclass(frozen=True)
class FurtherAmplitudes:
    """Q₁ to Q_count on one branch. A claim is about the last."""

    count: int
    statements: Mapping[str, Statement]
    """Their equations, the coefficients that those name, and any closed forms, by their names without a label."""
    scenes: tuple[Scene, ...]
    """In which χ, Q and the terms of the series are known."""
    C: sp.Symbol
    """The stem of the constants of integration."""

    def _equation(self, k: int) -> Statement:
        return self.statements[f"amplitude{k}"]

    def closed_form(self, k: int) -> Statement | None:
        """That of Qₖ, if one was found."""
        solution = self.statements.get(f"amplitude{k}_solution")
        return solution if solution and solution.left == amplitude(k) else None

    def _trial(self, rules: Mapping[str, Definition], starts: Mapping[str, sp.Expr]) -> Trial:
        named = {name: Rule(one.right, name) for name, one in self.statements.items() if str(one.left) == name}
        unknown = {}
        for k in range(1, self.count):
            C = term(self.C, k)
            unknown[C.name] = undefined(f"{C} depends on how {amplitude(k)} is written: put that itself in the claim")
        scenes = []
        for scene in self.scenes:
            world = scene.world.having(named, unknown, {term(Q, 0).name: Rule(Q)}, rules)
            scenes.append(scene._replace(world=replace(world, starts={**world.starts, **starts})))
        subject = (amplitude(self.count).name,)
        own_constant = frozenset([self.C.name, term(self.C, self.count).name])
        return Trial(tuple(scenes), subject, equation=self._equation(self.count), open_constants=own_constant)

    def with_any_constants(self) -> Trial:
        """Each Qₖ is some solution of its equation. Where closed forms are known, it is Q (Wₖ + C₁ Wₖ₋₁ + ... + Cₖ)."""
        rules: dict[str, Definition] = {}
        starts = {}
        C = [sp.S.One, *(term(self.C, k) for k in range(1, self.count + 1))]
        W = [sp.S.One]
        for k in range(1, self.count + 1):
            any_constant = sp.Symbol(f"any {C[k]}")
            if k < self.count and len(W) == k and (form := self.closed_form(k)):
                W.append(form.right.xreplace({Q: 1, **dict.fromkeys(C[1:], 0)}))
                rules[C[k].name] = Rule(any_constant)
                rules[amplitude(k).name] = Rule(Q * sp.Add(*(C[j] * W[k - j] for j in range(k + 1))))
            else:
                rules |= solved_for(amplitude(k).prime(), self._equation(k))
                starts[amplitude(k).name] = Q * any_constant
        return replace(self._trial(rules, starts), is_variant=True)

    def where_no_constant_is_known(self) -> Trial:
        """Any solution will then do. A claim that leaves out the amplitude before its own has chosen that one."""
        trial = self.with_any_constants()
        earlier = amplitude(self.count - 1).name if self.count > 1 else None
        return replace(trial, is_variant=False, any_solution=True, must_hold=earlier)

    def from_rates(self, rates: Definitions, start: sp.Expr, ratios: Callable[[], Sequence[flint.acb]] | None) -> Trial:
        """Σ Qₖ εᵏ = Q (1 + Σ ratios[k] εᵏ) exp ∫ (ε r₂ + ε² r₃ + ...) dx, from the point `start`.

        If the `ratios` are None, they are arbitrary.
        """
        variable = self._equation(1).variable
        orders = range(1, self.count + 1)
        rules: dict[str, Definition] = {name.name: Rule(value) for name, value in rates}
        exponents = [term(Jet("_exponent"), k) for k in orders]
        W = amplitudes(exponents)
        at_start = [sp.S.One, *(sp.Symbol(f"{amplitude(k)}/Q at the start") for k in orders)]
        put_in: dict[sp.Expr | None, sp.Expr] = {variable: start, **{amplitude(k): at_start[k] for k in (0, *orders)}}
        for k, exponent in zip(orders, exponents, strict=True):
            rules[exponent.name] = Rule(Int(rate(k + 1), start, variable))
            if ratios:
                rules[at_start[k].name] = constant(partial(_entry, ratios, k - 1))
            rules[amplitude(k).name] = Rule(Q * sp.Add(*(at_start[j] * W[k - j] for j in range(k + 1))))
            # A constant has the meaning that its closed form gives it.
            form = self.closed_form(k)
            if form and form.right.has(C := term(self.C, k)):
                rules[C.name] = Rule(solve_linear(form.expression, C).xreplace(put_in), form.name)
        return self._trial(rules, {})


def _entry(values: Callable[[], Sequence[flint.acb]], index: int) -> flint.acb:
    return values()[index]
