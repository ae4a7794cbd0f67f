"""Claims files of one claim each, with the verdicts that are right and why. The cases are model-labelled.

Their kinds are true claims rearranged, with a false twin; claims that say nothing; and each way of writing one.
"""

import json
import shutil
from pathlib import Path

import pytest

import asymkit

FOLDER = Path(__file__).parent / "cases"
CASES = json.loads((FOLDER / "claims.json").read_text())


def named(number, case):
    marks = [pytest.mark.slow] if case["kind"] == "rearranged" else []
    return pytest.param(case, id=f"{number}-{case['kind']}", marks=marks)


@pytest.mark.parametrize("case", [named(number, case) for number, case in enumerate(CASES)])
def test_case(case, tmp_path):
    shutil.copy(FOLDER / "draft.tex", tmp_path)
    (tmp_path / "claims.toml").write_text(case["toml"])
    result = asymkit.verify(tmp_path / "claims.toml")
    assert result.claims[0].verdict in case["right"], f"{case['why']}\n{result.text()}"
    assert "internal error" not in result.text()
