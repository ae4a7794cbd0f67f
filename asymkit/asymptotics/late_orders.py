"""Late orders: the factorial-over-power ansatz u_n ~ Q Γ(n + γ) / χ^(n + γ) in a linearised equation."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from asymkit.algebra.jets import Int, Jet, derivative, substitute, term

n = sp.Symbol("n")
chi, Q = Jet("chi"), Jet("Q")

Operator = Mapping[tuple[int, int], sp.Expr]
"""A linear operator: the entry (j, k) multiplies small**k times the j-th derivative."""


@dataclass(frozen=True)
class Ansatz:
    """Two expressions that must vanish: the first two orders in 1/n of the late-order equation."""

    singulant: sp.Expr
    """A polynomial in chi', without the root chi' = 0."""
    amplitude: sp.Expr
    """Linear in Q and Q'; it holds chi' and chi''."""

    @property
    def growth(self) -> sp.Expr:
        """Q'/Q."""
        return -self.amplitude.diff(Q) / self.amplitude.diff(Q.prime())


def late_order_equation(operator: Operator, unknown: Jet) -> sp.Expr:
    """The coefficient of small**n when `operator` acts on the series of `unknown`."""
    return sp.Add(*(value * term(unknown.prime(j), n - k) for (j, k), value in operator.items()))


def weight(operator: Operator) -> int:
    """The fastest growth n**weight among the terms: a derivative gains a factor n, and an order loses one."""
    return max(j - k for j, k in operator)


def factorial_over_power(operator: Operator) -> Ansatz:
    """Insert the ansatz and collect the two largest orders as n grows.

    Write G(m) for Γ(m + γ)/χ^(m + γ). Then G(m)' = -χ' G(m + 1), so the j-th derivative of u_(n-k) is a
    sum of G(n - k + i), and the powers of a shift symbol keep count of i - k.
    """
    shift, top = sp.Dummy("shift"), weight(operator)
    derivatives = [Q]
    for _ in range(max(j for j, _ in operator)):
        derivatives.append(sp.expand(derivative(derivatives[-1]) - shift * chi.prime() * derivatives[-1]))

    def collected(power: int) -> sp.Expr:
        return sp.Add(*(value * derivatives[j].coeff(shift, power + k) for (j, k), value in operator.items()))

    lowest = min(j for j, k in operator if j - k == top)
    singulant = sp.Add(*(part / chi.prime() ** lowest for part in sp.Add.make_args(collected(top))))
    return Ansatz(singulant.xreplace({Q: 1}), collected(top - 1))


def phase_correction(operator: Operator, slope: sp.Expr, growth: sp.Expr) -> sp.Expr:
    """w in the solution exp ∫(-slope/ε + growth + ε w + ...), given χ' and Q'/Q: the next order of WKB."""
    small, rate, unknown = sp.Dummy(), Jet("rate"), sp.Dummy()
    ratios = [sp.S.One]
    for _ in range(max(j for j, _ in operator)):
        ratios.append(derivative(ratios[-1]) + rate * ratios[-1])
    top = weight(operator)
    riccati = sp.Add(*(v * small ** (k + top) * ratios[j] for (j, k), v in operator.items() if k <= j - top + 2))
    equation = sp.expand(substitute(riccati, {rate: -slope / small + growth + small * unknown})).coeff(small, 2)
    return sp.expand(-equation.xreplace({unknown: 0}) / equation.diff(unknown))


def exponential_of_integral(rate: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """A solution of Q' = rate Q: terms of the forms u' and u'/u are integrated, the rest left as an integral."""
    factor, exponent, rest = sp.S.One, sp.S.Zero, sp.S.Zero
    for part in sp.Add.make_args(sp.expand(rate)):
        constant, varying = part.as_independent(Jet, as_Add=False)
        functions = {jet.function for jet in varying.atoms(Jet)}
        u = functions.pop() if len(functions) == 1 else None
        if u is not None and varying == u.prime():
            exponent += constant * u
        elif u is not None and varying == u.prime() / u:
            factor *= u**constant
        else:
            rest += part
    return factor * sp.exp(exponent + integral(rest, lower, upper))


def integral(integrand: sp.Expr, lower: sp.Expr, upper: sp.Expr) -> sp.Expr:
    """An unevaluated integral, with a constant factor of its integrand taken outside."""
    parts = sp.Add.make_args(sp.expand(integrand))
    if len(parts) == 1:
        constant, varying = parts[0].as_independent(Jet, as_Add=False)
        return constant * Int(varying, lower, upper)
    constant = sp.I if all(part.has(sp.I) for part in parts) else sp.S.One
    return constant * Int(sp.Add(*(part / constant for part in parts)), lower, upper)


def matched_gamma(amplitude_power: sp.Expr, power: sp.Expr, singulant_power: sp.Expr) -> sp.Expr:
    """γ, from the strength of the singularity of u_n.

    With Q ~ t^amplitude_power and χ ~ t^singulant_power, the ansatz must reduce to t^power at n = 0.
    """
    return (amplitude_power - power) / singulant_power
