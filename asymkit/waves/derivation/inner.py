"""Appendix B: the behaviour at the branch point, the inner equation, its recurrence, and matching."""

import sympy as sp

from asymkit.algebra.balance import t
from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.inner import Inner
from asymkit.asymptotics.late_orders import Lambda, Q, chi, gamma, n
from asymkit.asymptotics.report import Reporter
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text
from asymkit.results import Frozen
from asymkit.waves.derivation.notation import reporter
from asymkit.waves.equations import Equations, q, theta
from asymkit.waves.theory.branch_point import (
    amplitude_power,
    branch_point,
    full_inner,
    inner_terms,
    late_gamma,
    local,
    outer_term,
)
from asymkit.waves.theory.late_orders import divergence, fstar
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import leading_factor, model_inner
from asymkit.waves.theory.surface import Hhat, a, f

qhat = Jet("qhat")
"""The coefficients of the inner series."""

exponent = sp.Symbol("p")
limit = sp.Symbol("L")
leading = sp.Symbol("leading")
regular = sp.Symbol("Q_regular")

_SHOWN = 6
"""Coefficients of the inner series that are listed."""


def _inner_problem(truncation: Truncation, full: bool) -> Inner:
    return full_inner(truncation.equations) if full else model_inner(truncation)


def near_branch_point(equations: Equations) -> Reporter:
    """Writes statements in t, which a claim may write as f - a*fstar."""
    return reporter(equations, {f: t + a * fstar})


def local_step(truncation: Truncation, full: bool) -> Step:
    """How each term behaves at the branch point, and γ: (5.5a)."""
    equations = truncation.equations
    order = truncation.order
    near = local(equations)
    write = near_branch_point(equations)
    point = branch_point(equations, order + 1)

    # What the paper's model holds, and the term that forces the order-N model.
    shown = {f"local_{u}": u for u in (term(q, 0), term(q, 1), term(theta, 1), term(theta, order - 1))}
    shown["local_cos"] = sp.cos(term(theta, 0))
    behaviours = []
    for name, left in shown.items():
        behaviours.append(write.statement(name, left, point.near(left), tuple(left.free_symbols)))

    if full:
        last_term = point.near(term(q, order))
    else:
        # The model's own q_N has the same power of t as the full problem's, but another coefficient.
        last_term = leading_factor(model_inner(truncation)) * outer_term(equations, order)
    items: tuple[str | Statement, ...] = (
        "Near the branch point, with t = f - a*fstar, put q0 = c*t^p. Two terms of Bernoulli's equation must "
        "balance while the rest are smaller, which fixes p and c:",
        Statement("exponent", exponent, near.power),
        write.statement("local_balance", sp.exp(Hhat), near.balance, (Hhat,)),
        "To leading order in t,",
        *behaviours,
        write.statement(f"local_q{order}", term(q, order), last_term),
        write.statement("local_singulant", chi, near.branch.scale * t**near.singulant_power),
        write.statement("local_amplitude", Q, Lambda * regular * t ** amplitude_power(equations)),
        "The late terms must reduce to the strength of q0 at n = 0, so",
        write.gamma(late_gamma(equations)),
    )
    values = Frozen({"exponent": near.power, "gamma": late_gamma(equations)})
    return Step("local", "Near the branch point", items, values)


def inner(truncation: Truncation, full: bool) -> Step:
    """The inner variable (B.1a), the size of the solution (B.1b), and the inner equation (B.2)."""
    problem = _inner_problem(truncation, full)
    write = near_branch_point(truncation.equations)
    items = (
        "The series reorders where chi is of order B. There",
        write.inner_variable(problem.branch),
        write.inner_scaling(problem),
        "and U tends to 1 as z grows. With primes for d/dz, the leading terms as B tends to 0 are",
        write.inner_equation(problem.equation),
    )
    return Step("inner", "The inner equation", items)


def recurrence(truncation: Truncation, full: bool) -> Step:
    """The recurrence for the coefficients of (B.3). For the paper's model it is (B.4):

    (5n + 6) q̂ₙ/6 = (5n + 14)(5n + 4) q̂ₙ₋₁/30 - (5n + 3)(5n - 1) q̂ₙ₋₂/50.
    """
    problem = _inner_problem(truncation, full)
    coefficients = tuple(inner_terms(problem, _SHOWN))
    factor = leading_factor(problem)
    listed = [Statement(f"qhat{index}", term(qhat, index), value) for index, value in enumerate(coefficients)]
    lead_in = "Put U = q[0] + q[1]/z + q[2]/z^2 + ... From n = {start} on, with q[m] = 0 for m < 0,"
    items = (
        *reporter(truncation.equations).recurrence(problem.equation, q, lead_in),
        "The first coefficients are",
        *listed,
        f"In the speed over c*t^p, as a series in 1/z, they start at the power {problem.offset}, and carry the factor",
        Statement("leading", leading, factor),
    )
    return Step("recurrence", "The inner recurrence", items, Frozen({"leading": factor, "terms": coefficients}))


def matching(truncation: Truncation, full: bool) -> Step:
    """(B.5), and Λ in place of (5.5b).

    Near the branch point, where χ ~ scale tᵐ, the n-th term has two forms:

        leading c t^p q̂_(n-N)/χⁿ        and        Λ Q_regular t^(p + mγ) Γ(n + γ)/χ^(n + γ).

    They agree as n grows if Λ = leading c L scale^γ/Q_regular, where L = lim q̂_(n-N)/Γ(n + γ).
    """
    equations = truncation.equations
    problem = _inner_problem(truncation, full)
    late = divergence(equations)
    latest = term(qhat, n - problem.offset)
    coefficient = leading_factor(problem) * latest
    outer_limit = coefficient * outer_term(equations, n)
    # The size of the inner solution is leading · c.
    constant = problem.size * limit * problem.branch.scale**gamma / regular
    late_terms = Lambda * late.shape * sp.gamma(n + gamma) / late.singulant ** (n + gamma)  # (3.3a) and (5.3)
    write = reporter(equations, {gamma: late_gamma(equations)})
    items = (
        "In outer variables, the inner series gives the strongest singularity of each term:",
        near_branch_point(equations).statement("outer_limit", term(q, n), outer_limit),
        f"Let L be the limit of {text(latest)}/Gamma(n + gamma), and Q_regular that of "
        f"Q/(Lambda*t^({amplitude_power(equations)})) at the branch point. Then",
        write.statement("matching", Lambda, constant),
        write.statement("late_terms", term(q, n), late_terms),
        "The command asymkit constants evaluates L and Lambda.",
    )
    return Step("matching", "Matching", items)
