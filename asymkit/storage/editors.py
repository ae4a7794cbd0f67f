"""Undoing what editors do to typed text: their encodings, line endings, curly quotes and special spaces."""

import codecs
import re

from asymkit.errors import InputError

_UTF8 = "utf-8-sig"

_BYTE_ORDER_MARKS = {
    # UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

_SAFE_IN_WINDOWS = "‘’“”„–—\u00a0²·"
"""Characters whose bytes are taken to mean the same in any Windows code page."""

_DEPENDS_ON_CODE_PAGE = re.compile(f"[^\x00-\x7f{_SAFE_IN_WINDOWS}]")

UNKNOWN = "\N{REPLACEMENT CHARACTER}"

_LINE_ENDING = re.compile(r"\r\r\n|\r\n|\r|\n")

_SPECIAL_SPACES = re.compile(
    r"^[\s\u200b]+"  # in the indent
    r"|(?<==)[\u00a0\u202f]+"  # after an equals sign
    r"|[\u00a0\u202f]+(?==)"  # before one
    r"|[\u00a0\u202f]+$"  # at the end of the line
)
_DASH_BEFORE_NUMBER = re.compile(r"^([^=#\"']*=\s*)[−–](?=[0-9.])")
_STRAIGHT_QUOTED_VALUE = re.compile(r"[^=#]*=\s*[\"']")
_CURLY_DOUBLE_QUOTES = re.compile(r"[“„”«]([^“„]*?)[”“»\"](?=\s*(?:[,}\]#=]|$))")
_CURLY_SINGLE_QUOTES = re.compile(r"(=\s*)‘(.*)’(?=\s*(?:#|$))")
_NUMBER_THAT_TOML_LACKS = re.compile(
    r"^([^=#]*=\s*)([+-]?(?:"
    r"[0-9]*\.?[0-9]+/[0-9]+"  # 1/750
    r"|\.[0-9]+(?:[eE][+-]?[0-9]+)?"  # .4
    r"|[0-9]+\."  # 4.
    r"|[0-9]+,[0-9]+"  # 0,4, which is refused later with a message of its own
    r"))(?=\s*(?:#|$))"
)


def lines_of(data: bytes, name: str, *, has_prose: bool = False) -> list[str]:
    """The lines of the file called `name`, whatever its encoding and its line endings.

    A character whose meaning depends on an unknown code page is refused, or becomes `UNKNOWN` if the file `has_prose`.
    """
    text = _decoded(data, name, has_prose)
    # A second byte-order mark may stand at the start, and Ctrl-Z or padding at the end.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    return _LINE_ENDING.split(text)


def _decoded(data: bytes, name: str, has_prose: bool) -> str:
    encoding = _encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != _UTF8:
            raise InputError(f"{name} is not a text file, or is cut short: save it as UTF-8") from None
    if has_prose:
        return _DEPENDS_ON_CODE_PAGE.sub(UNKNOWN, data.decode("cp1252", errors="replace"))
    return _from_code_page(data, name)


def _encoding(data: bytes) -> str:
    """The Unicode encoding that the first bytes suggest."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero bytes that pad ASCII characters.
    if 0 in data[:4]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return _UTF8


def _from_code_page(data: bytes, name: str) -> str:
    """Text in a Windows code page, unless it matters which one."""
    text = data.decode("cp1252", errors="replace")
    for number, line in enumerate(text.splitlines(), 1):
        # A Greek letter in one code page is an accented one in another, so only comments may hold them.
        before_comment = line.partition("#")[0]
        if _DEPENDS_ON_CODE_PAGE.search(before_comment):
            raise InputError(
                f"{name}, line {number}: the file is not UTF-8, and its code page cannot be told: save it as UTF-8"
            )
    return text


def straightened(line: str) -> str:
    """A line of TOML with straight quotes round its value. Curly quotes inside the value are primes, and stay.

    >>> print(straightened("singulant = “chi’ = 1”"))
    singulant = "chi’ = 1"
    >>> print(straightened("bond = 1/750"))
    bond = "1/750"
    """
    line = _SPECIAL_SPACES.sub(" ", line)
    line = _DASH_BEFORE_NUMBER.sub(r"\1-", line)
    if _STRAIGHT_QUOTED_VALUE.match(line):
        return line
    line = _CURLY_DOUBLE_QUOTES.sub(r'"\1"', line)
    line = _CURLY_SINGLE_QUOTES.sub(r'\1"\2"', line)
    return _NUMBER_THAT_TOML_LACKS.sub(r'\1"\2"', line)
