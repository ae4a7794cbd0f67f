"""All that the tools for series can say of some coefficients: their late terms, Borel singularities and sum."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from asymkit.errors import FitError, InputError
from asymkit.results import Frozen
from asymkit.sequences.borel import borel_sum
from asymkit.sequences.borel_plane import borel_singularities
from asymkit.sequences.findings import Reading, SequenceAnalysis, fitted_term, readable
from asymkit.sequences.late_terms import LateTerm, fit_late_terms
from asymkit.sequences.terms import read_terms


class Request(NamedTuple):
    """What is asked, as `sequence` has checked it, and the `inputs` that record it."""

    inputs: Mapping[str, Any]
    exponents: Sequence[Fraction]
    pair: bool
    epsilon: tuple[Fraction, Fraction] | None
    side: int


class IncompleteError(FitError):
    """The sum that was asked for failed, or else every part did. Its `result` holds the rest."""

    def __init__(self, message: str, result: SequenceAnalysis) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return IncompleteError, (str(self), self.result)


def analyse_terms(
    terms: Mapping[int, Any], request: Request, notes: Sequence[str], warnings: Sequence[str]
) -> SequenceAnalysis:
    """Take each part in turn, and keep the reason of any that fails. `notes` and `warnings` are from the reading."""
    data = read_terms(terms, 1)
    first = min(terms)
    notes = list(notes)
    failures: dict[str, str] = {}

    def attempt(part: str, compute: Callable[[], Any]) -> Any:
        try:
            return compute()
        except (FitError, InputError) as error:
            failures[part] = str(error)
        except (ArithmeticError, ValueError) as error:
            # A file may hold numbers of any size, and some steps compare them as doubles.
            failures[part] = f"the arithmetic broke down on these terms ({error}), whose sizes may be too far apart"
        return None

    late = attempt("late_terms", lambda: _late_terms(terms, request, notes)) or ()
    singularities = attempt("borel_singularities", lambda: borel_singularities(terms)) or ()
    total = None
    if request.epsilon:
        total = attempt("sum", lambda: readable(borel_sum(terms, request.epsilon, request.side)))
    if total and first:
        notes.append(f"The sum has no terms before n = {first}.")

    result = SequenceAnalysis(
        request.inputs,
        reading=Reading(len(terms), first, max(terms), data.exact, None if data.exact else data.digits),
        late_terms=tuple(map(fitted_term, late)),
        borel_singularities=tuple(map(readable, singularities)),
        sum=total.value if total else None,
        sum_error=total.error if total else None,
        failures=Frozen(failures),
        notes=tuple(notes),
        warnings=tuple(warnings),
        terms=Frozen(terms),
        epsilon=request.epsilon,
    )
    if "sum" in failures:
        raise IncompleteError(f"the series could not be summed: {failures['sum']}", result)
    if not (late or singularities or total):
        raise IncompleteError(f"nothing was found: {failures['late_terms']}", result)
    return result


def _late_terms(terms: Mapping[int, Any], request: Request, notes: list[str]) -> tuple[LateTerm, ...]:
    """The fit that was asked for or, if one singulant does not fit, a pair that does."""
    fit = partial(fit_late_terms, list(terms.values()), request.exponents, min(terms))
    try:
        return fit(pair=request.pair)
    except FitError as error:
        if request.pair:
            raise
        try:
            found = fit(pair=True)
        except FitError:
            raise error from None
    notes.append("One singulant does not fit the terms, so a pair is fitted.")
    return found
