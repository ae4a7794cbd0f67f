"""The singulant and the amplitude, carried from a singularity to the point of evaluation by quadrature."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.jets import derivative
from asymkit.asymptotics.late_orders import Q, chi
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import cleaned
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place, Sheet, principal_log
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route


@dataclass(frozen=True)
class Sample:
    """A place on the sheet of one branch of χ', with χ'' and Q'/Q there."""

    place: Place
    slope: flint.acb
    bend: flint.acb
    growth: flint.acb


class Field:
    """χ' as a root of the singulant polynomial that is followed continuously, and the amplitude equation on it."""

    def __init__(self, outer: Outer, amplitude: bool) -> None:
        slope, bend, ansatz = chi.prime(), chi.prime(2), outer.ansatz
        parts = [ansatz.singulant, derivative(ansatz.singulant, variable=outer.x).xreplace({bend: 0})]
        if amplitude:
            free = ansatz.amplitude.diff(Q)
            parts += [ansatz.amplitude.diff(Q.prime()), free.xreplace({bend: 0}), free.diff(bend)]
        polynomials = [sp.Poly(part, slope).all_coeffs()[::-1] for part in parts]
        flat = [coefficient for polynomial in polynomials for coefficient in polynomial]
        keep = iter(outer.nonzero(flat))
        self._sizes = [len(polynomial) for polynomial in polynomials]
        self.sheet: Sheet = outer.sheet([coefficient if next(keep) else sp.S.Zero for coefficient in flat])

    def sample(self, place: Place, guess: flint.acb, digits: int) -> Sample | None:
        """The root near `guess`, or None if the guess is too poor to say which root is meant."""
        values = iter(place.values)
        singulant, drift, *amplitude = (
            flint.acb_poly([next(values).mid() for _ in range(size)]) for size in self._sizes
        )
        rate, root, tolerance = singulant.derivative(), guess.mid(), flint.arb(10) ** -(digits // 2 + 3)
        for count in range(40):
            step = (singulant(root) / rate(root)).mid()
            root = (root - step).mid()
            if not root.is_finite() or (count == 0 and not abs(step) < 0.2 * abs(root)):
                return None
            if abs(step) < tolerance * abs(root):
                bend = -drift(root) / rate(root)
                growth = (
                    -(amplitude[1](root) + amplitude[2](root) * bend) / amplitude[0](root)
                    if amplitude
                    else flint.acb(0)
                )
                return Sample(place, root, bend.mid(), growth.mid())
        return None

    def move(
        self, sample: Sample, x: flint.acb, digits: int, centre: flint.acb | None = None, depth: int = 0
    ) -> Sample:
        """To a point nearby; or, with `centre`, to any point on the same ray from a singularity."""
        if centre is None:
            change, middle = x - sample.place.x, (x + sample.place.x) / 2
        else:
            logarithm = ((x - centre) / (sample.place.x - centre)).log()
            change, middle = ((sample.place.x - centre) * logarithm, centre + (x - centre) * (-logarithm / 2).exp())
        guess = sample.slope * (sample.bend / sample.slope * change).mid().exp()
        found = self.sample(self.sheet.move(sample.place, x), guess, digits)
        if found:
            return found
        if depth > 14:
            raise ConvergenceError("two branches of the singulant meet on the path")
        return self.move(self.move(sample, middle, digits, centre, depth + 1), x, digits, centre, depth + 1)


@dataclass(frozen=True)
class Carried:
    """What arrives at the point of evaluation, from the singularity where χ ~ scale t^m and Q ~ t^power."""

    sample: Sample
    chi: flint.acb
    turns: int
    """How far the continuous arg χ lies from the principal one, in whole turns."""
    power: flint.acb
    log_amplitude: flint.acb
    """log Q."""


@lru_cache(maxsize=16)
def _gauss(count: int, digits: int) -> list[tuple[Any, ...]]:
    """Nodes and weights on [0, 1], and the weights that give the two highest Legendre coefficients."""
    with working_precision(digits + 10):
        pairs = [flint.arb.legendre_p_root(count, k, weight=True) for k in range(count)]
        return [((1 - x) / 2, w / 2, *(w * count * x.legendre_p(count - j) for j in (1, 2))) for x, w in pairs]


class _Quadrature:
    def __init__(self, field: Field, sample: Sample, start: flint.acb, angle: float, size: float, digits: int) -> None:
        self.field, self.sample, self.digits, self.size = field, sample, digits, size
        self.chi, self.angle, self.logarithm, self.panels = start, angle, flint.acb(0), 0

    def panel(
        self, path: Callable[[Any], tuple[flint.acb, flint.acb]], low: Any, high: Any, centre: flint.acb | None
    ) -> None:
        """Add one panel, or its halves if the integrands are not resolved on it."""
        self.panels += 1
        if self.panels > 600:
            raise ConvergenceError("the quadrature along the path did not converge")
        sample, sums, angle = self.sample, [[flint.acb(0)] * 3 for _ in range(2)], self.angle
        for node, *weights in _gauss(self.digits * 2 // 3 + 6, self.digits):
            x, rate = path((low + (high - low) * node).mid())
            sample = self.field.move(sample, x, self.digits, centre)
            for row, value in zip(sums, (sample.slope, sample.growth), strict=True):
                row[:] = [
                    total + value * rate * weight * (high - low) for total, weight in zip(row, weights, strict=True)
                ]
            if abs(self.chi) > self.size * 1e-9:
                angle += math.remainder(float((self.chi + sums[0][0]).mid().arg()) - angle, math.tau)
        # The error of Gauss's rule is about the square of the last coefficients.
        tolerance = flint.arb(10) ** -(self.digits // 2 + 1)
        scales = self.size + abs(self.chi) + abs(sums[0][0]), 1 + abs(sums[1][0])
        if all(
            abs(row[1].mid()) + abs(row[2].mid()) < tolerance * scale for row, scale in zip(sums, scales, strict=True)
        ):
            self.sample = self.field.move(sample, path(high)[0], self.digits, centre)
            self.chi, self.logarithm, self.angle = (
                (self.chi + sums[0][0]).mid(),
                (self.logarithm + sums[1][0]).mid(),
                angle,
            )
        else:
            self.panel(path, low, (low + high) / 2, centre)
            self.panel(path, (low + high) / 2, high, centre)


def carry(field: Field, route: Route, scale: flint.acb, m: sp.Rational, digits: int) -> Carried:
    """Integrate outward, from so close to the singularity that its leading behaviour is exact to `digits`."""
    before, places = None, route.descend(field.sheet, digits)
    for depth, place in places:
        with working_precision(digits + 20):
            log_t, exponent = route.log_t(depth), BALLS.number(m)
            guess = scale * exponent * (log_t * (exponent - 1)).exp()
            sample = field.sample(place, guess, digits + 10)
            if sample is None:
                continue
            power, bits = sample.growth * log_t.exp(), place.x.rel_accuracy_bits()
            tolerance = flint.arb(10) ** -(digits // 2 + 3)
            if before is not None and abs(power - before) < tolerance and depth * m > digits:
                break
            before = power
    else:
        raise UnsupportedError("the amplitude is not like a power of the distance there")
    with working_precision(digits + 20):
        size = float(abs(scale) * flint.arb(abs(route.offset)) ** exponent)
        start = scale * (log_t * exponent).exp()
        quadrature = _Quadrature(
            field, sample, start, float(principal_log(scale.mid()).imag + exponent * log_t.imag), size, digits
        )
    loss = min(max((bits / 3.32 - digits) / depth, 1), 40) if bits < 10**8 else 8
    for deep, shallow in pairwise([*(depth >> k for k in range(depth.bit_length())), 0]):
        with working_precision(digits + 20 + loss * deep):
            centre = route.end.value().mid()

            def radial(s: Any, centre: flint.acb = centre) -> tuple[flint.acb, flint.acb]:
                t = route.t(s).mid()
                return centre + t, -t * flint.arb(10).log()

            quadrature.sample = replace(quadrature.sample, place=replace(quadrature.sample.place, x=radial(deep)[0]))
            quadrature.panel(radial, flint.arb(deep), flint.arb(shallow), centre)
    with working_precision(digits + 20):
        for a, b in pairwise([route.end.value() + flint.acb(route.offset), *route.vertices()[::-1]]):
            quadrature.panel(partial(_along, a, b), flint.arb(0), flint.arb(1), None)
        singulant = cleaned(quadrature.chi, digits - 3)
        turns = round((quadrature.angle - cmath.phase(complex(singulant))) / math.tau)
        return Carried(quadrature.sample, singulant, turns, power, power * log_t + quadrature.logarithm)


def _along(start: flint.acb, end: flint.acb, share: flint.arb) -> tuple[flint.acb, flint.acb]:
    return (start + (end - start) * share).mid(), end - start
