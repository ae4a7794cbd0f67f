"""Closed forms of the further amplitudes, for the report.

With Σ Wₖ εᵏ = exp ∫ (ε r₂ + ε² r₃ + ...) dx, in the rates of WKB, each integral leaves a constant, and so

    Qₖ = Q (Wₖ + C₁ Wₖ₋₁ + ... + Cₖ).

The Cₖ follow from the matched values of Qₖ at the point of evaluation. Those that are zero are left out.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import flint
import sympy as sp

from asymkit.algebra.antiderivatives import integrated_radical, integrated_sech, radical_of
from asymkit.algebra.jets import Jet, substitute, term
from asymkit.asymptotics.amplitudes import rate, rates
from asymkit.asymptotics.late_orders import chi
from asymkit.asymptotics.letters import letters_for
from asymkit.asymptotics.linearisation import Operator
from asymkit.asymptotics.wkb import amplitudes
from asymkit.errors import UnsupportedError
from asymkit.numeric.checked import checked, digits_within
from asymkit.numeric.precision import widened, working_precision
from asymkit.odes.closed_forms import antiderivative_of, branch_forms, value_at_point
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer, tidy

_LONGEST = 150
"""Operations in a rate that is still worth integrating."""

_GUARD = 30
"""Working digits beyond those of the amplitudes, for what cancels in a closed form."""

_DIGITS_FOR_ZERO = 8
"""A constant is taken to be zero only if it vanishes to at least these."""


class AmplitudeForm(NamedTuple):
    """One further amplitude."""

    ratio: sp.Expr
    """Qₖ/Q."""
    constant: Any
    """The checked value of Cₖ; or None if it is zero, or no digit of it is known."""


def amplitude_forms(
    outer: Outer, source: Source, operator: Operator, ratios: Sequence[flint.acb], digits: int
) -> list[AmplitudeForm]:
    """Of Q₁, Q₂, ..., as far as they are found. `ratios` are Qₖ/Q at the point of evaluation, right to `digits`."""
    W = amplitudes(list(_exponents(outer, source, operator, len(ratios))))
    forms: list[AmplitudeForm] = []
    symbols: list[sp.Expr] = [sp.S.One]
    values = [flint.acb(1)]
    with working_precision(digits + _GUARD):
        at_point = [value_at_point(outer, sp.S.One * one) for one in W]
        W = [W[0], *(min(tidy(one), sp.expand(one), key=sp.count_ops) for one in W[1:])]
        for k, ratio in enumerate(ratios[: len(W) - 1], 1):
            constant = widened(ratio, digits - 2) - sum(C * at_point[k - j] for j, C in enumerate(values))
            is_zero = constant.contains(0) and digits >= _DIGITS_FOR_ZERO
            symbols.append(sp.S.Zero if is_zero else term(letters_for(outer).C, k))
            values.append(flint.acb(0) if is_zero else constant)
            known = 0 if constant.contains(0) else digits_within(constant.mid(), constant.rad(), digits)
            form = sp.Add(*(C * W[k - j] for j, C in enumerate(symbols)))
            forms.append(AmplitudeForm(form, checked(constant.mid(), known) if known else None))
    return forms


def _exponents(outer: Outer, source: Source, operator: Operator, count: int) -> Iterator[sp.Expr]:
    """∫ r₂ dx, ∫ r₃ dx, ..., up to `count` of them, until one has no closed form."""
    forms = branch_forms(outer, source)
    # The rates are made of χ' and its derivatives. If that cannot be integrated, it is not worth trying them.
    if forms is None or forms.singulant is None:
        return
    closed: dict[Jet, sp.Expr] = {chi.prime(): forms.slope, rate(0): -forms.slope, rate(1): forms.growth}
    for k, (name, value) in enumerate(rates(operator, count)[2:], 1):
        try:
            closed[name] = tidy(substitute(outer.closed(value), closed, outer.variable))
        except UnsupportedError:
            return  # It holds a term that solves a differential equation.
        integral = _integral(outer, closed[name], f"Q{k}")
        if integral is None:
            return
        yield integral


def _integral(outer: Outer, integrand: sp.Expr, name: str) -> sp.Expr | None:
    x = outer.variable
    if sp.count_ops(integrand) > _LONGEST:
        return None
    factored = sp.factor(integrand)
    radical = radical_of(factored, x)
    if radical is not None and radical.has(sp.Add):
        integral = integrated_radical(factored, radical, x)
        return integral if integral is not None and outer.vanishes(integral.diff(x) - integrand) else None
    known, rest = integrated_sech(integrand, x)
    integral = antiderivative_of(outer, rest, name)
    return None if integral is None else known + integral
