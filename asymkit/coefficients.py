"""`sequence`: a user's own coefficients, taken from a file or a collection to the tools for series."""

import os
from collections.abc import Iterable, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, exact, spelled
from asymkit.results import record
from asymkit.sequences.analysis import Request, analyse_terms
from asymkit.sequences.findings import SequenceAnalysis
from asymkit.storage.coefficients.lines import plain
from asymkit.storage.coefficients.numbers import read_number
from asymkit.storage.coefficients.reading import Coefficients, read_collection, read_file
from asymkit.storage.coefficients.sheet import quoted

_MOST_EXPONENTS = 20
"""Sums of the exponents are taken too, so a few are enough."""


def sequence(
    source: str | os.PathLike[str] | Iterable[Any],
    *,
    sum: Any = None,
    pair: bool = False,
    side: int = 0,
    exponents: Iterable[Number] | Number = 1,
    start: int | None = None,
    column: str | int | None = None,
    decimal: str | None = None,
) -> SequenceAnalysis:
    """The late terms, the Borel singularities and the Borel sum of a series Σ uₙ εⁿ, from its coefficients.

    A part that fails is named in the result's `failures`, with its reason, and does not stop the others.

    Parameters
    ----------
    source
        The path of a text, CSV, JSON, .npy, .npz or .mat file, or of an OEIS b-file. Or the terms themselves,
        as a list, an array or a dict {n: term}.
    sum
        The ε at which to sum the series: real or complex, as a number or as text such as "1/10" or "0.2+0.1i".
    pair
        Fit two singulants of about the same size. Without this, a pair is tried if one singulant does not fit.
    side
        On a Stokes line, 1 to sum above the singularity and -1 to sum below.
    exponents
        The late terms have relative corrections in the powers of 1/n that are sums of these.
    start
        The n of the first term, if the terms have no index. By default 0.
    column
        Which column or variable of a file holds the terms, by its name or its number from 1. "RE,IM" names two.
    decimal
        "point" or "comma": the decimal mark, for a file that does not show which it has.

    Returns
    -------
    SequenceAnalysis
        The `late_terms`, the `borel_singularities`, the `sum` with its `sum_error`, and the `reading` of the terms.

    Raises
    ------
    InputError
        If the terms cannot be read, or can be read in two ways, or an argument is out of range.
    FitError
        If the sum that was asked for fails, or if every part does. Its `result` holds what was found.

    Examples
    --------
    >>> from math import factorial
    >>> found = sequence([(-1) ** n * factorial(n) for n in range(20)], sum="1/10")
    >>> round(float(found.late_terms[0].chi), 6), round(float(found.sum), 6)
    (-1.0, 0.915633)
    """
    epsilon = None if sum is None else _epsilon(sum)
    if side not in (-1, 0, 1):
        raise InputError(f"the side must be 1, -1 or 0, not {side!r}")
    if side and epsilon is None:
        raise InputError("a side is for a sum: give the value of epsilon too")
    powers = _exponents(exponents)
    start = None if start is None else limits.FIRST_INDEX.check(start)
    column = None if column is None else str(column)
    given = _read(source, start, column, decimal)
    inputs = record(
        file=os.fspath(source) if isinstance(source, str | os.PathLike) else None,
        sum=_spelled(*epsilon) if epsilon else None,
        pair=bool(pair),
        side=int(side) or None,
        exponents=tuple(map(str, powers)),
        start=start,
        column=column,
        decimal=decimal,
    )
    request = Request(inputs, powers, bool(pair), epsilon, side)
    return analyse_terms(given.terms, request, given.remarks.notes, given.remarks.warnings)


def _read(source: Any, start: int | None, column: str | None, decimal: str | None) -> Coefficients:
    if isinstance(source, str | os.PathLike):
        return read_file(source, start, column, decimal)
    if isinstance(source, bytes | Set) or not isinstance(source, Iterable):
        raise InputError(f"the terms must be a path, a list, an array or a dict, not a {type(source).__name__}")
    if column is not None or decimal is not None:
        raise InputError("a column or a decimal mark can be chosen only for a file")
    return read_collection(source, start)


def _epsilon(value: Any) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of ε, exactly as they were typed."""
    if isinstance(value, str):
        try:
            value = read_number(plain(value))
        except InputError as error:
            raise InputError(f"epsilon {quoted(value)} {error}") from None
    if not (isinstance(value, tuple) and len(value) == 2):
        is_complex = getattr(value, "imag", 0)
        value = (value.real, value.imag) if is_complex else (getattr(value, "real", value), 0)
    real, imaginary = (exact(part, "epsilon") for part in value)
    if not (real or imaginary):
        raise InputError("epsilon must not be zero")
    return real, imaginary


def _spelled(real: Fraction, imaginary: Fraction) -> str:
    if not imaginary:
        return spelled(real)
    return f"{spelled(real)}{'+' if imaginary > 0 else '-'}{spelled(abs(imaginary))}i"


def _exponents(exponents: Iterable[Number] | Number) -> list[Fraction]:
    """They are checked here, since a bad one is bad input and not a part that has failed."""
    if isinstance(exponents, str):
        exponents = exponents.split(",")
    listed = list(islice(exponents, _MOST_EXPONENTS + 1)) if isinstance(exponents, Iterable) else [exponents]
    powers = [exact(power, "an exponent") for power in listed]
    if not 0 < len(powers) <= _MOST_EXPONENTS or not all(0 < power <= limits.EXPONENT for power in powers):
        raise InputError(f"give 1 to {_MOST_EXPONENTS} exponents, each positive and at most {limits.EXPONENT}")
    return powers
