"""Matching: γ and the constant in Q, from the overlap of the inner and the outer series (Van Dyke 1964).

The inner series is Σ Uₙ z^(-n), with z = χ/ε and Uₙ ~ limit Γ(n + γ). In outer variables its n-th term is

    uₙ ~ size t^power limit Γ(n + γ)/χⁿ.

That must be what Q Γ(n + γ)/χ^(n + γ) becomes as t → 0, so

    Q ~ size t^power limit χ^γ.

The powers of t give γ, and the rest gives Q at the point where transport ends. Transport takes it from there to X.
"""

from dataclasses import dataclass
from typing import Any

import flint
import sympy as sp

from asymkit.asymptotics.inner import Inner
from asymkit.asymptotics.problem import Branch
from asymkit.asymptotics.singularities import value_of
from asymkit.asymptotics.stokes_constant import stokes_constant
from asymkit.asymptotics.transport import Carried
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import cleaned
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import principal_log

_GUARD = 20
"""Digits for the exponential of a large logarithm: t may be as small as 10^(-5000) where transport ends."""

_RIVAL = 0.4
"""A branch whose share of Uₙ falls slower than this to the n is filtered out. A weaker one is harmless."""

_TIE = 1e-9
"""Two branches whose scales agree in size to this are equally strong, as are ±χ for a series in ε²."""


@dataclass(frozen=True)
class Contribution:
    """What one branch of χ adds to the late terms at X: prefactor Γ(n + γ)/χ^(n + γ), on the principal branch."""

    inner: Inner
    gamma: sp.Expr
    limit: flint.acb
    """Of Uₙ/Γ(n + γ)."""
    chi: flint.acb
    slope: flint.acb
    """χ'."""
    prefactor: flint.acb
    log_scale: flint.acb
    """log(χ/tᵐ) at the singularity, on the branch that makes log χ principal at X."""
    angle: float
    """arg t on the way in, on the branch that `log_scale` assumes."""
    rivals: tuple[sp.Expr, ...]
    """As `rivals_of` gives them."""

    def term(self, n: int, derivative: int = 0) -> flint.acb:
        """Its part of uₙ, or of a derivative of uₙ. Each derivative raises n by one, and brings down -χ'."""
        index = flint.acb(BALLS.number(self.gamma)) + n + derivative
        log_factorial_over_power = index.lgamma() - index * principal_log(self.chi)
        amplitude = self.prefactor * (-self.slope) ** derivative
        return amplitude * log_factorial_over_power.exp()


def matched_gamma(amplitude_power: Any, power: Any, singulant_power: Any) -> Any:
    """γ, where Q ~ t^amplitude_power, χ ~ t^singulant_power, and the inner solution has the size t^power."""
    return (amplitude_power - power) / singulant_power


def rivals_of(branch: Branch, branches: list[Branch]) -> tuple[sp.Expr, ...] | None:
    """The ratios r for which other branches add rⁿ Γ(n + γ') to Uₙ, if they are not far smaller than this one's.

    None means that another branch is exponentially stronger, and hides this one's constant.
    """
    # Another branch adds Γ(n + γ')/χ_otherⁿ to uₙ, and Uₙ is uₙ in units of 1/χⁿ. So r = χ/χ_other.
    others = [other for other in branches if other != branch]
    ratios = [branch.singularity.number(branch.scale / other.scale) for other in others]
    if any(abs(complex(ratio)) > 1 + _TIE for ratio in ratios):
        return None
    return tuple(ratio for ratio in ratios if abs(complex(ratio)) > _RIVAL)


def match(inner: Inner, carried: Carried, digits: int, rivals: tuple[sp.Expr, ...] = ()) -> Contribution | None:
    """The contribution to `digits`, or None if the inner series has no part from this branch."""
    branch = inner.branch
    with working_precision(digits + _GUARD):
        power = BALLS.number(inner.power)
        measured = matched_gamma(carried.amplitude_power, power, BALLS.number(branch.power))
        gamma = branch.singularity.gamma(measured, digits)
        limit = stokes_constant(inner.equation, gamma, digits, inner.offset, rivals)
        if limit == 0:
            return None

        # χ^γ is followed continuously from the singularity, and is to be on its principal branch at X.
        # That decides which logarithm χ has where transport ends.
        chi = carried.singulant.value
        log_inner_chi = principal_log(chi) - carried.log_singulant
        # There Q = size limit t^power χ^γ, and transport says by what factor it has changed at X.
        log_powers = power * carried.log_t + BALLS.number(gamma) * log_inner_chi
        size = value_of(inner.size, carried.coefficients)
        prefactor = size * limit * (log_powers + carried.log_amplitude).exp()
        return Contribution(
            inner,
            gamma,
            limit=cleaned(flint.acb(limit), digits),
            chi=cleaned(chi, digits),
            slope=cleaned(carried.singulant.slope, digits),
            prefactor=cleaned(prefactor, digits),
            log_scale=log_inner_chi - BALLS.number(branch.power) * carried.log_t,
            angle=float(carried.log_t.imag),
            rivals=rivals,
        )
