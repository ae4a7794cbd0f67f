"""Transport: χ and Q, carried between a singularity x₀ and the point of evaluation X.

    χ(X) = ∫ χ' dx  from x₀,        log Q(X) - log Q(x) = ∫ Q'/Q dx  from a point x very near x₀.

χ' is a root of the singulant equation, and Q'/Q comes from the amplitude equation. Both are integrated as Taylor
series, leg by leg from X inward. The last legs run in log t, in which a power of t is a straight line. They end
where the leading terms of χ and Q can be read off: see `arrival`.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import flint
import sympy as sp

from asymkit.asymptotics.arrival import Arrival, by_descent, by_summation
from asymkit.asymptotics.problem import Branch, Path
from asymkit.asymptotics.rates import amplitude_rate, rate_equations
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

_MOST_ITERATIONS = 40
"""Of Newton's method. Each doubles the digits, so only one that is failing takes so many."""

_ROOT_GUARD = 3
"""Digits by which Newton's last step is smaller than it need be."""

_SERIES_LOSS = 10
"""Digits of the working precision that rounding may have taken from the coefficients of the singulant equation."""

_LOSS_PER_DESCENT = 5
_LOSS_PER_TERM = 0.45
_LEG_GUARD = 15
"""Digits that a leg's series may lose: for each unit of σ descended, at most for each term, and in any case."""

_NOISY_DIGITS = 3
"""The last digits of χ. A real or imaginary part that lies within them is rounding."""

_SAMPLES = 6
"""Points of each leg at which arg χ is read. A leg covers under half its radius of convergence, so few are needed."""

_NEGLIGIBLE = 1e-9
"""Below this share of its size where the last legs start, χ is a pure power of t and its argument does not turn."""

BRANCHES_MEET = "two branches of the singulant meet on the path"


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


def leg_precision(digits: float, descended: float = math.inf) -> float:
    """The precision for a leg that is to give `digits`, once the last legs have `descended` this far in σ.

    In σ, powers of t are exponentials, and their series cancel when they are multiplied. The loss grows with the
    step, which is a share of the descent. At `_LOSS_PER_TERM` it shows in the last coefficients, and so shortens
    the step by itself.
    """
    greatest_loss = _LOSS_PER_TERM * taylor.length_for(digits)
    loss = min(_LOSS_PER_DESCENT * descended, greatest_loss)
    return digits + loss + _LEG_GUARD


def nearest_root(polynomial: flint.acb_poly, guess: flint.acb, digits: float) -> flint.acb | None:
    """The root near `guess` by Newton's method, or None if the guess is too poor to say which root is meant."""
    derivative = polynomial.derivative()
    root = guess.mid()
    step = (polynomial(root) / derivative(root)).mid()
    # |P'/P''| is about half the distance to the next root.
    bend = derivative.derivative()(root)
    is_nearest = abs(step * bend) < _LARGEST_CORRECTION * abs(derivative(root))
    is_close = abs(step) < _LARGEST_CORRECTION * abs(root - step)
    if not (is_nearest and is_close):
        return None

    # The error after a step is about the square of that step.
    tolerance = flint.arb(10) ** -int(digits / 2 + _ROOT_GUARD)
    for _ in range(_MOST_ITERATIONS):
        root = (root - step).mid()
        if not root.is_finite():
            return None
        if abs(step) < tolerance * abs(root):
            return root
        step = (polynomial(root) / derivative(root)).mid()
    return None


def _slope(polynomial: list[Series], guess: flint.acb | None) -> Series:
    """χ' along a leg. There is no guess if the singulant equation has only one root."""
    if guess is None:
        constant, linear = polynomial
        return -constant / linear
    at_start = flint.acb_poly([series[0].mid() for series in polynomial])
    first = nearest_root(at_start, guess, working_digits() - _SERIES_LOSS)
    if first is None:
        raise ConvergenceError(BRANCHES_MEET)
    return taylor.algebraic_root(polynomial, first)


def _rises(singulant: Series, step: float) -> list[flint.acb]:
    """χ at the samples of a leg, less χ at its inner end, from that end outward."""
    polynomial = flint.acb_poly(singulant.coeffs())
    places = [flint.arb(step) * k / _SAMPLES for k in reversed(range(_SAMPLES + 1))]
    inner, *outer = [polynomial(sigma).mid() for sigma in places]
    return [value - inner for value in outer]


