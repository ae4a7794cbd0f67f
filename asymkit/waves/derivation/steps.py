"""The whole derivation, step by step, at any order."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

from asymkit.errors import InputError
from asymkit.inputs import Number, choice, correction_power
from asymkit.notation.formats import report_file
from asymkit.notation.report import Report, Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.results import Frozen, Result, plain, record
from asymkit.turns import own_turn
from asymkit.version import __version__
from asymkit.waves.derivation import further, governing, inner, late_orders, remainder, ripples
from asymkit.waves.derivation.spellings import SPELLINGS, spelled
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
"""The steps in order. Each takes the model, and whether the full problem is meant in its place."""

CORRECTIONS = "corrections"
"""One more step, which is taken only if it is asked for, and goes as far as it is told."""


@dataclass(frozen=True, repr=False)
class Derivation(Result, Report):
    """The theory as named equations: ``derivation[name]`` is the equation of that name.

    It prints as text, and has the methods of a `Report` for the other formats.

    Attributes
    ----------
    steps
        The steps by name, in the order in which they were asked for.
    """

    steps: Mapping[str, Step]

    def __getitem__(self, name: str) -> Statement:
        return statements_of(self._steps())[name]

    def _steps(self) -> Sequence[Step]:
        return list(self.steps.values())

    def _heading(self) -> str:
        order = self.inputs["order"]
        problem = "the full problem" if order == "full" else f"the order-{order} model"
        return f"Parasitic capillary ripples: {problem}"

    def to_dict(self) -> dict[str, Any]:
        steps = {name: step.to_dict() for name, step in self.steps.items()}
        return {"version": __version__, "inputs": plain(self.inputs), **steps}

    def __repr__(self) -> str:
        return self.text()


@lru_cache(maxsize=256)
def derived_step(name: str, truncation: Truncation, full: bool) -> Step:
    """One step, with the water wave's spellings."""
    step = STEPS[name](truncation, full)
    return spelled(step, full)


@lru_cache(maxsize=16)
def corrections_step(truncation: Truncation, full: bool, most: Fraction) -> Step:
    """The equations behind the corrections up to B^most, with the water wave's spellings."""
    return further.corrections(truncation, full, most).spelled(SPELLINGS)


def truncation_of(order: int | str, extra_orders: int, whole_forcing: bool, equations: Equations) -> Truncation:
    """The model of this order; for "full", the one whose late orders the full problem shares."""
    if order != "full":
        # `Truncation` refuses an order that is no whole number.
        return Truncation(cast(int, order), extra_orders, whole_forcing, equations)
    if extra_orders or whole_forcing:
        raise InputError("extra orders and the whole forcing widen a model; the full problem has neither")
    return Truncation(2, extra_orders, whole_forcing, equations)


def _step_names(steps: Iterable[str] | str, full: bool) -> list[str]:
    """The steps that were asked for, or all that the problem has."""
    given = [steps] if isinstance(steps, str) else list(steps)
    if not given:
        return [name for name in STEPS if not (full and name == "model")]
    # The command line spells a name with hyphens.
    return [choice(str(name).replace("-", "_"), [*STEPS, CORRECTIONS], "step") for name in given]


@own_turn()
def derive(
    steps: Iterable[str] | str = (),
    *,
    order: int | str = 2,
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
    output: str | os.PathLike[str] | None = None,
    format: str | None = None,
    corrections: Number = 0,
) -> Derivation:
    """Derive the exponential asymptotics of the ripples from the governing equations, in symbols.

    Parameters
    ----------
    steps
        Which steps to take; by default all. With the paper's equations that each gives, they are

        - governing: (2.1), (2.3) and (2.6)
        - orders: the equations of the first terms of (3.1)
        - remainder: (3.2)
        - model: (3.4a)
        - energy: (A.1) to (A.3), and (3.4b)
        - late_order: (5.2)
        - singulant: (5.4a)
        - amplitude: (5.4b)
        - local: the terms near the branch point, and (5.5a)
        - inner: (B.1) and (B.2)
        - recurrence: (B.4)
        - matching: (B.5), and Λ
        - smoothing: the error function in (5.7)
        - ripples: (5.7) and (5.8)
        - eigenvalue: (5.10) and (5.11)

        One more, corrections, is taken only if it is named here or `corrections` is given.
    order
        N, the number of terms of the series that come before the model's remainder, or "full" for the full problem.
    extra_orders
        How many more orders of B the model's coefficients keep than (3.4a) does.
    whole_forcing
        Whether the model keeps the whole O(B^N) forcing, and not only the part that dominates as N grows.
    equations
        The governing equations.
    output
        A file to write the derivation to. Its suffix chooses the format: .txt, .tex, .py, .wl or .m.
    format
        The format of `output`, whatever its suffix: text, latex, python, mathematica or matlab.
    corrections
        P, at most 12: the step corrections is added, with the further amplitude equations and the further terms of the
        inner expansion, down to the relative size B^P. If that step is named and P is 0, it goes to B^1.

    Returns
    -------
    Derivation
        The steps, with each equation under its name.

    Raises
    ------
    InputError
        If a step is unknown, an argument is out of range, the full problem is given an option of the model, or
        `output` cannot be written.
    UnsupportedError
        If changed equations fail a condition of the method.

    Examples
    --------
    >>> derive("singulant")["singulant"]
    chi' = a*i*F0^2*q0
    >>> derive("recurrence").steps["recurrence"].values["leading"]
    -9/10
    >>> derive("corrections", order="full", corrections="2/5")["inner_power1"]
    kappa1 = 2/5
    """
    if output is not None:
        output, format = report_file(output, format)
    elif format is not None:
        raise InputError("`format` is that of the file `output`: without one, call a method such as .latex()")
    truncation = truncation_of(order, extra_orders, whole_forcing, equations)
    full = order == "full"
    most = correction_power(corrections)
    names = _step_names(steps, full)
    if most and CORRECTIONS not in names:
        names.append(CORRECTIONS)
    derived = {}
    for name in names:
        if name == CORRECTIONS:
            most = most or Fraction(1)
            derived[name] = corrections_step(truncation, full, most)
        else:
            derived[name] = derived_step(name, truncation, full)
    choices = truncation.inputs()
    if full:
        choices["order"] = "full"
    inputs = record(**choices, corrections=most or None, equations=changes(truncation.equations))
    derivation = Derivation(inputs, Frozen(derived))
    if output is not None:
        derivation.write(output, format)
    return derivation
