"""A user's ODE as a problem for the method: its equation, and its first terms in closed form."""

import math
from collections.abc import Iterable, Sequence

import flint
import sympy as sp

from asymkit.algebra.expansion import Symbols, multiplied_out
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
from asymkit.odes.posing import PosedProblem

_POINTS = (1, 2, sp.S.Half, 3, sp.Rational(7, 5) + sp.I / 3)
"""Where to evaluate, by preference, if the user does not say. The last is unlikely to be special to any equation."""

_PROBES = (0, 0.0013 + 0.0007j, -0.0011 + 0.0017j)
"""Offsets from the point of evaluation, too arbitrary for a function that is not zero to vanish at all three."""

_PROBE_DIGITS = 80
"""A function counts as zero if it vanishes to this many digits at each probe."""

_HIGHEST_POWER = 24
"""Of the small parameter, that is divided out of an equation."""

_ORDERS_FOR_STEP = 12
"""Orders that are looked at to find the step, if the equation is no polynomial in the small parameter."""

_TIDY_SECONDS = 0.5
"""For a shorter form, which is only a convenience."""

_SOLVE_SECONDS = 5
"""For the leading order. SymPy either solves such an equation at once, or not at all."""


class _Unexpanded(Symbols):
    """Coefficients that are not multiplied out, so that closed forms go into them compactly."""

    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        return value


def tidy(expression: sp.Expr) -> sp.Expr:
    """A shorter form, if one is found quickly."""
    expression = hyperbolic(expression)
    forms = [attempt(lambda: sp.factor(expression), _TIDY_SECONDS), expression]
    if expression.has(sp.tanh) and expression.has(sp.sech):
        squares = {sp.tanh(call.args[0]) ** 2: 1 - call**2 for call in expression.atoms(sp.sech)}
        forms.append(attempt(lambda: sp.expand(sp.expand(expression).subs(squares)), _TIDY_SECONDS))
    return min((form for form in forms if form is not None), key=sp.count_ops)


def _as_power_series(equation: sp.Expr, small: sp.Symbol) -> sp.Expr:
    """Clear the unknown and the small parameter from denominators, and divide out a common power of the latter."""
    if any(power.exp.is_negative and power.base.has(Jet, small) for power in equation.atoms(sp.Pow)):
        above, below = sp.together(equation).as_numer_denom()
        equation = above / below.as_independent(Jet, small, as_Add=False)[0]
    for _ in range(_HIGHEST_POWER):
        if equation.xreplace({small: 0}) != 0 or not equation.is_polynomial(small):
            break
        equation = multiplied_out(multiplied_out(equation) / small)

    branching = [power.base for power in equation.atoms(sp.Pow) if not power.exp.is_Integer]
    branching += [call.args[0] for call in equation.atoms(sp.log)]
    is_infinite = equation.xreplace({small: 0}).has(sp.zoo, sp.nan, sp.AccumBounds)
    if is_infinite or any(base.xreplace({small: 0}) == 0 for base in branching):
        raise UnsupportedError(
            f"the equation is not a power series in {small}: "
            "for a fractional power of it, take that as the small parameter"
        )
    return equation


