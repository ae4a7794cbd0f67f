"""The clocks of Windows and macOS are read from stand-ins for their system libraries."""

import ctypes
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from asymkit.algebra.thread_clock import thread_clock


def test_another_thread_reads_the_time_of_this_one():
    clock = thread_clock()
    with ThreadPoolExecutor(1) as pool:
        before = time.thread_time()
        reading = pool.submit(clock).result()
        after = time.thread_time()
    # Some systems round to a tick of their scheduler.
    assert before - 0.02 <= reading <= after + 0.02


@pytest.fixture
def system(monkeypatch):
    def pretend(platform, **functions):
        monkeypatch.delattr(time, "pthread_getcpuclockid", raising=False)
        monkeypatch.setattr(sys, "platform", platform)
        for loader in ("WinDLL", "CDLL"):
            monkeypatch.setattr(ctypes, loader, lambda name: SimpleNamespace(**functions), raising=False)

    return pretend


def test_windows(system):
    wide_handle = 2**40
    closed = []

    def times(handle, created, ended, kernel, user):
        kernel[0] = 5_000_000
        user[0] = 6_000_000_000
        return handle.value == wide_handle

    system("win32", OpenThread=lambda *_: wide_handle, GetThreadTimes=times, CloseHandle=closed.append)
    clock = thread_clock()
    closed.clear()
    assert clock() == 600.5
    assert len(closed) == 1


def test_macos(system):
    def info(port, flavour, answer, length):
        answer[:4] = [2, 250_000, 1, 500_000]
        return 0

    system("darwin", pthread_mach_thread_np=lambda _: 1, thread_info=info)
    assert thread_clock()() == 3.75


def test_a_system_with_no_clock_for_a_thread_has_that_of_the_process(system):
    system("emscripten")
    assert thread_clock() is time.process_time
