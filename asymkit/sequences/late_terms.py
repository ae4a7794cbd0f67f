"""Fit late terms to the form a_n ~ prefactor Γ(n + γ) / χ^(n + γ)."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError, InputError
from asymkit.inputs import Number
from asymkit.numeric.precision import to_arb, to_mp, working_precision
from asymkit.sequences.estimates import Estimate, estimate
from asymkit.sequences.fitting import HIGHEST_ORDER, START, best_of, corrections_of, fits_by_order, power
from asymkit.sequences.terms import Data, read

_NO_FIT = "the terms do not grow like a factorial over a power, with corrections in these powers of 1/n"

Measured = tuple[Any, Any]
"""A value and its error."""


@dataclass(frozen=True)
class LateTerm:
    """One contribution prefactor Γ(n + gamma)/chi^(n + gamma), on the principal branch of the power."""

    chi: Estimate
    gamma: Estimate
    prefactor: Estimate


def fit_late_terms(
    terms: Iterable[Any],
    exponents: Iterable[Number] | Number = 1,
    start: int = 0,
    *,
    pair: bool = False,
    chi: Any = None,
    gamma: Any = None,
    sums: bool = True,
) -> tuple[LateTerm, ...]:
    """The contributions to the late terms: one, or with `pair` two of about the same size.

    A pair may be conjugate singulants, or ±χ as in a series in ε². Relative corrections go in the powers of
    1/n that `extrapolate` makes of `exponents` and `sums`. For a single contribution, giving `chi`, or both it and
    `gamma`, sharpens the rest. Raises `FitError` if the terms do not have this form.

    >>> from math import factorial
    >>> (late,) = fit_late_terms([Fraction(factorial(n), 2 ** (n + 1)) for n in range(20)])
    >>> late.chi.value, late.gamma.value
    (Fraction(2, 1), Fraction(1, 1))
    """
    data, start = read(terms, 16 if pair else 10), START.check(start)
    if pair and (chi is not None or gamma is not None):
        raise InputError("chi and gamma can be given only for a single contribution")
    corrections = corrections_of(exponents, sums)[: HIGHEST_ORDER // (2 if pair else 1)]
    with working_precision(data.working):
        if pair:
            growths = _pair(data, start, corrections)
            _require_fit(growths)
            prefactors = _prefactors(data, start, corrections, growths)
            found = [(*growth, prefactor) for growth, prefactor in zip(growths, prefactors, strict=True)]
        else:
            found = [_single(data, start, corrections, _given(chi), _given(gamma))]
            _require_fit([found[0][:2]])
        return tuple(LateTerm(*(estimate(*part, data.digits) for part in parts)) for parts in found)


def rough_late_term(terms: Iterable[Any], exponents: Iterable[Number], start: int, chi: Any = None) -> LateTerm:
    """A single contribution with the listed `exponents`, however little the terms say of its γ."""
    data = read(terms, 10)
    with working_precision(data.working):
        parts = _single(data, start, corrections_of(exponents, False), _given(chi), None)
        return LateTerm(*(estimate(*part, data.digits) for part in parts))


def _require_fit(growths: Iterable[tuple[Measured, Measured]]) -> None:
    if any(chi[1] > abs(to_mp(chi[0])) / 100 or gamma[1] > 0.25 for chi, gamma in growths):
        raise FitError(_NO_FIT)


def _given(value: Any) -> Any:
    if value is None:
        return None
    data = read([value], 1)
    return data.rationals()[0] if data.exact else data.balls()[0]


def _single(
    data: Data, start: int, corrections: list[Fraction], chi: Any, gamma: Any
) -> tuple[Measured, Measured, Measured]:
    """χ, γ and the prefactor, of which `chi` and `gamma` may be given."""
    values = data.balls()
    skipped = max(len(values) // 5, *(k + 1 for k, value in enumerate(values) if value == 0), 1)
    if skipped > len(values) - 8:
        raise FitError("late terms vanish, so they have no single singulant: for a series in ε², fit a pair")
    if data.exact and chi is None and gamma is None:
        chi, gamma = _exact_growth(data.rationals()[skipped:], start + skipped)
    values, start = values[skipped:], start + skipped
    # The ratio of successive terms tends to (n + γ)/χ.
    first, second = values[-2] / values[-3], values[-1] / values[-2]
    rough = 1 / (second - first) if chi is None else flint.acb(chi)
    guess = second * rough - (start + len(values) - 2) if gamma is None else flint.acb(gamma)
    if not (rough.is_finite() and abs(guess) < start + len(values)):
        raise FitError(_NO_FIT)
    found = (rough.mid(), 0), (guess.mid(), 0), (guess, 0)
    for _ in range(1 if chi is not None and gamma is not None else 2):
        found = _correct(data, values, start, corrections, found[0][0], found[1][0], (chi is None, gamma is None))
    return (chi, 0) if chi is not None else found[0], (gamma, 0) if gamma is not None else found[1], found[2]


def _exact_growth(values: list[flint.fmpq], start: int) -> tuple[Any, Any]:
    """χ and γ as rationals, if every ratio is exactly (n + γ)/χ."""
    ratios = [b / a for a, b in pairwise(values)]
    steps = {b - a for a, b in pairwise(ratios)}
    if len(steps) != 1 or ratios[1] == ratios[0]:
        return None, None
    chi = 1 / steps.pop()
    return chi, ratios[0] * chi - start


def _correct(
    data: Data,
    values: list[Any],
    start: int,
    corrections: list[Fraction],
    chi: Any,
    gamma: Any,
    free: tuple[bool, bool],
) -> tuple[Measured, Measured, Measured]:
    """Fit the logarithm of the terms over their form, which is linear in the changes of log χ and of γ."""
    if abs(chi.imag) < abs(chi) * flint.arb(2) ** (-flint.ctx.prec // 2):
        chi = flint.acb(chi.real)
    indices = [gamma + start + k for k in range(len(values))]
    last = values[-1] * (indices[-1] * chi.log() - indices[-1].lgamma()).exp()
    steps = ((a * n / (b * chi)).log() for a, b, n in zip(values[-2::-1], values[:0:-1], indices[-2::-1], strict=True))
    logarithms = [value.mid() for value in accumulate(steps, initial=flint.acb(0))][::-1]

    def basis(k: int) -> list[Any]:
        n = indices[k]
        changes = [f for f, wanted in zip((-n, n.digamma() - chi.log()), free, strict=True) if wanted]
        return [1, *changes, *(((n - to_arb(p)).lgamma() - n.lgamma()).exp() for p in corrections)]

    size, *changes = _coefficients(fits_by_order(logarithms, data.noise([1] * len(values)), 0, basis), 1 + sum(free))
    (turn, spread), shift = ((changes.pop(0) if wanted else (flint.acb(0), 0)) for wanted in free)
    if not spread < 0.5:
        raise FitError(_NO_FIT)
    chi, prefactor = (chi * turn.exp()).mid(), (last * size[0].exp()).mid()
    error = abs(to_mp(prefactor)) * mpmath.expm1(min(size[1], 50))
    return (chi, 2 * spread * abs(to_mp(chi))), ((gamma + shift[0]).mid(), shift[1]), (prefactor, error)


def _coefficients(runs: list[list[list[Any] | None]], count: int) -> list[Measured]:
    """The first coefficients of the fits, each at its own plateau.

    Fits that have blown up agree on the ratios of their coefficients, so ratios are taken only afterwards.
    """
    usable = [[fit if fit and len(fit) >= count else None for fit in run] for run in runs]
    return [best_of(([fit and fit[j] for fit in run] for run in usable), _NO_FIT) for j in range(count)]


def _pair(data: Data, start: int, corrections: list[Fraction]) -> list[tuple[Measured, Measured]]:
    """Two contributions obey a[n+2] = n S a[n+1] - n² P a[n], with S and P series in 1/n."""
    values = data.balls()
    rows = range(len(values) - 2)
    scales = [abs(values[k + 2]) + abs(values[k + 1]) * (k + start + 1) for k in rows]
    if any(scale == 0 for scale in scales[len(scales) // 2 :]):
        raise FitError(_NO_FIT)
    scales = [scale if scale != 0 else flint.arb(1) for scale in scales]
    shapes = [[(-1) ** (j - 1) * values[k + 2 - j] * (k + start) ** j / scales[k] for k in rows] for j in (1, 2)]
    powers = [Fraction(0), Fraction(1), *(1 + p for p in corrections)]

    def basis(k: int) -> list[Any]:
        return [power(k + start, p, False) * shape[k] for p in powers for shape in shapes]

    runs = fits_by_order([values[k + 2] / scales[k] for k in rows], data.noise([1] * len(rows)), 1, basis, 2)
    measured = _coefficients(runs, 4)
    central, *moved = (
        _roots(*(value + _ball(error) * (j == k) for j, (value, error) in enumerate(measured))) for k in range(-1, 4)
    )

    def with_error(which: int, part: int) -> Measured:
        value = central[which][part]
        return value, 2 * mpmath.fsum(abs(to_mp(other[which][part] - value)) for other in moved)

    return [(with_error(which, 0), with_error(which, 1)) for which in (0, 1)]


def _roots(s0: Any, p0: Any, s1: Any, p1: Any) -> list[tuple[Any, Any]]:
    """χ and γ of each solution of the recurrence, the one in the upper or else the right half-plane first."""
    square = (s0 * s0 - 4 * p0).mid()
    # The branch cut of the root is turned away from both real and conjugate pairs.
    root = (square * flint.acb(0, 1)).sqrt() / flint.acb(0, 1).sqrt()
    rates = [(s0 + root) / 2, (s0 - root) / 2]
    found = [((1 / r).mid(), ((r * s1 - p1 - r * r) / (2 * r * r - r * s0)).mid()) for r in rates]
    if not all(value.is_finite() for pair in found for value in pair):
        raise FitError(_NO_FIT)
    return sorted(found, key=lambda pair: -float(pair[0].real + 1000 * pair[0].imag))


def _prefactors(
    data: Data, start: int, corrections: list[Fraction], found: list[tuple[Measured, Measured]]
) -> list[Measured]:
    """A linear fit, repeated with χ and γ moved by their errors."""
    values, powers = data.balls(), [to_arb(p) for p in (0, *corrections)]

    def fit(moved: int | None) -> list[Measured]:
        parts = []
        for measured in found:
            chi, gamma = (flint.acb(v) + _ball(e) * (j == moved) for j, (v, e) in enumerate(measured))
            if abs(chi.imag) < _ball(measured[0][1]) + abs(chi) * flint.arb(2) ** (-flint.ctx.prec // 2):
                chi = flint.acb(chi.real)
            parts.append((chi.mid().log(), gamma + start))

        def basis(k: int) -> list[Any]:
            # Γ(n + γ - p) in place of n^-p Γ(n + γ): these are the terms of a singularity in the Borel plane.
            return [((g + k - p).lgamma() - (g + k) * log_chi).exp().mid() for p in powers for log_chi, g in parts]

        runs = fits_by_order(values, data.noise(values), len(values) // 4 + 1, basis, len(found))
        return _coefficients(runs, len(found))

    central = fit(None)
    others = [fit(j) for j in (0, 1) if any(measured[j][1] for measured in found)]
    return [
        (value, error + 2 * mpmath.fsum(abs(to_mp(other[j][0] - value)) for other in others))
        for j, (value, error) in enumerate(central)
    ]


def _ball(error: Any) -> flint.arb:
    return flint.arb(mpmath.nstr(to_mp(error), 3)).mid()
