"""Matching order by order: the constant in the exponential, as a series in ε and log ε.

The inner region has the width t ~ ε^(1/m). So the terms of relative size tᵉ in the outer series make up one further
term of the inner expansion, whose Stokes constant multiplies ε^p, with p = e/m. With T(γ) = Γ(n + γ)/χ^(n + γ),

    uₙ ~ Σ cₚₗ Σₖ Qₖ ∂ˡT(γ - p - k),        over p, l and k,

where ∂ is d/dγ. Each side is a series in t and log t at the singularity. The coefficient of tᵉ (log t)ˡ holds cₚₗ
and only those before it, so the constants follow one by one from a single late n. A logarithm of t in uₙ or in Qₖ
that the other side lacks is made up by the log χ in ∂T.

The sum over k diverges. Cut near k = n/2 it leaves a relative error of 2⁻ⁿ (Berry and Howls 1991), so n grows only
in proportion to the digits, and nothing is extrapolated.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import flint

from asymkit import progress
from asymkit.asymptotics.charts import SingularChart, turns_between
from asymkit.asymptotics.way import Expanded
from asymkit.asymptotics.wkb import amplitudes
from asymkit.errors import ConvergenceError
from asymkit.numeric.puiseux import ZERO, Power, Puiseux

Constants = dict[tuple[Power, int], flint.acb]
"""cₚₗ, by p and l."""

_TERMS_PER_DIGIT = 1 / math.log10(2)
_TERMS_PER_POWER = 2
_FEWEST_TERMS = 20
"""The first n that is tried. Each power of 1/n in the corrections costs over half a digit."""

_TERMS_PER_PASS = 3
"""A rival is filtered once for every three terms. That leaves less of it than the error of the sum over k."""

_LAG = 6
_GAIN = 8
"""The check is a second solution, from this many terms earlier. Those terms gain about 2⁶, and surely this much."""

_ATTEMPTS = 7
_GROWTH = 1.2
"""Each attempt takes this many times the terms of the last."""

_NOISE = 1000
"""A negligible constant is zero unless the two solutions agree on it to one part in this."""

_ROUNDING = 1e-8
"""Below this share of what is negligible, a constant may be the rounding of the series, which both solutions share."""


class Overlap:
    """The outer terms and the fast solution as series at the singularity, where they overlap the inner region."""

    def __init__(self, last: Expanded, rivals: Sequence[flint.acb]) -> None:
        chart = last.terms.chart
        assert isinstance(chart, SingularChart)
        self._chart = chart
        self._last = last
        self._rivals = rivals
        scaling = chart.scaling
        self.offset = scaling.offset
        self._chi = self._cut(-chart.integral(last.rates[0]), scaling.m)
        log_chi = self._chi.log()
        self._log_chi = log_chi + turns_between(log_chi.coefficient(0), scaling.log_scale)
        self._log_amplitude = self._cut(chart.integral(last.rates[1]), 0)
        # As at leading order, Q ~ tᵃ gives γ. It is read again, to agree with these series to all their digits.
        a = chart.series(self._log_amplitude).coefficient(0, log=1)
        self.gamma = (a - scaling.power) / scaling.m
        self._amplitudes: list[Any] = []

    def _cut(self, function: Any, power: Any) -> Any:
        """A function of the size t^power, through the relative order that is wanted."""
        return function.between(power, power + self._chart.wanted) if isinstance(function, Puiseux) else function

    def _scaled_amplitudes(self, count: int) -> list[Any]:
        """χᵏ Qₖ/Q for k below `count`, which are all of order 1."""
        if len(self._amplitudes) < count:
            exponents = []
            power = 1
            for k in range(1, count):
                power = power * self._chi
                exponents.append(self._cut(self._chart.integral(self._last.rates[k + 1]) * power, 0))
            self._amplitudes = amplitudes(exponents)
        return self._amplitudes[:count]

    def _filter(self, last: int) -> list[flint.acb]:
        """The weights of n = last, last - 1, ... in a mean that keeps what is smooth in n, and removes the rivals."""
        weights = flint.acb_poly([1])
        for rival in self._rivals:
            weights *= flint.acb_poly([1 / (1 - rival), -rival / (1 - rival)]) ** (last // _TERMS_PER_PASS)
        return list(weights.coeffs())

    def _scaled_terms(self, top: int, weights: Sequence[flint.acb]) -> Any:
        """Σ weights[i] uₙ χ^(n + γ)/Q, over n = top - i."""
        first = top - len(weights) + 1
        factor = (self._log_chi * (self.gamma + first) - self._log_amplitude).exp()
        total = ZERO
        for n, weight in enumerate(reversed(weights), first):
            total = total + self._last.terms[n] * factor * weight
            factor = factor * self._chi
        return total

    def constants(self, terms: int) -> Constants:
        """From about this many terms, and as many more as the filter uses up."""
        weights = self._filter(terms)
        top = terms + (len(weights) - 1) * 2 // 3
        for n in range(top):
            progress.report("inner expansion", n, top)
            self._last.terms[n]
        weights = [weight * (self.gamma + top - i).rgamma() for i, weight in enumerate(weights)]
        left_over = self._cut(self._chart.series(self._scaled_terms(top, weights)), 0)
        scaled = self._scaled_amplitudes(self._least_term(terms))

        found: Constants = {}
        e = flint.fmpq(0)
        while isinstance(left_over, Puiseux) and e <= self._chart.wanted:
            p = e / self._chart.scaling.m
            logs = [log for log in range(len(left_over.parts)) if not left_over.coefficient(e, log).is_zero()]
            forms = list(self._forms(p, max(logs, default=-1) + 1, scaled, top, weights))
            for log, form in reversed(list(enumerate(forms))):
                found[p, log] = (left_over.coefficient(e, log) / form.coefficient(e, log)).mid()
                left_over = left_over - form * found[p, log]
            e = flint.fmpq((e * left_over.root).floor() + 1, left_over.root)
        return found

    def _least_term(self, terms: int) -> int:
        """Of the sum over k. Qₖ grows like Γ(k)/(aχ)ᵏ, where aχ is the gap to the nearest other singulant."""
        a = min([1, *(abs(complex(1 / rival - 1)) for rival in self._rivals)])
        return int(terms * a / (1 + a))

    def _forms(
        self, p: Power, count: int, scaled: Sequence[Any], top: int, weights: Sequence[flint.acb]
    ) -> Iterator[Puiseux]:
        """What multiplies cₚₗ for l below `count`, scaled and filtered as the terms are:

        χ^p (d/ds)ˡ [χ⁻ˢ Σₖ (χᵏ Qₖ/Q) Σᵢ weights[i] Γ(top - i + γ - p - k + s)]  at s = 0.
        """
        if not count:
            return
        # Γ(z + s) as a series in s, for each z from the least up.
        z = self.gamma - p + (top - len(weights) - len(scaled) + 2)
        gammas = [flint.acb_series([z, 1], prec=count).gamma()]
        for step in range(len(weights) + len(scaled) - 2):
            gammas.append(gammas[-1] * flint.acb_series([z + step, 1], prec=count))

        power_of_chi = (self._log_chi * p).exp()
        sums = []
        for log in range(count):
            # The sum over i is a product of polynomials.
            filtered = flint.acb_poly(list(weights)) * flint.acb_poly([gamma[log] for gamma in gammas])
            sums.append(sum(amplitude * filtered[len(gammas) - 1 - k] for k, amplitude in enumerate(scaled)))
            # Leibniz's rule, by Horner's method in -log χ.
            total = ZERO
            for i, part in enumerate(sums):
                total = part * math.perm(log, i) - total * self._log_chi
            yield self._chart.series(power_of_chi * total)


def inner_constants(overlap: Overlap, most: Power, digits: float, unit: flint.arb) -> Constants:
    """The cₚₗ that are not zero, for p up to `most`.

    Each is right to `digits`, or its error is that many digits below c₀₀ at ε = `unit`.
    """
    terms = max(int(_TERMS_PER_DIGIT * digits), _FEWEST_TERMS)
    terms += _TERMS_PER_POWER * int(most.ceil()) + 2 * overlap.offset
    tolerance = flint.arb(10) ** -digits
    for _ in range(_ATTEMPTS):
        best = overlap.constants(terms + _LAG)
        check = overlap.constants(terms)
        found = {}
        for (p, log), value in best.items():
            error = abs(value - check.get((p, log), 0))
            negligible = tolerance * abs(best[flint.fmpq(0), 0]) / unit**p
            if not error / _GAIN < negligible + tolerance * abs(value):
                break
            if abs(value) > _NOISE * error + _ROUNDING * negligible:
                found[p, log] = value
        else:
            return found
        terms = int(_GROWTH * terms)
    raise ConvergenceError(f"the further terms of the inner expansion do not settle to {int(digits)} digits")
