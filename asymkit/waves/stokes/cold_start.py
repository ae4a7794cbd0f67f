"""The Stokes wave of a given energy or steepness in doubles, from no guess at all.

Two waves of the family bracket it. Newton's method starts from between them with the chosen measure held, and
the bracket is bisected for as long as that fails.
"""

import math
from fractions import Fraction
from functools import lru_cache

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.inputs import brief
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Grid, decay_rate, fast_size
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.formulation import formulation
from asymkit.waves.stokes.measures import MEASURES
from asymkit.waves.stokes.refinement import DOUBLE_DIGITS, RESOLVED_DIGITS, DiscreteWave, solve_adaptively
from asymkit.waves.stokes.steepening import CAREFUL_DIGITS, ROUGH_DIGITS, PathPoint, bracket, grid_for, secant, step_to

DOUBLE_E_FOLDS = 30
"""`DOUBLE_DIGITS` as a power of e. A uniform grid needs this many modes, over 2π Im f*."""

_BEYOND_ANY_WAVE = Fraction(10**6)
"""A larger measure is sought as this one, and refused, so that it cannot overflow a double."""

_BISECTIONS = 12
"""They are needed near the peak of a measure, where the Jacobian with that measure held is nearly singular."""

_BRACKET_SLACK = 1e-3
"""How far in s a wave may lie outside its bracket, whose ends have only `ROUGH_DIGITS`."""


@lru_cache(maxsize=32)
def cold_start(selection: Selection) -> DiscreteWave:
    """The chosen wave on a well-stretched grid, to double precision."""
    measure = MEASURES[selection.measure]
    value = min(selection.value, _BEYOND_ANY_WAVE)
    goal = measure.amplitude(float(value))
    low, high = bracket(selection, goal)
    for _ in range(_BISECTIONS):
        found = _solved_between(low, high, selection, goal)
        if found is not None:
            guess = found.wave.on(grid_for(found.distance, RESOLVED_DIGITS))
            return solve_adaptively(guess, RESOLVED_DIGITS)
        middle = step_to((low.s + high.s) / 2, low, high, CAREFUL_DIGITS)
        if middle.amplitude(measure) < goal:
            low = middle
        else:
            high = middle
    raise ConvergenceError(f"no Stokes wave was found at the {measure.name} {brief(selection.value)}")


def _solved_between(low: PathPoint, high: PathPoint, selection: Selection, goal: float) -> PathPoint | None:
    """The chosen wave, roughly, or None if Newton's method fails or leaves the bracket."""
    measure = MEASURES[selection.measure]
    below = low.amplitude(measure)
    share = (goal - below) / (high.amplitude(measure) - below)
    share = min(max(share, 0.0), 1.0)
    # The steeper wave has the finer grid.
    grid = high.wave.grid
    guess = secant(low, high, share, grid)
    system = System(formulation(selection.equations, measure, capillary=False), grid, selection.value)
    try:
        wave = solve_adaptively(DiscreteWave(system, guess), ROUGH_DIGITS + 1)
    except ConvergenceError:
        return None
    found = PathPoint(wave, selection.equations)
    inside = low.s - _BRACKET_SLACK <= found.s <= high.s + _BRACKET_SLACK
    return found if inside else None


def branch_distance(selection: Selection) -> float:
    """An estimate of 2π Im f*, the rate at which Fourier modes in φ fall, that errs on the small side.

    Modes on the stretched grid fall like ρᵏ, so the nearest singularity is at ω = 1/ρ. The grid's map takes that to

        exp(2π Im f*) = (1 + rρ)/(ρ + r).
    """
    wave = cold_start(selection)
    rho = 10 ** -decay_rate(wave.x[1:], DOUBLE_DIGITS)
    r = wave.grid.stretch
    return math.log((1 + r * rho) / (rho + r))


def uniform_wave(selection: Selection) -> DiscreteWave:
    """The Stokes wave in doubles on evenly spaced nodes, as ripples need."""
    modes = fast_size(DOUBLE_E_FOLDS / branch_distance(selection))
    guess = cold_start(selection).on(Grid(min(modes, limits.MODES)))
    return solve_adaptively(guess, DOUBLE_DIGITS)
