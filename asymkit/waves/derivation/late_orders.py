"""Sections 5.1 and 5.3: the late-order equation, the singulant, the amplitude, and the divergent eigenvalue."""

import sympy as sp

from asymkit.algebra.expansion import powers_of
from asymkit.algebra.jets import derivative, term
from asymkit.asymptotics.late_orders import Q, chi, n
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement, balanced
from asymkit.waves.derivation.notation import Items, named_coefficients, reporter, sided
from asymkit.waves.equations import B, F, q
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import Fbar, qbar
from asymkit.waves.theory.surface import f


def _at_first_order(general: Statement, order: int) -> sp.Expr:
    """The left side of (5.2b) at n = N, where the earlier terms of the remainder are zero."""
    values = {}
    for unknown in general.unknowns:
        index = unknown.args[1]
        values[unknown] = unknown.xreplace({n: order}) if index == n else 0
    return general.left.xreplace(values)


def late_order(truncation: Truncation, full: bool) -> Step:
    """The model order by order: (5.2a) at O(B^N), and (5.2b) at O(Bⁿ) beyond it."""
    equation = model(truncation)
    order = truncation.order
    # Bᵏ F̄ has F_(n-k) as its coefficient of Bⁿ.
    of_eigenvalue = powers_of(equation.coefficients[Fbar], B)
    eigenvalue_terms = sp.Add(*(value * term(F, n - k) for k, value in of_eigenvalue.items()))
    general = reporter(truncation.equations).late_order(equation.operator(qbar), eigenvalue_terms)

    items: Items
    if full:
        items = ["As n grows, only the terms that are linear in the latest q[n], q[n-1] and q[n-2] count:"]
    else:
        forcing = sided(equation.forcing / B**order)
        first = forcing - _at_first_order(general, order)
        unknowns = tuple(term(u, order) for u in (q.prime(), q, F))
        items = [
            f"Put qbar = B^{order}*q{order} + ... and the same for Fbar. The first order is",
            balanced("first_order", first, unknowns, f),
            f"and the later ones, in which q[m] counts only from m = {order} on, are",
        ]
    items += [general, *named_coefficients(equation.definitions, [general.left, equation.forcing])]
    return Step("late_order", "The late-order equation", tuple(items))


def singulant(truncation: Truncation, full: bool) -> Step:
    """χ, from the largest terms of (5.2b) under the ansatz (5.3). For water χ' = a i F₀² q₀, which gives (5.4a)."""
    late = divergence(truncation.equations)
    write = reporter(truncation.equations)
    items = (
        "Put q[n] = Q*Gamma(n + gamma)/chi^(n + gamma). The largest terms as n grows give",
        write.slope("singulant", late.slope),
        "and chi vanishes at the branch point:",
        write.singulant(late.singulant),
    )
    return Step("singulant", "The singulant", items)


def amplitude(truncation: Truncation, full: bool) -> Step:
    """Q, from the terms of (5.2b) that are smaller by one factor of n: (5.4b)."""
    equations = truncation.equations
    late = divergence(equations)
    # So that a claim may leave χ' and χ'' in its amplitude equation.
    singulant_put_in = {chi.prime(): sided(late.slope), chi.prime(2): sided(derivative(late.slope))}
    items = (
        "The next terms give",
        reporter(equations, singulant_put_in).growth("amplitude", late.growth),
        reporter(equations).amplitude(late.shape),
    )
    return Step("amplitude", "The amplitude", items)


def eigenvalue(truncation: Truncation, full: bool) -> Step:
    """The part of qₙ that the divergence (5.10) of Fₙ forces: (5.11)."""
    late = divergence(truncation.equations)
    items = (
        "If F[n] = delta*Gamma(n + alpha)/Delta^(n + alpha), then q[n] gains the same with Q in place of delta:",
        balanced("induced", sided(late.induced), (Q.prime(), Q), f),
        "The solution that vanishes at the crest is",
        Statement("induced_solution", Q, sided(late.induced_solution), f),
        "The terms of the series also hold a multiple of the homogeneous solution, which jumps at the crest.",
    )
    return Step("eigenvalue", "The divergent eigenvalue", items)
