"""The branch point f* as a singularity for the method, with t = f - f*: Appendix B.

A Stokes wave has no closed form to measure, as a user's ODE has. But its behaviour at f* follows from its equation
up to one constant c, so everything here is derived in symbols and holds for every wave. For water,

    q₀ ~ c t^(1/4),        χ ~ (4i F₀² c/5) t^(5/4),        Q ∝ t^(5/4),        γ = 4/5.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

import flint
import sympy as sp

from asymkit.algebra.balance import dominant, leading_term, monomial_jets, t, z
from asymkit.algebra.expansion import Symbols, fully_expanded, multiplied_out
from asymkit.algebra.jets import Jet, jets_of, solve_linear, term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.inner import Inner, U, inner_problem
from asymkit.asymptotics.matching import matched_gamma
from asymkit.asymptotics.problem import Behaviour, Branch, Problem, Singularity
from asymkit.asymptotics.singularities import branches
from asymkit.errors import UnsupportedError
from asymkit.numeric.arithmetic import BALLS, RATIONALS
from asymkit.waves.equations import B, Equations, q, theta
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import Hhat, surface, without_angle

c = sp.Symbol("c")
"""The constant in q₀ ~ c t^p. Only a computed wave gives its value."""

q0 = term(q, 0)
theta0 = term(theta, 0)
Hhat0 = term(Hhat, 0)

Rules = Mapping[sp.Expr, sp.Expr]
"""The leading behaviour of each symbol that is singular at the branch point."""


class BranchPoint(Singularity):
    """The branch point of the full problem or of a model, where the terms behave as `rules` say."""

    digits = 30
    """The coefficients are exact, so this only bounds the rounding of a numerical check."""

    def __init__(self, equations: Equations, problem: Problem, rules: Rules) -> None:
        self.equations = equations
        self.problem = problem
        self.rules = rules

    def near(self, expression: sp.Expr) -> sp.Expr:
        """The largest term of an expression in the terms of the series."""
        # θ₀ is a logarithm, so its sine and cosine are found from q₀ and not from a leading term of its own.
        of_angle = {}
        for call in expression.atoms(sp.Function):
            if call.has(theta0):
                value = in_speed(call, self.equations).xreplace(self.rules)
                of_angle[call] = leading_term(value)
        local = expression.xreplace({**self.rules, **of_angle})
        if local.has(theta0):
            raise UnsupportedError("theta is logarithmic at the branch point, so it may stand only in sin and cos")
        return leading_term(local)

    def behaviours(self, expressions: Sequence[sp.Expr]) -> list[Behaviour]:
        monomials = map(self.near, expressions)
        return [Behaviour(*monomial.as_coeff_exponent(t)) for monomial in monomials]

    def has_logarithm(self, coefficient: sp.Expr) -> bool:
        return False

    def roots(self, coefficients: Sequence[sp.Expr]) -> list[sp.Expr]:
        # `divergence` has refused a singulant equation that is not linear in χ'.
        constant, slope = coefficients
        return [-constant / slope]

    def number(self, coefficient: sp.Expr) -> sp.Expr:
        # c and F₀ must cancel. Most coefficients are free of them already, and are spared the slow `cancel`.
        number = coefficient if coefficient.is_Rational else sp.cancel(coefficient)
        if not number.is_Rational:
            raise UnsupportedError(
                "the inner equation keeps a parameter of the wave or an irrational number, so it is not universal"
            )
        return number

    def gamma(self, measured: flint.acb, digits: int) -> sp.Expr:
        """The derived value, which the computed wave must bear out."""
        derived = late_gamma(self.equations)
        # A wrong balance misses by a whole fraction, so half of the digits tell it from rounding.
        tolerance = flint.arb(10) ** -(digits // 2)
        if not abs(measured - BALLS.number(derived)) < tolerance:
            raise UnsupportedError(
                f"the computed wave has gamma = {float(measured.real):.6g} at its branch point, and not the {derived} "
                "that the dominant balance gives"
            )
        return derived


@cache
def in_speed(function: sp.Expr, equations: Equations) -> sp.Expr:
    """A function of θ₀, in terms of q₀ and Ĥ₀."""
    angle = wave_problem(equations).at_leading_order(surface(equations).angle)
    return without_angle(function, {theta0: angle})


def without_leading_angle(expression: sp.Expr, equations: Equations) -> sp.Expr:
    """θ₀ is a logarithm, so its sine and cosine are written in q₀ and Ĥ₀."""
    calls = [call for call in expression.atoms(sp.Function) if call.has(theta0)]
    return expression.xreplace({call: in_speed(call, equations) for call in calls})


@cache
def stokes_slope(equations: Equations) -> sp.Expr:
    """q₀' off the surface, in terms of q₀ and Ĥ₀: (2.6) at B = 0. For water,

    q₀' = i (exp(Ĥ₀)/q₀³ - exp(-Ĥ₀)/q₀)/(2 F₀²).
    """
    problem = wave_problem(equations)
    stokes = problem.at_leading_order(problem.scalar_equation)
    return fully_expanded(solve_linear(stokes, q0.prime()))


@dataclass(frozen=True)
class Local:
    """q₀ ~ c t^power, and the singulant's `branch`."""

    power: sp.Rational
    balance: sp.Expr
    """exp(Ĥ) at the branch point, in terms of c."""
    branch: Branch

    @property
    def singulant_power(self) -> sp.Rational:
        """m, where χ ∝ tᵐ."""
        return self.branch.power


