"""The terms of a user's ODE continued along a route, for the transport of χ and Q.

They have closed forms, so a leg only evaluates those on the series of x(σ), with each logarithm on its branch.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import flint
import sympy as sp

from asymkit.asymptotics.problem import Branch, Leg, Path
from asymkit.asymptotics.transport import BRANCHES_MEET, leg_precision
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric import taylor
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import Place, Sheet
from asymkit.odes.approach import Approach
from asymkit.odes.outer import Outer
from asymkit.odes.routes import DESCENT_GUARD, Descent, Route
from asymkit.odes.slopes import ROUGH, ROUGH_PRECISION, Sample, slope_field

_SAME_ROOT = 1e-9
"""χ' is told from the other roots where it is this close to its leading behaviour. Any other is at least ten times
further, or the two would have been refused as coincident."""

_LEAST_RISE = 1e-4
"""Of depth. If a root cannot be followed over so short a stretch, it meets another."""

_LAST_RISE = 1 / 4
"""The way out halves the depth at each move, until it is within this of the surface."""

_SHARE = 1 / 4
"""Of the distance to the nearest singularity: how far χ' is followed in one move on the straight lines."""

_FIRST_SUMMED = 1.5
_LAST_SUMMED = 8
"""The falls in log t^decay, from the edge of the room round the singularity, between which summation is tried.
A series reaches about a fifth of its radius, so sooner it cannot succeed. If it has not by the end, the functions
hold other powers or a logarithm, and further tries would only cost time."""


@lru_cache(maxsize=8)
def _sheet(outer: Outer, functions: tuple[sp.Expr, ...]) -> Sheet:
    return outer.sheet(functions)


class RoutePath(Path):
    """The route of an approach.

    `decay` is a guess that the functions are series in t^decay at the singularity. A right guess spares most of the
    last legs. A wrong one does no harm, for then the series are seen not to converge.
    """

    def __init__(self, approach: Approach, decay: sp.Rational = sp.S.One) -> None:
        self.approach = approach
        self.decay = decay
        self.route = approach.route

    def first_leg(self, functions: tuple[sp.Expr, ...], digits: float) -> Leg:
        sheet = _sheet(self.approach.problem, functions)
        journey = _Journey(self.approach, sheet, digits, self.decay)
        with working_precision(journey.straight_precision):
            start, *targets = self.route.vertices()
            return _Straight(journey, sheet.start(start), targets)

    def slope(self, branch: Branch) -> flint.acb:
        """A branch is named by its behaviour at the singularity, so its root is followed from there outward."""
        field = slope_field(self.approach.problem)
        sample = self._surfaced(branch)
        with working_precision(ROUGH_PRECISION):
            outward = reversed(self.route.vertices())
            for start, target in pairwise(outward):
                for x in self.route.waypoints(start, target, _SHARE):
                    sample = field.move(sample, x)
        return sample.slope

    def _surfaced(self, branch: Branch) -> Sample:
        """The branch's root at depth 0, followed up the last stretch of the route."""
        approach = self.approach
        field = slope_field(approach.problem)
        descent, sample = self._identify(branch)
        rise = descent.depth / 2
        while descent.depth > 0:
            depth = descent.depth - rise
            if depth <= _LEAST_RISE:
                depth = 0
            higher = self.route.at_depth(field.sheet, descent, depth, ROUGH)
            with working_precision(ROUGH_PRECISION):
                # The guess is that χ' goes on changing as its leading term does.
                growth = approach.leading_slope(branch, depth) / approach.leading_slope(branch, descent.depth)
                found = field.sample(higher.place, sample.slope * growth)
            if found:
                descent = higher
                sample = found
                rise = max(depth / 2, min(depth, _LAST_RISE))
                continue
            rise /= 2
            if rise < _LEAST_RISE:
                raise ConvergenceError(BRANCHES_MEET)
        return sample

    def _identify(self, branch: Branch) -> tuple[Descent, Sample]:
        """A place so near the singularity that the branch's leading behaviour picks out its root."""
        field = slope_field(self.approach.problem)
        for descent in self.route.descend(field.sheet, ROUGH):
            with working_precision(ROUGH_PRECISION):
                guess = self.approach.leading_slope(branch, descent.depth)
                sample = field.sample(descent.place, guess)
                if sample and abs(sample.slope / guess - 1) < _SAME_ROOT:
                    return descent, sample
        raise UnsupportedError("the singulant is not like a power of the distance there")


