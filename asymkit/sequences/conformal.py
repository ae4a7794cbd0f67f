"""The map of the unit disc onto a plane that is cut along one or two rays, outward from its singularities:

    s = c z Π (1 - z/wₖ)^(-2αₖ),        |wₖ| = 1,        Σ αₖ = 1.

Each wₖ goes to infinity, in a sector of angle 2παₖ between the cuts. A function that is analytic in the cut plane has
a series in z that converges in all of it. A Padé approximant in z does better still (Costin and Dunne 2019): it spends
no poles on drawing the cuts, and does not draw them across the path of a Borel sum.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import Any

import flint

_BISECTIONS = 55
"""As many as a double has bits. The cuts need not start exactly at the singularities: any such map is exact."""

_MOST_NEWTON_STEPS = 60
"""From the neighbouring point of a path, about six suffice."""


class ConformalMap:
    """The map whose cuts start at one singularity, or at two in different directions."""

    def __init__(self, singularities: Sequence[flint.acb]) -> None:
        first, *others = singularities
        if others:
            factors, tip = _two_cuts(complex(others[0] / first))
        else:
            factors, tip = [(-1 + 0j, 1.0)], 1 + 0j
        self._factors = [(flint.acb(w), flint.arb(alpha)) for w, alpha in factors]
        self._scale = (first / _unscaled(tip, factors)).mid()

    def series(self, coefficients: Sequence[flint.acb]) -> list[flint.acb]:
        """The coefficients in z of a power series in s. None of them depends on a later one."""
        count = len(coefficients)
        z = flint.acb_series([0, 1], prec=count)
        composed = flint.acb_series(list(coefficients), prec=count)(self._image(z))
        return [composed[k].mid() for k in range(count)]

    def preimages(self, path: Iterable[flint.acb]) -> list[flint.acb] | None:
        """z along a path that leaves the origin in short steps and crosses no cut. None if it cannot be followed."""
        found: list[flint.acb] = []
        for s in path:
            z = self._solve(s, found[-1] if found else s / self._scale)
            if z is None:
                return None
            found.append(z)
        return found

    def _image(self, z: Any) -> Any:
        """s, for a number or a series."""
        logarithm: Any = sum(-2 * alpha * (1 - z / w).log() for w, alpha in self._factors)
        return self._scale * z * logarithm.exp()

    def _solve(self, s: flint.acb, z: flint.acb) -> flint.acb | None:
        """Newton's method on log(s(z)/s) = 0, with each step cut short so that it stays in the disc."""
        enough = flint.arb(2) ** (-flint.ctx.prec // 2)
        for _ in range(_MOST_NEWTON_STEPS):
            mismatch = (self._image(z) / s).mid().log()
            slope = 1 / z + sum(2 * alpha / (w - z) for w, alpha in self._factors)
            step = (mismatch / slope).mid()
            if not (step.is_finite() and abs(z).mid() < 1):
                break
            while not abs(z - step).mid() < 1:
                step /= 2
            z = (z - step).mid()
            if abs(mismatch) < enough:
                return z
        return None


def _unscaled(z: complex, factors: Iterable[tuple[complex, float]]) -> complex:
    return z * math.prod((1 - z / w) ** (-2 * alpha) for w, alpha in factors)


def _two_cuts(ratio: complex) -> tuple[list[tuple[complex, float]], complex]:
    """Each w and α, if the second singularity is `ratio` times the first; and the z that goes to the first.

    With w = exp(±iφ), the tips of the cuts are where ds/dz = 0: at z = -ik ± √(1 - k²), with k = (2α - 1) sin φ.
    As φ grows the first tip comes nearer and the second recedes, so φ is found by bisection.
    """
    alpha = cmath.phase(ratio) % math.tau / math.tau
    low, high = 0.0, math.pi
    for _ in range(_BISECTIONS):
        phi = (low + high) / 2
        factors = [(cmath.rect(1, phi), alpha), (cmath.rect(1, -phi), 1 - alpha)]
        k = (2 * alpha - 1) * math.sin(phi)
        first, second = (sign * math.sqrt(1 - k * k) - 1j * k for sign in (1, -1))
        too_far = abs(_unscaled(second, factors) / _unscaled(first, factors)) > abs(ratio)
        low, high = (low, phi) if too_far else (phi, high)
    return factors, first
