"""The ripple: as the leading-order formula predicts it, corrected, and measured in a solution."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

import flint
import numpy as np

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import Number, brief
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.checked import CheckedReal, confirm
from asymkit.numeric.estimates import solve
from asymkit.numeric.fourier import Array, Grid, balls, doubles, fast_size
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import to_arb, working_precision
from asymkit.results import UNLISTED, Result, record
from asymkit.symbolic.jets import term
from asymkit.symbolic.lateorders import phase_correction
from asymkit.symbolic.switching import argument, modulus, periodic_start, smoothing
from asymkit.waves.coldstart import cold_start
from asymkit.waves.constants import Evaluation, evaluate
from asymkit.waves.divergence import G, divergence
from asymkit.waves.equations import WATER, B, Equations, q
from asymkit.waves.expansions import Expander, Expansion, ModelTerms
from asymkit.waves.modelbase import rounded_up
from asymkit.waves.problem import Problem, pose, spaced
from asymkit.waves.remainder import Truncation, model, qbar
from asymkit.waves.resonance import phase
from asymkit.waves.selection import bond_number
from asymkit.waves.singularity import late_gamma
from asymkit.waves.spectral import Sampled, integrated, mirrored
from asymkit.waves.stokes import Refiner, branch_distance
from asymkit.waves.terms import Terms

_MOST_TERMS = 200


@dataclass(frozen=True, eq=False, repr=False)
class RippleProfile(Sampled):
    """The ripple in q, with the Stokes smoothing at the crest."""

    leading: Array
    corrected: Array
    measured: Array


@dataclass(frozen=True)
class Ripples(Result):
    """The signed ripple in q at the trough.

    `measured` is the solution less its series cut after `terms` terms. `least_term` is the first one left
    out, and so the size by which another cut would change `measured`.
    """

    leading: CheckedReal
    corrected: CheckedReal
    measured: CheckedReal
    sin_G: CheckedReal
    terms: int
    least_term: CheckedReal
    warnings: tuple[str, ...]
    profile: RippleProfile = field(metadata=UNLISTED, repr=False)


@cache
def _rates(truncation: Truncation) -> Kernel:
    """χ', Q'/Q and the next term in the logarithmic derivative of the ripple."""
    late = divergence(truncation.equations)
    return Kernel(
        [late.slope, late.growth, phase_correction(model(truncation).operator(qbar), late.slope, late.growth)]
    )


@cache
def _switch() -> Kernel:
    layer = smoothing(B)
    return Kernel([periodic_start(layer.jump, G), layer.jump, layer.limit])


class Predictor:
    """The asymptotic ripple on one wave at one accuracy, for any Bond number. Use it within that precision."""

    def __init__(self, problem: Problem, expansion: Expansion, digits: int) -> None:
        self.problem, self.expansion = problem, expansion
        equations = problem.equations
        constants = Evaluation(Refiner(*cold_start(problem.selection, equations)), problem.truncation, digits)
        self.chi, self.gamma = constants["re_chi"], BALLS.number(late_gamma(equations))
        self.constant = constants[f"lambda_{problem.name}"]
        self.crest, self.trough = (expansion.at(phi)[0] for phi in (0, Fraction(1, 2)))
        self.regular = expansion.regular if isinstance(expansion, ModelTerms) else expansion
        # One more order in each coefficient makes the full problem's next WKB term exact.
        self._truncation = problem.truncation if problem.is_model else Truncation(3, 1, False, equations)
        first = Terms(equations, self.regular.grid, self.regular.vectors[:3], self.regular.precision)
        self._whole = [first.grid.half_integral(rate) for rate in _rates(self._truncation)(first.fields(), BALLS)]
        self._late = expansion.logarithms() if isinstance(expansion, Terms) else self.crest
        # The model's q̄ is the mean of the solutions for a = ±1, and each of them holds one ripple.
        self._copies = 1 if problem.is_model else 2

    def _read(self, bond: Any) -> Any:
        """What takes the place of Λ q0(0)^2: the late terms at the crest, read where n + γ = Re χ/B.

        A term is a Γ-weighted mean of that amplitude over B, so three neighbours are fitted to undo the mean.
        """
        place, size = self.chi / bond, 4 if self.problem.is_model else 3
        first = max(round(float(place - self.gamma)) - size // 2, self._truncation.order if size == 4 else 1)
        powers = [flint.arb(2 * j) / 5 for j in range(3)]
        rows, right = [], []
        for n in range(first, first + size):
            nu = self.gamma + n
            # The model's terms also have a weaker alternating part, from the branch point at -f*.
            rows.append([*((nu - p).gamma() / nu.gamma() for p in powers), (-1) ** n / nu][:size])
            right.append(self._late[n] * self.chi**nu / nu.gamma() / self._copies)
        fit = solve(rows, right, False) or []
        amplitude = sum(c.real * place**-p for c, p in zip(fit, powers, strict=False))
        return amplitude if self.problem.is_model else amplitude * (self.crest[0] + bond * self.crest[1])

    def _ripple(self, bond: Any, corrected: bool, exponents: list[Any], switched: Any, speed: Any) -> Any:
        """The ripple where the integrals of the rates are `exponents` and a share `switched` of the jump is made."""

        def exponent(parts: list[Any]) -> Any:
            return parts[1] - parts[0] / bond + (parts[2] * bond if corrected else 0)

        values = {G: exponent(self._whole).imag, B: bond, modulus: bond, argument: bond}
        before, jump, _ = _switch()(values, BALLS)
        amplitude = self._read(bond) if corrected else self.constant * self.crest[0] ** 2
        size = self._copies * amplitude * (-self.chi / bond).exp() / bond**self.gamma
        ripple = (size * (before + jump * switched) * exponent(exponents).exp()).real
        # The nonlinear ripple is a sinusoid in log q, which gives q its second harmonic.
        return speed * (ripple / speed).expm1() if corrected and not self.problem.is_model else ripple

    def terms(self, bond: Any) -> list[Any]:
        """The terms of the series at the trough."""
        return [value * bond**n for n, value in enumerate(self.trough)]

    def at_trough(self, bond: Fraction, corrected: bool) -> Any:
        """The prediction at the trough."""
        return self._ripple(BALLS.number(bond), corrected, self._whole, 1, self.trough[0])

    def along(self, bond: Fraction, intervals: int) -> tuple[Array, Array, Array]:
        """|χ|, and the leading and corrected predictions, at evenly spaced φ from crest to trough."""
        from scipy.special import ndtr

        grid, number = Grid(intervals), BALLS.number(bond)
        vectors = [
            np.append(x[0], balls(self.regular.grid.transfer(doubles(x), grid)[1:])) for x in self.regular.vectors[:3]
        ]
        fields = Terms(self.problem.equations, grid, vectors, 20).fields()
        rates = (np.asarray(rate, dtype=complex) for rate in _rates(self._truncation)(fields, BALLS))
        exponents = np.array([integrated(grid, r.real, odd=True) + 1j * integrated(grid, r.imag) for r in rates])
        chi = float(self.chi) + exponents[0]
        limit = _switch()({G: 1.0, B: float(bond), modulus: np.abs(chi), argument: np.angle(chi)})[2]
        points = list(zip(exponents.T.tolist(), ndtr(limit).tolist(), fields[term(q, 0)], strict=True))
        leading, corrected = (
            doubles([self._ripple(number, fix, list(map(flint.acb, e)), share, speed) for e, share, speed in points])
            for fix in (False, True)
        )
        return np.abs(chi), leading, corrected


def terms_needed(problem: Problem, bond: Fraction, digits: int) -> tuple[int, int, float]:
    """How many terms to subtract at the trough, how many to compute, and Re χ/B.

    The optimal cut is after 2 Re χ/B terms, but those that cannot change `digits` digits are left out.
    """
    chi = float(evaluate(["re_chi"], problem.selection, problem.truncation, None, 10)["re_chi"])
    place, least = chi / float(bond), problem.truncation.order + 5 if problem.is_model else 5
    if place > _MOST_TERMS * 0.8:
        raise InputError(
            f"at the Bond number {brief(bond)} the ripple, about exp(-{place:.0f}), lies behind more than "
            f"{_MOST_TERMS} terms of the series: for this wave it must be at least "
            f"{brief(rounded_up(chi / (_MOST_TERMS * 0.8)))}"
        )
    optimal = max(round(2 * place), problem.truncation.order if problem.is_model else 2)
    negligible = -place - (digits + 4) * math.log(10)
    matter = next((n for n in range(2, optimal) if math.lgamma(n) - n * math.log(2 * place) < negligible), optimal)
    return (min(max(matter, problem.truncation.order), optimal), max(matter + 1, math.ceil(place) + 4, least), place)


def ripples(
    problem: str,
    bond: Number,
    *,
    energy: Number | None = None,
    steepness: Number | None = None,
    digits: int = 10,
    order: int = 2,
    energy_condition: str = "derived",
    extra_orders: int = 0,
    whole_forcing: bool = False,
    equations: Equations = WATER,
) -> Ripples:
    """The ripple of the "model" or the "full" problem, predicted and measured.

    Neither prediction solves the problem at this Bond number. `digits` is the accuracy with which the three
    are computed, not the accuracy of the asymptotics.

    >>> ripples("full", 0.00133, digits=4).leading
    -0.09331
    """
    posed = pose(problem, energy, steepness, order, energy_condition, extra_orders, whole_forcing, equations)
    number, digits = bond_number(bond), limits.DIGITS.check(digits)
    posed.check(number)
    used, count, place = terms_needed(posed, number, digits)
    expander, runs = Expander(posed), []
    angle = phase(posed.selection, equations)
    intervals = fast_size(max(8 * angle.count(number), 25 / branch_distance(posed.selection, equations), 128))

    def compute(working: int) -> dict[str, Any]:
        depth = working + math.ceil(place / math.log(10))
        with working_precision(depth + 10):
            speeds = posed.solution(number, depth, intervals)[1]
            predictor = Predictor(posed, expander(count, working, depth), working)
            terms = predictor.terms(BALLS.number(number))
            runs.append((predictor, speeds, abs(terms[used])))
            predicted = {name: predictor.at_trough(number, name == "corrected") for name in ("leading", "corrected")}
            return {**predicted, "measured": speeds[-1] - sum(terms[:used])}

    values = confirm(compute, digits, guard=3)
    predictor, speeds, least = runs[-1]
    with working_precision(digits + 20 + place):
        sizes, leading, corrected = predictor.along(number, intervals)
        # Near the crest the least term comes sooner, at |χ|/B: that cut shows the Stokes smoothing.
        counts = np.clip(np.round(sizes / float(number) - float(predictor.gamma)), 2, used).astype(int).tolist()
        smooth = predictor.expansion.partial_sums(to_arb(number), counts, spaced(intervals))
        measured = doubles([speed - part for speed, part in zip(speeds, smooth, strict=True)])
    phi = mirrored(Grid(intervals).phi(), odd=True)
    warnings = angle.warnings(number, "the predictions fail there, and several waves may coexist")
    if place < 4:
        warnings += (f"Re chi/B is only {place:.2g}: the ripple is not small beside the terms of the series",)
    return Ripples(
        record(**posed.inputs(), bond=number, digits=digits),
        **values,
        sin_G=angle.sine(number),
        terms=used,
        least_term=CheckedReal(least, 2),
        warnings=warnings,
        profile=RippleProfile(phi, *map(mirrored, (leading, corrected, measured))),
    )
