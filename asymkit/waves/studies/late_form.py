"""What the studies take as known about the late terms (5.3), for the model and the full problem alike.

qₙ ~ Q Γ(n + γ)/χ^(n + γ),        Fₙ ~ δ Γ(n + α)/Δ^(n + α).
"""

from fractions import Fraction
from functools import cache
from itertools import islice

import sympy as sp

from asymkit.algebra.balance import dominant, t
from asymkit.algebra.jets import jets_of
from asymkit.sequences.corrections import sums_of
from asymkit.waves.equations import B, Equations, q
from asymkit.waves.theory.branch_point import local
from asymkit.waves.theory.problem import wave_problem

DELTA_OVER_CHI = 2
"""Δ/Re χ: by symmetry, χ has grown to twice Re χ at the mirror image of the branch point.

Away from the crest the terms of q follow those of F, so there the least term is near n = 2 Re χ/B.
"""

DIGITS_LOST_PER_ORDER = 0.31
"""log₁₀ of that ratio, rounded up: the terms at the trough are 2ⁿ times smaller than those at the crest."""

_CORRECTIONS = 23
"""How many powers of 1/n a fit is offered."""


@cache
def shared_corrections(equations: Equations) -> tuple[Fraction, ...]:
    """The powers of 1/n in the corrections to the late terms of either problem, and of B in those to the ripple.

    The inner region has the size t ~ n^(-1/m), with m the power of the singulant. So a term that the inner equation
    leaves out, smaller by t^g, gives the power g/m. For water those are the multiples of 2/5. The outer series adds
    whole powers. Those, and the mixtures, are weak and lie so close to their neighbours that a fit is better
    without them.
    """
    near = local(equations)
    m = near.singulant_power
    equation = wave_problem(equations).scalar_equation
    # In the inner region B is of the size of χ, and the j-th derivative of q is of the size t^(p - j).
    scales = {B: t**m}
    for jet in jets_of(equation, q):
        scales[jet] = jet * t ** (near.power - jet.order)
    orders = set()
    for part in sp.Add.make_args(equation):
        order, _ = dominant(part.xreplace(scales))
        orders.add(order)
    gaps = {order - min(orders) for order in orders}
    # Ĥ is analytic, so its variation is smaller by one power of t.
    felt = {1} | {gap for gap in gaps if 0 < gap < m}
    steps = [Fraction(str(gap / m)) for gap in felt]
    return tuple(islice(sums_of(steps), _CORRECTIONS))


def shift_correction(equations: Equations) -> Fraction:
    """The power of 1/n by which a shift of f* at O(B) is felt: it adds q₀' to q₁, which is smaller by t^(m - 1)."""
    m = local(equations).singulant_power
    return Fraction(str((m - 1) / m))
