"""The waves at one Bond number, found by walking along the branches that pass it.

At a fixed energy the branch with m to m + 1 ripples is an arch. Its top has the least ripple, and its two legs lead
to the joins. The legs lean towards fewer ripples, the more so the higher the energy, so a Bond number that one arch
falls short of is passed by both legs of the next.

The top of an arch is found at an energy low enough for the series to be a good guess, and then lifted to the energy
that is wanted. A walk from there down each leg meets every wave of that branch, on whichever side of a fold.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.continuation import follow
from asymkit.waves.equations import B
from asymkit.waves.nonlinear.arclength import Resolution, Walk, curve_of
from asymkit.waves.nonlinear.background import Background
from asymkit.waves.nonlinear.effort import Effort
from asymkit.waves.nonlinear.routes import FEW_RIPPLES, FEWEST_RIPPLES, ReachedWave, from_small_wave, roughly_solved
from asymkit.waves.stokes.refinement import DiscreteWave
from asymkit.waves.stokes.small_wave import sinusoid_of_energy

_RESOLUTION = Resolution(digits=4, most_modes=1536)
"""A walk only locates the waves. Each is then solved for, on about four times the modes."""

_TRUSTED_DEPARTURE = 0.3
"""A solution that is further than this from the series, relative to θ, may lie on another branch than was meant."""

_MOST_STEPS = 120
"""Down one leg. The least ripple that doubles can follow takes about half of these to grow to the wave's size."""

_PAST = 0.75
"""In ripples. A leg bends back by less than this, so one that is so far past the Bond number will not return."""

_FOOT = 0.5
"""Where the long wave is below this share of that at the top, a leg runs nearly straight down to its join."""

_LEEWAY = 3
"""From there, the count of ripples changes by less than this many times what its slope foretells."""

_WIDEST_ARCH = 5
"""In ripples. A walk that gains more has stepped over a resonance too narrow to see, onto another branch."""

_LEAST_COUNT = 0.5
"""A walk ends here, since B is infinite at a count near zero."""

_MOST_BRANCHES = 12
"""That one survey tries, after those below the first."""

_BRANCHES_MET = 2
"""A survey goes on until this many branches have met the Bond number. The ripples are larger on each."""

_MIXTURE_TOLERANCE = 1e-9
"""Of the corrector, as on a walk."""


class _Arch(NamedTuple):
    """Guesses at the waves of one branch at the Bond number, and the most ripples that it was seen to have."""

    waves: list[ReachedWave]
    reach: float | None


def _walk_from(background: Background, wave: DiscreteWave) -> Walk:
    count = background.tally.count(wave.system.parameters[B])
    return Walk(background.tally, wave, count, sign=1, resolution=_RESOLUTION)


def _middle(background: Background, count: int, effort: Effort) -> DiscreteWave:
    """The middle of a branch, at the highest energy at which the series nearly gives it."""
    for lower in chain([background], background.lower_energies()):
        bond = lower.phase.bond(count + 0.5)
        # The phase of a wave near the greatest energy no longer counts its ripples.
        if math.isinf(bond) or lower.phase != lower.tally:
            continue
        guess = lower.smooth_guess(bond)
        effort.spend(guess.grid.modes)
        with suppress(ConvergenceError):
            wave = roughly_solved(guess)
            if lower.departure(wave) < _TRUSTED_DEPARTURE:
                return wave
    raise ConvergenceError("the series gives no wave of this branch")


def _top(background: Background, count: int, effort: Effort) -> Walk:
    """A walk from near the top of the branch with `count` to `count` + 1 ripples."""
    if count < FEWEST_RIPPLES:
        # This branch is no arch: it runs from the first resonance to infinite B.
        return _walk_from(background, from_small_wave(background, background.tally.bond(count + 0.5)).wave)
    middle = _middle(background, count, effort)
    walk = _walk_from(background, middle)
    if middle.system.target == background.energy:
        return walk

    def step(amplitude: float, previous: Walk) -> Walk:
        effort.spend(previous.modes)
        return previous.lifted(amplitude**2)

    return follow(step, walk, math.sqrt(middle.system.target), math.sqrt(background.energy))


