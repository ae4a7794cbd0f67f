"""The path and the quadrature of a Borel sum, ∫ exp(-s) f(s) ds from 0 to infinity.

The path may be turned through any angle that sweeps over no singularity. Away from them, approximants of f are better
and the quadrature is quicker.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.estimates import Measured

_HORIZON_PER_DIGIT = 3
_HORIZON_MARGIN = 20
"""exp(-s) hides a singularity beyond |s| = 3 digits + 20, since exp(-3) is less than a tenth."""

_ON_PATH = 1e-12
"""A singularity within this angle of the path lies on it, however well it is known."""

_CREDIBLE = 0.5
"""A singularity with a greater relative error makes no Stokes line. The rays pass on both sides, and that shows."""

_PASSED = 0.05
"""A path that is told which side to take passes any singularity within this angle. A farther one it must not cross."""

_CLEARANCE = 0.3
"""The angle that a ray keeps from a singularity, and from the other ray, where there is room."""

_NARROWEST = 0.02
"""The cost of the quadrature grows as the clearance shrinks. Below this it loses digits instead, and that shows."""

_GUARD_DIGITS = 3
"""Beyond those wanted, for the size of f near its singularities."""

_ROUNDING_DIGITS = 15
_DEGREES_PER_LOST_DIGIT = 3
"""An approximant is evaluated with 15 digits to spare, and one more for every 3 terms that it matches."""

_BELOW_SINGULARITIES = 20
"""Below its scale the rule's strip narrows, so all that the integrand does must happen this far above it."""

_SMALLEST_SCALE = 1e-20
"""Of a singularity in s. The quadrature must span all the decades from there."""

_END_MARGIN = 40
"""The path runs on this far beyond where exp(-s) is below the digits wanted, and one more for each degree of f."""


class Sector(NamedTuple):
    """The angles between which the path may lie, and whether it had to turn to one side of a singularity on it."""

    low: float
    high: float
    is_turned: bool

    @property
    def clearance(self) -> float:
        return min(_CLEARANCE, (self.high - self.low) / 3)

    @property
    def rays(self) -> tuple[float, float]:
        """Two, on either side of the positive axis if there is room."""
        gap = self.clearance
        lower = min(max(-_CLEARANCE, self.low + gap), self.high - 2 * gap)
        upper = min(max(_CLEARANCE, self.low + 2 * gap), self.high - gap)
        return lower, upper


def free_sector(
    seen: Sequence[Measured], guessed: Sequence[flint.acb], side: int, digits: int, exact_directions: bool
) -> Sector:
    """The sector that is free of singularities. A `guessed` one steers the path, but cannot make a Stokes line.

    With `exact_directions`, as for real terms, a singularity's error is in its distance alone if it seems to be real.
    """
    horizon = _HORIZON_PER_DIGIT * digits + _HORIZON_MARGIN
    angles = []
    is_turned = False
    for s, error in [*seen, *(Measured(tip, None) for tip in guessed)]:
        if not abs(s) < horizon:
            continue
        angle = cmath.phase(complex(s / abs(s)))
        doubt = 0 if exact_directions or error is None else float(error / to_mp(abs(s)))
        if abs(angle) > max(doubt, _PASSED if side else _ON_PATH):
            angles.append(angle)
        elif side:
            is_turned = True
        elif error is not None and error < _CREDIBLE * to_mp(abs(s)):
            raise InputError("a singularity lies on the path, so this is a Stokes line: choose side=1 or side=-1")
    # Beyond a right angle exp(-s) grows.
    low = max([-math.pi / 2, *(angle for angle in angles if angle < 0)])
    high = min([math.pi / 2, *(angle for angle in angles if angle > 0)])
    # A side is kept to even if nothing is seen on the path, since a weak singularity may be missed.
    return Sector(0 if side > 0 else low, 0 if side < 0 else high, is_turned)


class Ray:
    """The trapezium rule in u, where s = scale exp(u - exp(-u)) exp(i angle) (Takahasi and Mori 1974).

    The integrand dies off doubly exponentially at both ends. It is analytic in a strip of u as wide as the angle d to
    the edge of the sector, so with a step h the error is of the size exp(-2πd/h).
    """

    def __init__(
        self, angle: float, sector: Sector, singularities: Sequence[flint.acb], digits: int, degree: int
    ) -> None:
        self._working = digits + _ROUNDING_DIGITS + degree // _DEGREES_PER_LOST_DIGIT
        wanted = (digits + _GUARD_DIGITS) * math.log(10)
        step = math.tau * max(sector.clearance, _NARROWEST) / wanted
        nearest = min([mpmath.mpf(1), *(to_mp(abs(s)) for s in singularities)])
        if nearest < _SMALLEST_SCALE:
            raise FitError(f"ε is more than {1 / _SMALLEST_SCALE:.0e} times the nearest singulant, which is the limit")
        scale = float(nearest) / _BELOW_SINGULARITIES
        end = (wanted + _END_MARGIN + degree) / math.cos(angle)
        self.points = []
        self._weights = []
        with self.precision():
            direction = flint.acb(0, angle).exp() * scale
            for k in range(math.floor(-math.log(wanted) / step), math.ceil(math.log(end / scale) / step) + 1):
                u = k * flint.arb(step)
                s = (direction * (u - (-u).exp()).exp()).mid()
                self.points.append(s)
                self._weights.append(step * s * (1 + (-u).exp()) * (-s).exp())

    def precision(self) -> AbstractContextManager[None]:
        """For work at every point, which needs fewer digits than a fit. Too few would show as noise between rays."""
        return working_precision(self._working)

    def integral(self, f: Callable[[flint.acb], flint.acb], arguments: Sequence[flint.acb]) -> flint.acb:
        """∫ exp(-s) f ds, for an f that takes these `arguments` at the points of the ray."""
        with self.precision():
            return sum(weight * f(z) for weight, z in zip(self._weights, arguments, strict=True))
