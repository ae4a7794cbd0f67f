"""The analysis of a user's ODE as steps: the method's statements, with this problem's closed forms and numbers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import sympy as sp

from asymkit.algebra.expansion import Symbols
from asymkit.algebra.jets import Int, Jet, jets_of, term
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import Q, chi, factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.letters import letters_for
from asymkit.asymptotics.linearisation import late_operator, leading_order
from asymkit.asymptotics.report import Reporter
from asymkit.asymptotics.switching import exponential_term, smoothing
from asymkit.notation.report import Step, Table
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text
from asymkit.numeric.recognise import rounded
from asymkit.odes.closed_forms import branch_forms
from asymkit.odes.contributions import Source
from asymkit.odes.first_correction import first_correction
from asymkit.odes.outer import Outer, tidy
from asymkit.odes.posing import PosedProblem
from asymkit.odes.reading import as_text
from asymkit.odes.self_check import SelfCheck
from asymkit.odes.verdict import Status
from asymkit.results import Frozen

Items = list[str | Statement | Table]

_TERMS_SHOWN = 3
"""Of the outer series, after the leading order."""

_COEFFICIENTS_SHOWN = 4
"""Of an inner series, after the first."""

_LONGEST_TERM = 300
"""Operations in a closed form that is still worth reading."""

_TERM_SECONDS = 1.5
_CORRECTION_SECONDS = 3
"""For closed forms that are only shown, and on which no number depends."""

_NOTATIONS = {
    "text": "plain text",
    "latex": "LaTeX",
    "mathematica": "Mathematica",
    "matlab": "MATLAB",
    "python": "Python",
}

_BY_QUADRATURE = "Where no closed form is shown, the values come from quadrature with the branch followed continuously."


def outer_reporter(outer: Outer) -> Reporter:
    """A claim may write the first two terms by their names or by their closed forms."""
    given = {}
    for index, value in enumerate(outer.terms[:2]):
        for j in range(outer.highest + 1):
            jet = term(outer.unknown.prime(j), index)
            given[jet] = value.diff(outer.variable, j)
    return Reporter(outer, given=Frozen(given))


def inner_reporter(outer: Outer, source: Source, label: str) -> Reporter:
    """A claim may write t as x less the singularity, if that is known exactly."""
    exact = source.point.exact
    given = {} if exact is None else {outer.variable: letters_for(outer).t + exact}
    return Reporter(outer, label=label, given=Frozen(given))


def how_read(posed: PosedProblem) -> list[str]:
    """Sentences that say how the equation was read."""
    found = posed.reading
    source = _NOTATIONS[found.notation]
    sentence = f"From {source}, the equation for {posed.unknown}({posed.variable}) was read as {as_text(found)}."
    return [sentence, *(f"Here {remark}." for remark in found.remarks)]


def expansion(outer: Outer) -> Step:
    """The equation, and the first terms."""
    u = outer.unknown
    power = text(outer.small**outer.step)
    equation = collected(outer.equation, [], outer.small)
    later = _equation_of_first_correction(outer) if leading_order(outer) else _next_terms(outer)
    items = (
        *how_read(outer.posed),
        Statement("equation", equation, 0, outer.variable, tuple(outer.jets)),
        f"The expansion {u} = {u}0 + {power}*{u}{outer.step} + ... runs in powers of {power}.",
        Statement(f"{u}0", term(u, 0), outer.terms[0], outer.variable),
        *later,
        *outer.notes,
    )
    return Step("expansion", "The expansion", items, Frozen({"step": outer.step}))


def _next_terms(outer: Outer) -> Items:
    """Where the terms solve algebraic equations: the next few, as long as they are quick to find and short."""
    items: Items = []
    for k in range(1, _TERMS_SHOWN + 1):
        index = k * outer.step
        name = term(outer.unknown, index)
        value = attempt(partial(outer.term, index), _TERM_SECONDS, f"a closed form of {name}")
        if value is None or sp.count_ops(value) > _LONGEST_TERM:
            break
        items.append(Statement(name.name, name, value, outer.variable))
    return items


def _equation_of_first_correction(outer: Outer) -> Items:
    """Where the terms solve differential equations: that of the first one, and a solution if one is found."""
    correction = term(outer.unknown, outer.step)
    equation = outer.order_equation(outer.step)
    # The orders between u₀ and the correction are zero.
    kept = (term(outer.unknown, 0), correction)
    skipped = {jet: 0 for jet in equation.atoms(Jet) if jet.function not in kept}
    unknowns = jets_of(equation, correction)
    items: Items = [balanced(f"order{outer.step}", equation.xreplace(skipped), unknowns, outer.variable)]
    if outer.step == 1 and outer.posed.first is not None:
        solution = outer.posed.first
    else:
        solution = attempt(lambda: first_correction(outer), _CORRECTION_SECONDS, f"a closed form of {correction}")
    if solution is not None:
        items += ["One solution of that is", Statement(correction.name, correction, solution, outer.variable)]
    return items


def singularities(rows: Sequence[Mapping[str, Any]], outer: Outer) -> Step:
    """What was found, and what became of it."""
    if not rows:
        return Step("singularities", "Singularities", ("There is no singularity in the finite plane.",))
    cells = []
    for row in rows:
        location = row["exact"] or str(row["location"])
        cells.append((location, row["kind"], row["outcome"]))
    table = Table((outer.variable.name, "kind", "outcome"), tuple(cells))
    return Step("singularities", "Singularities", (table,))


def _factorial_over_power(outer: Outer) -> str:
    gamma = letters_for(outer).gamma
    return f"Gamma(n + {gamma})/chi^(n + {gamma})"


def late_orders(outer: Outer) -> Step:
    """The equations that every branch shares."""
    reporter = outer_reporter(outer)
    ansatz = factorial_over_power(outer)
    slope = chi.prime()
    singulant = sp.S.Zero
    for j, coefficient in enumerate(in_powers_of_slope(ansatz.singulant)):
        singulant += tidy(outer.closed(coefficient)) * slope**j
    unknowns = (Q.prime(), Q)
    amplitude = collected(ansatz.amplitude, list(unknowns))
    items = (
        "As n grows, the equation at order n is led by",
        reporter.late_order(late_operator(outer)),
        f"Put {outer.unknown}[n] = Q*{_factorial_over_power(outer)}. Then",
        reporter.statement("singulant", singulant, sp.S.Zero, (slope,)),
        reporter.statement("amplitude", amplitude, sp.S.Zero, unknowns),
    )
    return Step("late_orders", "Singulant and amplitude", items)


def _outer_items(outer: Outer, source: Source, label: str) -> Items:
    """χ and Q on this branch, as far as they have closed forms."""
    reporter = replace(outer_reporter(outer), label=label)
    forms = branch_forms(outer, source)
    if forms is None:
        return [_BY_QUADRATURE]
    singulant = forms.singulant
    if singulant is None:
        start = reporter.letters.x0 if source.point.exact is None else source.point.exact
        singulant = Int(forms.slope, start, outer.variable)
    items: Items = [
        reporter.slope("branch", forms.slope),
        reporter.singulant(singulant),
        reporter.growth("growth", forms.growth),
    ]
    if forms.shape is not None:
        items.append(reporter.amplitude(forms.shape))
    if forms.singulant is None or forms.shape is None:
        items.append(_BY_QUADRATURE)
    return items


def _inner_items(outer: Outer, source: Source, label: str, digits: int) -> Items:
    """The inner problem, with its measured coefficients as numbers."""

    def number(coefficient: sp.Expr) -> sp.Expr:
        return rounded(source.approach.number(coefficient), digits)

    point = source.point
    letters = letters_for(outer)
    U = letters.U
    reporter = inner_reporter(outer, source, label)
    inner = source.contribution.inner
    branch = replace(inner.branch, scale=number(inner.branch.scale))
    equation = replace(inner.equation, expression=rounded(inner.equation.expression, digits))
    count = _COEFFICIENTS_SHOWN * outer.step + 1
    coefficients = islice(inner.equation.coefficients(Symbols()), count)
    shown = [rounded(sp.expand(value), digits) for value in coefficients]
    listed = ", ".join(map(text, shown))
    return [
        f"With {letters.t} = {outer.variable} - {letters.x0}, where {letters.x0} = {point}, the terms balance at",
        reporter.inner_variable(branch),
        reporter.inner_scaling(replace(inner, size=number(inner.size))),
        f"and with primes for d/d{letters.z} the inner equation is",
        reporter.inner_equation(equation),
        *reporter.recurrence(equation, U, f"Put {U} = {U}[0] + {U}[1]/{letters.z} + ... From n = {{start}} on,"),
        f"The coefficients start {listed}.",
        reporter.gamma(rounded(source.contribution.gamma, digits)),
    ]


def contribution(outer: Outer, source: Source, entry: Any, index: int, digits: int) -> Step:
    """One branch from one singularity, from its singulant to the term that it switches on.

    `entry` holds its checked numbers, and `index` is its place among the contributions, from 1.
    """
    u = outer.unknown
    x = outer.variable
    label = f"_{index}"
    letters = letters_for(outer)
    gamma = rounded(source.contribution.gamma, digits)
    switched = exponential_term(smoothing(outer.small).jump, gamma, outer.small)
    items = (
        *_outer_items(outer, source, label),
        *_inner_items(outer, source, label, digits),
        f"The part of {letters.U}[n]/Gamma(n + {letters.gamma}) from this branch tends to {entry.limit}.",
        f"At {x} = {text(outer.at)}:",
        Table(("chi", "Q, the prefactor"), ((str(entry.chi), str(entry.prefactor)),)),
        f"Across a Stokes line, where chi is real and positive, in the direction of rising arg chi, {u} gains",
        Statement(f"switched{label}", Jet(f"{u}_exp"), switched, x),
    )
    values = Frozen({"inner_start": rounded(source.contribution.inner.equation.first, digits)})
    return Step(f"contribution{label}", f"Contribution {index}, from {x} = {source.point}", items, values)


def cut_short(sentences: Sequence[str]) -> Step:
    """What the limits on time and work have left out."""
    return Step("cut_short", "What a limit cut short", tuple(sentences))


def _cells(values: Iterable[Any]) -> tuple[str, ...]:
    return tuple(map(str, values))


def late_terms(outer: Outer, entries: Sequence[Any], check: SelfCheck) -> Step:
    """The summary, and the self-check."""
    if not entries:
        sentence = "Nothing was found that makes the terms diverge like a factorial."
        return Step("summary", "Late terms", (sentence, check.reason))
    keys = ("singularity", "chi", letters_for(outer).gamma.name, "prefactor")
    rows = tuple(_cells([entry.singularity, entry.chi, entry.gamma, entry.prefactor]) for entry in entries)
    comparisons = tuple(_cells(row.values()) for row in check.rows)
    primes = "'" * check.derivative
    compared = f"{outer.unknown}[n]{primes}"
    items: Items = [
        f"At {outer.variable} = {text(outer.at)}, {outer.unknown}[n] is asymptotic to the sum of "
        f"prefactor*{_factorial_over_power(outer)} over",
        Table(keys, rows),
        f"The true {compared} beside the prediction ({check.status}):",
        Table(("n", "true", "predicted", "difference"), comparisons),
    ]
    if check.derivative:
        items.append(
            "The terms solve differential equations. A derivative is compared, because it hardly feels their constants."
        )
    items += check_warnings(check) or [check.reason]
    is_contradicted = check.status == Status.CONTRADICTED
    title = "Late terms: CONTRADICTED by the self-check" if is_contradicted else "Late terms"
    return Step("summary", title, tuple(items))


def check_warnings(check: SelfCheck) -> list[str]:
    """What the user must be told of a self-check that has not passed."""
    if check.status == Status.CONTRADICTED:
        advice = "A contribution is missing or wrong, so do not rely on them."
        return [f"The self-check CONTRADICTS the predicted late terms. {check.reason} {advice}"]
    if check.status == Status.INCONCLUSIVE:
        advice = "Ask for more terms with --check-terms, or evaluate at another point, nearer to the singularity."
        return [f"The self-check is inconclusive, so the late terms are not confirmed. {check.reason} {advice}"]
    return []
