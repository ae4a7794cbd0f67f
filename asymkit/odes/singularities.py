"""Where the leading order, the coefficients or the forcing are singular, and where the equation turns."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import flint
import sympy as sp
from sympy.solvers.solvers import unrad

from asymkit.algebra.jets import Jet
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import chi, factorial_over_power
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS, elementary
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.odes.outer import Outer

MOST_POINTS = 24
_SECONDS = 3


@dataclass(frozen=True)
class Point:
    """A number that can be had to any precision: from its `exact` form, or by Newton's method on `root_of`."""

    near: complex
    exact: sp.Expr | None
    root_of: Kernel | None = None
    periodic: bool = False
    """Whether it is one of an endless row."""
    obstacle: bool = False
    """Whether branches of the singulant meet or are infinite there."""

    def value(self) -> flint.acb:
        """At the working precision."""
        if self.exact is not None:
            return flint.acb(BALLS.number(self.exact))
        assert self.root_of is not None
        x = flint.acb(self.near)
        for _ in range(60):
            f, slope, bend = self.root_of({self.root_of.symbols[0]: x}, BALLS)
            # Newton's method on f/f' is as quick at a multiple root.
            step = f * slope / (slope * slope - f * bend)
            if (
                not step.is_finite()
                or abs(step.mid()) < (1 + abs(x)) * flint.arb(2) ** (10 - flint.ctx.prec)
                or f.contains(0)
            ):
                return x * flint.arb(1, (1, 12 - flint.ctx.prec))
            x = (x - step).mid()
        raise ConvergenceError(f"the singularity near {self.near:.6g} could not be located")

    def __str__(self) -> str:
        return (
            text(self.exact)
            if self.exact is not None
            else f"{self.near.real:.8g} + {self.near.imag:.8g}*i".replace("+ -", "- ")
        )


def _factors(expression: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """Simpler expressions whose zeros include those of this one."""
    if not expression.has(x) or isinstance(expression, sp.exp):
        return
    if expression.is_Mul:
        for factor in expression.args:
            yield from _factors(factor, x)
    elif expression.is_Pow and expression.exp.is_number:
        if not expression.exp.is_negative:
            yield from _factors(expression.base, x)
    elif isinstance(expression, sp.log):
        yield from _factors(expression.args[0] - 1, x)
    elif not expression.is_Pow:
        above = sp.factor_terms(sp.together(expression).as_numer_denom()[0])
        yield from _factors(above, x) if above.is_Mul or above.is_Pow else [above]


def _newton(witness: sp.Expr, x: sp.Symbol) -> Kernel:
    return Kernel([witness.diff(x, k) for k in range(3)])


def _polynomial_roots(polynomial: sp.Poly) -> Iterator[Point]:
    x = polynomial.gen
    for factor, _ in polynomial.factor_list()[1]:
        exact = sp.roots(factor) if factor.degree() <= 2 or len(factor.terms()) == 2 else {}
        if sum(exact.values()) == factor.degree():
            yield from (Point(complex(root), root) for root in exact)
        else:
            yield from (
                Point(complex(root), None, _newton(factor.as_expr(), x)) for root in factor.nroots(maxsteps=500)
            )


def _periodic_roots(witness: sp.Expr, x: sp.Symbol, at: complex) -> list[Point] | None:
    """The zeros nearest to `at` of a rational function of one exponential."""
    plain = sp.expand(witness.rewrite([sp.sin, sp.cos], sp.exp))
    rates = {call: sp.expand(call.args[0] / x) for call in plain.atoms(sp.exp) if call.has(x)}
    if not rates or any(rate.has(x) for rate in rates.values()):
        return None
    unit = next(iter(rates.values()))
    if not all((rate / unit).is_Rational for rate in rates.values()):
        return None
    unit, w = unit * sp.gcd([rate / unit for rate in rates.values()]), sp.Dummy()
    rational = plain.xreplace({call: w ** (rate / unit) for call, rate in rates.items()})
    if rational.has(x) or not rational.is_rational_function(w):
        return None
    points, period = [], 2 * sp.pi * sp.I / unit
    for root in _polynomial_roots(sp.Poly(sp.together(rational).as_numer_denom()[0], w)):
        if root.near:
            first = cmath.log(root.near) / complex(unit)
            middle = round(((at - first) / complex(period)).real)
            for k in range(middle - 1, middle + 2):
                exact = None if root.exact is None else sp.expand(sp.log(root.exact) / unit + k * period)
                near = first + k * complex(period) if exact is None else complex(exact)
                points.append(Point(near, exact, _newton(witness, x) if exact is None else None, periodic=True))
    return points


def _zeros(witness: sp.Expr, x: sp.Symbol, at: complex) -> list[Point] | None:
    """On every sheet, as far as SymPy can find them."""
    if not witness.is_polynomial(x) and not witness.atoms(sp.Function):
        rationalised = unrad(witness, x)
        witness = rationalised[0] if rationalised and not rationalised[1] else witness
    if witness.is_polynomial(x):
        return list(_polynomial_roots(sp.Poly(witness, x)))
    if (periodic := _periodic_roots(witness, x, at)) is not None:
        return periodic
    found = sp.solveset(witness, x)
    return [Point(complex(root), root) for root in found] if found.is_FiniteSet else None


def _witnesses(outer: Outer) -> dict[sp.Expr, bool]:
    """Functions whose zeros are the points sought, each with whether they are only obstacles to a path."""
    x = outer.variable
    parts = [
        outer.terms[0],
        *outer.terms[1:2],
        outer.closed(outer.at_leading_order(outer.equation.xreplace({outer.small: 0}))),
    ]
    parts += [part.xreplace({outer.small: 0}) for part in outer.equation.atoms(sp.Pow, sp.Function)]
    bases = [outer.closed(leading_operator(outer)[leading_order(outer)])]
    for part in parts:
        plain = elementary(outer.closed(outer.at_leading_order(part)) if part.has(Jet) else part)
        bases += [p.base for p in plain.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0)]
        bases += [call.args[0] for call in plain.atoms(sp.log)]
    polynomial = sp.Poly(factorial_over_power(outer).singulant, chi.prime())
    obstacles = [
        outer.closed(e) for e in (polynomial.LC(), polynomial.discriminant() if polynomial.degree() < 5 else sp.S.One)
    ]
    found = {f: True for base in obstacles for f in _factors(elementary(base), x)}
    return found | {f: False for base in bases for f in _factors(elementary(base), x)}


