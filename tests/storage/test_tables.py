import csv
import json

import numpy as np
from scipy.io import loadmat

from asymkit.storage.tables import WRITERS, write_table


def test_every_data_format_holds_the_same_profile_and_its_inputs(cli, tmp_path):
    for suffix in ("csv", "npz", "mat"):
        cli("solve", "model", "--bond", 0.00133, "--digits", 20, "--output", tmp_path / f"wave.{suffix}")
    lines = (tmp_path / "wave.csv").read_text().splitlines()
    rows = list(csv.DictReader(line for line in lines if line[0] != "#"))
    arrays, matlab = np.load(tmp_path / "wave.npz"), loadmat(tmp_path / "wave.mat", squeeze_me=True)
    assert '# bond: "0.00133"' in lines
    assert json.loads(str(arrays["inputs"]))["bond"] == json.loads(matlab["inputs"])["bond"] == "0.00133"
    assert matlab["Fbar_text"] == "2.5650893939113534211e-5"
    for name in ("phi", "x", "y", "q", "theta", "qbar"):
        assert [float(row[name]) for row in rows] == arrays[name].tolist() == matlab[name].tolist()


def test_text_in_a_csv_file_stays_text(tmp_path):
    write_table(tmp_path / "t.csv", {"id": ["=1+1", "a\nb"], "x": [-1.5, None]}, {"title": "x\n,=cmd()"})
    rows = list(csv.reader((tmp_path / "t.csv").read_text().splitlines(keepends=True)))
    assert rows[2:] == [["id", "x"], ["'=1+1", "-1.5"], ["a\nb", ""]]
    assert len(rows[1]) == 1


def test_a_new_format_is_one_function_and_one_entry(cli, tmp_path, monkeypatch):
    def write_names(path, data):
        path.write_text(" ".join(data.columns))

    monkeypatch.setitem(WRITERS, ".names", write_names)
    cli("solve", "stokes", "--digits", 3, "--output", tmp_path / "wave.names")
    assert (tmp_path / "wave.names").read_text() == "phi x y q theta"


def test_no_text_splits_a_row_or_starts_a_comment(tmp_path):
    texts = ["a\rb", "a\r\nb", 'a,"b"', "#a", ""]
    write_table(tmp_path / "t.csv", {"id": texts}, {})
    with (tmp_path / "t.csv").open(newline="") as stream:
        rows = list(csv.reader(line for line in stream if not line.startswith("#")))
    assert rows == [[text] for text in ["id", *texts]]
