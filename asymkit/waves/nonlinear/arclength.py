"""Steps along a branch of the full problem, by pseudo-arclength continuation (Keller 1977).

A point is y = (F, b₁, b₂, ..., m). The bₖ are the sine coefficients of θ, so b₁ is the long wave. The parameter is
not B but the count of ripples, m = -G/π, in which every branch has the same width.

Towards a resonance the ripples take over the energy, until the long wave is gone and m equal ripples are
left. The neighbouring branch ends in the same wave, moved by half a ripple: there the two join.
"""

from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array, resized
from asymkit.numeric.collocation import Jacobian, System
from asymkit.numeric.continuation import Curve, between
from asymkit.numeric.fourier import Grid, fast_size, tail_digits
from asymkit.numeric.newton import Solver
from asymkit.waves.constants.resonance import Phase
from asymkit.waves.equations import B
from asymkit.waves.stokes.refinement import DiscreteWave

_TOLERANCE = 1e-9
"""Of the corrector, and of the linear solves within it. It matches the digits of the finest walk."""

_CHECK_TOLERANCE = 1e-4
"""Of the corrector on a finer grid. It starts so close that its first step, which is always taken, is enough."""

_SMALL_WAVE = 0.1
"""The norm of θ below which its modes are measured against it, so that a small wave's branch is no shorter."""

_COUNT_IN_LIFT = 0.004
_MOST_COUNT_IN_LIFT = 0.25
"""The weight of m in the plane of a lift, for each ripple and at most. Less slides down one leg, more the other."""

_LARGEST_LIFT = 0.2
"""The relative correction of θ in one step of the energy. A larger one could land on another branch."""

_LEAST_MODES = 16
"""The least grid that `fast_size` gives."""

_LEAST_MODES_PER_RIPPLE = 1.5
"""The first grid holds the ripples even if they are negligible, because they grow along the branch."""

_MOST_MODES_PER_RIPPLE = 6
"""A walk may always have this many, which leaves room for the first harmonics of many short ripples."""

_DIRECT_MODES = 1024
"""Up to here the Jacobian is factorised whole. Each corrector solves with it several times."""

_WAVE_WEIGHT = 1.5
"""The weight of F and of each mode in the arclength, where the count of ripples has the weight 1."""

_LONGEST_STEP = 0.15
"""In arclength. A branch is one ripple wide, so it gets several points even where it is straight."""

_COLLAPSE = 1e-3
"""A step that shrinks by this factor at once has met a point that the curve cannot be followed through."""

_RIPPLE_BAND = 0.7
"""Modes from this share of m upwards count as ripple. Its wavenumber is below the mean near the crest."""

_LEAST_RIPPLE = 1e-11
"""Below this size the ripple's growth is lost in the errors of a solution in doubles."""

_RIPPLE_GROWTH = 0.6
"""The greatest relative change of the ripple in one step, as the tangent foretells it."""

_RIPPLE_JUMP = 1.5
"""A greater relative change than this means that a step came too near a resonance, or passed over it."""

_MODES_FOR_HARMONIC = 2.5
"""For each ripple, once its second harmonic matters. The tail of a smaller grid lies in the gap before that."""

_JOIN_APPROACH = 0.7
"""A step goes at most this share of the way to a join, where the Jacobian is singular."""

_JOIN_DISTANCE = 0.01
"""Within this arclength of a join, the walk crosses to the neighbouring branch."""


class Resolution(NamedTuple):
    """The digits by which the modes of each point must fall. A walk ends where that takes more than the most modes."""

    digits: int
    most_modes: int


def _unit(x: Array) -> float:
    """The size against which the modes of θ are measured."""
    return min(float(np.linalg.norm(x[1:])) / _SMALL_WAVE, 1.0)


