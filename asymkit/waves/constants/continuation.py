"""The Stokes wave continued up the imaginary axis, f = is, to its branch point.

There Bernoulli's equation is an ODE for q0, because the Hilbert integral is a quickly converging sum.
The crest is a turning point of q0, so the first steps are in s. The rest are in q0, in which the branch
point, q0 = 0, is regular. q1, χ and log Q are carried along.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import flint
import sympy as sp

from asymkit import progress
from asymkit.algebra.expansion import expand_in
from asymkit.algebra.jets import Int, Jet, derivative, jets_of, solve_linear, substitute, term
from asymkit.errors import ConvergenceError, UnsupportedError
from asymkit.numeric import taylor
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.taylor import Series, coefficient, reach, series, value_at
from asymkit.waves.equations import B, Equations, F, H, q, theta
from asymkit.waves.stokes.perturbation import Terms
from asymkit.waves.theory.branch_point import late_gamma, local
from asymkit.waves.theory.late_orders import divergence
from asymkit.waves.theory.surface import Hhat, surface

q0, q1, H0, H1 = (term(u, n) for u in (q, Hhat) for n in (0, 1))


@cache
def rates(equations: Equations) -> tuple[sp.Expr, ...]:
    """The derivatives in f of q0, q1, χ and log Q, in terms of q0, q1 and the Hilbert integrals."""
    (first,), (second,) = expand_in([surface(equations).ode], B, [q, Hhat, F], 1).orders
    slope = sp.expand(solve_linear(first, q0.prime()))
    late = divergence(equations)
    angle = {term(theta, 0): surface(equations).angle.xreplace({q: q0, Hhat: H0})}
    growth = substitute(late.growth.rewrite([sp.sin, sp.cos], sp.exp), angle)
    correction = solve_linear(second, q1.prime()).xreplace({q0.prime(2): derivative(slope)})
    return tuple(sp.expand(e.xreplace({q0.prime(): slope})) for e in (slope, correction, late.slope, growth))


@dataclass(frozen=True)
class _Kernels:
    in_s: Kernel
    in_q: Kernel
    carried: Kernel
    """dq0/ds, then dq1/ds and d(log Q)/ds as slope and forcing in q1, then dχ/ds."""
    at_zero: Kernel
    """The same linear equations as x d/dx of x^pole q1 and of log Q, where x = q0."""
    pole: int
    index: int
    start: Kernel


@cache
def _kernels(equations: Equations) -> _Kernels:
    along = {j: (-sp.I) ** j.order * j for e in rates(equations) for j in e.atoms(Jet)}
    slope, correction, singulant, growth = (sp.expand(sp.I * e.xreplace(along)) for e in rates(equations))
    linear = [part for e in (correction, growth) for part in (e.diff(q1), e.xreplace({q1: 0}))]
    near = local(equations)
    pole = int(near.singulant_power / near.power) - 1
    exponential = sp.Dummy()

    def regular(expression: sp.Expr) -> sp.Expr:
        plain = (expression / slope).xreplace({H0: sp.log(exponential)})
        return sp.cancel(plain).xreplace({exponential: sp.exp(H0)})

    at_zero = [regular(e * q0 ** (k + 1)) for e, k in zip(linear, (0, pole, -pole, 0), strict=True)]
    at_zero[0] += pole
    moved = sp.Add(*(slope.diff(j) * j.prime() for j in jets_of(slope, H0)))
    shape = divergence(equations).shape.replace(Int, lambda *_: 0).xreplace({term(theta, 0): 0})
    speed = surface(equations).speed
    start = [speed.xreplace({H: H0}), speed.diff(H).xreplace({H: H0}) * H1]
    return _Kernels(
        Kernel([slope, slope.diff(q0)]),
        Kernel([regular(sp.S.One), regular(-moved / slope)]),
        Kernel([slope, *linear, singulant]),
        Kernel(at_zero),
        pole,
        int(at_zero[0].xreplace({q0: 0})),
        Kernel([*start, sp.log(shape.xreplace({q0: start[0]}))]),
    )


class _Walk:
    """The state on the axis. χ is counted from the crest until the branch point is known."""

    def __init__(self, terms: Terms, digits: float) -> None:
        self.kernels, self.grid, self.digits = _kernels(terms.equations), terms.grid, digits
        self.length = int(1.5 * digits) + 12
        self.sums = [flint.arb_poly(self.grid.analytic(x).tolist()) for x in terms.vectors[:2]]
        self.constants = {term(F, n): terms.vectors[n][0] for n in (0, 1)}
        self.s = self.chi = flint.arb(0)
        self.q0, self.q1, self.log_q = self.kernels.start({H0: self.sums[0](1), H1: self.sums[1](1)}, BALLS)
        self.crest = self.q0
        self.centred: dict[Jet, Series] = {}

    def centre(self, s: flint.arb) -> None:
        """Expand the Hilbert integrals about s."""
        length = self.length + 2
        omega = self.grid.disc((series([s, 1], length) * (-2 * flint.arb.pi())).exp())
        shift = flint.arb_poly([coefficient(omega, 0).mid(), 1])
        first, second = (taylor.compose(series(p(shift).coeffs(), length), omega, length) for p in self.sums)
        self.centred = {H0: first, H0.prime(): first.derivative(), H1: second}
        self.centred[H0.prime(2)] = first.derivative().derivative()

    def evaluate(self, kernel: Kernel, s: Series, speed: Series, length: int) -> list[Series]:
        """A kernel where s, about the centre, and q0 are series in the variable of the step."""
        values = {j: taylor.compose(v, s, length) for j, v in self.centred.items() if j in kernel.symbols}
        zero = series([], length)
        return [zero + v for v in kernel({**values, **self.constants, q0: series(speed.coeffs(), length)}, BALLS)]

    def position(self, s: flint.arb, speed: Series) -> Series:
        """s as a series in q0."""
        self.centre(s)
        return taylor.solve_nonlinear(lambda y, n: self.evaluate(self.kernels.in_q, y, speed, n), s, self.length)

    def carry(self, s: Series, speed: Series) -> tuple[Series, Series, Series]:
        """q1, log Q and χ along a step."""
        n = self.length
        parts = self.evaluate(self.kernels.carried, s, speed, n)[1:]
        slope, forcing, weight, growth, singulant = (part * series(s.derivative().coeffs(), n) for part in parts)
        correction = taylor.solve_linear(slope, forcing, self.q1, n)
        log_q = taylor.integrate(weight * correction + growth, self.log_q, n)
        return correction, log_q, taylor.integrate(singulant, self.chi, n)

    def advance(self, s: Series, speed: Series, carried: tuple[Series, ...], direction: int) -> None:
        """Take the longest step that the series allow."""
        scales = (1 if direction > 0 else self.s, self.q0, abs(self.q1) + 1, 1)
        step = direction * min(reach(v, self.digits, k) for v, k in zip((s, speed, *carried), scales, strict=False))
        self.s, self.q0, self.q1, self.log_q, self.chi = (value_at(v, step) for v in (s, speed, *carried))


def branch_point(terms: Terms, digits: float) -> dict[str, Any]:
    """Im f*, Re χ on the surface, |c|, and `matching`, which is Λ over the limit of the inner series."""
    walk = _Walk(terms, digits)
    n, kernels = walk.length, walk.kernels
    for count in range(500):
        progress.report(f"continuing to the branch point, step {count + 1}")
        if walk.q0 > 0.8 * walk.crest:
            walk.centre(walk.s)
            s = series([walk.s, 1], n)
            speed = taylor.solve_nonlinear(lambda y, k, s=s: walk.evaluate(kernels.in_s, s, y, k), walk.q0, n)  # type: ignore[misc]
            walk.advance(s, speed, walk.carry(s, speed), 1)
            continue
        speed = series([walk.q0, 1], n)
        s = walk.position(walk.s, speed)
        carried = walk.carry(s, speed)
        if reach(s, digits, walk.s) > 1.3 * walk.q0:
            found = _arrive(walk, terms.equations, value_at(s, -walk.q0))
            if found:
                return found
        walk.advance(s, speed, carried, -1)
    raise ConvergenceError("the continuation of the Stokes wave did not reach a branch point")


def _arrive(walk: _Walk, equations: Equations, height: flint.arb) -> dict[str, Any] | None:
    """Expand about the branch point and join the walk, or return None if that is still too far away."""
    kernels, n, near, at = walk.kernels, walk.length, local(equations), walk.q0
    speed = series([0, 1], n)
    s = walk.position(height, speed)
    slope, forcing, weight, growth = walk.evaluate(kernels.at_zero, s, speed, n)
    scaled = walk.q1 * at**kernels.pole
    correction = taylor.solve_singular(slope, forcing, kernels.index, at, scaled)
    if correction is None:
        raise UnsupportedError("q1 has a logarithm at the branch point, so the late terms do not match")
    power, *rest = (weight * correction + growth).coeffs()
    log_q = taylor.integrate(series(rest, n), 0, n - 1)
    if min(reach(v, walk.digits, k) for v, k in ((s, height), (correction, scaled), (log_q, 1))) < at:
        return None
    (singulant,) = _singulant(equations)({**walk.constants, q0: speed}, BALLS)
    chi = taylor.integrate(singulant * series(s.derivative().coeffs(), n), 0, n)
    log_factor = walk.log_q - power * at.log() - value_at(log_q, at)
    size = coefficient(chi, int(near.singulant_power / near.power))
    return {
        "fstar_im": height,
        "re_chi": value_at(chi, at) - walk.chi,
        "c_abs": (-coefficient(s, int(1 / near.power))) ** -BALLS.number(near.power),
        "matching": size ** BALLS.number(late_gamma(equations)) / log_factor.exp(),
    }


@cache
def _singulant(equations: Equations) -> Kernel:
    return Kernel([sp.I * divergence(equations).slope])
