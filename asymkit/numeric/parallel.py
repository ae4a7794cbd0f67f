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

T = TypeVar("T")

_turn = threading.RLock()


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Keep BLAS to one thread, so that its rounding is the same wherever a task runs.

    The setting belongs to the whole process, so threads take turns.
    """
    with _turn, _controller().limit(limits=1, user_api="blas"):
        yield


def _start_worker() -> None:
    """The parent handles Ctrl-C, and a worker never outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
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
    """Put each task's result in `done` as it finishes, so that an interruption loses none."""
    if executor is None and min(jobs, len(tasks)) > 1:
        with _processes(min(jobs, len(tasks))) as pool:
            _collect(tasks, done, pool, cancel=False)
    elif executor is not None:
        _collect(tasks, done, executor, cancel=True)
    else:
        for index, task in enumerate(tasks):
            progress.report("sweep", index, len(tasks))
            done[index] = task()


def _collect(tasks: Sequence[Callable[[], T]], done: dict[int, T], executor: Executor, cancel: bool) -> None:
    futures = {}
    try:
        for index, task in enumerate(tasks):
            futures[executor.submit(task)] = index
        for future in as_completed(futures):
            done[futures[future]] = future.result()
            progress.report("sweep", len(done), len(tasks))
    except BrokenExecutor as error:
        raise ConvergenceError("a worker process died, perhaps for lack of memory: use fewer jobs") from error
    finally:
        for future in futures if cancel else ():
            future.cancel()
