"""One branch of χ from one singularity: whether it can be seen from the point of evaluation, and what it adds."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import sympy as sp

from asymkit.asymptotics.departure import departure
from asymkit.asymptotics.inner import inner_problem
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.matching import Contribution, match, rivals_of
from asymkit.asymptotics.problem import Branch
from asymkit.asymptotics.singularities import branches
from asymkit.asymptotics.transport import Singulant, carry, carry_singulant
from asymkit.errors import ConvergenceError
from asymkit.odes.approach import Approach, transport_digits
from asymkit.odes.continuation import RoutePath
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route, routes
from asymkit.odes.slopes import ROUGH, slope_field
from asymkit.odes.stokes_lines import line_of_sight
from asymkit.odes.zeros import Point

_ALIKE = 1e-7
"""Two rough values this close are the same."""

SIGHTING_DIGITS = ROUGH + 8
"""Of the local coefficients behind a rough χ, with some to spare for the roots that are found from them."""

_COEFFICIENT_GUARD = 14
"""Digits to which local coefficients are measured beyond those asked for. The inner recurrence magnifies errors."""

_LEAST_COEFFICIENT_DIGITS = 46
"""So that 40 are left, with which to recognise a fraction."""


class Absence(StrEnum):
    """Why a singularity adds nothing to the late terms."""

    INFINITE = "the singulant is infinite there"
    HIDDEN = "it is hidden behind another singularity"
    FAR = "it is far beyond the nearest"
    ZERO = "its contribution is zero"
    WEAKER = "its branch is exponentially weaker there"


@dataclass(frozen=True)
class Sighting:
    """One branch of χ ~ scale t^m, by the route on which it reaches the point of evaluation, with χ and χ' there."""

    route: Route
    scale: complex
    chi: complex
    slope: complex

    def is_like(self, other: "Sighting") -> bool:
        """Whether both arrive with the same χ and χ'."""
        same_chi = cmath.isclose(self.chi, other.chi, rel_tol=_ALIKE)
        return same_chi and cmath.isclose(self.slope, other.slope, rel_tol=_ALIKE)


@dataclass(frozen=True)
class Source:
    """A contribution to the late terms, and where it comes from."""

    sighting: Sighting
    approach: Approach
    contribution: Contribution

    @property
    def point(self) -> Point:
        return self.sighting.route.end


def _sight(approach: Approach, branch: Branch) -> tuple[Sighting, Singulant]:
    """Carry χ roughly along the route of an approach."""
    singulant = carry_singulant(RoutePath(approach), branch, ROUGH)
    scale = complex(approach.value(branch.scale))
    return Sighting(approach.route, scale, complex(singulant.value), complex(singulant.slope)), singulant


def sightings(
    outer: Outer, point: Point, points: Sequence[Point], clear: Sequence[complex]
) -> tuple[list[Sighting], Absence]:
    """The branches that can be seen from the point of evaluation, and why there are none if there are none.

    `clear` are singularities that add nothing, and so hide nothing.
    """
    found: list[Sighting] = []
    for route in routes(outer.at, point, points):
        approach = Approach(outer, route, SIGHTING_DIGITS)
        candidates = branches(approach)
        if not candidates:
            return [], Absence.INFINITE
        for branch in candidates:
            try:
                seen, singulant = _sight(approach, branch)
            except ConvergenceError:
                # A detour is only a guess at where a line of sight may run, so it may fail.
                if route.corners:
                    continue
                raise
            if any(map(seen.is_like, found)):
                continue
            direct = line_of_sight(slope_field(outer), route, singulant, clear)
            if direct is None:
                continue
            if direct.corners == route.corners:
                found.append(seen)
            else:
                # The same branch on the route that it was seen along, if that route gives it.
                found += filter(seen.is_like, sightings_along(outer, direct))
    return found, Absence.HIDDEN


def sightings_along(outer: Outer, route: Route) -> list[Sighting]:
    """Every branch that vanishes at the end of a route, whether or not it can be seen from its start."""
    approach = Approach(outer, route, SIGHTING_DIGITS)
    return [_sight(approach, branch)[0] for branch in branches(approach)]


def _terms_are_regular(approach: Approach) -> bool:
    """Whether every term after u₀ is analytic at the point, as at a pole of tanh x in ε² u″ + (2 + tanh x) u = 1.

    That is so if the equation for the departure v from u₀ has analytic coefficients, once divided by that of v itself.
    The inner problem would find it only by taking out a dozen terms, one after another.
    """
    outer = approach.problem
    equation = departure(outer, 1)
    if leading_order(outer) or equation.degree is not None:
        return False
    v = equation.variables[0]
    coefficients = equation.coefficients(equation.polynomial)
    ratios = [coefficient / coefficients[v] for coefficient in coefficients.values()]
    are_bounded = all(behaviour.power >= 0 for behaviour in approach.behaviours(ratios))
    return are_bounded and approach.route.single_valued(outer.sheet(ratios))


def source_of(outer: Outer, sighting: Sighting, digits: int) -> Source | Absence:
    """Take one branch through the method, to `digits`."""
    coefficient_digits = max(digits + _COEFFICIENT_GUARD, _LEAST_COEFFICIENT_DIGITS)
    approach = Approach(outer, sighting.route, coefficient_digits)

    def distance_from_sighted(branch: Branch) -> float:
        scale = complex(approach.value(branch.scale))
        return abs(scale - sighting.scale)

    # The branches are measured afresh at these digits, so the one that was sighted is known only by its scale.
    candidates = branches(approach)
    branch = min(candidates, key=distance_from_sighted)
    rivals = rivals_of(branch, candidates)
    if rivals is None:
        return Absence.WEAKER
    inner = None if _terms_are_regular(approach) else inner_problem(branch)
    if inner is None:
        return Absence.ZERO
    # The powers of t in χ and in the inner solution are a good guide to those that follow them.
    decay = sp.Rational(1, math.lcm(branch.power.q, inner.power.q))
    carried = carry(RoutePath(approach, decay), branch, transport_digits(digits))
    contribution = match(inner, carried, digits, rivals)
    return Absence.ZERO if contribution is None else Source(sighting, approach, contribution)
