"""The fit of late terms that come from two singulants of about the same size.

Their sum may oscillate or vanish, so its ratios say nothing. But it obeys a recurrence of second order,

    a_(n+2) = n S a_(n+1) - n² P a_n,    S = s₀ + s₁/n + ...,    P = p₀ + p₁/n + ...,

whose coefficients are a linear fit. Putting a_n = Γ(n + γ) rⁿ into it gives, at its first two orders,

    r² - s₀ r + p₀ = 0,    γ = (r s₁ - p₁ - r²)/(2r² - r s₀),

and each root has χ = 1/r. A second linear fit then gives the two prefactors.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_arb, to_mp
from asymkit.sequences.ansatz import NO_FIT, Contribution, Growth, real_if_nearly, require_fit
from asymkit.sequences.corrections import inverse_power
from asymkit.sequences.estimates import Measured
from asymkit.sequences.fitting import fits_by_order, settled_coefficients
from asymkit.sequences.terms import Terms

_SAFETY = 2
"""The effect of each input's error is found by moving it in one direction only, so their sum is doubled."""

_IMAGINARY_WEIGHT = 1000
"""In ordering the pair Im χ counts this much more than Re χ: it decides, unless it is only noise on a real pair."""

_ERROR_DIGITS = 3
"""An error is only an estimate, so a value is moved by no more digits of it than these."""


class _Root(NamedTuple):
    """The growth of one solution of the recurrence."""

    chi: flint.acb
    gamma: flint.acb


def fit_pair(data: Terms, start: int, corrections: list[Fraction]) -> list[Contribution]:
    """The two contributions: first the one whose χ is in the upper half-plane, or else the right one."""
    growths = _growths(_recurrence(data, start, corrections))
    for growth in growths:
        require_fit(growth)
    prefactors = _prefactors(data, start, corrections, growths)
    return [Contribution(growth, prefactor) for growth, prefactor in zip(growths, prefactors, strict=True)]


def _recurrence(data: Terms, start: int, corrections: list[Fraction]) -> list[Measured]:
    """s₀, p₀, s₁ and p₁."""
    a = data.balls()
    # Each row is divided by its size, so that its rounding is that of a number near 1.
    scales = _scales(a, start)
    left_sides = [a[k + 2] / scale for k, scale in enumerate(scales)]
    # A relative correction n^-p to the terms changes their ratios by n^-(1 + p).
    powers = [Fraction(0), Fraction(1)] + [1 + power for power in corrections]

    def basis(k: int) -> list[Any]:
        n = start + k
        # The unary + rounds a term to the working precision, as the - does in the next line.
        beside_s = +a[k + 1] * n / scales[k]
        beside_p = -a[k] * n**2 / scales[k]
        functions = []
        for power in powers:
            decay = inverse_power(n, power)
            functions += [decay * beside_s, decay * beside_p]
        return functions

    noise = data.noise([1] * len(scales))
    # The first row may have n = 0, which has no powers of 1/n.
    runs = fits_by_order(left_sides, noise, first=1, basis=basis, step=2)
    return settled_coefficients(runs, count=4, failure=NO_FIT)


