"""The fit of late terms that come from one singulant.

Ratios of the last terms give rough values of χ and γ. With those, each term gives its own prefactor

    P_n = a_n χ^(n + γ)/Γ(n + γ).

If log χ and γ should be greater by δ log χ and δγ, then to first order, with ψ the digamma function,

    log P_n = log prefactor - (n + γ) δ log χ + (ψ(n + γ) - log χ) δγ + Σ cₚ Γ(n + γ - p)/Γ(n + γ).

That is a linear fit, and repeating it is Newton's method for χ and γ.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import flint
import mpmath

from asymkit.errors import FitError
from asymkit.numeric.precision import to_arb, to_mp
from asymkit.sequences.ansatz import NO_FIT, Contribution, Growth, real_if_nearly
from asymkit.sequences.estimates import Measured
from asymkit.sequences.fitting import fits_by_order, settled_coefficients
from asymkit.sequences.terms import Terms

_FEWEST_LATE_TERMS = 8
"""Terms that must remain after the early ones: enough for three unknowns and a plateau of fits."""

_LARGEST_LOG_CHI_ERROR = 0.5
"""Up to this error e in log χ, the relative error exp(e) - 1 of χ is below 2e. Beyond it, χ is not found."""

_LARGEST_LOG_PREFACTOR_ERROR = 50
"""A cap before the exponential is taken. An error this large leaves no digit in any case."""


def fit_single(data: Terms, start: int, corrections: list[Fraction], chi: Any, gamma: Any) -> Contribution:
    """χ, γ and the prefactor, of which `chi` and `gamma` may be given, or else are None."""
    values = data.balls()
    skipped = _early_terms(values)
    first_index = start + skipped
    if data.rational and chi is None and gamma is None:
        chi, gamma = _exact_growth(data.rationals()[skipped:], first_index)

    late = values[skipped:]
    # The logarithm turns a relative rounding into an absolute one.
    noise = data.noise([1] * len(late))
    fit = _LogarithmicFit(late, noise, first_index, corrections, known_chi=chi, known_gamma=gamma)
    found = fit.improved(*fit.rough_growth())
    # The prefactor is right only to first order in the changes, so a second step is taken from the better χ and γ.
    if chi is None or gamma is None:
        found = fit.improved(found.growth.chi.value, found.growth.gamma.value)

    # A known value is returned as it came, so a fraction stays one.
    growth = Growth(
        chi=found.growth.chi if chi is None else Measured(chi, 0),
        gamma=found.growth.gamma if gamma is None else Measured(gamma, 0),
    )
    return Contribution(growth, found.prefactor)


def _early_terms(values: list[flint.acb]) -> int:
    """How many terms to leave out: the first fifth, and all up to the last zero, which has no logarithm."""
    after_zeros = [k + 1 for k, value in enumerate(values) if value == 0]
    count = max(1, len(values) // 5, *after_zeros)
    if len(values) - count < _FEWEST_LATE_TERMS:
        raise FitError("late terms vanish, so they have no single singulant: for a series in ε², fit a pair")
    return count


def _exact_growth(values: list[flint.fmpq], first_index: int) -> tuple[Any, Any]:
    """χ and γ as rationals, if every ratio a_(n+1)/a_n is exactly (n + γ)/χ. Otherwise None for both."""
    ratios = [later / earlier for earlier, later in pairwise(values)]
    slope = ratios[1] - ratios[0]
    is_linear = all(later - earlier == slope for earlier, later in pairwise(ratios))
    if not is_linear or slope == 0:
        return None, None
    chi = 1 / slope
    gamma = ratios[0] * chi - first_index
    return chi, gamma


@dataclass(frozen=True)
class _LogarithmicFit:
    """The fit of log P_n to late terms from n = `first_index`. A known χ or γ is held, and an unknown one is None."""

    values: list[flint.acb]
    noise: list[flint.arb]
    first_index: int
    corrections: list[Fraction]
    known_chi: Any
    known_gamma: Any

    def rough_growth(self) -> tuple[flint.acb, flint.acb]:
        """χ and γ from the last two ratios, since a_(n+1)/a_n tends to (n + γ)/χ."""
        end = self.first_index + len(self.values)
        n = end - 2  # The last ratio is a_(n+1)/a_n.
        previous_ratio = self.values[-2] / self.values[-3]
        last_ratio = self.values[-1] / self.values[-2]
        slope = last_ratio - previous_ratio
        chi = 1 / slope if self.known_chi is None else flint.acb(self.known_chi)
        gamma = last_ratio * chi - n if self.known_gamma is None else flint.acb(self.known_gamma)
        # Terms are late only where n is larger than γ.
        if not (chi.is_finite() and abs(gamma) < end):
            raise FitError(NO_FIT)
        return chi.mid(), gamma.mid()

    def improved(self, chi: flint.acb, gamma: flint.acb) -> Contribution:
        """One step of Newton's method from this χ and γ."""
        chi = real_if_nearly(chi)
        shifted = [gamma + self.first_index + k for k in range(len(self.values))]
        log_ratio, log_chi_change, gamma_change = self._changes(chi, shifted)
        if not log_chi_change.error < _LARGEST_LOG_CHI_ERROR:
            raise FitError(NO_FIT)

        better_chi = (chi * log_chi_change.value.exp()).mid()
        better_gamma = (gamma + gamma_change.value).mid()
        relative_chi_error = 2 * log_chi_change.error  # A bound on exp(error) - 1.
        growth = Growth(
            chi=Measured(better_chi, relative_chi_error * abs(to_mp(better_chi))),
            gamma=Measured(better_gamma, gamma_change.error),
        )

        return Contribution(growth, self._prefactor(chi, shifted[-1], log_ratio))

    def _prefactor(self, chi: flint.acb, z: flint.acb, log_ratio: Measured) -> Measured:
        """From P_last = a_n χ^z/Γ(z), where z = n + γ for the last term, and the fitted log(prefactor/P_last)."""
        power_over_factorial = (z * chi.log() - z.lgamma()).exp()
        last_prefactor = self.values[-1] * power_over_factorial
        prefactor = (last_prefactor * log_ratio.value.exp()).mid()
        log_error = min(log_ratio.error, _LARGEST_LOG_PREFACTOR_ERROR)
        error = abs(to_mp(prefactor)) * mpmath.expm1(log_error)
        return Measured(prefactor, error)

    def _changes(self, chi: flint.acb, shifted: list[flint.acb]) -> tuple[Measured, Measured, Measured]:
        """log(prefactor/P_last), δ log χ and δγ. `shifted` holds n + γ for each term."""
        fit_chi = self.known_chi is None
        fit_gamma = self.known_gamma is None

        def basis(position: int) -> list[Any]:
            z = shifted[position]
            functions = [1]
            if fit_chi:
                functions.append(-z)
            if fit_gamma:
                functions.append(z.digamma() - chi.log())
            log_factorial = z.lgamma()
            for power in self.corrections:
                # Γ(z - p)/Γ(z) falls like n^-p, and is the form that a singularity in the Borel plane gives.
                log_correction = (z - to_arb(power)).lgamma() - log_factorial
                functions.append(log_correction.exp())
            return functions

        logarithms = self._logarithms(chi, shifted)
        runs = fits_by_order(logarithms, self.noise, first=0, basis=basis)
        # The coefficients come in the order of the basis: the constant, then δ log χ and δγ if they are fitted.
        unknowns = 1 + sum([fit_chi, fit_gamma])
        settled = settled_coefficients(runs, unknowns, NO_FIT)
        unchanged = Measured(flint.acb(0), 0)
        log_chi_change = settled[1] if fit_chi else unchanged
        gamma_change = settled[-1] if fit_gamma else unchanged
        return settled[0], log_chi_change, gamma_change

    def _logarithms(self, chi: flint.acb, shifted: list[flint.acb]) -> list[flint.acb]:
        """log(P_n/P_last) for each term, summed backwards from P_n/P_(n+1) = a_n (n + γ)/(a_(n+1) χ)."""
        # Each ratio is near 1, so the sum follows one branch of the logarithm however far the phase turns.
        total = flint.acb(0)
        backwards = [total]
        for k in reversed(range(len(self.values) - 1)):
            ratio = self.values[k] * shifted[k] / (self.values[k + 1] * chi)
            total = total + ratio.log()
            backwards.append(total.mid())
        return backwards[::-1]
