"""The curve is the circle x² + p² = 1, which folds at p = ±1."""

import numpy as np
import pytest

from asymkit import ConvergenceError
from asymkit.numeric.continuation import Curve, between, follow
from asymkit.numeric.newton import newton

CIRCLE = Curve(
    residual=lambda y: np.array([y @ y - 1]),
    linearise=lambda y: (lambda right: right / (2 * y[0]), 2 * y[1:]),
    weights=np.ones(2),
)


def solve_at(p, guess):
    root, _ = newton(lambda x: x * x + p * p - 1, lambda x: lambda defect: defect / (2 * x), guess, 1e-13)
    return root


def test_a_parameter_is_followed_to_its_end():
    assert follow(solve_at, np.ones(1), 0, 0.96) == pytest.approx([0.28])


def test_a_parameter_cannot_be_followed_past_a_fold():
    with pytest.raises(ConvergenceError, match=r"past 0\.99"):
        follow(solve_at, np.ones(1), 0, 1.3)


def test_the_tangent_is_a_unit_vector_on_the_side_asked_for():
    point = np.array([0.6, 0.8])
    assert CIRCLE.tangent(point, np.array([0.0, 1.0])) == pytest.approx([-0.8, 0.6])
    assert CIRCLE.tangent(point, np.array([1.0, 0.0])) == pytest.approx([0.8, -0.6])


def test_a_correction_stays_on_its_plane():
    assert CIRCLE.correct(np.array([0.7, 0.8]), np.array([0.0, 1.0]), 1e-13) == pytest.approx([0.6, 0.8])


def test_arclength_goes_round_both_folds_in_steps_that_turn_a_quarter_of_a_radian():
    y, tangent, step = np.array([1.0, 0.0]), np.array([0.0, 1.0]), 3.0
    angles = []
    for _ in range(26):
        y, tangent, step = CIRCLE.advance(y, tangent, step, 1e-12)
        assert y @ y == pytest.approx(1, abs=1e-11)
        angles.append(np.arctan2(y[1], y[0]))
    turns = np.diff(np.unwrap(angles))
    assert turns.sum() > 1.9 * np.pi
    assert turns[-10:] == pytest.approx(0.25, abs=0.02)


def test_a_step_is_halved_until_it_is_allowed():
    y, _, _ = CIRCLE.advance(np.array([1.0, 0.0]), np.array([0.0, 1.0]), 0.2, 1e-12, lambda point: point[1] < 0.06)
    assert y[1] == pytest.approx(0.05)


def test_an_arc_round_a_fold_meets_a_parameter_twice_with_an_error_of_fourth_order():
    errors = []
    for angle in (0.2, 0.1):
        sin, cos = np.sin(angle), np.cos(angle)
        arc = (
            np.array([-sin, cos]),
            2 * angle * np.array([cos, sin]),
            np.array([sin, cos]),
            2 * angle * np.array([cos, -sin]),
        )
        left, right = between(*arc, np.cos(angle / 2))
        assert left[0] == pytest.approx(-right[0])
        errors.append(abs(right @ right - 1))
        assert between(*arc, 1.01) == []
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.05)
