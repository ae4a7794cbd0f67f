"""Frobenius's method: a linear ODE, solved in series at a regular or a regular singular point t = 0.

With θ = t d/dt, the equation Σ Lⱼ u⁽ʲ⁾ = f of order d becomes

    Σⱼ cⱼ(t) θ(θ - 1)...(θ - j + 1) u = g,        cⱼ = t^(d - j) Lⱼ/L_d,        g = tᵈ f/L_d.

The values cⱼ(0) make the indicial polynomial Π (θ - exponent). Each coefficient of u is a polynomial in log t, which
that operator gives from those before it. Where the power of t is an exponent, the polynomial gains a degree.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import Any

import flint

from asymkit.errors import UnsupportedError
from asymkit.numeric.puiseux import ZERO, Power, Puiseux, as_power, stripped

InLog = list[flint.acb]
"""A polynomial in log t, from the constant up."""


def _applied(a: Power, u: InLog) -> InLog:
    """(a + d/d log t) u, which is what θ does beside tᵃ."""
    return [u[log] * a + (u[log + 1] * (log + 1) if log + 1 < len(u) else 0) for log in range(len(u))]


def _solved(a: Power, f: InLog) -> InLog:
    """The inverse of `_applied`. If a = 0 it is an integral, with no constant."""
    if a == 0:
        return [ZERO, *(value / (log + 1) for log, value in enumerate(f))] if not all(value == 0 for value in f) else f
    u = [ZERO]
    for log in reversed(range(len(f))):
        u.append(((f[log] - u[-1] * (log + 1)) / a).mid())
    return u[:0:-1]


class LinearOperator:
    """Σ operator[j] (d/dt)ʲ, whose coefficients are series or numbers. A number is taken as a series through t^span."""

    def __init__(self, operator: Sequence[Any], span: int) -> None:
        *lower, highest = operator
        self.order = len(lower)
        self.factor = 1 / highest
        """1/L_d."""
        self._span = span
        scaled = (self._scaled(value, self.order - j) for j, value in enumerate(lower))
        self._c = {j: c for j, c in enumerate(map(stripped, scaled)) if isinstance(c, Puiseux)}
        if any(c.power < 0 or len(c.parts) > 1 for c in self._c.values()):
            raise UnsupportedError("the equation of the terms has an irregular singular point there")

    def _scaled(self, function: Any, power: int) -> Any:
        """t^power function/L_d."""
        quotient = function * self.factor
        if not isinstance(quotient, Puiseux):
            return quotient * Puiseux.of([1], self._span, power)
        return Puiseux(quotient.parts, quotient.power + power, quotient.root)

    @cached_property
    def exponents(self) -> list[Power]:
        """The roots of the indicial polynomial, which must be distinct fractions."""
        if self.order == 0:
            return []
        indicial = flint.acb_poly([0])
        falling = flint.acb_poly([1])
        for j in range(self.order):
            if j in self._c:
                indicial += falling * self._c[j].coefficient(0).mid()
            falling *= flint.acb_poly([-j, 1])
        try:
            return [as_power(root) for root in (indicial + falling).roots(tol=1e-14)]
        except ValueError:
            raise UnsupportedError("the equation of the terms has a repeated exponent there") from None

    @cached_property
    def homogeneous(self) -> list[Puiseux]:
        """A solution of L u = 0 for each exponent."""
        return [self._series(Puiseux.of([], self._span, power), first=[flint.acb(1)]) for power in self.exponents]

    def solve(self, f: Any) -> Any:
        """The solution of L u = f that has no term tᵃ, free of logarithms, for any exponent a."""
        if self.order == 0 or f == 0:
            return f * self.factor
        return self._series(self._scaled(f, self.order))

    def _series(self, g: Puiseux, first: InLog | None = None) -> Puiseux:
        """With the right side g, and with this `first` coefficient if that is free."""
        coefficients = self._c.values()
        root = math.lcm(g.root, *(c.root for c in coefficients), *(int(c.power.q) for c in coefficients))
        span = min([g.order - g.power, *(c.order for c in coefficients)])
        steps = [flint.fmpq(k, root) for k in range(int((span * root).ceil()))]
        later = {j: [c.coefficient(step) for step in steps[1:]] for j, c in self._c.items()}
        # For each j and each power of log t, the coefficients so far of θ(θ - 1)...(θ - j + 1) u.
        derivatives: list[list[list[flint.acb]]] = [[[] for _ in g.parts] for _ in range(self.order)]

        for k, step in enumerate(steps):
            a = g.power + step
            u = [g.coefficient(a, log) for log in range(len(derivatives[0]))]
            for j, c in later.items():
                for log, earlier in enumerate(derivatives[j]):
                    u[log] -= sum(map(mul, c, reversed(earlier)))
            for exponent in self.exponents:
                u = _solved(a - exponent, u)
            if first and k == 0:
                u = first
            for j, rows in enumerate(derivatives):
                rows += [[ZERO] * k for _ in range(len(u) - len(rows))]
                for row, value in zip(rows, u, strict=True):
                    row.append(value)
                u = _applied(a - j, u)
        return Puiseux([flint.acb_series(row, prec=len(steps)) for row in derivatives[0]], g.power, root)
