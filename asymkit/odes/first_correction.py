"""A closed form for the first correction, where that solves a differential equation L u + N = 0.

For solitary waves and fronts it is often a combination Σ cₖ fₖ of the leading order and its derivatives. The
constants are fitted by least squares at a few points, recognised as exact numbers, and then checked in the equation.
"""

from typing import Any

import flint
import mpmath
import sympy as sp

from asymkit.algebra.jets import jets_of, substitute, term
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.numeric.recognise import recognised
from asymkit.odes.outer import Outer, tidy

_DIGITS = 120
"""Of the fit. Its points are close together, so it is badly conditioned, and the normal equations square that."""

_DEPENDENT = 1e-70
"""A singular value below this is rounding, and one above it comes from the closeness of the points."""

_TRUSTED_DIGITS = 36
_NEGLIGIBLE = 1e-35
"""The digits of a fitted constant that are trusted, and the size below which it is zero."""

_SPARE_POINTS = 3
"""Points beyond the number of constants."""

_POINTS_PER_UNIT = 500
"""The points stay close to the point of evaluation, so that no singularity comes between them."""

Column = list[Any]
"""The values of one function at the points."""


def first_correction(outer: Outer) -> sp.Expr | None:
    """A solution of the first correction's equation, if the trial functions make one up."""
    x = outer.variable
    unknown = term(outer.unknown, outer.step)
    equation = outer.order_equation(outer.step)
    jets = jets_of(equation, unknown)

    def image(function: sp.Expr) -> sp.Expr:
        """L f."""
        parts = [equation.diff(jet) * function.diff(x, jet.order) for jet in jets]
        return sp.Add(*parts)

    trials = _trial_functions(outer)
    forcing = equation.xreplace(dict.fromkeys(jets, 0))
    constants = _fitted(outer, [image(trial) for trial in trials], forcing)
    guess = sp.Add(*(constant * trials[k] for k, constant in constants.items()))
    if guess.has(sp.Float):
        return None
    left_over = substitute(equation, {unknown: guess}, x)
    return tidy(guess) if outer.vanishes(left_over) else None


def _trial_functions(outer: Outer) -> list[sp.Expr]:
    """In order of preference. u₀ changes the height of the leading order, and x u₀' its width."""
    x = outer.variable
    u0 = outer.terms[0]
    derivatives = [u0.diff(x, j) for j in range(1, outer.highest + 1)]
    return [u0, x * u0.diff(x), *derivatives, x * u0, sp.S.One]


def _fitted(outer: Outer, images: list[sp.Expr], forcing: sp.Expr) -> dict[int, sp.Expr]:
    """The cₖ that make Σ cₖ images[k] + forcing least, for each k whose image is independent of those before it."""
    with working_precision(_DIGITS):
        *columns, target = _sampled(outer, [*images, forcing], len(images) + _SPARE_POINTS)
        chosen = _independent(columns)
        matrix = mpmath.matrix([columns[k] for k in chosen]).T
        right_side = -matrix.H * mpmath.matrix(target)
        constants = mpmath.lu_solve(matrix.H * matrix, right_side)
        return dict(zip(chosen, map(_exact, constants), strict=True))


def _sampled(outer: Outer, functions: list[sp.Expr], count: int) -> list[Column]:
    """Each function at `count` points near the point of evaluation."""
    sheet = outer.sheet(functions)
    start = outer.start(sheet)
    rows = []
    for k in range(count):
        # The imaginary parts scatter the points off a line.
        offset = flint.acb(k, k * k % 5) / _POINTS_PER_UNIT
        place = sheet.move(start, start.x + offset)
        rows.append(map(to_mp, place.values))
    return [list(column) for column in zip(*rows, strict=True)]


def _independent(columns: list[Column]) -> list[int]:
    """The indices of the columns that are no combination of those before them."""
    chosen: list[int] = []
    for k in range(len(columns)):
        matrix = mpmath.matrix([columns[j] for j in (*chosen, k)]).T
        singular_values = mpmath.svd(matrix, compute_uv=False)
        if min(singular_values) > _DEPENDENT:
            chosen.append(k)
    return chosen


def _exact(constant: Any) -> sp.Expr:
    if abs(constant) > _NEGLIGIBLE:
        return recognised(flint.acb(constant), _TRUSTED_DIGITS)
    return sp.S.Zero
