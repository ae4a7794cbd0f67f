"""Corrections: every part of a late term down to n^(-P), at the point of evaluation.

The exponential is a constant times the fast solution of the linearised equation,

    (Σ cₚₗ εᵖ (-log ε)ˡ) (Q₀ + ε Q₁ + ε² Q₂ + ...) exp(-χ/ε)/ε^γ.

`way` carries the Qₖ, which bring whole powers. `inner_constants` finds the cₚₗ, which bring fractional powers and
logarithms. In the late terms, εᵖ (-log ε)ˡ becomes the l-th derivative in γ of Γ(n + γ - p)/χ^(n + γ - p).
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from asymkit.asymptotics.charts import Scaling, TooShortError
from asymkit.asymptotics.inner_constants import Constants, Overlap, inner_constants
from asymkit.asymptotics.matching import Contribution
from asymkit.asymptotics.way import LAST_SHARE, Expanded, Walk, Way
from asymkit.asymptotics.wkb import amplitudes
from asymkit.errors import ConvergenceError
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import cleaned, confirm
from asymkit.numeric.precision import working_precision
from asymkit.numeric.puiseux import exponent
from asymkit.numeric.sheets import principal_log

_MARGINS = (0, 1, 3, 8)
"""Powers of t that may cancel between the terms of the equation. Each is tried if the one before is too few."""

_LOSS_PER_POWER = -math.log10(LAST_SHARE)
"""Digits for each power of t, by which what diverges is larger where the last two charts meet."""

_GUARD = 25
_GUARD_PER_POWER = 2
"""Working digits beyond those that are carried, for the balls of long series and the powers of n that cancel."""

_ROUNDING = 1e-12
"""An integral below this share of the tolerance, in its natural unit, is that of a rate which is only rounding."""

_SECOND_ROUTE = 1e-6
"""The leading term is found again here. A wrong branch or scale would change it by far more than this share."""


class Correction(NamedTuple):
    """coefficient · ∂^log T(γ - power), where T(γ) = Γ(n + γ)/χ^(n + γ) and ∂ is d/dγ."""

    power: Fraction
    log: int
    coefficient: Any

    def term(self, n: int, gamma: flint.acb, chi: flint.acb) -> flint.acb:
        """Its part of uₙ, on the principal branch of χ."""
        index = flint.acb_series([gamma + n - BALLS.number(self.power), 1], prec=self.log + 1)
        factorial_over_power = index.gamma() * (-index * principal_log(chi)).exp()
        return self.coefficient * factorial_over_power[self.log] * math.factorial(self.log)


def orders_needed(most: Fraction, m: Any) -> int:
    """How many terms of the outer series the corrections up to n^(-most) depend on, where χ ~ tᵐ.

    Qₖ needs the term of order k + 1. A constant of integration in uₙ is of the relative size t^(nm - 1).
    """
    return math.floor(most + max(Fraction(1), 1 / Fraction(str(m)))) + 1


def orders_carried(most: Fraction, scaling: Scaling) -> int:
    """The same at a singularity, whose inner region may start at a later term."""
    return max(orders_needed(most, scaling.m), scaling.centre + 1)


def carried_digits(most: Fraction, m: Any, digits: float) -> float:
    """The digits to which a way must know its terms and its singularity, for corrections to `digits`."""
    return digits + _LOSS_PER_POWER * (most + 1) * float(m)


def scaling_of(contribution: Contribution) -> Scaling:
    """The sizes at its singularity."""
    inner = contribution.inner
    m = exponent(inner.branch.power)
    return Scaling(m, contribution.log_scale, exponent(inner.power), inner.centre, contribution.angle, inner.offset)


def corrections(way: Way, contribution: Contribution, most: Fraction, digits: int) -> list[Correction]:
    """Those that are not zero, up to the power `most`, largest first. They aim at `digits`.

    Raises `ConvergenceError` if they do not settle, and `UnsupportedError` if the equation has no series at the
    singularity.
    """
    if not most:
        return []
    scaling = scaling_of(contribution)
    chi, (leading, *rest) = late_parts(way, scaling, contribution.slope, most, digits, contribution.rivals)
    with working_precision(digits + _GUARD):
        for found, known in ((chi, contribution.chi), (leading.coefficient, contribution.prefactor)):
            if not abs(found / known - 1) < max(_SECOND_ROUTE, 10.0 ** (2 - digits)):
                raise ConvergenceError("the matching of the corrections does not give the leading term again")
    return rest


def late_parts(
    way: Way, scaling: Scaling, slope: flint.acb, most: Fraction, digits: int, rivals: Sequence[Any] = ()
) -> tuple[flint.acb, list[Correction]]:
    """χ, and the leading term followed by its `corrections`, on the branch that has roughly this χ'."""
    wanted = exponent(most) * scaling.m
    count = orders_carried(most, scaling)
    carried = carried_digits(most, scaling.m, digits)
    with working_precision(carried + _GUARD + _GUARD_PER_POWER * float(wanted)):
        walk = Walk(way, scaling, slope, count, carried, wanted)
        last, constants = _matched(walk, [flint.acb(BALLS.number(rival)).mid() for rival in rivals], most, digits)
        minus_chi, log_amplitude, *exponents = _from_singularity(walk, last, carried)
        amplitude = log_amplitude.exp()
        fractional = [Correction(Fraction(str(p)), log, constant) for (p, log), constant in constants.items()]
        whole = [Correction(Fraction(k), 0, ratio) for k, ratio in enumerate(amplitudes(exponents))]
        parts = product(fractional, whole, most, digits)
        return -minus_chi, [part._replace(coefficient=cleaned(part.coefficient * amplitude, digits)) for part in parts]


