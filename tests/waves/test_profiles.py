import numpy as np

import asymkit


def test_the_elevation_is_from_the_mean_level_whatever_the_constant_in_bernoullis_equation():
    plain = asymkit.Equations(energy="theta^2/50")
    raised = asymkit.Equations("F^2*q^2/2 + y - B*q*theta'", energy="theta^2/50")
    expected = asymkit.solve_stokes(0.3, digits=8, equations=plain).profile
    found = asymkit.solve_stokes(0.3, digits=8, equations=raised).profile
    assert np.allclose(found.y, expected.y, rtol=0, atol=1e-9)
    assert abs(np.trapezoid(found.y, found.x)) < 1e-5
