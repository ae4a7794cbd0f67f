import asymkit


def test_the_paper(cli, root):
    claims = cli("verify", "--json")["claims"]
    errata = (root / "docs" / "errata.md").read_text()
    for claim in claims:
        assert (claim["verdict"] == "differs") == claim["erratum"], claim
        assert claim["verdict"] != "undecided" or (claim["claim"] is None and claim["reason"])
        assert claim["verdict"] != "differs" or (
            claim["difference"] and claim["derived"] and f"`{claim['id']}`" in errata
        )
    assert sum(claim["verdict"] == "agrees" for claim in claims) > 35


def test_exit_status_and_known_errata(cli, tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('[claims]\ngamma = "3/5"\n')
    assert "derived: 4/5" in cli("verify", path, status=1)
    for marked in (
        'errata = ["gamma"]\n[claims]\ngamma = "3/5"',
        '[claims]\ngamma = { claim = "3/5", erratum = true }',
    ):
        path.write_text(marked)
        assert "known erratum" in cli("verify", path)


def test_claims_about_a_users_own_problem(root):
    assert {claim.verdict for claim in asymkit.verify(root / "examples" / "airy_claims.toml").claims} == {"agrees"}
    problem = {"equation": "eps^2*u'' + u = 1/(1 + x^2)", "at": 0.5}
    claims = {"singulant": "chi'^2 = -1", "chi": "1.000 + 0.500*i", "gamma": "2", "u2": "-(1/(1 + x^2))''"}
    assert [c.verdict for c in asymkit.verify({"problem": problem, "claims": claims}).claims] == [
        "agrees",
        "agrees",
        "differs",
        "agrees",
    ]
