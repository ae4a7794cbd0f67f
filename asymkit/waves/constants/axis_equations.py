"""The ODEs that the terms of the series obey on the imaginary axis f = is, derived from (2.6) and compiled.

The Stokes wave's is nonlinear, and each later term's is linear:

    dq₀/ds = i q₀'(q₀, Ĥ₀),        dqₙ/ds = slope qₙ + forcing.

By symmetry every qₙ and Ĥₙ is real on the axis, and so these are all real. Inside a kernel a prime is d/ds.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import sympy as sp

from asymkit.algebra.expansion import expand_in, fully_expanded, real_and_imaginary
from asymkit.algebra.jets import Jet, jets_of, solve_linear, term
from asymkit.numeric.kernels import Kernel
from asymkit.waves.equations import B, Equations, F, q, theta
from asymkit.waves.theory.branch_point import Hhat0, q0, stokes_slope
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import Hhat, surface, without_angle

EXP_HHAT0 = sp.Dummy("exponential")
"""exp(Ĥ₀). It has a symbol of its own so that a leg computes its series only once."""


@dataclass(frozen=True)
class AxisEquations:
    """The right sides of the ODEs. Those of the Stokes wave come with the derivative that Newton's method needs."""

    in_height: Kernel
    """dq₀/ds, and its derivative in q₀."""
    in_speed: Kernel
    """ds/dσ with σ = -log q₀, and its derivative in s."""
    corrections: list[Kernel]
    """For n = 1, 2, ..., the slope and the forcing of dqₙ/ds = slope qₙ + forcing."""
    functions: Kernel
    """The real and the imaginary part of each function that the method asked for."""
    decay: sp.Rational
    """Every power of q₀ in these is a multiple of this one."""


@cache
def axis_equations(equations: Equations, functions: tuple[sp.Expr, ...], count: int) -> AxisEquations:
    """For `count` terms of the series, and these `functions` of them."""
    in_height, in_speed = _stokes_kernels(equations)
    expressions = [wave_problem(equations).scalar_equation, surface(equations).angle]
    orders = expand_in(expressions, B, [q, Hhat, F], count - 1).orders

    corrections = []
    angles = {}
    for n, (bernoulli, angle) in enumerate(orders):
        angles[term(theta, n)] = angle
        if n > 0:
            corrections.append(_correction_kernel(bernoulli, n))

    parts: list[sp.Expr] = []
    for function in functions:
        on_axis = _on_axis(without_angle(function, angles))
        parts += real_and_imaginary(on_axis)
    decay = _common_power([sp.Tuple(*orders), *parts])
    return AxisEquations(in_height, in_speed, corrections, _kernel(*parts), decay)


def _stokes_kernels(equations: Equations) -> tuple[Kernel, Kernel]:
    """The ODE of the Stokes wave, for q₀(s) and for s(σ)."""
    dq_ds = _on_axis(sp.I * stokes_slope(equations))
    # dq₀/dσ = -q₀.
    ds_dsigma = -q0 / dq_ds
    # With q₀ held fixed, s enters only through Ĥ₀.
    chain_rule = [ds_dsigma.diff(jet) * jet.prime() for jet in jets_of(ds_dsigma, Hhat0)]
    return _kernel(dq_ds, dq_ds.diff(q0)), _kernel(ds_dsigma, sp.Add(*chain_rule))


def _correction_kernel(bernoulli: sp.Expr, n: int) -> Kernel:
    """The slope and the forcing of qₙ, from Bernoulli's equation at O(Bⁿ)."""
    qn = term(q, n)
    # The equation is odd, and so imaginary on the axis.
    real_equation = _on_axis(sp.I * bernoulli)
    rate = fully_expanded(solve_linear(real_equation, qn.prime()))
    slope = rate.diff(qn)
    forcing = rate.xreplace({qn: 0})
    return _kernel(slope, forcing)


def _common_power(expressions: Iterable[sp.Basic]) -> sp.Rational:
    """The largest 1/m of which every power of q₀ in these is a multiple."""
    powers = sp.Tuple(*expressions).atoms(sp.Pow)
    denominators = [power.exp.q for power in powers if power.base == q0]
    return sp.Rational(1, math.lcm(*denominators))


def _on_axis(expression: sp.Expr) -> sp.Expr:
    """With each prime standing for d/ds, where it stood for d/df = -i d/ds."""
    rescaled = {jet: (-sp.I) ** jet.order * jet for jet in expression.atoms(Jet)}
    return fully_expanded(expression.xreplace(rescaled))


def _kernel(*expressions: sp.Expr) -> Kernel:
    """In terms of `EXP_HHAT0`."""
    logarithm = {Hhat0: sp.log(EXP_HHAT0)}
    return Kernel([sp.S(expression).xreplace(logarithm) for expression in expressions])
