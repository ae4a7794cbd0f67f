import math

import numpy as np
import pytest
from reference import matches

import asymkit
from asymkit.waves.equations import B
from asymkit.waves.nonlinear import search


def assert_is_a_wave(wave, tolerance=1e-7):
    """Bernoulli's equation, the mean level, the energy and the period, from the shape of the surface alone."""
    bond, F = float(wave.inputs["bond"]), float(wave.F)
    # The profile has twice the solver's nodes, so this tests between them too.
    x, y, phi = (values[:-1] for values in (wave.profile.x, wave.profile.y, wave.profile.phi))
    k = 2j * np.pi * np.fft.fftfreq(len(x), 1 / len(x))
    spectrum = np.fft.fft(x - phi + 1j * y)
    spectrum[np.abs(spectrum) < 1e-15 * len(x)] = 0
    slope, bend = 1 + np.fft.ifft(k * spectrum), np.fft.ifft(k * k * spectrum)
    curvature = (bend / slope).imag / np.abs(slope)
    assert np.abs(F**2 * (np.abs(slope) ** -2 - 1) / 2 + y - bond * curvature).max() < tolerance
    assert abs(np.mean(y * slope.real)) < 1e-4 * tolerance
    density = F**2 * y * (slope.real - 1) / 2 + bond * (np.abs(slope) - slope.real) + y**2 * slope.real / 2
    assert density.mean() / 0.00184 == pytest.approx(float(wave.inputs["energy"]), rel=tolerance)
    assert abs(np.fft.rfft(y)[1]) > 1e-3 * np.abs(np.fft.rfft(y)).max()
    assert wave.steepness > 0


@pytest.mark.parametrize("bond", [0.002, 0.00133, 0.0002, 0.05])
def test_ordinary_waves(bond):
    assert_is_a_wave(asymkit.solve_full(bond), tolerance=1e-9)


@pytest.mark.parametrize(
    ("bond", "energy", "F", "steepness"),
    [(0.026, 0.9996, "0.5547980639400", "0.0850045838486"), (0.003, 0.8, "0.4390000089057", "0.0917676350583")],
)
@pytest.mark.slow
def test_steep_waves(cli, bond, energy, F, steepness):
    found = cli("solve", "full", "--bond", bond, "--energy", energy, "--json")
    assert found["F"] == F
    assert matches(asymkit.solve_full(bond, energy=energy, digits=15).steepness, steepness)


@pytest.mark.slow
def test_wiltons_pair(cli):
    pair = ["0.488570178844", "0.488632260793"]
    command = ("solve", "full", "--bond", 0.012665, "--energy", 1e-6, "--digits", 12)
    found = cli(*command, "--json")
    assert sorted([found["F"], *found["others"]]) == pair
    assert "other waves" in found["warnings"][0]
    for near, other in (pair, pair[::-1]):
        found = cli(*command, "--near", near[:7], "--json")
        assert (found["F"], found["others"], found["inputs"]["near"]) == (near, [other], near[:7])
        assert f"others     {other}" in cli(*command, "--near", near)


def test_wiltons_pair_parts_in_proportion_to_the_amplitude():
    gaps = []
    for energy in (1e-4, 1e-6, 1e-8):
        wave = asymkit.solve_full(1 / (8 * math.pi**2), energy=energy)
        (other,) = wave.others
        gaps.append(abs(float(wave.F) - float(other)))
    assert [gaps[0] / gaps[1], gaps[1] / gaps[2]] == pytest.approx([10, 10], rel=1e-3)


@pytest.mark.parametrize(
    ("bond", "energy"),
    [(1 / (12 * math.pi**2), 1e-5), (0.00196, 0.4), (0.003, 0.8)],
    ids=["the modes 1 and 3", "a resonance", "folds"],
)
@pytest.mark.slow
def test_each_of_the_others_can_be_chosen_and_has_the_digits_that_were_listed(bond, energy):
    first = asymkit.solve_full(bond, energy=energy)
    assert len(first.others) == 2
    assert first.warnings
    for listed in first.others:
        chosen = asymkit.solve_full(bond, energy=energy, near=str(listed), digits=15)
        assert matches(chosen.F, listed)
        assert any(float(other) == pytest.approx(float(first.F), abs=1e-12) for other in chosen.others)
        assert_is_a_wave(chosen)


@pytest.mark.parametrize(
    ("bond", "energy"),
    [
        (0.0017, 0.8),
        (0.004, 0.95),
        (0.011, 1.019),
        (0.0005, 0.8),
        (0.001, 1.0192),
    ],
)
@pytest.mark.slow
def test_waves_past_the_reach_of_the_series(bond, energy):
    assert_is_a_wave(asymkit.solve_full(bond, energy=energy))


def test_near_looks_for_other_waves_where_none_is_expected():
    usual = asymkit.solve_full(0.00133)
    assert (usual.others, usual.warnings) == ((), ())
    rippled = asymkit.solve_full(0.00133, near=0.4175)
    assert float(rippled.F) == pytest.approx(0.4175, abs=2e-5)
    assert str(usual.F) in rippled.warnings[0]
    assert_is_a_wave(rippled)


def test_an_ordinary_wave_costs_no_survey(monkeypatch):
    monkeypatch.setattr(search, "survey", None)
    for bond in (0.0005, 0.00133, 0.05):
        assert asymkit.solve_full(bond).others == ()


def test_the_search_follows_changed_equations():
    water = asymkit.Equations()
    doubled = asymkit.Equations(bernoulli=water.bernoulli.subs(B, 2 * B), energy=water.energy.subs(B, 2 * B))
    assert matches(asymkit.solve_full(0.0015, energy=0.8, equations=doubled, digits=15).F, "0.4390000089057")


def test_a_search_ends_when_its_work_is_spent(cli, monkeypatch):
    monkeypatch.setattr(search, "_EFFORT", 3)
    message = cli("solve", "full", "--bond", 0.001, "--energy", 0.8, status=3)
    assert "no wave was found" in message
    assert "limit of work" in message


@pytest.mark.parametrize(("near", "message"), [("0", "must be positive"), ("fast", "not a number")])
def test_near_must_be_a_froude_number(cli, near, message):
    assert message in cli("solve", "full", "--bond", 0.002, "--near", near, status=2)


def test_a_ripple_that_is_measured_past_a_fold_is_warned_of():
    assert "other waves may exist" in asymkit.ripples("full", 0.0017, energy=0.8, digits=2).warnings[-1]
