"""The ripple that the asymptotics predict: (5.7), and its correction.

For a = 1 the ripple is

    S A B^(-γ) exp(-Re χ/B) exp ∫₀^φ (-χ'/B + Q'/Q + B w) dφ.

The multiplier S jumps across the Stokes line at the crest, smoothly (Berry 1989), from the value that makes the
ripple periodic. The leading prediction has A = Q(0) and drops w, the next term of WKB. The corrected one keeps w,
and reads A from the computed late terms.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

import flint
import numpy as np

from asymkit.algebra.jets import term
from asymkit.asymptotics.late_orders import phase_correction
from asymkit.asymptotics.switching import argument, modulus, periodic_start, smoothing
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import Array, doubles
from asymkit.numeric.fourier import Grid, integrated
from asymkit.numeric.kernels import Kernel
from asymkit.sequences.fitting import solve
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.equations import B, q
from asymkit.waves.profiles import CREST_PHI, TROUGH_PHI
from asymkit.waves.studies.late_form import shared_corrections
from asymkit.waves.studies.problem import Expansion, StudiedProblem
from asymkit.waves.theory.branch_point import late_gamma
from asymkit.waves.theory.late_orders import G, divergence
from asymkit.waves.theory.surface import f

_AMPLITUDE_POWERS = 3
"""How many powers of B the amplitude is fitted with. The fit uses one late term for each."""

_CONSTANTS_GUARD = 2
"""Λ comes out about this many digits short of its aim, which would cost a third run of the whole series."""

_WKB_TERMS = 3
"""w depends on the terms of the series up to q₂."""


class _Integrals(NamedTuple):
    """The integrals of χ', Q'/Q and w, from the crest to some φ."""

    singulant: Any
    growth: Any
    correction: Any

    def leading_exponent(self, bond: Any) -> Any:
        return self.growth - self.singulant / bond

    def corrected_exponent(self, bond: Any) -> Any:
        return self.leading_exponent(bond) + self.correction * bond


class _SurfacePoint(NamedTuple):
    """What the ripple at one φ depends on. `switched` is the share of its jump that S has made there."""

    integrals: _Integrals
    switched: Any
    q0: Any


class PredictedProfile(NamedTuple):
    """|χ| and the two predictions, in doubles, at evenly spaced φ from crest to trough."""

    abs_chi: Array
    leading: Array
    corrected: Array


@lru_cache(maxsize=8)
def _integrands(problem: StudiedProblem) -> Kernel:
    """χ', Q'/Q and w."""
    late = divergence(problem.equations)
    correction = phase_correction(problem.ripple_operator, late.slope, late.growth, f)
    return Kernel([late.slope, late.growth, correction])


@cache
def _multiplier() -> Kernel:
    """S before the Stokes line, and its jump."""
    jump = smoothing(B).jump
    return Kernel([periodic_start(jump, G), jump])


@cache
def _layer_coordinate() -> Kernel:
    """arg χ, in units of the width of the Stokes layer."""
    return Kernel([smoothing(B).limit])


def orders_fitted(problem: StudiedProblem) -> int:
    """How many late terms the corrected amplitude is read from."""
    return _AMPLITUDE_POWERS + problem.alternating_parts


def _orders_near_least_term(least: float, count: int, lowest: int) -> range:
    """The `count` orders centred on the least term of the series, none below `lowest`.

    The ripple at a given B is set by the terms with n + γ ≈ Re χ/B (Dingle 1973).
    """
    first = max(round(least) - count // 2, lowest)
    return range(first, first + count)


class Predictor:
    """The asymptotic ripple on one wave at one accuracy, for any Bond number. Use it within that precision."""

    def __init__(self, problem: StudiedProblem, expansion: Expansion, digits: int) -> None:
        self._problem = problem
        # The constants need only the first two terms, and far fewer modes than the late terms gave them.
        aim = digits + _CONSTANTS_GUARD
        first_terms = partial(expansion.full_terms.first(2).coarsened, aim)
        constants = Evaluation(first_terms, problem.truncation, aim)
        self._re_chi = constants["re_chi"]
        self._leading_amplitude = constants[problem.lambda_name] * constants["crest_shape"]
        self.gamma = BALLS.number(late_gamma(problem.equations))

        self._crest = expansion.at(CREST_PHI).q
        self._linear_terms = problem.linear_terms(expansion, self._crest)
        self._trough = expansion.at(TROUGH_PHI).q

        self._wkb_terms = expansion.full_terms.first(_WKB_TERMS)
        integrands = self._wkb_terms.evaluate(_integrands(problem))
        self._to_trough = _Integrals(*map(self._wkb_terms.grid.half_integral, integrands))

    def terms_at_trough(self, bond: Fraction) -> list[Any]:
        """Bⁿ qₙ(1/2)."""
        number = BALLS.number(bond)
        return [value * number**n for n, value in enumerate(self._trough)]

    def at_trough(self, bond: Fraction) -> dict[str, Any]:
        """The "leading" and the "corrected" prediction at the trough, where S has made all of its jump."""
        number = BALLS.number(bond)
        trough = _SurfacePoint(self._to_trough, switched=1, q0=self._trough[0])
        (leading,) = self._leading(number, [trough])
        (corrected,) = self._corrected(number, [trough])
        return {"leading": leading, "corrected": corrected}

    def along(self, bond: Fraction, intervals: int) -> PredictedProfile:
        """The predictions from crest to trough."""
        from scipy.special import ndtr

        grid = Grid(intervals)
        terms = self._wkb_terms.resampled(grid)
        kernel = _integrands(self._problem)
        fields = terms.fields_for(kernel)
        integrands = terms.evaluate(kernel, fields)
        integrals = _Integrals(*(_from_crest(grid, integrand) for integrand in integrands))
        chi = float(self._re_chi) + integrals.singulant
        (coordinate,) = _layer_coordinate()({B: float(bond), modulus: np.abs(chi), argument: np.angle(chi)})
        # S rises through the layer as an error function.
        switched = ndtr(coordinate).tolist()

        points = []
        for node, q0 in enumerate(fields[term(q, 0)]):
            here = _Integrals(*(flint.acb(complex(values[node])) for values in integrals))
            points.append(_SurfacePoint(here, switched[node], q0))
        number = BALLS.number(bond)
        return PredictedProfile(
            abs_chi=np.abs(chi),
            leading=doubles(self._leading(number, points)),
            corrected=doubles(self._corrected(number, points)),
        )

    def _leading(self, bond: Any, points: Sequence[_SurfacePoint]) -> list[Any]:
        """(5.7)."""
        return self._ripple(bond, self._leading_amplitude, _Integrals.leading_exponent, points)

    def _corrected(self, bond: Any, points: Sequence[_SurfacePoint]) -> list[Any]:
        """With the amplitude of the late terms, the next term of WKB, and the harmonics of q."""
        amplitude = self._problem.amplitude_in_q(self._late_amplitude(bond), self._crest, bond)
        linear = self._ripple(bond, amplitude, _Integrals.corrected_exponent, points)
        return [self._problem.with_harmonics(ripple, point.q0) for ripple, point in zip(linear, points, strict=True)]

    def _ripple(
        self, bond: Any, amplitude: Any, exponent: Callable[[_Integrals, Any], Any], points: Sequence[_SurfacePoint]
    ) -> list[Any]:
        """The module's formula at each point, for one choice of A and of the exponent."""
        phase = exponent(self._to_trough, bond).imag  # G, as in (5.8)
        before, jump = _multiplier()({G: phase}, BALLS)
        size = self._problem.ripple_copies * amplitude * (-self._re_chi / bond).exp() / bond**self.gamma
        ripples = []
        for point in points:
            multiplier = before + jump * point.switched
            ripple = size * multiplier * exponent(point.integrals, bond).exp()
            ripples.append(ripple.real)
        return ripples

    def _late_amplitude(self, bond: Any) -> Any:
        """A = Σ cₚ (Re χ/B)^(-p), with the cₚ fitted to the late terms uₙ at the crest.

        A term is a Γ-weighted mean of the amplitude over B. With ν = n + γ,

            uₙ χ^ν/Γ(ν) = Σ cₚ Γ(ν - p)/Γ(ν),

        so a few neighbours near the least term undo the mean.
        """
        problem = self._problem
        chi_over_bond = self._re_chi / bond
        exact_powers = (0, *shared_corrections(problem.equations))
        powers = [BALLS.number(p) for p in exact_powers[:_AMPLITUDE_POWERS]]
        least = float(chi_over_bond - self.gamma)
        rows = []
        scaled_terms = []
        for n in _orders_near_least_term(least, orders_fitted(problem), problem.first_own_order):
            nu = self.gamma + n
            means = [(nu - p).gamma() / nu.gamma() for p in powers]
            # These are weaker by powers of 1/ν. They are fitted only so that they do not disturb the cₚ.
            alternating = [(-1) ** n / nu ** (j + 1) for j in range(problem.alternating_parts)]
            rows.append(means + alternating)
            scaled_terms.append(self._linear_terms[n] * self._re_chi**nu / nu.gamma() / problem.ripple_copies)
        fitted = solve(rows, scaled_terms, rational=False) or []
        # The coefficients of the alternating parts come last, and are left out.
        return sum(c.real * chi_over_bond**-p for c, p in zip(fitted, powers, strict=False))


def _from_crest(grid: Grid, integrand: Array) -> Array:
    """The integral in doubles from φ = 0 to each node, of a function with an odd real and an even imaginary part."""
    values = np.asarray(integrand, dtype=complex)
    return integrated(grid, values.real, odd=True) + 1j * integrated(grid, values.imag)
