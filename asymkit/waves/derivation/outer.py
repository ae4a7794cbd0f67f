"""The steps from the governing equations to the late-order amplitude, as named equations."""

from collections.abc import Iterable

import sympy as sp

from asymkit.algebra.expansion import Definitions, expand_in, multiplied_out, needed, powers_of
from asymkit.algebra.jets import Element, Int, Jet, derivative, jets_of, linearise, solve_linear, term
from asymkit.asymptotics.late_orders import Q, chi, late_order_equation, n
from asymkit.notation.report import Step
from asymkit.notation.statements import Statement, balanced, defining
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text
from asymkit.results import Frozen
from asymkit.waves.equations import B, F, H, q, theta, x_phi, y, y_phi
from asymkit.waves.theory.energy import energy_condition, energy_remainder
from asymkit.waves.theory.late_orders import Lambda, divergence, f, fstar
from asymkit.waves.theory.remainder import (
    UNKNOWNS,
    Fbar,
    Linear,
    Truncation,
    angle_remainder,
    model,
    qbar,
    remainder,
    thetabar,
    xi_bern,
    xi_int,
)
from asymkit.waves.theory.surface import Hhat, a, either_side, surface

phi, energy, unit, xi_en, k = sp.symbols("phi E E_hw xi_en k")
R, x, plus, minus = Jet("R"), Jet("x"), Jet("qbar_plus"), Jet("qbar_minus")
HALF = sp.S.Half


def sided(expression: sp.Expr) -> sp.Expr:
    """An expression for a = 1 written for a = ±1, whose branch point is a f*."""
    return either_side(expression).xreplace({fstar: a * fstar})


def _named(definitions: Definitions, expressions: Iterable[sp.Expr]) -> list[str | Statement]:
    used = [(name, sided(value)) for name, value in needed(definitions, expressions)]
    return ["The named coefficients of products are:", *defining(tuple(used), f)] if used else []


def _linear(name: str, equation: Linear, right: sp.Expr) -> Statement:
    unknowns = tuple(equation.coefficients)
    return Statement(name, collected(sided(equation.left), unknowns, B), sided(right), f, unknowns)


def _over_period(integrand: sp.Expr) -> sp.Expr:
    return Int(integrand, -HALF, HALF)


def _energy(name: str, density: sp.Expr, truncation: Truncation) -> Statement:
    return Statement(
        name, energy, _over_period(density) / unit, phi, (), Frozen({unit: truncation.equations.energy_unit})
    )


def _dispersion(truncation: Truncation) -> sp.Expr:
    """F² for a small wave with k crests in a period: θ = sin 2πkφ has the transform cos 2πkφ."""
    derived = surface(truncation.equations)
    linear = linearise(derived.bernoulli, {q: qbar, theta: thetabar})
    flat = linear.xreplace({j: int(j == q) for u in (q, theta) for j in jets_of(linear, u)})
    speed = derived.speed.diff(H).xreplace({H: 0})
    waves = {qbar: speed * sp.cos(2 * sp.pi * k * phi), thetabar: sp.sin(2 * sp.pi * k * phi)}
    relation = flat.xreplace({j: wave.diff(phi, j.order) for u, wave in waves.items() for j in jets_of(flat, u)})
    square = sp.Dummy()
    return sp.factor(solve_linear(sp.expand(relation / waves[thetabar]).subs(F**2, square), square))


def governing(truncation: Truncation, full: bool) -> Step:
    equations = truncation.equations
    derived = surface(equations)
    density = collected(derived.energy * equations.energy_unit, [B])
    items = (
        "A prime is d/dphi on the surface and d/df off it. H is the Hilbert transform of theta.",
        Statement("elevation", y, derived.elevation, phi),
        Statement("bernoulli", collected(derived.bernoulli, [B]), 0, phi, (q.prime(), theta.prime(), theta.prime(2))),
        Statement("boundary_integral", equations.boundary_integral, 0, phi, (H,)),
        _energy("energy", density, truncation),
        Statement(
            "speed",
            x.prime() ** 2 + y.prime() ** 2,
            sp.expand((x_phi**2 + y_phi**2).rewrite([sp.sin, sp.cos], sp.exp)),
            phi,
            (x.prime(),),
        ),
        "A small wave with k crests in a period has",
        Statement("dispersion", F**2, _dispersion(truncation), phi, (F,)),
        "Off the surface, with a = 1 above it and a = -1 below, the Hilbert integral Hhat is analytic:",
        Statement("continued", sided(derived.continued), 0, f, (Hhat,)),
    )
    return Step("governing", "Governing equations", items)


