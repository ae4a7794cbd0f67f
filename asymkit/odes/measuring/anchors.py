"""Where to tie a solution to the outer series, so that it is free of the exponential on one side.

Each mode is tied at one point, its anchor. The error of the series there, times the growth of the mode on its way to
where the solution is wanted, is the error of the solution. Every size here is a logarithm to base 10.

A trunk leads out from the Stokes lines while that error falls. If it falls far enough, all modes are tied at the end
of the trunk, the hub, and this is an initial-value problem. If not, a mode is tied at the end of an arm of its own:
the path from the hub on which it grows fastest. Its phase is constant there, as on its Stokes lines, so the arm
crosses none of them, and an error at the end dies away towards the hub.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.odes.measuring.stations import Station
from asymkit.odes.measuring.sums import Sums

_TRUNK_STEPS = 24
"""Beyond the Stokes lines. By then a step gains fewer digits than one on an arm."""

_ARM_STEPS = 80
"""A full step gains five digits, and those that pass a singularity gain fewer."""

_SPACING = 0.5
"""The series is summed again once the path has covered this share of the distance to the nearest singular point."""

_NOISE = 0.5
"""By which the estimate of an error may rise by chance."""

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


class Side:
    """One side of the Stokes lines.

    Parameters
    ----------
    edge, step
        A station on or beyond the last of those lines, and the step that leads further out from any station.
    wanted
        The stations at which the solution is wanted.
    behind
        Of those, the one that is furthest back from the edge.
    """

    def __init__(
        self, edge: Station, step: Callable[[Station], Station], wanted: Sequence[Station], behind: Station
    ) -> None:
        self.wanted = wanted
        self.sums = Sums()
        self._edge = edge
        self._behind = behind
        self._trunk = Path(edge, step)
        self._arms: dict[tuple[Station, int], Path] = {}
        self._peaks = np.max([station.growth for station in wanted], axis=0)

    def gain(self, station: Station, modes: Sequence[int]) -> float:
        """The most that an error in these modes grows from a station to where the solution is wanted."""
        return float(max((self._peaks - station.growth)[list(modes)], default=-math.inf))

    def _anchor(self, station: Station, modes: Sequence[int], aim: Aim, floor: float = -math.inf) -> Anchor:
        """`floor` is the size of any exponential that the solution has there, and the series has not."""
        error = max(self.sums.at(station, aim.digits).error, floor)
        return Anchor(station, modes, error + self.gain(station, modes))

    def anchors(self, aim: Aim, nearer: bool) -> list[Anchor]:
        """One for every mode, as near as will meet the aim, or else as good as can be had.

        If the trunk cannot meet the aim, `nearer` puts the hub half as far out, to check that it does not matter.
        """
        hub = self._hub(aim, nearer)
        returning = self._returning(hub)
        left = list(range(len(hub.rates)))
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
        """The modes whose arms would run back along the trunk. Theirs can start from its far end instead."""
        trunk = list(hub.lineage())
        drifts = [np.abs((hub.exponents - s.exponents).imag / s.rates) / s.radius for s in trunk]
        follows = np.max(drifts, axis=0) < _DRIFT
        change = trunk[-1].exponents - hub.exponents
        return [j for j in range(len(change)) if follows[j] and change[j].real > abs(change[j].imag)]

    def _hub(self, aim: Aim, nearer: bool) -> Station:
        """The first station that meets the aim, or the best before the next singularity makes the series worse."""
        tried: list[Anchor] = []
        errors = [self.sums.at(self._edge, aim.digits).error]
        for station in _spaced(islice(self._trunk, _TRUNK_STEPS), self._edge):
            returning = self._returning(station)
            modes = [j for j in range(len(station.rates)) if j not in returning]
            anchor = self._anchor(station, modes, aim)
            errors.append(self.sums.at(station, aim.digits).error)
            # The series of a damped mode may get worse at first, since its Stokes line slants.
            best = int(np.argmin(errors))
            has_fallen = errors[best] < max(errors[: best + 1]) - _NOISE
            if has_fallen and errors[-1] > errors[best] + _NOISE:
                del tried[best:]
                break
            if anchor.error <= aim.error:
                return station
            if tried and anchor.error > min(earlier.error for earlier in tried) + _NOISE:
                break
            tried.append(anchor)
        if not tried:
            raise ConvergenceError("a singular point leaves no room beside the Stokes line")
        hub = min(tried, key=lambda anchor: anchor.error).station
        if not nearer:
            return hub
        way = [station for station in islice(self._trunk, _TRUNK_STEPS) if station in set(hub.lineage())]
        return way[(len(way) - 1) // 2]

    def _arm(self, start: Station, modes: Sequence[int], aim: Aim, floor: float = -math.inf) -> Anchor:
        """The anchor on the path from `start` along which these modes grow fastest."""
        path = self._arms.setdefault((start, modes[0]), Path(start, lambda station: station.along(modes[0], 1)))
        latest = best = self._anchor(start, modes, aim, floor)
        for station in islice(path, _ARM_STEPS):
            gained = self.gain(latest.station, modes) - self.gain(station, modes)
            is_promising = latest.error - gained <= aim.error
            if not (is_promising or abs(station.x - latest.station.x) > latest.station.radius):
                continue
            latest = self._anchor(station, modes, aim, floor)
            best = min(best, latest, key=lambda anchor: anchor.error)
            if best.error <= aim.error or latest.error > best.error + _ARM_SETBACK:
                break
        return best


def _spaced(stations: Iterator[Station], start: Station) -> Iterator[Station]:
    """Those at which the series is worth summing: never two in a row, but always the last."""
    latest = station = start
    for station in stations:
        if station.parent is not latest and abs(station.x - latest.x) > _SPACING * latest.radius:
            latest = station
            yield station
    if station is not latest:
        yield station
