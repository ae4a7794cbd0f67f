"""The method's own symbols give way to a user's names."""

import asymkit


def airy(unknown, variable, small):
    return {"equation": f"{small}*{unknown}' + {unknown}^2 = {variable}", "variable": variable, "small": small}


def test_an_equation_for_x_of_t():
    found = asymkit.analyse(airy("x", "t", "eps"), digits=6)
    assert "With tau = t - t0, where t0 = 0," in found.text()
    assert found["inner_scaling_1"].text() == "x = sqrt(tau)*U"


def test_the_inner_problem_shares_no_letter_with_the_outer():
    found = asymkit.analyse(airy("U", "z", "gamma"), digits=6)
    assert found["inner_variable_1"].text() == "zeta = 4*t^(3/2)/(3*gamma)"
    assert found["inner_scaling_1"].text() == "U = sqrt(t)*V"
    assert found["inner_1"].text() == "V' + V^2/2 + V/(3*zeta) = 1/2"
    assert found["gamma_1"].text() == "nu = 0"
    assert "V[n-1]" in found["recurrence_1"].text()


def test_a_claim_about_the_inner_problem_may_use_either_letters():
    claims = {
        "inner": "2*U' + U^2 + 2*U/(3*z) = 1",
        "printed": {"about": "inner", "claim": "2*V' + V^2 + 2*V/(3*zeta) = 1"},
        "inner_variable": "zeta = 4*z^(3/2)/(3*eps)",
    }
    found = asymkit.verify({"problem": airy("U", "z", "eps"), "claims": claims})
    assert [claim.verdict for claim in found.claims] == ["agrees"] * 3
