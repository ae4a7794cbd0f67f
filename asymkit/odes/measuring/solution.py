"""The solution that is tied to the outer series at given anchors. Every size here is a logarithm to base 10."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import flint
import numpy as np
import sympy as sp
from numpy.polynomial import chebyshev

from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.panels import ROOT, Average, Collocation, Condition, Panel, nodes
from asymkit.numeric.precision import working_precision
from asymkit.odes.measuring.anchors import Aim, Anchor, Side
from asymkit.odes.measuring.sums import leading_size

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
        # Each station comes after its parent, and the root comes first.
        root, *self._stations = dict.fromkeys(s for tip in tips for s in reversed(list(tip.lineage())))
        self._equation = side.equation
        self._vertices = {station: k for k, station in enumerate([root, *self._stations], ROOT)}
        self._starts = [station.parent for station in self._stations if station.parent is not None]

        self._size = max(leading_size(list(self._vertices)), aim.size)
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

    def solve(self, averages: Callable[[], Sequence[Average]]) -> None:
        """`averages` makes the conditions on any modes that have no anchor, at the working precision.

        Raises `ConvergenceError` if there is no solution near the outer series.
        """
        ties = [condition for anchor in self._anchors for condition in self._conditions(anchor)]
        t = nodes(_GUESS_DEGREE + 1)
        guess = chebyshev.chebfit(t, self._on_panels([start.leading for start in self._starts], t), _GUESS_DEGREE)
        count = nodes_for(self.digits)
        with working_precision(self.digits + _ROUNDING_DIGITS):
            conditions: list[Condition | Average] = [*ties, *averages()]
            pairs = zip(self._starts, self._stations, strict=True)
            panels = [Panel(self._vertices[start], flint.acb(start.x), flint.acb(end.x)) for start, end in pairs]
            self._collocation = Collocation(panels, self._equation.order, BALLS.number(self._equation.eps), guess)
            for _ in range(_MOST_REFINEMENTS + 1):
                self._iterate(count, conditions)
                if all(tail <= max(size, self._size) - self.digits for size, tail in self._collocation.sizes()):
                    return
                count = round(count * _REFINEMENT)
        raise ConvergenceError("the solution has a singularity of its own near the path")

    def _iterate(self, count: int, conditions: Sequence[Condition | Average]) -> None:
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

    def at(self, x: sp.Expr | float, k: int = 0) -> flint.acb:
        """vₖ at a point where the solution is wanted."""
        with working_precision(self.digits + _ROUNDING_DIGITS):
            return self._collocation.value(flint.acb(BALLS.number(x)), k)


def nodes_for(digits: float) -> int:
    """Of each panel, at first."""
    return max(math.ceil(_NODES_PER_DIGIT * digits), _LEAST_NODES)


def work_of(panels: float, order: int, digits: float) -> float:
    """The values of jets that Newton's method computes, each weighted by its digits."""
    iterations = 4 + digits / 10
    return iterations * panels * (order + 1) * nodes_for(digits) * digits
