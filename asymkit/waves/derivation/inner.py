"""The steps from the branch point to the ripple, as named equations."""

import sympy as sp

from asymkit.algebra.balance import t, z
from asymkit.algebra.jets import Element, Int, Jet, jets_of, term
from asymkit.asymptotics.late_orders import Q, chi, n
from asymkit.asymptotics.recurrence import solved_for_latest
from asymkit.asymptotics.switching import smoothing
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.results import Frozen
from asymkit.waves.derivation.outer import HALF, phi, sided
from asymkit.waves.equations import B, q, theta
from asymkit.waves.theory.branch_point import (
    InnerProblem,
    U,
    amplitude_power,
    c,
    full_inner,
    late_gamma,
    local,
    local_terms,
    model_inner,
)
from asymkit.waves.theory.late_orders import G, Lambda, divergence, f, fstar, gamma, multiplier
from asymkit.waves.theory.remainder import Truncation, qbar
from asymkit.waves.theory.surface import Hhat, a

qhat, S, ripple = Jet("qhat"), Jet("S"), Jet("q_ripples")
exponent, limit, leading, jump, conjugate, regular = sp.symbols("p L leading jump cc Q_regular")
_SHOWN = 6

Items = tuple[str | Statement, ...]


def _problem(truncation: Truncation, full: bool) -> InnerProblem:
    return full_inner(truncation.equations) if full else model_inner(truncation)


def _near(name: str, left: sp.Expr, right: sp.Expr, unknowns: tuple[sp.Expr, ...] = ()) -> Statement:
    """A statement in t, which a claim may write as f - a*fstar."""
    return Statement(name, left, sided(right), f, unknowns, Frozen({f: t + a * fstar}))


def local_step(truncation: Truncation, full: bool) -> Step:
    equations, order = truncation.equations, 2 if full else truncation.order
    near, rules = local(equations), local_terms(equations, order + 1)
    inner = _problem(truncation, full)
    shown = {f"local_{u}": u for u in (term(q, 0), term(q, 1), term(theta, 1), term(theta, order - 1))}
    shown["local_cos"] = sp.cos(term(theta, 0))
    first = rules[term(q, order)] if full else inner.leading * _outer_term(truncation, order)
    items: Items = (
        "Near the branch point, with t = f - a*fstar, put q0 = c*t^p. Two terms of Bernoulli's equation must "
        "balance while the rest are smaller, which fixes p and c:",
        Statement("exponent", exponent, near.power),
        _near("local_balance", sp.exp(Hhat), near.balance, (Hhat,)),
        "To leading order in t,",
        *(_near(name, left, rules[left], tuple(left.free_symbols)) for name, left in shown.items()),
        _near(f"local_q{order}", term(q, order), first),
        _near("local_singulant", chi, near.scale * t**near.singulant_power),
        _near("local_amplitude", Q, Lambda * regular * t ** amplitude_power(equations)),
        "The late terms must reduce to the strength of q0 at n = 0, so",
        Statement("gamma", gamma, late_gamma(equations)),
    )
    return Step(
        "local", "Near the branch point", items, Frozen({"exponent": near.power, "gamma": late_gamma(equations)})
    )


def _outer_term(truncation: Truncation, index: int | sp.Expr) -> sp.Expr:
    """What multiplies the inner coefficient u[index] in q[index]."""
    near = local(truncation.equations)
    return c * t**near.power / (near.scale * t**near.singulant_power) ** index


def inner(truncation: Truncation, full: bool) -> Step:
    near, problem = local(truncation.equations), _problem(truncation, full)
    expression, jets = problem.equation.expression, jets_of(problem.equation.expression, U)
    size = problem.leading * B**problem.offset * _outer_term(truncation, problem.offset)
    items = (
        "The series reorders where chi is of order B. There",
        _near("inner_variable", z, near.scale * t**near.singulant_power / B),
        _near("inner_scaling", q if full else qbar, size * U),
        "and U tends to 1 as z grows. With primes for d/dz, the leading terms as B tends to 0 are",
        balanced("inner", expression, jets, z),
    )
    return Step("inner", "The inner equation", items)


