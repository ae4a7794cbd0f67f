"""Following a solution as a parameter changes: directly, or by pseudo-arclength around folds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from asymkit.errors import ConvergenceError
from asymkit.numeric.fourier import Array
from asymkit.numeric.newton import Solver, newton

S = TypeVar("S")


def follow(step: Callable[[float, S], S], state: S, start: float, end: float, pieces: int = 4) -> S:
    """Carry `state` from `start` to `end` by ``step(parameter, state)``, halving steps that fail.

    Raises `ConvergenceError` where the steps shrink to nothing, as they do at a fold.
    """
    done, length = 0.0, 1 / pieces
    for _ in range(200):
        share = min(done + length, 1.0)
        try:
            state = step(end if share == 1 else start + share * (end - start), state)
        except ConvergenceError:
            length = (share - done) / 2
            if length < 1e-3:
                break
            continue
        if share == 1:
            return state
        done, length = share, length * 1.4
    raise ConvergenceError(f"the solution could not be followed past {start + done * (end - start):.6g}")


@dataclass(frozen=True)
class Curve:
    """The zeros of n equations in n + 1 unknowns, of which the last is the parameter."""

    residual: Callable[[Array], Array]
    linearise: Callable[[Array], tuple[Solver, Array]]
    """A solver for the Jacobian in the first n unknowns, and the derivative in the parameter."""
    weights: Array
    """The scale of each unknown in the arclength."""

    def _bordered(self, y: Array, direction: Array) -> Solver:
        solve, column = self.linearise(y)
        response, row = solve(column), direction * self.weights**2

        def bordered(right: Array) -> Array:
            free = solve(right[:-1])
            change = (right[-1] - row[:-1] @ free) / (row[-1] - row[:-1] @ response)
            return np.append(free - change * response, change)

        return bordered

    def length(self, vector: Array) -> float:
        return float(np.linalg.norm(vector * self.weights))

    def tangent(self, y: Array, previous: Array) -> Array:
        """The unit tangent at y that points along `previous`."""
        return self._along(self._bordered(y, previous))

    def _along(self, solve: Solver) -> Array:
        direction = solve(np.eye(1, len(self.weights), len(self.weights) - 1)[0])
        return direction / self.length(direction)

    def correct(self, guess: Array, direction: Array, tolerance: float) -> Array:
        """The point of the curve on the plane through `guess` that is normal to `direction`."""
        return self._newton(guess, direction, tolerance)[0]

    def _newton(self, guess: Array, direction: Array, tolerance: float) -> tuple[Array, Solver]:
        row = direction * self.weights**2

        def residual(y: Array) -> Array:
            return np.append(self.residual(y), row @ (y - guess))

        return newton(residual, lambda y: self._bordered(y, direction), guess, tolerance, iterations=6)

    def advance(self, y: Array, tangent: Array, step: float, tolerance: float) -> tuple[Array, Array, float]:
        """The next point, its tangent, and the step to try after it. A step that turns sharply is halved."""
        for _ in range(14):
            try:
                point, solve = self._newton(y + step * tangent, tangent, tolerance)
                following = self._along(solve)
                turn = self.length(following - tangent)
                if turn < 0.5 and self.length(point - y) < 1.1 * step:
                    return point, following, step * min(max(0.25 / (turn + 1e-9), 0.6), 1.6)
            except ConvergenceError:
                pass
            step /= 2
        raise ConvergenceError("the steps along the branch shrank to nothing")
