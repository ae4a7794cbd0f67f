"""Reading the TOML files that users type, however their editor saved them."""

import difflib
import os
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.editors import lines_of, straightened
from asymkit.storage.escapes import with_latex_kept
from asymkit.storage.toml_lines import KeyLines, key_lines

FORMAT = 1
"""The version of claims and problem files. A file without a `format` key has version 1."""

_LONGEST_LINE = limits.EXPRESSION_CHARACTERS + 1000
"""The longest expression, with room for its key and a comment."""

_LONGEST_REPAIR = 5000
"""A line this long is not straightened, because the patterns backtrack and their cost grows faster than the line."""

_LONGEST_MISSPELLING = 40
"""Characters of an unknown name that are compared with the known ones, so that the search stays cheap."""


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A file's contents. A bare decimal stays text, so that it is exact and keeps its trailing zeros."""
    _, contents = _read(path)
    return contents


def read_toml_with_lines(path: str | os.PathLike[str]) -> tuple[dict[str, Any], KeyLines]:
    """A file's contents, and the line of each key."""
    text, contents = _read(path)
    return contents, key_lines(text)


def _read(path: str | os.PathLike[str]) -> tuple[str, dict[str, Any]]:
    """A file as valid TOML, line for line, and its contents."""
    lines = lines_of(bytes_of(path, limits.FILE_BYTES), str(path))
    if any(len(line) > _LONGEST_LINE for line in lines):
        raise InputError(f"{path} has a line longer than the limit of {limits.EXPRESSION_CHARACTERS} characters")
    try:
        return _parsed(lines)
    except tomllib.TOMLDecodeError:
        # Repairs come second, so that they can never change the meaning of a valid file.
        repaired = [straightened(line) if len(line) < _LONGEST_REPAIR else line for line in lines]
    try:
        return _parsed(repaired)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. An equation needs straight double quotes") from None


def bytes_of(path: str | os.PathLike[str], limit: int) -> bytes:
    """A whole file, if it is within the `limit`."""
    try:
        with Path(path).open("rb") as stream:
            # A pipe or a device has no size to ask for, so read one byte too many.
            data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except ValueError as error:  # The name holds a character that no path can.
        raise InputError(f"cannot read {path}: {error}") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit} bytes")
    return data


def _parsed(lines: list[str]) -> tuple[str, dict[str, Any]]:
    """The text, and its contents without their `format`. Only an error of syntax is left as a `TOMLDecodeError`."""
    text = with_latex_kept("\n".join(lines))
    try:
        contents = tomllib.loads(text, parse_float=_decimal_as_text)
    except RecursionError:
        raise InputError(f"the file is nested deeper than the limit of {limits.NESTING}") from None
    except tomllib.TOMLDecodeError:  # It is a ValueError too, and must not be taken for the next.
        raise
    except ValueError:  # Python refuses to convert a very long integer.
        raise InputError(
            f"a number in the file is longer than the limit of {limits.NUMBER_CHARACTERS} characters"
        ) from None
    version = contents.pop("format", FORMAT)
    if version != FORMAT:
        raise InputError(f"the file has format {version!r}, and this release reads format {FORMAT}: upgrade asymkit")
    return text, contents


def _decimal_as_text(typed: str) -> str:
    """Without the underscores that TOML allows between digits."""
    return typed.replace("_", "")


def check_keys(table: Any, allowed: Collection[str], place: str) -> Mapping[str, Any]:
    """Return `table`, or refuse a key that would otherwise be ignored. The refusal calls the table `place`."""
    if not isinstance(table, Mapping):
        raise InputError(f"{place} must be a table of keys and values")
    for key in table:
        if key not in allowed:
            meant = closest(str(key).lower(), allowed)
            hint = f"did you mean {meant}?" if meant else f"the keys are {', '.join(allowed)}"
            raise InputError(f"unknown key {key!r} in {place}: {hint}")
    return table


def closest(name: str, known: Collection[str]) -> str | None:
    """The known name of which `name` may be a misspelling."""
    matches = difflib.get_close_matches(name[:_LONGEST_MISSPELLING], known, n=1)
    return matches[0] if matches else None
