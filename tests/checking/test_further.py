"""Claims about the corrections, and about the equations behind them."""

import pytest

import asymkit
from asymkit.notation.report import statements_of

AIRY = {"problem": {"equation": "eps*y' + y^2 = x", "leading": "sqrt(x)"}}


def verdicts(settings, claims):
    tables = {str(index): {"about": about, "claim": claim} for index, (about, claim) in enumerate(claims)}
    return [claim.verdict for claim in asymkit.verify({**settings, "claims": tables}).claims]


def test_claims_about_airys_amplitudes_as_they_are_worked_by_hand():
    right = [
        ("amplitude1", "Q1' - Q1/(2*x) = 5*Q/(16*x^(5/2))"),
        ("amplitude1", r"\frac{d}{dx}\left(\frac{Q_1}{Q}\right) = -2 y_2"),
        ("amplitude2", "Q2' + 2*y1*Q2 + 2*y2*Q1 + 2*y3*Q = 0"),
        ("amplitude1_solution", "Q1 = -5*Q/(24*x^(3/2))"),
        ("correction1", "0.066315"),
        ("correction1_power", "1"),
    ]
    wrong = [
        ("amplitude1", "Q1' - Q1/(2*x) = -5*Q/(16*x^(5/2))"),
        ("amplitude2", "Q2' + 2*y1*Q2 + 2*y3*Q = 0"),
        ("amplitude1_solution", "Q1 = Q*(1 - 5/(24*x^(3/2)))"),
        ("correction1", "0.06641"),
    ]
    assert verdicts(AIRY, right + wrong) == ["agrees"] * len(right) + ["differs"] * len(wrong)


def test_a_claim_about_a_term_that_there_is_not_is_undecided_and_says_why():
    (claim,) = asymkit.verify({**AIRY, "claims": {"inner1": "U1' + U*U1 = 0"}}).claims
    assert claim.verdict == "undecided"
    assert "0 further terms" in claim.reason


@pytest.mark.slow
@pytest.mark.parametrize(("order", "power", "value"), [("full", "2/5", "-12.487"), (2, "1/5", "1.0679")])
def test_a_coefficient_of_the_wave_is_chosen_by_its_power(order, power, value):
    claims = [("correction", value), ("correction", value + "9")]
    assert verdicts({"order": order, "power": power}, claims) == ["agrees", "differs"]


def printed_and_spoilt(steps):
    statements = statements_of(steps)
    printed = [(name, str(statement)) for name, statement in statements.items()]
    return printed, [(name, f"{claim} + 1/100") for name, claim in printed]


@pytest.mark.slow
@pytest.mark.parametrize("order", ["full", 2])
def test_what_derive_prints_agrees_and_a_change_to_it_differs(order):
    printed, spoilt = printed_and_spoilt(asymkit.derive("corrections", order=order).steps.values())
    assert set(verdicts({"order": order}, printed)) == {"agrees"}
    assert set(verdicts({"order": order}, spoilt[::3])) == {"differs"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "leading"),
    [("eps*y' + y^3 = x*(1 + x/4)", "(x*(1 + x/4))^(1/3)"), ("eps^2*u'' + u - eps*u^2 = sech(x)", "sech(x)")],
)
def test_what_analyse_prints_agrees_and_a_change_to_it_differs(equation, leading):
    problem = {"equation": equation, "leading": leading, "at": 0.5}
    steps = asymkit.analyse(problem, corrections=2).steps
    printed, spoilt = printed_and_spoilt([steps["further_amplitudes"], steps["further_terms_1"]])
    assert set(verdicts({"problem": problem}, printed)) == {"agrees"}
    assert set(verdicts({"problem": problem}, spoilt[::3])) == {"differs"}
