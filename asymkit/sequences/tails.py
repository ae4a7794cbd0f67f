"""Tails that rounding has ruined.

An unstable computation loses digits as it goes, though its terms print as long as ever. The sign of that is surprise:
how badly each term is foretold by those just before it. In a sound sequence the surprise falls as n grows.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from asymkit.errors import FitError
from asymkit.sequences.estimates import Measured
from asymkit.sequences.terms import Terms

T = TypeVar("T")

_MOST_PROBES = 200
"""The surprise of a longer sequence is looked at in only this many places."""

_SMOOTHING = 4
"""The greatest of this many successive surprises is taken, since any one may be small by chance."""

_RISE = 1000
"""A surprise this many times the least before it is a break."""

_CLEAR = 10
"""The head of a sequence contradicts the whole if they differ by this many times the sum of their errors."""


def sound_length(positions: range, surprise: Callable[[int], Any]) -> int | None:
    """How many terms come before the surprise begins its first great rise. None if there is no such rise."""
    probes = positions[:: len(positions) // _MOST_PROBES + 1]
    surprises = [surprise(k) for k in probes]
    least = length = None
    for end in range(_SMOOTHING, len(probes) + 1):
        level = max(surprises[end - _SMOOTHING : end])
        if least is None or level < least:
            least, length = level, probes[end - _SMOOTHING] + 1
        elif level > _RISE * least:
            return length
    return None


def from_sound_terms(data: Terms, length: int | None, fit: Callable[[Terms], T], key: Callable[[T], Measured]) -> T:
    """The better of the fits to all the terms and to the first `length`, judged by the value that `key` picks out."""
    if length is None:
        return fit(data)
    try:
        head = fit(data.part(slice(length)))
    except FitError:
        return fit(data)
    try:
        whole = fit(data)
    except FitError:
        return head
    early, late = key(head), key(whole)
    if float(abs(early.value - late.value) / _CLEAR) > early.error + late.error:
        raise FitError(
            f"the terms up to n = {data.indices[length - 1]} and the later ones disagree: if rounding has ruined the "
            f"tail, give only the first {length} terms, or compute them in more precision"
        )
    return head if early.error < late.error else whole
