"""What `sequence` returns, and its forms as JSON and as a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from asymkit.numeric.checked import CheckedComplex
from asymkit.results import UNLISTED, Columns, Frozen, Result, plain
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.late_terms import LateTerm

_LONGEST_FRACTION = 10**15
"""A fraction is shown as one only if its numerator and denominator are below this."""

_DIGITS_OF_A_FRACTION = 50
"""A longer one is shown as a decimal, with as many of these digits as its error leaves."""


@dataclass(frozen=True)
class Reading:
    """How the terms were read.

    Attributes
    ----------
    terms
        How many there are, counting any zeros between indices that step by 2.
    first, last
        The n of the first term and of the last.
    exact, digits
        Whether they are all exact and, if not, the digits of the best.
    """

    terms: int
    first: int
    last: int
    exact: bool
    digits: int | None


@dataclass(frozen=True)
class FittedTerm:
    """uₙ ~ prefactor ∂ᵐ[Γ(n + gamma)/chi^(n + gamma)], on the principal branch, where ∂ is the derivative in gamma.

    Attributes
    ----------
    route, singularity
        "fitted" and None: the constants are measured from the terms, which tell nothing of a point that causes them.
    chi, gamma, prefactor
        The singulant, γ and the amplitude.
    chi_error, gamma_error, prefactor_error
        Estimates of their absolute errors.
    log
        m, the power of log n in the late terms.
    """

    route: str
    singularity: None
    chi: Any
    gamma: Any
    prefactor: Any
    chi_error: Any
    gamma_error: Any
    prefactor_error: Any
    log: int


@dataclass(frozen=True)
class SequenceAnalysis(Result):
    """What `sequence` returns.

    Attributes
    ----------
    reading
        How many terms were read, from which n, and to how many digits.
    late_terms
        One contribution or two. The late terms are asymptotic to their sum.
    borel_singularities
        The singularities of Σ uₙ sⁿ/n!, nearest first, each with its `value` and `error`.
    sum, sum_error
        The Borel sum and its error, or None.
    failures
        The reason for each of "late_terms", "borel_singularities" and "sum" that was not found.
    notes, warnings
        What was assumed, and what may be wrong with the terms.
    terms
        The terms as they were read, by n.
    epsilon
        The real and imaginary parts of the ε of the sum, or None.
    """

    reading: Reading
    late_terms: tuple[FittedTerm, ...]
    borel_singularities: tuple[Estimate, ...]
    sum: Any
    sum_error: Any
    failures: Mapping[str, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    terms: Mapping[int, Any] = field(metadata=UNLISTED, repr=False)
    epsilon: tuple[Fraction, Fraction] | None = field(metadata=UNLISTED, repr=False)

    _picture = "sequences:analysis"

    # The table has the sum, and among the inputs "sum" is its ε.
    _stored_as = Frozen({"sum": "sum_re"})

    def _table(self) -> Columns:
        """Three columns for each quantity. Those with fewer values than others end in blanks."""
        quantities = {
            "chi": [(entry.chi, entry.chi_error) for entry in self.late_terms],
            "gamma": [(entry.gamma, entry.gamma_error) for entry in self.late_terms],
            "prefactor": [(entry.prefactor, entry.prefactor_error) for entry in self.late_terms],
            "borel_singularity": [(found.value, found.error) for found in self.borel_singularities],
            "sum": [] if self.sum is None else [(self.sum, self.sum_error)],
        }
        columns: dict[str, list[Any]] = {"log": [entry.log for entry in self.late_terms]}
        for name, measured in quantities.items():
            columns[f"{name}_re"] = [_parts(value)[0] for value, _ in measured]
            columns[f"{name}_im"] = [_parts(value)[1] for value, _ in measured]
            columns[f"{name}_error"] = [error for _, error in measured]
        height = max(map(len, columns.values()))
        return {name: values + [None] * (height - len(values)) for name, values in columns.items()}

    def to_dict(self) -> dict[str, Any]:
        whole = super().to_dict()
        # As in `analyse`, a point or an amplitude always has two parts, and γ only if it is complex.
        for listed, entry in zip(whole["late_terms"], self.late_terms, strict=True):
            listed.update(chi=_as_complex(entry.chi), prefactor=_as_complex(entry.prefactor))
            if not entry.log:
                del listed["log"]
        for listed, found in zip(whole["borel_singularities"], self.borel_singularities, strict=True):
            listed["value"] = _as_complex(found.value)
        if self.epsilon is None:
            del whole["sum"], whole["sum_error"]
        return whole


def _parts(value: Any) -> tuple[Any, ...]:
    return value.parts if isinstance(value, CheckedComplex) else (value, Fraction(0))


def _as_complex(value: Any) -> dict[str, str]:
    real, imaginary = _parts(value)
    return {"re": plain(real), "im": plain(imaginary)}


def readable(found: Estimate) -> Estimate:
    """The same estimate, unless its value is a long fraction. That has never been rounded, and now is, once."""
    value = found.value
    if not isinstance(value, Fraction) or max(abs(value.numerator), value.denominator) < _LONGEST_FRACTION:
        return found
    _, radius = found.ball
    return estimate(value, radius, _DIGITS_OF_A_FRACTION)


def fitted_term(late: LateTerm) -> FittedTerm:
    """A fit, in the form that `analyse` gives to its late terms."""
    chi, gamma, prefactor = map(readable, (late.chi, late.gamma, late.prefactor))
    return FittedTerm(
        route="fitted",
        singularity=None,
        chi=chi.value,
        gamma=gamma.value,
        prefactor=prefactor.value,
        chi_error=chi.error,
        gamma_error=gamma.error,
        prefactor_error=prefactor.error,
        log=late.log,
    )
