"""The report for a co-author."""

import pickle
import re
import subprocess
from xml.etree import ElementTree

import pytest

import asymkit
from asymkit.checking.checks import check_of
from asymkit.checking.findings import Finding
from asymkit.checking.reports.mathml import mathml
from asymkit.notation.writing.latex.equations import equation_lines

HOSTILE = (
    r"""\end{document}\input{secret} ^^5cinput } { $ & # _ ~ %
    </code><script>alert("x")</script> <!-- &amp; -- !` é χ′ 漢 😀"""
    + "\x00\x1b\u202e\udc80\n\n"
    + "W" * 300
)


@pytest.fixture(scope="module")
def hostile():
    claims = {
        HOSTILE: {"about": "singulant", "claim": "chi' = -a*i*F0^2*q0", "note": HOSTILE},
        "typed": {"about": "singulant", "claim": HOSTILE * 30},
        "about": {"about": HOSTILE, "claim": "1"},
        "label": {"label": HOSTILE, "source": HOSTILE},
        "names": {"about": "singulant", "claim": "chi' = 1", "names": {HOSTILE: HOSTILE}},
        "[": {"unchecked": HOSTILE},
        "lambda_ratio": "4.075e-1",
    }
    return asymkit.verify({"source": HOSTILE, "claims": claims})


def test_a_users_text_stays_text_in_html(hostile):
    page = hostile.html()
    tree = ElementTree.fromstring(page)
    assert page.isascii()
    assert not {element.tag for element in tree.iter()} & {"script", "link", "img"}
    assert all(link.get("href").startswith("#") for link in tree.iter("a"))
    heading = "".join(tree.find(".//h2").itertext())
    assert heading.startswith(HOSTILE[: HOSTILE.index("\x00")] + "<U+0000><U+001B><U+202E><U+DC80>")
    assert len(tree.findall(".//section")) == len(hostile.claims)


def test_a_users_text_stays_text_in_latex(hostile):
    document = hostile.latex()
    assert document.isascii()
    assert document.count(r"\end{document}") == 1
    assert not re.search(r"\\input|\^\^", document)


def test_each_claim_stands_beside_the_derived_equation(cli, tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('[claims]\ngamma = "4/5"\nsingulant = "chi\' = a*i*F0*q0"\n')
    assert "1 agree, 1 differ" in cli("verify", path, "--output", tmp_path / "report.tex", status=1)
    document = (tmp_path / "report.tex").read_text()
    assert document == cli("verify", path, "--format", "latex", status=1)
    in_order = ["1 agree, 1 differ", "line 3", r"F_{0} q_{0}", "Derived: singulant", r"F_{0}^{2} q_{0}", "a*i*F0*q0"]
    assert re.search(".*".join(map(re.escape, in_order)), document, re.DOTALL)

    cli("verify", path, "--json", "--output", tmp_path / "report.html", status=1)
    page = (tmp_path / "report.html").read_text()
    assert page == cli("verify", path, "--format", "html", status=1)
    claimed, derived = ElementTree.fromstring(page).findall(".//section")[1].iter("math")
    assert ("".join(claimed.itertext()), "".join(derived.itertext())) == ("χ′=aiF0q0", "χ′=aiF02q0")
    assert pickle.loads(pickle.dumps(asymkit.verify(path))).html() == page


@pytest.mark.parametrize("name", ["draft.tex", "macros.tex", "unused.tex"])
def test_a_report_never_replaces_the_draft(name, cli, tmp_path):
    files = {"draft.tex": r"\input{macros}", "macros.tex": "%", "unused.tex": "%"}
    for file, text in files.items():
        (tmp_path / file).write_text(text)
    claims = 'a = { label = "a" }\nb = { unchecked = true, source = "unused.tex" }'
    (tmp_path / "claims.toml").write_text(f'source = "draft.tex"\n[claims]\n{claims}')
    assert "part of the draft" in cli("verify", tmp_path / "claims.toml", "--output", tmp_path / name, status=2)
    assert (tmp_path / name).read_text() == files[name]


def test_an_unknown_suffix_is_refused(cli):
    assert ".tex, .html" in cli("verify", "--output", "report.pdf", status=2)


def test_every_command_of_our_latex_is_known_to_the_converter():
    statements = [statement for step in asymkit.derive().steps.values() for statement in step.statements.values()]
    rows = [row for statement in statements for row in equation_lines(statement)]
    rows.append(r"\bigl\lvert \operatorname{Re} z \bigr\rvert \arctan(x) \sum_{j=0}^{n} n! \sqrt{2} \times \mathcal{P}")
    for row in rows:
        assert "\\" not in mathml(row.replace("&", "")), row


def read_but_not_checked(*arguments):
    return check_of(*arguments)._replace(run=lambda: Finding("undecided"))


@pytest.mark.tex
@pytest.mark.parametrize("which", ["hostile", "paper", "long"])
def test_the_latex_compiles_and_fits(which, hostile, tmp_path, monkeypatch):
    monkeypatch.setattr("asymkit.checking.verification.check_of", read_but_not_checked)
    long = {"model": " + ".join(f"q0^{k}*theta0/{k}" for k in range(2, 500)) + " = 0", "gamma": "0." + "7" * 400}
    make = {
        "hostile": lambda: hostile,
        "paper": asymkit.verify,
        "long": lambda: asymkit.verify({"order": 3, "claims": long}),
    }
    make[which]().write(tmp_path / "report.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "report.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    assert "Overfull" not in run.stdout
    assert "Missing character" not in (tmp_path / "report.log").read_text(errors="replace")
