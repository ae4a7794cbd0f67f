"""The exponential asymptotics of a user's ODE, from the equation to the Stokes constants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.errors import AsymkitError, ConvergenceError, UnsupportedError
from asymkit.notation.report import Report, Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedComplex, CheckedReal, cleaned, confirm
from asymkit.numeric.precision import working_precision
from asymkit.odes import report
from asymkit.odes.contributions import Contribution, classify, contribution, survey
from asymkit.odes.outer import Outer
from asymkit.odes.posing import Problem, pose
from asymkit.odes.self_check import SelfCheck, self_check
from asymkit.odes.singularities import locate
from asymkit.odes.stokes_lines import stokes_lines
from asymkit.odes.transport import Field
from asymkit.results import UNLISTED, Columns, Frozen, Result, record

_SECONDS = 30


@dataclass(frozen=True)
class LateContribution:
    """u_n ~ prefactor Γ(n + gamma)/chi^(n + gamma) at the point of evaluation, on the principal branch.

    `limit` is the constant of the inner series, and `slope` is χ' there. `gamma_exact` is γ as a fraction, if
    it is one. The term 2πi prefactor exp(-chi/ε)/ε^gamma is switched on across the `stokes_lines`.
    """

    singularity: CheckedComplex
    chi: CheckedComplex
    gamma: CheckedReal | CheckedComplex
    prefactor: CheckedComplex
    gamma_exact: Fraction | None
    limit: CheckedComplex
    slope: CheckedComplex
    stokes_lines: tuple[tuple[complex, ...], ...] = field(metadata=UNLISTED, repr=False)


@dataclass(frozen=True, repr=False)
class Analysis(Result, Report):
    """`late_terms` are the contributions, largest first. ``analysis[name]`` is the equation of that name."""

    late_terms: tuple[LateContribution, ...]
    singularities: tuple[Mapping[str, Any], ...]
    check: SelfCheck
    warnings: tuple[str, ...]
    at: CheckedComplex
    steps: Mapping[str, Step] = field(metadata=UNLISTED)

    _picture = "odes:analysis"

    def _table(self) -> Columns:
        columns = {}
        for name in ("singularity", "chi", "gamma", "prefactor"):
            values = [getattr(entry, name) for entry in self.late_terms]
            parts = [value.parts if isinstance(value, CheckedComplex) else (value, 0) for value in values]
            columns[f"{name}_re"] = [real for real, _ in parts]
            columns[f"{name}_im"] = [imaginary for _, imaginary in parts]
        return columns

    def __getitem__(self, name: str) -> Statement:
        return statements_of(self._steps())[name]

    def _steps(self) -> Sequence[Step]:
        return list(self.steps.values())

    def _heading(self) -> str:
        return str(self.inputs.get("title") or f"Exponential asymptotics of {self.inputs['equation']}")

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "steps": {name: step.to_dict() for name, step in self.steps.items()}}

    def __repr__(self) -> str:
        return self.text()


def _entry(
    outer: Outer, field_: Field, first: Contribution, digits: int, radius: float
) -> tuple[Contribution, dict[str, Any], LateContribution]:
    """Confirm a contribution by a second evaluation at a higher precision."""
    runs = [first]

    def compute(working: int) -> dict[str, Any]:
        if working > digits + 4:
            again = contribution(outer, field_, first.sighting, working)
            if isinstance(again, str):
                raise ConvergenceError("a contribution vanished at a higher precision")
            runs.append(again)
        return runs[-1].numbers

    values = confirm(compute, digits, guard=4)
    found, gamma = runs[-1], values.pop("gamma")
    lines = stokes_lines(Field(outer, False), found.sighting.route, found.scale, found.m, radius)
    exact = Fraction(int(found.gamma.p), int(found.gamma.q)) if found.gamma.is_Rational else None
    entry = LateContribution(
        **values,
        gamma=gamma if gamma.imag else gamma.parts[0],
        gamma_exact=exact,
        stokes_lines=tuple(map(tuple, lines)),
    )
    return found, values, entry


def _analyse(problem: Problem, digits: int, terms: int | None) -> Analysis:
    with time_limit(_SECONDS):
        outer = Outer(problem)
        kinds = classify(outer, locate(outer))
    with time_limit(2 * _SECONDS + digits**2 / 10):
        found, reasons = survey(outer, kinds, digits + 4)
        at, field_ = complex(outer.at), Field(outer, True)
        radius = 6 * max((abs(c.sighting.route.end.near - at) for c in found), default=1)
        confirmed = [_entry(outer, field_, first, digits, radius) for first in found]
        check = self_check(outer, [c for c, _, _ in confirmed], terms or min(40 * outer.step, 60), digits + 4)
    with working_precision(digits + 30):
        rows = tuple(
            Frozen(
                {
                    "location": CheckedComplex(cleaned(p.value(), digits + 10), digits),
                    "exact": None if p.exact is None else text(p.exact),
                    "kind": kind,
                    "outcome": reasons.get(p, "it contributes"),
                }
            )
            for p, kind in kinds.items()
            if kind
        )
        point = CheckedComplex(BALLS.number(outer.at), digits)
    entries = tuple(entry for _, _, entry in confirmed)
    with time_limit(2 * _SECONDS):
        steps = [report.expansion(outer), report.singularities(rows, outer), report.late_orders(outer)]
        steps += [report.contribution(outer, c, values, k, digits) for k, (c, values, _) in enumerate(confirmed, 1)]
    steps.append(report.late_terms(outer, entries, check))
    warnings = tuple(outer.notes)
    if check.status != "converging":
        warnings += (
            "The true terms have not settled towards the prediction: "
            "check more of them, or evaluate nearer to the singularity.",
        )
    inputs = record(**{**problem.inputs(), "leading": text(outer.terms[0]), "at": text(outer.at)}, digits=digits)
    return Analysis(inputs, entries, rows, check, warnings, point, Frozen({step.name: step for step in steps}))


def analyse(
    equation: Any,
    leading: Any = None,
    *,
    at: Any = None,
    digits: int = 15,
    variable: str | sp.Symbol | None = None,
    small: str | sp.Symbol | None = None,
    unknown: Any = None,
    parameters: Mapping[Any, Any] | None = None,
    functions: Mapping[Any, Any] | None = None,
    singularities: Sequence[Any] | None = None,
    first: Any = None,
    check_terms: int | None = None,
) -> Analysis:
    """The late terms of the expansion of one scalar ODE in a small parameter, at the point `at` (by default 1).

    `equation` is text, a SymPy equation, or the path of a TOML problem file, whose entries the other
    arguments override. The variable is x and the small parameter eps unless they are named. `leading` is found
    if its equation is algebraic. `first` is u1, for when the late terms depend on its constants of integration.
    Raises `UnsupportedError`, naming the condition that failed, for what is outside the method.

    >>> analyse("eps*y' + y^2 = x", "sqrt(x)", digits=8).late_terms[0].prefactor
    -0.31830989
    """
    digits = limits.DIGITS.check(digits)
    terms = None if check_terms is None else limits.CHECK_TERMS.check(check_terms)
    choices = {
        "variable": variable,
        "small": small,
        "unknown": unknown,
        "parameters": parameters,
        "functions": functions,
    }
    try:
        with time_limit(_SECONDS):
            problem = pose(
                equation, leading=leading, at=at, singularities=singularities or None, first=first, **choices
            )
        return _analyse(problem, digits, terms)
    except (TimeLimitError, RecursionError):
        raise UnsupportedError("the algebra for this equation is too large to finish within the time limit") from None
    except AsymkitError:
        raise
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, sp.PolynomialError) as error:
        # No list of conditions covers every equation that can be typed, nor every way in which SymPy gives up.
        raise UnsupportedError(f"the algebra broke down on this equation ({type(error).__name__}: {error})") from error
