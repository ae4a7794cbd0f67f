"""The switched term as curves to draw: against 1/ε at the point of evaluation, and along the real axis at one ε.

The term may lie far below the range of doubles, so each curve is given as a share of its own size.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import mpmath
import numpy as np

from asymkit.asymptotics.switching import argument, modulus, smoothing
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.odes.measuring import remainders
from asymkit.odes.outer import Outer
from asymkit.odes.refusals import breakdowns_as_refusals
from asymkit.odes.slopes import ROUGH, ROUGH_PRECISION
from asymkit.odes.switching.layout import ActiveLine, Layout
from asymkit.odes.switching.truncation import best_cut
from asymkit.odes.switching.walk import Station, Walk

_FEWEST_POINTS = 120
_POINTS_PER_PERIOD = 16
_MOST_IN_EPS = 4000
_MOST_IN_X = 800
"""Points of a curve. Each along the axis takes a Taylor step and a sum of the series, so there are fewer."""

_KNOTS = 24
"""The corrections vary slowly with ε, so they are summed at this many values and interpolated."""

_WIDTHS = 4.5
"""The axis is shown for this many widths of the smoothing on each side of a line, by when the switch is complete."""

_VISIBLE = 1e-3
"""A line whose term is below this share of the largest does not widen the stretch that is shown."""

_TOWARDS_END = 0.4
"""The stretch goes no more than this share of the way to a singular point at which the axis ends."""


class AgainstEps(NamedTuple):
    """At each `inverse` = 1/ε, the `leading` and the `corrected` term, each over 10^`size`."""

    inverse: np.ndarray
    size: np.ndarray
    leading: np.ndarray
    corrected: np.ndarray


class AlongAxis(NamedTuple):
    """At each x, as shares of the amplitude that the whole leading term has there."""

    x: np.ndarray
    smoothed: np.ndarray
    """The leading term of each line times its multiplier, summed."""
    envelope: np.ndarray
    """The multiplier, or its mean over the lines by their sizes."""
    remainder: np.ndarray | str
    """The solution less the series up to its least term, or why that could not be found."""


def _points(low: float, high: float, frequency: float, most: int) -> np.ndarray:
    periods = (high - low) * frequency / math.tau
    return np.linspace(low, high, min(_FEWEST_POINTS + int(_POINTS_PER_PERIOD * periods), most))


def _log_leading(line: ActiveLine, inverse: np.ndarray | float) -> np.ndarray:
    """The logarithm of constant · exp(-χ/ε)/ε^γ at the point of evaluation."""
    term = line.term
    return np.asarray(
        complex(mpmath.log(term.constant)) - complex(term.chi) * inverse + complex(term.gamma) * np.log(inverse)
    )


def against_eps(layout: Layout, low: float, high: float) -> AgainstEps:
    """For 1/ε from `low` to `high`."""
    frequency = max(abs(float(line.term.chi.imag)) for line in layout.lines)
    inverse = _points(low, high, frequency, _MOST_IN_EPS)
    knots = np.geomspace(low, high, _KNOTS)
    with working_precision(ROUGH_PRECISION):
        logs = np.array([_log_leading(line, inverse) for line in layout.lines])
        factors = [
            np.interp(inverse, knots, [_factor(line, 1 / Fraction(knot)) for knot in knots]) for line in layout.lines
        ]
    size = logs.real.max(axis=0)
    terms = np.exp(logs - size)
    leading = _total(terms, layout.paired)
    corrected = _total(terms * factors, layout.paired)
    return AgainstEps(inverse, size / math.log(10), leading, corrected)


def _factor(line: ActiveLine, eps: Fraction) -> complex:
    """The corrected term over the leading one."""
    terms = line.term.terms(eps)
    return complex(best_cut(terms, line.most).factor(terms))


def _total(terms: np.ndarray, paired: bool) -> np.ndarray:
    """The sum over the lines, and over their conjugates if they are `paired`."""
    total: np.ndarray = terms.sum(axis=0)
    return 2 * total.real if paired else total


def along_axis(layout: Layout, eps: Fraction) -> AlongAxis:
    """In the solution that is free of the exponential on the left; or above, if the Stokes line is the axis itself."""
    outer = Outer(layout.posed)
    walk = Walk(outer, layout.axis, ROUGH, with_amplitude=True)
    inverse = float(1 / eps)
    with working_precision(ROUGH_PRECISION):
        starts = [walk.start(complex(line.term.chi), complex(line.term.slope)) for line in layout.lines]
        at_point = [complex(_log_leading(line, inverse)) for line in layout.lines]
        least = max(value.real for value in at_point) + math.log(_VISIBLE)
        visible = [k for k, value in enumerate(at_point) if value.real > least]
        xs = _stretch(layout, walk, [(layout.lines[k], starts[k]) for k in visible], inverse)
        logs = []
        multipliers = []
        for line, start, log_at_point in zip(layout.lines, starts, at_point, strict=True):
            stations = walk.through(start, list(xs))
            changes = [
                complex(one.log_amplitude) - (complex(one.chi) - complex(line.term.chi)) * inverse for one in stations
            ]
            logs.append(log_at_point + np.array(changes))
            multipliers.append(_multiplier(outer, line, stations, eps))

    size = np.real(logs).max(axis=0)
    terms = np.exp(np.array(logs) - size)
    moduli = np.abs(terms).sum(axis=0)
    amplitude = moduli * (2 if layout.paired else 1)
    remainder: np.ndarray | str
    try:
        with breakdowns_as_refusals():
            remainder = np.array(remainders(outer, eps, layout.crossings, list(xs))) / (amplitude * np.exp(size))
    except (UnsupportedError, ConvergenceError) as error:
        remainder = str(error)
    smoothed = _total(terms * multipliers, layout.paired) / amplitude
    return AlongAxis(xs, smoothed, np.abs(terms * multipliers).sum(axis=0) / moduli, remainder)


def _stretch(layout: Layout, walk: Walk, lines: Sequence[tuple[ActiveLine, Station]], inverse: float) -> np.ndarray:
    """Points of the axis that span the smoothing of each line, or lie round X if the lines run along the axis."""
    axis = layout.axis
    ends = []
    frequency = 0.0
    for line, start in lines:
        centre = axis.base if line.term.crossing is None else float(line.term.crossing)
        station = walk.move(start, centre)
        slope = complex(station.slope)
        # arg χ changes at the rate Im χ'/χ, and the smoothing has the width √(ε/χ) in it.
        width = math.sqrt(abs(complex(station.chi)) / inverse) / abs(slope.imag if layout.crossings else slope)
        ends.append(max(centre - _WIDTHS * width, centre - _TOWARDS_END * (centre - axis.low)))
        ends.append(min(centre + _WIDTHS * width, centre + _TOWARDS_END * (axis.high - centre)))
        frequency = max(frequency, abs(slope.imag) * inverse)
    return _points(min(ends), max(ends), frequency, _MOST_IN_X)


def _multiplier(outer: Outer, line: ActiveLine, stations: Sequence[Station], eps: Fraction) -> np.ndarray:
    """The share of its term that a line has switched on: the integral of a Gaussian, which is 1/2 on the line."""
    angles = np.array([station.angle + math.tau * line.term.turns for station in stations])
    moduli = np.array([abs(complex(station.chi)) for station in stations])
    values = {argument: line.side * angles, modulus: moduli, outer.small: float(eps)}
    (limits,) = Kernel([smoothing(outer.small).limit])(values)
    return np.array([math.erfc(-limit / math.sqrt(2)) / 2 for limit in np.real(limits)])
