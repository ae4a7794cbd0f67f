"""What `analyse` returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from asymkit.notation.report import Report, Step, statements_of
from asymkit.notation.statements import Statement
from asymkit.numeric.checked import CheckedComplex, CheckedReal
from asymkit.odes.self_check import SelfCheck
from asymkit.odes.switching.layout import Layout
from asymkit.odes.switching.rows import table_of
from asymkit.results import UNLISTED, Columns, Result, plain


@dataclass(frozen=True)
class LateCorrection:
    """coefficient Γ(n + gamma - power)/chi^(n + gamma - power), differentiated `log` times in gamma."""

    power: Fraction
    log: int
    coefficient: CheckedComplex


@dataclass(frozen=True)
class LateContribution:
    """uₙ ~ prefactor Γ(n + gamma)/chi^(n + gamma) at the point of evaluation, on the principal branch.

    Attributes
    ----------
    singularity
        The point that it comes from.
    chi, gamma, prefactor
        The singulant, γ and the amplitude.
    gamma_exact
        γ as a fraction, or None if it is not one.
    limit
        The Stokes constant of the inner series, the limit of Uₙ/Γ(n + γ).
    slope
        χ' at the point of evaluation.
    stokes_lines
        Curves in the complex plane, across which the term 2πi prefactor exp(-chi/ε)/ε^gamma is switched on.
    corrections
        What it adds to that, as far as was asked for. Each has a `power`, a `log` and a `coefficient`.
    route
        "matched": the constants are derived, and not measured from computed terms.
    """

    singularity: CheckedComplex
    chi: CheckedComplex
    gamma: CheckedReal | CheckedComplex
    prefactor: CheckedComplex
    gamma_exact: Fraction | None
    limit: CheckedComplex
    slope: CheckedComplex
    stokes_lines: tuple[tuple[complex, ...], ...] = field(metadata=UNLISTED, repr=False)
    corrections: tuple[LateCorrection, ...] = ()
    route: str = "matched"


@dataclass(frozen=True, repr=False)
class Analysis(Result, Report):
    """What `analyse` returns. ``analysis[name]`` is the equation of that name.

    Attributes
    ----------
    late_terms
        The contributions, largest first. The late terms are asymptotic to their sum.
    singularities
        For each that was found, its `location`, `exact` form, `kind` and `outcome`.
    check
        The true terms beside the prediction, and whether they bear it out.
    warnings
        What the user should know of the result.
    at
        The point of evaluation.
    steps
        The steps of the derivation, by name.
    cut_short
        A sentence for each thing that was left out at a limit on time or work. If there is none, a faster machine
        gives the same result.
    read_as, notation, remarks
        The equation as it was read, in plain text; the notation that it was in; a sentence for each liberty taken.
    crossings
        With `eps`: the real points at which an active Stokes line crosses the real axis, from left to right.
    rows
        With `eps`: the switched term at each value, as `leading`, `corrected` and `measured`. Each row also has `eps`,
        the `amplitude` and the estimated `error` of the corrected term, how many `corrections` it took, and their
        highest `power`. What could not be found is None.
    switched
        The one row, for one value of `eps`. For several it is `rows`.
    """

    late_terms: tuple[LateContribution, ...]
    singularities: tuple[Mapping[str, Any], ...]
    check: SelfCheck
    warnings: tuple[str, ...]
    at: CheckedComplex
    steps: Mapping[str, Step] = field(metadata=UNLISTED)
    cut_short: tuple[str, ...] = ()
    read_as: str = ""
    notation: str = "text"
    remarks: tuple[str, ...] = ()
    crossings: tuple[CheckedReal, ...] = field(default=(), metadata=UNLISTED)
    rows: tuple[Mapping[str, Any], ...] = field(default=(), metadata=UNLISTED)
    layout: Layout | None = field(default=None, metadata=UNLISTED)

    _picture = "odes:analysis"

    @property
    def switched(self) -> Any:
        return self.rows[0] if len(self.rows) == 1 else self.rows or None

    def _panels(self) -> Sequence[str]:
        return ("lines", "check", *(("remainder", "values", "errors") if self.rows else ()))

    def _table(self) -> Columns:
        return table_of(self.rows) if self.rows else self._late_terms_table()

    def _late_terms_table(self) -> Columns:
        """A row for each late term. A correction has a row too, with its coefficient as the prefactor."""
        terms = []
        for entry in self.late_terms:
            leading = LateCorrection(Fraction(0), 0, entry.prefactor)
            terms += [(replace(entry, prefactor=part.coefficient), part) for part in (leading, *entry.corrections)]
        columns: dict[str, Any] = {}
        for name in ("singularity", "chi", "gamma", "prefactor"):
            values = [getattr(entry, name) for entry, _ in terms]
            parts = [value.parts if isinstance(value, CheckedComplex) else (value, 0) for value in values]
            columns[f"{name}_re"] = [real for real, _ in parts]
            columns[f"{name}_im"] = [imaginary for _, imaginary in parts]
        if "corrections" in self.inputs:
            columns["power"] = [part.power for _, part in terms]
            columns["log"] = [part.log for _, part in terms]
        return columns

    def __getitem__(self, name: str) -> Statement:
        return statements_of(self._steps())[name]

    def _steps(self) -> Sequence[Step]:
        return list(self.steps.values())

    def _heading(self) -> str:
        return str(self.inputs.get("title") or f"Exponential asymptotics of {self.inputs['equation']}")

    def to_dict(self) -> dict[str, Any]:
        at_eps = {"crossings": self.crossings, "switched": self.switched, "rows": self.rows} if self.rows else {}
        steps = {name: step.to_dict() for name, step in self.steps.items()}
        return {**super().to_dict(), **plain(at_eps), "steps": steps}

    def __repr__(self) -> str:
        return self.text()
