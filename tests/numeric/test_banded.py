"""The problem is -u'' + (3 + 2 cos 2πφ) u + λ = f with ∫ (1 + 2 cos 2πφ) u dφ = 2, for u = Σ 2^-|k| ζ^k and λ = 5."""

import flint
import numpy as np
import pytest

from asymkit.numeric.arrays import balls
from asymkit.numeric.banded import EIGENVALUE, FORCING, Factorisation, Pencil, window
from asymkit.numeric.newton import refine_linear
from asymkit.numeric.precision import working_precision


def exact_modes(reach):
    return 0.5 ** np.abs(np.arange(-reach, reach + 1))


def pencil_on(low, high, convert=np.array):
    u = exact_modes(80)
    forcing = (2 * np.pi * np.arange(-80, 81)) ** 2 * u + np.convolve(u, [1, 3, 1], "same")
    forcing[80] += 5
    equation = {2: [1.0], 0: [1.0, 3.0, 1.0], EIGENVALUE: [1.0], FORCING: forcing}
    condition = {0: [1.0, 1.0, 1.0], FORCING: [2.0]}
    return Pencil(
        {slot: convert(function) for slot, function in equation.items()},
        {slot: convert(function) for slot, function in condition.items()},
        low,
        high,
    )


def solved(pencil):
    return Factorisation(pencil, 1)(pencil.border(FORCING, fine=False))


def test_a_window_is_zero_beyond_the_ends():
    assert window(np.array([1.0, 2.0, 3.0]), -3, 2).tolist() == [0, 0, 1, 2, 3, 0]


def test_the_solution_is_the_poisson_kernel():
    pencil = pencil_on(-60, 55)
    x = solved(pencil)
    phi = np.array([0, 0.2, 0.5])
    assert x[-1] == pytest.approx(5, abs=1e-12)
    assert pencil.at(x, phi) == pytest.approx(3 / (5 - 4 * np.cos(2 * np.pi * phi)), abs=1e-13)
    assert pencil.ends() @ x == pytest.approx([3, 1 / 3], abs=1e-13)


def test_the_error_halves_with_each_mode():
    errors = []
    for reach in (10, 20):
        pencil = pencil_on(-reach, reach)
        errors.append(pencil.ends()[0] @ solved(pencil) - 3)
    assert errors[0] / errors[1] == pytest.approx(2**10, rel=0.01)


@pytest.mark.parametrize("shift", [0, -100, -400])
def test_the_determinant_is_that_of_the_whole_matrix(shift):
    plain = pencil_on(-4, 5)
    pencil = Pencil({**plain.equation, 0: np.array([90.0, shift, 50.0])}, plain.condition, -4, 5)
    matrix = np.array([pencil.apply(unit) for unit in np.eye(11)]).T
    assert Factorisation(pencil, 1).determinant() == pytest.approx(tuple(np.linalg.slogdet(matrix)))


def test_error_bounds_are_sharp_for_a_defect_in_one_equation():
    pencil = pencil_on(-60, 60)
    solve = Factorisation(pencil, 1)
    defect = 1e-6 * np.eye(122)[61]
    bounds = solve.error_bounds(solved(pencil), defect, pencil.ends())
    assert bounds == pytest.approx(np.abs(pencil.ends() @ solve(defect)), rel=1e-5)


def test_a_factorisation_in_doubles_solves_in_balls():
    with working_precision(50):
        pencil = pencil_on(-8, 8, balls)
        exact = balls([*exact_modes(8), 5]) / flint.arb(3)
        x = refine_linear(pencil.apply, pencil.apply(exact), Factorisation(pencil.in_doubles(), 1), 40)
        assert all(abs(error) < 1e-39 for error in x - exact)