@dataclass(frozen=True)
class _Journey:
    """What the legs of one path share."""

    approach: Approach
    sheet: Sheet
    digits: float
    decay: sp.Rational

    @property
    def length(self) -> int:
        return taylor.length_for(self.digits)

    @property
    def straight_precision(self) -> float:
        return leg_precision(self.digits, descended=0)

    @property
    def radial_precision(self) -> float:
        return leg_precision(self.digits)

    @property
    def route(self) -> Route:
        return self.approach.route


class _RouteLeg(Leg):
    """A leg along the curve x(σ), which starts at `place`."""

    def __init__(self, journey: _Journey, place: Place, x: flint.acb_series) -> None:
        self._journey = journey
        self.start = place.x
        self.speed = x.derivative()
        self.values = journey.sheet.series(place, x)

    def coefficients(self, log_t: flint.acb) -> Mapping[sp.Symbol, flint.acb]:
        return self._journey.approach.values


class _Straight(_RouteLeg):
    """x = start + σ (target - start), towards the first of `targets`."""

    def __init__(self, journey: _Journey, place: Place, targets: list[flint.acb]) -> None:
        self._place = place
        self._targets = targets
        self._gap = targets[0] - place.x
        self.precision = journey.straight_precision
        # A series with a long run of zeros does not show its radius, so the known points bound the step too.
        clear_distance = journey.route.distance_to_nearest(place.x) / 2
        self.longest = min(clear_distance / abs(complex(self._gap)), 1)
        x = flint.acb_series([place.x, self._gap], prec=journey.length)
        super().__init__(journey, place, x)

    def after(self, step: float) -> Leg:
        journey = self._journey
        if step < 1:
            x = (self._place.x + self._gap * step).mid()
            return _Straight(journey, journey.sheet.move(self._place, x), self._targets)
        reached, *targets = self._targets
        place = journey.sheet.move(self._place, reached)
        if targets:
            return _Straight(journey, place, targets)
        surface = Descent(place, depth=0, precision=journey.straight_precision, loss=1)
        return _radial(journey, surface, flint.arb(0))


class _Radial(_RouteLeg):
    """x = x₀ + t exp(-σ), where t is at `depth` on the last stretch of the route."""

    def __init__(self, journey: _Journey, descent: Descent, depth: flint.arb) -> None:
        self._descent = descent
        self._depth = depth
        self.precision = descent.precision
        self.log_t = journey.route.log_t(depth)
        # Each step at most triples the depth, so that the last does not go needlessly far.
        self.longest = 2 * math.log(10) * (descent.depth + 1)
        fall = math.log(journey.route.room) - float(self.log_t.real)
        if _FIRST_SUMMED < journey.decay * fall < _LAST_SUMMED:
            self.decay = BALLS.number(journey.decay)
        t = flint.acb_series([self.log_t, -1], prec=journey.length).exp()
        super().__init__(journey, descent.place, journey.route.end.value() + t)

    def after(self, step: float) -> Leg:
        depth = self._depth + step / flint.arb(10).log()
        return _radial(self._journey, self._descent, depth.mid())


def _radial(journey: _Journey, near: Descent, depth: flint.arb) -> _Radial:
    """The leg at `depth`, at a precision that makes up for what cancels there."""
    # The journey's precision has guard digits already, and the route would add its own.
    digits = journey.radial_precision - DESCENT_GUARD
    descent = journey.route.at_depth(journey.sheet, near, depth, digits)
    with working_precision(descent.precision):
        return _Radial(journey, descent, depth)
