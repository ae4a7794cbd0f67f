"""Which singularities add to the late terms at the point of evaluation, and how much."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import sympy as sp

from asymkit import progress
from asymkit.asymptotics.late_orders import matched_gamma
from asymkit.asymptotics.stokes_constant import late_constant
from asymkit.errors import AsymkitError, ConvergenceError, UnsupportedError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import cleaned
from asymkit.numeric.precision import working_precision
from asymkit.numeric.recognise import recognised
from asymkit.numeric.sheets import principal_log
from asymkit.odes.local import Inner, branches, inner_problem, kind_of
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route, routes
from asymkit.odes.singularities import Point
from asymkit.odes.stokes_lines import line_of_sight
from asymkit.odes.transport import Carried, Field, carry

_ROUGH = 12
_FAR = 1.5
"""Of an endless row of singularities, those beyond this many times the least |χ| are left out."""

_OVERTAKES = "the branch of the singulant that dominates at the point of evaluation is subdominant in the inner region"
_OUTCOMES = {
    "far": "it is far beyond the nearest",
    "zero": "its contribution is zero",
    "weaker": "its branch is exponentially weaker there",
}


@dataclass(frozen=True)
class Sighting:
    """One branch of χ from one singularity, by the route on which it reaches the point of evaluation."""

    route: Route
    scale: complex
    chi: complex
    slope: complex

    def is_like(self, other: "Sighting") -> bool:
        """Whether both arrive with the same χ and χ'."""
        return cmath.isclose(self.chi, other.chi, rel_tol=1e-7) and cmath.isclose(self.slope, other.slope, rel_tol=1e-7)


@dataclass(frozen=True)
class Contribution:
    """prefactor Γ(n + γ)/χ^(n + γ), with the inner problem that it comes from."""

    sighting: Sighting
    inner: Inner
    m: sp.Rational
    scale: flint.acb
    gamma: sp.Expr
    numbers: dict[str, Any]


def _about(point: Point, outer: Outer, error: AsymkitError) -> AsymkitError:
    return type(error)(f"at {outer.x} = {point}, {error}")


def classify(outer: Outer, points: Sequence[Point]) -> dict[Point, str | None]:
    """The kind of each point that is singular or an obstacle, which has no kind."""
    kinds: dict[Point, str | None] = {}
    for point in points:
        progress.report(f"looking at {outer.x} = {point}")
        ways = routes(outer.at, point, points)
        try:
            kind = next((kind for route in ways if (kind := kind_of(outer, route))), None)
        except (UnsupportedError, ConvergenceError):
            kind = "essential or irrational singularity"
        if kind or point.obstacle:
            kinds[point] = kind
    return kinds


def sightings(
    outer: Outer, field: Field, point: Point, points: Sequence[Point], clear: Sequence[complex]
) -> tuple[list[Sighting], str]:
    """The branches that can be seen from the point of evaluation, and why there are none if there are none."""
    found: list[Sighting] = []
    for route in routes(outer.at, point, points):
        local = branches(outer, route, _ROUGH + 8)
        if local is None:
            return [], "the singulant is infinite there"
        for scale in local.scales:
            try:
                carried = carry(field, route, scale, local.m, _ROUGH)
            except ConvergenceError:
                if route.corners:
                    continue
                raise
            seen = _sighting(route, scale, carried)
            if not any(map(seen.is_like, found)) and (direct := line_of_sight(field, route, carried, clear)):
                found += [seen] if direct.corners == route.corners else _along(outer, field, direct, seen)
    return found, "it is hidden behind another singularity"


def _sighting(route: Route, scale: flint.acb, carried: Carried) -> Sighting:
    return Sighting(route, complex(scale), complex(carried.chi), complex(carried.sample.slope))


def _along(outer: Outer, field: Field, direct: Route, seen: Sighting) -> list[Sighting]:
    """The same branch on the route that it was seen along, if that route gives it."""
    local = branches(outer, direct, _ROUGH + 8)
    if local is None:
        return []
    candidates = (_sighting(direct, b, carry(field, direct, b, local.m, _ROUGH)) for b in local.scales)
    return list(filter(seen.is_like, candidates))


