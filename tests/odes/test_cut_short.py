"""Whatever a limit cuts short is told. A slow machine is played by a call that never ends, under a tiny limit."""

import pytest

import asymkit

AIRY = "eps*y' + y^2 = x"


@pytest.fixture
def too_slow(monkeypatch):
    def forever(*_, **__):
        while True:
            sum(range(1000))

    def slow_down(call, limit):
        monkeypatch.setattr(f"asymkit.{call}", forever)
        monkeypatch.setattr(f"asymkit.{limit}", 0.05)

    return slow_down


def test_a_closed_form_that_is_given_up_is_named_and_changes_no_number(too_slow, cli, monkeypatch):
    with monkeypatch.context() as endlessly_fast:
        endlessly_fast.setattr("asymkit.algebra.time_limit.thread_clock", lambda: lambda: 0)
        whole = cli("analyse", AIRY, "--json")
    too_slow("odes.closed_forms._integrated", "odes.closed_forms._SECONDS")
    cut = cli("analyse", AIRY, "--json")
    assert cut["late_terms"] == whole["late_terms"]
    assert cut["check"] == whole["check"]
    assert whole["cut_short"] == []
    assert any("closed form of chi" in sentence and "time limit" in sentence for sentence in cut["cut_short"])
    assert "closed form of chi" in cli("analyse", AIRY)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        ("odes.singularities.zeros", "odes.singularities._SECONDS"),
        ("odes.leading_order.sp.solve", "odes.leading_order._SOLVE_SECONDS"),
        ("odes.analysis.locate", "odes.analysis._SECONDS"),
        ("notation.reading.parser._Builder.build", "notation.reading.parser._SECONDS"),
    ],
)
def test_a_refusal_for_lack_of_time_says_so(too_slow, cli, call, limit):
    too_slow(call, limit)
    assert "time limit (0.05 s of processor time)" in cli("analyse", AIRY, status=2)


def test_a_true_claim_is_not_refuted_for_lack_of_time(too_slow):
    too_slow("odes.closed_forms._integrated", "odes.closed_forms._SECONDS")
    claims = {
        "singulant_solution": "chi = 4*x^(3/2)/3",
        "amplitude_solution": "Q = Lambda*sqrt(x)",
        "false": {"about": "singulant_solution", "claim": "chi = 2*x^(3/2)/3"},
        "gamma": "0",
    }
    problem = {"problem": {"equation": AIRY}}
    found = asymkit.verify({**problem, "claims": claims})
    assert [claim.verdict for claim in found.claims] == ["agrees", "undecided", "differs", "agrees"]
    assert "time limit" in found.claims[1].reason
    assert found.cut_short
    assert asymkit.claimable(problem).cut_short
    assert "nothing is called" in asymkit.verify({**problem, "claims": {"gama": "0"}}).claims[0].reason


def test_a_claim_that_runs_out_of_time_says_so(too_slow, cli, tmp_path):
    too_slow("checking.compare.tried", "checking.compare._TRIAL_SECONDS")
    (tmp_path / "claims.toml").write_text("""[claims]\nsingulant = "chi' = a*i*F0^2*exp(H0)" """)
    arguments = ("verify", tmp_path / "claims.toml")
    found = cli(*arguments, "--json")
    assert found["claims"][0]["verdict"] == "undecided"
    assert "claim singulant" in found["cut_short"][0]
    assert "Warning: The check of claim singulant" in cli(*arguments)
