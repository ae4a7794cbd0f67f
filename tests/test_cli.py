import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import loadmat

import asymkit
from asymkit.files import whole_file, write_table

WAVE = {"F", "energy", "steepness", "q_crest", "q_trough", "modes", "residual"}
MODEL = {"F", "Fbar", "qbar_trough", "q_trough", "modes", "residual"}


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("constants G F0 --bond 1/750", {"G", "F0"}),
        ("derive singulant inner", {"singulant", "inner"}),
        ("solve stokes --energy .4", WAVE),
        ("solve model --bond 1e-3", MODEL),
        ("solve full --bond 0.002 --steepness 0.05", WAVE),
        ("sweep model --bond 0.001:0.002 --points 2", {"rows", "resonances"}),
        ("ripples full --bond 0.002 --digits 3", {"leading", "corrected", "measured", "sin_G"}),
        ("series model --terms 4", {"F", "q_crest", "q_trough", "Delta", "alpha", "delta"}),
        ("analyze eps*u'+u=1/x", {"late_terms"}),
        ("verify --list --order 3", {"equations", "constants", "symbols"}),
    ],
)
def test_json_keys_and_plain_output(cli, command, keys):
    assert keys | {"version", "inputs"} <= set(cli(*command.split(), "--json"))
    assert len(cli(*command.split()).splitlines()) >= 2


def test_json_numbers_are_text(cli):
    assert cli("constants", "gamma", "F0", "--digits", 5, "--json")["gamma"] == "4/5"
    (entry,) = cli("analyse", "-eps*u' - u = -1/x", "--at", "2*i", "--digits", 3, "--json")["late_terms"]
    assert (entry["chi"], entry["gamma"]) == ({"re": "0", "im": "2.00"}, "1.00")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (
            "constants --energy 1.1",
            "no wave has the energy 1.1: it must be from 1e-10 up to the maximum over all Stokes waves, 1.0192",
        ),
        ("constants lambda_ratio --energy 1e999", "no wave has the energy"),
        ("constants --energy 0", "no wave has the energy 0"),
        ("constants --energy 0,4", "write decimals with a point"),
        ("constants --energy nan", "not a number"),
        ("constants --energy 0.4 --steepness 0.1", "not both"),
        ("constants --digits 1000000", "from 1 to 500"),
        ("constants --digits 0", "from 1 to 500"),
        ("constants --order 31", "from 2 to 30"),
        ("constants G", "--bond"),
        ("constants F9", "choose from F0"),
        ("solve stokes --steepness 0.15", "to 0.141"),
        ("solve model --bond -1", "must be positive"),
        ("solve model --bond 1e-9", "too short to resolve: for this wave it must be from 0.0000078 to 0.066"),
        ("solve model --bond 1e-999", "too short to resolve"),
        ("solve model --bond 0.5", "highest derivative vanishes"),
        ("solve model --bond 0.001 --steepness 0.14", "too steep"),
        ("solve full --bond 1e-7", "too short to resolve"),
        ("ripples full --bond 0.00004", "must be at least"),
        ("sweep model --bond 0.002:0.001", "from low to high"),
        ("sweep model --bond 1e-900:1e-800 --points 2", "no point was solved"),
        ("sweep model --bond 0.001:0.002 --points 1e9", "from 1 to 100000"),
        ("sweep model --bond 0.001:0.002 --energy 0.1:0.2 --points 1000", "from 1 to 100000"),
        ("series --terms 100000", "from 1 to 300"),
        ("derive --order half", "from 2 to 30"),
        ("solve stokes --output wave.txt", ".csv, .npz, .mat"),
        ("solve stokes --plot nowhere/wave.png", "no directory"),
    ],
)
def test_refusals_name_the_cause_and_the_range(cli, command, message):
    assert message in cli(*command.split(), status=2)


@pytest.mark.parametrize("command", ["solve stokes --digits 500", "series --terms 300"])
def test_accuracy_that_needs_too_many_modes_is_refused(cli, command):
    assert "the limit is 65536" in cli(*command.split(), "--steepness", 0.141, status=3)


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="sets resource limits")
@pytest.mark.parametrize("command", ["constants --digits 1e999", "analyse eps*u'+u=(1+x)^(10^10)", "verify /dev/zero"])
def test_refusals_fit_under_a_cap_on_memory_and_time(command):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    run = subprocess.run(
        [sys.executable, "-m", "asymkit", *command.split()], capture_output=True, text=True, preexec_fn=cap
    )
    assert run.returncode == 2
    assert "Traceback" not in run.stderr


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


@pytest.mark.parametrize(
    ("command", "suffix"),
    [
        ("solve stokes", "svg"),
        ("sweep model --bond 0.001:0.002 --points 50", "png"),
        ("sweep full --bond 0.002 --energy 0.1:1.2 --points 3", "png"),
        ("branch --bond 0.002 --points 5", "pdf"),
        ("ripples model --bond 0.002 --digits 3", "png"),
        ("series --terms 8", "png"),
        ("series model --terms 8 --bond 0.002", "png"),
        ("analyse eps*u'+u=1/x", "png"),
        ("analyse eps*u'+u=exp(x)", "png"),
    ],
)
def test_plots_and_data(cli, tmp_path, command, suffix):
    cli(*command.split(), "--plot", tmp_path / f"plot.{suffix}", "--output", tmp_path / "data.mat")
    assert b'"inputs"' in (tmp_path / f"plot.{suffix}").read_bytes()
    assert loadmat(tmp_path / "data.mat")["version"][0] == asymkit.__version__
    assert len(list(tmp_path.iterdir())) == 2


def test_a_file_is_written_whole_or_not_at_all(tmp_path):
    target = tmp_path / "old.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(target) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_text_in_a_csv_file_stays_text(tmp_path):
    write_table(tmp_path / "t.csv", {"id": ["=1+1", "a\nb"], "x": [-1.5, None]}, {"title": "x\n,=cmd()"})
    rows = list(csv.reader((tmp_path / "t.csv").read_text().splitlines(keepends=True)))
    assert rows[2:] == [["id", "x"], ["'=1+1", "-1.5"], ["a\nb", ""]]
    assert len(rows[1]) == 1


def test_help_loads_no_heavy_library():
    code = "import sys, asymkit.cli.main; print({'numpy', 'sympy', 'mpmath', 'flint', 'rich'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
