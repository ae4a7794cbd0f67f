"""A time limit for SymPy calls whose cost cannot be foreseen.

The time is the processor time of the working thread. So other programs, other threads and Ctrl-Z use none of it. A
slower processor still gets less done, and so whatever a limit cuts short is told to the user.

A watching thread asks the interpreter to raise an exception in the working one. Unlike an alarm signal, this
works in any thread and on any system. It takes effect only between Python instructions, so it cannot cut short
one long call of compiled code.
"""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from asymkit.algebra.cuts import record_cut
from asymkit.algebra.thread_clock import thread_clock

T = TypeVar("T")

_REPEAT_SECONDS = 0.5
"""How long a block that is out of time has to stop, before it is interrupted again."""

_LEAST_WAIT = 0.02
"""Between two looks at the clock, lest the watcher spin beside a thread that stalls just short of its limit."""


class TimeLimitError(Exception):
    """The block ran out of time. The message names the limit, as in "the time limit (3 s of processor time)"."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `TimeLimitError` from the block once it has worked for `seconds`. Limits may be nested."""

    class Expired(BaseException):
        """Not an Exception, so that SymPy's own handlers let it pass; one class for each limit."""

    worker = ctypes.c_ulong(threading.get_ident())
    clock = thread_clock()
    deadline = clock() + seconds
    done = threading.Event()
    lock = threading.Lock()

    def watch() -> None:
        # A thread's clock runs no faster than the one on the wall, so it is safe to sleep for the time that is left.
        delay = seconds
        while not done.wait(delay):
            # The lock keeps the block from finishing between the test and the interruption.
            with lock:
                if done.is_set():
                    return
                left = deadline - clock()
                if left <= 0:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(Expired))
            # It is repeated, in case it was raised where Python ignores exceptions, as in a __del__ method.
            delay = max(left, _LEAST_WAIT) if left > 0 else _REPEAT_SECONDS

    try:
        try:
            threading.Thread(target=watch, daemon=True).start()
            yield
        finally:
            with lock:
                done.set()
    except Expired:
        # The interruption may have come inside the finally clause, before it stopped the watcher.
        done.set()
        raise TimeLimitError(f"the time limit ({seconds:g} s of processor time)") from None


def attempt(call: Callable[[], T], seconds: float, sought: str) -> T | None:
    """The result of an optional SymPy call, or None if it fails or takes longer than `seconds`.

    In the second case a cut is recorded, which names what was `sought`.
    """
    try:
        with time_limit(seconds):
            return call()
    except TimeLimitError as limit:
        record_cut(f"The search for {sought} was given up at {limit}.")
        return None
    except Exception:  # SymPy gives up in many ways, and none of them is the user's concern.
        return None
