import pytest
import sympy as sp
from problems import airy_from_nothing, wave

import asymkit
from asymkit.algebra.balance import t
from asymkit.algebra.jets import Jet, solve_linear, substitute
from asymkit.asymptotics.late_orders import chi, factorial_over_power, phase_correction
from asymkit.asymptotics.linearisation import late_operator
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import expand_full
from asymkit.waves.stokes.refinement import Refiner


def next_correction(problem):
    """A further step of the method, written once: the integrand w of the first correction to Q."""
    ansatz = factorial_over_power(problem)
    slope = solve_linear(ansatz.singulant, chi.prime())
    growth = substitute(ansatz.growth, {chi.prime(): slope}, problem.variable)
    return phase_correction(late_operator(problem, orders=3), slope, growth, problem.variable)


def test_the_next_correction_for_an_ode_is_what_its_true_terms_show():
    problem = airy_from_nothing().problem
    problem.terms[Jet("u2")] = -sp.Rational(5, 32) * t ** -sp.Rational(5, 2)
    coefficient = sp.integrate(problem.closed(next_correction(problem)), t).subs(t, 1)
    # uₙ/prediction = 1 + coefficient χ/(n - 1) + O(1/n²).
    last = asymkit.analyse("eps*y' + y^2 = x", "sqrt(x)", check_terms=60).check.rows[-1]
    measured = (last["true"] / last["predicted"] - 1) * (last["n"] - 1)
    assert float(measured.real) == pytest.approx(float(coefficient) * 4 / 3, rel=0.03)


def test_the_next_correction_for_the_water_wave_shifts_its_phase():
    terms = expand_full(Refiner(*cold_start(select(None, None))), WATER, 3, 12)
    with working_precision(20):
        (integrand,) = terms.evaluate(Kernel([next_correction(wave().problem)]))
        assert float(terms.grid.half_integral(integrand).imag) == pytest.approx(-22.9, abs=0.05)
