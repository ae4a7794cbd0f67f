"""Grids are tried on f = ζ/(1 - aζ), which is analytic in the disc and has zero mean."""

import flint
import numpy as np
import pytest

from asymkit.numeric.arrays import balls
from asymkit.numeric.fourier import Grid, decay_rate, fast_size, integrated, stretch_for
from asymkit.numeric.precision import working_precision


def f(phi, a=0.5):
    zeta = np.exp(2j * np.pi * phi)
    return zeta / (1 - a * zeta)


def sines_on(grid, a=0.5):
    return grid.sine_coefficients(f(grid.phi(), a).imag)


@pytest.mark.parametrize("stretch", [0.0, 0.25])
def test_the_hilbert_transform_and_derivatives_are_those_of_the_analytic_function(stretch):
    grid = Grid(64, stretch)
    value = f(grid.phi())
    slope = 2j * np.pi * value * (1 + value / 2)
    curvature = 2j * np.pi * slope * (1 + value)
    found = grid.derivatives(sines_on(grid), 2)
    for (transform, function), exact in zip(found, (value, slope, curvature), strict=True):
        assert transform + 1j * function == pytest.approx(exact, abs=1e-9)


def test_the_best_stretch_moves_a_singularity_to_the_root_of_twice_its_distance():
    distance = 0.02
    for stretch, expected in ((0.0, distance), (stretch_for(distance), np.sqrt(2 * distance))):
        sines = sines_on(Grid(1024, stretch), np.exp(-distance))
        assert decay_rate(sines[1:], 6) * np.log(10) == pytest.approx(expected, rel=0.01)


def test_a_function_keeps_its_values_off_the_axis_on_another_grid():
    uniform, stretched = Grid(64), Grid(48, 0.25)
    phi = np.array([0.1, 0.3 + 0.05j])
    moved = uniform.transfer(sines_on(uniform), stretched)
    assert stretched.evaluate(moved, phi) == pytest.approx(f(phi), abs=1e-13)


def test_integrals_of_even_and_odd_functions():
    grid = Grid(48, 0.25)
    phi = grid.phi()
    primitive = 1j / np.pi * np.log(2 - np.exp(2j * np.pi * phi))
    assert integrated(grid, 1 + f(phi).real) == pytest.approx(phi + primitive.real, abs=1e-13)
    assert integrated(grid, f(phi).imag, odd=True) == pytest.approx(primitive.imag, abs=1e-13)


def test_balls_reach_the_working_precision():
    grid = Grid(160)
    with working_precision(40):
        sines = balls([0, *(0.5**k for k in range(159))])
        ((real, imaginary),) = grid.derivatives(sines, 0)
        assert abs(real[-1] + flint.arb(2) / 3) < 1e-38
        assert abs((real * real) @ grid.weights(fine=True) - flint.arb(2) / 3) < 1e-38
        assert abs(grid.half_integral(imaginary) - flint.arb(3).log() / flint.arb.pi()) < 1e-38


def test_fast_sizes():
    assert [fast_size(least) for least in (1, 16, 17, 25, 32.5, 1000)] == [16, 16, 20, 32, 40, 1024]
