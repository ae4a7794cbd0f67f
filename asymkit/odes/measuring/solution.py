"""The solution that is tied to the outer series at given anchors. Every size here is a logarithm to base 10."""

import math
from collections.abc import Sequence
from functools import partial

import flint
import numpy as np
from numpy.polynomial import chebyshev

from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.panels import ROOT, Collocation, Condition, Panel, nodes
from asymkit.numeric.precision import working_precision
from asymkit.odes.measuring.anchors import Aim, Anchor, Side
from asymkit.odes.measuring.stations import Station

_GUESS_DEGREE = 19
"""That of the Taylor polynomials at a station, so that they are taken over exactly."""

_LEAST_NODES = 30
_NODES_PER_DIGIT = 1.1
"""A panel starts with this many nodes: two wavelengths take 30, and a singularity nearby takes 1.1 a digit."""

_REFINEMENT = 1.4
_MOST_REFINEMENTS = 3
"""If that leaves the solution unresolved, as it may the harmonics of a large oscillation, the nodes are multiplied."""

_ROUNDING_DIGITS = 12
"""Differentiating a Chebyshev series loses about this many."""

_DIGITS_PER_ITERATION = 5
_FIRST_ITERATIONS = 12
"""Newton's method has failed if it is slower than this, after the iterations that bring it near the solution."""

_NEAR = 4
"""It is near the solution once no correction is within this many digits of the solution's size."""


class Solution:
    """The solution of one `side`, on the paths to its `anchors` and to where it is wanted.

    Attributes
    ----------
    digits
        The accuracy, relative to the largest value, that will leave no more than the error of the `aim`.
    work
        An estimate of the cost of `solve`, which is the same on any machine.
    """

    def __init__(self, side: Side, anchors: Sequence[Anchor], aim: Aim) -> None:
        self._side = side
        self._anchors = anchors
        self._aim = aim
        tips = [*side.wanted, *(anchor.station for anchor in anchors)]
        # Each station comes after its parent, and the point of evaluation comes first.
        self._origin, *self._stations = dict.fromkeys(s for tip in tips for s in reversed(list(tip.lineage())))
        self._equation = self._origin.equation
        self._vertices = {station: k for k, station in enumerate([self._origin, *self._stations], ROOT)}
        self._starts = [station.parent for station in self._stations if station.parent is not None]

        largest = max(abs(station.leading(0)) for station in self._vertices)
        self._size = max(math.log10(largest) if largest else 0, aim.size)
        # An error made anywhere between an anchor and the point of evaluation grows with the modes of that anchor.
        gain = max(side.gain(station, anchor.modes) for anchor in anchors for station in anchor.station.lineage())
        self.digits = self._size - aim.error + gain
        self.work = work_of(len(self._stations), self._equation.order, self.digits)

    def _on_panels(self, polynomials: Sequence[np.polynomial.Polynomial], t: np.ndarray) -> np.ndarray:
        """The values of one polynomial from the start of each panel, with a row for each t and a column a panel."""
        steps = [end.x - start.x for start, end in zip(self._starts, self._stations, strict=True)]
        return np.array([polynomial(step * (t + 1) / 2) for polynomial, step in zip(polynomials, steps, strict=True)]).T

    def _angles(self, count: int) -> list[np.ndarray]:
        """The imaginary part of each logarithm of the equation at the nodes."""
        logarithms = zip(*(start.logarithms for start in self._starts), strict=True)
        return [self._on_panels(each, nodes(count)).imag + np.array(flint.acb(0)) for each in logarithms]

    def _conditions(self, anchor: Anchor) -> list[Condition]:
        """That the difference from the series holds none of the anchor's modes.

        The operator Π (ε d/dx - λ) over the other modes removes those. What is left must vanish, and its derivatives.
        """
        station = anchor.station
        others = np.delete(station.rates, list(anchor.modes)) * float(self._equation.eps)
        operator = np.polynomial.polynomial.polyfromroots(others).astype(complex).tolist()
        jets = self._side.sums.at(station, self.digits).jets
        count = len(anchor.modes)
        shifted = [[0j] * k + operator + [0j] * (count - 1 - k) for k in range(count)]
        return [Condition(self._vertices[station], weights, jets) for weights in shifted]

    def _x(self, station: Station) -> flint.acb:
        is_origin = station is self._origin
        return flint.acb(BALLS.number(self._equation.outer.at) if is_origin else station.x).mid()

    def solve(self) -> None:
        """Raises `ConvergenceError` if there is no solution near the outer series."""
        conditions = [condition for anchor in self._anchors for condition in self._conditions(anchor)]
        t = nodes(_GUESS_DEGREE + 1)
        guess = chebyshev.chebfit(t, self._on_panels([start.leading for start in self._starts], t), _GUESS_DEGREE)
        count = nodes_for(self.digits)
        with working_precision(self.digits + _ROUNDING_DIGITS):
            pairs = zip(self._starts, self._stations, strict=True)
            panels = [Panel(self._vertices[start], self._x(start), self._x(end)) for start, end in pairs]
            self._collocation = Collocation(panels, self._equation.order, BALLS.number(self._equation.eps), guess)
            for _ in range(_MOST_REFINEMENTS + 1):
                self._iterate(count, conditions)
                if all(tail <= max(size, self._size) - self.digits for size, tail in self._collocation.sizes()):
                    return
                count = round(count * _REFINEMENT)
        raise ConvergenceError("the solution has a singularity of its own near the path")

    def _iterate(self, count: int, conditions: Sequence[Condition]) -> None:
        """Newton's method with `count` nodes a panel, until the solution has settled where it is wanted."""
        self._collocation.refine(count)
        equation = partial(self._equation, angles=self._angles(count))
        wanted = set(self._side.wanted)
        watched = [k for k, ends in enumerate(zip(self._starts, self._stations, strict=True)) if wanted & set(ends)]
        trusted = math.inf if self._equation.is_linear else self._size
        for _ in range(_FIRST_ITERATIONS + int(self.digits / _DIGITS_PER_ITERATION)):
            changes = self._collocation.correct(equation, conditions, trusted)
            if max(changes) < trusted - _NEAR and max(changes[k] for k in watched) <= self._aim.error:
                return
        raise ConvergenceError("no solution stays near the outer series: the exponential is not small on the way")

    def at(self, x: float | None = None) -> flint.acb:
        """The value at a real point among the stations that are wanted, or by default at the point of evaluation."""
        with working_precision(self.digits + _ROUNDING_DIGITS):
            if x is None:
                return self._collocation.value(0, self._x(self._origin))
            pairs = zip(self._starts, self._stations, strict=True)
            excess = [abs(x - start.x) + abs(x - end.x) - abs(end.x - start.x) for start, end in pairs]
            return self._collocation.value(int(np.argmin(excess)), flint.acb(x))


def nodes_for(digits: float) -> int:
    """Of each panel, at first."""
    return max(math.ceil(_NODES_PER_DIGIT * digits), _LEAST_NODES)


def work_of(panels: float, order: int, digits: float) -> float:
    """The values of jets that Newton's method computes, each weighted by its digits."""
    iterations = 4 + digits / 10
    return iterations * panels * (order + 1) * nodes_for(digits) * digits
