"""The exponential asymptotics of a user's ODE, from the equation to the Stokes constants."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import flint
import sympy as sp

from asymkit import limits
from asymkit.algebra.cuts import recording_cuts
from asymkit.algebra.time_limit import time_limit
from asymkit.asymptotics.corrections import Correction
from asymkit.errors import ConvergenceError
from asymkit.inputs import Number
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedComplex, cleaned, confirm
from asymkit.numeric.precision import working_precision
from asymkit.odes import corrected_report, further_report, report
from asymkit.odes.contributions import Source, source_of
from asymkit.odes.higher_orders import confirmed_corrections
from asymkit.odes.kinds import classify
from asymkit.odes.ladders import correction_steps
from asymkit.odes.outer import Outer
from asymkit.odes.posing import PosedProblem, pose
from asymkit.odes.reading import as_text
from asymkit.odes.refusals import breakdowns_as_refusals, saying_how_read
from asymkit.odes.result import Analysis, LateContribution, LateCorrection
from asymkit.odes.self_check import self_check
from asymkit.odes.singularities import locate
from asymkit.odes.stokes_lines import stokes_lines
from asymkit.odes.survey import Survey
from asymkit.odes.switching.answer import answer
from asymkit.odes.zeros import Point
from asymkit.results import Frozen, record
from asymkit.turns import own_turn

_SECONDS = 30
"""For setting up a problem. The later stages have twice as long. Ordinary equations need a second or two."""

_SQUARED_DIGITS_PER_SECOND = 10
"""The inner series costs the square of the digits, so the survey has more time at this rate."""

_GUARD = 4
"""Digits of the first evaluation beyond those asked for."""

_LOCATION_GUARD = 30
_LOCATION_NOISE = 10
"""A singularity is located to this many more digits, and a part of it that is this far below the last is rounding."""

_PICTURE = 6
"""Stokes lines are traced out to this many times the distance of the furthest singularity that contributes."""


def _confirmed(outer: Outer, first: Source, digits: int, radius: float) -> tuple[Source, LateContribution]:
    """Confirm a contribution by a second evaluation at a higher precision. Returns that one, and its numbers."""
    runs = [first]

    def compute(working: int) -> dict[str, Any]:
        # The survey has already made the first evaluation.
        if working > digits + _GUARD:
            again = source_of(outer, first.sighting, working)
            if not isinstance(again, Source):
                raise ConvergenceError("a contribution vanished at a higher precision")
            runs.append(again)
        found = runs[-1].contribution
        return {
            "singularity": cleaned(first.point.value(), working),
            "chi": found.chi,
            "gamma": flint.acb(BALLS.number(found.gamma)),
            "prefactor": found.prefactor,
            "limit": found.limit,
            "slope": found.slope,
        }

    values = confirm(compute, digits, guard=_GUARD)
    source = runs[-1]
    gamma = source.contribution.gamma
    if not values["gamma"].imag:
        values["gamma"], _ = values["gamma"].parts
    lines = stokes_lines(source.approach, source.contribution.inner.branch, radius)
    exact = Fraction(int(gamma.p), int(gamma.q)) if gamma.is_Rational else None
    return source, LateContribution(**values, gamma_exact=exact, stokes_lines=tuple(lines))


def _with_corrections(entry: LateContribution, found: Sequence[Correction]) -> LateContribution:
    return replace(entry, corrections=tuple(LateCorrection(*part) for part in found))


def _singularity_row(point: Point, kind: str, survey: Survey, digits: int) -> Mapping[str, Any]:
    return Frozen(
        {
            "location": CheckedComplex(cleaned(point.value(), digits + _LOCATION_NOISE), digits),
            "exact": None if point.exact is None else text(point.exact),
            "kind": kind,
            "outcome": str(survey.reasons.get(point, "it contributes")),
        }
    )


def _analyse(posed: PosedProblem, digits: int, check_terms: int | None, cuts: Sequence[str]) -> Analysis:
    """`cuts` is the open record of what the limits cut short."""
    with time_limit(_SECONDS):
        outer = Outer(posed)
        kinds = classify(outer, locate(outer))

    with time_limit(2 * _SECONDS + digits**2 / _SQUARED_DIGITS_PER_SECOND):
        survey = Survey(outer, kinds, digits + _GUARD)
        distances = (abs(source.point.near - complex(outer.at)) for source in survey.sources)
        radius = _PICTURE * max(distances, default=1)
        confirmed = [_confirmed(outer, source, digits, radius) for source in survey.sources]
        steps_in_n = correction_steps(survey.sources)
    # The self-check counts its own work, so that its verdict is the same on every machine.
    contributions = [source.contribution for source, _ in confirmed]
    found = [confirmed_corrections(source, posed.corrections, digits) for source, _ in confirmed]
    check = self_check(outer, contributions, steps_in_n, check_terms, digits + _GUARD, found)
    entries = tuple(_with_corrections(entry, parts) for (_, entry), parts in zip(confirmed, found, strict=True))
    with working_precision(digits + _LOCATION_GUARD):
        rows = tuple(_singularity_row(point, kind, survey, digits) for point, kind in kinds.items() if kind)
        at = CheckedComplex(BALLS.number(outer.at), digits)

    with time_limit(2 * _SECONDS):
        steps = [report.expansion(outer), report.singularities(rows, outer), report.late_orders(outer)]
        for index, (source, entry) in enumerate(confirmed, 1):
            steps.append(report.contribution(outer, source, entry, index, digits))
    at_eps = answer(outer, kinds, digits) if posed.eps else None
    steps += further_report.steps(outer, [source for source, _ in confirmed], entries, digits)
    if cuts:
        steps.append(report.cut_short(cuts))
    steps.append(report.late_terms(outer, entries, check))
    if posed.corrections and entries:
        steps.append(corrected_report.coefficients(outer, entries, check))

    warnings = (*outer.notes, *report.check_warnings(check))
    switched: dict[str, Any] = {}
    if at_eps:
        steps.append(at_eps.step)
        warnings += at_eps.warnings
        switched = {"crossings": at_eps.crossings, "rows": at_eps.rows, "layout": at_eps.layout}
    chosen = {"leading": text(outer.terms[0]), "at": text(outer.at)}
    inputs = record(**(posed.inputs() | chosen), digits=digits)
    by_name = Frozen({step.name: step for step in steps})
    reading = as_text(posed.reading), posed.reading.notation, posed.reading.remarks
    return Analysis(inputs, entries, rows, check, warnings, at, by_name, tuple(cuts), *reading, **switched)


@own_turn()
def analyse(
    equation: Any,
    leading: Any = None,
    *,
    at: Any = None,
    digits: int = 15,
    variable: str | sp.Symbol | None = None,
    small: str | sp.Symbol | None = None,
    unknown: Any = None,
    parameters: Mapping[Any, Any] | None = None,
    functions: Mapping[Any, Any] | None = None,
    singularities: Sequence[Any] | None = None,
    first: Any = None,
    check_terms: int | None = None,
    notation: str | None = None,
    corrections: Number | None = None,
    eps: Number | Iterable[Number] | None = None,
) -> Analysis:
    """The late terms of the expansion u = Σ εⁿ uₙ of one scalar ODE, and the exponentials that they switch on.

    Each argument that is mathematics may be a number, a SymPy object, or text in any notation.

    Parameters
    ----------
    equation
        The equation; or the path of a TOML problem file, or a mapping like one, which the other arguments override.
    leading
        u₀. It is found if its equation is algebraic.
    at
        Where to evaluate the late terms. By default 1, or another simple point if that is singular.
    digits
        Digits of each number, every one checked.
    variable, small, unknown
        Their names. By default the small parameter is eps, and the equation shows the other two, or else the
        variable is x.
    parameters
        Constants, by name.
    functions
        Formulas by name: ``"q"`` for a function of the variable, or ``"g(s)"`` for one of any argument.
    singularities
        Points that cannot be found, to a few digits.
    first
        u₁, for when the late terms depend on its constants of integration.
    check_terms
        How many true terms the self-check computes. By default from 40 to 160, as its verdict needs.
    notation
        One of text, latex, mathematica, matlab and python. By default each text shows its own.
    corrections
        P: each late term is given with every correction up to n^(-P). By default 0, and at most 12.
    eps
        A value of the small parameter from 0.001 to 100, or up to 50 of them, at which to give the switched term.

    Returns
    -------
    Analysis
        The `late_terms`, the `singularities`, the self-`check`, and the `steps` of the derivation. With `eps`, also the
        `crossings` of the Stokes lines and the `switched` term.

    Raises
    ------
    InputError
        If the problem cannot be read, or `at` is a singular point.
    UnsupportedError
        If the equation is outside the method. The message names the condition that failed.
    ConvergenceError
        If the digits could not be confirmed.

    Examples
    --------
    >>> analyse("eps*y' + y^2 = x", "sqrt(x)", digits=8).late_terms[0].prefactor
    -0.31830989
    >>> analyse("eps^2*u'' + u = sech(x)", at=3, eps=0.1, digits=8).switched["corrected"]
    -9.3555418e-6
    """
    digits = limits.DIGITS.check(digits)
    if check_terms is not None:
        check_terms = limits.CHECK_TERMS.check(check_terms)
    with recording_cuts() as cuts, breakdowns_as_refusals():
        with time_limit(_SECONDS):
            posed = pose(
                equation,
                leading=leading,
                at=at,
                singularities=singularities or None,
                first=first,
                variable=variable,
                small=small,
                unknown=unknown,
                parameters=parameters,
                functions=functions,
                notation=notation,
                corrections=corrections,
                eps=eps,
            )
        with saying_how_read(posed):
            return _analyse(posed, digits, check_terms, cuts)
