"""A Dask cluster as an executor, which fails where Dask itself would wait for ever."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any

from asymkit.errors import InputError, WorkerError

_CONNECTING_SECONDS = 5
"""The wait for a Dask scheduler. It is short, so that a mistyped address soon shows."""

_WORKER_SECONDS = 60
"""The wait for its first worker, which may still be starting. The refusal calls this a minute."""

_RESTART_SECONDS = 20
"""The wait for another worker once all are gone. Dask restarts one in a few seconds, if it does so at all."""

_POLL_SECONDS = 1
"""How often the scheduler is asked for its workers."""


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """An executor for the Dask scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install asymkit with its extra, as asymkit[dask]") from None
    with _without_logs():
        try:
            client = Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
        except (OSError, ValueError, TimeoutError) as error:
            raise InputError(f"no Dask scheduler could be reached at {address}: {error}") from None
        with client:
            try:
                client.wait_for_workers(1, timeout=_WORKER_SECONDS)
            except (OSError, TimeoutError):
                raise InputError(f"the Dask scheduler at {address} has had no worker for a minute") from None
            with _Watched(client) as executor:
                yield executor


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask, Tornado and asyncio each log a traceback for a lost connection, which the command reports in a line."""
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)


class _Watched(Executor):
    """Passes tasks to Dask, and fails those that are left if the cluster loses its scheduler or all its workers."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._futures: list[Future[Any]] = []
        self._loss: WorkerError | None = None
        self._closed = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future = self._executor.submit(task, *arguments, **keywords)
        self._futures.append(future)
        if self._loss:
            raise self._loss
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed.set()

    def _watch(self) -> None:
        cause = self._wait_for_loss()
        if cause is None:
            return
        self._loss = WorkerError(cause)
        for future in self._futures:
            with suppress(InvalidStateError):  # It has finished.
                future.set_exception(self._loss)

    def _wait_for_loss(self) -> str | None:
        """What was lost, or None if the executor is shut down first."""
        # Looks are counted, and not seconds, so that Ctrl-Z uses up none of the wait.
        empty_looks = 0
        while not self._closed.wait(_POLL_SECONDS):
            try:
                empty_looks = 0 if self._client.nthreads() else empty_looks + 1
            except Exception:  # Which one depends on how far the client has come in closing itself.
                return "the connection to the Dask scheduler was lost"
            if empty_looks * _POLL_SECONDS > _RESTART_SECONDS:
                return f"every Dask worker has died or left, and none came back within {_RESTART_SECONDS} seconds"
        return None
