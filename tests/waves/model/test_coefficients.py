import pytest

import asymkit


def test_where_no_bond_number_suits_the_refusal_gives_the_cause_and_no_range():
    for bond in (1e-6, 5e-6, 0.001):
        with pytest.raises(asymkit.InputError, match=r"at any Bond number.*energy nears the maximum") as refusal:
            asymkit.solve_model(bond, energy=1.0192)
        assert "must be from" not in str(refusal.value)
