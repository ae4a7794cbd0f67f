"""The Stokes wave, with no surface tension, to any precision."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.fourier import Array, Grid, decay_rate, fast_size, tail_digits
from asymkit.numeric.harmonic import System
from asymkit.results import UNLISTED, Result, record
from asymkit.waves.coldstart import cold_start, resolve
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.selection import Selection, select
from asymkit.waves.spectral import Profile, State


class Refiner:
    """Takes a solution in doubles to rising accuracies, each from the last and on more modes."""

    def __init__(self, system: System, x: Array, most: int = limits.MODES) -> None:
        self.system, self.x, self._most = system, x, most
        self._digits, self._least = 13.0, system.grid.modes + 1

    def at(self, digits: float) -> tuple[System, Array]:
        """Call within a working precision some digits above `digits`."""
        while True:
            grid, reached = self.system.grid, min(tail_digits(self.x[1:]), self._digits + 1)
            modes = grid.modes + (digits - reached) / decay_rate(self.x[1:], self._digits) * 8 / 7
            modes = fast_size(max(modes, grid.modes, self._least))
            if modes > self._most:
                raise ConvergenceError(
                    f"{digits:.0f} working digits need about {modes} Fourier modes, and the limit is {self._most}: "
                    "ask for fewer digits or terms, or a less steep wave"
                )
            progress.report(f"solving on {modes} modes")
            self.system, guess = self.system.on(Grid(modes, grid.stretch), self.x)
            self.x, self._digits, self._least = self.system.refine(guess, digits + 1), digits, modes + 1
            if tail_digits(self.x[1:]) >= digits - 1:
                return self.system, self.x


def branch_distance(selection: Selection, equations: Equations) -> float:
    """An estimate of 2π Im f*, the rate at which Fourier modes in φ fall, that errs on the small side."""
    system, x = cold_start(selection, equations)
    near, r = 10 ** -decay_rate(x[1:], 13), system.grid.stretch
    return math.log((1 + r * near) / (near + r))


def uniform_wave(selection: Selection, equations: Equations) -> tuple[System, Array]:
    """The Stokes wave in doubles on evenly spaced nodes, as ripples need."""
    system, x = cold_start(selection, equations)
    modes = fast_size(30 / branch_distance(selection, equations))
    return resolve(*system.on(Grid(min(modes, limits.MODES)), x), 13)


@dataclass(frozen=True)
class Wave(Result):
    """A solution of the nonlinear problem. `residual` is the largest defect of Bernoulli's equation at a node."""

    F: CheckedReal
    energy: CheckedReal
    steepness: CheckedReal
    q_crest: CheckedReal
    q_trough: CheckedReal
    modes: int
    residual: CheckedReal
    profile: Profile = field(metadata=UNLISTED)


def confirmed(refiner: Refiner, state: Callable[[Grid, Array], State], digits: int) -> Mapping[str, Any]:
    """The fields of a `Wave`, each checked to `digits` at a higher precision and resolution."""
    residuals = []

    def compute(working: int) -> dict[str, Any]:
        system, x = refiner.at(working)
        measures = state(system.grid, x).measures()
        residuals.append(measures.pop("residual"))
        return measures

    if digits <= 13:
        # The solution in doubles serves as the first run.
        values = confirm(compute, digits, 17 - digits, state(refiner.system.grid, refiner.x).measures())
    else:
        values = confirm(compute, digits, guard=2)
    grid = refiner.system.grid
    rest = {"modes": grid.modes, "residual": CheckedReal(residuals[-1], 2)}
    return {**values, **rest, "profile": state(grid, refiner.x).profile()}


def solve_stokes(
    energy: Number | None = None, *, steepness: Number | None = None, digits: int = 15, equations: Equations = WATER
) -> Wave:
    """The Stokes wave of this energy (0.4 by default) or steepness.

    Above an energy of about 1.003 two waves share an energy, and it names the less steep.

    >>> solve_stokes(steepness=0.1, digits=12).F
    0.419112193055
    """
    selection, digits = select(energy, steepness), limits.DIGITS.check(digits)
    refiner = Refiner(*cold_start(selection, equations))
    values = confirmed(refiner, lambda grid, x: State(equations, grid, x), digits)
    return Wave(record(**selection.inputs(), digits=digits), **values)
