"""A time limit for SymPy calls whose cost cannot be foreseen.

A watching thread asks the interpreter to raise an exception in the working one. Unlike an alarm signal, this
works in any thread and on any system. It takes effect only between Python instructions, so it cannot cut short
one long call of compiled code.
"""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

_REPEAT_SECONDS = 0.5
"""How long a block that is out of time has to stop, before it is interrupted again."""


class TimeLimitError(Exception):
    """The block ran out of time."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `TimeLimitError` from the block once it has run for `seconds`. Limits may be nested."""

    class Expired(BaseException):
        """Not an Exception, so that SymPy's own handlers let it pass; one class for each limit."""

    worker = ctypes.c_ulong(threading.get_ident())
    done = threading.Event()
    lock = threading.Lock()

    def watch() -> None:
        delay = seconds
        while not done.wait(delay):
            # The lock keeps the block from finishing between the test and the interruption.
            with lock:
                if not done.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(Expired))
            # Again, in case it was raised where Python ignores exceptions, as in a __del__ method.
            delay = _REPEAT_SECONDS

    threading.Thread(target=watch, daemon=True).start()
    try:
        try:
            yield
        finally:
            with lock:
                done.set()
    except Expired:
        # The interruption may have come inside the finally clause, before it stopped the watcher.
        done.set()
        raise TimeLimitError from None


def attempt(call: Callable[[], T], seconds: float) -> T | None:
    """The result of an optional SymPy call, or None if it fails or takes longer than `seconds`."""
    try:
        with time_limit(seconds):
            return call()
    except Exception:  # SymPy gives up in many ways, and none of them is the user's concern.
        return None
