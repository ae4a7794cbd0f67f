"""Running independent tasks here, in worker processes, or on any executor."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from asymkit import progress
from asymkit.errors import WorkerError
from asymkit.numeric.workers import processes
from asymkit.turns import own_turn

T = TypeVar("T")


@cache
def _controller() -> ThreadpoolController:
    """Made once, because it searches all the loaded libraries."""
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep BLAS to one thread, so that its rounding is the same wherever a task runs.

    The setting belongs to the whole process, so threads take turns.
    """
    with own_turn(), _controller().limit(limits=1, user_api="blas"):
        yield


def run_tasks(tasks: Sequence[Callable[[], T]], done: dict[int, T], jobs: int, executor: Executor | None) -> None:
    """Put each task's result in `done`, under its index, as it finishes, so that an interruption loses none.

    The tasks run on `executor` if there is one, and otherwise in up to `jobs` processes. One job runs here.
    Raises `WorkerError` if a task cannot be finished, for lack of memory or because what was running it failed.
    """
    workers = min(jobs, len(tasks))
    if executor is not None:
        _collect(tasks, done, executor)
    elif workers > 1:
        with processes(workers) as pool:
            _collect(tasks, done, pool)
    else:
        for index, task in enumerate(tasks):
            progress.report("sweep", index, len(tasks))
            try:
                done[index] = task()
            except MemoryError as error:
                raise WorkerError("the memory ran out") from error


def _collect(tasks: Sequence[Callable[[], T]], done: dict[int, T], executor: Executor) -> None:
    """Submit the tasks and gather their results. Those still waiting at a failure are withdrawn."""
    indices = {}
    is_broken = False
    try:
        for index, task in enumerate(tasks):
            future = executor.submit(task)
            indices[future] = index
        for future in as_completed(indices):
            done[indices[future]] = future.result()
            progress.report("sweep", len(done), len(tasks))
    except WorkerError:
        raise
    except Exception as error:  # Each kind of executor has its own exceptions for a death.
        is_broken = isinstance(error, BrokenExecutor)
        raise WorkerError(_cause(error, executor, any_done=bool(done))) from error
    finally:
        for future, index in indices.items():
            # A broken pool is failing its own futures, and in Python 3.11 it crashes on one that has been cancelled.
            if not is_broken:
                future.cancel()
            # Others may have finished since the failure, or while tasks were still being submitted.
            if future.done() and not future.cancelled() and future.exception() is None:
                done[index] = future.result()


def _cause(error: Exception, executor: Executor, any_done: bool) -> str:
    """What an exception from the caller's executor means, in a line."""
    # By its name, since Dask may not be installed.
    if type(error).__name__ == "KilledWorker":
        return "Dask gave up after one task had been on several workers that died, perhaps for lack of memory"
    if isinstance(error, CancelledError):
        return "the executor cancelled a task, as Dask does when its scheduler is lost or restarted"
    if not isinstance(error, BrokenExecutor):
        first_line = str(error).partition("\n")[0]
        return f"the executor failed with {type(error).__name__}: {first_line}".removesuffix(": ")
    if isinstance(executor, ProcessPoolExecutor) and not any_done:
        return (
            "a worker process died before any had answered: unless it was killed, the script may lack "
            "the guard `if __name__ == '__main__':`, which a pool needs if it does not fork"
        )
    return "a worker process died, perhaps for lack of memory"
