"""What the solvers and the theory take for granted of the governing equations, checked for any that were changed.

Conditions that show only in a later step, such as the form of the branch point, are checked in that step.
"""

import random
from collections.abc import Iterable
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

_PROBE_OFFSETS = 0.01, 0.05
"""The range of their distances from a flat surface: near it, where every wave starts, but not at that special point."""

_PROBE_DIGITS = 40
"""The two values are balls, which must overlap. At this precision unequal ones do not."""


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
    _require_linear_in_elevation(equations)
    _require_energy_to_measure_amplitude(equations)


def _require_linear_in_elevation(equations: Equations) -> None:
    """Then y is a polynomial in B too, and so is the energy once y has been eliminated."""
    factor = local_form(equations.bernoulli, equations).diff(y)
    if factor.xreplace({B: 0}) == 0 or factor.has(y, B):
        raise UnsupportedError(
            "`bernoulli` must be linear in the elevation y, with a factor free of B, so that y can be eliminated"
        )


def _require_energy_to_measure_amplitude(equations: Equations) -> None:
    """The Stokes waves are followed from a flat surface, as their energy rises from zero."""
    elevation = solve_linear(local_form(equations.bernoulli, equations), y)
    density = local_form(equations.energy, equations).xreplace({y: elevation})
    of_stokes_wave = density.subs(B, 0)
    if sp.expand(flat(of_stokes_wave)) != 0 or not of_stokes_wave.has(Jet):
        raise UnsupportedError(
            "at B = 0 `energy` must be zero for a flat surface and not for a wave, since it measures the amplitude"
        )


def flat(expression: sp.Expr) -> sp.Expr:
    """Its value on a flat surface, where q = 1 and θ = 0."""
    values = {jet: sp.S.Zero for jet in expression.atoms(Jet) if jet.function in (q, theta)}
    values[q] = sp.S.One
    return sp.S(expression.xreplace(values))


@lru_cache(maxsize=32)
def speed_exponent(equations: Equations) -> sp.Rational:
    """c, where the boundary-integral relation is log q = c H. It may be written for q or for log q."""
    relation = sp.expand_log(equations.boundary_integral, force=True)
    logarithm = sp.Dummy("logarithm")
    try:
        if relation.has(sp.log(q)):
            log_speed = solve_linear(relation.xreplace({sp.log(q): logarithm}), logarithm)
        else:
            speed = solve_linear(relation, q)
            log_speed = sp.expand_log(sp.log(speed), force=True)
        exponent = sp.expand(log_speed / H)
    except UnsupportedError:
        # It is linear in neither, and gets the same refusal as any other relation.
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


def _mirrored(expression: sp.Expr) -> sp.Expr:
    """With φ turned to -φ on a symmetric wave, on which θ is odd, and q, y and H are even."""
    images = {}
    for jet in expression.atoms(Jet):
        parity = -1 if jet.function == theta else 1
        images[jet] = parity * (-1) ** jet.order * jet
    return expression.xreplace(images)


def _near_flat_surface(symbols: Iterable[sp.Symbol], choose: random.Random) -> dict[sp.Symbol, flint.acb]:
    """A random point at which q and F are near 1, and the rest near 0."""
    point = {}
    for symbol in symbols:
        centre = 1 if symbol in (q, F) else 0
        point[symbol] = flint.acb(centre + choose.uniform(*_PROBE_OFFSETS))
    return point


def _require_real_and_even(name: str, expression: sp.Expr) -> None:
    """The solvers hold half of a symmetric wave. The test is numerical, because simplifying has no bound in time."""
    try:
        kernel = Kernel([expression, _mirrored(expression)])
    except UnsupportedError as error:
        raise UnsupportedError(f"`{name}` must be made of elementary analytic functions: {error}") from None
    if elementary(expression).has(sp.I):
        raise UnsupportedError(f"`{name}` must be real, and made of powers, exp, log, sin and cos")
    choose = random.Random(0)
    with working_precision(_PROBE_DIGITS):
        for _ in range(_PROBES):
            point = _near_flat_surface(kernel.symbols, choose)
            value, image = map(flint.acb, kernel(point, BALLS))
            if not (value.is_finite() and value.imag.contains(0)):
                raise UnsupportedError(f"`{name}` must be real and finite for a small wave")
            if not (value - image).contains(0):
                raise UnsupportedError(
                    f"`{name}` changes when the wave is reflected in its crest, as through a term like q*q' or "
                    "theta: only symmetric waves can be solved for, and these equations have none"
                )
