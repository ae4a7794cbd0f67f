import pytest
from reference import INNER_SERIES

import asymkit

WATER = asymkit.Equations()


@pytest.mark.parametrize("order", INNER_SERIES)
def test_inner_series(order, cli):
    found, expected = (cli("derive", "recurrence", "--order", order, "--json")["recurrence"], INNER_SERIES[order])
    assert found["leading"] == expected["leading"]
    assert found["terms"][: len(expected["terms"])] == expected["terms"]


@pytest.mark.parametrize("order", range(2, 7))
def test_with_the_whole_forcing_the_first_inner_coefficient_is_the_full_problems(order):
    from asymkit.waves.theory.branch_point import full_inner, inner_terms

    step = asymkit.derive("recurrence", order=order, whole_forcing=True).steps["recurrence"]
    assert step.values["leading"] == inner_terms(full_inner(WATER), order + 1)[order]


def test_more_orders_in_the_coefficients_change_only_later_inner_terms():
    plain, wider = (asymkit.derive("recurrence", order=4, extra_orders=k).steps["recurrence"].values for k in (0, 6))
    assert plain["leading"] == wider["leading"]
    assert plain["terms"][1] != wider["terms"][1]


@pytest.mark.parametrize("bernoulli", ["F^2*(q^2 - 1)/2 + y - B*q^sqrt(2)*theta'", "F^2*(q^pi - 1) + y - B*q*theta'"])
def test_an_irrational_power_is_refused_where_the_branch_point_is_needed(bernoulli):
    with pytest.raises(asymkit.UnsupportedError, match="must be a fraction"):
        asymkit.derive("local", equations=asymkit.Equations(bernoulli))
