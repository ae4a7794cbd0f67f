"""The equations and numbers behind the corrections for the water wave, and their trials."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial

import flint
import sympy as sp

from asymkit import limits
from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.amplitudes import rates
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.late_orders import chi
from asymkit.asymptotics.letters import letters_for
from asymkit.checking.further import AMPLITUDES, LAST_POWER, Topic, coefficient_among, number_in, with_every_solution
from asymkit.checking.trials import balls
from asymkit.checking.trials.amplitudes import FurtherAmplitudes
from asymkit.checking.trials.further_inner import FurtherSeries
from asymkit.checking.trials.wave_worlds import WaveWorlds
from asymkit.checking.trials.waves import WaveTrials
from asymkit.checking.trials.worlds import Definition, Rule, Trial, World, defined_by, undefined
from asymkit.errors import UnsupportedError
from asymkit.notation.statements import Statement
from asymkit.waves.derivation import further
from asymkit.waves.derivation.inner import qhat
from asymkit.waves.derivation.notation import sided
from asymkit.waves.derivation.spellings import SPELLINGS
from asymkit.waves.parameters import Selection
from asymkit.waves.studies.corrections import checked
from asymkit.waves.studies.full_problem import FullProblem
from asymkit.waves.studies.model_problem import ModelProblem
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import Hhat

_RATIO_DIGITS = 14
"""Of Qₖ/Q at the crest. It is enough for a decimal that is copied from 10 digits."""


@lru_cache(maxsize=16)
def wave_corrections(
    selection: Selection, truncation: Truncation, full: bool, most: Fraction, digits: int
) -> Sequence[Correction]:
    """Those at the crest, over the leading term."""
    limits.CORRECTION_DIGITS.check(digits)
    if most > limits.WAVE_CORRECTIONS:
        raise UnsupportedError(f"the corrections of a wave are found only up to the power {limits.WAVE_CORRECTIONS}")
    problem = FullProblem(selection, truncation) if full else ModelProblem(selection, truncation, published=False)
    return checked(problem, problem.corrections, most, digits)


@lru_cache(maxsize=16)
def further_statements(truncation: Truncation, full: bool, topic: Topic) -> Mapping[str, Statement]:
    """The equations of one group."""
    if topic.kind == AMPLITUDES:
        items = further.amplitudes(truncation, full, sp.Integer(topic.last))
    else:
        items = further.inner_terms(truncation, full, LAST_POWER, in_full=True)
    return with_every_solution({item.name: item.spelled(SPELLINGS) for item in items if isinstance(item, Statement)})


class FurtherWaveTrials(WaveTrials):
    """The trials of the further equations."""

    def of_topic(self, statement: Statement, topic: Topic) -> list[Trial]:
        """For one equation of a group."""
        worlds = self._worlds[0]
        statements = further_statements(worlds.truncation, worlds.full, topic)
        if topic.kind == AMPLITUDES:
            return self._of_amplitude(statement, statements)
        if statement.name == "inner_expansion":
            (near,) = self._local(self._statements["inner_scaling"], "inner")
            return self._series.expansion_trials(statement, near)
        return self._series.trials(statement, [qhat.name])

    @cached_property
    def _series(self) -> FurtherSeries:
        """The terms of F, and c, are those of a wave. The equations hold for any values of their other constants."""
        worlds = self._worlds[0]
        expansion = further.expansion_of(worlds.truncation, worlds.full, LAST_POWER)
        equations = sp.Tuple(*(sided(one.expression) for one in expansion.terms))
        rules: dict[str, Definition] = {term(Hhat, 0).name: Rule(Hhat), Hhat.name: worlds.local.definitions[Hhat.name]}
        for symbol in equations.free_symbols - equations.atoms(Jet):
            if definition := worlds.local.define(symbol.name):
                rules[symbol.name] = definition
            elif self._is_own and symbol.name not in ("a", "z"):
                rules[symbol.name] = undefined(f"{symbol} is not computed, so no decimal can stand for it")
        base = worlds.numbers.having(worlds.constants, rules).without("z", "t")
        letters = letters_for(wave_problem(worlds.truncation.equations))
        scale = sided(expansion.inner.branch.scale)
        return FurtherSeries(expansion, worlds.inner, letters, sided, scale, base, self._signs())

    def _ratios(self, count: int) -> list[flint.acb]:
        """Q₁/Q, Q₂/Q, ... at the crest. They are real, and so are the same for both signs of a."""
        worlds = self._worlds[0]
        found = wave_corrections(self._selections[0], worlds.truncation, worlds.full, Fraction(count), _RATIO_DIGITS)
        ratios = (coefficient_among(found, Fraction(k)) for k in range(1, count + 1))
        return [balls.to_digits(ratio or 0, _RATIO_DIGITS) for ratio in ratios]

    def _of_amplitude(self, statement: Statement, statements: Mapping[str, Statement]) -> list[Trial]:
        named = defined_by(one for name, one in statements.items() if str(one.left) == name)
        slope = {chi.prime().name: Rule(self._statements["singulant"].right, "singulant")}

        def world(worlds: WaveWorlds) -> World:
            return worlds.series.having(named, slope)

        scenes = self._scenes(world)
        if not statement.name.startswith("amplitude"):
            return [Trial(scenes, (statement.name,))]

        count = number_in(statement.name)
        worlds = self._worlds[0]
        C = letters_for(wave_problem(worlds.truncation.equations)).C
        operator, _ = further.operator_of(worlds.truncation, worlds.full, count)
        wkb = rates({key: sided(value) for key, value in operator.items()}, count)
        further_amplitudes = FurtherAmplitudes(count, statements, scenes, C)
        if self._is_own:
            matched = cache(partial(self._ratios, count))
            return [further_amplitudes.with_any_constants(), further_amplitudes.from_rates(wkb, sp.S.Zero, matched)]
        # The true constants are slow to find, and only a decimal can stand for one. That is tried on its own wave.
        arbitrary = tuple(scene._replace(where=f"{scene.where}, with arbitrary constants") for scene in scenes)
        integrated = replace(further_amplitudes, scenes=arbitrary).from_rates(wkb, sp.S.Zero, None)
        return [further_amplitudes.with_any_constants(), integrated]
