"""From a flat surface to the Stokes wave of a given energy or steepness, in doubles.

The path is parametrised by H at the crest, log q there. Unlike the energy it is monotone, and unlike
the steepness it keeps pace with the approach of the branch point.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError, InputError
from asymkit.inputs import brief
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Array, Grid, decay_rate, fast_size, stretch_for
from asymkit.waves.equations import Equations
from asymkit.waves.parameters import LEAST_ENERGY, Selection
from asymkit.waves.stokes.formulation import State, formulation
from asymkit.waves.stokes.refinement import resolve

_ROUGH = 4.0
"""Digits of the waves along the path."""
_STEP = 0.32


@dataclass(frozen=True)
class _Point:
    system: System
    x: Array
    equations: Equations

    @cached_property
    def crest(self) -> float:
        """-H at the crest."""
        return -float(self.system.grid.analytic(self.x).sum())

    @cached_property
    def distance(self) -> float:
        """Roughly 2π Im f*: for a logarithmic singularity, the ratio of derivatives at the crest gives it."""
        jets = self.system.grid.derivatives(self.x, 3)
        return -math.log(min(max(1 - 2 * np.pi * 2 * abs(jets[2][0][0] / jets[3][1][0]), 0.02), 1 - 1e-7))

    def size(self, measure: str) -> float:
        """The measure, as a quantity that grows like the amplitude of a small wave."""
        value = float(State(self.equations, self.system.grid, self.x).measures()[measure])
        return math.sqrt(value) if measure == "energy" else value


def _between(first: _Point, second: _Point, share: float, system: System) -> Array:
    """Linear inter- or extrapolation onto the grid of `system`."""
    a, b = (point.system.on(system.grid, point.x)[1] for point in (first, second))
    return a + share * (b - a)


def _at(crest: float, first: _Point, second: _Point, digits: float = _ROUGH) -> _Point:
    # The branch point closes in like the cube of the speed at the crest.
    distance = second.distance * math.exp(-3 * (crest - second.crest))
    modes = fast_size(2.3 * digits / math.sqrt(2 * distance))
    system = System(formulation(first.equations, "crest", False), Grid(modes, stretch_for(distance)), -crest)
    guess = _between(first, second, (crest - first.crest) / (second.crest - first.crest), system)
    return _Point(*resolve(system, guess, digits), first.equations)


def _start(equations: Equations, crest: float) -> _Point:
    system = System(formulation(equations, "crest", False), Grid(16), -crest)
    guess = np.zeros(16)
    guess[:2] = 0.5, -crest
    return _Point(*resolve(system, guess, _ROUGH), equations)


def _peak(before: _Point, middle: _Point, after: _Point) -> _Point:
    """The wave of greatest energy, which lies between `before` and `after`."""
    from scipy.optimize import minimize_scalar

    def wave(crest: float) -> _Point:
        return _at(crest, before if crest < middle.crest else after, middle, 10)

    bounds = before.crest, after.crest
    return wave(minimize_scalar(lambda s: -wave(s).size("energy"), bounds=bounds, options={"xatol": 1e-5}).x)


def _bracket(selection: Selection, goal: float) -> tuple[_Point, _Point]:
    """Two waves on the path, with exactly one that has the size `goal` between them."""
    measure, first = selection.measure, _start(selection.equations, 0.1)
    flat = np.zeros_like(first.x)
    flat[0] = first.x[0]
    if first.size(measure) > goal:
        first = _start(selection.equations, min(0.1, 0.2 * goal / first.size(measure)))
    path = [_Point(first.system, flat, selection.equations), first]
    sizes = [0.0, first.size(measure)]
    while sizes[-1] < goal:
        progress.report("steepening the Stokes wave", int(100 * sizes[-1] / goal), 100)
        # Aim a little past the goal, as the secant sees it.
        rate = (sizes[-1] - sizes[-2]) / (path[-1].crest - path[-2].crest)
        step = min(1.3 * (goal - sizes[-1]) / rate + 0.02, _STEP)
        path.append(_at(path[-1].crest + step, path[-2], path[-1]))
        sizes.append(path[-1].size(measure))
        if sizes[-1] < sizes[-2] and measure == "energy":
            peak = _peak(*path[-3:])
            if peak.size(measure) < goal:
                raise InputError(
                    f"no wave has the energy {brief(selection.value)}: it must be from {brief(LEAST_ENERGY)} "
                    f"up to the maximum over all Stokes waves, {math.floor(peak.size(measure) ** 2 * 1e6) / 1e6}"
                )
            return path[-3], peak
    return path[-2], path[-1]


@lru_cache(maxsize=32)
def cold_start(selection: Selection) -> tuple[System, Array]:
    """The system for the chosen wave on a well-stretched grid, and its solution to double precision."""
    measure, value = selection.measure, float(min(selection.value, Fraction(10**6)))
    goal = math.sqrt(value) if measure == "energy" else value
    low, high = _bracket(selection, goal)
    for _ in range(12):
        below = low.size(measure) if low.crest else 0.0
        share = min(max((goal - below) / (high.size(measure) - below), 0.0), 1.0)
        system = System(formulation(selection.equations, measure, False), high.system.grid, selection.value)
        try:
            found = _Point(*resolve(system, _between(low, high, share, system), _ROUGH + 1), selection.equations)
        except ConvergenceError:
            found = None
        if found and low.crest - 1e-3 <= found.crest <= high.crest + 1e-3:
            grid = Grid(fast_size(2.3 * 14 / math.sqrt(2 * found.distance)), stretch_for(found.distance))
            return resolve(*found.system.on(grid, found.x), 14)
        middle = _at((low.crest + high.crest) / 2, low, high, 10)
        low, high = (middle, high) if middle.size(measure) < goal else (low, middle)
    raise ConvergenceError(f"no Stokes wave was found at the {measure} {brief(selection.value)}")


def branch_distance(selection: Selection) -> float:
    """An estimate of 2π Im f*, the rate at which Fourier modes in φ fall, that errs on the small side."""
    system, x = cold_start(selection)
    near, r = 10 ** -decay_rate(x[1:], 13), system.grid.stretch
    return math.log((1 + r * near) / (near + r))


def uniform_wave(selection: Selection) -> tuple[System, Array]:
    """The Stokes wave in doubles on evenly spaced nodes, as ripples need."""
    system, x = cold_start(selection)
    modes = fast_size(30 / branch_distance(selection))
    return resolve(*system.on(Grid(min(modes, limits.MODES)), x), 13)
