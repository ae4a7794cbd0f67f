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


def judged(name, claim, **settings):
    return asymkit.verify({**settings, "claims": {name: claim}}).claims[0]


@pytest.mark.parametrize(
    ("name", "claim", "method", "digits"),
    [
        ("gamma", "0.8", "identical", None),
        ("gamma", "gamma = 4/5 = 0.80", "identical", None),
        ("qhat1", "3.1", "numerical", 2),
        ("re_chi", "7.713*10^-3", "numerical", 4),
        ("re_chi", r"7.7135 \times 10^{-3}", "numerical", 5),
        ("jump", "jump = 6.283*i", "numerical", 4),
        ("lambda_ratio", "0.4075 = lambda_ratio", "numerical", 4),
        ("lambda_ratio", "1/lambda_ratio = 2.454", "numerical", 4),
    ],
)
def test_it_says_how_many_digits_were_checked(name, claim, method, digits):
    found = judged(name, claim)
    assert (found.verdict, found.method, found.digits) == ("agrees", method, digits)


@pytest.mark.parametrize(
    ("name", "claim", "verdict"),
    [
        ("gamma", "0.", "differs"),
        ("exponent", "0.2", "differs"),
        ("exponent", "0.3", "differs"),
        ("qhat1", "3.", "undecided"),
        ("lambda_model", "0.0", "undecided"),
        ("lambda_model", "-0.00", "undecided"),
        ("lambda_ratio", "2*lambda_ratio = 0.4075", "differs"),
        ("lambda_ratio", "sin(lambda_ratio)^2 + cos(lambda_ratio)^2 = 1", "undecided"),
        ("F0", "F1 = 0.41097", "unreadable"),
    ],
)
def test_a_number_must_say_something_of_its_constant(name, claim, verdict):
    assert judged(name, claim).verdict == verdict


def test_a_formula_for_a_computed_constant():
    problem = {"equation": "eps*y' + y^2 = x", "leading": "sqrt(x)", "at": 1}
    close = "-318309886183790671537767526745028724/10^36"
    formulas = ["-1/pi", "1/pi", "-1/(2*pi)", "-113/355", close]
    claims = {formula: {"about": "prefactor", "claim": formula} for formula in formulas}
    exact, *wrong = asymkit.verify({"problem": problem, "claims": claims}).claims
    assert exact.verdict == "agrees"
    assert exact.digits >= 28
    assert {one.verdict for one in wrong} == {"differs"}
    assert [one.edit for one in wrong] == ["change its sign", "multiply it by 2", None, None]
