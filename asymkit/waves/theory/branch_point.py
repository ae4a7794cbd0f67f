"""Near the branch point f*, with t = f - f*: the local behaviour, γ, and the inner equations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice

import sympy as sp

from asymkit.algebra.balance import balancing_powers, dominant, inner_derivatives, monomial_jets, t, z
from asymkit.algebra.expansion import Symbols, multiplied_out
from asymkit.algebra.jets import Jet, jets_of, solve_linear, substitute, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.late_orders import matched_gamma
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import RATIONALS
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.remainder import Fbar, Truncation, model, qbar
from asymkit.waves.theory.surface import Hhat, surface

c = sp.Symbol("c")
U = Jet("U")
"""The inner solution."""

_E = sp.Symbol("E", positive=True)
"""exp(Hhat) at the branch point."""


@dataclass(frozen=True)
class Local:
    """q0 ~ c t^power and χ ~ scale t^singulant_power, so the inner variable is z = scale t^singulant_power/B."""

    power: sp.Expr
    balance: sp.Expr
    """exp(Hhat) at the branch point, in terms of c."""
    singulant_power: sp.Expr
    scale: sp.Expr


@dataclass(frozen=True)
class InnerProblem:
    """q, or for a model q̄, is c t^power * leading * z^-offset * U(z), where U = 1 + O(1/z)."""

    equation: InnerEquation
    leading: sp.Expr
    offset: int

    def terms(self, count: int) -> list[sp.Rational]:
        """The first coefficients of U, exactly."""
        return [sp.Rational(int(u.p), int(u.q)) for u in islice(self.equation.coefficients(RATIONALS), count)]


def _near(equations: Equations) -> sp.Expr:
    """Bernoulli's equation with what is analytic at the branch point frozen there."""
    ode = surface(equations).ode.xreplace({Hhat: sp.log(_E), F: term(F, 0)})
    return sp.expand(ode)


@cache
def local(equations: Equations) -> Local:
    """Find the power at which the Stokes wave's equation balances."""
    p = sp.Symbol("p")
    stokes = _near(equations).xreplace({B: 0})
    trial = sp.powsimp(sp.expand(stokes.xreplace(monomial_jets(q, c * t**p, 2))))
    powers = balancing_powers((part.as_powers_dict().get(t, sp.S.Zero) for part in trial.args), p)
    # A negative power is the same point seen with a = -1, where q is replaced by its reciprocal.
    powers = [power for power in powers if power > 0]
    if len(powers) != 1:
        raise UnsupportedError("Bernoulli's equation has no single dominant balance at which q vanishes")
    (power,) = powers
    (balance,) = sp.solve(dominant(trial.subs(p, power))[1].xreplace({_E: sp.Symbol("e")}), sp.Symbol("e"))
    order, slope = dominant(divergence(equations).slope.xreplace({term(q, 0): c * t**power}))
    return Local(power, balance, order + 1, slope / (order + 1))


def _inner_limit(expression: sp.Expr, function: Jet, shape: sp.Expr, near: Local) -> sp.Expr:
    """The leading part of `expression` at fixed z, where `function` is c t^power * shape."""
    jets = inner_derivatives(c * shape, near.power, near.singulant_power, 3)
    rules = {function.prime(j): value for j, value in enumerate(jets)}
    return dominant(expression.xreplace({**rules, B: near.scale * t**near.singulant_power / z}))[1]


def _normalised(expression: sp.Expr, forcing: sp.Expr) -> sp.Expr:
    """Scale an equation so that its terms without U are -`forcing`."""
    free = expression.xreplace(dict.fromkeys(jets_of(expression, U), 0))
    scaled = multiplied_out(-expression * forcing / free)
    if not all(part.as_independent(z, Jet, as_Add=False)[0].is_Rational for part in scaled.args):
        raise UnsupportedError("the inner equation keeps a parameter of the wave, so it is not universal")
    return scaled


@cache
def full_inner(equations: Equations) -> InnerProblem:
    """The nonlinear inner problem."""
    near = local(equations)
    limit = _inner_limit(_near(equations).xreplace({_E: near.balance}), q, U, near)
    polynomial = multiplied_out(limit * sp.denom(sp.together(limit)).as_independent(U, as_Add=False)[1])
    return InnerProblem(InnerEquation(_normalised(polynomial, sp.S.One), U, sp.S.One), sp.S.One, 0)


@cache
def local_terms(equations: Equations, count: int) -> Mapping[sp.Expr, sp.Expr]:
    """The leading behaviour of q_n, θ_n and their derivatives for n < count, and of sin θ0 and cos θ0."""
    near, angle = local(equations), surface(equations).angle
    step = 1 / (near.scale * t**near.singulant_power)
    angles = PowerSeries([angle.xreplace({Hhat: 0})], B, [q], Symbols())
    rules: dict[sp.Expr, sp.Expr] = {}
    for index, u in enumerate(full_inner(equations).terms(count)):
        value = c * t**near.power * u * step**index
        rules |= monomial_jets(term(q, index), value, 2)
        rules |= monomial_jets(term(theta, index), angles.push({q: value})[0], 2)
    del rules[term(theta, 0)]
    for function in (sp.sin, sp.cos):
        exact = sp.expand(function(theta).rewrite(sp.exp).xreplace({theta: angle.xreplace({Hhat: sp.log(_E)})}))
        rules[function(term(theta, 0))] = leading(exact, {_E: near.balance, q: rules[term(q, 0)]})
    return rules


def leading(expression: sp.Expr, rules: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """The largest term of `expression` near the branch point."""
    order, coefficient = dominant(expression.xreplace(rules))
    return coefficient * t**order if coefficient != 0 else coefficient


@cache
def amplitude_power(equations: Equations) -> sp.Expr:
    """The power of t in Q."""
    return leading(divergence(equations).growth, local_terms(equations, 2)) * t


@cache
def late_gamma(equations: Equations) -> sp.Expr:
    """γ, from the powers of t in Q, χ and q0."""
    near = local(equations)
    return matched_gamma(amplitude_power(equations), near.power, near.singulant_power)


@cache
def model_inner(truncation: Truncation) -> InnerProblem:
    """The inner problem of a model, scaled so that its forcing is 1/z."""
    equation, order = model(truncation), truncation.order
    rules = dict(local_terms(truncation.equations, order))
    for name, value in equation.definitions:
        rules[name] = leading(value, rules)
    rules[Fbar] = B**order * term(F, order)
    near = local(truncation.equations)
    limit = _inner_limit((equation.left - equation.forcing).xreplace(rules), qbar, U / z**order, near)
    limit = _normalised(limit, 1 / z)
    # The largest terms as z grows fix the size of the solution.
    size = sp.Dummy()
    constant = sp.expand(z * substitute(limit, {U: size})).coeff(z, 0)
    first = solve_linear(constant, size)
    scaled = multiplied_out(substitute(limit, {U: first * U}))
    return InnerProblem(InnerEquation(scaled, U, sp.S.One), first, order)
