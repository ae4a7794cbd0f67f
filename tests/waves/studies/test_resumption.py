import os
import pickle
import re
import signal
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

import asymkit
from asymkit import progress
from asymkit.numeric import workers
from asymkit.numeric.checked import CheckedReal
from asymkit.results import Frozen
from asymkit.waves.studies.resumption import stored_rows

COMMAND = ("sweep", "model", "--bond", "0.001:0.002", "--points", 200)
SWEEPS = {
    "model": {"problem": "model", "bond": "1e-9:0.002", "points": 60},
    "digits": {"problem": "model", "bond": "0.001:0.002", "points": 3, "digits": 20},
    "full": {"problem": "full", "bond": "0.001:0.002", "points": 3},
    "two ranges": {"problem": "model", "bond": "0.001:0.002", "points": 3, "steepness": "0.02:0.06"},
}


def after_one_task(action):
    def listen(task, done, total):
        if task == "sweep" and done == 1:
            action()

    return progress.listening(listen)


def interrupt():
    raise KeyboardInterrupt


def cut_short(**choices):
    with after_one_task(interrupt), pytest.raises(asymkit.SweepInterrupted) as stopped:
        asymkit.sweep(**choices)
    return stopped.value.finished


class Counting(ThreadPoolExecutor):
    count = 0

    def submit(self, task):
        self.count += len(task())
        return super().submit(task)


@pytest.mark.parametrize("name", SWEEPS)
def test_a_resumed_sweep_computes_only_the_rest_and_is_the_unbroken_one(name, tmp_path):
    whole = asymkit.sweep(**SWEEPS[name])
    part = cut_short(**SWEEPS[name])
    for source in (part, asymkit.save(part, tmp_path / "part.csv")):
        with Counting(1) as counting:
            resumed = asymkit.sweep(**SWEEPS[name], resume=source, executor=counting)
        assert resumed == whole
        assert resumed.to_dict() == whole.to_dict()
        assert counting.count == len(whole.rows) - len(part.rows) < len(whole.rows)


def test_rows_may_be_missing_anywhere():
    whole = asymkit.sweep(**SWEEPS["two ranges"])
    assert asymkit.sweep(**SWEEPS["two ranges"], resume=replace(whole, rows=whole.rows[1::2], complete=False)) == whole


@pytest.mark.parametrize("suffix", [".csv", ".npz", ".mat"])
@pytest.mark.parametrize("count", [0, 1, 4000])
def test_any_columns_and_inputs_come_back_from_a_file(tmp_path, suffix, count):
    inputs = {"equations": {"a": 'x, "y": \\ ; χ', "b": "c"}, "order": 2, "whole": True}
    row = {"text": "=1,\r'", "empty": "", "none": None, "n": 3, "B": Decimal("1.0E-7"), "part": Fraction(1, 3)}
    rows = [Frozen({**row, "F": CheckedReal(Fraction(-1, n + 3), 13)}) for n in range(count)]
    part = replace(asymkit.sweep("model", 0.002), inputs=inputs, rows=tuple(rows), complete=False)
    found = stored_rows(asymkit.save(part, tmp_path / f"part{suffix}"), inputs)
    assert (found, repr(found)) == (rows, repr(rows))


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_killed_worker_leaves_a_file_from_which_the_command_goes_on(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = workers._Pool._run
    started = []

    def kill_before_the_fourth_task(pool, task):
        started.append(task)
        if len(started) == 4:
            for worker in pool._workers:
                os.kill(worker.pid, signal.SIGKILL)
        return run(pool, task)

    with monkeypatch.context() as patch:
        patch.setattr(workers._Pool, "_run", kill_before_the_fourth_task)
        said = cli(*COMMAND, "--jobs", 2, "--output", "rows.csv", status=3)
    assert re.search("finished rows are in rows.csv.*--resume rows.csv\nError: .* killed by signal 9", said)
    assert cli(*COMMAND, "--resume", "rows.csv") == cli(*COMMAND, "--output", "whole.csv")
    assert (tmp_path / "rows.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()
    assert "already complete" in cli(*COMMAND, "--resume", "rows.csv", status=2)


def test_the_released_error_catches_a_death_and_carries_the_rows():
    def fail():
        raise ConnectionError("gone")

    with ThreadPoolExecutor(1) as threads, after_one_task(fail), pytest.raises(asymkit.ConvergenceError) as stopped:
        asymkit.sweep(**SWEEPS["model"], executor=threads)
    error = pickle.loads(pickle.dumps(stopped.value))
    assert error.finished.rows[:25] == asymkit.sweep(**SWEEPS["model"]).rows[:25]


def test_without_an_output_the_rows_go_to_a_temporary_file(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with after_one_task(interrupt):
        said = cli(*COMMAND, status=130)
    (path,) = tmp_path.iterdir()
    assert f"25 finished rows are in {path}" in said
    assert cli(*COMMAND, "--resume", path, "--json") == cli(*COMMAND, "--json")


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        ({"points": 61}, "points is 60 there, and 61 here"),
        ({"energy": 0.3}, "energy is 0.4 there, and 0.3 here"),
        ({"digits": 5}, "digits is not given there, and 5 here"),
        ({"order": 3}, "order is 2 there"),
        ({"problem": "full"}, "problem is model there"),
        ({"equations": asymkit.Equations(energy_unit=1)}, "equations is not given there"),
    ],
)
def test_a_different_sweep_is_refused_by_name(tmp_path, change, difference):
    part = cut_short(**SWEEPS["model"])
    with pytest.raises(asymkit.InputError, match=f"different sweep: .*{difference}"):
        asymkit.sweep(**SWEEPS["model"] | change, resume=part)
    with pytest.raises(asymkit.InputError, match=f"part.csv, which is of a different sweep: .*{difference}"):
        asymkit.sweep(**SWEEPS["model"] | change, resume=asymkit.save(part, tmp_path / "part.csv"))


def test_a_file_that_cannot_be_resumed_is_refused_and_left_alone(cli, tmp_path):
    part = cut_short(problem="model", bond="0.001:0.002", points=200)
    text = asymkit.save(part, tmp_path / "part.csv").read_text()
    fewer = replace(part, rows=tuple(Frozen({"bond": row["bond"]}) for row in part.rows))
    files = {
        "cut.csv": (re.sub(r'(# checkpoint: ".{400}).*', r'\1"', text), "checkpoint is damaged"),
        "bare.csv": (re.sub("# checkpoint.*\n", "", text), "no checkpoint"),
        "old.csv": (text.replace(asymkit.__version__, "0.0.1", 1), "no checkpoint from this version"),
        "fewer.csv": (asymkit.save(fewer, tmp_path / "fewer.csv").read_text(), "its columns are not"),
        "other.csv": ("a,b\n1,2\n", "not the file of a sweep"),
        "text.mat": (text, "damaged"),
        "text.npz": (text, "damaged"),
    }
    for name, (contents, cause) in files.items():
        (tmp_path / name).write_text(contents)
        assert re.search(f"{name}: .*{cause}", cli(*COMMAND, "--resume", tmp_path / name, status=2))
        assert (tmp_path / name).read_text() == contents
    assert "No such file" in cli(*COMMAND, "--resume", tmp_path / "missing.csv", status=2)
