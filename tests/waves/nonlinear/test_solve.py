import math

import pytest
from reference import FULL, matches

import asymkit


@pytest.mark.parametrize("row", FULL)
def test_reference_values(row):
    quick, exact = (asymkit.solve_full(row["bond"], digits=digits) for digits in (None, 25))
    for name in ("F", "q_trough"):
        assert matches(getattr(quick, name), row[name])
    for name in ("F", "energy", "steepness", "q_crest", "q_trough"):
        assert matches(getattr(exact, name), getattr(quick, name))


@pytest.mark.parametrize("bond", [0.0007, 0.003, 0.03, 0.5])
def test_the_dispersion_relation_appears_at_small_energy(bond):
    linear = (1 + 4 * math.pi**2 * bond) / (2 * math.pi)
    errors = [float(asymkit.solve_full(bond, energy=energy).F) ** 2 - linear for energy in (1e-4, 1e-6)]
    assert abs(errors[1]) < 1e-6
    assert errors[0] / errors[1] == pytest.approx(100, rel=0.02)


def test_a_steepness_picks_the_energy_to_every_digit():
    energy = asymkit.solve_stokes(steepness=0.06, digits=40).energy
    assert matches(energy, asymkit.solve_full(0.001, steepness=0.06, digits=30).energy)


def test_near_a_resonance_it_says_which_wave_it_found():
    wave = asymkit.solve_full(0.0013)
    assert "resonance with 21 ripples" in wave.warnings[0]
    assert "21 to 22 ripples" in wave.found
