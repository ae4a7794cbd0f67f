import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

import asymkit
from asymkit.algebra.cuts import recording_cuts
from asymkit.algebra.time_limit import TimeLimitError, attempt, time_limit
from asymkit.numeric.precision import working_precision

TINY = 0.05


def forever():
    while True:
        try:
            sum(range(1000))
        except Exception:
            continue


def test_a_time_limit_stops_code_that_swallows_exceptions_and_limits_nest():
    assert attempt(forever, TINY, "an end") is None
    with pytest.raises(TimeLimitError, match=r"0\.05 s of processor time"), time_limit(TINY):
        attempt(forever, 60, "an end")


def test_only_the_clock_of_the_thread_counts(monkeypatch):
    """As under Ctrl-Z, the watcher wakes again and again to find that no work has been done."""
    looks = count()
    enough = threading.Event()

    def stopped_clock():
        if next(looks) > 3:
            enough.set()
        return 7.0

    monkeypatch.setattr("asymkit.algebra.time_limit.thread_clock", lambda: stopped_clock)
    with time_limit(0.001):
        enough.wait()


def test_waiting_for_the_precision_while_another_thread_works_is_not_counted():
    started = threading.Event()

    def waits():
        with time_limit(TINY):
            started.set()
            with working_precision(30):
                return "finished"

    with ThreadPoolExecutor(1) as pool:
        with working_precision(20):
            waiting = pool.submit(waits)
            started.wait()
            end = time.thread_time() + 3 * TINY
            while time.thread_time() < end:
                pass
        assert waiting.result() == "finished"


def test_each_thread_records_its_own_cuts():
    def gives_up():
        with recording_cuts() as cuts:
            attempt(forever, TINY, "an end")
            return cuts

    with recording_cuts() as own, ThreadPoolExecutor(1) as pool:
        theirs = pool.submit(gives_up).result()
    assert theirs == ["The search for an end was given up at the time limit (0.05 s of processor time)."]
    assert own == []


def test_a_failure_is_no_cut():
    with recording_cuts() as cuts:
        assert attempt(lambda: 1 / 0, 60, "a quotient") is None
    assert cuts == []


def test_a_refusal_names_the_cuts_before_it_once():
    with pytest.raises(asymkit.UnsupportedError) as refusal, recording_cuts(), recording_cuts():
        attempt(forever, TINY, "an end")
        raise asymkit.UnsupportedError("there is no end")
    cause, cut = str(refusal.value).splitlines()
    assert cause == "there is no end"
    assert "time limit" in cut