def orders(truncation: Truncation, full: bool) -> Step:
    equations, count = truncation.equations, 3 if full else truncation.order
    derived = surface(equations)
    density = derived.energy * equations.energy_unit
    expansion = expand_in([derived.bernoulli, equations.boundary_integral, density], B, [*UNKNOWNS, H], count - 1)
    items: list[str | Statement] = ["Put q = q0 + B*q1 + ..., and the same for theta, F and H."]
    for index, (bernoulli, boundary, integrand) in enumerate(expansion.orders):
        latest = [term(u, index) for u in (q.prime(), q, theta, F)]
        named = [name for name, _ in expansion.definitions]
        own = [*latest, *(name for name in named if bernoulli.has(name))]
        level = _over_period(collected(integrand, latest))
        items += [
            balanced(f"bernoulli{index}", bernoulli, own, phi)
            if index
            else Statement("bernoulli0", bernoulli, 0, phi, (latest[0],)),
            Statement(f"boundary_integral{index}", boundary, 0, phi, (term(H, index),)),
            Statement(f"energy{index}", level, 0, phi, (*latest, *(name for name in named if integrand.has(name))))
            if index
            else _energy("energy0", integrand, truncation),
        ]
    if expansion.named:
        legend = "; ".join(f"{name}: {text(value)}" for name, value in expansion.named)
        items.append(f"A name with the index n is the coefficient of B^n in its product. {legend}.")
    items += _named(expansion.definitions, [e for order in expansion.orders for e in order])
    return Step("orders", "Order by order", tuple(items))


def remainder_step(truncation: Truncation, full: bool) -> Step:
    equations = truncation.equations
    exact, derived = remainder(equations), surface(equations)
    leftovers = (xi_bern, *(xi_int.prime(j) for j in range(3)))
    items = (
        "Here q, theta and F stand for the series cut after N terms, and qbar, thetabar and Fbar for the "
        "remainders. The cut series leaves over",
        Statement("leftover_bernoulli", xi_bern, derived.bernoulli, f),
        Statement("leftover_integral", xi_int, sided(derived.continued), f),
        "Squares of the remainders and the Hilbert integral of thetabar are exponentially smaller. Without them,",
        Statement("angle_remainder", thetabar, sided(sp.expand(angle_remainder(equations))), f),
        _linear("remainder_exact", exact, R),
        Statement("forcing", R, collected(sided(exact.forcing), leftovers), f, (R, *leftovers)),
        "With the series put into the coefficients, as far as they affect the ripple at leading order:",
        _linear("remainder", model(Truncation(equations=equations)), R),
    )
    return Step("remainder", "The remainder equation", items)


def model_step(truncation: Truncation, full: bool) -> Step:
    if full:
        return Step("model", "The model", ("The full problem has no model: choose an order N.",))
    equation = model(truncation)
    kept = (
        "The whole of the forcing at O(B^N)"
        if truncation.whole_forcing
        else "The term of the forcing that grows fastest with N"
    )
    items = (
        f"{kept} is kept, with N = {truncation.order}.",
        Statement("model_forcing", R, collected(sided(equation.forcing), [B]), f),
        _linear("model", equation, collected(equation.forcing, [B])),
        *_named(equation.definitions, [equation.left, equation.forcing]),
    )
    return Step("model", f"The order-{truncation.order} model", items)


def _mean(expression: sp.Expr) -> sp.Expr:
    """The mean of an expression in q̄ over a = ±1."""
    sides = (
        sided(expression).xreplace({a: sign, **{j: u.prime(j.order) for j in jets_of(expression, qbar)}})
        for sign, u in ((1, plus), (-1, minus))
    )
    return multiplied_out(sp.Add(*sides) / 2)


