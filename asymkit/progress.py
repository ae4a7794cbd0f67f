"""Long work says what it is doing here; whoever wants to show it listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int | None, int | None], None]
"""Called with the task, the steps that are done and the steps in all. A count is None if it is not known."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(task: str, done: int | None = None, total: int | None = None) -> None:
    """Tell the listener, if there is one, how far `task` has come."""
    listener = _listener.get()
    if listener is not None:
        listener(task, done, total)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send reports to `listener` within the block; None silences them."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
