"""The switched term as a step of the report, and what the user must be told of the lines that it leaves out."""

from collections.abc import Mapping, Sequence
from typing import Any

from asymkit.algebra.jets import Jet
from asymkit.notation.report import Step, Table
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text
from asymkit.odes.outer import Outer
from asymkit.odes.switching.axis import Axis, is_real
from asymkit.odes.switching.lines import Search
from asymkit.odes.switching.prediction import Prediction
from asymkit.odes.switching.real_form import RealForm
from asymkit.odes.switching.rows import ABOUT_CORRECTED, THREE_WAYS, crossing_of

_TITLE = "The switched term"


def step(form: RealForm, prediction: Prediction, rows: Sequence[Mapping[str, Any]], warnings: Sequence[str]) -> Step:
    """The lines, the leading term as a formula, and the table."""
    outer = form.outer
    x = outer.variable
    items: list[str | Statement | Table] = [*_extent(outer, form.axis)]
    if not prediction.switches or rows[0]["leading"] is None:
        return Step("switched", _TITLE, (*items, _table(outer, rows, THREE_WAYS), *warnings))

    name = Jet(f"{outer.unknown}_switched")
    sides = ("above the axis", "below") if prediction.runs_along_axis else ("on the left", "on the right")
    items += [
        *_lines(form, prediction),
        f"Let {name} be the solution that is free of the exponential {sides[0]}, less the one that is free of it "
        f"{sides[1]}.",
    ]
    in_x = form.along_axis(prediction.switches)
    if in_x is not None:
        items += [f"To leading order, for real {x},", Statement("switched_term", name, in_x, x)]
    items += [
        f"To leading order, at {x} = {text(outer.at)},",
        Statement("switched_value", name, form.at_point(prediction.switches)),
        "The first two values below are predicted. The third comes from solving the equation.",
        _table(outer, rows, THREE_WAYS),
    ]
    if not prediction.no_corrections:
        items += [
            "The corrected term has this amplitude and estimated error, and takes this many corrections, up to this "
            f"power of {outer.small}.",
            _table(outer, rows, ABOUT_CORRECTED),
        ]
    return Step("switched", _TITLE, (*items, *warnings))


def _extent(outer: Outer, axis: Axis) -> list[str]:
    """Where the real axis ends, if it does."""
    ends = [str(point) for point in axis.points if point.near.real in (axis.low, axis.high) and is_real(point.near)]
    if not ends:
        return []
    return [f"The real axis is followed only as far as {outer.variable} = {' and '.join(ends)}, where it is singular."]


def _lines(form: RealForm, prediction: Prediction) -> list[str | Table]:
    """Each active line, once."""
    switches = prediction.switches
    if prediction.runs_along_axis:
        points = " and ".join(dict.fromkeys(str(switch.line.point) for switch in switches))
        return [f"The Stokes line from {form.outer.variable} = {points} runs along the real axis."]
    cells = []
    for switch in sorted(switches, key=lambda switch: switch.best.crossing):
        crossing = crossing_of(switch, form.digits)
        cells.append((str(switch.line.point), str(crossing), "right" if switch.line.weight > 0 else "left"))
    conjugates = ", each with its conjugate" if form.paired else ""
    header = ("singularity", "crossing", "arg chi rises to the")
    return [f"These active Stokes lines cross the real axis{conjugates}.", Table(header, tuple(dict.fromkeys(cells)))]


def _table(outer: Outer, rows: Sequence[Mapping[str, Any]], keys: Sequence[str]) -> Table:
    cells = tuple(tuple("-" if row[key] is None else str(row[key]) for key in ("eps", *keys)) for row in rows)
    return Table((outer.small.name, *keys), cells)


def warnings(outer: Outer, found: Search, prediction: Prediction, is_known: bool) -> list[str]:
    """Of what the prediction leaves out. `is_known` says that the largest term is not among that."""
    x = outer.variable
    sentences = []
    for point, error in found.failures.items():
        sentences.append(f"The Stokes lines from {x} = {point} could not be followed, and are left out: {error}.")
    for line, reason in prediction.doubts:
        kind = "A weaker" if prediction.is_weaker(line) else "A"
        sentences.append(f"{kind} Stokes line from {x} = {line.point} meets the real axis, but is left out: {reason}.")
    for point in found.repeating:
        if any(switch.line.point is point for switch in prediction.switches):
            sentences.append(
                f"The singularity at {x} = {point} is one of an endless row along the real axis, and each switches on "
                "a term. Only this one, the nearest, is counted."
            )
    if not is_known:
        sentences.append("There is no leading or corrected value, since the largest term may be one that is left out.")
    elif not prediction.switches:
        sentences.append(
            "No active Stokes line meets the real axis, so nothing is switched on along it, and nothing was measured."
        )
    if prediction.no_corrections:
        sentences.append(f"There is no corrected value: {prediction.no_corrections}.")
    return list(dict.fromkeys(sentences))
