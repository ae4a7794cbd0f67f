"""The ripple at one Bond number, from crest to trough: as (5.7) predicts it, corrected, and measured in a solution."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from asymkit.inputs import Number
from asymkit.numeric.arrays import Array, doubles
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.fourier import Grid, fast_size, mirrored
from asymkit.numeric.precision import to_arb, working_precision
from asymkit.results import UNLISTED, Columns, Frozen, Result, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.profiles import Sampled
from asymkit.waves.stokes.cold_start import branch_distance
from asymkit.waves.studies.measurement import FEWEST_TERMS, RIPPLE_NAMES, Cut, RippleStudy, Run
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.problem import Solution, spaced
from asymkit.waves.theory.changes import changes

_INTERVALS_PER_RIPPLE = 8
"""From crest to trough, for each ripple in a wavelength. That gives a ripple sixteen points, for a smooth plot."""

_STOKES_E_FOLDS = 25
"""The profile's grid also resolves the Stokes wave to exp(-25), because the predictions are integrated on it."""

_LEAST_INTERVALS = 128
"""For a smooth plot, however few the ripples."""

_PROFILE_GUARD = 20
"""Digits for the doubles of the profile, beyond those that the subtraction loses."""

_CONTRADICTED = 0.1
"""The relative error of `corrected` that is warned of for changed equations. The manual maps it only for water."""

_LEAST_CHI_OVER_BOND = 4
"""Below this Re χ/B there is a warning: exp(-4) is about 2 %, and no longer small beyond all orders."""


@dataclass(frozen=True, eq=False, repr=False)
class RippleProfile(Sampled):
    """The ripple in q, with the Stokes smoothing at the crest.

    Attributes
    ----------
    leading, corrected, measured
        As in `Ripples`, at each φ.
    """

    leading: Array
    corrected: Array
    measured: Array


@dataclass(frozen=True)
class Ripples(Result):
    """The signed ripple in q at the trough.

    Attributes
    ----------
    leading
        The prediction (5.7). For the model it is half of that, because q̄ is a mean over a = ±1.
    corrected
        The prediction with the corrections to Λ, the computed late terms, and the further orders of WKB.
    measured
        The solution less its series cut after `terms` terms.
    sin_G
        The sine of the ripple's phase (5.8), which vanishes at a resonance.
    terms
        How many terms were subtracted.
    least_term
        The first one left out, and so the size by which another cut would change `measured`.
    warnings
        Whether the Bond number is near a resonance, or too large for the asymptotics, or the wave lies past a fold.
    profile
        The three ripples over one period, in doubles.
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
    _stored_as = Frozen({name: f"{name}_trough" for name in RIPPLE_NAMES})

    def _table(self) -> Columns:
        return self.profile._table()


def _profile(run: Run, bond: Fraction, cut: Cut) -> RippleProfile:
    """The three ripples at the points of the run's solution."""
    speeds = run.solutions[bond].q
    intervals = len(speeds) - 1
    predicted = run.predictor.along(bond, intervals)
    # Near the crest the least term comes sooner, at n + γ = |χ|/B: that cut shows the Stokes smoothing.
    least_orders = np.round(predicted.abs_chi / float(bond) - float(run.predictor.gamma))
    counts = np.clip(least_orders, FEWEST_TERMS, cut.subtracted).astype(int).tolist()
    sums = run.expansion.partial_sums(to_arb(bond), counts, spaced(intervals))
    measured = doubles([speed - total for speed, total in zip(speeds, sums, strict=True)])
    return RippleProfile(
        phi=mirrored(Grid(intervals).phi(), odd=True),
        leading=mirrored(predicted.leading),
        corrected=mirrored(predicted.corrected),
        measured=mirrored(measured),
    )


def _warnings(study: RippleStudy, bond: Fraction, found: Mapping[str, Any], equations: Equations) -> tuple[str, ...]:
    """Where the asymptotics do not hold."""
    warnings = study.phase.warnings(bond, "the predictions fail there, and several waves may coexist")
    chi_over_bond = study.cuts[bond].chi_over_bond
    if chi_over_bond < _LEAST_CHI_OVER_BOND:
        warnings += (f"Re chi/B is only {chi_over_bond:.2g}: the ripple is not small beside the terms of the series",)
    error = abs(found["corrected"] - found["measured"])
    if changes(equations) and error > _CONTRADICTED * abs(found["measured"]):
        warnings += (
            "the measured ripple does not bear out the predictions: for these equations B may be too large, "
            "or another singularity than the branch point above the crest may matter",
        )
    return warnings


@own_turn()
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
    """The ripple of the model or the full problem, predicted and measured.

    Neither prediction solves the problem at this Bond number.

    Parameters
    ----------
    problem
        "model" or "full".
    bond
        The Bond number B.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        The accuracy with which the three ripples are computed, not the accuracy of the asymptotics.
    order, energy_condition, extra_orders, whole_forcing
        They choose the model, as in `solve_model`.
    equations
        The governing equations.

    Returns
    -------
    Ripples
        The three ripples at the trough, and as a profile.

    Raises
    ------
    InputError
        If an argument is out of range, or the ripple is too small or too short to compute.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If no wave is found at this Bond number, or the digits cannot be confirmed.

    Examples
    --------
    >>> ripples("full", 0.00133, digits=4).leading
    -0.09331
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    study = RippleStudy(posed, [bond], digits)
    (number,) = study.bonds
    cut = study.cuts[number]
    for_ripples = _INTERVALS_PER_RIPPLE * study.phase.count(number)
    for_stokes_wave = _STOKES_E_FOLDS / branch_distance(posed.selection)
    intervals = fast_size(max(for_ripples, for_stokes_wave, _LEAST_INTERVALS))

    def solve(working: int) -> dict[Fraction, Solution]:
        return {number: study.solution(number, working, intervals)}

    comparison = study.compare(solve, label="{name}")
    with working_precision(study.digits + _PROFILE_GUARD + cut.chi_over_bond):
        profile = _profile(comparison.finest, number, cut)
        least_term = abs(comparison.finest.predictor.terms_at_trough(number)[cut.subtracted])
    warnings = _warnings(study, number, comparison.ripples[number], posed.equations)
    return Ripples(
        record(**posed.inputs(), bond=number, digits=study.digits),
        **comparison.ripples[number],
        sin_G=study.phase.sine(number),
        terms=cut.subtracted,
        least_term=CheckedReal(least_term, 2),
        warnings=warnings + comparison.finest.solutions[number].warnings,
        profile=profile,
    )
