"""The three verdicts, and what one check of a claim finds."""

from collections.abc import Iterable
from typing import NamedTuple

AGREES = "agrees"
DIFFERS = "differs"
UNDECIDED = "undecided"


class Finding(NamedTuple):
    """A verdict, with its evidence as text."""

    verdict: str
    derived: str | None = None
    """The true equation or number."""
    difference: str | None = None
    """The claim less the truth, if they differ."""


def jointly(verdicts: Iterable[str]) -> str:
    """The verdict on a claim that must hold in every part. It looks no further than the first part that differs.

    >>> jointly([AGREES, UNDECIDED]), jointly([UNDECIDED, DIFFERS])
    ('undecided', 'differs')
    """
    seen = set()
    for verdict in verdicts:
        if verdict == DIFFERS:
            return DIFFERS
        seen.add(verdict)
    return AGREES if seen == {AGREES} else UNDECIDED
