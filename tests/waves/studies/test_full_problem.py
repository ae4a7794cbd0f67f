import csv
from dataclasses import replace

import numpy as np
import pytest
from scipy.io import loadmat

import asymkit


@pytest.fixture(scope="module")
def steep():
    return asymkit.sweep("full", "0.002:0.003", 3, energy=0.8)


@pytest.mark.slow
def test_a_row_is_the_wave_that_solve_gives_and_says_how_it_was_found(steep):
    for row in steep.rows:
        alone = asymkit.solve_full(row["bond"], energy=0.8)
        assert (str(row["F"]), row["found"]) == (str(alone.F), alone.found)
        assert row["message"] == " ".join(alone.warnings)


@pytest.mark.slow
def test_rows_that_need_a_survey_do_not_depend_on_the_jobs(steep):
    assert asymkit.sweep("full", "0.002:0.003", 3, energy=0.8, jobs=2).to_dict() == steep.to_dict()


@pytest.mark.parametrize("suffix", ["csv", "npz", "mat"])
def test_found_is_read_back_when_a_sweep_is_resumed(tmp_path, suffix):
    whole = asymkit.sweep("full", "0.001:0.002", 3)
    path = asymkit.save(replace(whole, rows=whole.rows[:2], complete=False), tmp_path / f"rows.{suffix}")
    resumed = asymkit.sweep("full", "0.001:0.002", 3, resume=path)
    assert [row["found"] for row in resumed.rows] == [row["found"] for row in whole.rows]


def test_found_is_written_as_text_and_is_empty_in_a_row_with_no_wave(tmp_path):
    result = asymkit.sweep("full", 0.002, 2, energy="0.4:1.2")
    expected = ["on the branch with 13 to 14 ripples, followed from its middle", ""]
    lines = asymkit.save(result, tmp_path / "rows.csv").read_text().splitlines()
    assert [row["found"] for row in csv.DictReader(line for line in lines if line[0] != "#")] == expected
    assert np.load(asymkit.save(result, tmp_path / "rows.npz"))["found"].tolist() == expected
    cells = loadmat(asymkit.save(result, tmp_path / "rows.mat"))["found"]
    assert ["".join(cell) for cell in cells[:, 0]] == expected


@pytest.mark.slow
@pytest.mark.parametrize(("energy", "points"), [(0.7, 14), (0.75, 4), (0.8, 7)])
def test_every_row_of_a_steep_sweep_has_a_wave(energy, points):
    rows = asymkit.sweep("full", "0.0005:0.003", points, energy=energy).rows
    assert [row["status"] for row in rows] == ["ok"] * points
    assert all(float(row["energy"]) == pytest.approx(energy, abs=1e-11) and row["steepness"] > 0.04 for row in rows)
