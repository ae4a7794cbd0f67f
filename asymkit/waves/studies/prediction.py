"""The ripple that the asymptotics predict: (5.7), and its correction.

For a = 1 the ripple is

    S A B^(-γ) exp(-Re χ/B) exp ∫₀^φ (-χ'/B + Q'/Q + B r₂ + B² r₃ + ...) dφ.

The multiplier S jumps across the Stokes line at the crest, smoothly (Berry 1989), from the value that makes the
ripple periodic. The leading prediction has A = Q(0) and drops the rates from r₂ on. The corrected one keeps those
that help, and takes A from `amplitude`.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

import flint
import numpy as np

from asymkit.algebra.jets import term
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.switching import argument, modulus, periodic_start, smoothing
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import Array, doubles
from asymkit.numeric.fourier import Grid
from asymkit.numeric.kernels import Kernel
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.equations import B, q
from asymkit.waves.profiles import CREST_PHI, TROUGH_PHI
from asymkit.waves.studies.amplitude import DERIVED_POWER, amplitude, fit_for
from asymkit.waves.studies.corrections import rounded
from asymkit.waves.studies.problem import Expansion, StudiedProblem
from asymkit.waves.studies.surface_rates import SurfaceRates, exponent
from asymkit.waves.theory.branch_point import late_gamma
from asymkit.waves.theory.late_orders import G

_CONSTANTS_GUARD = 2
"""Λ comes out about this many digits short of its aim, which would cost a third run of the whole series."""

_LEADING_RATES = 2
"""(5.7) holds χ' and Q'/Q."""

_FEWEST_RATES = 3
_MOST_RATES = 10
"""The rate rₖ adds about Γ(k - 1)/(χ/B)^(k - 1), so the series is cut at its least term, or where that is 1e-6."""

_DERIVED_DIGITS = 6
"""Of the derived corrections. The fit leaves a small share of their rounding, far below the error of the method."""


class _SurfacePoint(NamedTuple):
    """What the ripple at one φ depends on. `switched` is the share of its jump that S has made there."""

    integrals: Sequence[Any]
    switched: Any
    q0: Any


class PredictedProfile(NamedTuple):
    """|χ| and the two predictions, in doubles, at evenly spaced φ from crest to trough."""

    abs_chi: Array
    leading: Array
    corrected: Array


@cache
def _multiplier() -> Kernel:
    """S before the Stokes line, and its jump."""
    jump = smoothing(B).jump
    return Kernel([periodic_start(jump, G), jump])


@cache
def _layer_coordinate() -> Kernel:
    """arg χ, in units of the width of the Stokes layer."""
    return Kernel([smoothing(B).limit])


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

        self._terms = expansion.full_terms.first(_MOST_RATES + 1).coarsened(aim)
        self._rates = SurfaceRates(problem, self._terms, min(_MOST_RATES, len(self._crest) - 1))

    def terms_at_trough(self, bond: Fraction) -> list[Any]:
        """Bⁿ qₙ(1/2)."""
        number = BALLS.number(bond)
        return [value * number**n for n, value in enumerate(self._trough)]

    def at_trough(self, bond: Fraction) -> dict[str, Any]:
        """The "leading" and the "corrected" prediction at the trough, where S has made all of its jump."""
        number = BALLS.number(bond)
        trough = _SurfacePoint(self._rates.to_trough, switched=1, q0=self._trough[0])
        (leading,) = self._leading(number, [trough])
        (corrected,) = self._corrected(number, [trough])
        return {"leading": leading, "corrected": corrected}

    def along(self, bond: Fraction, intervals: int) -> PredictedProfile:
        """The predictions from crest to trough."""
        from scipy.special import ndtr

        grid = Grid(intervals)
        integrals = self._rates.to_points(grid.phi())
        chi = float(self._re_chi) - integrals[0]
        (coordinate,) = _layer_coordinate()({B: float(bond), modulus: np.abs(chi), argument: np.angle(chi)})
        # S rises through the layer as an error function.
        switched = ndtr(coordinate).tolist()

        points = []
        for node, q0 in enumerate(self._terms.first(1).resampled(grid).fields(0)[term(q, 0)]):
            here = [flint.acb(complex(values[node])) for values in integrals]
            points.append(_SurfacePoint(here, switched[node], q0))
        number = BALLS.number(bond)
        return PredictedProfile(
            abs_chi=np.abs(chi),
            leading=doubles(self._leading(number, points)),
            corrected=doubles(self._corrected(number, points)),
        )

    def _leading(self, bond: Any, points: Sequence[_SurfacePoint]) -> list[Any]:
        """(5.7)."""
        return self._ripple(bond, self._leading_amplitude, _LEADING_RATES, points)

    def _corrected(self, bond: Any, points: Sequence[_SurfacePoint]) -> list[Any]:
        """With the corrected amplitude, the further rates, and the harmonics of q."""
        problem = self._problem
        chi_over_bond = float(self._re_chi / bond)
        fit = fit_for(problem, chi_over_bond, float(self.gamma))
        fitted = partial(amplitude, fit=fit, gamma=self.gamma, chi=self._re_chi, bond=bond)
        if chi_over_bond < problem.higher_orders_from:
            # Early terms hold much of the ripple's square, except in the function in which it is a sinusoid.
            at_crest = problem.amplitude_in_q(fitted(self._linear_terms, ()), self._crest, bond)
            rates = _FEWEST_RATES
        else:
            at_crest = fitted(self._crest, self._derived())
            rates = min(int(chi_over_bond) + 1, _MOST_RATES)
        linear = self._ripple(bond, at_crest / problem.ripple_copies, rates, points)
        return [problem.with_harmonics(ripple, point.q0) for ripple, point in zip(linear, points, strict=True)]

    def _derived(self) -> list[Correction]:
        """The first parts of the late terms of q at the crest."""
        leading = self._problem.ripple_copies * self._leading_amplitude
        relative = rounded(self._problem, self._problem.corrections, DERIVED_POWER, _DERIVED_DIGITS)
        return [part._replace(coefficient=leading * BALLS.number(part.coefficient)) for part in relative]

    def _ripple(self, bond: Any, at_crest: Any, rates: int, points: Sequence[_SurfacePoint]) -> list[Any]:
        """The module's formula at each point, with A = `at_crest` and this many rates."""
        phase = exponent(self._rates.to_trough[:rates], bond).imag  # G, as in (5.8)
        before, jump = _multiplier()({G: phase}, BALLS)
        size = self._problem.ripple_copies * at_crest * (-self._re_chi / bond).exp() / bond**self.gamma
        ripples = []
        for point in points:
            multiplier = before + jump * point.switched
            ripple = size * multiplier * exponent(point.integrals[:rates], bond).exp()
            ripples.append(ripple.real)
        return ripples
