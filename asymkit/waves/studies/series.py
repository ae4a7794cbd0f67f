"""The divergent series in B, term by term, and its optimal truncation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any

from asymkit import limits
from asymkit.errors import AsymkitError, InputError
from asymkit.inputs import Number, brief, exact
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.precision import working_precision
from asymkit.results import Columns, Frozen, Result, columns_of, record
from asymkit.sequences.borel import borel_sum
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.parameters import bond_number
from asymkit.waves.studies.expansions import Expander
from asymkit.waves.studies.late_terms import late_terms
from asymkit.waves.studies.problems import Problem, pose

Values = tuple[CheckedReal, ...]


@dataclass(frozen=True)
class Truncated:
    """The series at one Bond number. Row N holds the N-th terms, and the solution less the terms before them."""

    rows: tuple[Mapping[str, Any], ...]
    least_term_F: int
    least_term_trough: int
    borel_F: Estimate | None
    """The mean of the Borel sums of F on the two sides of the Stokes line."""
    F: CheckedReal


@dataclass(frozen=True)
class Series(Result):
    """Terms from order 0, with `q` and `theta` at the chosen φ, and F_n ~ delta Γ(n + alpha)/Delta^(n + alpha).

    Those three are fitted to the terms, and are None if no digit is known. `alpha` is fitted with Delta at its
    `matched` value, and `delta` with both, provided that the freer fits allow those values. `fitted` holds the
    same fit of q_n at the crest, and `bounds` an interval for each of the six.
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
        terms = {name: getattr(self, name) for name in ("F", "q_crest", "q_trough", "q", "theta")}
        truncations = dict(columns_of(self.truncated.rows if self.truncated else ()))
        truncations.pop("N", None)
        return {"n": range(len(self.F)), **terms, **truncations}


def _truncated(problem: Problem, bond: Fraction, lists: Mapping[str, Values], expander: Expander) -> Truncated:
    count = len(lists["F"])
    smallest = min(_size(v, bond, n) for n, v in enumerate(lists["F"]))

    def compute(working: int) -> dict[str, Any]:
        depth = working + math.ceil(-min(smallest, 0))
        with working_precision(depth + 10):
            expansion, number = expander(count, working, depth), BALLS.number(bond)
            eigenvalue, (_, trough) = problem.solution(bond, depth)
            values = {}
            for name, whole, terms in (
                ("F", eigenvalue, expansion.eigenvalues),
                ("trough", trough, expansion.at(Fraction(1, 2))[0]),
            ):
                parts = [term * number**n for n, term in enumerate(terms[:count])]
                for n, (part, before) in enumerate(zip(parts, accumulate(parts, initial=0), strict=False)):
                    values[f"term_{name} {n}"], values[f"remainder_{name} {n}"] = part, whole - before
            return {**values, "F": eigenvalue}

    values = confirm(compute, 6)
    keys = [f"{kind}_{name}" for name in ("F", "trough") for kind in ("term", "remainder")]
    rows = tuple(Frozen({"N": n, **{key: values[f"{key} {n}"] for key in keys}}) for n in range(count))
    with working_precision(lists["F"][0].digits + 10):
        least = [min(range(count), key=lambda n: abs(rows[n][key])) for key in keys[::2]]
        try:
            lateral = borel_sum(lists["F"], bond, side=1)
            mean = estimate(lateral.value.real, lateral.error, lists["F"][0].digits)
        except AsymkitError:
            mean = None
    return Truncated(rows, least[0], least[1], mean, values["F"])


def _size(value: CheckedReal, bond: Fraction, n: int) -> float:
    return float(value.context.log10(abs(value))) + n * math.log10(bond)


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
    """The first `terms` terms of the series of the "full" problem or the "model", at fixed energy.

    With `bond`, the result also compares each truncation with the solution at that Bond number.

    >>> series("full", 4, digits=8).F
    (0.41096871, 8.4101907, 58.698812, 30787.994)
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    count, digits, place = limits.TERMS.check(terms), limits.DIGITS.check(digits), exact(phi, "phi")
    if abs(place) > Fraction(1, 2):
        raise InputError(f"phi must be from -1/2 to 1/2, not {brief(place)}")
    number = None if bond is None else bond_number(bond)
    if number:
        posed.check(number)
    expander, runs = Expander(posed), []

    def compute(working: int) -> dict[str, Any]:
        expansion = expander(count, working)
        speeds, angles = expansion.at(place)
        crest, trough = (expansion.at(end)[0] for end in (0, Fraction(1, 2)))
        found = {"F": expansion.eigenvalues, "q_crest": crest, "q_trough": trough, "q": speeds, "theta": angles}
        runs.append((found, working))
        return {f"{name} at order {n}": value for name in found for n, value in enumerate(found[name][:count])}

    values = confirm(compute, digits, guard=2)
    raw, working = runs[-1]
    lists: dict[str, Any] = {name: tuple(values[f"{name} at order {n}"] for n in range(count)) for name in raw}
    return Series(
        record(**posed.inputs(), terms=count, digits=digits, phi=place, bond=number),
        **lists,
        **late_terms(posed, raw["F"][:count], raw["q_crest"][:count], working),
        truncated=_truncated(posed, number, lists, expander) if number else None,
    )
