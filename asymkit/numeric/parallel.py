"""Running independent tasks here, in worker processes, or on any executor."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

from asymkit import progress
from asymkit.errors import ConvergenceError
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


def _start_worker() -> None:
    """The parent handles Ctrl-C, and a worker never outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A forked worker inherits the parent's handler, and must die at once when it is terminated.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    """A pool of workers, which are stopped in mid-task if the block fails or is interrupted."""
    # The pool does not list its workers, so they are told from the children that were there before it.
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown()


def run_tasks(tasks: Sequence[Callable[[], T]], done: dict[int, T], jobs: int, executor: Executor | None) -> None:
    """Put each task's result in `done`, under its index, as it finishes, so that an interruption loses none.

    The tasks run on `executor` if there is one, and otherwise in up to `jobs` processes. One job runs here.
    """
    workers = min(jobs, len(tasks))
    if executor is not None:
        _collect(tasks, done, executor, cancel=True)
    elif workers > 1:
        with _processes(workers) as pool:
            _collect(tasks, done, pool, cancel=False)
    else:
        for index, task in enumerate(tasks):
            progress.report("sweep", index, len(tasks))
            done[index] = task()


def _collect(tasks: Sequence[Callable[[], T]], done: dict[int, T], executor: Executor, cancel: bool) -> None:
    """Submit the tasks and gather their results.

    With `cancel`, those still waiting at a failure are withdrawn, as they must be from an executor that lives on.
    """
    indices = {}
    try:
        for index, task in enumerate(tasks):
            future = executor.submit(task)
            indices[future] = index
        for future in as_completed(indices):
            done[indices[future]] = future.result()
            progress.report("sweep", len(done), len(tasks))
    except BrokenExecutor as error:
        raise ConvergenceError("a worker process died, perhaps for lack of memory: use fewer jobs") from error
    finally:
        if cancel:
            for future in indices:
                future.cancel()
