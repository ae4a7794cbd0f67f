"""The analysis of a user's ODE as steps with named equations."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import sympy as sp

from asymkit.algebra.balance import t, z
from asymkit.algebra.expansion import Symbols
from asymkit.algebra.jets import Element, Int, Jet, jets_of, term
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import Q, chi, late_order_equation
from asymkit.asymptotics.recurrence import solved_for_latest
from asymkit.asymptotics.switching import switched_on
from asymkit.notation.report import Step, Table
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text
from asymkit.numeric.precision import working_precision
from asymkit.numeric.recognise import recognised, rounded
from asymkit.odes.closed_forms import branch_forms, first_correction
from asymkit.odes.contributions import Contribution
from asymkit.odes.local import U
from asymkit.odes.outer import Outer, tidy
from asymkit.odes.self_check import SelfCheck
from asymkit.results import Frozen

Items = list[str | Statement | Table]


def _given(outer: Outer) -> Mapping[sp.Expr, sp.Expr]:
    """A claim may write the terms by their names or by their closed forms."""
    pairs = (
        (term(outer.u.prime(j), k), value, j)
        for k, value in enumerate(outer.terms[:2])
        for j in range(outer.jets[-1].order + 1)
    )
    return Frozen({jet: value.diff(outer.x, j) for jet, value, j in pairs})


def expansion(outer: Outer) -> Step:
    """The equation, and the first terms."""
    u, x, small, step = outer.u, outer.x, outer.small, outer.step
    items: Items = [
        Statement("equation", collected(outer.equation, [], small), 0, x, tuple(outer.jets)),
        f"The expansion {u} = {u}0 + {text(small**step)}*{u}{step} + ... runs in powers of {text(small**step)}.",
        Statement(f"{u}0", term(u, 0), outer.terms[0], x),
    ]
    if outer.order:
        unknown = term(u, step)
        equation = outer.order_equation(step)
        items.append(
            balanced(
                f"order{step}",
                equation.xreplace({j: 0 for j in equation.atoms(Jet) if j.function not in (unknown, term(u, 0))}),
                jets_of(equation, unknown),
                x,
            )
        )
        solution = (
            outer.problem.first
            if step == 1 and outer.problem.first is not None
            else attempt(lambda: first_correction(outer), 3)
        )
        if solution is not None:
            items += ["One solution of that is", Statement(unknown.name, unknown, solution, x)]
    else:
        terms = ((k, attempt(lambda k=k: outer.term(k), 1.5)) for k in range(step, 3 * step + 1, step))  # type: ignore[misc]
        for index, value in terms:
            if value is None or sp.count_ops(value) > 300:
                break
            items.append(Statement(f"{u}{index}", term(u, index), value, x))
    return Step("expansion", "The expansion", (*items, *outer.notes), Frozen({"step": step}))


def singularities(rows: Sequence[Mapping[str, Any]], outer: Outer) -> Step:
    """What was found, and what became of it."""
    table = Table(
        (outer.x.name, "kind", "outcome"),
        tuple((r["exact"] or str(r["location"]), r["kind"], r["outcome"]) for r in rows),
    )
    return Step("singularities", "Singularities", (table if rows else "There is no singularity in the finite plane.",))


def late_orders(outer: Outer) -> Step:
    """The equations that every branch shares."""
    x, given, ansatz = outer.x, _given(outer), outer.ansatz
    general = late_order_equation(outer.operator, outer.u)
    slope = chi.prime()
    singulant = sp.Add(
        *(tidy(outer.closed(value)) * slope**j for (j,), value in sp.Poly(ansatz.singulant, slope).terms())
    )
    items = (
        "As n grows, the equation at order n is led by",
        Statement("late_order", collected(general, general.atoms(Element)), 0, x, tuple(general.atoms(Element)), given),
        f"Put {outer.u}[n] = Q*Gamma(n + gamma)/chi^(n + gamma). Then",
        Statement("singulant", singulant, 0, x, (slope,), given),
        Statement("amplitude", collected(ansatz.amplitude, [Q.prime(), Q]), 0, x, (Q.prime(), Q), given),
    )
    return Step("late_orders", "Singulant and amplitude", items)


def _inner_items(outer: Outer, found: Contribution, label: str, digits: int) -> Items:
    inner, u = found.inner, outer.u
    with working_precision(60):
        scale, size = (rounded(recognised(value, 40), digits) for value in (found.scale, inner.size))
    equation = type(inner.equation)(rounded(inner.equation.expression, digits), U, inner.equation.first)
    relation = equation.recurrence(U)
    left, right = solved_for_latest(relation, U)
    outside = sp.Add(*(outer.small**k * term(u, k) for k in range(inner.centre) if outer.terms[k] != 0))
    point = found.sighting.route.end
    given = Frozen({outer.x: t + point.exact} if point.exact is not None else {})
    first = [
        rounded(sp.expand(value), digits)
        for value in islice(inner.equation.coefficients(Symbols()), 4 * outer.step + 1)
    ]
    return [
        f"With t = {outer.x} - x0, where x0 = {point}, the terms balance at",
        Statement(f"inner_variable{label}", z, scale * t**found.m / outer.small, outer.x, (), given),
        Statement(f"inner_scaling{label}", u, outside + size * t**inner.power * U, outer.x, (), given),
        "and with primes for d/dz the inner equation is",
        balanced(f"inner{label}", equation.expression, jets_of(equation.expression, U), z),
        *(f"Let {name}[n] be the coefficient of z^-n in {text(value)}." for name, value in relation.auxiliary),
        f"Put U = U[0] + U[1]/z + ... From n = {relation.start} on,",
        Statement(f"recurrence{label}", left, right, None, tuple((left - right).atoms(Element))),
        f"The coefficients start {', '.join(map(text, first))}.",
    ]


def contribution(outer: Outer, found: Contribution, values: Mapping[str, Any], index: int, digits: int) -> Step:
    """One branch from one singularity, from its singulant to the term that it switches on."""
    x, point, label = outer.x, found.sighting.route.end, f"_{index}"
    forms, given = branch_forms(outer, found), _given(outer)
    items: Items = []
    if forms:
        start = point.exact if point.exact is not None else sp.Symbol("x0")
        items += [
            Statement(f"branch{label}", chi.prime(), forms["slope"], x, (), given),
            Statement(
                f"singulant_solution{label}", chi, forms.get("singulant", Int(forms["slope"], start, x)), x, (), given
            ),
            Statement(f"growth{label}", Q.prime(), forms["growth"] * Q, x, (Q.prime(), Q), given),
        ]
    if "shape" in forms:
        items.append(Statement(f"amplitude_solution{label}", Q, sp.Symbol("Lambda") * forms["shape"], x, (), given))
    if not {"singulant", "shape"} <= set(forms):
        items.append(
            "Where no closed form is shown, the values come from quadrature with the branch followed continuously."
        )
    gamma = rounded(found.gamma, digits)
    items += [
        *_inner_items(outer, found, label, digits),
        Statement(f"gamma{label}", sp.Symbol("gamma"), gamma),
        f"The part of U[n]/Gamma(n + gamma) from this branch tends to {values['limit']}.",
        f"At {x} = {text(outer.at)}:",
        Table(("chi", "Q, the prefactor"), ((str(values["chi"]), str(values["prefactor"])),)),
        f"Across a Stokes line, where chi is real and positive, in the direction of rising arg chi, {outer.u} gains",
        Statement(f"switched{label}", Jet(f"{outer.u}_exp"), switched_on(Q, chi, gamma, outer.small), x),
    ]
    return Step(f"contribution{label}", f"Contribution {index}, from {x} = {point}", tuple(items))


def late_terms(outer: Outer, entries: Sequence[Any], check: SelfCheck) -> Step:
    """The summary, and the self-check."""
    name = f"{outer.u}[n]" + "'" * check.derivative
    if not entries:
        return Step(
            "summary",
            "Late terms",
            ("Nothing makes the terms diverge like a factorial, and the true terms bear that out.",),
        )
    rows = tuple(tuple(str(getattr(e, key)) for key in ("singularity", "chi", "gamma", "prefactor")) for e in entries)
    items: Items = [
        f"At {outer.x} = {text(outer.at)}, {outer.u}[n] is asymptotic to the sum of "
        "prefactor*Gamma(n + gamma)/chi^(n + gamma) over",
        Table(("singularity", "chi", "gamma", "prefactor"), rows),
        f"The true {name} beside the prediction ({check.status}):",
        Table(("n", "true", "predicted", "difference"), tuple(tuple(map(str, row.values())) for row in check.rows)),
    ]
    if check.derivative:
        items.append(
            "The terms solve differential equations. A derivative is compared, because it hardly feels their constants."
        )
    return Step("summary", "Late terms", tuple(items))
