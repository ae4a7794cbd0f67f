"""The values of ε that a user asks for."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.inputs import brief, exact, spelled

_DECIMAL_WITH_COMMA = re.compile(r"\s*0?,[0-9]+(?:[eE][+-]?[0-9]+)?\s*")
"""Such as 0,05. No list starts with 0, so this is one number, mistyped."""


def values_of_eps(given: Any) -> tuple[Fraction, ...]:
    """From a number, a sequence or an array. Text may list several, with commas. One that is repeated counts once.

    >>> [str(eps) for eps in values_of_eps([0.1, "1/20, 0.04"])]
    ['1/10', '1/20', '1/25']
    """
    typed = list(islice(_items(given), limits.EPS_VALUES + 1))
    if not typed:
        raise InputError("eps is an empty list: give at least one value")
    if len(typed) > limits.EPS_VALUES:
        raise InputError(f"eps may list at most {limits.EPS_VALUES} values")
    values = [exact(item, "eps") for item in typed]
    for eps in values:
        if eps <= 0:
            raise InputError(f"eps must be positive, not {brief(eps)}")
        if not limits.LEAST_EPS <= eps <= limits.GREATEST_EPS:
            raise InputError(f"eps must be from {spelled(limits.LEAST_EPS)} to {limits.GREATEST_EPS}, not {brief(eps)}")
    return tuple(dict.fromkeys(values))


def _items(given: Any) -> Iterator[Any]:
    if getattr(given, "ndim", None) == 0:
        given = given[()]  # The number in an array of no dimensions.
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    for item in given if is_list else [given]:
        if isinstance(item, str) and not _DECIMAL_WITH_COMMA.fullmatch(item):
            yield from item.split(",", limits.EPS_VALUES)
        else:
            yield item


def typed_values(values: Sequence[Fraction]) -> str | list[str] | None:
    """As they would be typed, for the record of a result."""
    texts = [spelled(eps) for eps in values]
    return texts[0] if len(texts) == 1 else texts or None
