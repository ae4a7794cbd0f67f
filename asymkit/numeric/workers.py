"""Worker processes, each a new interpreter that is sent pickled tasks through a pipe of its own.

`ProcessPoolExecutor` either forks, which can deadlock beside threads, or runs the caller's script again in every
worker, which needs a main guard. It also allows only 61 workers on Windows, and cannot say how one of them died.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any

from asymkit.errors import WorkerError

_PROGRAM = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
from asymkit.numeric.workers import serve
serve()
"""
"""A worker leaves Ctrl-C to its parent, and imports from where its parent does."""


@contextmanager
def processes(count: int) -> Iterator[Executor]:
    """An executor with `count` workers, which are stopped when the block ends, if need be in mid-task."""
    with ExitStack() as stack:
        # What workers print is kept apart, to explain a failure in one line and without a traceback.
        log = stack.enter_context(tempfile.TemporaryFile("a+b"))
        pool = stack.enter_context(_Pool(count, log))
        # This comes before the pool's own exit, which waits for the tasks that are under way.
        stack.callback(pool.stop)
        for _ in range(count):
            pool.start_worker()
        yield pool


class _Pool(ThreadPoolExecutor):
    """Each thread hands a task to an idle worker, and waits for its answer."""

    def __init__(self, count: int, log: IO[bytes]) -> None:
        super().__init__(count)
        self._log = log
        self._workers: list[Any] = []
        self._idle: SimpleQueue[Any] = SimpleQueue()

    def start_worker(self) -> None:
        command = [sys.executable, "-P", "-c", _PROGRAM, *map(str, sys.path)]
        # Tasks keep BLAS to one thread, so a worker need not start any.
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        pipe = subprocess.PIPE
        try:
            worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._log, env=environment)
        except OSError as error:
            raise WorkerError(f"a worker process could not be started ({error.strerror}): use fewer jobs") from error
        self._workers.append(worker)
        self._idle.put(worker)

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        return super().submit(self._run, partial(task, *arguments, **keywords))

    def _run(self, task: Callable[[], Any]) -> Any:
        message = pickle.dumps(task)
        worker = self._idle.get()
        try:
            # Bytes within a pickle, so that the thread which reads them has nothing to import.
            pickle.dump(message, worker.stdin)
            worker.stdin.flush()
            return pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerError(self._fate(worker)) from None
        finally:
            self._idle.put(worker)

    def _fate(self, worker: Any) -> str:
        """What ended a worker whose pipe has broken."""
        # One that is still alive must stop too. That does not change the status of one that is already dying.
        worker.kill()
        status = worker.wait()
        if status < 0:
            hint = ", as happens when memory runs out (fewer jobs need less)" if -status == signal.SIGKILL else ""
            return f"a worker process was killed by signal {-status}{hint}"
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").strip().splitlines()
        return f"a worker process ended with status {status}" + (f" ({lines[-1]})" if lines else "")

    def stop(self) -> None:
        self.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.kill()
        self.shutdown()
        for worker in self._workers:
            # Closing tries to send what is left of a task.
            with suppress(OSError):
                worker.stdin.close()
            worker.stdout.close()
            worker.wait()


def serve() -> None:
    """The life of a worker: answer each task on standard input, until that closes or a task fails."""
    # Anything that a task prints goes to the log, and not among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    messages: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(messages,), daemon=True).start()
    try:
        while True:
            task = pickle.loads(messages.get())
            answers.write(pickle.dumps(task()))
            answers.flush()
    except BaseException as error:
        print(repr(error), file=sys.stderr, flush=True)
    finally:
        # An orderly exit would wait for standard input, which the other thread holds.
        os._exit(1)


def _listen(messages: SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent ends, however that happens, and so a worker never outlives it."""
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)