def _mixture(background: Background, count: int, sign: int) -> Walk:
    """A walk from a small wave in which the modes 1 and `count` are alike in size, near their resonance.

    Such waves (Wilton 1915) lie on the legs. A small wave's legs are so narrow that a walk from the top may miss them.
    """
    system = background.system(background.tally.bond(count))
    guess = sinusoid_of_energy(system)
    guess[1] /= math.sqrt(2)
    guess[count] = sign * guess[1]
    # The shorter mode is held, while F and B adjust.
    held = np.eye(system.grid.modes + 1)[count]
    y = curve_of(background.tally, system).correct(np.append(guess, count), held, _MIXTURE_TOLERANCE)
    solved = replace(system, parameters={B: background.tally.bond(y[-1])})
    return _walk_from(background, DiscreteWave(solved, y[:-1]))


def _ends_short(earlier: Walk, later: Walk, wanted: float) -> bool:
    """Whether a leg that goes on like this step would lose its long wave well before it had `wanted` ripples."""
    fall = earlier.long_wave - later.long_wave
    drift = abs(later.count - earlier.count)
    return _LEEWAY * drift * later.long_wave < abs(wanted - later.count) * fall


def _steps(walk: Walk, wanted: float, effort: Effort) -> Iterator[tuple[Walk, Walk]]:
    """The two ends of each step down one leg, for as long as it could still have `wanted` ripples."""
    most = walk.count + _WIDEST_ARCH
    foot = _FOOT * walk.long_wave
    for _ in range(_MOST_STEPS):
        try:
            effort.spend(walk.modes)
            later = walk.advanced()
        except ConvergenceError:
            return
        if later.joins:
            return
        yield walk, later
        is_leaving = later.count < min(walk.count, wanted - _PAST)
        if is_leaving or not _LEAST_COUNT < later.count < most:
            return
        if later.long_wave < foot and _ends_short(walk, later, wanted):
            return
        walk = later


def _arch(start: Callable[[], Walk], route: str, wanted: float, effort: Effort) -> _Arch:
    """Walk both ways from the start. The fastest waves come first: they are nearest the top, and least rippled."""
    progress.report("surveying the branches")
    try:
        top = start()
    except ConvergenceError:
        return _Arch([], None)
    reach = top.count
    guesses = []
    for earlier, later in chain(_steps(top, wanted, effort), _steps(top.reversed(), wanted, effort)):
        reach = max(reach, later.count)
        guesses += later.passed(earlier, wanted)
    guesses.sort(key=lambda guess: -guess.x[0])
    return _Arch([ReachedWave(guess, route) for guess in guesses], reach)


def _on_branches(background: Background, wanted: float, near: Fraction | None, effort: Effort) -> Iterator[ReachedWave]:
    """The guesses on each branch in turn, from the first that reaches `wanted` ripples."""

    @cache
    def arch(count: int) -> _Arch:
        route = f"followed around folds from the branch with {count} to {count + 1} ripples"
        return _arch(partial(_top, background, count, effort), route, wanted, effort)

    count = max(math.floor(wanted), 1)
    while count > 1 and (arch(count).reach or 0) > wanted:
        count -= 1
    met = 0
    for _ in range(_MOST_BRANCHES):
        waves, reach = arch(count)
        yield from waves
        met += bool(waves)
        # F is lower on each later branch.
        is_above_near = near is not None and any(guess.wave.x[0] > near for guess in waves)
        if met >= _BRANCHES_MET and not is_above_near:
            return
        if reach is None or waves:
            count += 1
        elif reach < wanted:
            # The reach of a branch is about in proportion to its ripples.
            count = max(round(count * wanted / reach), count + 1)
        else:
            # This branch lies wholly beyond the Bond number, and so will the rest.
            return


def survey(background: Background, bond: Fraction, near: Fraction | None, effort: Effort) -> Iterator[ReachedWave]:
    """Guesses at the waves at this Bond number, roughly in the order of growing ripple. Some may be the same wave.

    With `near`, the survey goes on to later branches until it is past that Froude number.
    """
    wanted = background.tally.count(bond)
    yield from _on_branches(background, wanted, near, effort)
    resonance = round(wanted)
    if FEWEST_RIPPLES <= resonance < FEW_RIPPLES:
        route = f"followed from a mixture of the modes 1 and {resonance}"
        for sign in (1, -1):
            yield from _arch(partial(_mixture, background, resonance, sign), route, wanted, effort).waves