def _scales(a: list[flint.acb], start: int) -> list[flint.arb]:
    """The size of each row of the recurrence. It takes two terms, since either may vanish."""
    sizes = []
    for k in range(len(a) - 2):
        n = start + k
        # A term is about n times the one before it.
        sizes.append(abs(a[k + 2]) + abs(a[k + 1]) * (n + 1))
    # After two zeros in a row the recurrence gives only zeros. Among the early terms that is let pass.
    later_half = sizes[len(sizes) // 2 :]
    if any(size == 0 for size in later_half):
        raise FitError(NO_FIT)
    return [size if size != 0 else flint.arb(1) for size in sizes]


def _growths(coefficients: list[Measured]) -> list[Growth]:
    """χ and γ of both solutions, with the errors that come from moving each coefficient by its own."""
    values = [coefficient.value for coefficient in coefficients]
    central = _roots(*values)
    moved_pairs = []
    for index, coefficient in enumerate(coefficients):
        moved_values = values.copy()
        moved_values[index] = coefficient.value + _ball(coefficient.error)
        moved_pairs.append(_roots(*moved_values))

    growths = []
    for which, root in enumerate(central):
        moved = [pair[which] for pair in moved_pairs]
        chi_error = _propagated(root.chi, [other.chi for other in moved])
        gamma_error = _propagated(root.gamma, [other.gamma for other in moved])
        chi = Measured(root.chi, chi_error)
        gamma = Measured(root.gamma, gamma_error)
        growths.append(Growth(chi, gamma))
    return growths


def _roots(s0: flint.acb, p0: flint.acb, s1: flint.acb, p1: flint.acb) -> list[_Root]:
    """χ and γ of each solution of the recurrence, the one in the upper or else the right half-plane first."""
    discriminant = (s0 * s0 - 4 * p0).mid()
    # The discriminant is positive for a real pair and negative for a conjugate one, so the cut of its
    # square root is turned onto the imaginary axis, away from both.
    i = flint.acb(0, 1)
    radical = (discriminant * i).sqrt() / i.sqrt()
    roots = []
    for r in ((s0 + radical) / 2, (s0 - radical) / 2):
        chi = 1 / r
        gamma = (r * s1 - p1 - r * r) / (2 * r * r - r * s0)
        root = _Root(chi.mid(), gamma.mid())
        if not (root.chi.is_finite() and root.gamma.is_finite()):
            raise FitError(NO_FIT)
        roots.append(root)
    return sorted(roots, key=_precedence, reverse=True)


def _precedence(root: _Root) -> float:
    return float(root.chi.real + _IMAGINARY_WEIGHT * root.chi.imag)


def _prefactors(data: Terms, start: int, corrections: list[Fraction], growths: list[Growth]) -> list[Measured]:
    """A linear fit, repeated with both χ and then both γ moved by their errors."""

    def fit(roots: list[_Root]) -> list[Measured]:
        return _linear_fit(data, start, corrections, roots)

    central = fit([_moved(growth) for growth in growths])
    moved_fits = []
    if any(growth.chi.error for growth in growths):
        other_chis = [_moved(growth, chi_by=growth.chi.error) for growth in growths]
        moved_fits.append(fit(other_chis))
    if any(growth.gamma.error for growth in growths):
        other_gammas = [_moved(growth, gamma_by=growth.gamma.error) for growth in growths]
        moved_fits.append(fit(other_gammas))

    prefactors = []
    for which, prefactor in enumerate(central):
        moved = [pair[which].value for pair in moved_fits]
        error = prefactor.error + _propagated(prefactor.value, moved)
        prefactors.append(Measured(prefactor.value, error))
    return prefactors


def _moved(growth: Growth, chi_by: Any = 0, gamma_by: Any = 0) -> _Root:
    """χ and γ, moved by these amounts. A χ that is real to within its error is made real."""
    chi = growth.chi.value + _ball(chi_by)
    gamma = growth.gamma.value + _ball(gamma_by)
    chi = real_if_nearly(chi, _ball(growth.chi.error))
    return _Root(chi.mid(), gamma)


def _linear_fit(data: Terms, start: int, corrections: list[Fraction], roots: list[_Root]) -> list[Measured]:
    """The two c₀ in a_n = Σ cₚ Γ(n + γ - p)/χ^(n + γ), summed over both roots and over p = 0 and the corrections."""
    values = data.balls()
    powers = [to_arb(power) for power in (0, *corrections)]
    log_chis = [root.chi.log() for root in roots]

    def basis(k: int) -> list[Any]:
        shifted = [root.gamma + start + k for root in roots]
        functions = []
        for power in powers:
            for z, log_chi in zip(shifted, log_chis, strict=True):
                # Γ(n + γ - p) in place of n^-p Γ(n + γ): these are the terms of a singularity in the Borel plane.
                logarithm = (z - power).lgamma() - z * log_chi
                functions.append(logarithm.exp().mid())
        return functions

    first = len(values) // 4 + 1  # The first quarter of the terms are not yet late.
    runs = fits_by_order(values, data.noise(values), first, basis, step=2)
    return settled_coefficients(runs, count=2, failure=NO_FIT)


def _propagated(value: flint.acb, moved: Iterable[flint.acb]) -> mpmath.mpf:
    """The error of a value, from what it becomes when each input in turn is moved by its error."""
    changes = [abs(to_mp(other - value)) for other in moved]
    return _SAFETY * mpmath.fsum(changes)


def _ball(error: Any) -> flint.arb:
    """An error, to its first digits, as a ball with no radius."""
    decimal = mpmath.nstr(to_mp(error), _ERROR_DIGITS)
    return flint.arb(decimal).mid()
