import json
import pickle

import pytest

import asymkit
from asymkit.checking.checks import Check
from asymkit.checking.findings import Finding


@pytest.mark.slow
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


def written(tmp_path, text):
    (tmp_path / "claims.toml").write_text(text)
    return tmp_path / "claims.toml"


@pytest.mark.parametrize(
    ("entry", "reason"),
    [
        ('"chi\' = (a"', "column"),
        ('{ about = "singulent", claim = "1" }', "did you mean singulant"),
        ('{ clam = "1" }', "did you mean claim"),
        ("true", "must be an equation"),
        ("[1, 2]", "must be an equation"),
        ('{ claim = "1", erratum = "yes" }', "true or false"),
        ('{ claim = "1", order = 99 }', "from 2 to 30"),
        ('{ claim = "1", notation = "maple" }', "notation must be"),
        ('{ claim = "1", names = { x = [] } }', "must stand for"),
        ('{ about = "G", claim = "1.5" }', "bond"),
    ],
)
def test_an_unreadable_claim_does_not_stop_the_others(entry, reason, cli, tmp_path):
    path = written(tmp_path, f'[claims]\nexponent = "1/3"\nsingulant = {entry}\ngamma = "4/5"\n')
    claims = cli("verify", path, "--json", status=2)["claims"]
    assert [claim["verdict"] for claim in claims] == ["differs", "unreadable", "agrees"]
    assert reason in claims[1]["reason"]
    assert [(claim["file"], claim["line"]) for claim in claims] == [(str(path), line) for line in (2, 3, 4)]
    assert "1 agree, 1 differ, 0 undecided, 1 unreadable\nError: " in cli("verify", path, status=2)
    assert not asymkit.verify(path, only="singulant").passed


def test_a_fault_of_our_own_stops_only_its_claim(monkeypatch):
    def check_of(claim, *_):
        return Check({"run": lambda: 1 / 0, "fine": lambda: Finding("agrees")}[claim])

    monkeypatch.setattr("asymkit.checking.verification.check_of", check_of)
    claims = asymkit.verify({"claims": {"a": "read", "b": "run", "c": "fine"}}).claims
    assert [claim.verdict for claim in claims] == ["unreadable", "undecided", "agrees"]
    assert "KeyError" in claims[0].reason
    assert "ZeroDivisionError" in claims[1].reason


def test_a_problem_that_cannot_be_analysed_is_the_fault_of_the_file():
    with pytest.raises(asymkit.UnsupportedError, match=r"^this is a regular perturbation"):
        asymkit.verify({"problem": {"equation": "u' + eps*u = 1/x", "leading": "log(x)"}, "claims": {"gamma": "1"}})


def test_strict(cli, tmp_path):
    claims = '[claims]\na = { unchecked = true }\ngamma = { claim = "4/5", unchecked = false }\nexponent = "1/3"\n'
    path = written(tmp_path, claims)
    assert "undecided: it is marked" in cli("verify", path, "--only", "a")
    cli("verify", path, "--only", "a", "--strict", status=3)
    cli("verify", path, "--only", "gamma", "--strict")
    cli("verify", path, "--strict", status=1)
    assert not asymkit.verify(path, only="a", strict=True).passed
    written(tmp_path, f"strict = true\n{claims}")
    cli("verify", path, "--only", "a", status=3)
    cli("verify", path, "--only", "a", "--no-strict")


def test_a_claims_conventions_go_over_the_options_and_those_over_the_files(monkeypatch):
    seen = []

    def check_of(claim, about, subject, conventions):
        seen.append((conventions.notation, dict(conventions.names)))
        return Check(lambda: Finding("agrees"))

    monkeypatch.setattr("asymkit.checking.verification.check_of", check_of)
    claims = {"a": "1", "b": {"claim": "1", "notation": "auto", "names": {"v": "q1", "M": 2}}}
    file = {"notation": "MATLAB", "names": {"Fr": "F0", "v": "q0"}, "claims": claims}
    asymkit.verify(file, only="a")
    asymkit.verify(file, notation="latex")
    names = file["names"]
    assert seen == [("matlab", names), ("latex", names), (None, {"Fr": "F0", "v": "q1", "M": "2"})]


@pytest.mark.parametrize(
    ("keys", "options", "message"),
    [
        ({}, {"only": ""}, "has no claim ''"),
        ({}, {"only": 5}, "has no claim 5"),
        ({}, {"notation": "maple"}, "notation must be"),
        ({"errata": "gamma"}, {}, "errata must be a list"),
        ({"strict": "yes"}, {}, "strict must be"),
        ({"names": "Fr"}, {}, "names must be a table"),
        ({"notaton": "latex"}, {}, "did you mean notation"),
    ],
)
def test_faults_of_the_whole_file(keys, options, message):
    with pytest.raises(asymkit.InputError, match=message):
        asymkit.verify({**keys, "claims": {"gamma": "4/5"}}, **options)


@pytest.mark.parametrize(
    ("finding", "shown"),
    [
        (Finding("agrees", "x = 1", method="identical"), "a  agrees (identical)\n"),
        (Finding("agrees", "0.40746", method="numerical", digits=4), "a  agrees to 4 digits\n"),
        (
            Finding("agrees", "x = 1", method="numerical", digits=25, using=("bernoulli0",)),
            "a  agrees (numerically, to 25 digits at several points, using bernoulli0)\n",
        ),
        (
            Finding("differs", "x = 1", "2", point="It fails at 0.", edit="change the sign", mended="x = 1"),
            "differs by: 2\n    It fails at 0.\n    to mend it: change the sign\n    mended: x = 1\n",
        ),
    ],
)
def test_the_evidence_is_shown(finding, shown, monkeypatch):
    monkeypatch.setattr("asymkit.checking.verification.check_of", lambda *_: Check(lambda: finding))
    assert shown in asymkit.verify({"claims": {"a": "x = -1"}}).text()


def test_a_result_can_be_kept(tmp_path):
    result = asymkit.verify({"names": {"Fr": "F0"}, "claims": {"singulant": "χ′ = i*a*q0*F0*F0", "gamma": "("}})
    assert (result.claims[0].read_as, result.claims[0].notation) == ("chi' = a*i*F0^2*q0", "text")
    assert "read as (text): chi' = a*i*F0^2*q0" in result.text()
    assert repr(result) == "<Verification of a mapping: 1 agree, 0 differ, 0 undecided, 1 unreadable>"
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.to_dict()))["inputs"]["names"] == {"Fr": "F0"}
    for suffix in ("csv", "npz", "mat"):
        assert b"read_as" in asymkit.save(result, tmp_path / f"a.{suffix}").read_bytes()


def test_a_users_text_cannot_command_the_terminal(cli, tmp_path):
    shown = cli("verify", written(tmp_path, '[claims]\n"\\u001b[2J" = { unchecked = "a\\u0008b" }'))
    assert shown.startswith(r"\x1b[2J  undecided: a\x08b")
