"""The singulant and amplitude equations in the form that transport evaluates:

    P(χ') = 0,        A(χ') Q' + [C(χ') + D(χ') χ''] Q = 0.

P, A, C and D are polynomials. Their coefficients hold only the terms of the series, so a path can supply them
without knowing which branch of χ' is being carried.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice

import sympy as sp

from asymkit.asymptotics.late_orders import Q, chi, factorial_over_power, in_powers_of_slope
from asymkit.asymptotics.problem import Leg, Problem
from asymkit.numeric.taylor import Series, horner


@dataclass(frozen=True)
class RateEquations:
    """The polynomial P, followed by A, C and D if Q is wanted."""

    functions: tuple[sp.Expr, ...]
    """The coefficients of each in turn, from the constant up."""
    degrees: tuple[int, ...]

    @property
    def has_several_roots(self) -> bool:
        """Whether P leaves a choice of χ'."""
        return self.degrees[0] > 1

    def polynomials(self, leg: Leg) -> list[list[Series]]:
        """The coefficients of each polynomial along a leg."""
        values = iter(leg.values)
        return [list(islice(values, degree + 1)) for degree in self.degrees]


@lru_cache(maxsize=16)
def rate_equations(problem: Problem, with_amplitude: bool) -> RateEquations:
    """Read the polynomials off the two orders of the late-order equation."""
    ansatz = factorial_over_power(problem)
    parts = [ansatz.singulant]
    if with_amplitude:
        bend = chi.prime(2)
        factor_of_q = ansatz.amplitude.diff(Q)
        A = ansatz.amplitude.diff(Q.prime())
        C = factor_of_q.xreplace({bend: 0})
        D = factor_of_q.diff(bend)
        parts += [A, C, D]
    polynomials = [in_powers_of_slope(part) for part in parts]
    functions = problem.with_exact_zeros(list(chain(*polynomials)))
    degrees = [len(polynomial) - 1 for polynomial in polynomials]
    return RateEquations(tuple(functions), tuple(degrees))


def amplitude_rate(polynomials: list[list[Series]], slope: Series, speed: Series) -> Series:
    """d(log Q)/dσ = -(C dx/dσ + D dχ'/dσ)/A, where `slope` is χ' and `speed` is dx/dσ."""
    A, C, D = (horner(polynomial, slope) for polynomial in polynomials)
    return -(C * speed + D * slope.derivative()) / A
