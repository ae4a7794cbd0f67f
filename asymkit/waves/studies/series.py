"""The divergent series in B, term by term: q = Σ Bⁿ qₙ, θ = Σ Bⁿ θₙ and F = Σ Bⁿ Fₙ, at fixed energy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, brief, exact
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.results import Columns, Result, columns_of, record
from asymkit.turns import own_turn
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number
from asymkit.waves.profiles import CREST_PHI, TROUGH_PHI
from asymkit.waves.studies.late_terms import late_terms
from asymkit.waves.studies.optimal_truncation import Truncated, truncations
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.problem import Expansion
from asymkit.waves.studies.series_solver import SeriesSolver

Values = tuple[CheckedReal, ...]

_GUARD = 2
"""Digits beyond those asked for, in the first of two runs. The expansion allows for its own losses."""


@dataclass(frozen=True)
class Series(Result):
    """The terms of a series from order 0, and how they diverge.

    Attributes
    ----------
    F
        Fₙ.
    q_crest, q_trough
        qₙ at φ = 0 and at φ = 1/2.
    q, theta
        qₙ and θₙ at the chosen φ.
    Delta, alpha, delta
        Fitted to Fₙ ~ delta Γ(n + alpha)/Delta^(n + alpha), and None if no digit is known. `alpha` is fitted with
        Delta at its `matched` value, and `delta` with both, provided that the freer fits allow those values.
    Delta_error, alpha_error, delta_error
        Their estimated errors.
    bounds
        An interval for each of those three, and for chi, gamma and Lambda.
    fitted
        chi, gamma and Lambda from the same fit of qₙ at the crest, and Delta from the Borel plane.
    matched
        chi, gamma, Lambda, Delta and alpha as the theory gives them; and delta, which is None for the full problem.
    truncated
        The comparison with the solution, if a Bond number was given.
    """

    F: Values
    q_crest: Values
    q_trough: Values
    q: Values
    theta: Values
    Delta: CheckedReal | None
    Delta_error: CheckedReal | None
    alpha: CheckedReal | None
    alpha_error: CheckedReal | None
    delta: CheckedReal | None
    delta_error: CheckedReal | None
    bounds: Mapping[str, Any]
    fitted: Mapping[str, Any]
    matched: Mapping[str, Any]
    truncated: Truncated | None

    _picture = "waves:series"

    def _table(self) -> Columns:
        columns: dict[str, Sequence[Any]] = {
            "n": range(len(self.F)),
            "F": self.F,
            "q_crest": self.q_crest,
            "q_trough": self.q_trough,
            "q": self.q,
            "theta": self.theta,
        }
        if self.truncated is not None:
            columns |= columns_of(self.truncated.rows)
            # It would repeat "n".
            del columns["N"]
        return columns


class _Run(NamedTuple):
    """The sequences of a `Series` by name, as balls right to `digits`."""

    sequences: Mapping[str, list[Any]]
    digits: int


def _sequences(expansion: Expansion, count: int, phi: Fraction) -> dict[str, list[Any]]:
    """The sequences of a `Series`. A model has its first N terms even if fewer are asked for, so they are cut."""
    at_phi = expansion.at(phi)
    return {
        "F": expansion.eigenvalues[:count],
        "q_crest": expansion.at(CREST_PHI).q[:count],
        "q_trough": expansion.at(TROUGH_PHI).q[:count],
        "q": at_phi.q[:count],
        "theta": at_phi.theta[:count],
    }


def _confirmed_terms(solver: SeriesSolver, count: int, phi: Fraction, digits: int) -> tuple[dict[str, Any], _Run]:
    """The sequences to `digits`, and the finest run, whose further digits the fits of the late terms can use."""
    runs = []

    def compute(working: int) -> dict[str, Any]:
        sequences = _sequences(solver.terms(count, working), count, phi)
        runs.append(_Run(sequences, working))
        values = {}
        for name, sequence in sequences.items():
            for n, value in enumerate(sequence):
                values[f"{name} at order {n}"] = value
        return values

    values = confirm(compute, digits, _GUARD)
    confirmed = {}
    for name in runs[-1].sequences:
        confirmed[name] = tuple(values[f"{name} at order {n}"] for n in range(count))
    return confirmed, runs[-1]


@own_turn()
def series(
    problem: str = "full",
    terms: int = 20,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int = 15,
    phi: Number = 0.25,
    bond: Number | None = None,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> Series:
    """The first terms of the series in B of the full problem or the model, at fixed energy.

    Parameters
    ----------
    problem
        "full" or "model".
    terms
        How many terms, from order 0.
    energy, steepness
        One of them chooses the Stokes wave, as in `solve_stokes`. The default is an energy of 0.4.
    digits
        Significant digits of each term.
    phi
        Where `q` and `theta` are given, from -1/2 to 1/2.
    bond
        With this, the result also compares each truncation with the solution at that Bond number.
    order, energy_condition, extra_orders, whole_forcing
        They choose the model, as in `solve_model`.
    equations
        The governing equations.

    Returns
    -------
    Series
        The terms, and the fits of their divergence beside the values from matching.

    Raises
    ------
    InputError
        If an argument is out of range, or the problem cannot be solved at this Bond number.
    UnsupportedError
        If changed equations fail a condition of the method.
    ConvergenceError
        If the terms need more Fourier modes than the limit, or no wave is found at this Bond number.

    Examples
    --------
    >>> series("full", 4, digits=8).F
    (0.41096871, 8.4101907, 58.698812, 30787.994)
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    count = limits.TERMS.check(terms)
    digits = limits.DIGITS.check(digits)
    place = exact(phi, "phi")
    if abs(place) > TROUGH_PHI:
        raise InputError(f"phi must be from -1/2 to 1/2, not {brief(place)}")
    number = None if bond is None else bond_number(bond)
    if number is not None:
        posed.check(number)

    solver = SeriesSolver(posed)
    confirmed, finest = _confirmed_terms(solver, count, place, digits)
    divergence = late_terms(posed, finest.sequences["F"], finest.sequences["q_crest"], finest.digits)
    truncated = None if number is None else truncations(posed, solver, number, confirmed["F"])
    inputs = record(**posed.inputs(), terms=count, digits=digits, phi=place, bond=number)
    return Series(inputs, **confirmed, **divergence, truncated=truncated)
