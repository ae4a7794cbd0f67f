"""The family of Stokes waves, followed from a flat surface by secant continuation, in doubles.

The parameter is s = -log q at the crest. Unlike the energy it is monotone, and unlike
the steepness it keeps pace with the approach of the branch point.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.inputs import brief
from asymkit.numeric.arrays import Array
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Grid, fast_size, stretch_for
from asymkit.waves.equations import Equations
from asymkit.waves.parameters import LEAST, Selection
from asymkit.waves.stokes.formulation import SurfaceFlow, formulation, transform_at_crest
from asymkit.waves.stokes.measures import CREST, ENERGY, MEASURES, Measure
from asymkit.waves.stokes.refinement import E_FOLDS_PER_DIGIT, RESOLVED_DIGITS, DiscreteWave, solve_adaptively
from asymkit.waves.stokes.small_wave import froude_above, sinusoid
from asymkit.waves.theory.changes import has_water_stokes_wave
from asymkit.waves.theory.conditions import speed_exponent

ROUGH_DIGITS = 4
"""Digits of the waves along the path, each of which is only a guess for the next."""

CAREFUL_DIGITS = 10
"""Digits of waves that are compared near the peak of a measure, where it hardly changes."""

_FIRST_S = 0.1
"""s of the first wave: small enough for a sinusoid to be a good guess."""

_FIRST_MODES = 16
"""The least grid that `fast_size` gives, which resolves the first wave."""

_SMALL_GOAL_SHARE = 2
"""If the first wave is already past the goal, the path starts again from one this many times the goal, if less."""

_OVERSHOOT = 1.3
"""A step is this many times the secant's estimate, so that it passes the goal although the measure flattens."""

_SHORTEST_STEP = 0.02
"""Added to each step in s, so that the path does not creep up to the goal."""

_LONGEST_STEP = 0.32
"""In s. The longer the step, the worse the secant's guess for Newton's method."""

_APPROACH_POWER = 3
"""On water, Im f* shrinks like q(0)³ as the wave nears the highest. It only guesses a grid, which then adapts."""

_MOST_MODES = limits.MODES // 4
"""A wave that needs more than this in doubles is at the end of the family: the next could not be refined."""

_RATIO_BOUNDS = 0.02, 1 - 1e-7
"""Keep the estimate of exp(-2π Im f*) inside (0, 1), which it leaves for a nearly sinusoidal wave."""

_PEAK_TOLERANCE = 1e-5
"""In s. A measure is quadratic at its peak, so this gives its greatest value to about `CAREFUL_DIGITS`."""


@dataclass(frozen=True)
class PathPoint:
    """One Stokes wave of the family."""

    wave: DiscreteWave
    equations: Equations

    @cached_property
    def s(self) -> float:
        """-log q at the crest."""
        transform = transform_at_crest(self.wave.grid, self.wave.x)
        return -float(speed_exponent(self.equations)) * float(transform)

    @cached_property
    def distance(self) -> float:
        """Roughly 2π Im f*, from derivatives at the crest.

        log q has a logarithm at f*, so its modes go like ρᵏ/k with ρ = exp(-2π Im f*). Then

            2π |H''(0)/θ'''(0)| = (1 - ρ)/(1 + ρ) ≈ (1 - ρ)/2.
        """
        derivatives = self.wave.grid.derivatives(self.wave.x, 3)
        second_of_H, _ = derivatives[2]
        _, third_of_theta = derivatives[3]
        ratio = 1 - 4 * np.pi * abs(second_of_H[0] / third_of_theta[0])
        lowest, highest = _RATIO_BOUNDS
        return -math.log(min(max(ratio, lowest), highest))

    def value(self, measure: Measure) -> float:
        """The measure of this wave."""
        return float(SurfaceFlow(self.equations, self.wave.grid, self.wave.x).read(measure))

    def amplitude(self, measure: Measure) -> float:
        """The measure, as a quantity that grows like the amplitude of a small wave."""
        if self.s == 0:
            return 0.0
        return measure.amplitude(self.value(measure))


def grid_for(distance: float, digits: float) -> Grid:
    """The stretched grid for a branch point at 2π Im f* = `distance`. Its modes fall like exp(-k √(2 distance))."""
    modes = E_FOLDS_PER_DIGIT * digits / math.sqrt(2 * distance)
    return Grid(fast_size(modes), stretch_for(distance))


def secant(first: PathPoint, second: PathPoint, share: float, grid: Grid) -> Array:
    """The vector on `grid` that lies a `share` of the way from `first` to `second`, or beyond."""
    start = first.wave.on(grid).x
    end = second.wave.on(grid).x
    return start + share * (end - start)


def _solved_at(s: float, equations: Equations, grid: Grid, guess: Array, digits: float) -> PathPoint:
    system = System(formulation(equations, CREST, capillary=False), grid, target=-s)
    return PathPoint(solve_adaptively(DiscreteWave(system, guess), digits), equations)


