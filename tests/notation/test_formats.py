import pytest

import asymkit
from asymkit.waves.derivation import steps

EULER = ("analyse", "eps*u' + u = 1/x", "--digits", 3, "--check-terms", 12)


@pytest.mark.parametrize(
    ("name", "format"),
    [("a.txt", "text"), ("a.TEX", "latex"), ("a.py", "python"), ("a.wl", "mathematica"), ("a.m", "matlab")],
)
def test_the_suffix_chooses_what_the_format_prints(cli, tmp_path, name, format):
    assert cli("derive", "singulant", "--output", tmp_path / name) == ""
    assert (tmp_path / name).read_text() == cli("derive", "singulant", "--format", format)


@pytest.mark.parametrize("name", ["package.m", "notes"])
@pytest.mark.parametrize("format", ["text", "mathematica"])
def test_a_format_wins_over_the_suffix(cli, tmp_path, name, format):
    cli("derive", "singulant", "--output", tmp_path / name, "--format", format)
    assert (tmp_path / name).read_text() == cli("derive", "singulant", "--format", format)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"output": "a.docx"}, "end its name in .txt, .tex"),
        ({"output": "missing/a.m"}, "there is no directory"),
        ({"output": "a.m", "format": "maple"}, "unknown format 'maple'"),
        ({"format": "latex"}, "that of the file `output`"),
    ],
)
def test_a_file_is_refused_before_the_work(options, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(steps, "derived_step")
    with pytest.raises(asymkit.InputError, match=cause):
        asymkit.derive(**options)
    assert not list(tmp_path.iterdir())


def test_an_analysis_is_written_as_a_report_or_as_data(cli, tmp_path):
    assert "Late terms" in cli(*EULER, "--output", tmp_path / "euler.wl")
    assert (tmp_path / "euler.wl").read_text() == cli(*EULER, "--format", "mathematica", "--output", tmp_path / "e.csv")
    assert "prefactor_re" in (tmp_path / "e.csv").read_text()
    assert ".mat, .txt" in cli(*EULER, "--output", tmp_path / "euler.cvs", "--format", "latex", status=2)
