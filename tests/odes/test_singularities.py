"""Singularities that the user names."""

import mpmath as mp
import pytest

import asymkit


def test_a_singularity_that_cannot_be_found_can_be_named():
    with pytest.raises(asymkit.UnsupportedError, match="--singularity"):
        asymkit.analyse("eps*u' + u = 1/(x + exp(x))", at=0)
    (entry,) = asymkit.analyse("eps*u' + u = 1/(x + exp(x))", at=0, singularities=[-0.57]).late_terms
    assert abs(entry.chi - mp.lambertw(1)) < 1e-14
    assert abs(entry.prefactor - 1 / (1 + mp.lambertw(1))) < 1e-14
