"""What sort of point each candidate for a singularity is."""

from collections.abc import Sequence
from itertools import compress

from asymkit import progress
from asymkit.algebra.jets import term
from asymkit.asymptotics.departure import departure
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.odes.approach import Approach
from asymkit.odes.outer import Outer
from asymkit.odes.routes import Route, routes
from asymkit.odes.zeros import Point

_DIGITS = 20
"""Only powers are read here, not coefficients."""


def classify(outer: Outer, points: Sequence[Point]) -> dict[Point, str | None]:
    """The kind of each point that is singular on some sheet. A mere obstacle to paths is kept, with no kind."""
    kinds: dict[Point, str | None] = {}
    for point in points:
        progress.report(f"looking at {outer.variable} = {point}")
        try:
            on_each_sheet = (_kind(outer, route) for route in routes(outer.at, point, points))
            kind = next(filter(None, on_each_sheet), None)
        except (UnsupportedError, ConvergenceError):
            kind = "essential or irrational singularity"
        if kind or point.obstacle:
            kinds[point] = kind
    return kinds


def _kind(outer: Outer, route: Route) -> str:
    """What is singular at the end of the route, or nothing if everything is regular there on its sheet."""
    approach = Approach(outer, route, _DIGITS)
    jets = [term(outer.unknown.prime(j), 0) for j in (0, 1)]
    # u₀ and u₀', unless they are zero.
    jets = list(compress(jets, outer.nonzero(jets)))
    highest_coefficient = leading_operator(outer)[leading_order(outer)]
    highest, *leading = approach.behaviours([highest_coefficient, *jets])

    kinds = ["turning point"] if highest.power > 0 else []
    if jets and not route.single_valued(outer.sheet(jets)):
        # Round a logarithm u₀ gains a constant, which its derivative does not show.
        is_logarithm = route.single_valued(outer.sheet(jets[1:]))
        kinds.append("logarithm" if is_logarithm else "branch point")
    elif jets and leading[0].power < 0:
        kinds.append("pole")
    elif not kinds and _has_singular_coefficient(approach):
        kinds.append("singular coefficient")
    return " and ".join(kinds)


def _has_singular_coefficient(approach: Approach) -> bool:
    """Whether the equation about u₀ has a coefficient or a forcing with a pole or a branch point there."""
    about_leading_order = departure(approach.problem, 1)
    coefficients = list(about_leading_order.coefficients(about_leading_order.polynomial).values())
    if not approach.route.single_valued(approach.problem.sheet(coefficients)):
        return True
    return any(behaviour.power < 0 for behaviour in approach.behaviours(coefficients))
