"""The full nonlinear problem, as the studies use it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import sympy as sp

from asymkit.algebra.jets import term
from asymkit.algebra.power_series import PowerSeries
from asymkit.asymptotics.corrections import Correction
from asymkit.asymptotics.linearisation import linearised
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import resized
from asymkit.numeric.fourier import Grid
from asymkit.numeric.kernels import Kernel
from asymkit.waves.constants.higher_orders import full_corrections
from asymkit.waves.equations import B, H
from asymkit.waves.nonlinear.background import stokes_background
from asymkit.waves.nonlinear.search import Search
from asymkit.waves.nonlinear.solve import solve_at
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import FullSeries, expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.studies.late_form import shared_corrections
from asymkit.waves.studies.problem import Expansion, PointSolver, Solution, StudiedProblem
from asymkit.waves.theory.problem import wave_problem
from asymkit.waves.theory.surface import surface


@dataclass(frozen=True)
class FullProblem(StudiedProblem):
    """(2.1), at the energy of the Stokes wave."""

    name = "full"
    sweep_columns = ("F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual", "sin_G", "found")

    ripple_copies = 2
    """q holds the ripples for a = 1 and for a = -1, which are complex conjugates."""

    alternating_parts = 0

    higher_orders_from = 7
    """Below this the ripple is so large that it shifts its own phase, by more than those orders do."""

    def check(self, bond: Fraction) -> None:
        stokes_background(self.selection).check(bond)

    def solution(self, bond: Fraction, digits: int, intervals: int = 1) -> Solution:
        background = stokes_background(self.selection)
        search = Search(background, bond)
        in_doubles, route = search.first()
        wave = background.refiner(in_doubles, digits).at(digits)
        # The points are among the nodes of a finer grid, where one FFT gives them all.
        stride = math.ceil(wave.grid.modes / intervals)
        grid = Grid(stride * intervals)
        [(transform, _)] = grid.derivatives(resized(wave.x, grid.modes), 0)
        (speeds,) = Kernel([surface(self.equations).speed])({H: transform[::stride]}, BALLS)
        warning = f"the series leads to no wave here, and other waves may exist: the one that is measured is {route}"
        return Solution(wave.x[0], list(speeds), () if search.was_direct else (warning,))

    def point_solver(self, digits: int | None) -> PointSolver:
        return partial(solve_at, stokes_background(self.selection), digits=digits, quick=True)

    def points_per_task(self, digits: int | None) -> int:
        return 1

    @property
    def wave_column(self) -> str:
        """The nonlinear wave's own energy and steepness are among the columns already."""
        return f"stokes_{self.selection.measure}"

    def stokes_refiner(self) -> Refiner:
        return Refiner(*cold_start(self.selection))

    def expand(self, refiner: Refiner, count: int, digits: float) -> FullSeries:
        return expand_full(refiner, self.equations, count, digits)

    @property
    def first_own_order(self) -> int:
        return 1

    def corrections(self, expansion: FullSeries, most: Fraction, digits: int) -> list[Correction]:
        return full_corrections(expansion, most, digits)

    def correction_powers(self) -> list[Fraction]:
        return list(shared_corrections(self.equations))

    def smoothed(self, terms: Mapping[int, Any], singulant: Any) -> Mapping[int, Any]:
        return terms

    def alpha(self, gamma: Fraction) -> Fraction:
        """Fₙ feels the ripple through its energy, which is quadratic in the amplitude B^(-γ) exp(-Re χ/B)."""
        return 2 * gamma - 1

    def ripple_operator(self, terms: FullSeries) -> Mapping[tuple[int, int], Any]:
        """Bernoulli's equation, linearised about the series."""
        problem = wave_problem(self.equations)
        coefficients = linearised(problem)
        inputs = problem.inputs_of(sp.Tuple(*coefficients.values()))
        series = PowerSeries(list(coefficients.values()), B, inputs, BALLS)
        fields = terms.fields(surface(self.equations).derivatives)
        entries: dict[tuple[int, int], Any] = {}
        for k in range(len(terms.vectors)):
            values = series.push({symbol: fields[term(symbol, k)] for symbol in inputs})
            entries |= {(j, k): value for j, value in zip(coefficients, values, strict=True)}
        return entries

    def linear_terms(self, expansion: Expansion, crest: list[Any]) -> list[Any]:
        """The boundary-integral relation is linear in log q, and the ripple is taken to be a sinusoid in that."""
        return expansion.full_terms.log_speeds_at_crest()

    def amplitude_in_q(self, amplitude: Any, crest: list[Any], bond: Any) -> Any:
        """δq = q δ(log q), with q to O(B)."""
        return amplitude * (crest[0] + bond * crest[1])

    def with_harmonics(self, ripple: Any, q0: Any) -> Any:
        """q₀ (exp(δ log q) - 1), which gives q its second harmonic."""
        return q0 * (ripple / q0).expm1()
