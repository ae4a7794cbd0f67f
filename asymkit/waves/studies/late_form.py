"""What the studies take as known about the late terms (5.3), for the model and the full problem alike.

qₙ ~ Q Γ(n + γ)/χ^(n + γ),        Fₙ ~ δ Γ(n + α)/Δ^(n + α).
"""

from fractions import Fraction
from typing import Any

from asymkit.waves.equations import Equations
from asymkit.waves.theory.branch_point import local

DELTA_OVER_CHI = 2
"""Δ/Re χ. Away from the crest the terms of q follow those of F, so there the least term is near n = 2 Re χ/B."""

DIGITS_LOST_PER_ORDER = 0.31
"""log₁₀ of that ratio, rounded up: the terms at the trough are 2ⁿ times smaller than those at the crest."""

AMPLITUDE_STEP = Fraction(2, 5)
"""The ripple's amplitude has corrections in powers of B^(2/5), as the late terms have in powers of n^(-2/5)."""

_CORRECTIONS = 23
"""How many powers of 1/n a fit is offered."""


def amplitude_at_crest(q0: Any) -> Any:
    """Q/Λ at the crest, where the exponential in (5.4b) is 1."""
    return q0**2


def inner_step(equations: Equations) -> Fraction:
    """The power of 1/n to which q₀ falls in the inner region.

    That region has the size t ~ n^(-1/m), with m the power of the singulant. For water q₀ ~ t^(1/4) and m = 5/4,
    which gives 1/5.
    """
    near = local(equations)
    return Fraction(str(near.power / near.singulant_power))


def shared_corrections(equations: Equations) -> list[Fraction]:
    """The powers of 1/n in the corrections to the late terms of either problem.

    q₀ continues in powers of t^(1/2), which gives steps of twice `inner_step`. The outer series adds whole powers.
    Those, and the mixtures, are weak and lie so close to their neighbours that a fit is better without them.
    """
    step = 2 * inner_step(equations)
    return [step * j for j in range(1, _CORRECTIONS + 1)]
