"""Many-valued functions of a complex variable, continued along a path.

Every root and inverse function is computed from logarithms, and each logarithm keeps the branch nearest to
its last value. The principal branches hold at the point where a path starts.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import sympy as sp

from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel

_LARGEST_TURN = 1.0
"""Radians that a logarithm may turn in one move. It is well below π, at which the nearest branch is in doubt."""

_MOST_HALVINGS = 12
"""A move that still turns too far at an 8000th of its length passes through a singularity."""


def _constant_term(value: Any) -> flint.acb:
    return flint.acb(value[0] if isinstance(value, flint.acb_series) else value)


def principal_log(value: Any) -> Any:
    """The logarithm of a ball or a series, from above where rounding leaves it on the negative axis."""
    first = _constant_term(value)
    # A real ball or series must become complex, to have a logarithm where it is negative.
    value = value + flint.acb(0)
    if not first.real < 0:
        return value.log()
    # A ball that straddles the cut would get a logarithm 2π wide, so it is turned away first.
    half_turns = -1 if first.imag < 0 else 1
    return (-value).log() + flint.acb(0, half_turns) * flint.arb.pi()


@dataclass(frozen=True)
class Place:
    """A point on a sheet, and the values there. `angles` are the imaginary parts of its logarithms."""

    x: flint.acb
    values: list[flint.acb]
    angles: list[float]


class Sheet:
    """Expressions in one variable, in which `definitions` name sub-expressions."""

    def __init__(
        self, expressions: Sequence[sp.Expr], variable: sp.Symbol, definitions: Sequence[tuple[sp.Symbol, sp.Expr]] = ()
    ) -> None:
        self._kernel = Kernel(expressions, definitions, self._logarithm)
        self._variable = variable
        self._before: list[float] | None = None
        self._angles: list[float] = []

    def _logarithm(self, value: Any) -> Any:
        """The logarithm on the branch nearest to its last value, or the principal one at the start of a path."""
        result = principal_log(value)
        first = _constant_term(result)
        angle = float(first.imag)
        if self._before is not None and first.is_finite():
            # The kernel takes its logarithms in the same order each time, so their count tells which this is.
            last_angle = self._before[len(self._angles)]
            turns = round((last_angle - angle) / math.tau)
            result += flint.acb(0, 2 * turns) * flint.arb.pi()
            angle += turns * math.tau
        self._angles.append(angle)
        return result

    def _evaluate(self, x: Any, before: list[float] | None) -> list[Any]:
        self._before = before
        self._angles = []
        return self._kernel({self._variable: x}, BALLS)

    def _at(self, x: flint.acb, before: list[float] | None) -> Place:
        values = self._evaluate(x, before)
        return Place(x, [flint.acb(value) for value in values], self._angles)

    def start(self, x: flint.acb) -> Place:
        """The principal values."""
        return self._at(x, None)

    def move(self, place: Place, x: flint.acb, halvings: int = 0) -> Place:
        """Along the straight line, in steps short enough that no logarithm turns far in one."""
        found = self._at(x, place.angles)
        pairs = zip(found.angles, place.angles, strict=True)
        if all(abs(new - old) < _LARGEST_TURN for new, old in pairs):
            return found
        if halvings > _MOST_HALVINGS or not all(map(math.isfinite, found.angles)):
            raise ConvergenceError("a function could not be continued along the path")
        halfway = self.move(place, (place.x + x) / 2, halvings + 1)
        return self.move(halfway, x, halvings + 1)

    def series(self, place: Place, x: flint.acb_series) -> list[flint.acb_series]:
        """The Taylor series of the expressions along a curve x(σ) that starts at `place`."""
        # Adding zero turns a constant into a series.
        zero = flint.acb_series([], prec=x.prec)
        return [zero + value for value in self._evaluate(x, place.angles)]
