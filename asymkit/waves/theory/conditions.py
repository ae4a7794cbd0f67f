"""What the solvers and the theory take for granted of the governing equations, checked for any that were changed.

Conditions that show only in a later step, such as the form of the branch point, are checked in that step.
"""

import random
from functools import lru_cache

import flint
import sympy as sp

from asymkit.algebra.jets import Jet, solve_linear, substitute
from asymkit.errors import InputError, UnsupportedError
from asymkit.numeric.arithmetic import BALLS, elementary
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import B, Equations, F, H, q, theta, y, y_phi

_PROBES = 3
"""Points at which an expression must equal its mirror image. Unequal ones could hardly agree at even one."""


@lru_cache(maxsize=32)
def require_conditions(equations: Equations) -> None:
    """Raise `UnsupportedError` with the first condition that fails."""
    unit = equations.energy_unit
    if not (unit.is_number and unit.is_positive):
        raise InputError(f"`energy_unit` must be a positive number, not {unit}")
    speed_exponent(equations)
    for name in ("bernoulli", "energy"):
        expression = getattr(equations, name)
        if not expression.is_polynomial(B):
            raise UnsupportedError(f"`{name}` must be a polynomial in B, so that the wave has a series in B")
        _require_real_and_even(name, expression)

    weight = local_form(equations.bernoulli, equations).diff(y)
    if weight.xreplace({B: 0}) == 0 or weight.has(y, B):
        raise UnsupportedError(
            "`bernoulli` must be linear in the elevation y, with a factor free of B, so that y can be eliminated"
        )
    elevation = solve_linear(local_form(equations.bernoulli, equations), y)
    of_stokes_wave = local_form(equations.energy, equations).xreplace({y: elevation}).subs(B, 0)
    if sp.expand(flat(of_stokes_wave)) != 0 or not of_stokes_wave.has(Jet):
        raise UnsupportedError(
            "at B = 0 `energy` must be zero for a flat surface and not for a wave, since it measures the amplitude"
        )


def flat(expression: sp.Expr) -> sp.Expr:
    """Its value on a flat surface, where q = 1 and θ = 0."""
    jets = (jet for jet in expression.atoms(Jet) if jet.function in (q, theta))
    return sp.S(expression.xreplace({jet: sp.Integer(jet == q) for jet in jets}))


@lru_cache(maxsize=32)
def speed_exponent(equations: Equations) -> sp.Rational:
    """c, where the boundary-integral relation is log q = c H. It may be written for q or for log q."""
    relation = sp.expand_log(equations.boundary_integral, force=True)
    logarithm = sp.Dummy("logarithm")
    try:
        if relation.has(sp.log(q)):
            log_speed = solve_linear(relation.xreplace({sp.log(q): logarithm}), logarithm)
        else:
            log_speed = sp.expand_log(sp.log(solve_linear(relation, q)), force=True)
        exponent = sp.expand(log_speed / H)
    except UnsupportedError:
        exponent = sp.nan
    if not exponent.is_Rational or exponent <= 0:
        raise UnsupportedError(
            f"`boundary_integral` must say that log(q) = c*H, for a positive fraction c, "
            f"and {equations.boundary_integral} = 0 does not"
        )
    return exponent


def local_form(expression: sp.Expr, equations: Equations) -> sp.Expr:
    """With H and the derivatives of y written in q and θ."""
    return substitute(expression, {y.prime(): y_phi, H: sp.log(q) / speed_exponent(equations)})


def _require_real_and_even(name: str, expression: sp.Expr) -> None:
    """The solvers hold half of a symmetric wave, on which θ is odd in φ, and q, y and H are even."""

    def parity(jet: Jet) -> int:
        return (-1) ** (jet.order + (jet.function == theta))

    mirrored = expression.xreplace({jet: parity(jet) * jet for jet in expression.atoms(Jet)})
    try:
        kernel = Kernel([expression, mirrored])
    except UnsupportedError as error:
        raise UnsupportedError(f"`{name}` must be made of elementary analytic functions: {error}") from None
    if elementary(expression).has(sp.I):
        raise UnsupportedError(f"`{name}` must be real, and made of powers, exp, log, sin and cos")
    choose = random.Random(0)
    with working_precision(40):
        for _ in range(_PROBES):
            # Near a flat surface, where every wave starts.
            point = {s: flint.acb((s in (q, F)) + choose.uniform(0.01, 0.05)) for s in kernel.symbols}
            value, image = map(flint.acb, kernel(point, BALLS))
            if not (value.is_finite() and value.imag.contains(0)):
                raise UnsupportedError(f"`{name}` must be real and finite for a small wave")
            if not (value - image).contains(0):
                raise UnsupportedError(
                    f"`{name}` changes when the wave is reflected in its crest, as through a term like q*q' or "
                    "theta: only symmetric waves can be solved for, and these equations have none"
                )
