"""The ripple's amplitude at the crest, from the corrections to Λ and from the computed late terms.

The amplitude and the terms there are two forms of one series. With T(γ) = Γ(n + γ)/χ^(n + γ) and ∂ = d/dγ,

    A(B) = Σ cₚₗ Bᵖ (-log B)ˡ,        qₙ(0) = Σ cₚₗ ∂ˡT(γ - p).

So a term is a mean of A over B, with a weight that peaks at n + γ = χ/B (Dingle 1973). The series gains little with
each power: at χ/B = 14, cut after B³, it is still 0.3 % out. So only its first terms are derived. What they leave of
the computed terms is fitted by the next few powers, which then stand in for all the rest.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from asymkit.asymptotics.corrections import Correction
from asymkit.numeric.arithmetic import BALLS
from asymkit.sequences.fitting import solve
from asymkit.waves.studies.late_form import shared_corrections
from asymkit.waves.studies.problem import StudiedProblem

DERIVED_POWER = Fraction(2)
"""The corrections are derived up to this power of B, which takes about a second."""

_FITTED_PAST_DERIVED = 4
_FITTED_ALONE = 3
"""How many powers of B are fitted: after the derived ones, and for a large ripple, where none is derived."""

_EARLIEST_ORDER = 18
"""The ripple's square adds about 2⁻ⁿ of itself to a term. From this order, a fit is not misled by that."""

_LATEST_ORDER = 40
"""Later terms are dear. For a B that small the derived corrections leave so little that these terms give it."""

_ALTERNATING_FITTED = 5
"""Powers of 1/n in an alternating part. They leave about 5!/(2n)⁵ of it, which is 2e-6 at the earliest order."""


class Fit(NamedTuple):
    """The powers of B in a fit, how many powers of 1/n it allows an alternating part, and the orders that it reads."""

    powers: Sequence[Fraction]
    alternating: int
    orders: range


def fit_for(problem: StudiedProblem, chi_over_bond: float, gamma: float) -> Fit:
    """The fit for one Bond number. It is centred on the least term, unless that is very early or very late."""
    ladder = [Fraction(0), *shared_corrections(problem.equations)]
    earliest = problem.first_own_order
    if chi_over_bond < problem.higher_orders_from:
        powers = ladder[:_FITTED_ALONE]
        alternating = problem.alternating_parts
    else:
        powers = [power for power in ladder if power > DERIVED_POWER][:_FITTED_PAST_DERIVED]
        alternating = problem.alternating_parts * _ALTERNATING_FITTED
        earliest = max(earliest, _EARLIEST_ORDER)
    count = len(powers) + alternating
    centred = round(chi_over_bond - gamma) - count // 2
    first = max(min(centred, _LATEST_ORDER), earliest)
    return Fit(powers, alternating, range(first, first + count))


def amplitude(terms: Sequence[Any], derived: Sequence[Correction], fit: Fit, gamma: Any, chi: Any, bond: Any) -> Any:
    """A(B), from the `derived` part of its series and a fit to what that leaves of the `terms`.

    With ν = n + γ, a part c (χ/B)^(-p) of A adds c Γ(ν - p)/Γ(ν) to qₙ/T(γ).
    """
    powers = [BALLS.number(power) for power in fit.powers]
    rows = []
    left_over = []
    for n in fit.orders:
        nu = gamma + n
        means = [(nu - p).gamma() / nu.gamma() for p in powers]
        # These are weaker by powers of 1/ν. They are fitted only so that they do not disturb the rest.
        alternating = [(-1) ** n / nu ** (j + 1) for j in range(fit.alternating)]
        rows.append(means + alternating)
        known = sum(part.term(n, flint.acb(gamma), flint.acb(chi)) for part in derived)
        left_over.append((terms[n] - known) * chi**nu / nu.gamma())
    coefficients = solve(rows, left_over) or []
    # The coefficients of the alternating part come last, and are left out.
    fitted = sum(c.real * (bond / chi) ** p for c, p in zip(coefficients, powers, strict=False))
    return fitted + sum(_in_amplitude(part, bond) for part in derived)


def _in_amplitude(part: Correction, bond: Any) -> Any:
    """c Bᵖ (-log B)ˡ."""
    return part.coefficient * bond ** BALLS.number(part.power) * (-bond.log()) ** part.log
