import flint
import numpy as np
import pytest

from asymkit import ConvergenceError
from asymkit.numeric.arrays import balls
from asymkit.numeric.newton import newton, refine, refine_linear
from asymkit.numeric.precision import working_precision


def dividing_by(derivative):
    def linearise(x):
        slope = derivative(x)
        return lambda defect: defect / slope

    return linearise


def test_convergence_is_quadratic_until_the_factorisation_is_kept():
    iterates = []

    def derivative(x):
        iterates.append(x[0])
        return 2 * x

    root, _ = newton(lambda x: x * x - 2, dividing_by(derivative), np.array([5.0]), 1e-14)
    assert root[0] == pytest.approx(np.sqrt(2), abs=1e-14)
    errors = np.array(iterates) - np.sqrt(2)
    assert errors[1:4] == pytest.approx(errors[:3] ** 2 / (2 * np.array(iterates[:3])))
    assert len(iterates) <= 5


def test_damping_finds_a_root_from_which_full_steps_diverge():
    root, _ = newton(np.arctan, dividing_by(lambda x: 1 / (1 + x * x)), np.array([5.0]), 1e-13)
    assert abs(root[0]) < 1e-13


def test_an_equation_with_no_root_is_refused():
    with pytest.raises(ConvergenceError):
        newton(lambda x: x * x + 1, dividing_by(lambda x: 2 * x), np.array([0.7]), 1e-12)


def test_a_tiny_step_with_a_large_defect_is_not_a_root():
    with pytest.raises(ConvergenceError):
        newton(lambda x: 2 + np.sin(1e20 * x), dividing_by(lambda x: 1e20 * np.cos(1e20 * x)), np.zeros(1), 1e-12)


def test_each_pass_of_refinement_gains_twelve_digits_even_beyond_the_range_of_doubles():
    passes = []

    def solve(defect):
        passes.append(defect)
        return defect / np.sqrt(8)

    with working_precision(420):
        (root,) = refine(lambda x: x * x - 2, solve, balls([np.sqrt(2)]), 400)
        assert abs(root - flint.arb(2).sqrt()) < flint.arb(10) ** -400
    assert len(passes) <= 400 / 12


def test_a_linear_system_is_refined_from_zero_unless_its_inverse_is_too_poor():
    with working_precision(50):
        (x,) = refine_linear(lambda x: 3 * x, balls([1]), lambda defect: defect / 3, 40)
        assert abs(3 * x - 1) < 1e-40
        with pytest.raises(ConvergenceError, match="ill-conditioned"):
            refine_linear(lambda x: 3 * x, balls([1]), lambda defect: defect / 30, 40)
