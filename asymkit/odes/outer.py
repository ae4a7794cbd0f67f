"""A user's ODE as a problem for the method: its equation, and its first terms in closed form."""

import math
from collections.abc import Iterable, Sequence

import flint
import sympy as sp

from asymkit.algebra.expansion import Symbols
from asymkit.algebra.gudermannian import hyperbolic
from asymkit.algebra.jets import Jet, jets_of, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.asymptotics.problem import Problem
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place, Sheet
from asymkit.odes.leading_order import as_power_series, preferred_roots
from asymkit.odes.posing import PosedProblem

_POINTS = (1, 2, sp.S.Half, 3, sp.Rational(7, 5) + sp.I / 3)
"""Where to evaluate, by preference, if the user does not say. The last is unlikely to be special to any equation."""

_PROBES = (0, 0.0013 + 0.0007j, -0.0011 + 0.0017j)
"""Offsets from the point of evaluation, too arbitrary for a function that is not zero to vanish at all three."""

_PROBE_DIGITS = 80
"""A function counts as zero if it vanishes to this many digits at each probe."""

_POINT_DIGITS = 40
_SHARP = 1e-10
"""A point of evaluation is tested at these digits. A value with a larger error than this has met a singularity."""

_ASIDE = 0.1
"""How far from that point a coefficient is tried again, to tell a zero there from one everywhere."""

_ORDERS_FOR_STEP = 12
"""Orders that are looked at to find the step, if the equation is no polynomial in the small parameter."""

_TIDY_SECONDS = 0.5
"""For a shorter form, which is only a convenience."""

LONGEST_QUOTED = 200
_LONGEST_ROOT = 80
"""Characters of an expression that a message quotes, and of each in a list."""


class _Unexpanded(Symbols):
    """Coefficients that are not multiplied out, so that closed forms go into them compactly."""

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        return value


def tidy(expression: sp.Expr) -> sp.Expr:
    """A shorter form, if one is found quickly."""
    expression = hyperbolic(expression)
    sought = "a shorter form of an expression"
    forms = [attempt(lambda: sp.factor(expression), _TIDY_SECONDS, sought), expression]
    if expression.has(sp.tanh) and expression.has(sp.sech):
        forms.append(attempt(lambda: _in_sech(expression), _TIDY_SECONDS, sought))
    found = [form for form in forms if form is not None]
    return min(found, key=sp.count_ops)


def _in_sech(expression: sp.Expr) -> sp.Expr:
    """With tanh² as 1 - sech²."""
    squares = {}
    for sech in expression.atoms(sp.sech):
        squares[sp.tanh(*sech.args) ** 2] = 1 - sech**2
    return sp.expand(sp.expand(expression).subs(squares))


def _is_regular(place: Place) -> bool:
    """Whether every value and every logarithm there is finite, and not swamped by its error."""
    for value in place.values:
        is_sharp = value.is_finite() and value.rad() < _SHARP * (1 + abs(value.mid()))
        if not is_sharp:
            return False
    return all(map(math.isfinite, place.angles))


