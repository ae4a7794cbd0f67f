"""The equations behind the corrections to the late terms of a user's ODE, as steps of the report.

No number depends on them. So each has a time limit, and a sentence stands in for one that cannot be written.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import flint
import sympy as sp

from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.amplitudes import amplitude, amplitude_equations, later_operator
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.further_report import Items, amplitude_items, amplitudes_shown, inner_items
from asymkit.asymptotics.inner_expansion import InnerExpansion
from asymkit.asymptotics.late_orders import Q
from asymkit.asymptotics.linearisation import leading_order
from asymkit.notation.report import Step
from asymkit.numeric.precision import working_precision
from asymkit.numeric.recognise import rounded
from asymkit.odes.amplitude_forms import amplitude_forms
from asymkit.odes.contributions import Source
from asymkit.odes.further_terms import inner_expansion, is_moved
from asymkit.odes.outer import Outer
from asymkit.odes.report import inner_reporter, outer_reporter
from asymkit.odes.result import LateContribution, LateCorrection

_SECONDS = 6
"""For each part of a step. An ordinary one takes less than a second."""

_SECONDS_FOR_ALL = 16
"""For one part of every contribution together."""

_GUARD = 10
"""Working digits beyond those of the coefficients."""


def steps(outer: Outer, sources: Sequence[Source], entries: Sequence[LateContribution], digits: int) -> list[Step]:
    """The further amplitude equations, and then for each contribution their solutions and its further inner terms."""
    most = sp.Rational(outer.posed.corrections)
    if not (most and sources):
        return []
    found = []
    if most >= 1:
        items = _or_apology(partial(equations, outer, most), _SECONDS, "the further amplitude equations")
        found.append(Step("further_amplitudes", "Further amplitude equations", tuple(items)))

    seconds = min(_SECONDS, _SECONDS_FOR_ALL / len(sources))
    for index, (source, entry) in enumerate(zip(sources, entries, strict=True), 1):
        with working_precision(digits + _GUARD):
            ratios = ratios_of(entry.corrections, flint.acb(entry.prefactor), amplitudes_shown(most))
        solved = partial(solutions, outer, source, ratios, index, digits)
        expanded = partial(_inner_terms, source, most, index, digits)
        items = [
            *_or_apology(solved, seconds, f"closed forms of the further amplitudes of contribution {index}"),
            *_or_apology(expanded, seconds, f"the further inner terms of contribution {index}"),
        ]
        found.append(Step(f"further_terms_{index}", f"Further terms of contribution {index}", tuple(items)))
    return found


def _or_apology(write: Callable[[], Items], seconds: float, sought: str) -> Items:
    items = attempt(write, seconds, sought)
    return [f"It was not possible to set out {sought}. No number depends on that."] if items is None else items


def equations(outer: Outer, most: sp.Rational) -> Items:
    """For Q₁, Q₂, ..., which every branch shares."""
    operator, count = later_operator(outer, amplitudes_shown(most))
    return amplitude_items(outer_reporter(outer), amplitude_equations(operator, count), most)


def ratios_of(found: Iterable[Correction | LateCorrection], prefactor: flint.acb, count: int) -> list[flint.acb]:
    """Q₁/Q, Q₂/Q, ... at the point of evaluation. They are the corrections with a whole power and no logarithm."""
    whole = {part.power: part.coefficient for part in found if not part.log}
    return [flint.acb(whole.get(Fraction(k), 0)) / prefactor for k in range(1, count + 1)]


def solutions(outer: Outer, source: Source, ratios: Sequence[flint.acb], index: int, digits: int) -> Items:
    """Closed forms of the further amplitudes of the contribution `index`, for which `ratios` give the constants."""
    if not ratios:
        return []
    operator, count = later_operator(outer, len(ratios))
    forms = amplitude_forms(outer, source, operator, ratios[:count], digits)
    reporter = replace(outer_reporter(outer), label=f"_{index}")
    items: Items = ["On this branch, the further amplitudes are"] if forms else []
    for k, form in enumerate(forms, 1):
        items.append(reporter.statement(f"amplitude{k}_solution", amplitude(k), Q * form.ratio))
        if form.constant is not None:
            items.append(f"where matching gives {reporter.letters.C}{k} = {form.constant}.")
    if len(forms) < count:
        items.append(f"No closed form was found for {amplitude(len(forms) + 1)}. Its value comes from quadrature.")
    return items


def _inner_terms(source: Source, most: sp.Rational, index: int, digits: int) -> Items:
    return inner_terms(source, inner_expansion(source, most), most, index, digits)


def inner_terms(
    source: Source, expansion: InnerExpansion, most: sp.Rational, index: int, digits: int, in_full: bool = False
) -> Items:
    """With their measured coefficients as numbers. If `in_full`, no recurrence is too long."""
    outer = source.approach.problem
    reporter = replace(inner_reporter(outer, source, f"_{index}"), shown=partial(rounded, digits=digits))
    letters = reporter.letters
    items = inner_items(reporter, expansion, most, letters.U, source.approach.number, in_full)
    if is_moved(outer):
        moved = f"A constant of integration in a later term may move the whole solution, and {letters.x0} with it."
        items.insert(0, f"{moved} From here on, {letters.t} is measured from the moved point.")
    if leading_order(outer) and not expansion.is_complete:
        items.append("Nor is a term shown if a constant of integration of the outer terms may enter it.")
    return items
