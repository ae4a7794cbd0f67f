import numpy as np
import pytest

from asymkit.waves.constants.resonance import phase
from asymkit.waves.model.landmarks import least_ripple_bond, pole
from asymkit.waves.model.solve import coefficients_in_doubles
from asymkit.waves.parameters import select
from asymkit.waves.theory.model import Truncation

WAVE = select(None, None)


def test_poles_fall_where_sin_g_vanishes_with_an_error_that_shrinks_with_b():
    base, angle = coefficients_in_doubles(WAVE, Truncation(), False), phase(WAVE)
    errors = [abs(angle.count(pole(base, angle, count)) - count) for count in (15, 30, 60, 120)]
    assert errors[0] < 0.1
    ratios = np.array(errors[:-1]) / errors[1:]
    assert ratios.min() > 2
    assert ratios[-1] == pytest.approx(2, rel=0.1)


def test_the_least_ripple_on_the_papers_branch():
    bond = least_ripple_bond(coefficients_in_doubles(WAVE, Truncation(), False), phase(WAVE), 20)
    assert bond == pytest.approx(0.00133, abs=5e-6)
