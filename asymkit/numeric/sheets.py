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


def principal_log(value: Any) -> Any:
    """The logarithm of a ball or a series, from above where rounding leaves it on the negative axis."""
    first = flint.acb(value[0] if isinstance(value, flint.acb_series) else value)
    if not first.real < 0:
        return (value + flint.acb(0)).log()
    return (-value + flint.acb(0)).log() + flint.acb(0, -1 if first.imag < 0 else 1) * flint.arb.pi()


@dataclass(frozen=True)
class Place:
    """A point on a sheet, and the values there."""

    x: flint.acb
    values: list[flint.acb]
    angles: list[float]


class Sheet:
    """Expressions in one variable."""

    def __init__(
        self, expressions: Sequence[sp.Expr], variable: sp.Symbol, definitions: Sequence[tuple[sp.Symbol, sp.Expr]] = ()
    ) -> None:
        self._kernel, self._variable = Kernel(expressions, definitions, self._logarithm), variable
        self._before: list[float] | None = None
        self._angles: list[float] = []

    def _logarithm(self, value: flint.acb) -> flint.acb:
        result = principal_log(value)
        if self._before is not None and result.is_finite():
            turns = round((self._before[len(self._angles)] - float(result.imag)) / math.tau)
            result += flint.acb(0, 2 * turns) * flint.arb.pi()
        self._angles.append(float(result.imag))
        return result

    def _at(self, x: flint.acb, before: list[float] | None) -> Place:
        self._before, self._angles = before, []
        values = self._kernel({self._variable: x}, BALLS)
        return Place(x, [flint.acb(value) for value in values], self._angles)

    def start(self, x: flint.acb) -> Place:
        """The principal values."""
        return self._at(x, None)

    def move(self, place: Place, x: flint.acb, depth: int = 0) -> Place:
        """Along the straight line, in steps short enough that no logarithm turns far in one."""
        found = self._at(x, place.angles)
        if all(abs(new - old) < 1 for new, old in zip(found.angles, place.angles, strict=True)):
            return found
        if depth > 12 or not all(map(math.isfinite, found.angles)):
            raise ConvergenceError("a function could not be continued along the path")
        return self.move(self.move(place, (place.x + x) / 2, depth + 1), x, depth + 1)