def _unit(last: Expanded) -> flint.arb:
    """|χ| where the charts meet, at which ε each correction is at most about as large as the leading term."""
    chart = last.terms.chart
    return abs(chart.value(chart.integral(last.rates[0]), chart.meeting)).mid()


def _matched(walk: Walk, rivals: Sequence[flint.acb], most: Fraction, digits: int) -> tuple[Expanded, Constants]:
    """The last chart, and the constants that it gives."""
    for margin in _MARGINS:
        last = walk.at_singularity(margin) if margin else walk.last
        try:
            overlap = Overlap(last, rivals)
            return last, inner_constants(overlap, exponent(most), digits, _unit(last))
        except TooShortError:
            continue
    raise ConvergenceError("too many orders cancel between the terms of the equation at the singularity")


def _from_singularity(walk: Walk, last: Expanded, digits: float) -> list[flint.acb]:
    """∫ rₖ dx from the singularity to the point of evaluation. One that is only rounding is zero."""
    chart = last.terms.chart
    tolerance = flint.arb(10) ** -digits
    unit = _unit(last)
    found = []
    for k, inward in enumerate(walk.integrals):
        near = chart.value(chart.integral(last.rates[k]), chart.meeting)
        size = abs(near) + abs(inward) + _ROUNDING * unit ** (1 - k)
        total = (near - inward).mid()
        found.append(total if abs(total) > 1000 * tolerance * size else flint.acb(0))
    return found


def product(first: Sequence[Correction], second: Sequence[Correction], most: Fraction, digits: int) -> list[Correction]:
    """Of two sums of terms c εᵖ (-log ε)ˡ, up to the power `most`, and without what cancels to `digits`."""
    parts = (Correction(p + q, j + k, a * b) for p, j, a in first for q, k, b in second if p + q <= most)
    return collected(parts, digits)


def collected(parts: Iterable[Correction], digits: int) -> list[Correction]:
    """One for each power and logarithm, largest first, without those that cancel to `digits`."""
    alike = defaultdict(list)
    for power, log, coefficient in parts:
        alike[power, log].append(coefficient)
    found = []
    for (power, log), coefficients in alike.items():
        total = sum(coefficients)
        if abs(total) > flint.arb(10) ** -digits * sum(map(abs, coefficients)):
            found.append(Correction(power, log, total))
    return largest_first(found)


def largest_first(found: Iterable[Correction]) -> list[Correction]:
    return sorted(found, key=lambda part: (part.power, -part.log))


def confirmed(compute: Callable[[int], Iterable[Correction]], digits: int, guard: int) -> tuple[Correction, ...]:
    """Corrections whose coefficients are checked numbers, from runs of `compute` at rising working digits."""
    terms: dict[str, Correction] = {}

    def by_name(working: int) -> dict[str, Any]:
        values = {}
        for part in compute(working):
            name = f"the correction of power {part.power}" + (f" and log {part.log}" if part.log else "")
            terms[name] = part
            values[name] = part.coefficient
        return values

    values = confirm(by_name, digits, guard)
    return tuple(largest_first(terms[name]._replace(coefficient=value) for name, value in values.items()))
