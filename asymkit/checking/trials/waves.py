"""The trial of each equation of the water wave: in which world, at which points, and what it is for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import repeat
from typing import Any, NamedTuple

import flint
import sympy as sp

from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import Element, Int, Jet, term
from asymkit.asymptotics.late_orders import Q, chi
from asymkit.asymptotics.switching import argument, modulus
from asymkit.checking.trials.surface import capillary_wave, stokes_wave
from asymkit.checking.trials.wave_worlds import WaveWorlds
from asymkit.checking.trials.worlds import (
    Rule,
    Scene,
    Trial,
    World,
    highest_derivative,
    index_of,
    latest_term,
    solved_for,
)
from asymkit.inputs import brief
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement
from asymkit.numeric.arithmetic import BALLS
from asymkit.waves.derivation.remainder import minus, plus
from asymkit.waves.equations import B, F, q, theta
from asymkit.waves.parameters import Selection, select
from asymkit.waves.theory.late_orders import G
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.remainder import Fbar, qbar, thetabar


class _Setting(NamedTuple):
    """The parameters of one scene. None is special, and no two scenes share a value but for the wave."""

    energy: str
    sign: int
    phi: str
    t: str
    """The distance from the branch point."""
    bond: str
    large_bond: str
    """For the full problem, which is quick to solve above its first resonance."""
    whole: int
    """For k, and for n beyond the first late term."""


_SETTINGS = (
    _Setting("0.4", 1, "0.13", "0.03", "0.003", "0.06", 2),
    _Setting("0.1", -1, "-0.29", "0.007", "0.0019", "0.085", 3),
    _Setting("0.4", -1, "0.41", "0.0011", "0.0047", "0.06", 5),
)

_VERY_NEAR = "1e-24"
"""A distance t at which the corrections to a leading-order form are below 1e-5."""

_LATE = 80
"""An index at which terms are free of the computed ones, which end before it."""

_NOT_RESONANT = (sp.S.Half, sp.Rational(1, 3), sp.Rational(2, 3), sp.Rational(1, 4))
"""Values of G/π, past a resonance, that a claim with a wrong multiple of π would take in."""


class WaveTrials:
    """The trials of one model, or of the full problem, for the given `signs` of a.

    They run on two waves, so that no accident of one can pass. If `chosen` is given, they run on that wave alone,
    and at the Bond number `bond` if there is one: a claim may have the numbers of its own wave put in.
    """

    def __init__(
        self,
        steps: Mapping[str, Step],
        truncation: Truncation,
        full: bool,
        signs: Sequence[int],
        chosen: Selection | None = None,
        bond: Fraction | None = None,
    ) -> None:
        self._steps = steps
        self._order = truncation.order
        self._bond = bond
        self._is_own = chosen is not None
        self._settings = [one if one.sign in signs else one._replace(sign=signs[0]) for one in _SETTINGS]
        self._selections = [chosen or select(one.energy, None, truncation.equations) for one in _SETTINGS]
        by_wave = {one: WaveWorlds(steps, truncation, full, stokes_wave(one)) for one in self._selections}
        self._worlds = [by_wave[one] for one in self._selections]
        self._statements = self._worlds[0].statements

    def __call__(self, name: str) -> list[Trial]:
        """The ways in which a claim about an equation may be meant. It need pass only one."""
        step = next(key for key, step in self._steps.items() if name in step.statements)
        statement = self._statements[name]
        build = _BY_NAME.get(name.rstrip("0123456789")) or _BY_STEP.get(step, WaveTrials._defined)
        return build(self, statement, step)

    def _scenes(self, world: Callable[[WaveWorlds], World], late: int = 0, **fixed: sp.Expr) -> tuple[Scene, ...]:
        """On the surface. The index n lies a little beyond `late`."""
        scenes = []
        for setting, selection, worlds in zip(self._settings, self._selections, self._worlds, strict=True):
            parameters = {
                "a": sp.Integer(setting.sign),
                "B": sp.Rational(self._bond or setting.bond),
                "k": sp.Integer(setting.whole),
                "n": sp.Integer(late + setting.whole),
            }
            where = f"on the wave of {selection.measure} {brief(selection.value)}"
            scenes.append(Scene(world(worlds), sp.Rational(setting.phi), parameters | fixed, where))
        return tuple(scenes)

    def _defined(self, statement: Statement, step: str) -> list[Trial]:
        """An equation of the terms of the series, or a quantity that is defined by them."""
        scenes = self._scenes(lambda worlds: worlds.series.having(worlds.named_in(step)))
        return [_trial(statement, scenes)]

    def _held_energy(self, statement: Statement, step: str) -> list[Trial]:
        """It is the condition that fixes the Froude number, or one term of that. Many other integrals vanish too."""
        (trial,) = _BY_STEP.get(step, WaveTrials._defined)(self, statement, step)
        index = index_of(statement.name)
        froude = F if index is None else term(F, index)
        if index:
            return [replace(trial, subject=(froude.name,), equation=None)]
        # On its own wave, a claim may give the energy by its value.
        return [replace(trial, subject=(*trial.subject, froude.name))] if self._is_own else [trial]

    def _late(self, statement: Statement, step: str) -> list[Trial]:
        """χ or Q, with the late terms that they make."""
        return [_trial(statement, self._scenes(lambda worlds: worlds.with_late_terms(_LATE), _LATE))]

    def _governing(self, statement: Statement, step: str) -> list[Trial]:
        scenes = []
        others = zip(self._scenes(lambda worlds: worlds.numbers), self._settings, self._selections, strict=True)
        for (scene, setting, selection), worlds in zip(others, self._worlds, strict=True):
            wave = capillary_wave(selection, Fraction(setting.large_bond))
            parameters = {**scene.parameters, "B": sp.Rational(setting.large_bond)}
            scenes.append(scene._replace(world=worlds.solution(wave), parameters=parameters))
        return [_trial(statement, tuple(scenes))]

    def _dispersion(self, statement: Statement, step: str) -> list[Trial]:
        scenes = self._scenes(lambda worlds: worlds.numbers.having({F.name: Rule(sp.sqrt(statement.right))}))
        return [_trial(statement, tuple(scene._replace(where="for a small wave") for scene in scenes))]

    def _remainder(self, statement: Statement, step: str) -> list[Trial]:
        """q̄ is a solution of the equation in hand, with any F̄."""
        equation = statement if qbar.prime() in statement.unknowns else self._statements["remainder_exact"]
        solution = solved_for(highest_derivative(equation), equation)
        forcing = "model_forcing" if step == "model" else "forcing"

        def world(worlds: WaveWorlds) -> World:
            rules = worlds.rules("angle_remainder", forcing)
            return worlds.series.having(solution, rules, worlds.named_in(step), worlds.surface_rules)

        return [_trial(statement, self._scenes(world))]

    def _energy(self, statement: Statement, step: str) -> list[Trial]:
        """The remainders are any symmetric periodic functions, and F̄ is what the condition makes of them."""
        mirrored = {minus.name: Rule(sp.conjugate(plus))}
        means = self._worlds[0].rules("mean_speed", "mean_angle", "mean_angle_slope")
        if not statement.left.has(Fbar):
            return [_trial(statement, self._scenes(lambda worlds: worlds.series.having(mirrored, means)))]

        # The condition is linear in F̄, so F̄ = −(its value at 0)/(its value at 1 − its value at 0).
        at_zero, at_one = (statement.expression.xreplace({Fbar: value}) for value in (0, 1))
        eigenvalue = {Fbar.name: Rule(at_zero / (at_zero - at_one), statement.name)}
        apart = {qbar.name: Rule(sp.re(plus)), thetabar.name: Rule(sp.im(Jet("any")))}
        untied = self._scenes(lambda worlds: worlds.series.having(mirrored, apart, eigenvalue))
        tied = self._scenes(lambda worlds: worlds.series.having(mirrored, apart, means, eigenvalue))
        ways = (untied, tied) if statement.left.has(thetabar) else (tied,)
        return [Trial(scenes, (Fbar.name,)) for scenes in ways]

    def _first_order(self, statement: Statement, step: str) -> list[Trial]:
        """The model's own q_N, which is not that of the full problem."""
        solution = solved_for(highest_derivative(statement), statement)

        # Any values would do, but at a high order only those as large as the forcing would show.
        size = sp.Abs(statement.right)
        eigenvalue = {term(F, self._order).name: lambda site, length: site.series(size / 7, 1)}
        start = {term(q, self._order).name: size * (2 + sp.I) / 3}

        def world(worlds: WaveWorlds) -> World:
            own = _without_terms_from(self._order, worlds.series).having(solution, eigenvalue, worlds.named_in(step))
            return replace(own, starts=start)

        return [_trial(statement, self._scenes(world), any_solution=True)]

    def _late_order(self, statement: Statement, step: str) -> list[Trial]:
        """Late terms that obey the equation. Or else the whole equation at order n is meant, or its solution."""
        latest = latest_term(statement, q.name, first=_LATE)

        def world(worlds: WaveWorlds) -> World:
            return _without_terms_from(_LATE // 2, worlds.series).having(worlds.named_in(step), **latest)

        subject = (f"{q}[n]",)
        computed = self._scenes(lambda worlds: worlds.series, late=1)
        variants = [Trial(computed, subject), *self._late_terms(self._statements["late_terms"], step)]
        return [Trial(self._scenes(world, _LATE), subject), *(replace(one, is_variant=True) for one in variants)]

    def _late_terms(self, statement: Statement, step: str) -> list[Trial]:
        """From one branch point; or on the surface, from both."""
        both = replace(statement, right=2 * sp.re(statement.right, evaluate=False))
        trials = []
        for form in (statement, both):
            scenes = self._scenes(partial(WaveWorlds.with_late_terms, first=2, statement=form), late=3)
            trials.append(Trial(scenes, (f"{q}[n]",), is_variant=form is both))
        return trials

    def _local(self, statement: Statement, step: str) -> list[Trial]:
        def near(scene: Scene, worlds: WaveWorlds, distance: str) -> Scene:
            def point() -> flint.acb:
                return int(scene.parameters["a"]) * worlds.wave.branch_point.mid() + BALLS.number(Fraction(distance))

            return scene._replace(point=point, where=f"in the leading-order forms {scene.where}")

        on_surface = self._scenes(lambda worlds: worlds.local, late=self._order + 2)
        scenes = tuple(map(near, on_surface, self._worlds, (one.t for one in self._settings)))
        limits = tuple(map(near, on_surface, self._worlds, repeat(_VERY_NEAR)))
        return [_trial(statement, scenes, limits=limits)]

    def _signs(self) -> list[dict[str, sp.Expr]]:
        return [{"a": sp.Integer(one.sign)} for one in self._settings]

    def _inner(self, statement: Statement, step: str) -> list[Trial]:
        worlds = self._worlds[0]
        return [worlds.inner.equation_trial(worlds.numbers, "z", "U", self._signs())]

    def _recurrence(self, statement: Statement, step: str) -> list[Trial]:
        worlds = self._worlds[0]
        trial = worlds.inner.recurrence_trial(worlds.numbers, [q.name, "qhat"], self._signs())
        return [replace(trial, subject=(statement.left.name,)) if statement.left.is_Symbol else trial]

    def _smoothing(self, statement: Statement, step: str) -> list[Trial]:
        """Across the Stokes line, with arg χ as the variable and |χ| a few times B."""
        polar = {chi.name: Rule(modulus * sp.exp(sp.I * argument)), modulus.name: Rule(sp.Rational(23, 7) * B)}

        def world(worlds: WaveWorlds) -> World:
            return replace(worlds.numbers.having(polar, worlds.rules("smoothing")), variables=(argument.name,))

        scenes = tuple(scene._replace(where="near a Stokes line") for scene in self._scenes(world, a=sp.S.One))
        return [_trial(statement, scenes, any_solution=True)]

    def _ripple(self, statement: Statement, step: str) -> list[Trial]:
        """(5.7) is written for a = 1."""
        scenes = self._scenes(lambda worlds: worlds.series.having(worlds.rules("model_ripple")), a=sp.S.One)
        return [_trial(statement, scenes)]

    def _resonance(self, statement: Statement, step: str) -> list[Trial]:
        """At the Bond numbers for which G = G₀ − G₁/B is a multiple of π."""
        integrand, *limits = self._statements["phase"].right.args
        parts = powers_of(integrand, B)
        bond = {B.name: Rule(Int(parts[-1], *limits) / (G - Int(parts[0], *limits)), "phase")}

        def at(scene: Scene, beyond: sp.Expr) -> Scene:
            half_turns = beyond - scene.parameters["k"] - 1
            return scene._replace(parameters={"a": scene.parameters["a"], G.name: half_turns * sp.pi})

        scenes = self._scenes(lambda worlds: worlds.series.having(bond))
        resonant = tuple(at(scene, sp.S.Zero) for scene in scenes)
        outside = tuple(at(scenes[0], beyond) for beyond in _NOT_RESONANT)
        return [Trial(resonant, (G.name,), whole_number=sp.Symbol("k"), outside=outside)]

    def _induced(self, statement: Statement, step: str) -> list[Trial]:
        """Q is now the amplitude that the eigenvalue induces."""
        scenes = self._scenes(lambda worlds: worlds.induced, late=3)
        return [_trial(statement, scenes, any_solution=Q.prime() in statement.unknowns)]


def _without_terms_from(first: int, world: World) -> World:
    """With the terms of q, θ and F free from this index on."""
    families = {}
    for name in (q.name, theta.name, F.name):
        families[name] = lambda index, known=world.families[name]: known(index) if index < first else None
    return world.having(**families)


def _trial(statement: Statement, scenes: tuple[Scene, ...], **options: Any) -> Trial:
    """An equation is for its first unknown, or else for its left side."""
    head = statement.unknowns[0] if statement.unknowns else statement.left
    if isinstance(head, Element):
        return Trial(scenes, (f"{head.args[0]}[n]",), **options)
    name = head.name.rstrip("'")
    is_differential = isinstance(head, Jet) and head.order > 0
    return Trial(scenes, (name,), equation=statement if is_differential else None, **options)


_BY_STEP = {
    "governing": WaveTrials._governing,
    "remainder": WaveTrials._remainder,
    "model": WaveTrials._remainder,
    "energy": WaveTrials._energy,
    "singulant": WaveTrials._late,
    "amplitude": WaveTrials._late,
    "local": WaveTrials._local,
    "inner": WaveTrials._local,
    "recurrence": WaveTrials._recurrence,
    "matching": WaveTrials._local,
    "smoothing": WaveTrials._smoothing,
    "ripples": WaveTrials._ripple,
    "eigenvalue": WaveTrials._induced,
}
"""Any other step is about the terms of the series."""

_BY_NAME = {
    "dispersion": WaveTrials._dispersion,
    "energy": WaveTrials._held_energy,
    "first_order": WaveTrials._first_order,
    "late_order": WaveTrials._late_order,
    "inner": WaveTrials._inner,
    "late_terms": WaveTrials._late_terms,
    "phase": WaveTrials._defined,
    "resonance": WaveTrials._resonance,
}
"""The equations that do not go with the rest of their step."""
