"""The further terms of the inner expansion at the branch point, for the full problem and for each model.

They are in symbols, and hold for every wave. Besides c and the terms of F, their constants are the Taylor coefficients
of Ĥ, which is analytic there, and the shifts of the branch point:

    Ĥ = Ĥ₀(f*) + h₀₁ t + h₁₀ B + ...,        f* + B f₁ + B² f₂ + ...

A shift is the constant of integration in qₙ, which adds -fₙ q₀' to it. The full problem is the same about the shifted
point, so its t is measured from there. A model is cut from the terms about f* itself, and so it feels f₁.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from itertools import islice

import sympy as sp

from asymkit.algebra.balance import t
from asymkit.algebra.expansion import expand_in
from asymkit.algebra.jets import Jet, substitute, term
from asymkit.algebra.local_series import LocalSeries, differentiated, expanded, log_t
from asymkit.algebra.polynomials import Polynomials
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.inner_expansion import InnerExpansion, Neighbourhood
from asymkit.asymptotics.inner_series import rows
from asymkit.results import Frozen
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.theory.branch_point import full_inner, local, outer_term, without_leading_angle
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.model_inner import model_inner
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.remainder import qbar
from asymkit.waves.theory.surface import Hhat, surface

_FURTHEST = sp.Rational(3, 2)
"""The power of B at which the search for terms ends. For water, those that are set out end at B^(6/5)."""

_FURTHEST_IN_MODEL = sp.S.One
"""Past this power, the constants of integration in a model's own terms may enter."""


def taylor_coefficient(order: int, power: int) -> sp.Symbol:
    """Of B^order t^power in Ĥ."""
    return sp.Symbol(f"h{order}{power}")


def shift(order: int) -> sp.Symbol:
    """Of the branch point, at this order in B."""
    return sp.Symbol(f"f{order}")


def _transform(equations: Equations, order: int, depth: sp.Rational) -> dict[sp.Rational, sp.Expr]:
    """Ĥ's term of this order, with enough powers of t that its derivatives too reach the relative order t^depth."""
    powers = range(math.floor(depth) + surface(equations).derivatives + 1)
    series = {sp.Integer(power): taylor_coefficient(order, power) for power in powers}
    return series if order else {**series, sp.S.Zero: sp.log(local(equations).balance)}


def _about_branch_point(equations: Equations, depth: sp.Rational, free: Mapping[sp.Rational, sp.Expr]) -> Neighbourhood:
    """The full problem, with the series of F and Ĥ written out."""
    orders = range(math.floor(depth / local(equations).singulant_power) + 1)
    transform = sp.S.Zero
    for order in orders:
        transform += B**order * sp.Add(*(h * t**power for power, h in _transform(equations, order, depth).items()))
    froude = sp.Add(*(B**order * term(F, order) for order in orders))
    equation = substitute(wave_problem(equations).scalar_equation, {Hhat: transform}, t).xreplace({F: froude})
    return Neighbourhood(full_inner(equations), equation, q, Frozen(), depth, Polynomials(), free)


@cache
def full_expansion(equations: Equations, most: sp.Rational) -> InnerExpansion:
    """The terms that can bring corrections down to B^most, about the shifted branch point."""
    depth = min(most, _FURTHEST) * local(equations).singulant_power
    return _about_branch_point(equations, depth, Frozen()).expansion(most)


def _shifts(equations: Equations, depth: sp.Rational) -> dict[sp.Rational, sp.Expr]:
    """-fₙ Bⁿ q₀' over q₀ is -p fₙ scaleⁿ t^(nm - 1)/zⁿ, where q₀ ~ c t^p and χ ~ scale tᵐ."""
    near = local(equations)
    m = near.singulant_power
    orders = range(1, math.floor((depth + 1) / m) + 1)
    return {order * m - 1: -near.power * shift(order) * near.branch.scale**order for order in orders}


@cache
def _unshifted_expansion(equations: Equations, most: sp.Rational) -> InnerExpansion:
    """The full problem's, about f* itself."""
    depth = most * local(equations).singulant_power
    return _about_branch_point(equations, depth, _shifts(equations, depth)).expansion(most)


def _speeds(expansion: InnerExpansion, equations: Equations, count: int) -> list[LocalSeries]:
    """q₀, q₁, ...: the coefficient of z⁻ⁿ in each inner term gives one power of t in qₙ."""
    ring = Polynomials()
    speeds: list[LocalSeries] = []
    for index, row in enumerate(islice(rows(expansion.inner.equation, expansion.terms, ring), count)):
        unit, power = outer_term(equations, index).as_coeff_exponent(t)
        series: dict[sp.Rational, sp.Expr] = defaultdict(int, {power: unit * ring.expression(row.values[U])})
        for one in expansion.terms:
            series[power + one.gap] += ring.expression(ring.number(unit * log_t**one.log) * row.values[one.unknown])
        speeds.append(dict(series))
    return speeds


def _terms_near(truncation: Truncation, speeds: list[LocalSeries], depth: sp.Rational) -> dict[sp.Symbol, LocalSeries]:
    """The series of all that a model's coefficients hold: the terms of q, Ĥ and θ, and the named products."""
    equations = truncation.equations
    functions: dict[sp.Symbol, LocalSeries] = {}

    def define(function: Jet, series: LocalSeries) -> None:
        for j in range(surface(equations).derivatives + 1):
            functions[function.prime(j)] = series
            series = differentiated(series)

    for index, speed in enumerate(speeds):
        define(term(q, index), speed)
        define(term(Hhat, index), _transform(equations, index, depth))
    angles = expand_in([surface(equations).angle], B, [q, Hhat], len(speeds) - 1, stem="_")
    for name, value in angles.definitions:
        functions[name] = expanded(value, functions, depth)
    for index, (angle,) in enumerate(angles.orders):
        define(term(theta, index), expanded(angle, functions, depth))
    for name, value in model(truncation).definitions:
        functions[name] = expanded(without_leading_angle(value, equations), functions, depth)
    return functions


@cache
def model_expansion(truncation: Truncation, most: sp.Rational) -> InnerExpansion:
    """The terms of a model that can bring corrections down to B^most."""
    equations = truncation.equations
    inner = model_inner(truncation)
    furthest = min(most, _FURTHEST_IN_MODEL)
    of_full = _unshifted_expansion(equations, furthest)
    depth = furthest * inner.branch.power if of_full.is_complete else max([0, *(one.gap for one in of_full.terms)])
    functions = _terms_near(truncation, _speeds(of_full, equations, truncation.order), depth)
    equation = without_leading_angle(inner.branch.singularity.problem.equation, equations)
    return Neighbourhood(inner, equation, qbar, functions, depth, Polynomials()).expansion(most)
