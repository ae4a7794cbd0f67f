import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, as_completed
from functools import partial
from multiprocessing import get_context

import pytest

from asymkit.errors import WorkerError
from asymkit.numeric.parallel import run_tasks

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")

SCRIPT = """
import concurrent.futures, multiprocessing, os, threading
from functools import partial
from asymkit.errors import WorkerError
from asymkit.numeric.parallel import run_tasks

print("started", flush=True)
os.fork = None
multiprocessing.set_start_method("spawn", force=True)
threading.Thread(target=threading.Event().wait, daemon=True).start()
done = {}
tasks = [partial(abs, -1), partial(print, "noise", flush=True)]
"""


def run_script(folder, ending):
    (folder / "script.py").write_text(SCRIPT + ending)
    return subprocess.run([sys.executable, "script.py"], cwd=folder, capture_output=True, text=True, timeout=120)


def test_jobs_need_neither_a_fork_nor_a_main_guard(tmp_path):
    run = run_script(tmp_path, "run_tasks(tasks, done, 2, None); print(sorted(done.items()))")
    assert (run.stdout, run.stderr) == ("started\n[(0, 1), (1, None)]\n", "")


def test_a_missing_guard_is_named_when_the_callers_own_pool_needs_one(tmp_path):
    run = run_script(tmp_path, "run_tasks(tasks, done, 1, concurrent.futures.ProcessPoolExecutor(1))")
    assert "may lack the guard `if __name__ == '__main__':`" in run.stderr.partition("died before any")[2]


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_death_in_the_callers_own_pool_keeps_what_was_done(monkeypatch):
    done = {}
    spawn = get_context("spawn")
    # The worker waits until all is submitted: Python 3.11's pool has a race of its own if it breaks during `submit`.
    submitted = spawn.Event()

    def gathered(futures):
        submitted.set()
        return as_completed(futures)

    monkeypatch.setattr("asymkit.numeric.parallel.as_completed", gathered)
    with ProcessPoolExecutor(1, spawn, submitted.wait) as pool, pytest.raises(WorkerError, match="process died"):
        run_tasks([int, partial(os._exit, 1), *[int] * 5000], done, 1, pool)
    assert done == {0: 0}


@pytest.mark.slow
def test_more_workers_than_windows_allows_in_a_pool(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    done = {}
    run_tasks([os.getpid] * 62, done, 62, None)
    assert len(set(done.values())) == 62


@posix
@pytest.mark.parametrize(
    ("death", "message"),
    [
        (partial(signal.raise_signal, 9), "killed by signal 9, as happens when memory runs out"),
        (partial(signal.raise_signal, 15), "killed by signal 15$"),
        (partial(os._exit, 7), "ended with status 7$"),
        (partial(bytearray, 2**62), "status 1 .MemoryError"),
    ],
)
def test_a_death_is_named_and_stops_the_other_workers(death, message):
    with pytest.raises(WorkerError, match=message):
        run_tasks([partial(time.sleep, 3600), death], {}, 2, None)


def test_results_that_arrive_before_a_failure_is_seen_are_kept():
    class Failing(Executor):
        def submit(self, task):
            future = Future()
            future.set_result(task())
            return future

    done = {}
    with pytest.raises(WorkerError, match="failed with ValueError"):
        run_tasks([partial(int, "1"), partial(int, "one")], done, 1, Failing())
    assert done == {0: 1}


@posix
def test_a_worker_ends_in_mid_task_when_its_parent_is_killed(tmp_path):
    # The worker opens a pipe, whose reader sees the end only when the worker is gone.
    os.mkfifo(tmp_path / "alive")
    task = 'partial(exec, \'import time; held = open("alive", "w"); time.sleep(3600)\')'
    (tmp_path / "script.py").write_text(SCRIPT + f"run_tasks([{task}, int], done, 2, None)")
    with subprocess.Popen([sys.executable, "script.py"], cwd=tmp_path) as parent, (tmp_path / "alive").open() as alive:
        parent.kill()
        assert alive.read() == ""