def contribution(outer: Outer, field: Field, sighting: Sighting, digits: int) -> Contribution | str:
    """The contribution to `digits`, or "zero", or "weaker" if a nearer branch hides its constant."""
    route, fine = sighting.route, max(digits + 14, 46)
    local = branches(outer, route, fine)
    assert local is not None
    scale = min(local.scales, key=lambda b: abs(complex(b) - sighting.scale))
    with working_precision(fine + 10):
        ratios = [scale / other for other in local.scales if other is not scale]
        if any(abs(ratio) > 1 + 1e-9 for ratio in ratios):
            return "weaker"
        rivals = tuple(recognised(ratio, fine - 6) for ratio in ratios if abs(ratio) > 0.4)
    inner = inner_problem(outer, route, local, scale, fine)
    if inner is None:
        return "zero"
    carried = carry(field, route, scale, local.m, digits + 6)
    with working_precision(digits + 20):
        exponent = matched_gamma(carried.power, BALLS.number(inner.power), BALLS.number(local.m))
        gamma = recognised(exponent if abs(exponent) > flint.arb(10) ** -digits else flint.acb(0), digits + 2)
        limit = late_constant(inner.equation, gamma, digits, 0, rivals)
        if limit == 0:
            return "zero"
        # Near the singularity Q = size limit t^power χ^γ; the branch of χ^γ is followed, then made principal.
        exponent = flint.acb(BALLS.number(gamma))
        turned = principal_log(scale.mid()) - flint.acb(0, 2 * carried.turns) * flint.arb.pi()
        prefactor = inner.size * limit * (carried.log_amplitude + exponent * turned).exp()
        numbers = {
            "singularity": route.end.value(),
            "chi": carried.chi,
            "gamma": exponent,
            "prefactor": prefactor,
            "limit": flint.acb(limit),
            "slope": carried.sample.slope,
        }
        return Contribution(sighting, inner, local.m, scale, gamma, {k: cleaned(v, digits) for k, v in numbers.items()})


def survey(outer: Outer, kinds: dict[Point, str | None], digits: int) -> tuple[list[Contribution], dict[Point, str]]:
    """The contributions, largest first, and for each other singularity the reason why it has none."""
    rough, field, points = Field(outer, False), Field(outer, True), list(kinds)
    found: list[Contribution] = []
    reasons: dict[Point, str] = {}
    doubts: list[tuple[float, float, AsymkitError]] = []
    at = complex(outer.at)
    for point in (p for p in points if kinds[p]):
        progress.report(f"following the singulant from {outer.x} = {point}")
        least = min((abs(c.sighting.chi) for c in found), default=math.inf)
        size = 0.0
        if point.periodic and any(abs(point.near - at) > 2 * abs(c.sighting.route.end.near - at) for c in found):
            reasons[point] = _OUTCOMES["far"]
            continue
        try:
            clear = [p.near for p, why in reasons.items() if why == _OUTCOMES["zero"]]
            seen, reasons[point] = sightings(outer, rough, point, points, clear)
            for sighting in sorted(seen, key=lambda s: abs(s.chi)):
                size = abs(sighting.chi)
                result = (
                    "far" if point.periodic and size > _FAR * least else contribution(outer, field, sighting, digits)
                )
                if isinstance(result, Contribution):
                    found.append(result)
                    continue
                reasons[point] = _OUTCOMES[result]
                if result == "weaker":
                    doubts.append((size, math.inf, _about(point, outer, UnsupportedError(_OVERTAKES))))
        except (UnsupportedError, ConvergenceError) as error:
            reasons[point] = f"it is subdominant, and was not analysed: {error}"
            doubts.append((size, abs(point.near - at), _about(point, outer, error)))
    least = min((abs(c.sighting.chi) for c in found), default=math.inf)
    nearest = min((abs(c.sighting.route.end.near - at) for c in found), default=math.inf)
    for size, distance, doubt in doubts:
        if size < least * (1 + 1e-6) and (size or distance < _FAR * nearest):
            raise doubt
    found = [c for c in found if not c.sighting.route.end.periodic or abs(c.sighting.chi) <= _FAR * least]
    found.sort(
        key=lambda c: (
            float(f"{abs(c.sighting.chi):.7e}"),
            -round(c.sighting.route.end.near.imag, 9),
            -round(c.sighting.chi.real / abs(c.sighting.chi), 7),
            -c.sighting.chi.imag,
        )
    )
    return found, {
        point: why for point, why in reasons.items() if all(c.sighting.route.end is not point for c in found)
    }
