"""The terms of the wave's series continued up the imaginary axis, f = is, from the crest to the branch point.

This is the path along which the method carries χ and Q. The terms are known only on the surface, so unlike a closed
form they must be integrated: off the surface each obeys an ODE, whose coefficients are the Hilbert integrals.
Those ODEs are in `axis_equations`. Here they are solved by Taylor series, one leg at a time.

The crest is a turning point of q₀, so the first legs run in s. The rest run in σ = -log q₀, with s as an unknown.
That finds the branch point as it goes: it is where q₀ vanishes, at σ = ∞. Along the way the method integrates the
first part of (5.9), which for water is

    Re χ = i F₀² ∫ q₀ df  from f* to 0.
"""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import flint
import sympy as sp

from asymkit import progress
from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.problem import Leg, Path
from asymkit.asymptotics.transport import leg_precision
from asymkit.errors import UnsupportedError
from asymkit.numeric import taylor
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_digits, working_precision
from asymkit.numeric.taylor import Series
from asymkit.waves.constants.axis_equations import EXP_HHAT0, AxisEquations, axis_equations
from asymkit.waves.constants.hilbert import HilbertIntegrals, Window
from asymkit.waves.equations import Equations, F, q
from asymkit.waves.stokes.perturbation import FullSeries
from asymkit.waves.theory.branch_point import Hhat0, c, local, q0
from asymkit.waves.theory.surface import Hhat, surface

_TURNED = 0.8
"""The legs change variable once q₀ is this share of its value at the crest. Sooner, the turning point would still
shorten the steps in σ; later, the branch point would shorten those in s."""

_SUMMABLE = 1.5
"""A series in q₀ reaches about a fifth of the way to the crest's value, so not to q₀ = 0 before log q₀ has fallen by
about this much."""

_HIGHEST = 20
"""Wavelengths above the crest. On water, the smallest wave that can be asked for has f* at about 2i."""

_SHRINK = 0.8
"""A step that would leave the window of the Hilbert integrals is cut by this factor until it does not."""

_NEXT_CLIMB = 1.5
"""The window of the next leg allows it to climb this many times as far as the last did."""


@dataclass(frozen=True)
class _Journey:
    """What the legs share."""

    equations: Equations
    kernels: AxisEquations
    hilbert: HilbertIntegrals
    eigenvalues: Mapping[sp.Symbol, flint.arb]
    crest: flint.arb
    """q₀ there."""
    digits: float

    def fall(self, speed: flint.arb) -> float:
        """By how much log q₀ has fallen from the crest, where q₀ is `speed`."""
        return float((self.crest / speed).log())


class Axis(Path):
    """From the crest of a computed wave. It continues as many terms as `terms` has."""

    def __init__(self, terms: FullSeries) -> None:
        self._terms = terms

    def first_leg(self, functions: tuple[sp.Expr, ...], digits: float) -> "AxisLeg":
        terms = self._terms
        kernels = axis_equations(terms.equations, functions, len(terms.vectors))
        eigenvalues = {term(F, n): value for n, value in enumerate(terms.eigenvalues)}
        speeds = [value.mid() for value in terms.at(0).q]
        with working_precision(leg_precision(digits, descended=0)):
            hilbert = HilbertIntegrals(terms.grid, terms.vectors, digits)
            journey = _Journey(terms.equations, kernels, hilbert, eigenvalues, speeds[0], digits)
            return _InHeight(journey, hilbert.widest, speeds)


class _Values(dict[sp.Symbol, Series]):
    """The series of the terms along a leg. That of a derivative, or of exp(Ĥ₀), is made when a kernel asks for it."""

    def __init__(self, known: Mapping[sp.Symbol, Series], per_height: Series) -> None:
        super().__init__(known)
        self._per_height = per_height  # dσ/ds

    def __missing__(self, symbol: sp.Symbol) -> Series:
        if symbol == EXP_HHAT0:
            self[symbol] = self[Hhat0].exp()
        else:
            one_lower = self[symbol.function.prime(symbol.order - 1)]
            self[symbol] = one_lower.derivative() * self._per_height
        return self[symbol]


