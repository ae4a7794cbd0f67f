from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import asymkit
from asymkit.algebra.jets import Jet
from asymkit.numeric.fourier import Grid
from asymkit.waves.equations import WATER, B
from asymkit.waves.nonlinear import checks
from asymkit.waves.nonlinear.background import stokes_background
from asymkit.waves.nonlinear.checks import asymmetry, crosses_itself, flaw, repeats
from asymkit.waves.nonlinear.search import Search
from asymkit.waves.parameters import select
from asymkit.waves.stokes.refinement import DiscreteWave, solve_adaptively

BOND = Fraction(2, 1000)


@pytest.fixture(scope="module")
def wave():
    return Search(stokes_background(select(None, None)), BOND).first().wave


def crapper(A, ripples=1, shift=0.0):
    """Crapper's capillary waves, which touch themselves at A = 0.45467."""
    phi = np.linspace(-0.5, 0.5, 2000 * ripples + 1)
    zeta = A * np.exp(-2j * np.pi * (ripples * phi + shift))
    z = phi - (2j / (np.pi * ripples)) * zeta / (1 + zeta)
    return z.real, z.imag


@pytest.mark.parametrize(("ripples", "shift"), [(1, 0), (1, 0.5), (3, 0), (2, 0.5)])
@pytest.mark.parametrize(("A", "crosses"), [(0.1, False), (0.43, False), (0.4546, False), (0.4548, True), (0.6, True)])
def test_crappers_waves_overhang_and_then_cross_at_the_known_amplitude(A, crosses, ripples, shift):
    x, y = crapper(A, ripples, shift)
    assert (np.diff(x).min() < 0) == (np.sqrt(2) - 1 < A)
    assert crosses_itself(x, y) == crosses


@pytest.mark.parametrize(("modes", "copies"), [([1, 2], 1), ([2, 4, 6], 2), ([6, 9], 3), ([2, 3], 1), ([], 0)])
def test_the_period_is_set_by_all_of_the_modes(modes, copies):
    x = np.zeros(16)
    x[modes] = 0.1
    x[1] += 1e-12 * bool(modes)
    assert repeats(x) == copies


def test_a_wave_passes(wave):
    assert flaw(wave, WATER) is None
    assert asymmetry(wave) < 1e-14


def test_the_solution_of_half_the_wavelength_is_told_from_the_wave():
    system = stokes_background(select("0.9996", None)).system(Fraction(26, 1000))
    guess = np.zeros(64)
    guess[[0, 2]] = 0.6, -0.5
    half = solve_adaptively(DiscreteWave(replace(system, grid=Grid(64)), guess), 10)
    assert flaw(half, WATER) == "its period is 1/2"


def test_a_surface_that_crosses_itself_is_a_flaw(wave):
    k = np.arange(1, wave.grid.modes)
    # θ of Crapper's wave with A = 1/2.
    sines = np.where(k % 2, -4 * 0.5**k / k, 0)
    assert flaw(DiscreteWave(wave.system, np.append(0.4, sines)), WATER) == "its surface crosses itself"


def test_a_term_that_breaks_the_symmetry_shows_in_the_solution(wave):
    formulation = wave.system.formulation
    skewed = replace(formulation, equation=formulation.equation + B**2 * Jet("H").prime(2))
    solved = solve_adaptively(DiscreteWave(replace(wave.system, formulation=skewed), wave.x), 4)
    assert "only one side of its crest" in flaw(solved, WATER)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: asymkit.solve_full(0.05),
        lambda: asymkit.ripples("full", 0.05, digits=2),
        lambda: asymkit.series("full", 3, bond=0.05, digits=3),
        lambda: asymkit.branch(0.05),
    ],
    ids=["solve", "ripples", "series", "branch"],
)
def test_no_study_returns_a_solution_that_fails(monkeypatch, ask):
    monkeypatch.setattr(checks, "crosses_itself", lambda x, y: True)
    with pytest.raises(asymkit.ConvergenceError, match="set aside because its surface crosses itself"):
        ask()


def test_a_branch_stops_before_its_surface_crosses_itself():
    curve = asymkit.branch(0.006, energy=1.019)
    assert curve.ends[-1] == "the next solution is no wave, since its surface crosses itself"
    assert np.abs(curve.profiles[-1].theta).max() > np.pi / 2