class Outer(Problem):
    """u = u₀ + ε u₁ + ..., with closed forms for the terms as far as they are asked for and can be had.

    `at` is the point of evaluation, `jets` are the derivatives of u that occur, `terms` the closed forms so far,
    and `notes` what the user should be told.
    """

    def __init__(self, posed: PosedProblem) -> None:
        self.posed = posed
        self.unknown = posed.unknown
        self.variable = posed.variable
        self.small = posed.small
        self.equation = _as_power_series(posed.equation, posed.small)
        self.jets = jets_of(self.equation, self.unknown)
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
        """Of several roots, one that depends on x, and then the largest at the point of evaluation."""
        if any(jet.order for jet in jets_of(self._reduced, self.unknown)):
            raise UnsupportedError(
                "the leading-order equation is differential, so its solution must be given with --leading"
            )
        roots = attempt(lambda: sp.solve(self._reduced, self.unknown, check=False, simplify=False), _SOLVE_SECONDS)
        if not roots:
            raise UnsupportedError(
                f"{text(self._reduced)} = 0 could not be solved for {self.unknown}: "
                "give the leading order with --leading"
            )
        place = _POINTS[-1] if self.posed.at is None else self.posed.at

        def preference(root: sp.Expr) -> tuple[bool, float, float]:
            value = attempt(lambda: complex(root.subs(self.variable, place)), 1) or 0j
            return root.has(self.variable), round(value.real, 9), round(value.imag, 9)

        best, *others = sorted(roots, key=preference, reverse=True)
        if others:
            listed = ", ".join(text(root)[:80] for root in others)
            self.notes.append(f"The leading order could also be {listed}: choose with --leading.")
        return best

    def _regular_point(self) -> sp.Expr:
        """The point of evaluation, at which the equation and its leading order must be regular."""
        highest = self._reduced.diff(jets_of(self._reduced, self.unknown)[-1])
        parts = [highest, self.equation.diff(self.small), *self.jets]
        sheet = self.sheet([self.at_leading_order(part) for part in parts])

        def is_finite(place: Place) -> bool:
            is_sharp = all(v.is_finite() and v.rad() < 1e-10 * (1 + abs(v.mid())) for v in place.values)
            return is_sharp and all(map(math.isfinite, place.angles))

        def turns(place: Place) -> bool:
            """Whether the highest coefficient vanishes here. One that vanishes everywhere is refused later."""
            return bool(place.values[0].contains(0) and not sheet.start(place.x + 0.1).values[0].contains(0))

        with working_precision(40):
            for point in _POINTS if self.posed.at is None else [self.posed.at]:
                place = sheet.start(flint.acb(BALLS.number(point)))
                if is_finite(place) and not turns(place):
                    return sp.S(point)
        raise InputError(
            f"{self.variable} = {text(sp.S(point))} is a singular or turning point: evaluate elsewhere, with --at"
        )

    def _require_solution(self) -> None:
        left_over = self.at_leading_order(self.equation)
        if not self.vanishes(left_over):
            raise UnsupportedError(
                f"the leading order {text(self.terms[0])} does not solve the equation at {self.small} = 0: "
                f"it leaves {text(tidy(self.closed(left_over)))[:200]}"
            )

    def _step(self) -> int:
        """The greatest common divisor of the powers of the small parameter in the equation."""
        is_polynomial = self.equation.is_polynomial(self.small)
        top = sp.degree(self.equation, self.small) if is_polynomial else _ORDERS_FOR_STEP
        series = PowerSeries([self.equation], self.small, [], _Unexpanded())
        powers = [k for k in range(top + 1) if series.push({})[0] != 0]
        return math.gcd(*powers) or 1

    def _take_first_correction(self, first: sp.Expr) -> None:
        self.terms[1:] = [first]
        if not self.vanishes(self.order_equation(1)) or (self.step > 1 and first != 0):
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
            forcing = self.order_equation(n).xreplace({term(self.unknown, n): 0})
            if n % self.step or self.vanishes(forcing):
                self.terms.append(sp.S.Zero)
            else:
                self.terms.append(tidy(self.closed(-forcing / leading_operator(self)[0])))
        return self.terms[index]

    def has_term(self, index: int) -> bool:
        return bool(self.term(index) != 0)

    def _indices(self, expression: sp.Expr) -> dict[Jet, int]:
        """The jets of terms that occur, each with its order in the expansion."""
        stem = self.unknown.name
        jets = (jet for jet in sp.S(expression).atoms(Jet) if jet.name.startswith(stem))
        endings = {jet: jet.function.name.removeprefix(stem) for jet in jets}
        return {jet: int(ending) for jet, ending in endings.items() if ending.isdigit()}

    def _definitions(self, expressions: Iterable[sp.Expr]) -> list[tuple[sp.Symbol, sp.Expr]]:
        indices = self._indices(sp.Tuple(*expressions))
        return [(jet, self.term(indices[jet]).diff(self.variable, jet.order)) for jet in sorted(indices, key=str)]

    def closed(self, expression: sp.Expr) -> sp.Expr:
        """With the closed forms of the terms put in."""
        return expression.xreplace(dict(self._definitions([expression])))

    def sheet(self, expressions: Sequence[sp.Expr]) -> Sheet:
        """Expressions in x and the jets of the terms, ready to be continued."""
        return Sheet(expressions, self.variable, self._definitions(expressions))

    def vanishes(self, expression: sp.Expr) -> bool:
        """Whether it is identically zero."""
        return self.nonzero([expression]) == [False]

    def nonzero(self, expressions: Sequence[sp.Expr]) -> list[bool]:
        """By their values at a few points. What holds a term that is not determined may be anything."""

        def is_determined(expression: sp.Expr) -> bool:
            return not self._has_constants or all(
                index < len(self.terms) for index in self._indices(expression).values()
            )

        sheet = self.sheet([e if is_determined(e) else sp.S.One for e in expressions])
        with working_precision(_PROBE_DIGITS):
            start = sheet.start(flint.acb(BALLS.number(self.at)))
            rows = [self._probe(sheet, start, offset) for offset in _PROBES]
        return [not all(value.contains(0) for value in column) for column in zip(*rows, strict=True)]

    def _probe(self, sheet: Sheet, start: Place, offset: complex) -> list[flint.acb]:
        try:
            values = sheet.move(start, start.x + flint.acb(offset)).values
            if all(value.is_finite() for value in values):
                return values
        except ConvergenceError:
            pass
        raise UnsupportedError(
            f"the equation is not analytic about its leading order at {self.variable} = {text(self.at)}"
        )
