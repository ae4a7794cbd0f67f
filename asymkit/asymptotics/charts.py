"""Charts: points about which functions are held as series, in a chain from the point of evaluation to a singularity.

A differential equation leaves a constant of integration free on each chart, and a logarithm leaves its branch. Both
are fixed by agreement with the chart before, at a point where the two meet. The last chart is centred on the
singularity, so its series have fractional powers and logarithms.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import flint
import sympy as sp

from asymkit.numeric.arithmetic import BALLS, Arithmetic
from asymkit.numeric.puiseux import Power, Puiseux, derivative, stripped
from asymkit.numeric.sheets import principal_log

_LEAST_SPAN = 4
"""Newton's method starts on series of this many powers of t, which is enough for a few derivatives."""

_FIRST_ITERATIONS = 7
"""On those. Each doubles the right order, from as low as t^(1/32), and the right digits of the first coefficient."""


class Chart(Arithmetic):
    """Taylor series in t = x - `centre`, through t^`span`. It is also the ring in which equations are expanded.

    Only the first `count` orders in ε are wanted on it. `previous` is the chart that it is continued from.
    """

    def __init__(self, centre: flint.acb, span: int, count: int, previous: "Chart | None") -> None:
        self.centre = centre
        self.span = span
        self.count = count
        self.previous = previous
        self.meeting = centre
        """Where it must agree with the previous chart."""
        self.continued: dict[Hashable, Any] = {}
        """The functions that the next chart must agree with, by name."""
        self._logarithms: list[Puiseux] = []
        self._branches = [] if previous is None else previous.logarithms_at(self.meeting)

    @property
    def x(self) -> Puiseux:
        """The variable."""
        return Puiseux.of([self.centre, 1], self.span)

    def series(self, value: Any) -> Puiseux:
        """A function as a series, even if it is a constant."""
        return value if isinstance(value, Puiseux) else Puiseux.of([value], self.span)

    def value(self, function: Any, x: flint.acb) -> flint.acb:
        """Of a function on this chart."""
        t = (x - self.centre).mid()
        series = self.series(function)
        return series.coefficient(0).mid() if t == 0 else series.at(self._log(t))

    def _log(self, t: flint.acb) -> flint.acb:
        return principal_log(t)

    def data(self, function: Any, x: flint.acb, count: int) -> list[flint.acb]:
        """The first `count` of f(x), f'(x), ..."""
        values = [self.value(function, x)]
        while len(values) < count:
            function = derivative(function)
            values.append(self.value(function, x))
        return values

    def inherited(self, name: Hashable, count: int, at_start: Callable[[], Sequence[Any]]) -> list[flint.acb]:
        """The `data` that a function must have where the charts meet. On the first chart, `at_start` gives them."""
        if self.previous is None:
            return [flint.acb(value) for value in at_start()]
        return self.previous.data(self.previous.continued[name], self.meeting, count)

    def is_outweighed(self, exponents: Sequence[Power]) -> bool:
        """Whether the solutions of L u = 0 that have these exponents would outweigh an inner solution here."""
        return False

    def logarithms_at(self, x: flint.acb) -> list[flint.acb]:
        """The value of each logarithm that has been taken on this chart."""
        return [self.value(logarithm, x) for logarithm in self._logarithms]

    def logarithm(self, function: Any) -> Any:
        """On the branch of the previous chart's logarithm of the same function, which is known by its value."""
        if not isinstance(function, Puiseux):
            return principal_log(function)
        logarithm = function.log()
        here = self.value(logarithm, self.meeting)
        if self._branches:
            wanted = min(self._branches, key=lambda other: abs(complex((other - here).exp() - 1)))
            logarithm += turns_between(here, wanted)
        self._logarithms.append(logarithm)
        return logarithm

    def number(self, value: Any) -> flint.acb:
        return flint.acb(BALLS.number(value))

    def function(self, function: Any, *arguments: Any) -> Any:
        if function is sp.log:
            return self.logarithm(arguments[0])
        if function is sp.Pow:
            base, power = arguments
            return (self.logarithm(base) * power).exp()
        return super().function(function, *arguments)

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        return stripped(value) if order == 0 else value

    def integral(self, function: Any) -> Any:
        """∫ function dx from the centre, as a finite part."""
        return function if function == 0 else self.series(function).integral()

    def kept_term(self, n: int, term: Any) -> Any:
        """The form in which uₙ is kept."""
        return term

    def kept_rate(self, k: int, rate: Any) -> Any:
        """The form in which the rate rₖ of WKB is kept."""
        return rate

    def holds(self, n: int) -> bool:
        """Whether the order n in ε is computed here. A later one is taken to be zero."""
        return n < self.count

    def solved(self, step: Callable[[Puiseux], Any], guess: Puiseux) -> Puiseux:
        """Newton's method, in which each `step` doubles the right order of a series whose first term is `guess`."""
        spans = [self.span, self.span]
        while spans[-1] > _LEAST_SPAN:
            spans.append(spans[-1] // 2 + 1)
        spans += [spans[-1]] * self._first_iterations
        solution = guess
        for span in reversed(spans):
            solution = solution.between(guess.power, guess.power + span)
            solution = solution + step(solution)
        return solution.between(guess.power, solution.order - flint.fmpq(1, solution.root))

    _first_iterations = 2


class TooShortError(ArithmeticError):
    """Leading terms have cancelled, and taken with them some of the orders in t that are wanted."""


class Scaling(NamedTuple):
    """The sizes at a singularity: χ ~ exp(log_scale) tᵐ, and uₙ = O(t^(power - n m)) from n = `centre` on."""

    m: Power
    log_scale: flint.acb
    power: Power
    centre: int
    angle: float
    """Roughly arg t on the way in, which fixes the branch of log t."""
    offset: int
    """The order of the first term that is not zero."""


class SingularChart(Chart):
    """About the singularity, with every order in ε.

    The first `count` have series that are long enough to be summed at `meeting`. The rest are needed only through
    the relative order t^`wanted`. They are held to `margin` more, for terms that cancel in the equation.
    """

    _first_iterations = _FIRST_ITERATIONS

    def __init__(
        self, centre: flint.acb, span: int, previous: Chart, meeting: flint.acb, scaling: Scaling, wanted: Power
    ) -> None:
        super().__init__(centre, span, previous.count, None)
        self.previous = previous
        self.meeting = meeting
        self._branches = previous.logarithms_at(meeting)
        self.scaling = scaling
        self.wanted = wanted
        self.margin = 0
        self.noise = flint.arb(0)
        """The relative error of the long series at `meeting`."""

    def _log(self, t: flint.acb) -> flint.acb:
        logarithm = principal_log(t)
        return logarithm + turns_between(logarithm, flint.acb(0, self.scaling.angle))

    def holds(self, n: int) -> bool:
        return True

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        if order < self.count or not isinstance(value, Puiseux):
            return super().settle(expression, order, value)
        return value.shortened(self.wanted + self.margin)

    def is_outweighed(self, exponents: Sequence[Power]) -> bool:
        # t^(power - 1) is what a shift of the singularity adds.
        return bool(min(exponents) < self.scaling.power - 1)

    def integral(self, function: Any) -> Any:
        return self._quiet(super().integral(function))

    def _quiet(self, function: Any) -> Any:
        """Without logarithms that come from resonating with noise. They would be harmless, but they multiply."""
        if not isinstance(function, Puiseux) or len(function.parts) == 1:
            return function
        return function.without_faint_logs(abs(complex(self.meeting - self.centre)), self.noise)

    def kept_term(self, n: int, term: Any) -> Any:
        if n < self.scaling.centre:
            return stripped(term)
        return self._from(self.scaling.power - n * self.scaling.m, term, n)

    def kept_rate(self, k: int, rate: Any) -> Any:
        """εᵏ rₖ is as large as r₀ ~ tᵐ⁻¹ in the inner region."""
        return self._from((1 - k) * self.scaling.m - 1, rate, k)

    def _from(self, power: Power, function: Any, order: int) -> Any:
        """A function that is O(t^power) by the dominant balance, without the rounding that stands before that."""
        if not isinstance(function, Puiseux):
            return function
        if function.order <= power + self.wanted:
            raise TooShortError
        if order < self.count:
            return self._quiet(function.between(power, function.order - flint.fmpq(1, function.root)))
        # A term of one relative order depends on none of a later one, so the margin need not be right.
        return function.between(power, power + self.wanted + self.margin)


def turns_between(logarithm: flint.acb, wanted: flint.acb) -> flint.acb:
    """The multiple of 2πi that brings a logarithm nearest to `wanted`."""
    turns = round(float((wanted - logarithm).imag) / math.tau)
    return flint.acb(0, 2 * turns) * flint.arb.pi()
