import numpy as np

from asymkit.waves.parameters import select
from asymkit.waves.studies.complex_plane import plane


def test_the_singulant_over_the_plane_vanishes_at_the_branch_point():
    found = plane(select(None, None))
    nearest = np.unravel_index(np.argmin(np.abs(found.f - found.branch_point)), found.f.shape)
    assert np.unravel_index(np.argmin(np.abs(found.chi)), found.f.shape) == nearest
    assert abs(found.chi[nearest]) < 0.02 * abs(found.chi[0, 0])
