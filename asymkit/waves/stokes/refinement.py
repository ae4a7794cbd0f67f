"""Solving on as many Fourier modes as an accuracy needs: in doubles, and from there to any number of digits.

The modes of an analytic function fall geometrically. So the last ones say how many digits a grid gives, and their
rate of decay says how many more modes the rest will take (Boyd 2001, chapter 2).
"""

from typing import NamedTuple

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Grid, decay_rate, fast_size, tail_digits

DOUBLE_DIGITS = 13
"""The digits of a solution in doubles that rounding can be trusted to leave."""

DOUBLE_TOLERANCE = 1e-13
"""The smallest Newton step that is asked of doubles."""

RESOLVED_DIGITS = 14
"""A wave is resolved in doubles once its modes have fallen by this many digits, to near the level of rounding."""

E_FOLDS_PER_DIGIT = 2.3
"""log 10, as closely as an estimate of the number of modes needs it."""

_SPARE_MODES = 1.2
"""The decay of the modes slows as k grows, so this many times the extrapolated number are added."""

_MOST_GROWTH = 4
"""A grid grows by at most this factor at once, because a badly resolved wave gives a poor rate of decay."""

_SMALL_WAVE_SCALE = 10
"""Newton's tolerance is on the step. It shrinks with the largest mode of θ, once that is below one over this."""

_NEWTON_ITERATIONS = 25
"""Ample for a guess from which Newton's method converges at all."""


class DiscreteWave(NamedTuple):
    """The collocation equations on one grid, and a vector (F, b₁, b₂, ...) that solves them or nearly does."""

    system: System
    x: Array

    @property
    def grid(self) -> Grid:
        return self.system.grid

    def on(self, grid: Grid) -> "DiscreteWave":
        """The same wave on another grid, where it is only a guess."""
        return DiscreteWave(*self.system.on(grid, self.x))


def solve_adaptively(
    guess: DiscreteWave, digits: float, most_modes: int = limits.MODES, iterations: int = _NEWTON_ITERATIONS
) -> DiscreteWave:
    """Newton's method in doubles, adding modes until the coefficients have fallen by `digits`."""
    tolerance = max(10 ** -(digits + 1), DOUBLE_TOLERANCE)
    while True:
        largest_mode = np.abs(guess.x[1:]).max()
        scale = min(1.0, _SMALL_WAVE_SCALE * largest_mode)
        x, _ = guess.system.solve(guess.x, tolerance * scale, iterations)
        wave = DiscreteWave(guess.system, x)
        missing_digits = digits - tail_digits(x[1:])
        if missing_digits <= 0:
            return wave
        extra = _SPARE_MODES * missing_digits / decay_rate(x[1:], DOUBLE_DIGITS)
        present = wave.grid.modes
        modes = fast_size(min(present + 1 + extra, _MOST_GROWTH * present))
        if modes > most_modes:
            raise ConvergenceError(f"the wave is not resolved by the limit of {most_modes} Fourier modes")
        guess = wave.on(Grid(modes, wave.grid.stretch))


class Refiner:
    """Takes a solution in doubles to rising accuracies, each from the last and on more modes.

    The method is iterative refinement (Moler 1967): residuals in balls, and a Jacobian factorised in doubles.
    """

    def __init__(self, system: System, x: Array) -> None:
        self.wave = DiscreteWave(system, x)
        self._digits: float = DOUBLE_DIGITS

    def at(self, digits: float) -> DiscreteWave:
        """The wave in balls, right to `digits`. Call within a working precision some digits above that."""
        while True:
            modes = self._modes_for(digits)
            progress.report(f"solving on {modes} modes")
            system, guess = self.wave.on(Grid(modes, self.wave.grid.stretch))
            self.wave = DiscreteWave(system, system.refine(guess, digits + 1))
            self._digits = digits
            if tail_digits(self.wave.x[1:]) >= digits - 1:
                return self.wave

    def _modes_for(self, digits: float) -> int:
        """The modes that `digits` should take, by extrapolating the decay of those that are known."""
        sines = self.wave.x[1:]
        present = self.wave.grid.modes
        # A tail below the accuracy of the last solve is rounding, and does not count.
        reached = min(tail_digits(sines), self._digits + 1)
        # `tail_digits` looks at the last eighth of the modes, so the other seven must do the falling.
        extra = (digits - reached) / decay_rate(sines, self._digits) * 8 / 7
        # Two runs on one grid would agree without checking the resolution, so the grid always grows.
        modes = fast_size(max(present + extra, present + 1))
        if modes > limits.MODES:
            raise ConvergenceError(
                f"{digits:.0f} working digits need about {modes} Fourier modes, and the limit is {limits.MODES}: "
                "ask for fewer digits or terms, or a less steep wave"
            )
        return modes
