"""Where to tie a solution to the outer series, so that it is free of the exponential on one side.

Each mode is tied at one point, its anchor. The error of the series there, times the growth of the mode on its way to
where the solution is wanted, is the error of the solution. Every size here is a logarithm to base 10.

A path leads out from the Stokes lines to a hub. If the error there is small enough, all modes are tied at the hub, and
this is an initial-value problem. If not, a mode is tied at the end of an arm of its own: the path from the hub on which
it grows fastest. Its phase is constant there, as on its Stokes lines, so the arm crosses none of them, and an error at
the end dies away towards the hub.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from asymkit import limits
from asymkit.errors import ConvergenceError
from asymkit.odes.measuring.stations import Station
from asymkit.odes.measuring.sums import Sums, leading_only, to_least_term

_ARM_STEPS = 80
"""A full step gains five digits, and those that pass a singularity gain fewer."""

_ARM_SETBACK = 10
"""An arm is given up when its error has risen by this much. It rises by less where the arm passes a singularity."""

_DRIFT = 0.1
"""Two paths pass every singular point on the same side if they part by less than this share of its distance."""

_PARALLEL = 0.01
"""Radians within which two modes grow fastest in the same direction."""


class Anchor(NamedTuple):
    """The `modes` that are tied at a `station`, and the `error` that this leaves where the solution is wanted."""

    station: Station
    modes: Sequence[int]
    error: float


class Aim(NamedTuple):
    """The `error` to be reached, the expected `size` of the exponential, and the working `digits` of the sums."""

    error: float
    size: float
    digits: float


class Path:
    """Stations that are made as they are needed, and kept for the next run. It ends where no step can be taken."""

    def __init__(self, start: Station, step: Callable[[Station], Station]) -> None:
        self._stations = [start]
        self._step = step

    def __iter__(self) -> Iterator[Station]:
        """Those after the start."""
        index = 1
        while True:
            if index == len(self._stations):
                try:
                    self._stations.append(self._step(self._stations[-1]))
                except ConvergenceError:
                    return
            yield self._stations[index]
            index += 1

    def first(self, steps: int) -> Iterator[Station]:
        """As far as this many steps would lead if no stiff mode shortened them."""
        return islice(self, min(round(steps * self._stations[0].stiffness), limits.MEASURING_STEPS))


class Side(ABC):
    """One side of the Stokes lines. Its kinds differ in where they put the hub.

    Parameters
    ----------
    wanted
        The stations at which the solution is wanted.
    behind
        A station on the real axis, from which the way to the hub leads past all that are wanted there.
    """

    def __init__(self, wanted: Sequence[Station], behind: Station) -> None:
        self.wanted = wanted
        self.equation = behind.equation
        self.sums = Sums(leading_only if self.equation.slow else to_least_term)
        self._behind = behind
        self._arms: dict[tuple[Station, int], Path] = {}
        growths = np.array([station.growth for station in wanted])
        self._peaks = growths.max(axis=0)
        # Any error may pass into a slow mode, and grow with that.
        self._slow_gain = np.ptp(growths, axis=0)[self.equation.fast :].max(initial=0)

    @abstractmethod
    def hub(self, aim: Aim, nearer: bool) -> Station:
        """A station on this side. `nearer` asks for another, to check that no Stokes line lies between them."""

    def gain(self, station: Station, modes: Sequence[int]) -> float:
        """The most that an error in these modes grows from a station to where the solution is wanted."""
        return float(max((self._peaks - station.growth)[list(modes)], default=-math.inf) + self._slow_gain)

    def _anchor(self, station: Station, modes: Sequence[int], aim: Aim, floor: float = -math.inf) -> Anchor:
        """`floor` is the size of any exponential that the solution has there, and the series has not."""
        error = max(self.sums.at(station, aim.digits).error, floor)
        return Anchor(station, modes, error + self.gain(station, modes))

    def anchors(self, aim: Aim, nearer: bool) -> list[Anchor]:
        """One for every fast mode, as near as will meet the aim, or else as good as can be had."""
        hub = self.hub(aim, nearer)
        returning = self._returning(hub)
        left = list(range(self.equation.fast))
        anchors = []
        while lacking := [j for j in left if j in returning or self._anchor(hub, [j], aim).error > aim.error]:
            # Modes that grow fastest the same way must share an arm, or the faster would swamp the slower.
            modes = [j for j in left if abs(np.angle(hub.rates[j] / hub.rates[lacking[0]])) < _PARALLEL]
            if lacking[0] in returning:
                anchors.append(self._arm(self._behind, modes, aim, floor=aim.size))
            else:
                anchors.append(self._arm(hub, modes, aim))
            left = [j for j in left if j not in modes]
        return [*anchors, self._anchor(hub, left, aim)] if left else anchors

    def _returning(self, hub: Station) -> list[int]:
        """The modes whose arms would run back the way to the hub. Theirs can start from its other end instead."""
        trunk = list(hub.lineage())
        fast = self.equation.fast
        drifts = [np.abs((hub.exponents - s.exponents)[:fast].imag / s.fast_rates) / s.radius for s in trunk]
        follows = np.max(drifts, axis=0) < _DRIFT
        change = trunk[-1].exponents - hub.exponents
        return [j for j in range(fast) if follows[j] and change[j].real > abs(change[j].imag)]

    def _arm(self, start: Station, modes: Sequence[int], aim: Aim, floor: float = -math.inf) -> Anchor:
        """The anchor on the path from `start` along which these modes grow fastest."""
        path = self._arms.setdefault((start, modes[0]), Path(start, lambda station: station.uphill(modes[0])))
        latest = best = self._anchor(start, modes, aim, floor)
        for station in path.first(_ARM_STEPS):
            gained = self.gain(latest.station, modes) - self.gain(station, modes)
            is_promising = latest.error - gained <= aim.error
            if not (is_promising or abs(station.x - latest.station.x) > latest.station.radius):
                continue
            latest = self._anchor(station, modes, aim, floor)
            best = min(best, latest, key=lambda anchor: anchor.error)
            if best.error <= aim.error or latest.error > best.error + _ARM_SETBACK:
                break
        return best