def curve_of(phase: Phase, system: System, unit: float = 1.0) -> Curve:
    """The solutions of `system` as the count of ripples varies."""

    def system_at(y: Array) -> System:
        return replace(system, parameters={B: phase.bond(y[-1])})

    def residual(y: Array) -> Array:
        return system_at(y).residual(y[:-1])

    def linearise(y: Array) -> tuple[Solver, Array]:
        here = system_at(y)
        x = y[:-1]
        # dB/dm, from B = G₁/(G₀ + mπ).
        rate = -np.pi * phase.bond(y[-1]) ** 2 / float(phase.G1)
        return Jacobian(here, x).inverse(_TOLERANCE), rate * here.sensitivity(x, B)

    of_modes = np.full(system.grid.modes - 1, _WAVE_WEIGHT / unit)
    weights = np.concatenate([[_WAVE_WEIGHT], of_modes, [1.0]])
    return Curve(residual, linearise, weights)


def _padded(y: Array, grid: Grid) -> Array:
    """A point or a tangent on a finer grid."""
    return np.append(resized(y[:-1], grid.modes), y[-1])


def _modes_in_use(x: Array, negligible: float) -> int:
    """The fewest modes for which the last eighth, and all that are dropped, are `negligible`."""
    for modes in range(_LEAST_MODES, len(x)):
        tail = x[modes * 7 // 8 :]
        if np.abs(tail).max() < negligible:
            return modes
    return len(x)


class Walk:
    """A point that moves in one direction along the curve, on a grid that grows as the ripples steepen.

    It starts from `wave`, which has `count` ripples, towards more of them if `sign` is 1 and fewer if it is -1.
    """

    def __init__(self, phase: Phase, wave: DiscreteWave, count: float, sign: int, resolution: Resolution) -> None:
        self._resolution = resolution
        self._unit = _unit(wave.x)
        in_use = _modes_in_use(wave.x, negligible=self._unit * 10.0 ** -(resolution.digits + 1))
        modes = fast_size(max(in_use, _LEAST_MODES_PER_RIPPLE * count))
        system, x = wave.on(Grid(modes))
        self._phase = phase
        self._system = replace(system, direct=_DIRECT_MODES, block=_DIRECT_MODES)
        self._y = np.append(x, count)
        more_ripples = np.append(np.zeros(modes), 1.0)
        self._tangent = self._curve.tangent(self._y, sign * more_ripples)
        self._step = _LONGEST_STEP / 2
        self._lift_rate = np.zeros_like(self._y)  # dy/dE, once a lift has measured it
        self.joins = 0

    @property
    def _curve(self) -> Curve:
        return curve_of(self._phase, self._system, self._unit)

    @property
    def modes(self) -> int:
        return self._system.grid.modes

    @property
    def count(self) -> float:
        """m."""
        return self._y[-1]

    @property
    def long_wave(self) -> float:
        """|b₁|."""
        return abs(self._y[1])

    @property
    def _ripple_band(self) -> slice:
        """The entries of y that belong to the ripples."""
        # Never F, b₁ or m, which are the first two entries and the last.
        first = max(round(_RIPPLE_BAND * self.count), 2)
        return slice(first, -1)

    @property
    def ripple(self) -> float:
        """The size of the ripples."""
        return float(np.linalg.norm(self._y[self._ripple_band]))

    def wave(self) -> DiscreteWave:
        """The present point."""
        return self._wave_at(self._system, self._y)

    def finer_wave(self) -> DiscreteWave:
        """The same point of the curve on the next finer grid."""
        system, y, _ = self._on_finer_grid(_CHECK_TOLERANCE)
        return self._wave_at(system, y)

    def _wave_at(self, system: System, y: Array) -> DiscreteWave:
        return DiscreteWave(replace(system, parameters={B: self._phase.bond(y[-1])}), y[:-1])

    def _on_finer_grid(self, tolerance: float) -> tuple[System, Array, Array]:
        """The system, the corrected point and the tangent."""
        grid = Grid(fast_size(self._system.grid.modes + 1))
        system = replace(self._system, grid=grid)
        tangent = _padded(self._tangent, grid)
        y = curve_of(self._phase, system, self._unit).correct(_padded(self._y, grid), tangent, tolerance)
        return system, y, tangent

    def reversed(self) -> "Walk":
        """A walk from the same point, the other way."""
        other = copy(self)
        other._tangent = -self._tangent
        return other

    def lifted(self, energy: float) -> "Walk":
        """Much the same place on the branch at a nearby energy. B goes where it must, for a fixed B would meet a fold.

        Near the top it is mainly the free ripple that changes along the branch. A step at right angles to that adds
        none of it.
        """
        rise = energy - float(self._system.target)
        guess = self._y + rise * _padded(self._lift_rate, self._system.grid)
        along = self._tangent.copy()
        along[0] = 0
        along[-1] *= min(_COUNT_IN_LIFT * self.count, _MOST_COUNT_IN_LIFT)
        other = copy(self)
        other._system = replace(self._system, target=energy)
        other._y = other._curve.correct(guess, along, _TOLERANCE)
        correction = other._y - guess
        if np.linalg.norm(correction[1:-1]) > _LARGEST_LIFT * np.linalg.norm(self._y[1:-1]):
            raise ConvergenceError("the step left the branch")
        other._lift_rate = (other._y - self._y) / rise
        other._unit = _unit(other._y[:-1])
        other._tangent = other._curve.tangent(other._y, along)
        other._resolve()
        return other

    def advanced(self) -> "Walk":
        """A walk that is one step further on."""
        other = copy(self)
        other.advance()
        return other

    def passed(self, earlier: "Walk", count: float) -> list[DiscreteWave]:
        """A guess at each wave with `count` ripples on the step from `earlier`. A step round a fold may have two."""
        grid = self._system.grid
        start = _padded(earlier._y, grid)
        chord = self._curve.length(self._y - start)
        points = between(start, chord * _padded(earlier._tangent, grid), self._y, chord * self._tangent, count)
        return [self._wave_at(self._system, y) for y in points]

    def advance(self) -> None:
        """Step on, to the neighbouring branch if the long wave is about to vanish."""
        if self.ripple < _LEAST_RIPPLE * self._unit:
            raise ConvergenceError("its ripples are too small for double precision to find its folds")
        # The arclength after which b₁ would vanish, along the tangent. It is negative while the long wave grows.
        to_join = -self._y[1] / self._tangent[1]
        if 0 < to_join < _JOIN_DISTANCE:
            self._cross_join()
            return
        # A narrow resonance shows only in the relative growth of the ripple, and a long step would miss it.
        growth = float(np.linalg.norm(self._tangent[self._ripple_band]))
        allowed = min(self._step, _LONGEST_STEP, _RIPPLE_GROWTH * self.ripple / growth)
        step = min(allowed, _JOIN_APPROACH * to_join) if to_join > 0 else allowed
        self._y, self._tangent, self._step = self._curve.advance(self._y, self._tangent, step, _TOLERANCE, self._allows)
        if self._step < _COLLAPSE * allowed:
            raise ConvergenceError("the steps along the branch shrank to nothing")
        self._resolve()

    def _allows(self, y: Array) -> bool:
        """Whether the ripple at y is near enough to the present one for both to be on one branch."""
        change = (y - self._y)[self._ripple_band]
        return bool(np.linalg.norm(change) < _RIPPLE_JUMP * self.ripple)

    def _cross_join(self) -> None:
        """Move the ripples by half their length, and turn back out along the branch that this gives."""
        band = self._ripple_band
        strongest = band.start + int(np.argmax(np.abs(self._y[band])))
        # The odd harmonics of the ripple change sign, each with the modes around it. F, b₁ and m do not.
        harmonics = np.round(np.arange(self._system.grid.modes) / strongest)
        signs = np.append((-1.0) ** harmonics, 1)
        inwards = signs * self._tangent
        self._y = self._curve.correct(signs * self._y, inwards, _TOLERANCE)
        self._tangent = self._curve.tangent(self._y, -inwards)
        self.joins += 1

    def _is_resolved(self) -> bool:
        has_harmonic = self.ripple**2 > self._unit * 10.0**-self._resolution.digits
        if has_harmonic and self.modes < _MODES_FOR_HARMONIC * self.count:
            return False
        return tail_digits(self._y[1:-1]) >= self._resolution.digits

    def _resolve(self) -> None:
        """Add modes until the point has its digits."""
        while not self._is_resolved():
            if self.modes >= max(self._resolution.most_modes, _MOST_MODES_PER_RIPPLE * self.count):
                raise ConvergenceError("its ripples became too steep to resolve")
            self._system, self._y, self._tangent = self._on_finer_grid(_TOLERANCE)
