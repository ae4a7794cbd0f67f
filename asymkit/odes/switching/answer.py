"""The switched term at each ε: found, predicted, measured and compared.

It is the solution that is free of the exponential on the left, less the one that is free of it on the right. Each
line that crosses the axis adds its term to the first and takes it from the second, so the difference at X is the sum
of them all, on whichever side of them X lies. Where a line runs along the axis, above and below stand for left and
right.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from asymkit import progress
from asymkit.algebra.time_limit import time_limit
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.inputs import as_decimal, brief
from asymkit.notation.report import Step
from asymkit.numeric.checked import CheckedReal
from asymkit.numeric.precision import working_precision
from asymkit.odes.measuring import measured
from asymkit.odes.outer import Outer
from asymkit.odes.refusals import breakdowns_as_refusals
from asymkit.odes.switching import report
from asymkit.odes.switching.axis import axis_of, is_symmetric
from asymkit.odes.switching.layout import Layout, layout_of
from asymkit.odes.switching.lines import search
from asymkit.odes.switching.prediction import correct, predict
from asymkit.odes.switching.real_form import RealForm
from asymkit.odes.switching.rows import KEYS, crossing_of, predicted, real_if_it_is
from asymkit.odes.zeros import Point
from asymkit.results import Frozen

_SECONDS = 120
_SQUARED_DIGITS_PER_SECOND = 5
"""For the lines and their leading terms, as for the survey of the late terms. Ordinary equations need a second."""

_TOO_ROUGH = 0.01
"""ε is too large for the prediction if its estimated error is above this share of the amplitude."""

_MARGIN = 3
"""The error is only an estimate, so `measured` disagrees with `corrected` only beyond this many times it."""

_LISTED = 5
"""Values of ε that one warning names."""


@dataclass(frozen=True)
class Answer:
    """What `--eps` adds to an analysis."""

    crossings: tuple[CheckedReal, ...]
    rows: tuple[Mapping[str, Any], ...]
    step: Step
    warnings: tuple[str, ...]
    layout: Layout


def answer(outer: Outer, kinds: Mapping[Point, str | None], digits: int) -> Answer:
    """At the values of ε that the problem was posed with. `kinds` holds the singularities, and the mere obstacles."""
    values = outer.posed.eps
    with time_limit(_SECONDS + digits**2 / _SQUARED_DIGITS_PER_SECOND):
        axis = axis_of(outer, list(kinds))
        symmetric = is_symmetric(outer, axis)
        found = search(outer, axis, [point for point, kind in kinds.items() if kind], symmetric)
        prediction = predict(outer, axis, found.lines, values, digits)
    paired = symmetric and not prediction.runs_along_axis
    is_known = not prediction.may_miss_largest(found.failures)
    if is_known:
        correct(prediction, values, digits)
    warnings = report.warnings(outer, found, prediction, is_known)

    rows: list[dict[str, Any]] = [{} for _ in values]
    with working_precision(prediction.precision):
        crossings = tuple(crossing_of(switch, digits) for switch in prediction.distinct(axis))
        if is_known:
            rows = [predicted(outer, prediction, eps, paired, digits) for eps in values]
    if prediction.switches or prediction.doubts:
        warnings += _measure(outer, rows, prediction.every_crossing(), digits)
    if prediction.switches and is_known:
        with working_precision(prediction.precision):
            warnings += _compare(outer, rows)
    for eps, row in zip(values, rows, strict=True):
        row["eps"] = as_decimal(eps)
    table = tuple(Frozen({key: row.get(key) for key in KEYS}) for row in rows)

    with time_limit(_SECONDS), working_precision(prediction.precision):
        step = report.step(RealForm(outer, axis, paired, digits), prediction, table, warnings)
        layout = layout_of(outer.posed, axis, prediction, paired)
    return Answer(crossings, table, step, tuple(warnings), layout)


def _named(outer: Outer, values: Sequence[Fraction]) -> str:
    listed = ", ".join(map(brief, values[:_LISTED]))
    return f"{outer.small} = {listed}" + (f" and {len(values) - _LISTED} more" if len(values) > _LISTED else "")


def _measure(outer: Outer, rows: Sequence[dict[str, Any]], crossings: Sequence[float], digits: int) -> list[str]:
    """Enter `measured` in each row. Returns a warning for each cause for which it could not be had."""
    failures: dict[str, list[Fraction]] = {}
    for done, (eps, row) in enumerate(zip(outer.posed.eps, rows, strict=True)):
        progress.report(f"solving at {outer.small} = {brief(eps)}", done, len(rows))
        try:
            with breakdowns_as_refusals():
                row["measured"] = real_if_it_is(measured(outer, eps, crossings, digits))
        except (UnsupportedError, ConvergenceError) as error:
            failures.setdefault(str(error), []).append(eps)
    return [f"There is no measured value at {_named(outer, values)}: {cause}." for cause, values in failures.items()]


def _compare(outer: Outer, rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Warnings of where ε is too large, and of where the two routes disagree."""
    too_large = []
    disagreeing = []
    for eps, row in zip(outer.posed.eps, rows, strict=True):
        error = row["left_out"] if row["error"] is None else row["error"]
        if error > _TOO_ROUGH * (row["amplitude"] or 0):
            too_large.append(eps)
        values: list[Any] = [row["corrected"], row.get("measured")]
        if all(value is not None for value in values):
            rounding = sum(abs(value) * mpmath.mpf(10) ** (1 - value.digits) for value in values)
            if abs(values[0] - values[1]) > _MARGIN * error + rounding:
                disagreeing.append(eps)
    warnings = []
    if too_large:
        warnings.append(
            f"At {_named(outer, too_large)}, {outer.small} is too large for the prediction to hold: "
            f"the estimated error is above {_TOO_ROUGH:.0%} of the amplitude."
        )
    if disagreeing:
        warnings.append(
            f"At {_named(outer, disagreeing)}, the measured and the corrected term DISAGREE beyond the estimated "
            "error. A Stokes line may have been missed, so do not rely on the prediction."
        )
    return warnings
