"""Reading the TOML files that users type, however their editor saved them."""

import codecs
import difflib
import os
import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from asymkit import limits
from asymkit.errors import InputError

FORMAT = 1
"""The version of claims and problem files. A file without a `format` key has version 1."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAFE_IN_WINDOWS = "‘’“”„–—\u00a0"
"""Characters that every Windows code page keeps at the same bytes."""


def _decoded(data: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 0 in data[:4]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise InputError(f"{name} is not a text file, or is cut short: save it as UTF-8") from None
    text = data.decode("cp1252", errors="replace")
    for number, line in enumerate(text.splitlines(), 1):
        # A Greek letter in one code page is an accented one in another, so only comments may hold them.
        if any(not c.isascii() and c not in _SAFE_IN_WINDOWS + "²·" for c in line.partition("#")[0]):
            raise InputError(
                f"{name}, line {number}: the file is not UTF-8, and its code page cannot be told: save it as UTF-8"
            )
    return text


def _straightened(line: str) -> str:
    """Curly quotes round a value become straight ones. Those inside it are primes, and stay."""
    line = re.sub(r"^[\s\u200b]+|(?<==)[\u00a0\u202f]+|[\u00a0\u202f]+(?==)|[\u00a0\u202f]+$", " ", line)
    line = re.sub(r"^([^=#\"']*=\s*)[−–](?=[0-9.])", r"\1-", line)
    if re.match(r"[^=#]*=\s*[\"']", line):
        return line
    line = re.sub(r"[“„”«]([^“„]*?)[”“»\"](?=\s*(?:[,}\]#=]|$))", r'"\1"', line)
    line = re.sub(r"(=\s*)‘(.*)’(?=\s*(?:#|$))", r'\1"\2"', line)
    # Bare numbers that TOML lacks, such as .4 and 1/750, and 0,4, which gets its own message later.
    return re.sub(
        r"^([^=#]*=\s*)([+-]?(?:[0-9]*\.?[0-9]+/[0-9]+|\.[0-9]+(?:[eE][+-]?[0-9]+)?|[0-9]+\.|[0-9]+,[0-9]+))(?=\s*(?:#|$))",
        r'\1"\2"',
        line,
    )


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A file's contents. A bare decimal stays text, so that it is exact and keeps its trailing zeros."""
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.FILE_BYTES} bytes")
    lines = re.split(r"\r\r\n|\r\n|\r|\n", _decoded(data, str(path)).lstrip("\ufeff").rstrip("\x1a\x00"))
    if any(len(line) > limits.EXPRESSION_CHARACTERS + 1000 for line in lines):
        raise InputError(f"{path} has a line longer than the limit of {limits.EXPRESSION_CHARACTERS} characters")
    try:
        return _parsed(lines)
    except tomllib.TOMLDecodeError:
        pass
    try:
        return _parsed([_straightened(line) if len(line) < 5000 else line for line in lines])
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. An equation needs straight double quotes") from None


def _parsed(lines: list[str]) -> dict[str, Any]:
    try:
        contents = tomllib.loads("\n".join(lines), parse_float=lambda text: text.replace("_", ""))
    except RecursionError:
        raise InputError(f"the file is nested deeper than the limit of {limits.NESTING}") from None
    except ValueError as error:
        if isinstance(error, tomllib.TOMLDecodeError):
            raise
        raise InputError(
            f"a number in the file is longer than the limit of {limits.NUMBER_CHARACTERS} characters"
        ) from None
    if (version := contents.pop("format", FORMAT)) != FORMAT:
        raise InputError(f"the file has format {version!r}, and this release reads format {FORMAT}: upgrade asymkit")
    return contents


def check_keys(table: Any, allowed: Collection[str], place: str) -> Mapping[str, Any]:
    """Refuse a key that would otherwise be ignored."""
    if not isinstance(table, Mapping):
        raise InputError(f"{place} must be a table of keys and values")
    for key in table:
        if key not in allowed:
            close = difflib.get_close_matches(str(key)[:40].lower(), allowed, 1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(allowed)}"
            raise InputError(f"unknown key {key!r} in {place}: {hint}")
    return table
