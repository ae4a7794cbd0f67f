"""The two kinds of side: far beyond the Stokes lines, and close beside one.

Every size here is a logarithm to base 10.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.odes.measuring.anchors import Aim, Anchor, Path, Side
from asymkit.odes.measuring.stations import Station

_TRUNK_STEPS = 24
"""Beyond the Stokes lines. By then a step gains fewer digits than one on an arm."""

_SPACING = 0.5
"""The series is summed again once the path has covered this share of the distance to the nearest singular point."""

_NOISE = 0.5
"""By which the estimate of an error may rise by chance."""

_NEARER = 0.75
"""The factor by which a hub beside a line is moved for a check."""


def trunk(edge: Station, direction: int) -> Path:
    """The real axis from a station on, to the left if `direction` is -1."""
    return Path(edge, lambda station: station.to(station.x + direction * station.stride))


class Beyond(Side):
    """To the left of the Stokes lines if `direction` is -1, or to the right. `edge` is a station past the last.

    A trunk leads out along the axis while the error of the series falls. So it also passes any weak lines on the way,
    such as those of the further poles of sech x.
    """

    def __init__(self, edge: Station, direction: int, wanted: Sequence[Station], behind: Station) -> None:
        super().__init__(wanted, behind)
        self._trunk = trunk(edge, direction)
        self._edge = edge

    def hub(self, aim: Aim, nearer: bool) -> Station:
        """The first station that meets the aim, or the best before the next singularity makes the series worse.

        Only the second kind is brought nearer, by half.
        """
        tried: list[Anchor] = []
        errors = [self.sums.at(self._edge, aim.digits).error]
        for station in _spaced(self._trunk.first(_TRUNK_STEPS), self._edge):
            returning = self._returning(station)
            modes = [j for j in range(self.equation.fast) if j not in returning]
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
        way = [*takewhile(lambda station: station is not hub, self._trunk), hub]
        return way[(len(way) - 1) // 2] if nearer else hub


def _spaced(stations: Iterator[Station], start: Station) -> Iterator[Station]:
    """Those at which the series is worth summing: never two in a row, but always the last."""
    latest = station = start
    for station in stations:
        if station.parent is not latest and abs(station.x - latest.x) > _SPACING * latest.radius:
            latest = station
            yield station
    if station is not latest:
        yield station


class Beside(Side):
    """The side of one Stokes line that lies an `offset` from the station `on` it.

    This serves where other lines may be near, for the error of the series hardly shows when a trunk has crossed one.
    """

    def __init__(self, on: Station, offset: complex, wanted: Sequence[Station], behind: Station) -> None:
        super().__init__(wanted, behind)
        self._on = on
        self._offset = offset

    def hub(self, aim: Aim, nearer: bool) -> Station:
        *_, hub = self._on.until(self._on.x + self._offset * (_NEARER if nearer else 1))
        return hub
