import numpy as np

from asymkit.waves.equations import Equations
from asymkit.waves.parameters import select
from asymkit.waves.studies.complex_plane import plane


def test_the_singulant_over_the_plane_vanishes_at_the_branch_point():
    found = plane(select(None, None))
    nearest = np.unravel_index(np.argmin(np.abs(found.f - found.branch_point)), found.f.shape)
    assert np.unravel_index(np.argmin(np.abs(found.chi)), found.f.shape) == nearest
    assert abs(found.chi[nearest]) < 0.02 * abs(found.chi[0, 0])


def test_a_singulant_that_depends_on_the_angle_vanishes_there_too():
    changed = Equations("F^2*(q^2 - 1)/2 + y - B*q*theta' + B*q'*sin(theta)/8")
    found = plane(select(0.3, None, changed))
    assert np.abs(found.chi).min() < 0.02 * abs(found.chi[0, 0])
    # Unlike water's, its real part varies along the surface.
    assert abs(found.chi[0, -1].real / found.chi[0, 0].real - 1) > 0.05
