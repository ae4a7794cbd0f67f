"""Transport: χ and Q, carried between a singularity x₀ and the point of evaluation X.

    χ(X) = ∫ χ' dx  from x₀,        log Q(X) - log Q(x) = ∫ Q'/Q dx  from a point x very near x₀.

χ' is a root of the singulant equation, and Q'/Q comes from the amplitude equation. Both are integrated as Taylor
series, leg by leg from X inward. The last legs run in log t, in which a power of t is a straight line. They end
where the leading terms of χ and Q can be read off: see `arrival`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any

import flint
import sympy as sp

from asymkit.asymptotics.arrival import Arrival, by_descent, by_summation
from asymkit.asymptotics.late_orders import Q, chi, factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.problem import Branch, Leg, Path, Problem
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric import taylor
from asymkit.numeric.checked import cleaned
from asymkit.numeric.precision import working_digits, working_precision
from asymkit.numeric.sheets import principal_log
from asymkit.numeric.taylor import Series

_MOST_LEGS = 1500
"""A path takes a few dozen legs, and about twenty more for each factor of ten by which it nears another point."""

_SHORTEST_STEP = 1e-12
"""Steps shrink below this only where the path runs into a point at which χ' or Q'/Q is singular."""

_DEEPEST = 5000 * math.log(10)
"""The largest -log t. A power as slow as t^(1/100) has fallen by fifty digits there."""

_LARGEST_POWER = 1e6
"""If t Q'/Q passes this, it is growing without bound."""

_GUESS_DIGITS = 6
"""Digits of χ' that a leg hands on to the next, which are enough to tell one root from another."""

_LARGEST_CORRECTION = 0.2
"""If Newton's first step is more than this share of the root, or of the way to the next, it may miss its root."""

_SAMPLES = 6
"""Points of each leg at which arg χ is read. A leg covers under half its radius of convergence, so few are needed."""

_NEGLIGIBLE = 1e-9
"""Below this share of its size where the last legs start, χ is a pure power of t and its argument does not turn."""


@dataclass(frozen=True)
class Singulant:
    """χ and χ' at the point of evaluation."""

    value: flint.acb
    slope: flint.acb


@dataclass(frozen=True)
class Carried:
    """What transport finds. t, χ₀ and Q₀ are the leading terms of x - x₀, χ and Q at one point near x₀."""

    singulant: Singulant
    singularity: flint.acb
    """x₀."""
    coefficients: Mapping[sp.Symbol, flint.acb]
    """The value of each symbol in the singularity's coefficients."""
    log_t: flint.acb
    log_singulant: flint.acb
    """log χ(X) - log χ₀, with the argument followed continuously."""
    log_amplitude: flint.acb
    """log Q(X) - log Q₀."""
    amplitude_power: flint.acb
    """Q₀ is proportional to this power of t."""


@dataclass(frozen=True)
class _Equations:
    """The singulant and amplitude equations, P(χ') = 0 and A(χ') Q' + [C(χ') + D(χ') χ''] Q = 0.

    `functions` are the coefficients of the polynomials P, A, C and D in turn, and `sizes` say how many each has.
    """

    functions: tuple[sp.Expr, ...]
    sizes: tuple[int, ...]

    def polynomials(self, leg: Leg) -> list[list[Series]]:
        values = iter(leg.values)
        return [list(islice(values, size)) for size in self.sizes]


@lru_cache(maxsize=16)
def _equations(problem: Problem, with_amplitude: bool) -> _Equations:
    ansatz = factorial_over_power(problem)
    parts = [ansatz.singulant]
    if with_amplitude:
        of_q = ansatz.amplitude.diff(Q)
        bend = chi.prime(2)
        parts += [ansatz.amplitude.diff(Q.prime()), of_q.xreplace({bend: 0}), of_q.diff(bend)]
    polynomials = [in_powers_of_slope(part) for part in parts]
    functions = [coefficient for polynomial in polynomials for coefficient in polynomial]
    # What vanishes only by cancellation would be evaluated as rounding, which grows without bound near x₀.
    kept = [value if keep else sp.S.Zero for value, keep in zip(functions, problem.nonzero(functions), strict=True)]
    return _Equations(tuple(kept), tuple(map(len, polynomials)))


def leg_precision(digits: float, descended: float = math.inf) -> float:
    """The precision for a leg that is to give `digits`, once the last legs have `descended` this far in σ.

    In σ, powers of t are exponentials, and their series cancel when they are multiplied. The loss grows with the
    step, which is a share of the descent. At 0.45 digits a term it shows in the last coefficients, and so shortens
    the step by itself.
    """
    return digits + min(5 * descended, 0.45 * taylor.length_for(digits)) + 15


def nearest_root(polynomial: flint.acb_poly, guess: flint.acb, digits: float) -> flint.acb | None:
    """The root near `guess` by Newton's method, or None if the guess is too poor to say which root is meant."""
    derivative = polynomial.derivative()
    # The error after a step is about the square of that step.
    tolerance = flint.arb(10) ** -int(digits / 2 + 3)
    root = guess.mid()
    for count in range(40):
        slope = derivative(root)
        step = (polynomial(root) / slope).mid()
        # |P'/P''| is about half the distance to the next root.
        if count == 0 and not abs(step * derivative.derivative()(root)) < _LARGEST_CORRECTION * abs(slope):
            return None
        root = (root - step).mid()
        if not root.is_finite() or (count == 0 and not abs(step) < _LARGEST_CORRECTION * abs(root)):
            return None
        if abs(step) < tolerance * abs(root):
            return root
    return None


