"""The ripple: as the leading-order formula predicts it, corrected, and measured in a solution."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, brief, rounded_up
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.fourier import Array, Grid, doubles, fast_size, mirrored
from asymkit.numeric.precision import to_arb, working_precision
from asymkit.results import UNLISTED, Columns, Frozen, Result, record
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.constants.resonance import phase
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number
from asymkit.waves.profiles import Sampled
from asymkit.waves.stokes.cold_start import branch_distance
from asymkit.waves.studies.expansions import Expander
from asymkit.waves.studies.prediction import Predictor
from asymkit.waves.studies.problems import Problem, pose, spaced

_MOST_TERMS = 200


@dataclass(frozen=True, eq=False, repr=False)
class RippleProfile(Sampled):
    """The ripple in q, with the Stokes smoothing at the crest."""

    leading: Array
    corrected: Array
    measured: Array


@dataclass(frozen=True)
class Ripples(Result):
    """The signed ripple in q at the trough.

    `measured` is the solution less its series cut after `terms` terms. `least_term` is the first one left
    out, and so the size by which another cut would change `measured`.
    """

    leading: CheckedReal
    corrected: CheckedReal
    measured: CheckedReal
    sin_G: CheckedReal
    terms: int
    least_term: CheckedReal
    warnings: tuple[str, ...]
    profile: RippleProfile = field(metadata=UNLISTED, repr=False)

    _picture = "waves:ripples"
    _stored_as = Frozen({name: f"{name}_trough" for name in ("leading", "corrected", "measured")})

    def _table(self) -> Columns:
        return self.profile._table()


def terms_needed(problem: Problem, bond: Fraction, digits: int) -> tuple[int, int, float]:
    """How many terms to subtract at the trough, how many to compute, and Re χ/B.

    The optimal cut is after 2 Re χ/B terms, but those that cannot change `digits` digits are left out.
    """
    chi = float(evaluate(["re_chi"], problem.selection, problem.truncation, None, 10)["re_chi"])
    place, least = chi / float(bond), problem.truncation.order + 5 if problem.is_model else 5
    if place > _MOST_TERMS * 0.8:
        raise InputError(
            f"at the Bond number {brief(bond)} the ripple, about exp(-{place:.0f}), lies behind more than "
            f"{_MOST_TERMS} terms of the series: for this wave it must be at least "
            f"{brief(rounded_up(chi / (_MOST_TERMS * 0.8)))}"
        )
    optimal = max(round(2 * place), problem.truncation.order if problem.is_model else 2)
    negligible = -place - (digits + 4) * math.log(10)
    matter = next((n for n in range(2, optimal) if math.lgamma(n) - n * math.log(2 * place) < negligible), optimal)
    return (min(max(matter, problem.truncation.order), optimal), max(matter + 1, math.ceil(place) + 4, least), place)


def ripples(
    problem: str,
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int = 10,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> Ripples:
    """The ripple of the "model" or the "full" problem, predicted and measured.

    Neither prediction solves the problem at this Bond number. `digits` is the accuracy with which the three
    are computed, not the accuracy of the asymptotics.

    >>> ripples("full", 0.00133, digits=4).leading
    -0.09331
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    number, digits = bond_number(bond), limits.DIGITS.check(digits)
    posed.check(number)
    used, count, place = terms_needed(posed, number, digits)
    expander, runs = Expander(posed), []
    angle = phase(posed.selection)
    intervals = fast_size(max(8 * angle.count(number), 25 / branch_distance(posed.selection), 128))

    def compute(working: int) -> dict[str, Any]:
        depth = working + math.ceil(place / math.log(10))
        with working_precision(depth + 10):
            speeds = posed.solution(number, depth, intervals)[1]
            predictor = Predictor(posed, expander(count, working, depth), working)
            terms = predictor.terms(BALLS.number(number))
            runs.append((predictor, speeds, abs(terms[used])))
            predicted = {name: predictor.at_trough(number, name == "corrected") for name in ("leading", "corrected")}
            return {**predicted, "measured": speeds[-1] - sum(terms[:used])}

    values = confirm(compute, digits, guard=3)
    predictor, speeds, least = runs[-1]
    with working_precision(digits + 20 + place):
        sizes, leading, corrected = predictor.along(number, intervals)
        # Near the crest the least term comes sooner, at |χ|/B: that cut shows the Stokes smoothing.
        counts = np.clip(np.round(sizes / float(number) - float(predictor.gamma)), 2, used).astype(int).tolist()
        smooth = predictor.expansion.partial_sums(to_arb(number), counts, spaced(intervals))
        measured = doubles([speed - part for speed, part in zip(speeds, smooth, strict=True)])
    phi = mirrored(Grid(intervals).phi(), odd=True)
    warnings = angle.warnings(number, "the predictions fail there, and several waves may coexist")
    if place < 4:
        warnings += (f"Re chi/B is only {place:.2g}: the ripple is not small beside the terms of the series",)
    return Ripples(
        record(**posed.inputs(), bond=number, digits=digits),
        **values,
        sin_G=angle.sine(number),
        terms=used,
        least_term=CheckedReal(least, 2),
        warnings=warnings,
        profile=RippleProfile(phi, *map(mirrored, (leading, corrected, measured))),
    )
