"""Threads take turns with what libraries keep for the whole process: precision, BLAS threads, Matplotlib's state.

There is one lock for all of them, so that no two threads can each hold what the other waits for.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.RLock()


@contextmanager
def own_turn() -> Iterator[None]:
    """Keep asymkit's other threads out of those settings, within a block or a decorated function. Turns may nest."""
    with _lock:
        yield
