"""What a plot of the switched term needs. It is kept with the result, and the costly part is found only on demand."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from asymkit.odes.outer import Outer
from asymkit.odes.posing import PosedProblem
from asymkit.odes.switching.axis import Axis
from asymkit.odes.switching.prediction import Prediction
from asymkit.odes.switching.terms import Exponential
from asymkit.odes.zeros import Point


class ActiveLine(NamedTuple):
    """A Stokes line that meets the axis, and its term at the point of evaluation."""

    curve: tuple[complex, ...]
    """From the singularity on."""
    is_on_to_left: bool
    """Whether the term is on to the left of one who walks that way, in the solution that is free of it at first."""
    term: Exponential


@dataclass(frozen=True)
class Layout:
    """The problem, the real axis, and the active lines that meet it."""

    posed: PosedProblem
    axis: Axis
    lines: tuple[ActiveLine, ...]
    paired: bool
    """Whether each line also stands for its conjugate."""


def layout_of(outer: Outer, axis: Axis, prediction: Prediction, paired: bool) -> Layout:
    """Without anything that cannot be pickled."""
    # χ grows along a line, so arg χ rises to its left.
    lines = [ActiveLine(switch.line.curve, switch.line.weight > 0, switch.best) for switch in prediction.switches]
    bare = tuple(Point(point.near, None) for point in axis.points)
    return Layout(outer.posed, replace(axis, points=bare), tuple(lines), paired)
