"""The true terms beside the predicted ones: as a table for the reader, and in the form that is extrapolated."""

import cmath
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import flint

from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.matching import Contribution
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedReal, checked, cleaned, with_error
from asymkit.odes.ratio import Mismatch
from asymkit.odes.true_terms import TRUE_DIGITS
from asymkit.results import Frozen

_ROW_DIGITS = 10
"""Of the terms in the table."""

_CANCELLED = 1e-9
"""A term below this share of the contributions is shown as zero, as the odd terms of a series in ε² are."""

_MARGIN = 1e3
"""A difference counts only if it is this many times the error of the prediction."""

_JUDGED = 0.1
"""A part has its own ratio judged if it is this share of the largest, at the last term."""

_TIE = 1e-8
"""Values of χ or γ that agree to this are equal. Those of a contribution have at least eleven digits."""


@dataclass(frozen=True)
class Comparison:
    """One true term, and what each contribution adds to its prediction. They are right to `digits`."""

    n: int
    true: flint.acb
    parts: tuple[flint.acb, ...]
    digits: int

    @cached_property
    def predicted(self) -> flint.acb:
        return sum(self.parts)

    @cached_property
    def scale(self) -> flint.arb:
        """The sum of the sizes of the contributions, which stays large where they cancel."""
        return sum(map(abs, self.parts))

    @property
    def difference(self) -> float:
        return float(abs(self.true - self.predicted) / self.scale)

    def is_significant(self, value: flint.acb) -> bool:
        """Whether a value is well above the error of the prediction, in which that of χ is raised to the power n."""
        return bool(abs(value) > self.scale * _MARGIN * self.n * flint.arb(10) ** -self.digits)

    def row(self) -> Mapping[str, Any]:
        """With only the digits that are known."""
        most = min(self.digits, _ROW_DIGITS)
        true = None
        if abs(self.predicted) + abs(self.true) > self.scale * _CANCELLED:
            true = with_error(cleaned(self.true, TRUE_DIGITS), self.true.rad(), most)
        error = self.scale * self.n * flint.arb(10) ** -self.digits
        predicted = with_error(cleaned(self.predicted, self.digits), error, most)
        is_known = self.is_significant(self.true - self.predicted)
        difference = CheckedReal(self.difference, 2) if is_known else CheckedReal(0, 1)
        zero = checked(0, 1)
        return Frozen({"n": self.n, "true": true or zero, "predicted": predicted or zero, "difference": difference})


def compared(
    terms: Sequence[flint.acb], contributions: Sequence[Contribution], derivative: int, digits: int
) -> list[Comparison]:
    """For each of the true `terms` that lies past the poles of Γ(n + γ)."""
    least_gamma = min(complex(one.gamma).real for one in contributions)
    first = max(int(1 - least_gamma) + 1, 1)
    comparisons = []
    for n in range(first, len(terms)):
        parts = tuple(one.term(n, derivative) for one in contributions)
        comparisons.append(Comparison(n, terms[n], parts, digits))
    return comparisons


def corrected_rows(
    comparison: Comparison, contributions: Sequence[Contribution], corrections: Sequence[Sequence[Correction]]
) -> Iterator[Mapping[str, Any]]:
    """The difference at one n, with the corrections up to each power in turn."""
    n = comparison.n
    added = defaultdict(list)
    for one, parts in zip(contributions, corrections, strict=True):
        gamma = flint.acb(BALLS.number(one.gamma))
        for part in parts:
            added[part.power].append(part._replace(coefficient=flint.acb(part.coefficient)).term(n, gamma, one.chi))
    error = comparison.true - comparison.predicted
    for power in (Fraction(0), *sorted(added)):
        error -= sum(added[power])
        if not comparison.is_significant(error):
            # The rest would show only the rounding of the prediction.
            return
        yield Frozen({"n": n, "power": power, "difference": CheckedReal(abs(error) / comparison.scale, 2)})


def mismatch_of(comparisons: Sequence[Comparison], contributions: Sequence[Contribution]) -> Mismatch:
    """With one part for each distinct χ, since contributions that share one cannot be told apart."""
    last = comparisons[-1]
    groups = [_representatives(group, last) for group in _by_singulant(contributions)]
    differences = {}
    parts = {}
    for one in comparisons:
        differences[one.n] = ((one.true - one.predicted) / one.scale).mid()
        parts[one.n] = [(sum(one.parts[k] for k in group) / one.scale).mid() for group in groups]

    sizes = [float(abs(part)) for part in parts[last.n]]
    leaders = _leading_in_the_end(contributions)
    judged = [j for j, group in enumerate(groups) if sizes[j] >= _JUDGED * max(sizes) or leaders.intersection(group)]
    return Mismatch(differences, parts, tuple(judged))


def _by_singulant(contributions: Sequence[Contribution]) -> list[list[int]]:
    """Their places, gathered by χ."""
    groups: dict[complex, list[int]] = {}
    for k, one in enumerate(contributions):
        chi = complex(one.chi)
        key = next((other for other in groups if cmath.isclose(chi, other, rel_tol=_TIE)), chi)
        groups.setdefault(key, []).append(k)
    return list(groups.values())


def _representatives(group: list[int], last: Comparison) -> list[int]:
    """The whole group, unless it cancels, as for an odd solution at x = 0. Then its largest member sets the scale."""
    largest = max(group, key=lambda k: float(abs(last.parts[k]) / last.scale))
    total = sum(last.parts[k] for k in group)
    return group if abs(total) > _JUDGED * abs(last.parts[largest]) else [largest]


def _leading_in_the_end(contributions: Sequence[Contribution]) -> set[int]:
    """The places of those with the least |χ| and, among them, the greatest Re γ."""
    sizes = [abs(complex(one.chi)) for one in contributions]
    nearest = [k for k, size in enumerate(sizes) if size < min(sizes) * (1 + _TIE)]
    gammas = {k: complex(contributions[k].gamma).real for k in nearest}
    return {k for k, gamma in gammas.items() if gamma > max(gammas.values()) - _TIE}
