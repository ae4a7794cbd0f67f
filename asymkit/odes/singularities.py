"""Where the leading order, the coefficients or the forcing are singular, and where the equation turns.

A closed form is singular only where the base of a root or a denominator vanishes, or the argument of a logarithm.
The equation turns where its highest coefficient at ε = 0 vanishes. Such functions are the witnesses, and their zeros
are the candidates. The points at which roots χ' meet or are infinite are found too, for a path must avoid them.
"""

from dataclasses import replace
from functools import partial

import sympy as sp

from asymkit.algebra.jets import Jet
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import chi, factorial_over_power
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS, elementary
from asymkit.numeric.precision import working_precision
from asymkit.odes.outer import LONGEST_QUOTED, Outer
from asymkit.odes.zeros import Point, newton_kernel, vanishing_factors, zeros

_MOST_POINTS = 24
"""Only the nearest are kept. The time for their routes grows faster than their number."""

_SECONDS = 3
"""For the zeros of one witness. SymPy may search without end."""

_HIGHEST_DISCRIMINANT = 4
"""The degree in χ' up to which the discriminant is found. Its length grows very fast with the degree."""

_NAMED_DIGITS = 60
"""The precision at which a point that the user names is refined."""

_VANISHES = 1e-20
"""A witness is far below this at a true zero. Newton's method on f/f' stops at poles too, and this tells them apart."""

_EXACT = 1e-40
"""A named point that is this close to the refined one is taken to be its exact form."""

_NEAR = 0.05
"""How far a named point may move when it is refined, as a share of 1 + |x|. Further off, it is another point."""

_AT_EVALUATION = 1e-13
_SAME = 1e-11
"""The relative distances, a little above the rounding of doubles, at which a point is taken to be the point of
evaluation, or another candidate."""

_TIE_DECIMALS = 9
"""Distances are rounded to these, so that rounding errors do not decide the order of a conjugate pair."""


def locate(outer: Outer) -> list[Point]:
    """The candidates, nearest first. Some may prove regular on the sheet that matters."""
    witnesses = _witnesses(outer)
    points = []
    for witness, is_obstacle in witnesses.items():
        points += _zeros_of(witness, is_obstacle, outer)
    singular = [witness for witness, is_obstacle in witnesses.items() if not is_obstacle]
    for guess in outer.posed.singularities:
        points.append(_named(guess, singular, outer.variable))

    at = complex(outer.at)

    def nearest_first(point: Point) -> tuple[float, float, float]:
        distance = round(abs(point.near - at), _TIE_DECIMALS)
        return distance, -point.near.imag, -point.near.real

    candidates = _distinct(_elsewhere(points, outer))
    return sorted(candidates, key=nearest_first)[:_MOST_POINTS]


def _witnesses(outer: Outer) -> dict[sp.Expr, bool]:
    """Functions whose zeros are the points sought, each with whether they are only obstacles to a path."""
    highest_coefficient = leading_operator(outer)[leading_order(outer)]
    singular = [outer.closed(highest_coefficient)]
    for part in _parts(outer):
        singular += _bases(part)

    witnesses: dict[sp.Expr, bool] = {}
    # A factor of both kinds is more than an obstacle, so the singular ones are entered last.
    for is_obstacle, functions in ((True, _obstacles(outer)), (False, singular)):
        for function in functions:
            factors = vanishing_factors(elementary(function), outer.variable)
            witnesses |= dict.fromkeys(factors, is_obstacle)
    return witnesses


def _parts(outer: Outer) -> list[sp.Expr]:
    """What may be singular, as functions of x: the first two terms if known, and the equation and its parts at u₀."""
    parts = outer.terms[:2]
    # Each function is taken by itself too, since one that ε multiplies is missing from the equation at ε = 0.
    functions = outer.equation.atoms(sp.Pow, sp.Function)
    for part in (outer.equation, *functions):
        reduced = part.xreplace({outer.small: 0})
        if reduced.has(Jet):
            reduced = outer.closed(outer.at_leading_order(reduced))
        parts.append(reduced)
    return parts


def _bases(expression: sp.Expr) -> list[sp.Expr]:
    """The functions at whose zeros an expression may be singular."""
    plain = elementary(expression)
    bases = []
    for power in plain.atoms(sp.Pow):
        is_entire = power.exp.is_Integer and power.exp > 0
        if not is_entire:
            bases.append(power.base)
    arguments = [call.args[0] for call in plain.atoms(sp.log)]
    return bases + arguments


def _obstacles(outer: Outer) -> list[sp.Expr]:
    """A root χ' is infinite where the highest coefficient vanishes, and two meet where the discriminant does."""
    polynomial = sp.Poly(factorial_over_power(outer).singulant, chi.prime())
    functions = [polynomial.LC()]
    if polynomial.degree() <= _HIGHEST_DISCRIMINANT:
        functions.append(polynomial.discriminant())
    return [outer.closed(function) for function in functions]


def _zeros_of(witness: sp.Expr, is_obstacle: bool, outer: Outer) -> list[Point]:
    """If they cannot be found, the user must have named some, unless they are only obstacles."""
    search = partial(zeros, witness, outer.variable, complex(outer.at))
    quoted = text(witness)[:LONGEST_QUOTED]
    found = attempt(search, _SECONDS, f"the zeros of {quoted}")
    if found is not None:
        return [replace(point, obstacle=is_obstacle) for point in found]
    if is_obstacle:
        return []

    if not outer.posed.singularities:
        raise UnsupportedError(
            f"the zeros of {quoted} could not be found: "
            f"name the singularities nearest to {outer.variable} = {text(outer.at)} with --singularity"
        )
    outer.notes.append(f"Of the zeros of {quoted}, only those that were named are counted.")
    return []


def _named(guess: sp.Expr, witnesses: list[sp.Expr], x: sp.Symbol) -> Point:
    """A point that the user names, refined by the first witness that vanishes near it."""
    near = complex(guess)
    with working_precision(_NAMED_DIGITS):
        for witness in witnesses:
            kernel = newton_kernel(witness, x)
            try:
                root = Point(near, None, kernel).value()
            except ConvergenceError:
                continue
            residual, *_ = kernel({x: root.mid()}, BALLS)
            is_zero = root.is_finite() and abs(residual) < _VANISHES
            if is_zero and abs(complex(root) - near) < _NEAR * (1 + abs(near)):
                is_exact = abs(root - BALLS.number(guess)) < _EXACT
                return Point(complex(root), guess if is_exact else None, kernel)
    raise InputError(f"nothing is singular at or near {text(guess)}")


def _elsewhere(points: list[Point], outer: Outer) -> list[Point]:
    """Without the point of evaluation. The equation is regular there, so a singularity there is on another sheet."""
    at = complex(outer.at)
    here = [point for point in points if abs(point.near - at) <= _AT_EVALUATION * abs(at)]
    if any(point.obstacle for point in here):
        raise InputError(
            f"branches of the singulant meet or are infinite at {outer.variable} = {text(outer.at)}: "
            "choose another --at"
        )
    return [point for point in points if point not in here]


def _distinct(points: list[Point]) -> list[Point]:
    """One of each. A singularity is preferred to an obstacle, then an exact point, then one that is not in a row."""

    def preference(point: Point) -> tuple[bool, bool, bool]:
        return point.obstacle, point.exact is None, point.periodic

    kept: list[Point] = []
    for point in sorted(points, key=preference):
        tolerance = _SAME * (1 + abs(point.near))
        if all(abs(point.near - other.near) > tolerance for other in kept):
            kept.append(point)
    return kept
