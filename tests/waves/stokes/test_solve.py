import math

import mpmath
import numpy as np
import pytest
from reference import STOKES_SPEED_BY_STEEPNESS, matches

import asymkit
from asymkit.numeric.fourier import Grid
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start


@pytest.mark.parametrize("steepness", STOKES_SPEED_BY_STEEPNESS)
def test_reference_speeds(steepness):
    wave = asymkit.solve_stokes(steepness=steepness, digits=38 if steepness != "0.14" else 12)
    with mpmath.workdps(45):
        assert matches(wave.F * mpmath.sqrt(2 * mpmath.pi), STOKES_SPEED_BY_STEEPNESS[steepness])


def test_small_waves_follow_stokes_expansion():
    for steepness in (0.001, 0.004):
        slope = math.pi * steepness
        speed = float(asymkit.solve_stokes(steepness=steepness).F) * math.sqrt(2 * math.pi)
        assert speed == pytest.approx(1 + slope**2 / 2 + slope**4 / 8, abs=slope**6 + 1e-15)


@pytest.mark.parametrize("energy", ["1e-10", "0.001", "0.03", "0.2", "0.6", "0.95", "1.019"])
def test_a_cold_start_reaches_any_energy(energy):
    wave = asymkit.solve_stokes(energy, digits=12)
    assert float(wave.energy) == pytest.approx(float(energy), rel=1e-11)
    assert wave.q_crest < 1 < wave.q_trough
    assert wave.steepness < 0.1366


def test_an_energy_names_the_less_steep_of_two_waves():
    steep = asymkit.solve_stokes(steepness=0.14)
    twin = asymkit.solve_stokes(str(steep.energy))
    assert 0.13 < twin.steepness < 0.135
    assert asymkit.solve_stokes(steepness=0.1366).energy > steep.energy


def test_the_error_falls_at_the_rate_that_the_branch_point_sets():
    system, x = cold_start(select(None, None))
    errors = []
    for modes in (20, 40):
        uniform, guess = system.on(Grid(modes), x)
        errors.append(np.abs(uniform.solve(guess, 1e-14)[0][-1]))
    rate = math.log(errors[0] * 19 / (errors[1] * 39)) / 20
    assert rate == pytest.approx(2 * math.pi * float(asymkit.constants("fstar_im").fstar_im), rel=0.03)


def test_the_profile_is_one_wavelength_with_zero_mean_level():
    profile = asymkit.solve_stokes(steepness=0.12).profile
    assert profile.x[[0, -1]] == pytest.approx([-0.5, 0.5], abs=1e-13)
    assert np.ptp(profile.y) == pytest.approx(0.12, abs=1e-13)
    assert np.trapezoid(profile.y, profile.x) == pytest.approx(0, abs=1e-5)
    assert np.gradient(profile.y, profile.x) == pytest.approx(np.tan(profile.theta), abs=5e-3)