def _slope(polynomial: list[Series], guess: flint.acb | None) -> Series:
    """χ' along a leg. There is no guess if the singulant equation has only one root."""
    if guess is None:
        return -polynomial[0] / polynomial[1]
    first = nearest_root(flint.acb_poly([series[0].mid() for series in polynomial]), guess, working_digits() - 10)
    if first is None:
        raise ConvergenceError("two branches of the singulant meet on the path")
    return taylor.algebraic_root(polynomial, first)


def _amplitude_rate(polynomials: list[list[Series]], slope: Series, speed: Series) -> Series:
    """d(log Q)/dσ = -(C dx/dσ + D dχ'/dσ)/A."""
    A, C, D = (taylor.horner(polynomial, slope) for polynomial in polynomials)
    return -(C * speed + D * slope.derivative()) / A


class _Transport:
    """The integrals of χ' and Q'/Q so far, from X inward."""

    def __init__(self, path: Path, branch: Branch, digits: float, with_amplitude: bool) -> None:
        self.branch = branch
        self.digits = digits
        self.equations = _equations(branch.singularity.problem, with_amplitude)
        self.leg = path.first_leg(self.equations.functions, digits)
        self.guess = path.slope(branch) if self.equations.sizes[0] > 2 else None
        self.log_amplitude = flint.acb(0)
        self.slopes: list[flint.acb] = []
        """χ' at the start of each leg."""
        self.rises: list[list[flint.acb]] = []
        """For each leg, χ at its samples less χ at its inner end, from that end outward."""
        self.size: Any = None
        """|dχ/dσ| where the last legs start. They need χ only to a share of that, however small it becomes."""

    def run(self) -> Carried:
        for _ in range(_MOST_LEGS):
            with working_precision(self.leg.precision):
                singulant, *amplitude = self.equations.polynomials(self.leg)
                slope = _slope(singulant, self.guess)
                growth = _amplitude_rate(amplitude, slope, self.leg.speed) if amplitude else None
                self.slopes.append(slope[0].mid())
                if arrival := self._arrival(slope, growth):
                    return self._carried(arrival)
                self._advance(slope, growth)
        raise ConvergenceError("the singulant could not be carried along the path")

    def _arrival(self, slope: Series, growth: Series | None) -> Arrival | None:
        leg = self.leg
        if leg.log_t is None:
            return None
        if self.size is None:
            self.size = abs(slope[0] * leg.speed[0]).mid()
        if -leg.log_t.real > _DEEPEST or (growth is not None and abs(growth[0]) > _LARGEST_POWER):
            raise UnsupportedError("the amplitude is not like a power of the distance there")
        found = by_descent(leg, self.branch, slope, growth, self.digits, self.size)
        return found or by_summation(leg, self.branch, slope, growth, self.digits)

    def _advance(self, slope: Series, growth: Series | None) -> None:
        """Take the longest step that every series allows."""
        leg = self.leg
        singulant = (slope * leg.speed).integral()
        steps = [leg.longest, taylor.reach(singulant, self.digits, singulant[1] if self.size is None else self.size)]
        if growth is not None:
            log_amplitude = growth.integral()
            steps.append(taylor.reach(log_amplitude, self.digits, 1))
        if self.guess is not None:
            # Over a long step in log t the series of χ' loses all relative accuracy, and that of log χ' does not.
            log_slope = (slope / slope[0].mid()).log()
            steps.append(taylor.reach(log_slope, _GUESS_DIGITS, 1))
        step = min(steps)
        if not step > _SHORTEST_STEP:
            raise ConvergenceError("two branches of the singulant meet on the path")

        polynomial = flint.acb_poly(singulant.coeffs())
        inner, *outer = (polynomial(flint.arb(step) * k / _SAMPLES).mid() for k in range(_SAMPLES, -1, -1))
        self.rises.append([value - inner for value in outer])
        if growth is not None:
            self.log_amplitude -= taylor.value_at(log_amplitude, step)
        if self.guess is not None:
            self.guess = slope[0] * taylor.value_at(log_slope, step).exp()
        self.leg = leg.after(step)

    def _carried(self, arrival: Arrival) -> Carried:
        """Add up χ from the singularity outward, which keeps its relative accuracy, and follow its argument."""
        value = arrival.chi
        angle = first_angle = float(arrival.leading_chi.arg())
        for rises in reversed(self.rises):
            for rise in rises:
                if abs(value + rise) > _NEGLIGIBLE * self.size:
                    angle += math.remainder(float((value + rise).mid().arg()) - angle, math.tau)
            value = (value + rises[-1]).mid()
        # The doubles say only how many turns χ has made.
        log_ratio = principal_log((value / arrival.leading_chi).mid())
        turns = round((angle - first_angle - float(log_ratio.imag)) / math.tau)
        return Carried(
            singulant=Singulant(cleaned(value, int(self.digits) - 3), self.slopes[0]),
            singularity=self.leg.start - arrival.t,
            coefficients=self.leg.coefficients(arrival.log_t),
            log_t=arrival.log_t,
            log_singulant=log_ratio + flint.acb(0, 2 * turns) * flint.arb.pi(),
            log_amplitude=self.log_amplitude - arrival.log_amplitude,
            amplitude_power=arrival.amplitude_power,
        )


def carry(path: Path, branch: Branch, digits: float) -> Carried:
    """χ and Q on one branch, to about `digits`.

    Raises `ConvergenceError` if two branches meet on the path, and `UnsupportedError` if Q is not like a power of
    t at the singularity.
    """
    return _Transport(path, branch, digits, with_amplitude=True).run()


def carry_singulant(path: Path, branch: Branch, digits: float) -> Singulant:
    """χ alone, which is quicker, and needs only the leading order."""
    return _Transport(path, branch, digits, with_amplitude=False).run().singulant
