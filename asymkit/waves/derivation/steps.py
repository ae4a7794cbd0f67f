"""The whole derivation, step by step, at any order."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from asymkit.errors import InputError
from asymkit.inputs import choice
from asymkit.notation.report import Report, Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.results import Frozen, Result, plain, record
from asymkit.version import __version__
from asymkit.waves.derivation import governing, inner, late_orders, remainder, ripples
from asymkit.waves.equations import WATER, Equations
from asymkit.waves.theory.changes import changes
from asymkit.waves.theory.model import Truncation

STEPS: Mapping[str, Callable[[Truncation, bool], Step]] = {
    "governing": governing.governing,
    "orders": governing.orders,
    "remainder": remainder.remainder_step,
    "model": remainder.model_step,
    "energy": remainder.energy_step,
    "late_order": late_orders.late_order,
    "singulant": late_orders.singulant,
    "amplitude": late_orders.amplitude,
    "local": inner.local_step,
    "inner": inner.inner,
    "recurrence": inner.recurrence,
    "matching": inner.matching,
    "smoothing": ripples.smoothing_step,
    "ripples": ripples.ripples_step,
    "eigenvalue": late_orders.eigenvalue,
}


@dataclass(frozen=True, repr=False)
class Derivation(Result, Report):
    """`steps` holds the steps by name, and ``derivation[name]`` is the equation of that name."""

    steps: Mapping[str, Step]

    def __getitem__(self, name: str) -> Statement:
        return statements_of(self._steps())[name]

    def _steps(self) -> Sequence[Step]:
        return list(self.steps.values())

    def _heading(self) -> str:
        order = self.inputs["order"]
        return f"Parasitic capillary ripples: {'the full problem' if order == 'full' else f'the order-{order} model'}"

    def to_dict(self) -> dict[str, Any]:
        steps = {name: step.to_dict() for name, step in self.steps.items()}
        return {"version": __version__, "inputs": plain(self.inputs), **steps}

    def __repr__(self) -> str:
        return self.text()


SPELLINGS = {
    "fstar": "f^{*}",
    "qbar_plus": r"\bar{q}_{1}",
    "qbar_minus": r"\bar{q}_{-1}",
    "dphi": r"d\phi",
    "df": r"\mathrm{df}",
    "cc": r"\mathrm{cc}",
}
"""The LaTeX for the water wave's own names. The last three are listed so that sentences set them as mathematics."""


@lru_cache(maxsize=256)
def derived_step(name: str, truncation: Truncation, full: bool) -> Step:
    """One step, with the water wave's spellings."""
    step = STEPS[name](truncation, full)
    return step.spelled(SPELLINGS)


def truncation_of(order: int | str, extra_orders: int, whole_forcing: bool, equations: Equations) -> Truncation:
    """The model of this order; for "full", the one whose late orders the full problem shares."""
    if order == "full" and (extra_orders or whole_forcing):
        raise InputError("extra orders and the whole forcing widen a model; the full problem has neither")
    return Truncation(2 if order == "full" else order, extra_orders, whole_forcing, equations)  # type: ignore[arg-type]


def derive(
    steps: Iterable[str] | str = (),
    *,
    order: int | str = 2,
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> Derivation:
    """The named steps, or all of them, for the model of this order or for the "full" problem.

    >>> derive("singulant")["singulant"]
    chi' = a*i*F0^2*q0
    """
    truncation, full = truncation_of(order, extra_orders, whole_forcing, equations), order == "full"
    asked = [choice(str(s).replace("-", "_"), STEPS, "step") for s in ([steps] if isinstance(steps, str) else steps)]
    names = asked or [name for name in STEPS if not (full and name == "model")]
    inputs = record(
        **{**truncation.inputs(), "order": "full" if full else truncation.order},
        equations=changes(truncation.equations),
    )
    return Derivation(inputs, Frozen({name: derived_step(name, truncation, full) for name in names}))
