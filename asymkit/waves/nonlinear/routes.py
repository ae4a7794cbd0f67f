"""The short routes to a nonlinear wave, by continuation from one that is easy to guess. None goes round a fold.

In the middle of a branch, between two resonances, the ripples are least and the series is a good guess: from there
the Bond number is varied. Where the ripples are few, a small wave is one, and at a lower energy the series may be:
from either of those the energy is varied.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.numeric.continuation import follow
from asymkit.waves.equations import B
from asymkit.waves.nonlinear.background import ROUGH_DIGITS, Background
from asymkit.waves.nonlinear.checks import LEAST_MODE
from asymkit.waves.nonlinear.effort import Effort
from asymkit.waves.stokes.refinement import DiscreteWave, solve_adaptively
from asymkit.waves.stokes.small_wave import sinusoid_of_energy

_ROUGH_MODES = limits.RIPPLE_MODES // 4
"""A rough wave that needs more modes than this leaves too few with which to resolve it in doubles."""

_ROUGH_ITERATIONS = 12
"""Of Newton's method. A step of the continuation that needs more is better shortened."""

_NEAR_MIDDLE = 0.2
"""Within this many ripples of the middle of a branch, the series is a good enough guess without continuation."""

_LARGEST_CHANGE = 0.1
"""The relative change of θ in one step. A long step can land on another branch; a short one changes θ little."""

FEWEST_RIPPLES = 2
"""The first resonance: with one ripple in a wavelength, the ripple would be the wave itself."""

FEW_RIPPLES = 8
"""With fewer ripples than this the series may be a poor guess, and the route from a small wave is tried too."""

_SMALL_AMPLITUDE = 0.02
"""The square root of the energy of a wave that is nearly a sinusoid."""


class ReachedWave(NamedTuple):
    """A solution in doubles, and in words the route by which it was reached."""

    wave: DiscreteWave
    route: str


def roughly_solved(guess: DiscreteWave) -> DiscreteWave:
    """A wave to `ROUGH_DIGITS`, provided that it has F > 0, the period 1, and its crest at φ = 0."""
    wave = solve_adaptively(guess, ROUGH_DIGITS, _ROUGH_MODES, _ROUGH_ITERATIONS)
    froude, first_mode = wave.x[:2]
    largest_mode = np.abs(wave.x[1:]).max()
    # The surface falls after its crest, so the first sine of θ is negative.
    if froude <= 0 or first_mode > -LEAST_MODE * largest_mode:
        raise ConvergenceError("Newton's method left for another family of waves")
    return wave


def _along_branch(background: Background, bond: Fraction, count: int) -> ReachedWave:
    """From the middle of the branch with `count` to `count` + 1 ripples."""
    phase = background.phase
    middle = count + 0.5
    if math.isinf(phase.bond(middle)):
        raise ConvergenceError("there is no such branch")

    def step(ripples: float, previous: DiscreteWave) -> DiscreteWave:
        system = replace(previous.system, parameters={B: phase.bond(ripples)})
        wave = roughly_solved(DiscreteWave(system, previous.x))
        change = wave.x - previous.on(wave.grid).x
        if np.abs(change[1:]).sum() > _LARGEST_CHANGE * np.abs(wave.x[1:]).sum():
            raise ConvergenceError("the step left the branch")
        return wave

    wanted = phase.count(bond)
    if abs(wanted - middle) < _NEAR_MIDDLE:
        wave = roughly_solved(background.smooth_guess(bond))
    else:
        start = roughly_solved(background.smooth_guess(phase.bond(middle)))
        wave = follow(step, start, middle, wanted, pieces=2)
    return ReachedWave(wave, f"on the branch with {count} to {count + 1} ripples, followed from its middle")


def _to_amplitude(amplitude: float, previous: DiscreteWave) -> DiscreteWave:
    """One step in the square root of the energy, at a fixed Bond number."""
    # θ grows in proportion to the amplitude, while F hardly changes.
    guess = previous.x * amplitude / math.sqrt(previous.system.target)
    guess[0] = previous.x[0]
    return roughly_solved(DiscreteWave(replace(previous.system, target=amplitude**2), guess))


def from_small_wave(background: Background, bond: Fraction | float) -> ReachedWave:
    """From a small wave of the same Bond number, as the square root of the energy grows."""
    wanted = math.sqrt(float(background.energy))
    small = min(wanted, _SMALL_AMPLITUDE)
    system = replace(background.system(bond), target=small**2)
    start = roughly_solved(DiscreteWave(system, sinusoid_of_energy(system)))
    wave = follow(_to_amplitude, start, small, wanted)
    return ReachedWave(wave, "followed from a small wave of this Bond number, as its energy grows")


def from_lower_energy(background: Background, bond: Fraction, effort: Effort) -> ReachedWave:
    """From the highest of the lower energies at which the series leads to a wave of the same Bond number."""

    def step(amplitude: float, previous: DiscreteWave) -> DiscreteWave:
        effort.spend(previous.grid.modes)
        return _to_amplitude(amplitude, previous)

    for lower in background.lower_energies():
        guess = lower.smooth_guess(bond)
        effort.spend(guess.grid.modes)
        try:
            start = roughly_solved(guess)
        except ConvergenceError:
            continue
        wave = follow(step, start, math.sqrt(lower.energy), math.sqrt(background.energy))
        return ReachedWave(wave, f"followed from the energy {float(lower.energy):g} at this Bond number")
    raise ConvergenceError("the series leads to no wave at a lower energy")


def direct_routes(background: Background, bond: Fraction) -> list[Callable[[], ReachedWave]]:
    """The routes to try, the likeliest first."""
    ripples = background.phase.count(bond)
    own = math.floor(ripples)
    # Nonlinearity shifts a resonance, so the branch from its other side may be the one that reaches here.
    neighbour = own + 1 if ripples - own > 0.5 else own - 1
    routes: list[Callable[[], ReachedWave]] = []
    for count in (own, neighbour):
        if count >= FEWEST_RIPPLES:
            routes.append(partial(_along_branch, background, bond, count))
    if min(own, background.tally.count(bond)) < FEW_RIPPLES:
        routes.append(partial(from_small_wave, background, bond))
    return routes
