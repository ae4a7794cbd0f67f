"""The three verdicts, and what one check of a claim finds."""

from collections.abc import Iterable
from typing import NamedTuple

AGREES = "agrees"
DIFFERS = "differs"
UNDECIDED = "undecided"

IDENTICAL = "identical"
NUMERICAL = "numerical"
"""How a claim was found to agree: by exact algebra, or by evaluation."""


class Finding(NamedTuple):
    """A verdict, with its evidence as text."""

    verdict: str
    derived: str | None = None
    """The true equation or number."""
    difference: str | None = None
    """The claim less the truth, if they differ."""
    method: str | None = None
    """`IDENTICAL` or `NUMERICAL`, if it agrees."""
    digits: int | None = None
    """The significant digits that were checked, if it agrees numerically."""
    using: tuple[str, ...] = ()
    """The names of the other derived equations that were put in."""
    point: str | None = None
    """If it differs: a sentence that gives a point at which it fails, and what its sides are there."""
    edit: str | None = None
    """If it differs: the smallest change that was found to make it agree, in words."""
    mended: str | None = None
    """The claim with that change, as text."""
    reason: str | None = None
    """Why it is undecided."""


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
