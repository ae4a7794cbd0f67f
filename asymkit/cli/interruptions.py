"""Ctrl-C, and the SIGTERM with which a batch system stops a job. Only the main thread can handle either."""

import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType
from typing import Any

INTERRUPTED = 130
"""The exit status after Ctrl-C, as shells report it: 128 + SIGINT."""

_REPEAT_SECONDS = 1
"""A signal this soon after another is the same request, as when a launcher passes on the one that both were sent."""


def leave_at_once_if_interrupted() -> None:
    """For the time before a command and after it, when there is nothing to tidy up."""
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _leave)


def _leave(*_: Any) -> None:
    try:
        os.write(2, b"Interrupted.\n")
    finally:
        os._exit(INTERRUPTED)


def interruptible() -> AbstractContextManager[None]:
    """Within the block either signal raises `KeyboardInterrupt`, once any import that is under way has ended.

    Libraries that are interrupted as they load print a traceback, or report a broken installation, or carry on.
    """
    caller = sys._getframe(1)
    last = -math.inf

    def interrupt(_: int, frame: FrameType | None) -> None:
        nonlocal last
        if time.monotonic() - last < _REPEAT_SECONDS:
            return
        last = time.monotonic()
        importing = _outermost_import(frame, caller)
        if importing is None:
            raise KeyboardInterrupt

        def raise_on_return(frame: FrameType, event: str, _: Any) -> None:
            if frame is importing and event == "return":
                raise KeyboardInterrupt  # This also removes the hook.

        sys.setprofile(raise_on_return)

    return _handled_by(interrupt)


def _outermost_import(frame: FrameType | None, caller: FrameType) -> FrameType | None:
    """The first call of Python's import machinery on the way from `caller` to `frame`."""
    found = None
    while frame is not None and frame is not caller:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            found = frame
        frame = frame.f_back
    return found


def uninterrupted() -> AbstractContextManager[None]:
    """Ignore both signals within the block, as when it saves what a first interruption has left."""
    return _handled_by(signal.SIG_IGN)


@contextmanager
def _handled_by(handler: Any) -> Iterator[None]:
    before = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            # A shell starts a job in the background with Ctrl-C ignored, and so it stays.
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                before[number] = signal.signal(number, handler)
    try:
        yield
    finally:
        for number, earlier in before.items():
            signal.signal(number, earlier)
