"""Late orders: the factorial-over-power ansatz (Dingle 1973)

    uₙ ~ Q Γ(n + γ) / χ^(n + γ)

in the linearised equation. Its largest terms as n grows give the singulant χ, and the next the amplitude Q.
"""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from asymkit.algebra.expansion import fully_expanded
from asymkit.algebra.jets import Int, Jet, derivative, term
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
        """Q'/Q, from the amplitude equation a Q' + b Q = 0."""
        a = self.amplitude.diff(Q.prime())
        b = self.amplitude.diff(Q)
        return -b / a


def late_order_equation(operator: Operator, unknown: Jet) -> sp.Expr:
    """The coefficient of εⁿ when `operator` acts on the series of `unknown`: Σ Lⱼₖ (d/dx)ʲ uₙ₋ₖ."""
    parts = [L * term(unknown.prime(j), n - k) for (j, k), L in operator.items()]
    return sp.Add(*parts)


def _derivative_factors(first: sp.Expr, rate: sp.Expr, operator: Operator) -> list[sp.Expr]:
    """The fⱼ in (d/dx)ʲ (first E) = fⱼ E, where E' = rate E, for each derivative that `operator` takes."""
    highest = max(j for j, _ in operator)
    factors = [first]
    for _ in range(highest):
        latest = factors[-1]
        factors.append(sp.expand(derivative(latest) + rate * latest))
    return factors


def orders_of_ansatz(operator: Operator, count: int) -> list[sp.Expr]:
    """The first `count` orders in 1/n of what `operator` makes of Q Γ(n + γ)/χ^(n + γ). Each is linear in Q.

    Write T(m) for Γ(m + γ)/χ^(m + γ). Then T(m)' = -χ' T(m + 1), so the j-th derivative of uₙ₋ₖ is a sum of
    T(n - k + i). Each step in i is a factor n larger, and the powers of a shift symbol keep count of them.
    """
    shift = sp.Dummy("shift")
    factors = _derivative_factors(Q, -shift * chi.prime(), operator)

    def coefficient_of(index: int) -> sp.Expr:
        """Of T(n + index). The term uₙ₋ₖ must be shifted index + k times to reach it."""
        parts = [L * factors[j].coeff(shift, index + k) for (j, k), L in operator.items()]
        return sp.Add(*parts)

    top = weight(operator)
    return [coefficient_of(top - order) for order in range(count)]


@lru_cache(maxsize=16)
def factorial_over_power(problem: Problem) -> Ansatz:
    """Insert the ansatz, and collect the two largest orders as n grows."""
    operator = late_operator(problem)
    largest, amplitude = orders_of_ansatz(operator, 2)
    # The largest order is Q times a polynomial in χ'. Its roots χ' = 0 are the slow solutions, which the
    # leading-order equation already has.
    top = weight(operator)
    slow_roots = min(j for j, k in operator if j - k == top)
    common_factor = Q * chi.prime() ** slow_roots
    singulant = sp.Add(*(part / common_factor for part in sp.Add.make_args(largest)))
    return Ansatz(singulant, amplitude)


def in_powers_of_slope(expression: sp.Expr) -> list[sp.Expr]:
    """The coefficients of a polynomial in χ', from the constant up."""
    polynomial = sp.Poly(expression, chi.prime())
    return list(reversed(polynomial.all_coeffs()))


def exponential_of_integral(rate: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """A solution of Q' = rate Q: terms of the forms u' and u'/u are integrated, and the rest left as an integral."""
    factor = sp.S.One
    exponent = sp.S.Zero
    rest = sp.S.Zero
    for part in sp.Add.make_args(fully_expanded(rate)):
        constant, varying = part.as_independent(Jet, as_Add=False)
        functions = {jet.function for jet in varying.atoms(Jet)}
        if len(functions) != 1:
            rest += part
            continue
        (u,) = functions
        if varying == u.prime():
            exponent += constant * u
        elif varying == u.prime() / u:
            factor *= u**constant
        else:
            rest += part
    exponent += integral(rest, lower, upper)
    return factor * sp.exp(exponent)


def integral(integrand: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """An unevaluated integral. The constant factor of a single term is taken outside, and so is an i in every term."""
    parts = sp.Add.make_args(fully_expanded(integrand))
    if len(parts) == 1:
        constant, varying = parts[0].as_independent(Jet, as_Add=False)
    else:
        is_imaginary = all(part.has(sp.I) for part in parts)
        constant = sp.I if is_imaginary else sp.S.One
        varying = sp.Add(*(part / constant for part in parts))
    return constant * Int(varying, lower, upper)