class _Transport:
    """The integrals of χ' and Q'/Q so far, from X inward."""

    def __init__(self, path: Path, branch: Branch, digits: float, with_amplitude: bool) -> None:
        self.branch = branch
        self.digits = digits
        self.equations = rate_equations(branch.singularity.problem, with_amplitude)
        self.leg = path.first_leg(self.equations.functions, digits)
        self.guess = path.slope(branch) if self.equations.has_several_roots else None
        """Roughly χ' at the start of the leg, if there is more than one root to choose from."""
        self.log_amplitude = flint.acb(0)
        """log Q at X, less log Q at the start of the leg."""
        self.slopes: list[flint.acb] = []
        """χ' at the start of each leg."""
        self.rises: list[list[flint.acb]] = []
        """Those of χ along each leg."""
        self.size: flint.arb | None = None
        """|dχ/dσ| where the last legs start. They need χ only to a share of that, however small it becomes."""

    def run(self) -> Carried:
        """Take legs until the singularity is in reach."""
        for _ in range(_MOST_LEGS):
            with working_precision(self.leg.precision):
                singulant, *amplitude = self.equations.polynomials(self.leg)
                slope = _slope(singulant, self.guess)
                growth = amplitude_rate(amplitude, slope, self.leg.speed) if amplitude else None
                self.slopes.append(slope[0].mid())
                if arrival := self._arrival(slope, growth):
                    return self._carried(arrival)
                self._advance(slope, growth)
        raise ConvergenceError("the singulant could not be carried along the path")

    def _arrival(self, slope: Series, growth: Series | None) -> Arrival | None:
        """The end of transport, if it can be found from this leg."""
        leg = self.leg
        if leg.log_t is None:
            return None
        if self.size is None:
            self.size = abs(slope[0] * leg.speed[0]).mid()
        is_too_deep = -leg.log_t.real > _DEEPEST
        is_unbounded = growth is not None and abs(growth[0]) > _LARGEST_POWER
        if is_too_deep or is_unbounded:
            raise UnsupportedError("the amplitude is not like a power of the distance there")
        found = by_descent(leg, self.branch, slope, growth, self.digits, self.size)
        return found or by_summation(leg, self.branch, slope, growth, self.digits)

    def _advance(self, slope: Series, growth: Series | None) -> None:
        """Take the longest step that every series allows."""
        leg = self.leg
        singulant = (slope * leg.speed).integral()
        size = singulant[1] if self.size is None else self.size
        steps = [leg.longest, taylor.reach(singulant, self.digits, size)]
        if growth is not None:
            # An absolute error in log Q is a relative one in Q, so its scale is 1.
            log_amplitude = growth.integral()
            steps.append(taylor.reach(log_amplitude, self.digits, 1))
        if self.guess is not None:
            # Over a long step in log t the series of χ' loses all relative accuracy, and that of log χ' does not.
            log_slope = (slope / slope[0].mid()).log()
            steps.append(taylor.reach(log_slope, _GUESS_DIGITS, 1))
        step = min(steps)
        if not step > _SHORTEST_STEP:
            raise ConvergenceError(BRANCHES_MEET)

        self.rises.append(_rises(singulant, step))
        if growth is not None:
            self.log_amplitude -= taylor.value_at(log_amplitude, step)
        if self.guess is not None:
            self.guess = slope[0] * taylor.value_at(log_slope, step).exp()
        self.leg = leg.after(step)

    def _outward(self, arrival: Arrival) -> tuple[flint.acb, float]:
        """χ at X, and the angle through which it has turned on the way from the singularity.

        The rises are added from the singularity outward, which keeps the relative accuracy of χ while it is small.
        """
        assert self.size is not None
        value = arrival.chi
        first_angle = float(arrival.leading_chi.arg())
        angle = first_angle
        for rises in reversed(self.rises):
            samples = [(value + rise).mid() for rise in rises]
            for sample in samples:
                if abs(sample) > _NEGLIGIBLE * self.size:
                    # Of the values of arg χ, take the one nearest to the last.
                    angle += math.remainder(float(sample.arg()) - angle, math.tau)
            value = samples[-1]
        return value, angle - first_angle

    def _carried(self, arrival: Arrival) -> Carried:
        """Join the legs to their end."""
        value, angle = self._outward(arrival)
        # The angle is only a double. It says how many whole turns to add to the principal logarithm.
        log_ratio = principal_log((value / arrival.leading_chi).mid())
        turns = round((angle - float(log_ratio.imag)) / math.tau)
        chi = cleaned(value, int(self.digits) - _NOISY_DIGITS)
        return Carried(
            singulant=Singulant(chi, self.slopes[0]),
            singularity=self.leg.start - arrival.t,
            coefficients=self.leg.coefficients(arrival.log_t),
            log_t=arrival.log_t,
            log_singulant=log_ratio + turns * flint.acb(0, 2 * flint.arb.pi()),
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
