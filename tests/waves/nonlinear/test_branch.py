import pytest
from reference import matches

import asymkit


def test_a_branch_says_when_its_folds_are_too_narrow_to_find():
    assert "too small" in asymkit.branch(0.0002).ends[0]


def test_a_branch_turns_at_folds_and_joins_its_neighbours(cli):
    result = cli("branch", "--bond", 0.002, "--json")
    rows = result["rows"]
    assert result["folds"] >= 2
    assert [rows[0]["joins"], rows[-1]["joins"]] == [1, 1]
    assert all(abs(float(row["energy"]) - 0.4) < 1e-6 for row in rows)
    for end, expected in ((rows[0], "14 to 15"), (rows[-1], "12 to 13")):
        direct = asymkit.solve_full(end["bond"])
        assert expected in direct.found
        assert float(direct.F) == pytest.approx(float(end["F"]), abs=1e-7)
    join = next(k for k, row in enumerate(rows) if row["joins"] == 0)
    assert float(rows[join]["F"]) == pytest.approx(float(rows[join - 1]["F"]), abs=1e-5)


def test_a_branch_to_more_digits():
    rows = asymkit.branch(0.002, points=3, digits=20).rows
    assert len(rows) == 3
    assert all(
        matches(asymkit.solve_full(row["bond"], digits=25).F, row["F"]) and row["F"].digits == 20 for row in rows
    )


def test_a_branch_whose_energy_does_not_depend_on_the_bond_number():
    changed = asymkit.Equations(energy="theta^2/50")
    rows = asymkit.branch(0.002, energy=0.3, points=3, equations=changed).rows
    assert [float(row["energy"]) for row in rows] == pytest.approx([0.3] * 3)
