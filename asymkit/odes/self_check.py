"""The self-check: whether the true terms of the series bear out the predicted ones."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit import progress
from asymkit.algebra.cuts import record_cut
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.matching import Contribution
from asymkit.numeric.checked import CheckedComplex, CheckedReal
from asymkit.numeric.precision import working_precision
from asymkit.odes.comparison import Comparison, compared, corrected_rows, mismatch_of
from asymkit.odes.growth import refuse_if_outgrown, verdict_on_no_divergence
from asymkit.odes.outer import Outer
from asymkit.odes.ratio import FIT_DIGITS
from asymkit.odes.true_terms import TRUE_DIGITS, affordable_order, true_terms
from asymkit.odes.verdict import Status, Verdict, verdict_on

_FIRST_TERMS = 40
_MOST_FIRST_ORDERS = 60
"""Terms that are not zero in the first round of the check, and its most orders, unless the user says."""

_FEWEST_TO_CONTRADICT = 60
"""Orders. Fewer can confirm a prediction, but its corrections need not yet have their late form."""

_LATER_ORDERS = (80, 120, 160)
"""Of the further rounds, as long as the check is not settled. Corrections as slow as n^(-2/5) need 120."""

_WORK = 5e9
_UNASKED_WORK = 1e9
"""The most work for the terms that are asked for, and for a further round. With the first an equation that is
quadratic in the unknown has 300 terms, and with the second one that has two such products has 160."""

_ROWS = 8
"""Of the table that is shown."""

_LIMIT_DIGITS = 10
"""The most digits that are claimed for a limit. More would tell the reader nothing."""

_ROUND_UP = 1.05
"""Rounding to two digits takes off less than a twentieth, so an error times this is never printed too small."""


@dataclass(frozen=True)
class SelfCheck:
    """The true terms of the series beside the prediction.

    Attributes
    ----------
    derivative
        Which derivative of uₙ is compared.
    status
        "converging" if the ratio of true to predicted terms tends to 1, with an error of at most 1/300;
        "contradicted" if it has another limit or none, or the prediction lacks a symmetry of the true terms;
        and otherwise "inconclusive".
    rows
        Each has `n`, `true`, `predicted`, and their `difference` over the sum of the sizes of the contributions.
    limit, limit_error
        The extrapolated limit of that ratio and its estimated error, or None if no limit was found. Each leading
        singulant has a ratio of its own, and this is the one furthest from 1.
    terms
        The order of the last true term that was used.
    reason
        The finding, as a sentence.
    corrected
        If corrections were asked for: the `difference` at one late `n`, with those up to each `power`.
    """

    derivative: int
    status: str
    rows: tuple[Mapping[str, Any], ...]
    limit: CheckedComplex | None = None
    limit_error: CheckedReal | None = None
    terms: int = 0
    reason: str = ""
    corrected: tuple[Mapping[str, Any], ...] = ()


def self_check(
    outer: Outer,
    contributions: Sequence[Contribution],
    steps: Sequence[Fraction],
    asked: int | None,
    digits: int,
    corrections: Sequence[Sequence[Correction]] = (),
) -> SelfCheck:
    """Compare true terms with the prediction, in rounds of more and more until the verdict is settled.

    Parameters
    ----------
    outer, contributions, digits
        The problem, the prediction, and the digits to which that is right.
    steps
        The powers of 1/n that, with 1, make up those of the corrections.
    asked
        The order of the last term, if the user has fixed it. There is then one round.
    corrections
        Those of each contribution. They are set beside the last true term, and play no part in the verdict.

    Raises
    ------
    UnsupportedError
        If the true terms outgrow the prediction, for then a singularity was missed.
    """
    derivative = leading_order(outer)
    if not contributions:
        for last in _rounds(outer, asked):
            status, reason = verdict_on_no_divergence(true_terms(outer, last))
            if status == Status.CONVERGING:
                break
        return SelfCheck(derivative, status.value, (), terms=last, reason=reason)

    for last in _rounds(outer, asked):
        terms = true_terms(outer, last)
        with working_precision(FIT_DIGITS):
            comparisons = compared(terms, contributions, derivative, min(digits, TRUE_DIGITS))
            verdict = _verdict(comparisons, contributions, steps, outer.step)
        if verdict.is_settled:
            break

    with working_precision(FIT_DIGITS):
        if verdict.status != Status.CONVERGING:
            refuse_if_outgrown(comparisons)
        spacing = outer.step * max(last // outer.step // _ROWS, 1)
        rows = tuple(comparison.row() for comparison in comparisons if comparison.n % spacing == 0)
        corrected: tuple[Mapping[str, Any], ...] = ()
        # A derivative hardly feels the constants of integration, but it does so by as much as a correction.
        if any(corrections) and rows and not derivative:
            latest = next(one for one in reversed(comparisons) if one.n % outer.step == 0)
            corrected = tuple(corrected_rows(latest, contributions, corrections))
    limit, error = _as_printed(verdict)
    reason = _reason(verdict, limit, error, last)
    return SelfCheck(derivative, verdict.status.value, rows, limit, error, last, reason, corrected)


def _rounds(outer: Outer, asked: int | None) -> Iterator[int]:
    """The order of the last term in each round, as far as the limits on work allow."""
    wanted = asked or min(_FIRST_TERMS * outer.step, _MOST_FIRST_ORDERS)
    first = affordable_order(outer, wanted, _WORK)
    if first < wanted:
        record_cut(f"The self-check stopped at n = {first}, not {wanted}, at its limit on work.")
    progress.report(f"checking {first} true terms")
    yield first
    if asked or first < wanted:
        return
    for order in _LATER_ORDERS:
        if affordable_order(outer, order, _UNASKED_WORK) < order:
            record_cut(f"The self-check did not go on to n = {order}, at its limit on work: --check-terms allows more.")
            return
        progress.report(f"checking {order} true terms")
        yield order


def _verdict(
    comparisons: Sequence[Comparison], contributions: Sequence[Contribution], steps: Sequence[Fraction], step: int
) -> Verdict:
    """From the limit of the ratio, and from the symmetries, which show a missing contribution however small it is."""
    if not comparisons:
        return Verdict(Status.INCONCLUSIVE)
    if not any(one.is_significant(one.predicted) for one in comparisons):
        return Verdict(Status.INCONCLUSIVE, finding="The contributions cancel here, so the terms cannot test them.")
    least_error = 10.0 ** -min(comparisons[0].digits, _LIMIT_DIGITS)
    verdict = verdict_on(mismatch_of(comparisons, contributions), steps, least_error)
    if verdict.status != Status.CONVERGING and comparisons[-1].n < _FEWEST_TO_CONTRADICT:
        verdict = Verdict(Status.INCONCLUSIVE)
    if verdict.status == Status.CONTRADICTED and verdict.limit is not None:
        return verdict
    are_real = all(one.true.imag.contains(0) for one in comparisons)
    if are_real and any(one.is_significant(one.predicted.imag) for one in comparisons):
        return Verdict(Status.CONTRADICTED, finding="The true terms are real, and the predicted ones are not.")
    if any(one.is_significant(one.predicted) for one in comparisons if one.n % step):
        return Verdict(Status.CONTRADICTED, finding="At some orders the true terms vanish, and the predicted do not.")
    return verdict


def _as_printed(verdict: Verdict) -> tuple[CheckedComplex | None, CheckedReal | None]:
    """The limit to the digits that its error leaves, and an error that covers their rounding too."""
    if verdict.limit is None:
        return None, None
    # The error may take half a unit in the last place. Rounding comes first, since 0.99999 has a digit less than 1.
    places = math.floor(-math.log10(2 * verdict.error))
    printed = complex(round(verdict.limit.real, places), round(verdict.limit.imag, places))
    size = max(abs(printed.real), abs(printed.imag))
    digits = places + 1 + math.floor(math.log10(size)) if size else 1
    error = _ROUND_UP * (verdict.error + abs(printed - verdict.limit))
    if verdict.status == Status.CONTRADICTED and abs(printed - 1) <= error:
        return None, None
    return CheckedComplex(printed, digits), CheckedReal(error, 2)


def _reason(verdict: Verdict, limit: CheckedComplex | None, error: CheckedReal | None, last: int) -> str:
    ratio = f"From the terms up to n = {last}, the ratio of true to predicted terms"
    tends = f"{ratio} tends to {limit}, to within {error}"
    if verdict.finding:
        return verdict.finding
    if verdict.status == Status.CONVERGING:
        return f"{tends}."
    if verdict.status == Status.INCONCLUSIVE:
        return f"{ratio} shows no limit yet." if limit is None else f"{tends}, which is too rough to decide."
    if limit is None:
        return f"Up to n = {last}, the true terms differ from the predicted ones in a way that no corrections explain."
    return f"{tends}, and not to 1."
