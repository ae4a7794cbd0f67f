import pytest

import asymkit


@pytest.mark.parametrize(
    ("name", "claim", "verdict"),
    [
        ("gamma", "γ = 0.8", "agrees"),
        ("gamma", 0.8, "agrees"),
        ("qhat1", "3.109", "agrees"),
        ("lambda_ratio", "0.40745510", "agrees"),
        ("re_chi", "7.7135e-3", "agrees"),
        ("gamma", "0.81", "differs"),
        ("gamma", "4/5 + 1e-100", "differs"),
        ("lambda_ratio", "0.4076", "differs"),
        ("lambda_ratio", "0.40750", "differs"),
        ("lambda_ratio", "11/27", "differs"),
    ],
)
def test_a_decimal_must_be_right_to_its_last_digit_and_a_formula_exactly(name, claim, verdict):
    (found,) = asymkit.verify({"claims": {name: claim}}).claims
    assert found.verdict == verdict
    assert bool(found.difference) == (verdict == "differs")
