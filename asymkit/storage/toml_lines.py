"""The line on which each key of a TOML file stands, which `tomllib` does not tell."""

import re
import tomllib
from collections.abc import Iterator

from asymkit.storage.escapes import STRING_OR_COMMENT

KeyLines = dict[tuple[str, ...], int]
"""The line, counted from 1, on which each key is first named. A key is the path to it from the top of the file."""

_TOKEN = re.compile(rf"{STRING_OR_COMMENT.pattern}|[\[\]{{}}=\n]")


def key_lines(text: str) -> KeyLines:
    r"""The lines of the tables and keys of valid TOML. The keys inside an inline table are left out.

    >>> key_lines("a = [\n1]\n[b]\n'c d'.e = 2")
    {('a',): 1, ('b',): 3, ('b', 'c d'): 4, ('b', 'c d', 'e'): 4}
    """
    lines: KeyLines = {}
    table: tuple[str, ...] = ()
    for line, head in _heads(text):
        if head.startswith("["):
            path = table = _path(head)
        else:
            path = table + _path(f"{head} = 0")
        for length in range(1, len(path) + 1):
            lines.setdefault(path[:length], line)
    return lines


def _heads(text: str) -> Iterator[tuple[int, str]]:
    """Each header of a table, and each key without its value, with its line."""
    line = 1
    depth = 0
    start = 0
    in_value = False
    for token in _TOKEN.finditer(text):
        sign = token[0]
        line += sign.count("\n")
        depth += (sign in "[{") - (sign in "]}")
        if depth > 0:
            continue
        if sign == "\n":
            start = token.end()
            in_value = False
        elif sign in "=]" and not in_value:
            yield line, text[start : token.end()].removesuffix("=").strip()
            in_value = True


def _path(statement: str) -> tuple[str, ...]:
    """The keys that one line of TOML names, with their quotes and escapes undone."""
    path = []
    table = tomllib.loads(statement)
    while isinstance(table, dict) and table:
        ((key, table),) = table.items()
        path.append(key)
    return tuple(path)
