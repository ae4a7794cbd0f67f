"""The Borel sum of a series Σ aₙ εⁿ: the integral of exp(-s) B(εs) over s > 0, where B(s) = Σ aₙ sⁿ/n!.

B converges only near s = 0. It is continued by Padé approximants, both in s and after a conformal map. Weniger's and
Levin's transformations reach the same sum with no integral. The method whose sums settle best is taken.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.ansatz import nonzero_indices
from asymkit.sequences.borel_plane import singularities
from asymkit.sequences.conformal import ConformalMap
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.fitting import Ladder
from asymkit.sequences.laplace import Ray, Sector, free_sector
from asymkit.sequences.levin import levin_sums
from asymkit.sequences.numbers import Given, read_parameter
from asymkit.sequences.pade import pade
from asymkit.sequences.plateaus import RIVAL_RANGE, RUNGS, Plateau, plateau, settle
from asymkit.sequences.terms import Terms, read_terms

_FEWEST_TERMS = 5
"""The four approximants of a plateau take from two to five."""

_MOST_TERMS = 121
"""Bounds the cost. Later terms go unused."""

_MOST_DIGITS = 60
"""Bounds the cost of the quadrature."""

_LOST_DIGITS = 2
"""A sum gives up at least this many of the digits that went into it."""

_TERMS_PER_STEP = 16
"""Approximants converge like exp(-c √terms), so a ladder takes one more term at a step for every this many."""

_VAGUEST = 0.5
"""A sum is refused if its error is more than this fraction of it, and of its first term."""

_SAME_DIRECTION = 0.3
"""A singularity within this angle of a nearer one gets no cut of its own."""


def borel_sum(terms: Iterable[Any], epsilon: Any, side: int = 0) -> Estimate:
    """The Borel sum of Σ a_n ε^n. For a series that converges, that is its ordinary sum.

    Parameters
    ----------
    terms
        Five or more coefficients a_0, a_1, ..., in any form that `extrapolate` takes.
    epsilon
        The value of ε, real or complex. A float stands for the decimal that it prints as.
    side
        On a Stokes line a singularity lies on the path. Then this is 1 to pass above it, at a greater arg,
        or -1 to pass below. The difference of the two sums is the exponentially small term.

    Returns
    -------
    Estimate
        The sum and its error.

    Raises
    ------
    FitError
        If the terms are too few, or the approximants do not agree.
    InputError
        If a term is not a finite number, ε is zero, `side` is not 1, -1 or 0, or it is 0 on a Stokes line.

    Examples
    --------
    >>> from math import factorial
    >>> round(float(borel_sum([(-1) ** n * factorial(n) for n in range(12)], 1).value), 10)
    0.5963473623
    """
    data = read_terms(terms, _FEWEST_TERMS).filled(0)
    if len(data) > _MOST_TERMS:
        data = data.part(slice(_MOST_TERMS))
        data = replace(data, digits=min(data.digits, 2 * _MOST_DIGITS))
        if not nonzero_indices(data):
            raise FitError(f"a sum needs the early terms, and uses none beyond n = {_MOST_TERMS - 1}")
    point = read_parameter(epsilon, "epsilon")
    if side not in (-1, 0, 1):
        raise InputError(f"the side must be 1, -1 or 0, not {side!r}")
    with working_precision(data.working):
        small = point.value()
        if small == 0:
            raise InputError("epsilon must not be zero")
        digits = min(data.digits, _MOST_DIGITS)
        series = _series(data, small, flint.arb(point.radius))
        found = _finite_sum(series) or _settled_sum(data, series, small, side, digits)
        return estimate(*found, max(digits - _LOST_DIGITS, _LOST_DIGITS))


def _series(data: Terms, small: flint.acb, radius: flint.arb) -> Terms:
    """aₙ εⁿ, as wide as the errors of both make them."""
    terms = [(value * small**n).mid() for n, value in enumerate(data.balls())]
    radii = [(data.radii[n] * abs(small**n) + n * abs(term / small) * radius).mid() for n, term in enumerate(terms)]
    return replace(data, items=[Given(term.mid) for term in terms], radii=radii)


def _finite_sum(series: Terms) -> Measured | None:
    """The plain sum, if the terms end in far more zeros than ever lie between them."""
    terms = series.balls()
    nonzero = [n for n, term in enumerate(terms) if term != 0] or [0]
    longest_gap = max((b - a for a, b in pairwise(nonzero)), default=1)
    if len(terms) - 1 - nonzero[-1] <= 2 * longest_gap:
        return None
    return Measured(sum(terms), to_mp(sum(series.radii)))


def _settled_sum(data: Terms, series: Terms, small: flint.acb, side: int, digits: int) -> Measured:
    indices = nonzero_indices(series)
    if len(indices) < RUNGS:
        raise FitError(f"at least {RUNGS} terms that are not zero are needed")
    # In the plane of s, where the path is the positive axis.
    seen = [Measured(chi / small, error / abs(to_mp(small))) for chi, error in singularities(data)]
    is_real = all(term.imag == 0 for term in data.balls())
    guessed = [] if seen else _guessed_singularity(series.balls(), indices)
    sector = free_sector(seen, guessed, side, digits, exact_directions=is_real)
    tips = [singularity.value for singularity in seen] + guessed

    # The second version follows another ray. So a pole between the two shows as noise, as does a poor quadrature.
    first, *shaken = series.versions()
    versions = [first, shaken[0] if shaken else first]
    rays = [Ray(angle, sector, tips, digits, len(series)) for angle in sector.rays]
    methods = [list(_methods(terms, indices, ray, sector, tips)) for terms, ray in zip(versions, rays, strict=True)]
    found = settle(candidate for ladders in zip(*methods, strict=True) for candidate in _from_the_top(*ladders))
    if found is None or found.error > _VAGUEST * max(abs(to_mp(term)) for term in (found.value, first[indices[0]])):
        raise FitError("the Borel sums from successive approximants do not agree: try more terms, or a smaller ε")
    error = found.error + to_mp(sum(series.radii[: indices[0] + 1]))
    imaginary = abs(to_mp(found.value.imag))
    if is_real and small.imag == 0 and imaginary < error:
        return Measured(found.value.real, error + imaginary * abs(side))
    return Measured(found.value, error)


def _guessed_singularity(terms: Sequence[flint.acb], indices: range) -> list[flint.acb]:
    """Where the last three terms put it, if their ratios grow in one direction. Ratios tend to (n + γ)/χ."""
    if indices.step > 1 or 0 in terms[indices[-3] : indices[-1]]:
        return []
    earlier, later = (terms[n] / terms[n - 1] for n in indices[-2:])
    growth = (later / earlier).mid()
    if not (growth.real > 1 + flint.fmpq(1, 2 * indices[-1] + 4) and abs(growth.arg()) < _SAME_DIRECTION):
        return []
    return [(1 / (later - earlier)).mid()]


def _methods(
    terms: list[flint.acb], indices: range, ray: Ray, sector: Sector, tips: list[flint.acb]
) -> Iterator[Ladder]:
    """Each ladder has sums from more and more of the terms."""
    transform = [(term * flint.arb(n + 1).rgamma()).mid() for n, term in enumerate(terms)]
    sizes = _sizes(indices)

    def integrals(coefficients: list[flint.acb], arguments: list[flint.acb]) -> Ladder[flint.acb]:
        def approximant(size: int) -> Any:
            # The degree is a multiple of the spacing, or neighbouring approximants would be one and the same.
            known = len(range(indices.start, size, indices.step))
            return pade(coefficients[:size], known // 2 * indices.step)

        return Ladder(sizes, approximant).map(partial(ray.integral, arguments=arguments))

    yield integrals(transform, ray.points)
    if tips:
        others = [tip for tip in tips if abs((tip / tips[0]).mid().arg()) > _SAME_DIRECTION]
        disc = ConformalMap([tips[0], *others[:1]])
        with ray.precision():
            points = disc.preimages(ray.points)
        if points:
            yield integrals(disc.series(transform), points)
        else:
            yield Ladder(sizes, lambda size: None)
    if not sector.is_turned:
        yield from levin_sums(terms, indices, sizes)


def _sizes(indices: range) -> list[int]:
    """How many terms each approximant takes. Each ends on one that is not zero."""
    sizes = []
    count = len(indices)
    while count > 0:
        sizes.append(indices[count - 1] + 1)
        count -= count // _TERMS_PER_STEP + 1
    return sizes[::-1]


def _from_the_top(ladder: Ladder, other: Ladder) -> Iterator[Plateau]:
    """The plateaus, from the last downward until they are too vague to matter. Each sum is dear."""
    least = mpmath.inf
    for start in reversed(range(len(ladder.sizes) - RUNGS + 1)):
        if found := plateau(ladder, [other], start):
            error = found.error()
            if error > RIVAL_RANGE * least:
                return
            least = min(least, error)
            yield found
