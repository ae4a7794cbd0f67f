"""The constants of integration, if the leading order solves a differential equation of order d.

A solution that is free of the exponential on one side then has d constants. The switched term is the difference of two
whose slow parts are the same, as a `Filter` sees them.

In a linear equation, the difference is the same for any slow part. Both solutions take the moments k < d of u₀. In a
nonlinear one, a change of order ε in the constants alters the term, and so the problem must be symmetric about a point.
The moments there that symmetry makes zero fix some constants. The others make each solution settle on its own side.
"""

import math

import flint

from asymkit.algebra.jets import term
from asymkit.errors import UnsupportedError
from asymkit.numeric.panels import Average
from asymkit.numeric.precision import working_precision
from asymkit.numeric.taylor import Series
from asymkit.odes.measuring.anchors import Aim, Anchor, Side
from asymkit.odes.measuring.axis import Axis
from asymkit.odes.measuring.filters import Filter, nearby_zero
from asymkit.odes.measuring.sides import trunk
from asymkit.odes.measuring.stations import STEERING_DIGITS, Station
from asymkit.odes.measuring.sums import size_of

_LINEAR_WINDOW = 0.7
_SYMMETRIC_WINDOW = 1.5
"""The filter reaches this share of the way to the nearest singular point. A symmetric problem has none on the axis."""

_LENGTH = 16
"""Of the Taylor series that show a symmetry."""

_ASYMMETRY = 1e-20
"""A coefficient that symmetry makes zero is below this share of the largest."""

_SETTLING_STEPS = 400
"""A tail that decays like exp(-|x|) needs about half as many where the term is 1e-24."""

_NEUTRAL = 0.01
"""A slow mode grows only if the real part of its rate is above this share of the rate."""


class SlowModes:
    """The conditions that fix the slow part of a solution. There are none if the leading order is algebraic.

    Raises `UnsupportedError` if there is no rule for the constants.
    """

    def __init__(self, axis: Axis) -> None:
        self._equation = axis.equation
        self._moments = list(range(self._equation.slow))
        if not self._moments:
            return
        if self._equation.is_linear:
            self._filter = Filter(axis, axis.root.place.x, _LINEAR_WINDOW)
        else:
            centre, parity = _symmetry(axis)
            self._filter = Filter(axis, centre, _SYMMETRIC_WINDOW)
            self._moments = [k for k in self._moments if k % 2 != parity]
        self._trunks = {-1: trunk(axis.stations[0], -1), 1: trunk(axis.stations[-1], 1)}

    def averages(self, is_check: bool) -> list[Average]:
        """The moments of the filter, which are those of u₀. Call it within `working_precision`."""
        return [self._filter.moment(k, is_check) for k in self._moments]

    def anchors(self, side: Side, direction: int, aim: Aim) -> list[Anchor]:
        """Far to the left (-1) or right, where any free slow modes that grow that way are tied to u₀."""
        count = self._equation.slow - len(self._moments)
        if not count:
            return []
        for station in self._trunks[direction].first(_SETTLING_STEPS):
            slow = range(self._equation.fast, self._equation.order)
            rates = direction * station.rates
            modes = [j for j in slow if rates[j].real > _NEUTRAL * abs(rates[j])]
            if len(modes) == count:
                anchor = Anchor(station, modes, _defect(station) + side.gain(station, modes))
                if anchor.error <= aim.error:
                    return [anchor]
        raise UnsupportedError(
            "the constants of integration are not fixed by symmetry, since the leading order does not settle "
            f"exponentially within {_SETTLING_STEPS} steps"
        )


def _defect(station: Station) -> float:
    """log₁₀ of the change in u₀ that would make it solve the equation, where all is nearly constant."""
    with working_precision(STEERING_DIGITS):
        local = station.equation.local(station.place, 1)
        return float((abs(local.residual[0] / local.slopes[0][0]).upper().log()) / math.log(10))


def _symmetry(axis: Axis) -> tuple[flint.acb, int]:
    """The centre of symmetry, midway between the crossings, and 0 if u₀ is even about it or 1 if it is odd."""
    equation = axis.equation
    if axis.crossings:
        with working_precision(STEERING_DIGITS):
            guess = flint.acb((min(axis.crossings) + max(axis.crossings)) / 2)
            leading = flint.acb_poly(equation.local(axis.place(guess), _LENGTH).leading.coeffs())
            # u₀' vanishes at the centre of an even function, and u₀'' at that of an odd one.
            for parity, vanishing in enumerate([leading.derivative(), leading.derivative().derivative()]):
                offset = nearby_zero(vanishing)
                centre = flint.acb((guess + offset).real.mid())
                is_near = abs(offset) < axis.nearest(float(guess.real)).stride
                if is_near and _is_symmetric(axis, centre, parity):
                    return centre, parity
    raise UnsupportedError(
        "the leading order solves a differential equation, so the term depends on the constants of integration, "
        "and no symmetry about a crossing fixes them"
    )


def _is_symmetric(axis: Axis, centre: flint.acb, parity: int) -> bool:
    """Whether the reflection keeps u₀, any u₁ that was given, and the equation about u₀."""
    outer = axis.equation.outer
    order = axis.equation.order
    local = axis.equation.local(axis.place(centre), _LENGTH)
    top = local.slopes[-1]
    parities = [(local.leading.derivative(), parity + 1), (local.residual / top, parity + order)]
    parities += [(slope / top, order - k) for k, slope in enumerate(local.slopes)]
    if outer.posed.first is not None:
        sheet = outer.sheet([term(outer.unknown, 1)])
        (first,) = sheet.series(sheet.move(outer.start(sheet), centre), flint.acb_series([centre, 1], prec=_LENGTH))
        parities.append((first.derivative(), parity + 1))
    return all(_has_parity(series, wanted % 2) for series, wanted in parities)


def _has_parity(series: Series, parity: int) -> bool:
    sizes = [size_of(series[k]) for k in range(_LENGTH - 1)]
    return max(sizes[1 - parity :: 2]) <= max(sizes) + math.log10(_ASYMMETRY)
