"""What a plot of the switched term needs. It is kept with the result, and the curves are found only on demand."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from asymkit.odes.posing import PosedProblem
from asymkit.odes.switching.axis import Axis
from asymkit.odes.switching.prediction import Prediction
from asymkit.odes.switching.terms import Exponential
from asymkit.odes.zeros import Point


class ActiveLine(NamedTuple):
    """A Stokes line that meets the axis, and its term at the point of evaluation."""

    curve: tuple[complex, ...]
    """From the singularity on."""
    side: int
    """Where its term is on, in the solution that is free of it on the left or above: 1 for the left of one who walks
    along the curve, and -1 for the right."""
    term: Exponential
    most: Fraction
    """The power up to which the corrections of the term are known."""


@dataclass(frozen=True)
class Layout:
    """The problem, the real axis, and the active lines that meet it."""

    posed: PosedProblem
    axis: Axis
    lines: tuple[ActiveLine, ...]
    crossings: tuple[float, ...]
    """All that a solution of the equation must start beyond."""
    paired: bool
    """Whether each line also stands for its conjugate."""


def layout_of(posed: PosedProblem, axis: Axis, prediction: Prediction, paired: bool) -> Layout:
    """Without anything that cannot be pickled."""
    # χ grows along a line, so arg χ rises to its left. That is where a term of positive weight is gained.
    lines = tuple(
        ActiveLine(switch.line.curve, 1 if switch.line.weight > 0 else -1, switch.best, switch.most)
        for switch in prediction.switches
    )
    bare = tuple(Point(point.near, None) for point in axis.points)
    return Layout(posed, replace(axis, points=bare), lines, tuple(prediction.every_crossing()), paired)
