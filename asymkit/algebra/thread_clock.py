"""The processor time of one thread, as a clock that another thread can read.

It stands still while the thread waits for a lock or for its turn, and while the program is suspended or the machine
sleeps. Python's `time.thread_time` is such a clock, but a thread can read only its own.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

Clock = Callable[[], float]
"""Seconds from an arbitrary start."""

_QUERY_LIMITED_INFORMATION = 0x0800
"""The right of access to a thread that GetThreadTimes needs, on Windows."""

_TICKS_PER_SECOND = 10**7
"""Windows counts in units of 100 ns."""

_BASIC_INFO = 3
_BASIC_INFO_LENGTH = 10
"""THREAD_BASIC_INFO in <mach/thread_info.h> on macOS, and the number of integers in its answer."""


def thread_clock() -> Clock:
    """The clock of the calling thread, which may be read as long as that thread lives.

    On a system that has none, it is the processor time of all the threads together.
    """
    try:
        if hasattr(time, "pthread_getcpuclockid"):
            clock: Clock = partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
        elif sys.platform == "win32":
            clock = partial(_on_windows, ctypes.WinDLL("kernel32"), threading.get_native_id())
        else:
            clock = partial(_on_macos, ctypes.CDLL(None), threading.get_ident())
        clock()
    except (OSError, AttributeError):
        return time.process_time
    return clock


def _on_windows(kernel: Any, native_id: int) -> float:
    # A handle is as wide as a pointer, and ctypes would cut it to an int.
    kernel.OpenThread.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(kernel.OpenThread(_QUERY_LIMITED_INFORMATION, False, native_id))
    times = [ctypes.c_uint64() for _ in range(4)]
    has_answered = kernel.GetThreadTimes(handle, *map(ctypes.pointer, times))
    kernel.CloseHandle(handle)
    if not has_answered:
        raise OSError("GetThreadTimes failed")
    _created, _ended, system, user = times
    return (system.value + user.value) / _TICKS_PER_SECOND


def _on_macos(library: Any, pthread: int) -> float:
    port = library.pthread_mach_thread_np(ctypes.c_void_p(pthread))
    info = (ctypes.c_int * _BASIC_INFO_LENGTH)()
    length = ctypes.c_uint(_BASIC_INFO_LENGTH)
    if library.thread_info(port, _BASIC_INFO, info, ctypes.pointer(length)):
        raise OSError("thread_info failed")
    user_seconds, user_microseconds, system_seconds, system_microseconds = info[:4]
    return float(user_seconds + system_seconds + (user_microseconds + system_microseconds) / 1e6)
