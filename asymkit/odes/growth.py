"""Gross failures of a prediction: true terms that outgrow it, or that diverge where nothing was found."""

import math
from collections.abc import Sequence

import flint

from asymkit.errors import UnsupportedError
from asymkit.numeric.precision import working_precision
from asymkit.odes.comparison import Comparison
from asymkit.odes.true_terms import TRUE_DIGITS
from asymkit.odes.verdict import Status

_NEIGHBOURS = 4
"""Sizes are taken over at least this many terms, since some may vanish."""

_FEWEST_TO_DIVERGE = 20
"""Terms, up to which a series is not judged to diverge: a quarter of them must hold a few neighbours."""

_FACTORIAL_GROWTH = 0.4
_SUSPECT_GROWTH = 0.15
"""Rises in the logarithm of the ratio of terms, as n doubles. Γ(n) gives log 2, Γ(n/3) a third of that, and a
power none."""

_FEWEST_TO_OUTGROW = 12
_OUTGROWN = 3
_OUTGROWING = 4
"""Over this many terms, a difference above the second, that has grown by the third as n doubles, is no correction."""


def refuse_if_outgrown(comparisons: Sequence[Comparison]) -> None:
    """Raise `UnsupportedError` if the difference is large and grows fast."""
    differences = {comparison.n: comparison.difference for comparison in comparisons}
    if len(differences) < _FEWEST_TO_OUTGROW:
        return

    def worst_up_to(n: int) -> float:
        """Over a stretch of terms, because the difference may oscillate."""
        stretch = max(n // 3, _NEIGHBOURS)
        return max(differences.get(n - j, 0) for j in range(stretch))

    early = worst_up_to(max(differences) // 2)
    late = worst_up_to(max(differences))
    if late > _OUTGROWN and (late > _OUTGROWING * early or math.isinf(late)):
        raise UnsupportedError(
            "the true terms outgrow the prediction, so a singularity was missed: name it with --singularity, or "
            "evaluate nearer to the one that is wanted"
        )


def verdict_on_no_divergence(terms: Sequence[flint.acb]) -> tuple[Status, str]:
    """A status and its reason, for a prediction with no contributions. Raises `UnsupportedError` if it is wrong."""
    subject = f"The true terms up to n = {len(terms) - 1}"
    if len(terms) <= _FEWEST_TO_DIVERGE:
        return Status.INCONCLUSIVE, f"{subject} are too few to show whether they grow like a factorial."
    with working_precision(TRUE_DIGITS):
        rise = _rise_in_ratio(terms)
    if rise > _FACTORIAL_GROWTH:
        raise UnsupportedError(
            "the terms diverge, but no singularity that was found accounts for it at leading order: "
            "the cause may lie at infinity, or be weaker than its inner problem shows"
        )
    if rise > _SUSPECT_GROWTH:
        return Status.INCONCLUSIVE, f"{subject} seem to diverge all the same, though more slowly than a factorial."
    return Status.CONVERGING, f"{subject} do not grow like a factorial."


def _rise_in_ratio(terms: Sequence[flint.acb]) -> float:
    """How much the logarithm of the ratio of successive terms rises as n doubles. It is 0 if the terms end."""
    last = len(terms)

    def size_before(n: int) -> flint.arb:
        neighbours = terms[max(n - _NEIGHBOURS, 0) : n]
        return max(abs(value).lower() for value in neighbours)

    quarter = size_before(last // 4)
    half = size_before(last // 2)
    whole = size_before(last)
    if not (quarter > 0 and half > 0 and whole > 0):
        return 0
    # The mean logarithm of the ratio of successive terms, over each stretch.
    early_ratio = (half / quarter).log() / (last / 4)
    late_ratio = (whole / half).log() / (last / 2)
    return float(late_ratio - early_ratio)