class AxisLeg(Leg):
    """A leg that starts at the centre of `window`, where the qₙ have the values `speeds`."""

    def __init__(self, journey: _Journey, window: Window, speeds: list[flint.arb]) -> None:
        self._journey = journey
        self._window = window
        self._speeds = speeds
        self.precision = working_digits()
        # Each derivative costs a series one coefficient.
        self._length = taylor.length_for(journey.digits) + surface(journey.equations).derivatives
        self._s, rise, self._q0 = self._stokes_wave()

        integrals = {term(Hhat, n): taylor.compose(one, self._s) for n, one in enumerate(window.polynomials)}
        values = _Values({**journey.eigenvalues, **integrals, q0: self._q0}, 1 / rise)
        # In rising order, because the equation of each term holds those before it.
        self._scaled = [self._correction(n, values, rise) for n in range(1, len(speeds))]

        # What the method reads is complex, and in f = is.
        i = flint.acb(0, 1)
        parts = self._evaluate(journey.kernels.functions, values)
        pairs = zip(parts[::2], parts[1::2], strict=True)
        self.values = [flint.acb_series(real) + i * flint.acb_series(imaginary) for real, imaginary in pairs]
        self.start = i * self.height
        self.speed = i * flint.acb_series(rise)
        self.longest = self._longest_step()

    @property
    def height(self) -> flint.arb:
        """s at its start."""
        return self._window.centre

    @abstractmethod
    def _stokes_wave(self) -> tuple[Series, Series, Series]:
        """s, ds/dσ and q₀."""

    @abstractmethod
    def _growth(self, n: int) -> flint.arb:
        """The rate in σ at which qₙ is expected to grow."""

    @abstractmethod
    def _reach(self) -> float:
        """How far the series of the Stokes wave holds."""

    @abstractmethod
    def _stokes_speed(self, step: float) -> flint.arb:
        """q₀ at σ = `step`."""

    def _evaluate(self, kernel: Kernel, values: Mapping[sp.Symbol, Series]) -> list[Series]:
        """Each of the kernel's expressions as a series, even if it is a constant."""
        zero = taylor.series([], self._length)
        return [zero + value for value in kernel(values, BALLS)]

    def _stokes_rate(self, kernel: Kernel, s: Series, speed: Series) -> list[Series]:
        """A kernel in q₀ and the jets of Ĥ₀, for one of Newton's iterations."""
        values = _Values({**self._journey.eigenvalues, q0: speed}, None)
        polynomial = self._window.polynomials[0]
        orders = [symbol.order for symbol in kernel.symbols if isinstance(symbol, Jet)]
        for j in range(max(orders, default=0) + 1):
            values[Hhat0.prime(j)] = taylor.compose(polynomial, s)
            polynomial = polynomial.derivative()
        return self._evaluate(kernel, values)

    def _correction(self, n: int, values: _Values, rise: Series) -> Series:
        """Solve for qₙ, and put it among the `values`.

        Returns u = qₙ exp(-gσ), which is smoother than qₙ if g is its expected growth. It obeys

            du/dσ = (slope ds/dσ - g) u + forcing exp(-gσ) ds/dσ.
        """
        slope, forcing = self._evaluate(self._journey.kernels.corrections[n - 1], values)
        growth = self._growth(n)
        envelope = taylor.series([0, growth], self._length).exp()
        scaled = taylor.solve_linear(slope * rise - growth, forcing * rise / envelope, self._speeds[n])
        values[term(q, n)] = scaled * envelope
        return scaled

    def _longest_step(self) -> float:
        """As far as every series holds, and the window of the Hilbert integrals too."""
        step = self._reach()
        for scaled in self._scaled:
            # The slope counts towards the size, because the value alone may pass through zero.
            size = abs(scaled[0]) + abs(scaled[1])
            step = min(step, taylor.reach(scaled, self._journey.digits, size))
        while abs(self._climb(step)) > self._window.radius:
            step *= _SHRINK
        return step

    def _climb(self, step: float) -> flint.arb:
        """The gain in s, which keeps its digits when it is far smaller than s."""
        return taylor.value_at(self._s - self.height, step)

    def _speeds_at(self, step: float) -> list[flint.arb]:
        """Each qₙ at σ = `step`."""
        speeds = [self._stokes_speed(step)]
        for n, scaled in enumerate(self._scaled, 1):
            envelope = (self._growth(n) * step).exp()
            speeds.append((taylor.value_at(scaled, step) * envelope).mid())
        return speeds

    def after(self, step: float) -> "AxisLeg":
        journey = self._journey
        progress.report("continuing to the branch point")
        speeds = self._speeds_at(step)
        is_rising = self.speed[0].imag > 0
        if not (is_rising and self.height < _HIGHEST and speeds[0] < journey.crest):
            raise UnsupportedError(
                "the speed does not fall to zero on the imaginary axis above the crest, so no branch point lies there"
            )
        climb = self._climb(step)
        # Near the end a climb is less than the error in s, which the window must cover too.
        error = self.height * flint.arb(10) ** -(journey.digits - 1)
        radius = _NEXT_CLIMB * abs(climb) + error
        window = journey.hilbert.window((self.height + climb).mid(), radius.mid())
        kind = _InHeight if speeds[0] > _TURNED * journey.crest else _InSpeed
        with working_precision(leg_precision(journey.digits, journey.fall(speeds[0]))):
            return kind(journey, window, speeds)

    def coefficients(self, log_t: flint.acb) -> Mapping[sp.Symbol, flint.acb]:
        """c = q₀/t^p, and the Froude number."""
        power = BALLS.number(local(self._journey.equations).power)
        return {**self._journey.eigenvalues, c: self._speeds[0] * (-power * log_t).exp()}