def recurrence(truncation: Truncation, full: bool) -> Step:
    problem = _problem(truncation, full)
    relation, terms = problem.equation.recurrence(q), problem.terms(_SHOWN)
    left, right = solved_for_latest(relation, q)
    items: Items = (
        f"Put U = q[0] + q[1]/z + q[2]/z^2 + ... From n = {relation.start} on, with q[m] = 0 for m < 0,",
        Statement("recurrence", left, right, None, tuple((left - right).atoms(Element))),
        "The first coefficients are",
        *(Statement(f"qhat{index}", term(qhat, index), value) for index, value in enumerate(terms)),
        f"In the series for q/(c*t^p) in 1/z they start at the power {problem.offset}, and carry the factor",
        Statement("leading", leading, problem.leading),
    )
    return Step(
        "recurrence", "The inner recurrence", items, Frozen({"leading": problem.leading, "terms": tuple(terms)})
    )


def matching(truncation: Truncation, full: bool) -> Step:
    equations, problem = truncation.equations, _problem(truncation, full)
    near, late, power = local(equations), divergence(equations), late_gamma(equations)
    outer = problem.leading * term(qhat, n - problem.offset) * _outer_term(truncation, n)
    form, given = sp.gamma(n + gamma) / chi ** (n + gamma), Frozen({gamma: power})
    items = (
        "In outer variables, the inner series gives the strongest singularity of each term:",
        _near("outer_limit", term(q, n), outer),
        f"Let L be the limit of qhat[n - {problem.offset}]/Gamma(n + gamma), and Q_regular that of "
        f"Q/(Lambda*t^({amplitude_power(equations)})) at the branch point. Then",
        Statement("matching", Lambda, sided(problem.leading * limit * c * near.scale**gamma / regular), f, (), given),
        Statement(
            "late_terms", term(q, n), Lambda * sided(late.shape * form.xreplace({chi: late.singulant})), f, (), given
        ),
        "The command asymkit constants evaluates L and Lambda.",
    )
    return Step("matching", "Matching", items)


def smoothing_step(truncation: Truncation, full: bool) -> Step:
    layer = smoothing(B)
    items = (
        "Cut the series at its least term, and write the remainder for a = 1 as S*Q*exp(-chi/B)/B^gamma. Near "
        "the Stokes line, arg_chi = 0, with a prime for the derivative in arg_chi,",
        Statement("smoothing", S.prime(), layer.rate, sp.Symbol("arg_chi")),
        "so across a layer whose width is of order sqrt(B), S gains",
        Statement("jump", jump, layer.jump),
    )
    return Step("smoothing", "Stokes smoothing", items)


def ripples_step(truncation: Truncation, full: bool) -> Step:
    late, given = divergence(truncation.equations), Frozen({gamma: late_gamma(truncation.equations)})
    poles = sp.denom(sp.together(multiplier().xreplace({next(iter(multiplier().atoms(Int))): 0})))
    items: list[str | Statement] = [
        "From crest to trough the ripple gains the phase",
        Statement("phase", G, Int(collected(late.phase, [B]), 0, HALF), phi),
        "It must be the same at both troughs, which fixes S. With cc for the complex conjugate, from a = -1,",
        Statement("ripple", ripple, multiplier() * Q * sp.exp(-chi / B) / B**gamma + conjugate, phi, (), given),
        "This fails at the resonances, where",
        Statement("resonance", poles, 0, phi, (G,)),
    ]
    if not full:
        items += [
            "The solutions for a = 1 and a = -1 each hold one of the two terms, so their mean holds",
            Statement("model_ripple", qbar, ripple / 2, phi),
        ]
    return Step("ripples", "The periodic ripple", tuple(items))


def eigenvalue(truncation: Truncation, full: bool) -> Step:
    late = divergence(truncation.equations)
    items = (
        "If F[n] = delta*Gamma(n + alpha)/Delta^(n + alpha), then q[n] gains the same with Q in place of delta:",
        balanced("induced", -sided(late.induced), (Q.prime(), Q), f),
        "The solution that vanishes at the crest is",
        Statement("induced_solution", Q, sided(late.induced_solution), f),
        "The terms of the series also hold a multiple of the homogeneous solution, which jumps at the crest.",
    )
    return Step("eigenvalue", "The divergent eigenvalue", items)
