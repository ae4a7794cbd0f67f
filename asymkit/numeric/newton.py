"""Newton's method in doubles, and its continuation to any precision with one double-precision factorisation.

Both repeat x ← x - J⁻¹ R(x). The value of the residual R at an iterate is called its defect.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import flint
import numpy as np

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.arrays import Array, balls, doubles, log_sizes, midpoints

Solver = Callable[[Array], Array]
"""Applies the inverse of a matrix to a vector, in doubles."""

Residual = Callable[[Array], Array]

MOST_ITERATIONS = 25
"""The usual cap on factorisations. Near a root a few suffice, so the rest are for damped steps on the way there."""

_SMALL_DEFECT = 1e-2
"""A short step marks a root only below this defect. Far from any root, a huge Jacobian can make the step tiny."""

_DAMPINGS = (1, 0.5, 0.25, 0.1, 0.03)
"""The shares of a Newton step that are tried in turn. If the last fails, a better guess is needed."""

_ROUNDING_STEP = 1e-10
"""A step this short that no damping improves is put down to rounding, and the iterate is taken as the root."""

_CHORD_CONTRACTION = 30
"""A factorisation is kept while each step is this many times shorter than the one before it."""

_SPARE_PASSES = 10
"""Refinement may take one pass for each digit, and this many more."""

_LOG_OF_NO_DEFECT = -1e8
"""`log_sizes` falls below this only for an exact zero."""

_LEAST_GAIN = 0.5
"""Digits that a pass of refinement must gain. With fewer, the inverse in doubles is too poor to go on with."""

_MOST_TRUSTED_GAIN = 10
"""No pass is believed to have gained more digits than this, which is less than an inverse in doubles can give."""

_LONG_REFINEMENT = 150
"""Beyond this many digits, refinement takes long enough to report its progress."""


class _Trial(NamedTuple):
    """The end of a damped step, its defect, and the next step that the same factorisation would take."""

    damping: float
    x: Array
    defect: Array
    next_step: Array


def newton(
    residual: Residual,
    linearise: Callable[[Array], Solver],
    guess: Array,
    tolerance: float,
    iterations: int = MOST_ITERATIONS,
) -> tuple[Array, Solver]:
    """Damped Newton iteration until a step is below `tolerance`. Returns the root and the last factorisation.

    `linearise(x)` factorises the Jacobian at x, and is called at most `iterations` times.
    """
    x = guess
    # A wild iterate may overflow, which shows as a defect that is not finite.
    with np.errstate(all="ignore"):
        defect = residual(x)
        for _ in range(iterations):
            if not np.isfinite(defect).all():
                break
            solve = linearise(x)
            step = solve(defect)
            size = np.linalg.norm(step)
            if size <= tolerance and _is_small(defect):
                return x - step, solve

            trial = _damped_step(residual, solve, x, step, size)
            if trial is None:
                if size < _ROUNDING_STEP and _is_small(defect):
                    return x, solve
                break
            if trial.damping < 1:
                # A step that needed damping ends far from the root, where this Jacobian is no guide.
                x = trial.x
                defect = trial.defect
                continue
            x, defect, converged = _chord_steps(residual, solve, trial, size, tolerance)
            if converged:
                return x, solve
    raise ConvergenceError("Newton's method did not converge")


def _is_small(defect: Array) -> bool:
    return bool(np.abs(defect).max() < _SMALL_DEFECT)


def _damped_step(residual: Residual, solve: Solver, x: Array, step: Array, size: np.floating) -> _Trial | None:
    """The first share λ of the step Δ, of length `size`, that passes the natural monotonicity test (Deuflhard 2004):

        ‖J⁻¹ R(x - λΔ)‖ < (1 - λ/4) ‖Δ‖.

    Unlike a test on the defect itself, it needs no scaling of the equations.
    """
    for damping in _DAMPINGS:
        moved = x - damping * step
        defect = residual(moved)
        if not np.isfinite(defect).all():
            continue
        next_step = solve(defect)
        longest_allowed = (1 - damping / 4) * size
        if np.linalg.norm(next_step) < longest_allowed:
            return _Trial(damping, moved, defect, next_step)
    return None


def _chord_steps(
    residual: Residual, solve: Solver, start: _Trial, size: np.floating, tolerance: float
) -> tuple[Array, Array, bool]:
    """Go on from a full step of length `size` with the same factorisation, while that converges fast.

    Returns the last iterate, its defect, and whether it is the root.
    """
    x = start.x
    defect = start.defect
    step = start.next_step
    while np.linalg.norm(step) < max(size / _CHORD_CONTRACTION, tolerance):
        x = x - step
        size = np.linalg.norm(step)
        defect = residual(x)
        if size <= tolerance:
            return x, defect, _is_small(defect)
        step = solve(defect)
    return x, defect, False


def refine_linear(apply: Callable[[Array], Array], right: Array, solve: Solver, digits: float) -> Array:
    """x with apply(x) = right, in balls. `solve` inverts `apply` in doubles."""
    zero = balls(np.zeros(len(right)))

    def residual(x: Array) -> Array:
        # The first pass starts from zero, which spares it a product in balls.
        if x is zero:
            return -right
        return apply(x) - right

    return refine(residual, solve, zero, digits)


def refine(residual: Residual, solve: Solver, guess: Array, digits: float) -> Array:
    """Correct `guess` with residuals in balls until the error is `digits` digits below its largest entry.

    This is iterative refinement (Moler 1967). `solve` inverts the Jacobian in doubles, so each pass gains about
    twelve digits. Sizes here are logarithms to base ten, and a change is the size of a correction relative to x.
    """
    x = guess
    last_change = math.inf
    for _ in range(int(digits) + _SPARE_PASSES):
        defect = residual(x)
        size = log_sizes(defect).max()
        if size < _LOG_OF_NO_DEFECT:
            return x
        # A power of two brings the defect into the range of doubles, and rounds nothing.
        bits = round(size / math.log10(2))
        scale = flint.arb((1, bits))
        step = solve(doubles(defect / scale))
        if not np.isfinite(step).all():
            break
        x = midpoints(x - balls(step) * scale)

        step_size = size + log_sizes(step).max()
        change = step_size - log_sizes(x).max()
        # The error that remains is the next correction. Foretelling it saves a pass in balls.
        remaining_error = change - _expected_gain(last_change, change)
        if remaining_error < -digits:
            return x
        if change > last_change - _LEAST_GAIN:
            break
        last_change = change
        if digits > _LONG_REFINEMENT:
            reached = min(max(-change, 0), digits)
            progress.report("refining", int(reached), int(digits))
    raise ConvergenceError("the equations are too ill-conditioned here to be solved to the digits asked for")


def _expected_gain(last_change: float, change: float) -> float:
    """Digits by which the next correction can be counted on to be smaller: half of what the last pass gained."""
    if last_change < math.inf:
        return min(last_change - change, _MOST_TRUSTED_GAIN) / 2
    return 0
