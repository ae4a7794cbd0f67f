"""What may have been meant by a name that is not known."""

import difflib
from collections.abc import Iterable

_SERIES_TERMS = 3
"""How many terms of each series may be suggested: q0, q1 and q2 are those that equations mostly use."""

_LONGEST_FACTOR = 11
"""The longest first factor that is looked for in a name. Like the next limit, it keeps a huge name cheap."""

_COMPARED = 40
"""How many characters of a name are compared with the known ones."""


def unknown_name(name: str, names: Iterable[str], series: Iterable[str], functions: Iterable[str]) -> str:
    """The message for `name`, given the known ones. It suggests a missing * or a likely spelling, if there is one."""
    message = f"unknown name {name!r}"
    symbols = list(names)
    for stem in series:
        symbols += [f"{stem}{k}" for k in range(_SERIES_TERMS)]

    # Two known names side by side, as in Bq0, are a product that lacks its sign.
    last_cut = min(len(name) - 1, _LONGEST_FACTOR)
    for cut in range(1, last_cut + 1):
        first = name[:cut]
        second = name[cut:]
        if first in symbols and second in symbols:
            return f"{message}: for a product write {first}*{second}"

    close = difflib.get_close_matches(name[:_COMPARED], [*symbols, *functions], n=1)
    if close:
        return f"{message}: did you mean {close[0]}?"
    return message
