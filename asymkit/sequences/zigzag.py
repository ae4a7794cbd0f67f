"""A sharper fit of γ or of the prefactor, for terms whose powers of 1/n have been derived.

Where the corrections diverge with alternating signs, fits of rising size zigzag, and the answer lies between them.
That gives an error of one step, where a plateau gives ten or more. But a slow power that the list leaves out would
move the whole zigzag unseen, so `fit_late_terms` does not rely on it.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import flint
import mpmath

from asymkit.numeric.precision import to_mp, working_precision
from asymkit.sequences.ansatz import Singulant, borel_coefficients, nonzero_indices
from asymkit.sequences.estimates import Estimate, Measured, estimate
from asymkit.sequences.numbers import read_number
from asymkit.sequences.plateaus import RUNGS
from asymkit.sequences.single_singulant import single_fits
from asymkit.sequences.terms import read_terms

_TURNS_BACK = -0.25
"""Fits zigzag if the ratio of each step to the one before is below this: it goes back a good part of the way."""


def straddled(
    terms: Iterable[Any], powers: Sequence[Fraction], start: int, chi: Any, gamma: Any, *, holds_gamma: bool
) -> Estimate | None:
    """With χ held: the prefactor if γ is held too, and otherwise γ, near the given one. None if no fits zigzag."""
    data = read_terms(terms, RUNGS, start)
    with working_precision(data.working):
        chi, gamma = (read_number(value, "a constant").value() for value in (chi, gamma))
        b = borel_coefficients(data, data.balls(), nonzero_indices(data))

        def wanted(singulant: Singulant) -> flint.acb:
            return singulant.amplitude.height * chi ** (b.indices[-1] + gamma) if holds_gamma else singulant.gamma

        found = []
        # Only the first ladder takes every term.
        for ladder in single_fits(b, powers, gamma, chi, holds_gamma)[:1]:
            values = [to_mp(wanted(rung[0])) for size in ladder.sizes if (rung := ladder.at(size))]
            found += [_middle(values[k : k + RUNGS]) for k in range(len(values) - RUNGS + 1)]
        best = min(filter(None, found), key=lambda middle: middle.error, default=None)
        return best and estimate(best.value, best.error, data.digits)


def _middle(four: Sequence[Any]) -> Measured | None:
    """Neighbours averaged three times over, and the longest step."""
    steps = [later - earlier for earlier, later in pairwise(four)]
    if not all(earlier and mpmath.re(later / earlier) < _TURNS_BACK for earlier, later in pairwise(steps)):
        return None
    a, b, c, d = four
    return Measured((a + 3 * b + 3 * c + d) / 8, max(map(abs, steps)))
