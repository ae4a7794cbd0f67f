import os
import subprocess
import sys
from functools import partial

import pytest
from distributed import LocalCluster

from asymkit import progress
from asymkit.cli import cluster as connection
from asymkit.errors import WorkerError
from asymkit.numeric.parallel import run_tasks

pytestmark = pytest.mark.slow

COMMAND = ("sweep", "full", "--bond", "0.0005:0.001", "--points", 60)


@pytest.fixture
def local():
    """A scheduler on loopback, with one worker that nothing restarts."""
    settings = {"dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", n_workers=0, dashboard_address=None, scheduler_kwargs=settings) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        options = [
            "--host=127.0.0.1",
            "--nthreads=1",
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address=127.0.0.1:0",
        ]
        with subprocess.Popen(command + options) as worker:
            yield cluster, worker
            worker.kill()


def test_the_death_of_the_last_worker_leaves_rows_that_can_be_resumed(cli, local, tmp_path, monkeypatch):
    cluster, worker = local
    monkeypatch.setattr(connection, "_RESTART_SECONDS", 1)
    with progress.listening(lambda task, done, _: worker.kill() if (task, done) == ("sweep", 1) else None):
        said = cli(*COMMAND, "--scheduler", cluster.scheduler_address, "--output", tmp_path / "rows.csv", status=3)
    assert "every Dask worker has died" in said
    assert cli(*COMMAND, "--resume", tmp_path / "rows.csv", "--json") == cli(*COMMAND, "--json")


def test_a_task_that_dask_gives_up_is_named(local):
    cluster, _ = local
    cluster.scheduler.allowed_failures = 0
    with connection.cluster(cluster.scheduler_address) as executor, pytest.raises(WorkerError, match="Dask gave up"):
        run_tasks([partial(os._exit, 1)], {}, 1, executor)
