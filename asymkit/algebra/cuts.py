"""A record of the work that a limit cut short, so that a result can say what it lacks."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from asymkit.errors import AsymkitError

_records: ContextVar[tuple[list[str], ...]] = ContextVar("records", default=())
"""One for each `recording_cuts` block that is open. Each thread has its own."""


def record_cut(sentence: str) -> None:
    """Tell every open record, once, what was cut short and by which limit."""
    for record in _records.get():
        if sentence not in record:
            record.append(sentence)


@contextmanager
def recording_cuts() -> Iterator[list[str]]:
    """Gives a list that gains a sentence for each cut within the block.

    A cut may be the true cause of a refusal, so the sentences are added to the message of any that leaves the block.
    """
    record: list[str] = []
    token = _records.set((*_records.get(), record))
    try:
        yield record
    except AsymkitError as error:
        unsaid = [sentence for sentence in record if sentence not in str(error)]
        if unsaid:
            error.args = ("\n".join([str(error), *unsaid]),)
        raise
    finally:
        _records.reset(token)