@cache
def local(equations: Equations) -> Local:
    """The Stokes wave near the point where q₀ vanishes.

    If q₀' ~ A q₀ᵏ there, then q₀ ~ c t^p with

        p = 1/(1 - k),        p c = A cᵏ.

    A holds exp(Ĥ₀), so the second equation gives that in terms of c. For water k = -3.
    """
    # First refuse equations whose Stokes wave has no such ODE, with the reason.
    divergence(equations)
    _require_rational_powers(stokes_slope(equations))
    exponential = sp.Dummy("exponential")
    # `dominant` works in t, which here stands for q₀.
    slope = stokes_slope(equations).xreplace({q0: t, Hhat0: sp.log(exponential)})
    k, A = dominant(slope)
    if k >= 0 or (A / exponential).has(exponential):
        raise UnsupportedError(
            "off the surface the Stokes wave must have a branch point at which q vanishes, "
            "where its inertia balances the slope of the surface"
        )
    power = 1 / (1 - k)
    balance = solve_linear(power * c - A * c**k, exponential)
    rules = _rules(equations, [c * t**power], balance)
    found = branches(BranchPoint(equations, wave_problem(equations), rules))
    if not found:
        raise UnsupportedError("the singulant is infinite at the branch point, so that does not make the terms diverge")
    return Local(power, balance, found[0])


def _require_rational_powers(expression: sp.Expr) -> None:
    """The terms near the branch point are series in one root of t, which an irrational power would leave."""
    for power in expression.atoms(sp.Pow):
        if power.base.has(Jet) and not power.exp.is_Rational:
            raise UnsupportedError(
                "every power of an unknown in `bernoulli` must be a fraction, so that the wave has a series at its "
                "branch point"
            )


def _rules(equations: Equations, speeds: list[sp.Expr], balance: sp.Expr) -> Rules:
    """From the leading behaviour of the first few qₙ, that of their derivatives and of each θₙ."""
    derived = surface(equations)
    # Ĥ is analytic, so it adds nothing to the singular part of θ.
    singular_angle = derived.angle.xreplace({Hhat: 0})
    angles = PowerSeries([singular_angle], B, [q], Symbols())
    rules = {Hhat0: sp.log(balance)}
    for index, speed in enumerate(speeds):
        (angle,) = angles.push({q: speed})
        rules |= monomial_jets(term(q, index), speed, derived.derivatives)
        rules |= monomial_jets(term(theta, index), angle, derived.derivatives)
    # θ₀ is a logarithm, beside which Ĥ₀ cannot be dropped from an exponential. Its derivatives are powers.
    del rules[theta0]
    return rules


def normalised(expression: sp.Expr, forcing: sp.Expr) -> sp.Expr:
    """An inner equation scaled as the paper prints it: so that its largest term without U is -`forcing`."""
    without_U = expression.xreplace(dict.fromkeys(jets_of(expression, U), 0))
    parts = sp.Add.make_args(multiplied_out(without_U))
    largest = max(parts, key=lambda part: part.as_coeff_exponent(z)[1])
    if largest == 0:
        return expression
    return multiplied_out(-expression * forcing / largest)


def diverging_inner_problem(branch: Branch) -> Inner:
    """The method's inner problem, which must have a divergent series."""
    inner = inner_problem(branch)
    if inner is None:
        raise UnsupportedError("the inner series at the branch point ends, so that point makes no ripple")
    return inner


@cache
def full_inner(equations: Equations) -> Inner:
    """The nonlinear inner problem, q = c t^p U(z) with z = χ/B. The paper uses it in (5.6), but does not print it."""
    _require_rational_powers(surface(equations).bernoulli)
    inner = diverging_inner_problem(local(equations).branch)
    if inner.centre:
        raise UnsupportedError("near the branch point the terms in B must grow to the size of the Stokes wave")
    expression = normalised(inner.equation.expression, sp.S.One)
    return replace(inner, equation=replace(inner.equation, expression=expression))


def inner_terms(inner: Inner, count: int) -> list[sp.Rational]:
    """The first coefficients of U in powers of 1/z, exactly: the q̂ₙ of (B.3)."""
    fractions = islice(inner.equation.coefficients(RATIONALS), count)
    return [sp.Rational(int(u.p), int(u.q)) for u in fractions]


def outer_term(equations: Equations, index: int | sp.Expr) -> sp.Expr:
    """c t^p/χ^index: what multiplies the inner coefficient of that index in the term of that order, as in (B.5)."""
    near = local(equations)
    singulant = near.branch.scale * t**near.singulant_power
    return c * t**near.power / singulant**index


@cache
def branch_point(equations: Equations, count: int) -> BranchPoint:
    """The branch point with the behaviour of the first `count` terms, which the inner series gives."""
    coefficients = inner_terms(full_inner(equations), count)
    speeds = [u * outer_term(equations, index) for index, u in enumerate(coefficients)]
    rules = _rules(equations, speeds, local(equations).balance)
    return BranchPoint(equations, wave_problem(equations), rules)


@cache
def amplitude_power(equations: Equations) -> sp.Expr:
    """The power of t in Q: the limit of t Q'/Q."""
    # Q'/Q holds q₀ and q₁.
    point = branch_point(equations, count=2)
    growth = point.near(divergence(equations).growth)
    order, residue = dominant(growth)
    # Without a pole in Q'/Q, Q tends to a constant.
    return point.number(residue) if order == -1 else sp.S.Zero


@cache
def late_gamma(equations: Equations) -> sp.Expr:
    """γ, for which Q/χ^γ has the same power of t as q₀. For water this is (5.5a):

    γ = (5/4 - 1/4)/(5/4) = 4/5.
    """
    near = local(equations)
    return matched_gamma(amplitude_power(equations), near.power, near.singulant_power)
