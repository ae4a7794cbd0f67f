"""The value of an expression in a scene, as a Taylor series of balls.

Series make the calculus simple. A derivative is read off a longer series, and a function that is defined by a
differential equation is found from a shorter one, by Picard's iteration.
"""

import random
from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache, reduce
from operator import add, mul
from typing import Any

import flint
import sympy as sp
from mpmath.libmp import prec_to_dps

from asymkit import limits
from asymkit.algebra.jets import DUMMY, INFINITY, Element, Int, Jet, Total, term
from asymkit.checking.trials import balls, quadrature
from asymkit.checking.trials.worlds import Definition, NoValueError, Rule, Scene, Value, is_among
from asymkit.notation.reading.formula import Numeral
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS, elementary

_FREE_MODES = range(-2, 3)
"""The Fourier modes of a free function."""

_GRID = 2**20
"""Free values are multiples of 1/_GRID, so that each is a ball of radius zero."""

_OVERHEAD = 10
"""The work of one step, beside that of its arithmetic."""

_ENDLESS = {INFINITY: 1, -INFINITY: -1}

Indices = tuple[tuple[sp.Symbol, int], ...]
"""The values of the indices of the enclosing sums."""


@lru_cache(maxsize=1024)
def _in_own_argument(call: sp.Expr) -> tuple[sp.Symbol, sp.Expr]:
    """A symbol for the argument, which keeps SymPy from rewriting that too, and the call as an elementary formula.

    It is kept, since a quadrature asks for it at every node.
    """
    argument = sp.Dummy()
    return argument, elementary(call.func(argument, *call.args[1:]))


class Evaluation:
    """A scene, with all that has been worked out in it. Use it within the working precision of `balls`.

    The quantities that are named in `subject` are disturbed at the scene's point, and whatever is defined by them
    follows. A `rough` evaluation is quick, and is not to decide a verdict.
    """

    def __init__(self, scene: Scene, subject: Collection[str] = (), rough: bool = False) -> None:
        self.is_rough = rough
        self.scene = scene
        self.subject = subject
        self.work = 0
        """Roughly the microseconds that it has taken, by a count that is the same on every machine."""
        self.known: dict[sp.Symbol, flint.acb] = {}
        self._places: dict[Any, Place] = {}
        point = scene.point
        self.home = Place(self, point() if callable(point) else flint.acb(BALLS.number(point)), is_home=True)

    def __call__(self, expression: sp.Expr) -> flint.acb:
        """Its value at the scene's point."""
        try:
            return balls.finite(self.home.series(expression, 1))
        except NoValueError:
            raise
        except (ValueError, ZeroDivisionError):
            # python-flint refuses to divide by a series that may start with zero.
            raise NoValueError("it has no finite value on the solution") from None

    def standing_for(self, value: Any) -> sp.Symbol:
        """A new symbol with this value. SymPy does no arithmetic with it, and what does not hold it is remembered."""
        symbol = sp.Dummy()
        self.known[symbol] = flint.acb(value)
        return symbol

    def place(self, x: flint.acb) -> "Place":
        """A point on the path of an integral."""
        key = (x.real.mid().man_exp(), x.imag.mid().man_exp())
        if key not in self._places:
            self._places[key] = Place(self, x, is_home=False)
        return self._places[key]

    @cached_property
    def undisturbed(self) -> "Evaluation":
        return Evaluation(self.scene) if self.subject else self


