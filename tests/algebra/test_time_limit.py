import time

import pytest

from asymkit.algebra.time_limit import TimeLimitError, attempt, time_limit


def forever():
    while True:
        try:
            time.sleep(0.001)
        except Exception:
            continue


def test_a_time_limit_stops_code_that_swallows_exceptions_and_limits_nest():
    assert attempt(forever, 0.05) is None
    with pytest.raises(TimeLimitError), time_limit(0.05):
        attempt(forever, 60)
