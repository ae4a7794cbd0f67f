"""Following a solution as a parameter changes: directly, or by pseudo-arclength around folds (Keller 1977)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array
from asymkit.numeric.linear import Bordered
from asymkit.numeric.newton import Solver, newton

S = TypeVar("S")

_MOST_ATTEMPTS = 200
"""Steps that `follow` may try, whether they succeed or fail. It bounds the time spent creeping up to a fold."""

_SHORTEST_SHARE = 1e-3
"""`follow` gives up when a step must be less than this share of the whole way."""

_GROWTH = 1.4
"""A step grows by this after a success. It is below 2, so a step that has been halved does not return at once."""

_CORRECTOR_ITERATIONS = 6
"""Factorisations allowed for a return to the curve. A guess that needs more calls for a shorter step."""

_MOST_HALVINGS = 14
"""Tries at one step along a curve. The last is about 10^-4 of the first."""

_SHARPEST_TURN = 0.5
"""The most that the unit tangent may change in a step, roughly in radians. More suggests a jump to another branch."""

_LONGEST_CHORD = 1.1
"""The farthest that the corrected point may lie from the last, in steps. More suggests such a jump too."""

_AIMED_TURN = 0.25
"""Steps are sized to turn the tangent by this: half of the most allowed, so that few are refused."""

_LEAST_TURN = 1e-9
"""Added to a turn, so that a straight line divides nothing by zero."""

_LEAST_RATIO = 0.6
_GREATEST_RATIO = 1.6
"""Bounds on the ratio of a step to the one before, since one turn only roughly foretells the next."""


def follow(step: Callable[[float, S], S], state: S, start: float, end: float, pieces: int = 4) -> S:
    """Carry `state` from `start` to `end` by ``step(parameter, state)``, halving steps that fail.

    The first step is one of `pieces` equal parts of the way.
    Raises `ConvergenceError` where the steps shrink to nothing, as they do at a fold.
    """
    done = 0.0
    length = 1 / pieces
    for _ in range(_MOST_ATTEMPTS):
        share = min(done + length, 1.0)
        # The last step lands on `end` itself, which the formula might miss by a rounding.
        parameter = end if share == 1 else start + share * (end - start)
        try:
            state = step(parameter, state)
        except ConvergenceError:
            # Halve the step that was tried, which near the end is shorter than `length`.
            length = (share - done) / 2
            if length < _SHORTEST_SHARE:
                break
            continue
        if share == 1:
            return state
        done = share
        length *= _GROWTH
    reached = start + done * (end - start)
    raise ConvergenceError(f"the solution could not be followed past {reached:.6g}")


@dataclass(frozen=True)
class Curve:
    """The zeros of n equations R(y) = 0 in n + 1 unknowns, of which the last is the parameter.

    A point of the curve is fixed by one more equation, which puts it on a plane across a direction t:

        ⟨t, y - guess⟩ = 0,    where ⟨a, b⟩ = Σ weights² a b.

    The Jacobian of all n + 1 equations stays regular at a fold.
    """

    residual: Callable[[Array], Array]
    linearise: Callable[[Array], tuple[Solver, Array]]
    """A solver for the Jacobian in the first n unknowns, and the derivative in the parameter."""
    weights: Array
    """The scale of each unknown in the arclength."""

    def length(self, vector: Array) -> float:
        """√⟨vector, vector⟩."""
        return float(np.linalg.norm(vector * self.weights))

    def tangent(self, y: Array, previous: Array) -> Array:
        """The unit tangent at y that points along `previous`."""
        return self._unit_tangent(self._bordered(y, previous))

    def correct(self, guess: Array, direction: Array, tolerance: float) -> Array:
        """The point of the curve on the plane through `guess` that is normal to `direction`."""
        point, _ = self._newton(guess, direction, tolerance)
        return point

    def advance(
        self, y: Array, tangent: Array, step: float, tolerance: float, allows: Callable[[Array], bool] = lambda _: True
    ) -> tuple[Array, Array, float]:
        """The next point, its tangent, and the step to try after it.

        A step is halved if it turns sharply, or until the caller `allows` the point that it reaches.
        """
        for _ in range(_MOST_HALVINGS):
            try:
                predicted = y + step * tangent
                point, solve = self._newton(predicted, tangent, tolerance)
                # The corrector's last factorisation is near enough to the point to give its tangent.
                next_tangent = self._unit_tangent(solve)
            except ConvergenceError:
                step /= 2
                continue
            turn = self.length(next_tangent - tangent)
            chord = self.length(point - y)
            if turn < _SHARPEST_TURN and chord < _LONGEST_CHORD * step and allows(point):
                return point, next_tangent, _next_step(step, turn)
            step /= 2
        raise ConvergenceError("the steps along the branch shrank to nothing")

    def _normal(self, direction: Array) -> Array:
        """The row that takes a vector v to ⟨direction, v⟩."""
        return direction * self.weights**2

    def _bordered(self, y: Array, direction: Array) -> Solver:
        """Solves with the Jacobian at y of the equations and the plane."""
        solve, column = self.linearise(y)
        normal = self._normal(direction)
        return Bordered(solve, column, row=normal[:-1], corner=normal[-1])

    def _unit_tangent(self, bordered: Solver) -> Array:
        """The v with R′ v = 0 and ⟨t, v⟩ = 1, scaled to unit length. So it points the same way as t."""
        right = np.zeros(len(self.weights))
        right[-1] = 1
        direction = bordered(right)
        return direction / self.length(direction)

    def _newton(self, guess: Array, direction: Array, tolerance: float) -> tuple[Array, Solver]:
        """The point of the curve on the plane, and the last bordered factorisation."""
        normal = self._normal(direction)

        def residual(y: Array) -> Array:
            off_plane = normal @ (y - guess)
            return np.append(self.residual(y), off_plane)

        def linearise(y: Array) -> Solver:
            return self._bordered(y, direction)

        return newton(residual, linearise, guess, tolerance, _CORRECTOR_ITERATIONS)


def _next_step(step: float, turn: float) -> float:
    """The step that would turn the tangent as much as is aimed at, if the curvature stayed the same."""
    ratio = _AIMED_TURN / (turn + _LEAST_TURN)
    return step * min(max(ratio, _LEAST_RATIO), _GREATEST_RATIO)


def between(start: Array, start_slope: Array, end: Array, end_slope: Array, parameter: float) -> list[Array]:
    """The points at which an arc of a curve has this parameter, in order along it.

    The arc is Hermite's cubic y(s) on 0 ≤ s ≤ 1, with the given ends and the slopes dy/ds there.
    """
    rise = end - start
    cubic = np.array([start_slope + end_slope - 2 * rise, 3 * rise - 2 * start_slope - end_slope, start_slope, start])
    roots = np.roots(cubic[:, -1] - [0, 0, 0, parameter])
    places = sorted(root.real for root in roots if root.imag == 0 and 0 <= root.real <= 1)
    return [s ** np.arange(3, -1, -1) @ cubic for s in places]
