"""The water-wave analysis as a subject of claims."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import Any

import mpmath
import sympy as sp

from asymkit import limits
from asymkit.algebra.expansion import Definitions
from asymkit.algebra.jets import Jet
from asymkit.asymptotics.inner import U
from asymkit.checking.numbers import Value
from asymkit.checking.subject import symbols_of
from asymkit.errors import InputError
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.numeric.arithmetic import BALLS, MIDPOINTS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.storage.toml import check_keys
from asymkit.waves.constants.constants import MEANINGS
from asymkit.waves.constants.evaluation import evaluate
from asymkit.waves.constants.resonance import phase
from asymkit.waves.derivation.inner import qhat
from asymkit.waves.derivation.steps import STEPS, derived_step, truncation_of
from asymkit.waves.equations import WATER, F, H, q, theta
from asymkit.waves.model.landmarks import least_ripple_bond
from asymkit.waves.model.solve import double_base
from asymkit.waves.parameters import Selection, bond_number, select
from asymkit.waves.theory.branch_point import c, full_inner, late_gamma
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.model_inner import model_inner
from asymkit.waves.theory.surface import a

SETTINGS = ("order", "extra_orders", "whole_forcing", "energy", "steepness", "bond", "a", "n")
_INDEX = limits.Limit("n", 0, 2000)


@dataclass(frozen=True)
class Waves:
    """`side` restricts claims to one sign a, and `index` is the n of the inner terms."""

    truncation: Truncation
    full: bool
    selection: Selection
    bond: Fraction | None
    side: int | None
    index: int | None

    @cached_property
    def _steps(self) -> list[Any]:
        return [derived_step(name, self.truncation, self.full) for name in STEPS]

    @cached_property
    def statements(self) -> Mapping[str, Statement]:
        return statements_of(self._steps)

    @property
    def cases(self) -> list[dict[sp.Expr, sp.Expr]]:
        return [{a: sp.Integer(sign)} for sign in ([self.side] if self.side else (1, -1))]

    def definitions(self, name: str) -> Definitions:
        step = next(step for step in self._steps if name in step.statements)
        return tuple(
            (s.left, s.right) for s in step.statements.values() if s.name == str(s.left) and s.name[0] in "SCR"
        )

    def vocabulary(self, name: str) -> Vocabulary:
        names = {**self._symbols, "N": sp.Integer(self.truncation.order), "c_a": c}
        series = {str(u): u for u in (q, theta, F, H, qhat)}
        if name == "inner":
            names |= dict.fromkeys(("q", "qbar", "qhat", "u", "qinner", "q_inner", "qbar_inner"), U)
        if name == "recurrence":
            series |= dict.fromkeys(("qhat", "u", "U"), q)
        variable = self.statements[name].variable if name in self.statements else None
        return Vocabulary(names, variable, series)

    @cached_property
    def _symbols(self) -> dict[str, sp.Expr]:
        return {**symbols_of(self.statements.values()), "q": q, "s": Jet("s")}

    @cached_property
    def constants(self) -> Mapping[str, tuple[str, Value]]:
        listed = {name: (meaning, partial(self._constant, name)) for name, meaning in MEANINGS.items()}
        del listed["gamma"]
        return {
            **listed,
            "log_lambda_ratio": ("its logarithm", self._logarithm),
            "inner_term_model": (
                "the model's inner term over Gamma(n + gamma), at the setting n",
                partial(self._term, False),
            ),
            "inner_term_full": ("the same for the full problem", partial(self._term, True)),
            "least_ripple_bond": (
                "where |qbar| at the trough is least, on the model's branch through the setting bond",
                self._least,
            ),
        }

    def _constant(self, name: str, digits: int) -> CheckedReal:
        if name == "G" and self.bond is None:
            raise InputError("G depends on the Bond number: add the setting bond")
        return evaluate([name], self.selection, self.truncation, self.bond, digits)[name]

    def _logarithm(self, digits: int) -> CheckedReal:
        return confirm(lambda working: {"log": mpmath.log(self._constant("lambda_ratio", working))}, digits)["log"]

    def _term(self, full: bool, digits: int) -> CheckedReal:
        problem = full_inner(WATER) if full else model_inner(self.truncation)
        if self.index is None or self.index < problem.offset:
            raise InputError(f"add the setting n, the index of the term, from {problem.offset} on")
        index = self.index

        def compute(_: int) -> dict[str, Any]:
            value = next(islice(problem.equation.coefficients(MIDPOINTS), index - problem.offset, None))
            return {"term": value * (BALLS.number(late_gamma(WATER)) + index).rgamma()}

        return confirm(compute, digits)["term"]

    def _least(self, digits: int) -> CheckedReal:
        if self.bond is None:
            raise InputError("add the setting bond, a Bond number on the branch")
        base, angle = double_base(self.selection, self.truncation, False), phase(self.selection)
        return CheckedReal(least_ripple_bond(base, angle, int(angle.count(self.bond))), 6)


def waves(settings: Mapping[str, Any]) -> Waves:
    """The subject that the settings of a claims file choose."""
    get = check_keys(settings, SETTINGS, "the settings").get
    order = get("order", 2)
    order = int(order) if isinstance(order, str) and order.isascii() and order.isdigit() and len(order) < 9 else order
    if get("a") not in (None, 1, -1) or not isinstance(get("whole_forcing", False), bool):
        raise InputError("the setting a must be 1 or -1, and whole_forcing true or false")
    return Waves(
        truncation_of(order, get("extra_orders", 0), get("whole_forcing", False), WATER),
        order == "full",
        select(get("energy"), get("steepness")),
        None if get("bond") is None else bond_number(settings["bond"]),
        get("a"),
        None if get("n") is None else _INDEX.check(get("n")),
    )
