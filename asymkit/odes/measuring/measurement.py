"""The switched term at the point of evaluation, to the digits on which two solutions of the equation agree.

Every size here is a logarithm to base 10.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import flint
import numpy as np

from asymkit import limits
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.checked import CheckedComplex, CheckedReal, digits_within
from asymkit.numeric.precision import working_precision
from asymkit.numeric.taylor import decades
from asymkit.odes.measuring.anchors import Aim
from asymkit.odes.measuring.axis import Axis
from asymkit.odes.measuring.equation import FixedEquation
from asymkit.odes.measuring.slow_modes import SlowModes
from asymkit.odes.measuring.solution import Solution, work_of
from asymkit.odes.measuring.sums import leading_size
from asymkit.odes.outer import Outer

_GUARD = 4
"""The first run aims this many digits beyond those wanted, since the size of the term is only estimated."""

_RISE = 4
"""Each run aims this many digits beyond the last, so that their difference is the last one's error."""

_SAFETY = 10
"""That difference is multiplied by this, in case the runs err alike."""

_MOST_RUNS = 5
"""Two suffice unless the term is much smaller than the least term of the series led one to expect."""

_FEWEST_DIGITS = 8
"""If the work allows no more than these, it is not begun."""

_OVERDRAFT = 1.5
"""The limit on work may be passed by this factor, since the digits are chosen from an estimate."""

_USUAL_STEPS = 30
"""About how many steps each solution takes beyond the Stokes lines, for an estimate of the work."""


class _Run(NamedTuple):
    """The difference of the two solutions, the size of its `envelope`, and the `error` that is expected in it."""

    value: flint.acb
    envelope: float
    error: float


class _Pair:
    """The two solutions, which can be found again and again, each time more accurately and from other anchors.

    `size` is that expected of their difference, and `digits` are as many of those `wanted` as can be hoped for.
    """

    def __init__(self, outer: Outer, eps: Fraction, crossings: Sequence[float], wanted: int) -> None:
        self._axis = Axis(FixedEquation(outer, eps), crossings)
        self._slow_modes = SlowModes(self._axis)
        self._sides = self._axis.sides()
        self.is_filtered = self._axis.equation.slow > 0
        self._reached = [math.inf, math.inf]
        self._work = 0.0
        self._scale = leading_size([self._axis.point, *self._axis.stations])
        self.size = self._axis.expected_size()
        self.digits = self._affordable_digits(wanted)

    def _affordable_digits(self, wanted: int) -> int:
        """The most for which two runs are likely to stay within the limit on work."""
        equation = self._axis.equation
        if not math.isfinite(self.size):
            raise UnsupportedError("the outer series ends, so it says nothing of the size of an exponential")
        depth = max(self._scale - self.size, 0)
        if equation.slow and not equation.is_linear:
            # The constants of integration are defined only to within the square of the term.
            wanted = min(wanted, max(math.floor(depth), 1))
        panels = len(self._axis.stations) + 2 * _USUAL_STEPS * self._axis.root.stiffness
        for digits in range(wanted, min(wanted, _FEWEST_DIGITS) - 1, -1):
            if 2 * work_of(panels, equation.order, depth + digits + _GUARD + _RISE) <= limits.MEASURING_WORK:
                return digits
        raise self._too_much_work()

    def _too_much_work(self) -> UnsupportedError:
        return UnsupportedError(
            f"{self._axis.equation.outer.small} is too small to measure the switched term: solving the equation "
            "accurately enough to see it is beyond the limit on work"
        )

    def run(self, error: float, is_check: bool) -> _Run:
        """Aim at this error. A check also changes what should not matter: the hubs, and any filter.

        Raises `UnsupportedError` if that would pass the limit on work.
        """
        aim = Aim(error, self.size, max(self._scale, self.size) - error)
        solutions = []
        for k, (side, direction) in enumerate(zip(self._sides, (-1, 1), strict=True)):
            # An anchor that was much better than it needed to be must still move, or the runs would check nothing.
            own_aim = aim._replace(error=min(error, self._reached[k] - 1))
            anchors = [*side.anchors(own_aim, is_check), *self._slow_modes.anchors(side, direction, own_aim)]
            self._reached[k] = max(anchor.error for anchor in anchors)
            solutions.append(Solution(side, anchors, aim))
        work = sum(solution.work for solution in solutions)
        # The first run is of no use without a second.
        if self._work + work * (1 if self._work else 2) > _OVERDRAFT * limits.MEASURING_WORK:
            raise self._too_much_work()
        self._work += work
        for solution in solutions:
            solution.solve(partial(self._slow_modes.averages, is_check))

        first, second = solutions
        equation = self._axis.equation
        at = equation.outer.at
        with working_precision(max(first.digits, second.digits)):
            value, slope = ((first.at(at, k) - second.at(at, k)).mid() for k in (0, 1))
        rate = np.abs(self._axis.point.rates).max() * float(equation.eps)
        return _Run(value, max(decades(value), decades(slope) - math.log10(rate)), max(error, *self._reached))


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
        The result is 0 if it lies this many digits below its envelope, as at a centre of symmetry.

    Raises
    ------
    UnsupportedError
        If ε is too small, or nothing fixes the constants of integration of a differential leading order.
    ConvergenceError
        If no digit could be checked.
    """
    pair = _Pair(outer, eps, crossings, digits)
    digits = pair.digits
    error = pair.size - digits - _GUARD
    later = pair.run(error, is_check=False)
    found = 0
    value = later.value
    for index in range(1, _MOST_RUNS):
        earlier = later
        # Near a zero of the term, its digits lie deeper than those of its envelope.
        is_zero = decades(earlier.value) < earlier.envelope - digits
        pair.size = max(earlier.envelope if is_zero else decades(earlier.value), error)
        error = min(error - _RISE, pair.size - digits - _GUARD)
        try:
            later = pair.run(error, is_check=index % 2 == 1)
        except UnsupportedError:
            if found:
                break
            raise
        with working_precision(pair.size - error):
            bound = _SAFETY * abs(later.value - earlier.value) + flint.arb(10) ** later.error
            if decades(abs(later.value) + bound) < later.envelope - digits:
                return CheckedReal(0, digits)
            agreed = digits_within(later.value, bound, digits)
        if agreed >= found:
            found = agreed
            value = later.value
        # A change far beyond the expected error comes of the hubs or the filter, and more accuracy will not remove it.
        is_inherent = decades(bound) > earlier.error + _GUARD and (index > 1 or pair.is_filtered)
        if found == digits or is_inherent or later.error > error:
            break
    if not found:
        raise ConvergenceError("two solutions of the equation from different starts agree on no digit of the term")
    result = CheckedComplex(value, found)
    return result if result.imag else result.parts[0]
