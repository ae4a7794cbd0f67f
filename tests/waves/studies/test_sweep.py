import csv
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from distributed import LocalCluster

import asymkit
from asymkit import progress

CASES = [("model", {"points": 60}), ("model", {"points": 3, "digits": 20}), ("full", {"points": 4})]


@pytest.mark.parametrize(("problem", "choices"), CASES)
@pytest.mark.slow
def test_rows_do_not_depend_on_the_executor(problem, choices):
    def run(**how):
        return asymkit.sweep(problem, "0.001:0.002", **choices, **how).to_dict()

    expected = run()
    assert run(jobs=2) == expected
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, get_context("spawn")) as processes:
        assert run(executor=threads) == expected
        assert run(executor=processes) == expected


@pytest.mark.slow
def test_a_dask_cluster_on_loopback(cli):
    arguments = ("sweep", "model", "--bond", "0.001:0.002", "--points", 4, "--digits", 25, "--json")
    with LocalCluster(
        host="127.0.0.1",
        n_workers=1,
        threads_per_worker=2,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        assert cli(*arguments, "--scheduler", cluster.scheduler_address) == cli(*arguments)


def test_a_row_is_what_solve_gives_and_resonances_are_reported():
    result = asymkit.sweep("model", (0.00128, 0.00138), 3)
    assert result.rows[1]["Fbar"] == asymkit.solve_model(0.00133).Fbar
    assert [f"{bond:.4g}" for bond in result.resonances] == ["0.001299", "0.001364"]


def test_a_point_that_fails_is_recorded_and_the_sweep_goes_on(monkeypatch):
    monkeypatch.setattr("asymkit.waves.nonlinear.search._EFFORT", 3)
    rows = asymkit.sweep("full", 0.001, 3, energy="0.4:1.2").rows
    assert [row["status"] for row in rows] == ["ok", "failed", "refused"]
    assert rows[1]["F"] is None
    assert "no wave has the energy 1.2" in rows[2]["message"]


def test_an_interrupted_sweep_keeps_its_rows():
    def interrupt(task, done, total):
        if task == "sweep" and done == 2:
            raise KeyboardInterrupt

    with progress.listening(interrupt), pytest.raises(asymkit.SweepInterrupted) as stopped:
        asymkit.sweep("full", "0.0005:0.001", 9)
    assert len(stopped.value.finished.rows) == 2
    assert not stopped.value.finished.complete


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="reads /proc")
@pytest.mark.slow
def test_ctrl_c_leaves_a_whole_file_and_no_worker(tmp_path):
    command = ["sweep", "full", "--bond", "0.0005:0.001", "--points", "5000", "--jobs", "2", "--output", "rows.csv"]
    run = subprocess.Popen(
        [sys.executable, "-m", "asymkit", *command],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )

    def ticks(pid):
        with open(f"/proc/{pid}/stat") as status:
            return int(status.read().split()[13])

    def worked():
        """A worker's start costs no more than the command's own, so by now it has finished some rows."""
        with open(f"/proc/{run.pid}/task/{run.pid}/children") as listed:
            return any(ticks(child) > 2 * ticks(run.pid) for child in listed.read().split())

    deadline = time.monotonic() + 60
    while not worked() and time.monotonic() < deadline:
        time.sleep(0.1)
    os.killpg(run.pid, signal.SIGINT)
    message = run.communicate(timeout=60)[1]
    assert run.returncode == 130
    assert "Traceback" not in message
    assert [path.name for path in tmp_path.iterdir()] == ["rows.csv"]
    rows = list(csv.DictReader(line for line in (tmp_path / "rows.csv").read_text().splitlines() if line[0] != "#"))
    assert 0 < len(rows) < 5000
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


def test_the_warnings_of_rows_reach_standard_error(cli):
    output = cli("sweep", "model", "--bond", "0.0013:0.0014", "--points", 2)
    assert "Warning: 1 of 2 rows" in output
    assert "at B = 0.0013: the model's correction is not small" in output