class Outer(Problem):
    """u = u₀ + ε u₁ + ..., with closed forms for the terms as far as they are asked for and can be had.

    `at` is the point of evaluation, `jets` are the derivatives of u that occur, of which `highest` is the highest
    order. `terms` are the closed forms so far, and `notes` what the user should be told.
    """

    def __init__(self, posed: PosedProblem) -> None:
        self.posed = posed
        self.unknown = posed.unknown
        self.variable = posed.variable
        self.small = posed.small
        self.equation = as_power_series(posed.equation, posed.small)
        self.jets = jets_of(self.equation, self.unknown)
        self.highest = self.jets[-1].order
        self.notes: list[str] = []
        self._reduced = self.equation.xreplace({self.small: 0})
        if not self._reduced.has(Jet):
            raise UnsupportedError(
                f"at {self.small} = 0 the equation does not hold {self.unknown}: "
                f"rescale {self.unknown} so that it is of order 1"
            )
        self.terms = [self._solve_leading_order() if posed.leading is None else posed.leading]
        self.at = self._regular_point()
        self._has_constants = False
        """Whether the terms that are not in `terms` solve differential equations, and so are not determined."""
        self._require_solution()
        self.step = self._step()
        if leading_order(self):
            # The orders that the expansion skips are taken to be zero.
            self.terms += [sp.S.Zero] * (self.step - 1)
            self._has_constants = True
        if posed.first is not None:
            self._take_first_correction(posed.first)

    def _solve_leading_order(self) -> sp.Expr:
        """The preferred root of the equation at ε = 0. The user is told of any others."""
        place = _POINTS[-1] if self.posed.at is None else self.posed.at
        best, *others = preferred_roots(self._reduced, self.unknown, self.variable, place)
        if others:
            listed = ", ".join(text(root)[:_LONGEST_ROOT] for root in others)
            self.notes.append(f"The leading order could also be {listed}: choose with --leading.")
        return best

    def _regular_point(self) -> sp.Expr:
        """The point of evaluation, at which the equation and its leading order must be regular."""
        highest_jet = jets_of(self._reduced, self.unknown)[-1]
        # The coefficient that vanishes at a turning point, the forcing of u₁, and u₀ with its derivatives.
        parts = [self._reduced.diff(highest_jet), self.equation.diff(self.small), *self.jets]
        sheet = self.sheet([self.at_leading_order(part) for part in parts])

        def turns(place: Place) -> bool:
            """Whether the highest coefficient vanishes here. One that vanishes everywhere is refused later."""
            if not place.values[0].contains(0):
                return False
            aside = sheet.start(place.x + _ASIDE)
            return not aside.values[0].contains(0)

        candidates = _POINTS if self.posed.at is None else [self.posed.at]
        with working_precision(_POINT_DIGITS):
            for point in candidates:
                place = sheet.start(flint.acb(BALLS.number(point)))
                if _is_regular(place) and not turns(place):
                    return sp.S(point)
        raise InputError(
            f"{self.variable} = {text(sp.S(point))} is a singular or turning point: evaluate elsewhere, with --at"
        )

    def _require_solution(self) -> None:
        left_over = self.at_leading_order(self.equation)
        if not self.vanishes(left_over):
            shown = text(tidy(self.closed(left_over)))
            raise UnsupportedError(
                f"the leading order {text(self.terms[0])} does not solve the equation at {self.small} = 0: "
                f"it leaves {shown[:LONGEST_QUOTED]}"
            )

    def _step(self) -> int:
        """The greatest common divisor of the powers of the small parameter in the equation."""
        is_polynomial = self.equation.is_polynomial(self.small)
        top = sp.degree(self.equation, self.small) if is_polynomial else _ORDERS_FOR_STEP
        series = PowerSeries([self.equation], self.small, [], _Unexpanded())
        powers = []
        for k in range(top + 1):
            (coefficient,) = series.push({})
            if coefficient != 0:
                powers.append(k)
        return math.gcd(*powers) or 1

    def _take_first_correction(self, first: sp.Expr) -> None:
        self.terms[1:] = [first]
        should_be_skipped = self.step > 1 and first != 0
        if not self.vanishes(self.order_equation(1)) or should_be_skipped:
            raise UnsupportedError(
                f"the first correction {text(first)} does not solve the equation at order {self.small}"
            )

    def order_equation(self, index: int) -> sp.Expr:
        """The equation at one order, in the jets of the terms."""
        series = PowerSeries([self.equation], self.small, self.jets, _Unexpanded())
        for n in range(index + 1):
            (equation,) = series.push({jet: term(jet, n) for jet in self.jets})
        return equation

    def term(self, index: int) -> sp.Expr:
        """The term of this order, in closed form."""
        while (n := len(self.terms)) <= index:
            if self._has_constants:
                advice = ": give it with --first" if n == 1 else ""
                raise UnsupportedError(
                    f"the late terms depend on {self.unknown}{n}, which solves a differential equation, "
                    f"and so on its constants of integration{advice}"
                )
            # The equation at this order is algebraic: L uₙ + forcing = 0.
            forcing = self.order_equation(n).xreplace({term(self.unknown, n): 0})
            if n % self.step or self.vanishes(forcing):
                self.terms.append(sp.S.Zero)
            else:
                L = leading_operator(self)[0]
                value = self.closed(-forcing / L)
                self.terms.append(tidy(value))
        return self.terms[index]

    def has_term(self, index: int) -> bool:
        return bool(self.term(index) != 0)

    def _indices(self, expression: sp.Expr) -> dict[Jet, int]:
        """The jets of terms that occur, each with its order in the expansion."""
        stem = self.unknown.name
        indices = {}
        for jet in sp.S(expression).atoms(Jet):
            # A term is named by the unknown and then its order, as in u2.
            ending = jet.function.name.removeprefix(stem)
            if jet.name.startswith(stem) and ending.isdigit():
                indices[jet] = int(ending)
        return indices

    def _definitions(self, expressions: Iterable[sp.Expr]) -> list[tuple[sp.Symbol, sp.Expr]]:
        """The closed form of each jet of a term that occurs."""
        indices = self._indices(sp.Tuple(*expressions))
        definitions = []
        for jet in sorted(indices, key=str):
            value = self.term(indices[jet])
            definitions.append((jet, value.diff(self.variable, jet.order)))
        return definitions

    def closed(self, expression: sp.Expr) -> sp.Expr:
        """With the closed forms of the terms put in."""
        return expression.xreplace(dict(self._definitions([expression])))

    def sheet(self, expressions: Sequence[sp.Expr]) -> Sheet:
        """Expressions in x and the jets of the terms, ready to be continued."""
        return Sheet(expressions, self.variable, self._definitions(expressions))

    def start(self, sheet: Sheet) -> Place:
        """The principal values at the point of evaluation, at the working precision."""
        return sheet.start(flint.acb(BALLS.number(self.at)))

    def vanishes(self, expression: sp.Expr) -> bool:
        """Whether it is identically zero."""
        return self.nonzero([expression]) == [False]

    def nonzero(self, expressions: Sequence[sp.Expr]) -> list[bool]:
        """By their values at a few points. What holds a term that is not determined may be anything."""
        sheet = self.sheet([e if self._is_determined(e) else sp.S.One for e in expressions])
        with working_precision(_PROBE_DIGITS):
            start = self.start(sheet)
            rows = [self._probe(sheet, start, offset) for offset in _PROBES]
        columns = zip(*rows, strict=True)
        return [not all(value.contains(0) for value in column) for column in columns]

    def _is_determined(self, expression: sp.Expr) -> bool:
        """Whether every term that it holds has a closed form, or can be given one."""
        if not self._has_constants:
            return True
        indices = self._indices(expression).values()
        return all(index < len(self.terms) for index in indices)

    def _probe(self, sheet: Sheet, start: Place, offset: complex) -> list[flint.acb]:
        """The values a little way from the point of evaluation."""
        try:
            values = sheet.move(start, start.x + flint.acb(offset)).values
            if all(value.is_finite() for value in values):
                return values
        except ConvergenceError:
            pass
        raise UnsupportedError(
            f"the equation is not analytic about its leading order at {self.variable} = {text(self.at)}"
        )
