"""The waves of period 1 at one Bond number and energy, in doubles, and the choice among them.

The routes from the series and from a small wave are tried first. The branches are surveyed if those fail, or if
other waves are wanted. The order is fixed and the work is counted, so the result depends on the arguments alone.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import brief
from asymkit.numeric.arrays import resized
from asymkit.waves.equations import B
from asymkit.waves.nonlinear.background import Background
from asymkit.waves.nonlinear.checks import flaw
from asymkit.waves.nonlinear.effort import Effort
from asymkit.waves.nonlinear.routes import ReachedWave, direct_routes, from_lower_energy
from asymkit.waves.nonlinear.survey import survey
from asymkit.waves.stokes.formulation import SurfaceFlow
from asymkit.waves.stokes.measures import STEEPNESS
from asymkit.waves.stokes.refinement import RESOLVED_DIGITS, DiscreteWave, solve_adaptively

_EFFORT = 8000
"""For the whole search. It is enough for a hundred steep ripples, on a thousand modes."""

_EFFORT_FOR_OTHERS = 1000
"""What is left once a wave has been found, unless the user asks for a particular one."""

_SAME_WAVE = 1e-5
"""Two solutions nearer than this, relative to θ, are one wave. A resonance magnifies rounding."""


class Search:
    """Finds the waves at one Bond number one by one, so that a caller pays only for those that it wants."""

    def __init__(self, background: Background, bond: Fraction, near: Fraction | None = None) -> None:
        background.check(bond)
        self._background = background
        self._bond = bond
        self._near = near
        self._effort = Effort(_EFFORT)
        self._found: list[ReachedWave] = []
        self._flaws: set[str] = set()
        self._is_unresolved = False
        self._rest = self._waves()
        self.was_direct = False
        """Whether a direct route gave the first wave."""

    def first(self) -> ReachedWave:
        """The wave of the first route that gives one."""
        if not self._found and next(self._rest, None) is None:
            raise ConvergenceError(self._failure())
        return self._found[0]

    def all(self) -> list[ReachedWave]:
        """That wave, and then the others on the branches nearby."""
        self.first()
        if self._near is None:
            self._effort.cut_to(_EFFORT_FOR_OTHERS)
        for _ in self._rest:
            pass
        return list(self._found)

    def _waves(self) -> Iterator[ReachedWave]:
        """The wave of the first short route that gives one, and then each new wave of the survey."""
        background = self._background
        self.was_direct = any(map(self._reaches, direct_routes(background, self._bond)))
        if self.was_direct or self._reaches(partial(from_lower_energy, background, self._bond, self._effort)):
            yield self._found[-1]
        for guess in survey(background, self._bond, self._near, self._effort):
            if self._keep(guess):
                yield self._found[-1]

    def _reaches(self, route: Callable[[], ReachedWave]) -> bool:
        progress.report("solving the nonlinear problem")
        try:
            return self._keep(route())
        except ConvergenceError:
            return False

    def _keep(self, guess: ReachedWave) -> bool:
        """Solve from a guess, and keep the wave if it is new and passes its checks."""
        # A route ends at a rounded Bond number or energy, so the exact ones are put back.
        system = replace(guess.wave.system, target=self._background.energy, parameters={B: self._bond})
        try:
            solved = solve_adaptively(DiscreteWave(system, guess.wave.x), RESOLVED_DIGITS, limits.RIPPLE_MODES)
        except ConvergenceError:
            self._is_unresolved = True
            return False
        wave = self._upright(solved)
        if reason := flaw(wave, self._background.equations):
            self._flaws.add(reason)
            return False
        if any(_is_same(wave, known.wave) for known in self._found):
            return False
        self._found.append(ReachedWave(wave, guess.route))
        return True

    def _upright(self, wave: DiscreteWave) -> DiscreteWave:
        """The same wave, moved by half a period if it is lower at φ = 0 than at φ = 1/2."""
        x = wave.x.copy()
        if SurfaceFlow(self._background.equations, wave.grid, x, self._bond).read(STEEPNESS) < 0:
            x[1::2] *= -1
        return DiscreteWave(wave.system, x)

    def _failure(self) -> str:
        """What was tried, and what came of it."""
        causes = [f"a solution was set aside because {reason}" for reason in sorted(self._flaws)]
        if self._is_unresolved:
            causes.append(f"a guess at a wave did not converge on up to {limits.RIPPLE_MODES} Fourier modes")
        if self._effort.is_spent:
            causes.append("the search reached its limit of work, as it does where the ripples are both steep and many")
        if not causes:
            causes.append("each branch nearby folds back or becomes too steep to resolve")
        return (
            f"no wave was found at the Bond number {brief(self._bond)}, by continuation in B or in energy: "
            + "; ".join(causes)
        )


def _is_same(first: DiscreteWave, second: DiscreteWave) -> bool:
    difference = first.x - resized(second.x, len(first.x))
    return bool(np.linalg.norm(difference) < _SAME_WAVE * np.linalg.norm(first.x[1:]))
