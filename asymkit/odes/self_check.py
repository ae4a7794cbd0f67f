"""The predicted late terms beside the true ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from asymkit import progress
from asymkit.asymptotics.linearisation import leading_order
from asymkit.asymptotics.matching import Contribution
from asymkit.errors import UnsupportedError
from asymkit.numeric.checked import CheckedReal, checked, cleaned, with_error
from asymkit.numeric.precision import working_precision
from asymkit.odes.outer import Outer
from asymkit.odes.true_terms import true_terms
from asymkit.results import Frozen

_SECONDS = 20
"""For the true terms. The check uses as many as there are by then."""

_ROWS = 8
_ROW_DIGITS = 10
"""The size of the table that is shown."""

_BASE_DIGITS = 60
_LOSS_PER_ORDER = 3
"""The precision of the true terms. The radii of their balls grow by up to three digits an order."""

_TRUE_DIGITS = 30
"""A real or imaginary part of a true term that is this many digits below the other is rounding."""

_CANCELLED = 1e-9
"""A term below this share of the contributions is shown as zero, as the odd terms of a series in ε² are."""

_MARGIN = 1e3
"""A difference is shown only if it is this many times the error of the prediction."""

_NEIGHBOURS = 4
"""Sizes are taken over at least this many terms, since some may vanish."""

_FEWEST_TO_DIVERGE = 20
"""Terms, up to which a series is not judged to diverge: a quarter of them must hold a few neighbours."""

_OUTGROWN = 3
_OUTGROWING = 4
"""A difference above the first, that has grown by the second as n doubles, is no slow correction."""

_FEWEST = 12
"""Terms, below which no trend can be read."""

_AGREED = 1e-3
"""A difference this small needs no trend."""

_FALLING = 0.93
"""The factor by which the difference must fall as n doubles. It lets through corrections as slow as n^(-1/9)."""

_FACTORIAL_GROWTH = 0.4
"""The least rise in the logarithm of the ratio of terms, as n doubles. A factorial gives log 2, and a power none."""


@dataclass(frozen=True)
class SelfCheck:
    """The true terms of the series beside the prediction.

    Attributes
    ----------
    derivative
        Which derivative of uₙ is compared.
    status
        "converging" if the difference is small or falling as n grows, and otherwise "inconclusive".
    rows
        Each has `n`, `true`, `predicted`, and their `difference` over the sum of the sizes of the contributions.
    """

    derivative: int
    status: str
    rows: tuple[Mapping[str, Any], ...]


@dataclass(frozen=True)
class _Comparison:
    n: int
    true: flint.acb
    predicted: flint.acb
    scale: flint.arb
    """The sum of the sizes of the contributions, which stays large where they cancel."""

    @property
    def difference(self) -> float:
        return float(abs(self.true - self.predicted) / self.scale)

    def row(self, digits: int) -> Mapping[str, Any]:
        """With only the digits that are known, if the contributions have `digits`."""
        most = min(digits, _ROW_DIGITS)
        true = None
        if abs(self.predicted) + abs(self.true) > self.scale * _CANCELLED:
            true = with_error(cleaned(self.true, _TRUE_DIGITS), self.true.rad(), most)
        # An error in χ is raised to the n-th power.
        error = self.scale * self.n * flint.arb(10) ** -digits
        predicted = with_error(cleaned(self.predicted, digits), error, most)
        is_known = self.difference > _MARGIN * self.n * 10.0**-digits
        difference = CheckedReal(self.difference, 2) if is_known else CheckedReal(0, 1)
        zero = checked(0, 1)
        return Frozen({"n": self.n, "true": true or zero, "predicted": predicted or zero, "difference": difference})


def _diverges(terms: Sequence[flint.acb]) -> bool:
    """Whether the ratio of successive terms doubles as n does, as for a factorial."""
    last = len(terms)

    def size_before(n: int) -> flint.arb:
        neighbours = terms[max(n - _NEIGHBOURS, 0) : n]
        return max(abs(value).lower() for value in neighbours)

    quarter = size_before(last // 4)
    half = size_before(last // 2)
    whole = size_before(last)
    if not (quarter > 0 and half > 0 and whole > 0):
        return False
    # The mean logarithm of the ratio of successive terms, over each stretch.
    early_ratio = (half / quarter).log() / (last / 4)
    late_ratio = (whole / half).log() / (last / 2)
    return bool(late_ratio - early_ratio > _FACTORIAL_GROWTH)


def _status(differences: Mapping[int, float]) -> str:
    """From the trend of the differences as n doubles."""
    if len(differences) < _FEWEST:
        return "inconclusive"

    def worst_up_to(n: int) -> float:
        """Over a stretch of terms, because the difference may oscillate."""
        stretch = max(n // 3, _NEIGHBOURS)
        return max(differences.get(n - j, 0) for j in range(stretch))

    early = worst_up_to(max(differences) // 2)
    late = worst_up_to(max(differences))
    if late > _OUTGROWN and late > _OUTGROWING * early:
        raise UnsupportedError(
            "the true terms outgrow the prediction, so a singularity was missed: name it with --singularity, or "
            "evaluate nearer to the one that is wanted"
        )
    is_falling = late < _FALLING * early and late < 1
    return "converging" if late < _AGREED or is_falling else "inconclusive"


def self_check(outer: Outer, contributions: Sequence[Contribution], count: int, digits: int) -> SelfCheck:
    """Compare `count` true terms with contributions that are right to `digits`.

    Raises `UnsupportedError` if the true terms outgrow the prediction, for then a singularity was missed.
    """
    progress.report("computing the true terms")
    derivative = leading_order(outer)
    with working_precision(_BASE_DIGITS + _LOSS_PER_ORDER * count):
        terms = list(true_terms(outer, count + 1, _SECONDS))
        if not contributions:
            if len(terms) > _FEWEST_TO_DIVERGE and _diverges(terms):
                raise UnsupportedError(
                    "the terms diverge, but no singularity that was found accounts for it at leading order: "
                    "the cause may lie at infinity, or be weaker than its inner problem shows"
                )
            return SelfCheck(derivative, "converging", ())

        # Past the poles of Γ(n + γ).
        least_gamma = min(complex(one.gamma).real for one in contributions)
        first = max(int(1 - least_gamma) + 1, 1)
        comparisons = []
        for n in range(first, len(terms)):
            parts = [one.term(n, derivative) for one in contributions]
            comparisons.append(_Comparison(n, terms[n], sum(parts), sum(map(abs, parts))))
        spacing = outer.step * max(count // outer.step // _ROWS, 1)
        rows = tuple(comparison.row(digits) for comparison in comparisons if comparison.n % spacing == 0)
        differences = {comparison.n: comparison.difference for comparison in comparisons}
        return SelfCheck(derivative, _status(differences), rows)
