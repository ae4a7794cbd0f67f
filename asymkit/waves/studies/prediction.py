"""The ripple that the asymptotics predict: (5.7), and its correction."""

from fractions import Fraction
from functools import cache
from typing import Any

import flint
import numpy as np

from asymkit.algebra.jets import term
from asymkit.asymptotics.late_orders import phase_correction
from asymkit.asymptotics.switching import argument, modulus, periodic_start, smoothing
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.fourier import Array, Grid, balls, doubles, integrated
from asymkit.numeric.kernels import Kernel
from asymkit.sequences.fitting import solve
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.equations import B, q
from asymkit.waves.model.perturbation import ModelTerms
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import Terms, expand
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.studies.expansions import Expansion
from asymkit.waves.studies.problems import Problem
from asymkit.waves.theory.branch_point import late_gamma
from asymkit.waves.theory.late_orders import G, divergence
from asymkit.waves.theory.model import Truncation, model
from asymkit.waves.theory.remainder import qbar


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
        constants = Evaluation(
            lambda: expand(Refiner(*cold_start(problem.selection)), equations, 2, digits), problem.truncation, digits
        )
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
