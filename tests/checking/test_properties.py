"""A true claim never differs, however it is rearranged; and with a slip of one symbol it never agrees."""

import random
from pathlib import Path

import pytest
from rearranging import rearranged, slips

import asymkit
from asymkit.checking.odes import OdeSubjects
from asymkit.checking.waves import waves

EXAMPLES = Path(__file__).parents[2] / "examples"
SLOW = pytest.mark.slow
SETTINGS = [
    pytest.param({"order": 2}, 1, id="order 2"),
    pytest.param({"problem": str(EXAMPLES / "airy.toml")}, 2, id="airy"),
    pytest.param({"order": 3, "extra_orders": 1}, 1, id="order 3", marks=SLOW),
    pytest.param({"order": "full"}, 1, id="full", marks=SLOW),
    pytest.param({"problem": str(EXAMPLES / "crystal_growth.toml")}, 1, id="crystal", marks=SLOW),
]


def statements(settings):
    subject = OdeSubjects(settings, Path()).subject({}) if "problem" in settings else waves(settings)
    return [statement for name, statement in subject.statements.items() if name == statement.name]


def verdicts(settings, claims):
    tables = {str(k): {"about": name, "claim": claim} for k, (name, claim) in enumerate(claims)}
    found = asymkit.verify({**settings, "claims": tables}).claims
    assert not [one for one in found if one.verdict == "unreadable" or "internal error" in (one.reason or "")]
    return found


@pytest.mark.parametrize(("settings", "each"), SETTINGS)
def test_a_rearranged_claim_never_differs(settings, each):
    choose = random.Random(11)
    claims = []
    for statement in statements(settings):
        is_on_wave = "problem" not in settings and not statement.name.startswith(("local", "inner", "outer"))
        claims += [(statement.name, rearranged(statement, choose, is_on_wave)) for _ in range(each)]
    found = verdicts(settings, claims)
    assert not [one for one in found if one.verdict == "differs"]
    # A few become 0 = 0, as the Stokes wave's equation does when it is put into itself.
    assert sum(one.verdict == "agrees" for one in found) > 0.95 * len(found)


@pytest.mark.parametrize(("settings", "each"), SETTINGS)
def test_a_slip_never_agrees(settings, each, monkeypatch):
    monkeypatch.setattr("asymkit.checking.compare.smallest_edit", lambda *arguments: None)
    choose = random.Random(7)
    claims = []
    for statement in statements(settings):
        possible = list(slips(statement.text()))
        claims += [(statement.name, slip) for slip in choose.sample(possible, min(each, len(possible)))]
    found = verdicts(settings, claims)
    assert not [one for one in found if one.verdict == "agrees"]
    assert sum(one.verdict == "differs" for one in found) > 0.9 * len(found)
