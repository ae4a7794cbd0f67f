"""The switched term at the point of evaluation, to the digits on which two solutions of the equation agree.

Every size here is a logarithm to base 10.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import flint

from asymkit import limits
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.checked import CheckedComplex, CheckedReal, digits_within
from asymkit.numeric.precision import working_precision
from asymkit.numeric.taylor import decades
from asymkit.odes.measuring.anchors import Aim
from asymkit.odes.measuring.sides import Axis
from asymkit.odes.measuring.solution import Solution, work_of
from asymkit.odes.outer import Outer

_GUARD = 4
"""The first run aims this many digits beyond those wanted, since the size of the term is only estimated."""

_RISE = 4
"""Each run aims this many digits beyond the last, so that their difference is the last one's error."""

_MOST_RUNS = 5
"""Two suffice unless the term is much smaller than the least term of the series led one to expect."""

_FEWEST_DIGITS = 8
"""If the work allows no more than these, it is not begun."""

_USUAL_STEPS = 30
"""About how many steps each solution takes beyond the Stokes lines, for an estimate of the work."""


def _leading_size(axis: Axis) -> float:
    return math.log10(max(abs(station.leading(0)) for station in axis.stations) or 1)


def _affordable_digits(axis: Axis, size: float, wanted: int) -> int:
    """The most digits, up to those `wanted`, for which two runs are likely to stay within the limit on work."""
    depth = max(_leading_size(axis) - size, 0)
    panels = len(axis.stations) + 2 * _USUAL_STEPS
    if math.isfinite(depth):
        for digits in range(wanted, min(wanted, _FEWEST_DIGITS) - 1, -1):
            if 2 * work_of(panels, axis.equation.order, depth + digits + _GUARD + _RISE) <= limits.MEASURING_WORK:
                return digits
    raise UnsupportedError(
        f"{axis.equation.outer.small} is too small to measure the switched term, which is about 1e{size:.0f}: "
        "solving the equation to that accuracy is beyond the limit on work"
    )


def require_measurable(outer: Outer, eps: Fraction, crossings: Sequence[float]) -> None:
    """Raise the `UnsupportedError` with which `measured` would refuse at once. It solves nothing, and is quick."""
    axis = Axis(outer, eps, crossings)
    _affordable_digits(axis, axis.expected_size(), _FEWEST_DIGITS)


def measured(outer: Outer, eps: Fraction, crossings: Sequence[float], digits: int) -> CheckedReal | CheckedComplex:
    """The solution that is free of the exponential on the left, less that which is free of it on the right.

    Parameters
    ----------
    outer, eps
        The equation, with the point at which the difference is taken, and the value of its small parameter.
    crossings
        Where Stokes lines cross the real axis: left and right are beyond them all. If there are none, the Stokes line
        is the axis itself, and the solution from below is taken from that from above.
    digits
        The most that are wanted. Fewer are returned if no more can be checked within the limit on work.

    Raises
    ------
    UnsupportedError
        If ε is too small, or the leading order solves a differential equation.
    ConvergenceError
        If no digit could be checked.
    """
    axis = Axis(outer, eps, crossings)
    size = axis.expected_size()
    digits = _affordable_digits(axis, size, digits)
    sides = axis.sides()
    error = size - digits - _GUARD
    # An anchor that is much better than it need be must still move between runs, so each side has an aim of its own.
    reached = [math.inf, math.inf]
    earlier = None
    best = (0, flint.acb(0))
    work = 0.0
    for run in range(_MOST_RUNS):
        aim = Aim(error, size, max(_leading_size(axis), size) - error)
        solutions = []
        for k, side in enumerate(sides):
            anchors = side.anchors(aim._replace(error=min(error, reached[k] - 1)), nearer=run % 2 == 1)
            reached[k] = max(anchor.error for anchor in anchors)
            solutions.append(Solution(side, anchors, aim))
        work += sum(solution.work for solution in solutions)
        if work > 2 * limits.MEASURING_WORK:
            break
        for solution in solutions:
            solution.solve()
        with working_precision(max(solution.digits for solution in solutions)):
            value = (solutions[0].at() - solutions[1].at()).mid()
            if earlier is not None:
                bound = abs(value - earlier) + flint.arb(10) ** max(error, *reached)
                best = max(best, (digits_within(value, bound, digits), value), key=lambda pair: pair[0])
        if best[0] == digits or (earlier is not None and max(reached) > error):
            break
        earlier = value
        size = max(decades(value), error)
        error = min(error - _RISE, size - digits - _GUARD)
    found, value = best
    if not found:
        raise ConvergenceError("two solutions of the equation from different starts agree on no digit of the term")
    result = CheckedComplex(value, found)
    return result if result.imag else result.parts[0]
