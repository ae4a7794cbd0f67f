"""Claims and problem files of format 1 open whole, and mean what they meant. The files in format1/ never change."""

import json
from pathlib import Path

import pytest

import asymkit

FOLDER = Path(__file__).parent / "format1"
EXPECTED = json.loads((Path(__file__).parent / "format1.json").read_text())


def test_every_file_is_held():
    assert {path.name for path in FOLDER.iterdir()} == {*EXPECTED["claims"], *EXPECTED["problems"]}


@pytest.mark.parametrize("name", EXPECTED["claims"])
def test_a_claims_file(name):
    found = asymkit.verify(FOLDER / name)
    assert {claim.id: claim.verdict for claim in found.claims} == EXPECTED["claims"][name]
    assert found.passed


@pytest.mark.parametrize("name", EXPECTED["problems"])
def test_a_problem_file(name):
    found = asymkit.analyse(FOLDER / name, digits=8, check_terms=12)
    entries = [[str(e.singularity), str(e.chi), str(e.gamma), str(e.prefactor)] for e in found.late_terms]
    assert entries == EXPECTED["problems"][name]["late_terms"]
    assert EXPECTED["problems"][name]["inputs"].items() <= found.to_dict()["inputs"].items()
