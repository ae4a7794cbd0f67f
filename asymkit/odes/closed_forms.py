"""Closed forms for the report. Each is looked for briefly, and shown only if the numbers confirm it."""

from functools import lru_cache
from typing import Any

import flint
import mpmath
import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import jets_of, substitute, term
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import chi, factorial_over_power
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.numeric.recognise import recognised
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer, tidy

_SECONDS = 1.0


def value_at(outer: Outer, expression: sp.Expr) -> flint.acb:
    """On the principal branches at the point of evaluation; NaN if it cannot be evaluated."""
    try:
        return outer.sheet([expression]).start(flint.acb(BALLS.number(outer.at))).values[0]
    except (KeyError, IndexError, TypeError, ValueError):
        return flint.acb("nan")


def _matches(outer: Outer, expression: sp.Expr | None, value: Any) -> bool:
    with working_precision(30):
        return expression is not None and bool(abs(value_at(outer, expression) - value) < 1e-6 * abs(value))


def _integrated(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    # SymPy is slow with sech, and turns the integral of tanh into exponentials.
    known = {sp.tanh(x): sp.log(sp.cosh(x)), sp.sech(x): gd(x)}
    parts = [part.as_independent(x, as_Add=False) for part in sp.Add.make_args(integrand)]
    rest = sp.Add(*(constant * f for constant, f in parts if f not in known))
    return sp.Add(*(c * known[f] for c, f in parts if f in known), sp.integrate(rest, x, meijerg=False, conds="none"))


@lru_cache(maxsize=64)
def _antiderivative(outer: Outer, integrand: sp.Expr) -> sp.Expr | None:
    if integrand.could_extract_minus_sign() and not (-integrand).could_extract_minus_sign():
        opposite = _antiderivative(outer, -integrand)
        return None if opposite is None else -opposite
    found = attempt(lambda: _integrated(sp.expand(integrand), outer.variable), _SECONDS)
    if found is None or found.has(sp.Integral, sp.Piecewise, sp.RootSum):
        return None
    return (
        found if attempt(lambda: outer.nonzero([found.diff(outer.variable) - integrand]), _SECONDS) == [False] else None
    )


@lru_cache(maxsize=8)
def _roots(outer: Outer) -> list[sp.Expr]:
    def solved() -> list[sp.Expr]:
        polynomial = sp.Poly(factorial_over_power(outer).singulant, chi.prime())
        plain = [tidy(outer.closed(root)) for root in sp.roots(polynomial, cubics=False, quartics=False)]
        # A root of a product is split only by force, which is right up to a sign that the numbers then choose.
        forced = [sp.powdenest(sp.expand_power_base(root, force=True), force=True) for root in plain]
        return [sign * root for root in (*forced, *plain) for sign in (1, -1)]

    return attempt(solved, 2 * _SECONDS) or []


def branch_forms(outer: Outer, found: Source) -> dict[str, sp.Expr]:
    """Those of χ', χ, Q'/Q and the shape of Q that have closed forms."""
    slope = next((root for root in _roots(outer) if _matches(outer, root, found.contribution.slope)), None)
    if slope is None:
        return {}
    growth = tidy(substitute(outer.closed(factorial_over_power(outer).growth), {chi.prime(): slope}, outer.variable))
    forms, point = {"slope": slope, "growth": growth}, found.sighting.route.end.exact
    whole, logarithm = _antiderivative(outer, slope), _antiderivative(outer, growth)
    if whole is not None and point is not None:
        singulant = attempt(lambda: whole - sp.expand(whole.subs(outer.variable, point)), _SECONDS)
        if _matches(outer, singulant, found.contribution.chi):
            forms["singulant"] = singulant
    if logarithm is not None:
        forms["shape"] = sp.powsimp(sp.expand(sp.exp(logarithm), basic=False, multinomial=False, log=False))
    return forms


def first_correction(outer: Outer) -> sp.Expr | None:
    """A solution of the first correction's differential equation, if u0's derivatives and x u0' make one up."""
    u0, x, unknown = outer.terms[0], outer.variable, term(outer.unknown, outer.step)
    equation = outer.order_equation(outer.step)
    shapes = [u0, x * u0.diff(x), *(u0.diff(x, j) for j in range(1, outer.jets[-1].order + 1)), x * u0, sp.S.One]
    jets = jets_of(equation, unknown)
    images = [sp.Add(*(equation.diff(j) * shape.diff(x, j.order) for j in jets)) for shape in shapes]
    sheet = outer.sheet([*images, equation.xreplace(dict.fromkeys(jets, 0))])
    with working_precision(120):
        start = sheet.start(flint.acb(BALLS.number(outer.at)))
        rows = [sheet.move(start, start.x + flint.acb(k, k * k % 5) / 500).values for k in range(len(shapes) + 3)]
        columns = [[to_mp(row[k]) for row in rows] for k in range(len(shapes) + 1)]
        chosen: list[int] = []
        for k in range(len(shapes)):
            trial = mpmath.matrix([columns[j] for j in (*chosen, k)]).T
            if min(mpmath.svd(trial, compute_uv=False)) > 1e-70:
                chosen.append(k)
        matrix = mpmath.matrix([columns[j] for j in chosen]).T
        weights = mpmath.lu_solve(matrix.H * matrix, -matrix.H * mpmath.matrix(columns[-1]))
        exact = [recognised(flint.acb(w) if abs(w) > 1e-35 else flint.acb(0), 36) for w in weights]
    guess = sp.Add(*(weight * shapes[k] for weight, k in zip(exact, chosen, strict=True)))
    if guess.has(sp.Float) or outer.nonzero([substitute(equation, {unknown: guess}, x)]) != [False]:
        return None
    return tidy(guess)
