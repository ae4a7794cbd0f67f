"""The corrections to the late terms of a user's ODE, as a step of the report."""

from collections.abc import Sequence

from asymkit.asymptotics.letters import letters_for
from asymkit.asymptotics.linearisation import leading_order
from asymkit.notation.report import Step, Table
from asymkit.odes.outer import Outer
from asymkit.odes.result import LateContribution
from asymkit.odes.self_check import SelfCheck


def coefficients(outer: Outer, entries: Sequence[LateContribution], check: SelfCheck) -> Step:
    """Those of each contribution, and what they do to the error of the prediction."""
    most = outer.posed.corrections
    title = f"Corrections to the late terms, up to the power {most} of 1/n"
    if not any(entry.corrections for entry in entries):
        return Step("corrected_terms", title, ("They are all zero.",))
    gamma = letters_for(outer).gamma
    rows = []
    for index, entry in enumerate(entries, 1):
        rows += [(str(index), str(part.power), str(part.log), str(part.coefficient)) for part in entry.corrections]
    items: list[str | Table] = [
        f"Each row adds coefficient*Gamma(n + {gamma} - power)/chi^(n + {gamma} - power) to its contribution, "
        f"differentiated in {gamma} as often as log says. Any that is not listed is zero.",
        Table(("contribution", "power", "log", "coefficient"), tuple(rows)),
    ]
    if leading_order(outer):
        items.append(
            "The terms have constants of integration. Where the corrections depend on them, they are those of the "
            f"solution that has the symmetry of {outer.unknown}0 and does not grow along the real axis."
        )
    if check.corrected:
        differences = tuple((str(row["power"]), str(row["difference"])) for row in check.corrected)
        items += [
            f"At n = {check.corrected[0]['n']}, with the corrections up to each power, the prediction differs from "
            "the true term by",
            Table(("power", "difference"), differences),
        ]
    return Step("corrected_terms", title, tuple(items))
