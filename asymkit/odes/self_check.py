"""The self-check: whether the true terms of the series bear out the predicted ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import flint

from asymkit import progress
from asymkit.algebra.cuts import record_cut
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.matching import Contribution
from asymkit.errors import UnsupportedError
from asymkit.numeric.checked import CheckedComplex, CheckedReal
from asymkit.numeric.precision import working_precision
from asymkit.odes.comparison import Comparison, compared, mismatch_of
from asymkit.odes.outer import Outer
from asymkit.odes.ratio import FIT_DIGITS
from asymkit.odes.true_terms import affordable_order, true_terms
from asymkit.odes.verdict import Status, Verdict, verdict_on

_FIRST_TERMS = 40
_MOST_FIRST_ORDERS = 60
"""Terms that are not zero in the first round of the check, and its most orders, unless the user says.
Fewer can confirm a prediction but not contradict it, for the corrections need not yet have their late form."""

_LATER_ORDERS = (80, 120, 160)
"""Of the further rounds, as long as the check is not settled. Corrections as slow as n^(-2/5) need 120."""

_WORK = 5e9
_UNASKED_WORK = 1e9
"""The most work for the terms that are asked for, and for a further round. With the first an equation that is
quadratic in the unknown has 300 terms, and with the second one that has three such products has 160."""

_ROWS = 8
"""Of the table that is shown."""

_LIMIT_DIGITS = 10
"""The most digits that are claimed for a limit. More would tell the reader nothing."""

_ROUND_UP = 1.05
"""Rounding to two digits takes off less than a twentieth, so an error times this is never printed too small."""

_NEIGHBOURS = 4
"""Sizes are taken over at least this many terms, since some may vanish."""

_FEWEST_TO_DIVERGE = 20
"""Terms, up to which a series is not judged to diverge: a quarter of them must hold a few neighbours."""

_FACTORIAL_GROWTH = 0.4
"""The least rise in the logarithm of the ratio of terms, as n doubles. A factorial gives log 2, and a power none."""

_FEWEST_TO_OUTGROW = 12
_OUTGROWN = 3
_OUTGROWING = 4
"""Over this many terms, a difference above the second, that has grown by the third as n doubles, is no correction."""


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
    """

    derivative: int
    status: str
    rows: tuple[Mapping[str, Any], ...]
    limit: CheckedComplex | None = None
    limit_error: CheckedReal | None = None
    terms: int = 0
    reason: str = ""


def self_check(
    outer: Outer, contributions: Sequence[Contribution], steps: Sequence[Fraction], asked: int | None, digits: int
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

    Raises
    ------
    UnsupportedError
        If the true terms outgrow the prediction, for then a singularity was missed.
    """
    derivative = leading_order(outer)
    first = _first_round(outer, asked)
    if not contributions:
        return _without_divergence(true_terms(outer, first), derivative)

    later = [] if asked else [order for order in _LATER_ORDERS if order > first]
    for order in (first, *later):
        if order > first and affordable_order(outer, order, _UNASKED_WORK) < order:
            record_cut(f"The self-check did not go on to n = {order}, at its limit on work: --check-terms allows more.")
            break
        progress.report(f"checking {order} true terms")
        terms = true_terms(outer, order)
        with working_precision(FIT_DIGITS + digits):
            comparisons = compared(terms, contributions, derivative, digits)
            verdict = _verdict(comparisons, contributions, steps, outer.step)
        if verdict.is_settled:
            break

    with working_precision(FIT_DIGITS + digits):
        if verdict.status != Status.CONVERGING:
            _refuse_if_outgrown(comparisons)
        last = len(terms) - 1
        spacing = outer.step * max(last // outer.step // _ROWS, 1)
        rows = tuple(comparison.row() for comparison in comparisons if comparison.n % spacing == 0)
    limit, error = _as_printed(verdict)
    return SelfCheck(derivative, verdict.status.value, rows, limit, error, last, _reason(verdict, limit, error, last))


def _usual_order(step: int) -> int:
    return min(_FIRST_TERMS * step, _MOST_FIRST_ORDERS)


def _first_round(outer: Outer, asked: int | None) -> int:
    """The order of its last term."""
    wanted = asked or _usual_order(outer.step)
    order = affordable_order(outer, wanted, _WORK)
    if order < wanted:
        record_cut(f"The self-check stopped at n = {order}, not {wanted}, at its limit on work.")
    return order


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
    if verdict.status != Status.CONVERGING and comparisons[-1].n < _usual_order(step):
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


def _refuse_if_outgrown(comparisons: Sequence[Comparison]) -> None:
    differences = {comparison.n: comparison.difference for comparison in comparisons}
    if len(differences) < _FEWEST_TO_OUTGROW:
        return

    def worst_up_to(n: int) -> float:
        """Over a stretch of terms, because the difference may oscillate."""
        stretch = max(n // 3, _NEIGHBOURS)
        return max(differences.get(n - j, 0) for j in range(stretch))

    early = worst_up_to(max(differences) // 2)
    late = worst_up_to(max(differences))
    if late > _OUTGROWN and (late > _OUTGROWING * early or math.isinf(late)):
        raise UnsupportedError(
            "the true terms outgrow the prediction, so a singularity was missed: name it with --singularity, or "
            "evaluate nearer to the one that is wanted"
        )


def _without_divergence(terms: Sequence[flint.acb], derivative: int) -> SelfCheck:
    """The check of a prediction that the terms do not grow like a factorial."""
    last = len(terms) - 1
    if len(terms) <= _FEWEST_TO_DIVERGE:
        reason = f"The terms up to n = {last} are too few to show whether they grow like a factorial."
        return SelfCheck(derivative, Status.INCONCLUSIVE.value, (), terms=last, reason=reason)
    if _diverges(terms):
        raise UnsupportedError(
            "the terms diverge, but no singularity that was found accounts for it at leading order: "
            "the cause may lie at infinity, or be weaker than its inner problem shows"
        )
    reason = f"The true terms up to n = {last} do not grow like a factorial."
    return SelfCheck(derivative, Status.CONVERGING.value, (), terms=last, reason=reason)


def _diverges(terms: Sequence[flint.acb]) -> bool:
    """Whether the ratio of successive terms doubles as n does, as for a factorial."""
    last = len(terms)

    def size_before(n: int) -> flint.arb:
        neighbours = terms[max(n - _NEIGHBOURS, 0) : n]
        return max(abs(value).lower() for value in neighbours)

    quarter = size_before(last // 4)
    half = size_before(last // 2)
    whole = size_before(last)
    if not (quarter > 0 and half > 0 and whole > 0):
        return False
    # The mean logarithm of the ratio of successive terms, over each stretch.
    early_ratio = (half / quarter).log() / (last / 4)
    late_ratio = (whole / half).log() / (last / 2)
    return bool(late_ratio - early_ratio > _FACTORIAL_GROWTH)
