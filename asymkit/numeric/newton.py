"""Newton's method in doubles, and its continuation to any precision with one double-precision factorisation."""

import math
from collections.abc import Callable

import flint
import numpy as np

from asymkit import progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.fourier import Array, balls, doubles, log_sizes, midpoints

Solver = Callable[[Array], Array]


def _small(defect: Array) -> bool:
    """Far from any root a Jacobian can be so large that a huge defect gives a tiny step."""
    return bool(np.abs(defect).max() < 1e-2)


def newton(
    residual: Callable[[Array], Array],
    linearise: Callable[[Array], Solver],
    guess: Array,
    tolerance: float,
    iterations: int = 25,
) -> tuple[Array, Solver]:
    """Damped Newton iteration until a step is below `tolerance`. Returns the root and the last factorisation.

    A step is judged by the next correction with the same factorisation, which needs no scaling of rows.
    """
    x = guess
    with np.errstate(all="ignore"):
        defect = residual(x)
        for _ in range(iterations):
            if not np.isfinite(defect).all():
                break
            solve = linearise(x)
            step = solve(defect)
            size = np.linalg.norm(step)
            if size <= tolerance and _small(defect):
                return x - step, solve
            for damping in (1, 0.5, 0.25, 0.1, 0.03):
                trial = x - damping * step
                defect = residual(trial)
                following = solve(defect) if np.isfinite(defect).all() else defect
                if np.linalg.norm(following) < (1 - damping / 4) * size:
                    break
            else:
                if size < 1e-10 and _small(residual(x)):  # Rounding has the last word.
                    return x, solve
                break
            x = trial
            while damping == 1 and np.linalg.norm(following) < max(size / 30, tolerance):
                # While it converges this fast, the factorisation is worth keeping.
                x, size = x - following, np.linalg.norm(following)
                defect = residual(x)
                if size <= tolerance:
                    if _small(defect):
                        return x, solve
                    break
                following = solve(defect)
    raise ConvergenceError("Newton's method did not converge")


def refine_linear(apply: Callable[[Array], Array], right: Array, solve: Solver, digits: float) -> Array:
    """x with apply(x) = right, in balls."""
    zero = balls(np.zeros(len(right)))
    return refine(lambda x: -right if x is zero else apply(x) - right, solve, zero, digits)


def refine(residual: Callable[[Array], Array], solve: Solver, guess: Array, digits: float) -> Array:
    """Correct `guess` with residuals in balls until the error is `digits` digits below its largest entry.

    `solve` inverts the Jacobian in doubles, so each pass gains about twelve digits.
    """
    x, before = guess, math.inf
    for _ in range(int(digits) + 10):
        defect = residual(x)
        size = log_sizes(defect).max()
        if size < -1e8:
            return x
        scale = flint.arb((1, round(size / math.log10(2))))
        step = solve(doubles(defect / scale))
        if not np.isfinite(step).all():
            break
        x = midpoints(x - balls(step) * scale)
        change = size + log_sizes(step).max() - log_sizes(x).max()
        # The next correction would be smaller by the last gain; half of that is counted on.
        gain = min(before - change, 10) / 2 if before < math.inf else 0
        if change - gain < -digits:
            return x
        if change > before - 0.5:
            break
        before = change
        if digits > 150:
            progress.report("refining", int(min(max(-change, 0), digits)), int(digits))
    raise ConvergenceError("the equations are too ill-conditioned here to be solved to the digits asked for")
