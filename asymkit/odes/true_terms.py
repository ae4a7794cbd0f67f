"""The true terms of the outer series at one point, from Taylor series in x, for the self-check and for sums."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.expansion import perturbation_series
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.numeric.arithmetic import BALLS, Arithmetic, elementary
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import principal_log
from asymkit.numeric.taylor import Series
from asymkit.odes.outer import Outer

TRUE_DIGITS = 30
"""To which a true term is needed. A real or imaginary part that is this many digits below the other is rounding."""

_BASE_DIGITS = 60
_LOSSES_PER_ORDER = (0.5, 3)
"""The precision of the work. The radii of the balls seldom grow by over half a digit an order, but may by three."""


class _TaylorSeries(Arithmetic):
    """Coefficients that are Taylor series in x, on the principal branches."""

    def number(self, value: Any) -> Any:
        return flint.acb(BALLS.number(value))

    def function(self, function: Any, *arguments: Any) -> Any:
        if function is sp.log:
            return principal_log(arguments[0])
        if function is sp.Pow:
            return (principal_log(arguments[0]) * arguments[1]).exp()
        return super().function(function, *arguments)


def _padded(series: Series, length: int) -> list[Any]:
    """The coefficients, with the zeros at the end that python-flint leaves off."""
    return [series[k] for k in range(length)]


def _solve_differential(operator: Mapping[int, list[Any]], forcing: Series, length: int) -> Series:
    """The series with Σⱼ Lⱼ u⁽ʲ⁾ = -forcing whose first coefficients, as many as the order of L, are zero."""
    top = max(operator)
    u = [flint.acb(0)] * top
    for k in range(length - top):
        # The coefficient of xᵏ, but for the one term that holds u[k + top].
        # That of xⁱ in the j-th derivative is u[i + j] (i + j)!/i!.
        known = forcing[k]
        for j, coefficients in operator.items():
            count = k if j == top else k + 1
            for i in range(count):
                known += coefficients[k - i] * u[i + j] * math.perm(i + j, j)
        factor = operator[top][0] * math.perm(k + top, top)
        u.append(-known / factor)
    return flint.acb_series(u, prec=length)


def expanded(outer: Outer, equation: sp.Expr, constants: Mapping[sp.Symbol, Any]) -> PowerSeries:
    """A form of the equation, ready to be expanded in ε. Among the `constants` is the Taylor series of the variable."""
    return PowerSeries([elementary(equation)], outer.small, outer.jets, _TaylorSeries(), constants)


def affordable_order(outer: Outer, wanted: int, work: float) -> int:
    """The highest order up to `wanted` whose true terms take no more than `work`, which is the same on any machine.

    Up to order N the Taylor series have about N coefficients of about N digits, so each product counts as N².
    """
    equation = expanded(outer, outer.equation, {outer.variable: None})
    orders = range(wanted, 0, -1)
    return next((order for order in orders if equation.products(order) * order**2 <= work), 1)


def true_terms(outer: Outer, last: int) -> list[flint.acb]:
    """uₙ at the point of evaluation, for n up to `last`.

    If the leading-order equation is differential, of order d, a term is fixed only by d constants. They are
    chosen to make it vanish to that order at the point, and its d-th derivative is returned: the choice alters
    that only by a relative O(1/n).
    """
    for loss in _LOSSES_PER_ORDER:
        with working_precision(_BASE_DIGITS + loss * last):
            terms = _terms(outer, last + 1)
            # Any one term may vanish, and so the error is measured against the later ones together.
            later = terms[-2 * outer.step :]
            size = sum(abs(term.mid()) for term in later)
            if all(term.rad() <= size * flint.arb(10) ** -TRUE_DIGITS for term in later):
                break
    return terms


def _terms(outer: Outer, count: int) -> list[flint.acb]:
    """The first `count` at the working precision."""
    order = leading_order(outer)
    # Each order in ε takes one more derivative, and so one coefficient from the Taylor series.
    length = count + 2 * outer.highest + 2
    x = flint.acb_series([BALLS.number(outer.at), 1], prec=length)
    zero = flint.acb_series([], prec=length)

    def taylor_series(expressions: list[sp.Expr]) -> list[Series]:
        kernel = Kernel(expressions, logarithm=principal_log)
        return [zero + value for value in kernel({outer.variable: x}, BALLS)]

    # A first correction from the user has constants of its own, on which the late terms depend.
    has_first = order > 0 and outer.posed.first is not None
    given = taylor_series(outer.terms[: 2 if has_first else 1])
    closed_forms = {j: outer.closed(value) for j, value in leading_operator(outer).items()}
    operator = dict(zip(closed_forms, taylor_series(list(closed_forms.values())), strict=True))
    equation = expanded(outer, outer.equation, {outer.variable: x})
    return [u[order] * math.factorial(order) for u in taylor_terms(outer, equation, given, operator, count)]


def taylor_terms(
    outer: Outer, equation: PowerSeries, given: Sequence[Series], operator: Mapping[int, Series], count: int
) -> list[Series]:
    """The Taylor series of the first `count` terms about any point. That of uₙ is n coefficients shorter than u₀'s.

    `equation` is `expanded` about that point, `given` starts with u₀, and `operator` holds the coefficients Lⱼ₀.
    """
    order = max(operator)
    length = given[0].prec
    zero = flint.acb_series([], prec=length)
    coefficients = {j: _padded(value, length) for j, value in operator.items()}

    def solve(index: int, forcings: list[Any]) -> Series:
        if index < len(given):
            return given[index]
        forcing = zero + forcings[0]
        if order:
            return _solve_differential(coefficients, forcing, length - index)
        u = -forcing / operator[0]
        return flint.acb_series(u.coeffs(), prec=length - index)

    def jets(u: Series) -> dict[sp.Symbol, Series]:
        # Padded to the length of u: the coefficients that this makes wrong are dropped before they are read.
        derivatives = [u]
        for _ in range(outer.highest):
            shorter = derivatives[-1].derivative()
            derivatives.append(flint.acb_series(shorter.coeffs(), prec=u.prec))
        return {jet: derivatives[jet.order] for jet in outer.jets}

    series = perturbation_series(equation, given[0], jets, solve)
    terms = []
    for index in range(count):
        # A product of two earlier terms is needed only to the length of the latest.
        with _series_cut_at(length - index + 1):
            terms.append(next(series))
    return terms


@contextmanager
def _series_cut_at(length: int) -> Iterator[None]:
    """For use within `working_precision`, which keeps other threads from the setting."""
    before = flint.ctx.cap
    flint.ctx.cap = length
    try:
        yield
    finally:
        flint.ctx.cap = before
