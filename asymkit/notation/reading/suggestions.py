"""What may have been meant by a name that is not known."""

import difflib
from collections.abc import Iterable

_SERIES_TERMS = 3
"""How many terms of each series may be suggested: q0, q1 and q2 are those that equations mostly use."""

_COMPARED = 40
"""How many characters of a name are compared with the known ones. It keeps a huge name cheap."""


def unknown_name(name: str, names: Iterable[str], series: Iterable[str], functions: Iterable[str]) -> str:
    """The message for `name`, given the known ones. It suggests a likely spelling, if there is one."""
    if name == "pm":
        return "± stands for two equations: write each, or give the sign a name under [names], as '\\pm' = \"a\""
    message = f"unknown name {name[:_COMPARED]!r}"
    symbols = list(names)
    for stem in series:
        symbols += [f"{stem}{k}" for k in range(_SERIES_TERMS)]

    close = difflib.get_close_matches(name[:_COMPARED], [*symbols, *functions], n=1)
    if close:
        return f"{message}: did you mean {close[0]}?"
    return message
