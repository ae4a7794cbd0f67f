"""The outer expansion of a user's ODE, its linearisation, and the conditions that the method needs of them."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import flint
import sympy as sp

from asymkit.algebra.expansion import Symbols, expand_in, multiplied_out
from asymkit.algebra.gudermannian import hyperbolic
from asymkit.algebra.jets import Jet, jets_of, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import Ansatz, Operator, chi, factorial_over_power, weight
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Sheet
from asymkit.odes.posing import Problem

_POINTS = (1, 2, sp.S.Half, 3, sp.Rational(7, 5) + sp.I / 3)
"""Where to evaluate, by preference, if the user does not say."""


class _Unexpanded(Symbols):
    def settle(self, expression: sp.Expr, order: int, value: sp.Expr) -> sp.Expr:
        return value


def tidy(expression: sp.Expr, seconds: float = 0.5) -> sp.Expr:
    """A shorter form, if one is found quickly."""
    expression = hyperbolic(expression)
    forms = [attempt(lambda: sp.factor(expression), seconds), expression]
    if expression.has(sp.tanh) and expression.has(sp.sech):
        squares = {sp.tanh(call.args[0]) ** 2: 1 - call**2 for call in expression.atoms(sp.sech)}
        forms.append(attempt(lambda: sp.expand(sp.expand(expression).subs(squares)), seconds))
    return min((form for form in forms if form is not None), key=sp.count_ops)


def _polynomial_form(problem: Problem) -> sp.Expr:
    """Clear the unknown and the small parameter from denominators, and divide out a common power of the latter."""
    equation, small = problem.equation, problem.small
    if any(p.exp.is_negative and p.base.has(Jet, small) for p in equation.atoms(sp.Pow)):
        above, below = sp.together(equation).as_numer_denom()
        equation = above / below.as_independent(Jet, small, as_Add=False)[0]
    for _ in range(24):
        if equation.xreplace({small: 0}) != 0 or not equation.is_polynomial(small):
            break
        equation = multiplied_out(multiplied_out(equation) / small)
    singular = [p.base for p in equation.atoms(sp.Pow) if not p.exp.is_Integer] + [
        f.args[0] for f in equation.atoms(sp.log)
    ]
    if equation.xreplace({small: 0}).has(sp.zoo, sp.nan, sp.AccumBounds) or any(
        b.xreplace({small: 0}) == 0 for b in singular
    ):
        raise UnsupportedError(
            f"the equation is not a power series in {small}: "
            "for a fractional power of it, take that as the small parameter"
        )
    return equation


class Outer:
    """u = u0 + ε u1 + ..., with closed forms for the terms as far as they are asked for and can be had."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.u, self.x, self.small = problem, problem.unknown, problem.variable, problem.small
        self.equation = _polynomial_form(problem)
        self.notes: list[str] = []
        self.jets = jets_of(self.equation, self.u)
        self.reduced = self.equation.xreplace({self.small: 0})
        if not self.reduced.has(Jet):
            raise UnsupportedError(
                f"at {self.small} = 0 the equation does not hold {self.u}: rescale {self.u} so that it is of order 1"
            )
        self.terms = [self._found() if problem.leading is None else problem.leading]
        self.at = self._point()
        if self.nonzero([self.in_terms(self.reduced)]) != [False]:
            left = tidy(self.closed(self.in_terms(self.reduced)))
            raise UnsupportedError(
                f"the leading order {text(self.terms[0])} does not solve the equation at {self.small} = 0: "
                f"it leaves {text(left)[:200]}"
            )
        slopes = [self.in_terms(self.reduced.diff(jet)) for jet in self.jets]
        self.leading_operator = {
            j.order: s for j, s, keep in zip(self.jets, slopes, self.nonzero(slopes), strict=True) if keep
        }
        if not self.leading_operator:
            raise UnsupportedError(
                "the leading order is a repeated root of its equation, "
                "so the expansion is not in whole powers of the small parameter"
            )
        self.order = max(self.leading_operator)
        if self.order and self.step > 1:
            self.terms += [sp.S.Zero] * (self.step - 1)
        if problem.first is not None:
            self._take(problem.first)

    def _found(self) -> sp.Expr:
        if any(jet.order for jet in jets_of(self.reduced, self.u)):
            raise UnsupportedError(
                "the leading-order equation is differential, so its solution must be given with --leading"
            )
        roots = attempt(lambda: sp.solve(self.reduced, self.u, check=False, simplify=False), 5)
        if not roots:
            raise UnsupportedError(
                f"{text(self.reduced)} = 0 could not be solved for {self.u}: give the leading order with --leading"
            )
        place = _POINTS[-1] if self.problem.at is None else self.problem.at

        def preference(root: sp.Expr) -> tuple[bool, float, float]:
            value = attempt(lambda: complex(root.subs(self.x, place)), 1) or 0j
            return root.has(self.x), round(value.real, 9), round(value.imag, 9)

        best, *others = sorted(roots, key=preference, reverse=True)
        if others:
            self.notes.append(
                f"The leading order could also be {', '.join(text(r)[:80] for r in others)}: choose with --leading."
            )
        return best

    def _point(self) -> sp.Expr:
        """The point of evaluation, at which the equation and its leading order must be regular."""
        highest = self.reduced.diff(jets_of(self.reduced, self.u)[-1])
        parts = [
            self.in_terms(e) for e in (highest, self.equation.diff(self.small).xreplace({self.small: 0}), *self.jets)
        ]
        sheet = self.sheet([*parts, term(self.u.prime(12), 0) if self.terms[0].is_polynomial(self.x) else 0])
        with working_precision(40):
            for point in _POINTS if self.problem.at is None else [self.problem.at]:
                place = sheet.start(flint.acb(BALLS.number(point)))
                finite = all(v.is_finite() and v.rad() < 1e-10 * (1 + abs(v.mid())) for v in place.values)
                if (
                    finite
                    and all(map(math.isfinite, place.angles))
                    and (not place.values[0].contains(0) or sheet.start(place.x + 0.1).values[0].contains(0))
                ):
                    return sp.S(point)
        raise InputError(
            f"{self.x} = {text(sp.S(point))} is a singular or turning point: evaluate elsewhere, with --at"
        )

    def _take(self, first: sp.Expr) -> None:
        self.terms[1:] = [first]
        if self.nonzero([self.order_equation(1)]) != [False] or (self.step > 1 and first != 0):
            raise UnsupportedError(
                f"the first correction {text(first)} does not solve the equation at order {self.small}"
            )

    def in_terms(self, expression: sp.Expr) -> sp.Expr:
        """With u0 in place of u."""
        return expression.xreplace({jet: term(jet, 0) for jet in self.jets})

    def order_equation(self, index: int) -> sp.Expr:
        """The equation at one order, in the jets of the terms."""
        series = PowerSeries([self.equation], self.small, self.jets, _Unexpanded())
        return [series.push({jet: term(jet, n) for jet in self.jets}) for n in range(index + 1)][-1][0]

    def term(self, index: int) -> sp.Expr:
        """u_index in closed form."""
        while len(self.terms) <= index:
            n = len(self.terms)
            if self.order:
                raise UnsupportedError(
                    f"the late terms depend on {self.u}{n}, which solves a differential equation, and so on its "
                    f"constants of integration{': give it with --first' if n == 1 else ''}"
                )
            forcing = self.order_equation(n).xreplace({term(self.u, n): 0})
            vanishes = n % self.step or self.nonzero([forcing]) == [False]
            self.terms.append(sp.S.Zero if vanishes else tidy(self.closed(-forcing / self.leading_operator[0])))
        return self.terms[index]

    def definitions(self, expressions: Iterable[sp.Expr]) -> list[tuple[sp.Symbol, sp.Expr]]:
        """Closed forms for the jets of the terms that occur."""
        jets = sorted({j for e in expressions for j in sp.S(e).atoms(Jet) if j.function not in (chi, self.u)}, key=str)
        indices = (int(jet.function.name[len(self.u.name) :]) for jet in jets)
        return [(jet, self.term(index).diff(self.x, jet.order)) for jet, index in zip(jets, indices, strict=True)]

    def closed(self, expression: sp.Expr) -> sp.Expr:
        """With the closed forms put in."""
        known = [jet for jet in expression.atoms(Jet) if jet.name.startswith(self.u.name) and jet.function != self.u]
        return expression.xreplace(
            dict(self.definitions(j for j in known if j.function.name[len(self.u.name) :].isdigit()))
        )

    def sheet(self, expressions: Sequence[sp.Expr]) -> Sheet:
        """Expressions in x and the jets of the terms, ready to be continued."""
        return Sheet(expressions, self.x, self.definitions(expressions))

    def nonzero(self, expressions: Sequence[sp.Expr]) -> list[bool]:
        """Which are not identically zero, from three points near the point of evaluation, to 80 digits."""
        sheet, found = self.sheet(expressions), [False] * len(expressions)
        with working_precision(80):
            start = sheet.start(flint.acb(BALLS.number(self.at)))
            for offset in (0, 0.0013 + 0.0007j, -0.0011 + 0.0017j):
                try:
                    values = sheet.move(start, start.x + flint.acb(offset)).values
                except ConvergenceError:
                    values = [flint.acb("nan")]
                if not all(value.is_finite() for value in values):
                    raise UnsupportedError(
                        f"the equation is not analytic about its leading order at {self.x} = {text(self.at)}"
                    )
                found = [old or not value.contains(0) for old, value in zip(found, values, strict=True)]
        return found

    @cached_property
    def step(self) -> int:
        """The expansion runs in this power of the small parameter."""
        top = sp.degree(self.equation, self.small) if self.equation.is_polynomial(self.small) else 12
        series = PowerSeries([self.equation], self.small, [], _Unexpanded())
        return math.gcd(*(k for k in range(top + 1) if series.push({})[0] != 0)) or 1

    @cached_property
    def operator(self) -> Operator:
        """The linearised equation, as far as the singulant and the amplitude need it."""
        entries: dict[tuple[int, int], sp.Expr] = {}
        for jet in self.jets:
            depth = max(jet.order - self.order + 1, 0)
            expansion = expand_in([self.equation.diff(jet)], self.small, [self.u], min(depth, 4), kept=2)
            orders = [order[0] for order in expansion.orders] + [self._high(jet, k) for k in range(5, depth + 1)]
            entries |= {(jet.order, k): value for k, value in enumerate(orders) if value != 0}
        known = {
            key: value
            for key, value in entries.items()
            if len(self.terms) > 1 or not self.order or not any(j.function == term(self.u, 1) for j in value.atoms(Jet))
        }
        dropped = {key for key, keep in zip(known, self.nonzero(list(known.values())), strict=True) if not keep}
        operator = {key: value for key, value in entries.items() if key not in dropped}
        self._require_singular(operator)
        return operator

    def _high(self, jet: Jet, power: int) -> sp.Expr:
        series = PowerSeries([self.equation.diff(jet)], self.small, self.jets, Symbols())
        return [series.push({j: term(j, n) for j in self.jets if n < 2}) for n in range(power + 1)][-1][0]

    def _require_singular(self, operator: Operator) -> None:
        small, highest = self.small, self.jets[-1].order
        if highest <= self.order:
            raise UnsupportedError(
                f"this is a regular perturbation: {small} multiplies no derivative above those at leading order, so "
                "the terms do not diverge like a factorial over a power"
            )
        rates = [sp.Rational(k, j - self.order) for j, k in operator if j > self.order]
        if weight(operator) > self.order:
            raise UnsupportedError(
                f"the fast scale is {small}^({min(rates)}), not {small}: take that power as the small parameter, "
                f"so that each extra derivative comes with one factor of it"
            )
        if 1 not in rates:
            raise UnsupportedError(
                f"the fast scale is shorter than {small}, or the highest derivative drops out at leading order: "
                "choose the small parameter so that each extra derivative comes with one factor of it"
            )

    @cached_property
    def ansatz(self) -> Ansatz:
        """The singulant and amplitude equations, in the jets of the terms."""
        return factorial_over_power(self.operator)
