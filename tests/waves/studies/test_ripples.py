import math

import numpy as np
import pytest
from reference import FULL, matches

import asymkit
from asymkit.numeric.precision import working_precision
from asymkit.waves.equations import WATER
from asymkit.waves.studies.posing import pose
from asymkit.waves.studies.series_solver import SeriesSolver
from asymkit.waves.studies.surface_rates import SurfaceRates


def bonds_at(energy, counts, sines):
    found = asymkit.constants(["G0", "G1"], energy=energy)
    angles = [
        count * math.pi + side for count in counts for sine in sines for side in (math.asin(sine), -math.asin(sine))
    ]
    return sorted({f"{float(found.G1) / (float(found.G0) + angle):.7g}" for angle in angles})


def test_reference_ripples():
    rows = asymkit.ripple_table("full", [row["bond"] for row in FULL]).rows
    for found, expected in zip(rows, FULL, strict=True):
        assert matches(found["leading"], expected["ripple_leading"])
        assert matches(found["measured"], expected["ripple_measured"])


@pytest.mark.slow
def test_the_corrected_ripple_gains_accuracy_as_the_ripple_shrinks():
    bonds = [b for b in bonds_at(0.4, (21, 22, 23, 27, 34, 50, 70, 90), (0.801, 0.951)) if 0.0003 <= float(b) <= 0.0013]
    for row in asymkit.ripple_table("full", bonds, digits=6).rows:
        error = abs(row["corrected"] / row["measured"] - 1)
        chi_over_bond = 0.0077135 / float(row["bond"])
        assert error < (0.03 if chi_over_bond < 8 else 1.5e-3 if chi_over_bond < 14 else 2e-5), row
        assert row["leading"] / row["measured"] > 1.6


@pytest.mark.parametrize(("energy", "counts"), [(0.25, (30, 40)), (0.6, (105, 130))])
@pytest.mark.slow
def test_the_corrected_ripple_at_other_energies(energy, counts):
    """Re χ/B is from 14 to 20."""
    for row in asymkit.ripple_table("full", bonds_at(energy, counts, (0.801,)), energy=energy, digits=6).rows:
        assert abs(row["corrected"] / row["measured"] - 1) < 3e-5, row


def test_the_next_rate_of_wkb_shifts_the_phase():
    problem = pose("full", None, None, 2, "derived", 0, False, WATER)
    with working_precision(20):
        rates = SurfaceRates(problem, SeriesSolver(problem).terms(4, 12), 3)
        assert float(rates.to_trough[2].imag) == pytest.approx(-22.9, abs=0.05)


@pytest.mark.slow
def test_the_models_prediction_describes_what_solve_model_returns():
    found = asymkit.ripples("model", 0.00133, digits=6)
    assert float(found.leading / asymkit.solve_model(0.00133).qbar_trough) == pytest.approx(1, abs=0.1)
    assert float(found.corrected / found.measured) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("problem", ["model", "full"])
@pytest.mark.slow
def test_the_profile_follows_the_measured_ripple_through_the_stokes_line(problem):
    found = asymkit.ripples(problem, 0.00065, digits=5)
    profile = found.profile
    for name in ("leading", "corrected", "measured"):
        assert getattr(profile, name)[0] == pytest.approx(float(getattr(found, name)), rel=1e-4)
    assert np.abs(profile.corrected - profile.measured).max() < 0.04 * np.abs(profile.measured).max()


def test_it_warns_near_a_resonance(cli):
    assert "near the resonance with 14 ripples" in cli("ripples", "model", "--bond", 0.00196, "--digits", 3)