class Place:
    """A `Site` of an evaluation. Inside a sum it has `indices`, and shares its symbols with the place outside."""

    def __init__(
        self, evaluation: Evaluation, x: flint.acb, is_home: bool, indices: Indices = (), outside: "Place | None" = None
    ) -> None:
        self.x = x
        self._evaluation = evaluation
        self._world = evaluation.scene.world
        self._is_home = is_home
        self._indices = indices
        self._outside = outside or self
        self._from_zero: dict[tuple[sp.Expr, sp.Expr], flint.acb] = {}
        self._found: dict[tuple[sp.Expr, int], Value] = {}

    def series(self, expression: sp.Expr, length: int) -> Value:
        key = (expression, length)
        if key not in self._found:
            self._evaluation.work += _OVERHEAD + length * len(expression.args)
            self._found[key] = self._expanded(expression, length)
        return self._found[key]

    def moved_to(self, x: flint.acb) -> "Place":
        return self._evaluation.place(x)._summing(self._indices)

    def _summing(self, indices: Indices) -> "Place":
        return Place(self._evaluation, self.x, self._is_home, indices, self._outside) if indices else self

    def _expanded(self, expression: sp.Expr, length: int) -> Value:
        if expression.is_Symbol:
            return self._symbol(expression, length)
        if expression.is_Atom:
            return _number(expression)
        if isinstance(expression, Int):
            return self._integral(expression, length)
        if isinstance(expression, Total):
            return self._sum(expression, length)
        if isinstance(expression, Element):
            symbol, index = expression.args
            return self._outside.series(term(symbol, self._whole(index)), length)
        if expression.is_Function:
            return self._function(expression, length)
        parts = [self.series(part, length) for part in expression.args]
        if expression.is_Pow:
            return balls.power(*parts)
        if expression.is_Add or expression.is_Mul:
            return reduce(add if expression.is_Add else mul, parts)
        raise NoValueError(f"{text(expression)} cannot be evaluated")

    def _function(self, call: sp.Expr, length: int) -> Value:
        if definition := self._world.definitions.get(call):
            return self._disturbed(call.args[0], self._by(definition, length), length)
        if function := balls.FUNCTIONS.get(call.func.__name__):
            return function(self.series(call.args[0], length))
        argument, formula = _in_own_argument(call)
        self._found[argument, length] = self.series(call.args[0], length)
        return self.series(formula, length)

    def _whole(self, index: sp.Expr) -> int:
        value = self.series(index, 1)
        # An index such as (2n + 2)/2 is whole although its ball has a radius.
        number = value.real.unique_fmpz() if value.imag.contains(0) and value.rad() < 1 / _GRID else None
        if number is None:
            raise NoValueError(f"the index {text(index)} is not a whole number, so there is no such term")
        if abs(number) > limits.EXPONENT:
            raise NoValueError(f"the index {text(index)} is past the limit of {limits.EXPONENT}")
        return int(number)

    def _sum(self, total: Total, length: int) -> Value:
        summand, index, lower, upper = total.args
        if upper.has(INFINITY):
            raise NoValueError("an infinite sum cannot be evaluated")
        values = range(self._whole(lower), self._whole(upper) + 1)
        places = (self._summing((*self._indices, (index, value))) for value in values)
        return sum((place.series(summand, length) for place in places), flint.acb(0))

    def _symbol(self, symbol: sp.Symbol, length: int) -> Value:
        evaluation = self._evaluation
        name = symbol.name
        indices: Mapping[sp.Symbol, int] = dict(self._indices)
        if symbol in indices:
            return flint.acb(indices[symbol])
        if self._outside is not self:
            return self._outside.series(symbol, length)
        if symbol in evaluation.known:
            return evaluation.known[symbol]
        if isinstance(symbol, Numeral):
            return balls.from_decimal(name)
        if name in self._world.variables or (symbol == DUMMY and not self._is_home):
            return balls.identity(self.x, length)
        if symbol == INFINITY:
            raise NoValueError("infinity can be only a limit of an integral")
        varies = isinstance(symbol, Jet) or name in self._world.moving
        if not (varies or self._is_home):
            return evaluation.home.series(symbol, 1)
        if name in self._world.held and name not in evaluation.subject and evaluation.undisturbed is not evaluation:
            twin = evaluation.undisturbed
            return (twin.home if self._is_home else twin.place(self.x)).series(symbol, length)
        return self._quantity(symbol, length)

    def _quantity(self, symbol: sp.Symbol, length: int) -> Value:
        """By its own definition, or by that of a lower or a higher derivative; otherwise it is free."""
        name = symbol.name
        parameters = self._evaluation.scene.parameters
        definition = Rule(parameters[name]) if name in parameters else self._world.define(name)
        if definition:
            return self._disturbed(symbol, self._by(definition, length), length)
        if not isinstance(symbol, Jet):
            return self._disturbed(symbol, _free_numbers(name, 1)[0], length)

        higher = (name + "'" * j for j in range(1, limits.DERIVATIVES))
        lower = (name[:-j] for j in range(1, symbol.order + 1))
        if any(map(self._world.define, higher)) and not any(map(self._world.define, lower)):
            return self._solution(symbol, length)
        if symbol.order:
            return balls.differentiated(self.series(symbol.function.prime(symbol.order - 1), length + 1), length)
        return self._disturbed(symbol, self._free_function(name, length), length)

    def _by(self, definition: Definition, length: int) -> Value:
        if isinstance(definition, Rule):
            return self.series(definition.value, length)
        return definition(self, length)

    def _solution(self, jet: Jet, length: int) -> Value:
        """u = u(x) + ∫ u′, for a derivative below the one that a differential equation defines."""
        if not self._is_home:
            raise NoValueError(f"{jet} is known only near one point, so it cannot be integrated")
        given = self._world.starts.get(jet.name)
        start = self._free_function(jet.name, 1) if given is None else self.series(given, 1)
        if length == 1:
            return start
        return start + balls.integrated(self.series(jet.prime(), length - 1), length)

    def _free_function(self, name: str, length: int) -> Value:
        """Σ cₖ exp(2πikx) with real cₖ. Like a symmetric wave, it has an even real part and an odd imaginary one."""
        # Off the real axis it would grow so large as to hide the other terms of a claim.
        turn = flint.acb(0, 2 * flint.arb.pi()) * balls.identity(flint.acb(self.x.real), length)
        sizes = _free_numbers(name, len(_FREE_MODES))
        return sum(size * (k * turn).exp() / (1 + k * k) for k, size in zip(_FREE_MODES, sizes, strict=True))

    def _disturbed(self, symbol: sp.Symbol, value: Value, length: int) -> Value:
        """The value, changed by a fair share of its own size if it is a subject of the trial."""
        evaluation = self._evaluation
        if not (self._is_home and is_among(symbol.name, evaluation.subject, evaluation.scene)):
            return value
        usual = evaluation.undisturbed(symbol)
        # Each has a share of its own, or a linear recurrence would still hold.
        (share,) = _free_numbers(f"share of {symbol.name}", 1)
        size = share / 3 * (abs(usual).mid() if balls.is_clearly_nonzero(usual) else 1)
        if not isinstance(symbol, Jet):
            return value + size
        # An exponential changes every derivative too.
        return value + size * balls.from_coefficients([0, 1], length).exp()

    def _integral(self, integral: Int, length: int) -> Value:
        """Its value by quadrature, and the rest of its series from the integrand at each limit that moves."""
        integrand, lower, upper = integral.args
        if length == 1:
            return self._quadrature(integrand, lower, upper)
        total = self.series(integral, 1)
        for sign, bound in ((1, upper), (-1, lower)):
            end = None if bound in _ENDLESS else self.series(bound, length)
            if isinstance(end, flint.acb_series):
                gain = balls.integrated(self.moved_to(end[0]).series(integrand, length - 1), length)
                total += sign * gain(balls.offset(end))
        return total

    def _quadrature(self, integrand: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> flint.acb:
        def expanded_at(x: flint.acb, length: int) -> Value:
            return self.moved_to(x).series(integrand, length)

        surface = self._world.surface
        is_of_wave = surface is not None and bool(integrand.atoms(Jet) - {DUMMY})
        is_endless = lower in _ENDLESS or upper in _ENDLESS
        if not (is_of_wave or is_endless):
            return quadrature.along_segment(expanded_at, self._end(lower), self._end(upper))

        def from_zero(bound: sp.Expr) -> flint.acb:
            if bound in _ENDLESS:
                if is_of_wave:
                    raise NoValueError("an integral along the wave cannot run to infinity")
                return quadrature.to_infinity(expanded_at, _ENDLESS[bound])
            end = self._end(bound)
            if self._evaluation.is_rough and end.imag.contains(0) and not integrand.has(Int):
                return quadrature.roughly_from_zero(expanded_at, end.real)
            if surface is None or not is_of_wave:
                return quadrature.along_segment(expanded_at, flint.acb(0), end)
            if end.imag.contains(0):
                return quadrature.along_surface(expanded_at, end.real, surface)
            rules = {jet: self._world.define(jet.name) for jet in integrand.atoms(Jet)}
            in_terms = integrand.xreplace({jet: rule.value for jet, rule in rules.items() if isinstance(rule, Rule)})
            return surface.to_branch_point(in_terms, end, lambda factor: self.series(factor, 1))

        # An edit often changes one limit alone.
        for bound in (lower, upper):
            if (integrand, bound) not in self._from_zero:
                self._from_zero[integrand, bound] = from_zero(bound)
        return self._from_zero[integrand, upper] - self._from_zero[integrand, lower]

    def _end(self, bound: sp.Expr) -> flint.acb:
        return balls.finite(self.series(bound, 1))


def _number(number: sp.Expr) -> flint.acb:
    if number is sp.I:
        return flint.acb(0, 1)
    value = flint.acb(BALLS.number(number))
    # A float is a measured or a fitted number, and has as many digits as it holds.
    return balls.to_digits(value, prec_to_dps(number._prec)) if number.is_Float else value


def _free_numbers(name: str, count: int) -> list[flint.acb]:
    """From 1/2 to 1, where roots and logarithms have their usual values. The name is the seed, so verdicts repeat."""
    generator = random.Random(name)
    return [flint.acb(generator.randrange(_GRID // 2, _GRID)) / _GRID for _ in range(count)]
