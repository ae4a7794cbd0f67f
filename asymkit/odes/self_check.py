"""The predicted late terms beside the true ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import flint

from asymkit import progress
from asymkit.errors import UnsupportedError
from asymkit.numeric.checked import CheckedReal, checked, cleaned, with_error
from asymkit.numeric.precision import working_precision
from asymkit.numeric.sheets import principal_log
from asymkit.odes.contributions import Contribution
from asymkit.odes.outer import Outer
from asymkit.odes.true_terms import true_terms
from asymkit.results import Frozen

_SECONDS = 20
_SHOWN = 8


@dataclass(frozen=True)
class SelfCheck:
    """Rows of `n`, `true`, `predicted`, and their `difference` over the sum of the sizes of the contributions.

    `derivative` says which derivative of u_n is compared. `status` is "converging" if the difference is small
    or falling as n grows, and otherwise "inconclusive".
    """

    derivative: int
    status: str
    rows: tuple[Mapping[str, Any], ...]


def _predicted(found: Sequence[Contribution], n: int, derivative: int) -> list[flint.acb]:
    parts = []
    for values in (contribution.numbers for contribution in found):
        index = values["gamma"] + n + derivative
        size = (index.lgamma() - index * principal_log(values["chi"])).exp()
        parts.append(values["prefactor"] * (-values["slope"]) ** derivative * size)
    return parts


def _diverges(terms: Sequence[flint.acb]) -> bool:
    """Whether the ratio of successive terms doubles as n does, as for a factorial."""
    last = len(terms)
    sizes = [max(abs(v).lower() for v in terms[max(k - 4, 0) : k]) for k in (last // 4, last // 2, last)]
    if not all(size > 0 for size in sizes):
        return False
    early, late = (sizes[1] / sizes[0]).log() * 4 / last, (sizes[2] / sizes[1]).log() * 2 / last
    return bool(late - early > 0.4)


def self_check(outer: Outer, found: Sequence[Contribution], count: int, digits: int) -> SelfCheck:
    """Raises `UnsupportedError` if the true terms outgrow the prediction, for then a singularity was missed."""
    progress.report("computing the true terms")
    with working_precision(60 + 3 * count):
        terms = list(true_terms(outer, count + 1, _SECONDS))
        if not found:
            if _diverges(terms) and len(terms) > 20:
                raise UnsupportedError(
                    "the terms diverge, but no singularity that was found accounts for it at leading order: "
                    "the cause may lie at infinity, or be weaker than its inner problem shows"
                )
            return SelfCheck(outer.order, "converging", ())
        misses, rows = {}, []
        first = max(1, *(int(1 - float(c.numbers["gamma"].real)) + 1 for c in found))
        for n in range(first, len(terms)):
            parts = _predicted(found, n, outer.order)
            scale, total = sum(map(abs, parts)), sum(parts)
            misses[n] = float(abs(terms[n] - total) / scale)
            if n % outer.step == 0 and (n // outer.step % max(count // outer.step // _SHOWN, 1) == 0):
                true = (
                    with_error(cleaned(terms[n], 30), terms[n].rad(), min(digits, 10))
                    if abs(total) + abs(terms[n]) > scale * 1e-9
                    else None
                )
                known = with_error(cleaned(total, digits), scale * n * flint.arb(10) ** -digits, min(digits, 10))
                gap = CheckedReal(misses[n], 2) if misses[n] > 1e3 * n * 10.0**-digits else CheckedReal(0, 1)
                rows.append(
                    Frozen(
                        {"n": n, "true": true or checked(0, 1), "predicted": known or checked(0, 1), "difference": gap}
                    )
                )
    if len(misses) < 12:
        return SelfCheck(outer.order, "inconclusive", tuple(rows))
    last = max(misses)
    early, late = (max(misses.get(k - j, 0) for j in range(max(k // 3, 4))) for k in (last // 2, last))
    if late > 3 and late > 4 * early:
        raise UnsupportedError(
            "the true terms outgrow the prediction, so a singularity was missed: name it with --singularity, or "
            "evaluate nearer to the one that is wanted"
        )
    return SelfCheck(
        outer.order, "converging" if late < 1e-3 or (late < 0.93 * early and late < 1) else "inconclusive", tuple(rows)
    )
