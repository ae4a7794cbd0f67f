import pytest

import asymkit


def test_the_model_is_refused_where_it_is_singular_at_the_trough():
    changed = asymkit.Equations("F^2*(q^2 - 1)/2 + y - B*q*theta' + 100*B^2*q^5*theta'")
    with pytest.raises(asymkit.InputError, match=r"highest derivative vanishes on the surface.* to 0\.00522"):
        asymkit.solve_model(0.008, energy=0.3, equations=changed)
