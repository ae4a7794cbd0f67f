"""Late orders: the factorial-over-power ansatz (Dingle 1973)

    uₙ ~ Q Γ(n + γ) / χ^(n + γ)

in the linearised equation. Its largest terms as n grows give the singulant χ, and the next the amplitude Q.
"""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from asymkit.algebra.expansion import fully_expanded, powers_of
from asymkit.algebra.jets import Int, Jet, derivative, solve_linear, substitute, term
from asymkit.asymptotics.linearisation import Operator, late_operator, weight
from asymkit.asymptotics.problem import Problem

n = sp.Symbol("n")
gamma = sp.Symbol("gamma")
chi = Jet("chi")
Q = Jet("Q")

Lambda = sp.Symbol("Lambda")
"""The constant in Q, which matching fixes."""


@dataclass(frozen=True)
class Ansatz:
    """Two expressions that must vanish: the first two orders in 1/n of the late-order equation."""

    singulant: sp.Expr
    """A polynomial in χ', without the root χ' = 0."""
    amplitude: sp.Expr
    """Linear in Q and Q'; it holds χ' and χ''."""

    @property
    def growth(self) -> sp.Expr:
        """Q'/Q."""
        return -self.amplitude.diff(Q) / self.amplitude.diff(Q.prime())


def late_order_equation(operator: Operator, unknown: Jet) -> sp.Expr:
    """The coefficient of εⁿ when `operator` acts on the series of `unknown`: Σ Lⱼₖ (d/dx)ʲ uₙ₋ₖ."""
    return sp.Add(*(value * term(unknown.prime(j), n - k) for (j, k), value in operator.items()))


@lru_cache(maxsize=16)
def factorial_over_power(problem: Problem) -> Ansatz:
    """Insert the ansatz, and collect the two largest orders as n grows.

    Write T(m) for Γ(m + γ)/χ^(m + γ). Then T(m)' = -χ' T(m + 1), so the j-th derivative of uₙ₋ₖ is a sum of
    T(n - k + i). Each step in i is a factor n larger, and the powers of a shift symbol keep count of them.
    """
    operator = late_operator(problem)
    shift = sp.Dummy("shift")
    derivatives = [Q]
    for _ in range(max(j for j, _ in operator)):
        latest = derivatives[-1]
        derivatives.append(sp.expand(derivative(latest) - shift * chi.prime() * latest))

    def coefficient_of(index: int) -> sp.Expr:
        """Of T(n + index)."""
        return sp.Add(*(value * derivatives[j].coeff(shift, index + k) for (j, k), value in operator.items()))

    top = weight(operator)
    # The roots χ' = 0 are the slow solutions, which the leading-order equation already has.
    slow_roots = min(j for j, k in operator if j - k == top)
    parts = sp.Add.make_args(coefficient_of(top))
    singulant = sp.Add(*(part / chi.prime() ** slow_roots for part in parts))
    return Ansatz(singulant.xreplace({Q: 1}), coefficient_of(top - 1))


def in_powers_of_slope(expression: sp.Expr) -> list[sp.Expr]:
    """The coefficients of a polynomial in χ', from the constant up."""
    return list(reversed(sp.Poly(expression, chi.prime()).all_coeffs()))


def phase_correction(operator: Operator, slope: sp.Expr, growth: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The next order of WKB: w in the solution

        v = exp ∫ (-χ'/ε + Q'/Q + ε w + ...) dx,

    given χ' as `slope` and Q'/Q as `growth`. `operator` must reach three orders in 1/n. In the late terms, ∫ w dx
    is the relative size of the correction Q Γ(n + γ - 1)/χ^(n + γ - 1).
    """
    small = sp.Dummy("small")
    w = sp.Dummy("w")
    rate = Jet("rate")
    # With v'/v = rate, the j-th derivative of v is v times ratios[j].
    ratios = [sp.S.One]
    for _ in range(max(j for j, _ in operator)):
        ratios.append(derivative(ratios[-1]) + rate * ratios[-1])
    top = weight(operator)
    kept = {(j, k): value for (j, k), value in operator.items() if j - k >= top - 2}
    riccati = sp.Add(*(value * small ** (k + top) * ratios[j] for (j, k), value in kept.items()))
    # The derivatives of χ' and Q'/Q are put in last, which keeps the expansion in ε small.
    of_slope = Jet("_slope")
    of_growth = Jet("_growth")
    orders = powers_of(substitute(riccati, {rate: -of_slope / small + of_growth + small * w}), small)
    return substitute(solve_linear(orders[2], w), {of_slope: slope, of_growth: growth}, variable)


def exponential_of_integral(rate: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """A solution of Q' = rate Q: terms of the forms u' and u'/u are integrated, and the rest left as an integral."""
    factor = sp.S.One
    exponent = sp.S.Zero
    rest = sp.S.Zero
    for part in sp.Add.make_args(fully_expanded(rate)):
        constant, varying = part.as_independent(Jet, as_Add=False)
        functions = {jet.function for jet in varying.atoms(Jet)}
        u = next(iter(functions)) if len(functions) == 1 else None
        if u is not None and varying == u.prime():
            exponent += constant * u
        elif u is not None and varying == u.prime() / u:
            factor *= u**constant
        else:
            rest += part
    return factor * sp.exp(exponent + integral(rest, lower, upper))


def integral(integrand: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """An unevaluated integral, with a constant factor of its integrand taken outside."""
    parts = sp.Add.make_args(fully_expanded(integrand))
    if len(parts) == 1:
        constant, varying = parts[0].as_independent(Jet, as_Add=False)
        return constant * Int(varying, lower, upper)
    constant = sp.I if all(part.has(sp.I) for part in parts) else sp.S.One
    return constant * Int(sp.Add(*(part / constant for part in parts)), lower, upper)