def _named(guess: sp.Expr, witnesses: list[sp.Expr], x: sp.Symbol) -> Point:
    """A point that the user names, made exact by the function that vanishes there."""
    near = complex(guess)
    with working_precision(60):
        for witness in witnesses:
            point = Point(near, None, _newton(witness, x))
            try:
                value = point.value()
            except ConvergenceError:
                continue
            size = abs(point.root_of({x: value.mid()}, BALLS)[0]) if point.root_of else 1
            if value.is_finite() and size < 1e-20 and abs(complex(value) - near) < 0.05 * (1 + abs(near)):
                is_exact = abs(value - BALLS.number(guess)) < 1e-40
                return replace(point, near=complex(value), exact=guess if is_exact else None)
    raise InputError(f"nothing is singular at or near {text(guess)}")


def locate(outer: Outer) -> list[Point]:
    """The candidates, nearest first. Some may prove regular on the sheet that matters."""
    x, at, points = outer.variable, complex(outer.at), list[Any]()
    witnesses = _witnesses(outer)
    for witness, obstacle in witnesses.items():
        zeros = attempt(lambda w=witness: _zeros(w, x, at), _SECONDS)  # type: ignore[misc]
        points += [replace(point, obstacle=obstacle) for point in zeros or []]
        if zeros is None and not obstacle:
            if not outer.posed.singularities:
                raise UnsupportedError(
                    f"the zeros of {text(witness)[:200]} could not be found: "
                    f"name the singularities nearest to {x} = {text(outer.at)} with --singularity"
                )
            outer.notes.append(f"Of the zeros of {text(witness)[:200]}, only those that were named are counted.")
    points += [
        _named(guess, [w for w, obstacle in witnesses.items() if not obstacle], x)
        for guess in outer.posed.singularities
    ]
    # The equation is regular at the point of evaluation, so a singularity just there is on another sheet.
    here = [point for point in points if abs(point.near - at) <= 1e-13 * abs(at)]
    if any(point.obstacle for point in here):
        raise InputError(
            f"branches of the singulant meet or are infinite at {x} = {text(outer.at)}: choose another --at"
        )
    points = [point for point in points if point not in here]
    merged: list[Point] = []
    for point in sorted(points, key=lambda p: (p.obstacle, p.exact is None, p.periodic)):
        if all(abs(point.near - other.near) > 1e-11 * (1 + abs(point.near)) for other in merged):
            merged.append(point)
    return sorted(merged, key=lambda p: (round(abs(p.near - at), 9), -p.near.imag, -p.near.real))[:MOST_POINTS]