def energy_step(truncation: Truncation, full: bool) -> Step:
    linear, condition = energy_remainder(truncation), energy_condition(truncation)
    unknowns = tuple(linear.coefficients)
    integrand = sp.Add(*(sp.factor(value) * unknown for unknown, value in linear.coefficients.items()))
    items: list[str | Statement] = [
        "The energy is held fixed. With each coefficient at its first order in B, and xi_en for what the cut "
        "series leaves over:",
        Statement("energy_remainder", _over_period(integrand), -xi_en, phi, (*unknowns, xi_en)),
    ]
    if not full:
        turn = angle_remainder(truncation.equations).diff(qbar).xreplace({q: term(q, 0)})
        both = (*(u.prime(j) for u in (plus, minus) for j in (1, 0)), Fbar)
        left, forcing = _mean(condition.left), sp.factor(condition.forcing)
        parts = [sp.factor(left.diff(Fbar)) * Fbar]
        for up, down in zip(both[:2], both[2:4], strict=True):
            parts += [
                sp.Mul(sp.factor(left.diff(up) + sign * left.diff(down)), HALF, up + sign * down) for sign in (1, -1)
            ]
        left = sp.Add(*parts)
        items += [
            Statement("energy_forcing", xi_en, _over_period(-forcing), phi),
            "On the surface each remainder is the mean of those for a = 1 and a = -1. In thetabar' only the "
            "derivative of the fast factor is kept.",
            Statement("mean_speed", qbar, _mean(qbar), phi),
            Statement("mean_angle", thetabar, _mean(turn * qbar), phi),
            Statement("mean_angle_slope", thetabar.prime(), _mean(turn * qbar.prime()), phi),
            Statement("energy_condition", _over_period(left), _over_period(forcing), phi, both),
        ]
    return Step("energy", "The energy condition", tuple(items))


def late_order(truncation: Truncation, full: bool) -> Step:
    equation, order = model(truncation), truncation.order
    eigenvalue = sp.Add(*(v * term(F, n - p) for p, v in powers_of(equation.coefficients[Fbar], B).items()))
    general = sided(late_order_equation(equation.operator(qbar), q) + eigenvalue)
    unknowns = tuple(general.atoms(Element))
    items: list[str | Statement] = []
    if full:
        items.append("As n grows, only the terms that are linear in the latest q[n], q[n-1] and q[n-2] count:")
    else:
        first = general.xreplace({u: u.xreplace({n: order}) if u.args[1] == n else 0 for u in unknowns})
        own = tuple(term(u, order) for u in (q.prime(), q, F))
        items += [
            f"Put qbar = B^{order}*q{order} + ... and the same for Fbar. The first order is",
            balanced("first_order", sided(equation.forcing / B**order) - first, own, f),
            f"and the later ones, in which q[m] counts only from m = {order} on, are",
        ]
    items.append(Statement("late_order", collected(general, unknowns), 0, f, unknowns))
    items += _named(equation.definitions, [general, equation.forcing])
    return Step("late_order", "The late-order equation", tuple(items))


def singulant(truncation: Truncation, full: bool) -> Step:
    late = divergence(truncation.equations)
    items = (
        "Put q[n] = Q*Gamma(n + gamma)/chi^(n + gamma). The largest terms as n grows give",
        Statement("singulant", chi.prime(), sided(late.slope), f),
        "and chi vanishes at the branch point:",
        Statement("singulant_solution", chi, sided(late.singulant), f),
    )
    return Step("singulant", "The singulant", items)


def amplitude(truncation: Truncation, full: bool) -> Step:
    late = divergence(truncation.equations)
    given = Frozen({chi.prime(1 + j): sided(derivative(late.slope, j)) for j in (0, 1)})
    items = (
        "The next terms give",
        Statement("amplitude", Q.prime(), sided(late.growth) * Q, f, (Q.prime(), Q), given),
        Statement("amplitude_solution", Q, Lambda * sided(late.shape), f),
    )
    return Step("amplitude", "The amplitude", items)
