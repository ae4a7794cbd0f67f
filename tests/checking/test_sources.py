"""Claims that come from a draft, and the files that a draft may reach."""

import codecs
import os

import pytest

import asymkit
from asymkit import limits

GAMMA = r"\begin{equation} \gamma = \frac{4}{5} \label{eq:gamma} \end{equation}"
BY_LABEL = {"gamma": {"label": "eq:gamma"}}


@pytest.fixture
def verdicts(tmp_path):
    """Writes the files into the folder paper/, and checks claims against its draft.tex."""

    def check(files, claims=BY_LABEL, **keys):
        for name, text in files.items():
            path = tmp_path / "paper" / name
            path.parent.mkdir(exist_ok=True, parents=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return asymkit.verify({"source": tmp_path / "paper" / "draft.tex", **keys, "claims": claims})

    return check


def test_the_source_is_found_from_the_claims_file(cli, tmp_path):
    (tmp_path / "draft.tex").write_text(f"\n\n{GAMMA}")
    (tmp_path / "old.tex").write_text(r"\[ a = 1, \quad \gamma = 3/5 \quad \text{for } n > 2 \label{g} \]")
    claims = 'gamma = { label = "eq:gamma" }\nold = { about = "gamma", source = "old.tex", label = "g", part = 2 }'
    (tmp_path / "claims.toml").write_text(f'source = "draft.tex"\nnotation = "matlab"\n[claims]\n{claims}')
    found = cli("verify", tmp_path / "claims.toml", "--json", status=1)
    new, old = found["claims"]
    assert found["inputs"]["draft"] == "draft.tex"
    assert (new["verdict"], new["claim"], new["notation"]) == ("agrees", r"\gamma = \frac{4}{5}", "latex")
    assert (new["file"], new["line"], new["label"]) == (str(tmp_path / "draft.tex"), 3, "eq:gamma")
    assert (old["verdict"], old["read_as"]) == ("differs", "gamma = 3/5")
    assert "n > 2" in old["remarks"][0]


def test_the_example(root):
    claims = asymkit.verify(root / "examples" / "draft_claims.toml").claims
    assert [claim.verdict for claim in claims] == ["agrees", "agrees", "agrees", "differs"]


@pytest.mark.slow
def test_the_draft_of_the_benchmark(root):
    claims = asymkit.verify(root / "scripts" / "draft" / "claims.toml").claims
    assert [claim.verdict for claim in claims] == ["differs" if claim.erratum else "agrees" for claim in claims]
    assert len(claims) == 40


def test_macros_serve_inline_claims_and_names(verdicts):
    files = {
        "draft.tex": r"\usepackage{amsmath, mine} \input macros \[ \sing' = a \ii \Fr^2 q_0 \label{chi} \]",
        "mine.sty": r"\RequirePackage{mine} \newcommand{\ii}{\mathrm{i}} \endinput \def\ii{1}",
        "macros.tex": r"\def\sing{\sigma} \def\Fr{W}",
    }
    claims = {"singulant": {"label": "chi"}, "inline": {"about": "singulant", "claim": r"\sing' = a \ii \Fr^2 q_0"}}
    found = verdicts(files, claims, names={r"\sing": "chi", r"\Fr": "F0"})
    assert [(claim.verdict, claim.read_as) for claim in found.claims] == [("agrees", "chi' = a*i*F0^2*q0")] * 2


@pytest.mark.parametrize(
    ("equation", "verdict"),
    [
        (r"\chi' = i F_0^2 q_0", "differs"),
        (r"\chi' = i F_0^2 q_0 \quad \text{for $a = 1$}", "agrees"),
        (r"\chi' = -i F_0^2 q_0, \quad \mathrm{Im}[f] < 0", "agrees"),
        (r"\chi' = i F_0^2 q_0, \quad a = \pm 1", "differs"),
        (r"\chi' = a i F_0^2 q_0 \quad \text{at } f = 0", "agrees"),
        (r"\chi' = 0 \quad \text{at } f = a f^*", "undecided"),
        (r"\chi' = 0 \quad \text{on } \psi = 0", "differs"),
    ],
)
def test_a_side_condition_may_bear_on_the_verdict(equation, verdict, verdicts):
    (claim,) = verdicts({"draft.tex": rf"\[ {equation} \label{{1}} \]"}, {"singulant": {"label": "1"}}).claims
    assert claim.verdict == verdict


def test_a_claim_may_define_macros_for_itself_alone():
    formula = r"\chi' = a \unit F_0^2 q_0"
    claims = {"singulant": r"\gdef\unit{\mathrm{i}} " + formula, "next": {"about": "singulant", "claim": formula}}
    assert [claim.verdict for claim in asymkit.verify({"claims": claims}).claims] == ["agrees", "unreadable"]


def test_subfiles(verdicts):
    files = {
        "draft.tex": r"\begin{document} \subfile{parts/one} \include{parts/../two.tex} \end{document}",
        "parts/one.tex": r"\documentclass[../draft]{subfiles} \begin{document} \input{beside} \end{document} " + GAMMA,
        "parts/beside.tex": r"\def\g{4/5}",
        "two.tex": "\n" + r"\[ \gamma = \g \label{eq:gamma} \]",
    }
    (claim,) = verdicts(files).claims
    assert (claim.verdict, os.path.basename(claim.file), claim.line) == ("agrees", "two.tex", 2)


@pytest.mark.parametrize("name", ["../outside", "{outside}", "link", "linked/outside", "../paper2/outside"])
@pytest.mark.parametrize("command", [r"\input", r"\include", r"\subfile"])
def test_an_input_stays_inside_the_folder(name, command, verdicts, tmp_path):
    for folder in ("paper", "paper2"):
        (tmp_path / folder).mkdir()
    for outside in ("outside.tex", "paper2/outside.tex"):
        (tmp_path / outside).write_text(GAMMA)
    (tmp_path / "paper" / "link.tex").symlink_to(tmp_path / "outside.tex")
    (tmp_path / "paper" / "linked").symlink_to(tmp_path)
    found = verdicts({"draft.tex": f"{command}{{{name.format(outside=tmp_path / 'outside.tex')}}}"})
    assert found.claims[0].verdict == "unreadable"
    assert "outside the draft's folder" in found.claims[0].reason


def test_an_input_that_is_left_out_is_a_warning(verdicts, tmp_path):
    (tmp_path / "paper").mkdir()
    os.mkfifo(tmp_path / "paper" / "pipe.tex")
    found = verdicts({"draft.tex": r"\input{figure} \input{pipe} \input{" + "a" * 5000 + "}" + GAMMA})
    assert found.passed
    assert found.cut_short[0].endswith(r"draft.tex, line 1: \input was not followed: there is no file figure.")


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"other.tex": ""}, "cannot read"),
        ({"draft.tex/a": ""}, "not a file"),
        ({"draft.tex": b"%PDF-1.5"}, "not a text file"),
        ({"draft.tex": GAMMA + r"\input{a}", "a.tex": r"\input{./draft}"}, "cycle"),
        (
            {"draft.tex": r"\input{0}", **{f"{k}.tex": rf"\input{{{k + 1}}}" for k in range(20)}},
            "deeper than the limit",
        ),
        ({"draft.tex": "%" * (limits.DRAFT_BYTES + 1)}, "larger than the limit"),
        ({"draft.tex": r"\input{a}" * 5, "a.tex": "%" * 1_000_000}, "past the limit"),
        ({"draft.tex": r"\input{a}" * 1001, "a.tex": ""}, "limit of 1000 inputs"),
        ({"draft.tex": GAMMA.replace(r"\gamma", "γ", 1).encode("cp1253")}, "not UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_source_spoils_only_the_claims_that_need_it(files, reason, verdicts):
    claims = {**BY_LABEL, "exponent": "1/4", "inline": {"about": "gamma", "claim": r"\frac{4}{5}"}}
    found = verdicts(files, claims).claims
    assert [claim.verdict for claim in found] == ["unreadable", "agrees", "agrees"]
    assert reason in found[0].reason


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ({"label": "eq:gamma", "claim": "1"}, "not both"),
        ({"claim": "1", "part": 1}, "there is none"),
        ({"label": "eq:gamma", "part": 0}, "part must be"),
        ({"label": "eq:gamma", "source": 1}, "source must be"),
        ({"label": "eq:gamma", "source": "a\0b"}, "can have the name|cannot read"),
        ({"label": "eq:gamma", "source": None}, "add source"),
        ({"label": "gamma"}, "did you mean 'eq:gamma'"),
    ],
)
def test_malformed_tables(table, reason, verdicts):
    (claim,) = verdicts({"draft.tex": GAMMA}, {"gamma": table}).claims
    assert any(words in claim.reason for words in reason.split("|"))


PROSE = f"Poincaré % Padé\n\n{GAMMA}\n"


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + PROSE.encode(),
        PROSE.encode("utf-16"),
        PROSE.encode("latin-1"),
        PROSE.replace("\n", "\r\n").encode(),
        PROSE.replace("\n", "\r").encode("mac-roman"),
    ],
)
def test_drafts_as_editors_save_them(data, verdicts):
    (claim,) = verdicts({"draft.tex": data}).claims
    assert (claim.verdict, claim.line) == ("agrees", 3)
