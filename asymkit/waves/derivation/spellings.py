"""The paper's symbols for the water wave's names, where no general rule gives them."""

import re
from dataclasses import replace

from asymkit.notation.report import Step
from asymkit.notation.statements import Statement

SPELLINGS = {
    "fstar": "f^{*}",
    "H": r"\mathscr{H}[\theta]",
    "Hhat": r"\hat{\mathscr{H}}[\theta]",
    "E": r"\mathscr{E}",
    "E_hw": r"E_{\text{hw}}",
    "R": r"\mathcal{R}",
    "c": "c_{a}",
    "qhat": r"\hat{q}",
    "qbar_plus": r"\bar{q}_{1}",
    "qbar_minus": r"\bar{q}_{-1}",
    "xi_bern": r"\xi_{\text{bern}}",
    "xi_int": r"\xi_{\text{int}}",
    "xi_en": r"\xi_{\text{en}}",
    "q_ripples": r"q_{\text{ripples}}",
    "Q_regular": r"Q_{\text{regular}}",
    "cc": r"\text{c.c.}",
    # These two are listed so that sentences set them as mathematics.
    "dphi": r"d\phi",
    "df": "df",
}
"""In every step."""

_WRITTEN_OUT = {"t": "(f - a f^{*})"}
"""In the equations, so that each stands without the sentence that defines t."""

_TRANSFORM = re.compile("H([0-9]+)")


def spelled(step: Step, full: bool) -> Step:
    """The step in the paper's symbols."""
    spellings = {**SPELLINGS, "U": r"q_{\text{inner}}" if full else r"\bar{q}_{\text{inner}}"}
    if step.name == "recurrence":
        spellings["q"] = spellings["qhat"]  # (B.3)
    step = step.spelled(spellings)
    items = [_statement(item) if isinstance(item, Statement) else item for item in step.items]
    return replace(step, items=tuple(items))


def _statement(statement: Statement) -> Statement:
    """The transform is linear, so a term of the series of H is the transform of that term of θ."""
    matches = [_TRANSFORM.fullmatch(symbol.name) for symbol in statement.unknowns if symbol.is_Symbol]
    transforms = {match[0]: rf"\mathscr{{H}}[\theta_{{{match[1]}}}]" for match in matches if match}
    return statement.spelled({**_WRITTEN_OUT, **transforms})