def step_to(s: float, first: PathPoint, second: PathPoint, digits: float) -> PathPoint:
    """The wave at `s`, from the secant through two others, on a grid that is judged from the second."""
    distance = second.distance * math.exp(-_APPROACH_POWER * (s - second.s))
    grid = grid_for(distance, digits)
    share = (s - first.s) / (second.s - first.s)
    return _solved_at(s, first.equations, grid, secant(first, second, share, grid), digits)


def _small_wave(equations: Equations, s: float) -> PathPoint:
    """The wave at a small `s`, from a sinusoid."""
    grid = Grid(_FIRST_MODES)
    system = System(formulation(equations, CREST, capillary=False), grid, target=-s)
    # log q = c H, and the transform of a sinusoid has the same amplitude as it.
    slope = s / float(speed_exponent(equations))
    guess = sinusoid(system, froude_above(system), slope)
    return _solved_at(s, equations, grid, guess, ROUGH_DIGITS)


def _unit(equations: Equations) -> float:
    """The scale of steps in s. If log q = c H with c < 1, then θ changes by more than s does."""
    return min(float(speed_exponent(equations)), 1.0)


def _first_points(equations: Equations, measure: Measure, goal: float) -> list[PathPoint]:
    """The flat surface, and a small wave."""
    first_s = _FIRST_S * _unit(equations)
    small = _small_wave(equations, first_s)
    for needed in (measure, ENERGY):
        if not small.value(needed) > 0:
            raise UnsupportedError(f"the {needed.name} of a small wave must be positive, for it measures the amplitude")
    # Any F solves the equations of a flat surface. The small wave's is near the one that the family starts from.
    flat = np.zeros_like(small.wave.x)
    flat[0] = small.wave.x[0]
    amplitude = small.amplitude(measure)
    if amplitude > goal:
        smaller_s = _SMALL_GOAL_SHARE * first_s * goal / amplitude
        small = _small_wave(equations, min(first_s, smaller_s))
    return [PathPoint(DiscreteWave(small.wave.system, flat), equations), small]


def _peak(measure: Measure, before: PathPoint, middle: PathPoint, after: PathPoint) -> PathPoint:
    """The wave between `before` and `after` on which the measure is greatest (Brent 1973)."""
    from scipy.optimize import minimize_scalar

    def point_at(s: float) -> PathPoint:
        neighbour = before if s < middle.s else after
        return step_to(s, neighbour, middle, CAREFUL_DIGITS)

    search = minimize_scalar(
        lambda s: -point_at(s).amplitude(measure),
        bounds=(before.s, after.s),
        options={"xatol": _PEAK_TOLERANCE},
    )
    return point_at(search.x)


def _out_of_reach(selection: Selection, limit: str) -> InputError:
    return InputError(
        f"no wave was found with the {selection.measure} {brief(selection.value)}: "
        f"the Stokes waves of these equations were followed up to {limit}"
    )


def _beyond_the_peak(selection: Selection, greatest: float) -> InputError:
    # Rounded down, so that the limit that is quoted can itself be asked for.
    quoted = math.floor(greatest * 1e6) / 1e6
    if not has_water_stokes_wave(selection.equations):
        # Steeper waves than those at the first peak may have more.
        return _out_of_reach(selection, f"{quoted:g}, where the {selection.measure} first peaks")
    return InputError(
        f"no wave has the {selection.measure} {brief(selection.value)}: "
        f"it must be from {brief(LEAST[selection.measure])} up to the maximum over all Stokes waves, {quoted}"
    )


def _following(selection: Selection, earlier: PathPoint, latest: PathPoint, step: float) -> PathPoint:
    """The next wave on the path, or a refusal that says how far the path goes."""
    if grid_for(latest.distance, RESOLVED_DIGITS).modes <= _MOST_MODES:
        with suppress(ConvergenceError):
            return step_to(latest.s + step, earlier, latest, ROUGH_DIGITS)
    raise _out_of_reach(selection, f"about {latest.value(MEASURES[selection.measure]):.3g}")


def bracket(selection: Selection, goal: float) -> tuple[PathPoint, PathPoint]:
    """Two waves of the family, between which lies exactly one whose `amplitude` is `goal`."""
    measure = MEASURES[selection.measure]
    path = _first_points(selection.equations, measure, goal)
    amplitudes = [point.amplitude(measure) for point in path]
    while amplitudes[-1] < goal:
        earlier, latest = path[-2:]
        before, reached = amplitudes[-2:]
        progress.report("steepening the Stokes wave", int(100 * reached / goal), 100)
        # The secant says how much further in s the goal lies.
        slope = (reached - before) / (latest.s - earlier.s)
        to_goal = (goal - reached) / slope if slope > 0 else math.inf
        unit = _unit(selection.equations)
        step = min(_OVERSHOOT * to_goal + _SHORTEST_STEP * unit, _LONGEST_STEP * unit)
        following = _following(selection, earlier, latest, step)
        path.append(following)
        amplitudes.append(following.amplitude(measure))
        if amplitudes[-1] < reached and not measure.monotone:
            peak = _peak(measure, earlier, latest, following)
            if peak.amplitude(measure) < goal:
                raise _beyond_the_peak(selection, peak.value(measure))
            # Of the two waves that share the value, this bracket holds the less steep.
            return earlier, peak
    return path[-2], path[-1]
