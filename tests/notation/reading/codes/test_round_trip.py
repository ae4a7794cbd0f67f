"""Every equation, cut out of a printed file as a user would paste it, is read back by `verify` and agrees."""

import re
from pathlib import Path

import pytest

import asymkit
from asymkit.checking import odes
from asymkit.notation.report import statements_of

EXAMPLES = Path(__file__).parents[4] / "examples"
PROBLEMS = sorted(path.stem for path in EXAMPLES.glob("*.toml") if "claims" not in path.stem)

ENTRIES = {
    "mathematica": r'^  "(\w+)" -> .*(?:\n      .*)*',
    "matlab": r"^equations\.(\w+)\.inputs.*(?:\n.+)*",
    "python": r"^    '(\w+)': .*",
}


def assert_reads_back(report, settings):
    claims = {}
    for notation, entry in ENTRIES.items():
        pasted = {match[1]: match[0] for match in re.finditer(entry, getattr(report, notation)(), re.MULTILINE)}
        assert list(pasted) == list(statements_of(report.steps.values()))
        claims |= {f"{name} in {notation}": {"about": name, "claim": text} for name, text in pasted.items()}
    found = asymkit.verify({**settings, "claims": claims}).claims
    assert [(claim.id, claim.verdict, claim.reason) for claim in found if claim.verdict != "agrees"] == []


@pytest.mark.parametrize("order", [2, *(pytest.param(order, marks=pytest.mark.slow) for order in (3, 6, "full"))])
def test_a_derivation(order):
    assert_reads_back(asymkit.derive(order=order), {"order": order})


@pytest.mark.parametrize(
    "name", [name if name == "airy" else pytest.param(name, marks=pytest.mark.slow) for name in PROBLEMS]
)
def test_an_analysis(name, monkeypatch):
    problem = str(EXAMPLES / f"{name}.toml")
    analysis = asymkit.analyse(problem, check_terms=12)
    monkeypatch.setattr(odes, "analyse", lambda *_, **__: analysis)  # It is not worth computing twice.
    assert_reads_back(analysis, {"problem": problem})


def test_one_equation_with_its_helper():
    statement = asymkit.derive("eigenvalue")["induced_solution"]
    for code in (statement.mathematica(), statement.matlab()):
        assert asymkit.verify({"claims": {"induced_solution": code}}).claims[0].verdict == "agrees"
