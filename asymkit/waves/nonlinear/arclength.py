"""Steps along a branch of the full problem, by pseudo-arclength continuation (Keller 1977).

A point is y = (F, b₁, b₂, ..., m). The bₖ are the sine coefficients of θ, so b₁ is the long wave. The parameter is
not B but the count of ripples, m = -G/π, in which every branch has the same width.

Towards a resonance the ripples take over the energy, until the long wave is gone and m equal ripples are
left. The neighbouring branch ends in the same wave, moved by half a ripple: there the two join.
"""

from dataclasses import replace

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array, resized
from asymkit.numeric.collocation import Jacobian, System
from asymkit.numeric.continuation import Curve
from asymkit.numeric.fourier import Grid, fast_size, tail_digits
from asymkit.numeric.newton import Solver
from asymkit.waves.constants.resonance import Phase
from asymkit.waves.equations import B
from asymkit.waves.stokes.refinement import DiscreteWave

_TOLERANCE = 1e-9
"""Of the corrector, and of the linear solves within it. It matches `_RESOLVED_DIGITS`."""

_RESOLVED_DIGITS = 9
"""The modes of each point must fall by this many digits. A curve has hundreds of points, so not by all of a double."""

_CHECK_TOLERANCE = 1e-4
"""Of the corrector on a finer grid. It starts so close that its first step, which is always taken, is enough."""

_START_TAIL = 1e-10
"""The first point keeps its modes down to this size, a little beyond `_RESOLVED_DIGITS`."""

_LEAST_MODES = 16
"""The least grid that `fast_size` gives."""

_LEAST_MODES_PER_RIPPLE = 1.5
"""The first grid holds the ripples even if they are smaller than that tail, because they grow along the branch."""

_MOST_MODES = 768
"""The branch ends where its ripples need more than this, and more than `_MOST_MODES_PER_RIPPLE` each."""

_MOST_MODES_PER_RIPPLE = 6
"""Leaves room for the first harmonics of many short ripples."""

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
"""The greatest relative change of the ripple in one step."""

_JOIN_APPROACH = 0.7
"""A step goes at most this share of the way to a join, where the Jacobian is singular."""

_JOIN_DISTANCE = 0.01
"""Within this arclength of a join, the walk crosses to the neighbouring branch."""


def _curve(phase: Phase, system: System) -> Curve:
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

    weights = np.append(np.full(system.grid.modes, _WAVE_WEIGHT), 1.0)
    return Curve(residual, linearise, weights)


def _padded(y: Array, grid: Grid) -> Array:
    """A point or a tangent on a finer grid."""
    return np.append(resized(y[:-1], grid.modes), y[-1])


def _modes_in_use(x: Array) -> int:
    """The fewest modes for which the last eighth, and all that are dropped, lie below `_START_TAIL`."""
    for modes in range(_LEAST_MODES, len(x)):
        tail = x[modes * 7 // 8 :]
        if np.abs(tail).max() < _START_TAIL:
            return modes
    return len(x)


class Walk:
    """A point that moves in one direction along the curve, on a grid that grows as the ripples steepen.

    It starts from `wave`, which has `count` ripples, towards more of them if `sign` is 1 and fewer if it is -1.
    """

    def __init__(self, phase: Phase, wave: DiscreteWave, count: float, sign: int) -> None:
        modes = fast_size(max(_modes_in_use(wave.x), _LEAST_MODES_PER_RIPPLE * count))
        system, x = wave.on(Grid(modes))
        self._phase = phase
        self._system = replace(system, direct=_DIRECT_MODES, block=_DIRECT_MODES)
        self._y = np.append(x, count)
        more_ripples = np.append(np.zeros(modes), 1.0)
        self._tangent = self._curve.tangent(self._y, sign * more_ripples)
        self._step = _LONGEST_STEP / 2
        self.joins = 0

    @property
    def _curve(self) -> Curve:
        return _curve(self._phase, self._system)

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
        y = _curve(self._phase, system).correct(_padded(self._y, grid), tangent, tolerance)
        return system, y, tangent

    def advance(self) -> None:
        """Step on, to the neighbouring branch if the long wave is about to vanish."""
        if self.ripple < _LEAST_RIPPLE:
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
        self._y, self._tangent, self._step = self._curve.advance(self._y, self._tangent, step, _TOLERANCE)
        if self._step < _COLLAPSE * allowed:
            raise ConvergenceError("the steps along the branch shrank to nothing")
        self._resolve()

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

    def _resolve(self) -> None:
        """Add modes until the point has `_RESOLVED_DIGITS`."""
        while tail_digits(self._y[1:-1]) < _RESOLVED_DIGITS:
            if self._system.grid.modes >= max(_MOST_MODES, _MOST_MODES_PER_RIPPLE * self.count):
                raise ConvergenceError("its ripples became too steep to resolve")
            self._system, self._y, self._tangent = self._on_finer_grid(_TOLERANCE)
