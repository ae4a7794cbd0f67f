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
    pytest.param({"order": 2}, 4, id="some of order 2"),
    pytest.param({"problem": str(EXAMPLES / "airy.toml")}, 1, id="airy"),
    pytest.param({"order": 3, "extra_orders": 1}, 1, id="order 3", marks=SLOW),
    pytest.param({"order": "full"}, 3, id="some of the full problem", marks=SLOW),
    pytest.param({"problem": str(EXAMPLES / "crystal_growth.toml")}, 2, id="crystal", marks=SLOW),
]


def statements(settings, step):
    subject = OdeSubjects(settings, Path()).subject({}) if "problem" in settings else waves(settings)
    return [statement for name, statement in subject.statements.items() if name == statement.name][::step]


def verdicts(settings, claims):
    tables = {str(k): {"about": name, "claim": claim} for k, (name, claim) in enumerate(claims)}
    found = asymkit.verify({**settings, "claims": tables}).claims
    assert not [one for one in found if one.verdict == "unreadable" or "internal error" in (one.reason or "")]
    return found


@pytest.mark.parametrize(("settings", "step"), SETTINGS)
def test_a_rearranged_claim_never_differs(settings, step):
    choose = random.Random(11)
    claims = []
    for statement in statements(settings, step):
        is_on_wave = "problem" not in settings and not statement.name.startswith(("local", "inner", "outer"))
        claims.append((statement.name, rearranged(statement, choose, is_on_wave)))
    found = verdicts(settings, claims)
    assert not [one for one in found if one.verdict == "differs"]
    # A few become 0 = 0, as the Stokes wave's equation does when it is put into itself.
    assert sum(one.verdict == "agrees" for one in found) > 0.9 * len(found)


@pytest.mark.parametrize(("settings", "step"), SETTINGS)
def test_a_slip_never_agrees(settings, step, monkeypatch):
    monkeypatch.setattr("asymkit.checking.compare.smallest_edit", lambda *arguments: None)
    choose = random.Random(7)
    claims = []
    for statement in statements(settings, step):
        possible = list(slips(statement.text()))
        claims += [(statement.name, slip) for slip in choose.sample(possible, min(1, len(possible)))]
    found = verdicts(settings, claims)
    assert not [one for one in found if one.verdict == "agrees"]
    assert sum(one.verdict == "differs" for one in found) > 0.9 * len(found)