class _InHeight(AxisLeg):
    """σ is the gain in s."""

    def _stokes_wave(self) -> tuple[Series, Series, Series]:
        s = taylor.series([self.height, 1], self._length)

        def rate(speed: Series) -> list[Series]:
            return self._stokes_rate(self._journey.kernels.in_height, taylor.resized(s, speed.prec), speed)

        rise = taylor.series([1], self._length)
        speed = taylor.solve_nonlinear(rate, self._speeds[0], self._length)
        return s, rise, speed

    def _growth(self, n: int) -> flint.arb:
        return flint.arb(0)

    def _reach(self) -> float:
        return taylor.reach(self._q0, self._journey.digits, self._speeds[0])

    def _stokes_speed(self, step: float) -> flint.arb:
        return taylor.value_at(self._q0, step)


class _InSpeed(AxisLeg):
    """σ is the fall in log q₀."""

    def _stokes_wave(self) -> tuple[Series, Series, Series]:
        speed = self._speeds[0] * taylor.series([0, -1], self._length).exp()

        def rate(s: Series) -> list[Series]:
            return self._stokes_rate(self._journey.kernels.in_speed, s, taylor.resized(speed, s.prec))

        s = taylor.solve_nonlinear(rate, self.height, self._length)
        rise = s.derivative()
        # At the branch point t = -i (s* - s), and q₀ ~ t^p makes s* - s = p ds/dσ.
        distance = BALLS.number(local(self._journey.equations).power) * rise[0]
        self.log_t = flint.acb(distance.log(), -flint.arb.pi() / 2)
        # The rest of the way can be summed at once if series in q₀ reach 0, and the window reaches well past f*.
        fall = self._journey.fall(self._speeds[0])
        decay = self._journey.kernels.decay
        if decay * fall > _SUMMABLE and self._window.radius > 2 * distance:
            self.decay = BALLS.number(decay)
        return s, rise, speed

    def _growth(self, n: int) -> flint.arb:
        """qₙ ~ q₀/χⁿ, and χ ~ q₀^(m/p)."""
        near = local(self._journey.equations)
        return BALLS.number(n * near.singulant_power / near.power - 1)

    def _reach(self) -> float:
        # Each step at most triples the fall, so that the last does not go needlessly far.
        fall = self._journey.fall(self._speeds[0])
        return min(taylor.reach(self._s, self._journey.digits, self.height), 2 * fall)

    def _stokes_speed(self, step: float) -> flint.arb:
        return (self._speeds[0] * flint.arb(-step).exp()).mid()
