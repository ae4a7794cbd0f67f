"""Finding a nonlinear wave in double precision, by continuation from one that is easy to guess.

There are two routes. In the middle of a branch, between two resonances, the ripples are least and the series is a
good guess: from there the Bond number is varied. Where the ripples are few, a small wave is one: from there the
energy is varied.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.inputs import brief
from asymkit.numeric.continuation import follow
from asymkit.waves.equations import B
from asymkit.waves.nonlinear.background import ROUGH_DIGITS, Background
from asymkit.waves.stokes.refinement import RESOLVED_DIGITS, DiscreteWave, solve_adaptively
from asymkit.waves.stokes.small_wave import sinusoid_of_energy

_ROUGH_MODES = limits.RIPPLE_MODES // 4
"""A rough wave that needs more modes than this leaves too few with which to resolve it in doubles."""

_ROUGH_ITERATIONS = 12
"""Of Newton's method. A step of the continuation that needs more is better shortened."""

_NEAR_MIDDLE = 0.2
"""Within this many ripples of the middle of a branch, the series is a good enough guess without continuation."""

_LARGEST_CHANGE = 0.1
"""The relative change of θ in one step. A long step can land on another branch; a short one changes θ little."""

_LEAST_FIRST_MODE = 1e-6
"""Relative to the largest. A first mode below the accuracy of a rough wave is rounding, on a shorter wave."""

_FEWEST_RIPPLES = 2
"""The first resonance: with one ripple in a wavelength, the ripple would be the wave itself."""

_FEW_RIPPLES = 8
"""With fewer ripples than this the series may be a poor guess, and the route from a small wave is tried too."""

_SMALL_AMPLITUDE = 0.02
"""The square root of the energy of a wave that is nearly a sinusoid."""


class ReachedWave(NamedTuple):
    """A solution in doubles, and in words the route by which it was reached."""

    wave: DiscreteWave
    route: str


def _roughly_solved(guess: DiscreteWave) -> DiscreteWave:
    """A wave to `ROUGH_DIGITS`, provided that it has F > 0, the period 1, and its crest at φ = 0."""
    wave = solve_adaptively(guess, ROUGH_DIGITS, _ROUGH_MODES, _ROUGH_ITERATIONS)
    froude, first_mode = wave.x[:2]
    largest_mode = np.abs(wave.x[1:]).max()
    # The surface falls after its crest, so the first sine of θ is negative.
    if froude <= 0 or first_mode > -_LEAST_FIRST_MODE * largest_mode:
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
        wave = _roughly_solved(DiscreteWave(system, previous.x))
        change = wave.x - previous.on(wave.grid).x
        if np.abs(change[1:]).sum() > _LARGEST_CHANGE * np.abs(wave.x[1:]).sum():
            raise ConvergenceError("the step left the branch")
        return wave

    wanted = phase.count(bond)
    if abs(wanted - middle) < _NEAR_MIDDLE:
        wave = _roughly_solved(background.smooth_guess(bond))
    else:
        start = _roughly_solved(background.smooth_guess(phase.bond(middle)))
        wave = follow(step, start, middle, wanted, pieces=2)
    return ReachedWave(wave, f"on the branch with {count} to {count + 1} ripples, followed from its middle")


def _from_small_wave(background: Background, bond: Fraction) -> ReachedWave:
    """From a small wave of the same Bond number, as the square root of the energy grows."""
    wanted = math.sqrt(float(background.energy))
    small = min(wanted, _SMALL_AMPLITUDE)
    system = replace(background.system(bond), target=small**2)
    start = _roughly_solved(DiscreteWave(system, sinusoid_of_energy(system)))

    def step(amplitude: float, previous: DiscreteWave) -> DiscreteWave:
        # θ grows in proportion to the amplitude, while F hardly changes.
        guess = previous.x * amplitude / math.sqrt(previous.system.target)
        guess[0] = previous.x[0]
        return _roughly_solved(DiscreteWave(replace(previous.system, target=amplitude**2), guess))

    wave = follow(step, start, small, wanted)
    return ReachedWave(wave, "followed from a small wave of this Bond number, as its energy grows")


def _routes(background: Background, bond: Fraction) -> list[Callable[[], ReachedWave]]:
    """The routes to try, the likeliest first."""
    ripples = background.phase.count(bond)
    own = math.floor(ripples)
    # Nonlinearity shifts a resonance, so the branch from its other side may be the one that reaches here.
    neighbour = own + 1 if ripples - own > 0.5 else own - 1
    routes: list[Callable[[], ReachedWave]] = []
    for count in (own, neighbour):
        if count >= _FEWEST_RIPPLES:
            routes.append(partial(_along_branch, background, bond, count))
    if own < _FEW_RIPPLES:
        routes.append(partial(_from_small_wave, background, bond))
    return routes


def solve_by_continuation(background: Background, bond: Fraction) -> ReachedWave:
    """The wave at this Bond number in doubles, by the first route that reaches it."""
    background.check(bond)
    for attempt in _routes(background, bond):
        progress.report("solving the nonlinear problem")
        try:
            rough, route = attempt()
            # A route ends at a rounded Bond number or energy, so the exact ones are put back.
            system = replace(rough.system, target=background.energy, parameters={B: bond})
            wave = solve_adaptively(DiscreteWave(system, rough.x), RESOLVED_DIGITS, limits.RIPPLE_MODES)
        except ConvergenceError:
            continue
        return ReachedWave(wave, route)
    raise ConvergenceError(
        f"no wave was found at the Bond number {brief(bond)} (sin G = {float(background.phase.sine(bond)):.2g}): "
        "near a resonance, or where the ripples are large, the branches fold back; `asymkit branch` follows them"
    )
