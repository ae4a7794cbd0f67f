"""A time limit for SymPy calls whose cost cannot be foreseen. It works in any thread and on any system."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


class TimeLimitError(Exception):
    """The block ran out of time."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `TimeLimitError` from the block once it has run for `seconds`. Limits may be nested."""

    class Expired(BaseException):
        """Not an Exception, so that SymPy's own handlers let it pass; one class for each limit."""

    thread, lock, done = ctypes.c_ulong(threading.get_ident()), threading.Lock(), threading.Event()

    def watch() -> None:
        delay = seconds
        while not done.wait(delay):
            with lock:
                if not done.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Expired))
            delay = 0.5  # Again, in case it was raised where Python ignores exceptions.

    threading.Thread(target=watch, daemon=True).start()
    try:
        try:
            yield
        finally:
            with lock:
                done.set()
    except Expired:
        done.set()
        raise TimeLimitError from None


def attempt(call: Callable[[], T], seconds: float) -> T | None:
    """The result of an optional SymPy call, or None if it fails or takes longer than `seconds`."""
    try:
        with time_limit(seconds):
            return call()
    except Exception:  # SymPy gives up in many ways, and none of them is the user's concern.
        return None
