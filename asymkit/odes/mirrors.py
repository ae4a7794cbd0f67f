"""Contributions that are mirror images, so that the corrections of one give those of the other.

A real problem has real terms, and so its contributions come in conjugate pairs. A series in ε² is the same for -ε, and
so they come in pairs ±χ. In both, the image has log χ' = log χ + iθ, with χ conjugated or not, where θ is a multiple
of π. Then T(γ) = Γ(n + γ)/χ^(n + γ) is ±exp(iθγ) T'(γ), and Leibniz's rule gives its derivatives in γ.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import flint
import sympy as sp

from asymkit.asymptotics.corrections import Correction
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import principal_log
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer

_ALIKE = 1e-7
"""Two contributions that agree to this in their point, χ, χ' and prefactor are the same."""

_DIGITS = 40
"""A function is real at the point of evaluation if it is so to this many."""


class Mirror(NamedTuple):
    conjugates: bool
    half_turns: int
    """θ/π."""

    def images(self, corrections: Sequence[Correction], gamma: sp.Expr) -> Iterator[Correction]:
        """∂ˡT = exp(iθγ) Σⱼ C(l, j) (iθ)^(l - j) ∂ʲT'. Several may have the same power and logarithm."""
        i_theta = flint.acb(0, self.half_turns) * flint.arb.pi()
        for power, log, coefficient in corrections:
            turned = flint.acb(BALLS.number((gamma - power) * self.half_turns)).exp_pi_i()
            turned *= coefficient.conjugate() if self.conjugates else coefficient
            for j in range(log + 1):
                yield Correction(power, j, turned * math.comb(log, j) * i_theta ** (log - j))


@lru_cache(maxsize=4)
def _is_real(outer: Outer) -> bool:
    """Whether all that is given is real near the point of evaluation."""
    given = sp.Tuple(outer.equation, outer.at, *outer.terms[: 1 if outer.posed.first is None else 2])
    if given.has(sp.I):
        return False
    roots = [power for power in given.atoms(sp.Pow) if not power.exp.is_Integer]
    functions = [outer.at_leading_order(part) for part in (*given.atoms(sp.Function), *roots, outer.terms[0])]
    with working_precision(_DIGITS):
        values = outer.start(outer.sheet(functions)).values
        return all(value.is_finite() and value.imag.contains(0) for value in values)


def _marks(source: Source) -> list[complex]:
    """The point, χ, χ', the prefactor and log χ."""
    one = source.contribution
    return [source.point.near, *map(complex, (one.chi, one.slope, one.prefactor, principal_log(one.chi)))]


def mirror_between(source: Source, image: Source) -> Mirror | None:
    """The one that takes a contribution to another of the same problem, if there is one."""
    outer = source.approach.problem
    gamma = source.contribution.gamma
    if not gamma.is_Rational or gamma != image.contribution.gamma:
        return None
    *wanted, wanted_log = _marks(image)
    for conjugates in (False, True) if _is_real(outer) else (False,):
        point, chi, slope, prefactor, log_chi = (z.conjugate() if conjugates else z for z in _marks(source))
        half_turns = round((wanted_log - log_chi).imag / math.pi)
        sign = (-1) ** half_turns
        moved = [point, sign * chi, sign * slope, prefactor * cmath.exp(1j * math.pi * half_turns * float(gamma))]
        is_symmetry = sign == 1 or outer.step % 2 == 0
        if is_symmetry and all(cmath.isclose(a, b, rel_tol=_ALIKE) for a, b in zip(moved, wanted, strict=True)):
            return Mirror(conjugates, half_turns)
    return None
