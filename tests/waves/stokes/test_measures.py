import pytest

from asymkit.numeric.collocation import System
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.formulation import SurfaceFlow, formulation
from asymkit.waves.stokes.measures import MEASURES


def state_at(steepness):
    wave = cold_start(select(None, steepness))
    return SurfaceFlow(WATER, wave.grid, wave.x)


@pytest.mark.parametrize("name", MEASURES)
def test_a_measures_amplitude_doubles_with_a_small_wave(name):
    measure = MEASURES[name]
    small = measure.amplitude(state_at("0.0001").read(measure))
    twice = measure.amplitude(state_at("0.0002").read(measure))
    assert twice / small == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("name", MEASURES)
def test_holding_any_measure_gives_the_same_wave(name):
    measure = MEASURES[name]
    state = state_at("0.08")
    system = System(formulation(WATER, measure, capillary=False), state.grid, state.read(measure))
    x, _ = system.solve(1.01 * state.x, 1e-13)
    assert x == pytest.approx(state.x, abs=1e-12)
