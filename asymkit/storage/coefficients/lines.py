"""From the bytes of a text file to its lines, with plain characters and with comments set apart."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.coefficients.sheet import require_few_entries
from asymkit.storage.editors import lines_of

_PLAIN = str.maketrans(
    dict.fromkeys("−‐‑‒–—﹣", "-")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("×·⋅", "*")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
    | {"⁄": "/", "…": "...", "→": "->"}
    # The full-width forms of the ASCII characters. Unicode's own normal form would also read 10² as 102.
    | {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}
)

_SPECIAL_SPACE = "[\u00a0\u2009\u202f]"
_SPACE_BETWEEN_NUMBERS = re.compile(rf"\d{_SPECIAL_SPACE}(?!\d{{3}}(?!\d))\d")
_SPACE_IN_NUMBER = re.compile(rf"(?<=\d){_SPECIAL_SPACE}(?=\d)")

_SPREADSHEET_ERROR = (
    r"#(?:[A-ZÀ-Ü¡¿/0]{3,12}[!?]|N/?[AVDB]\b|#++\s*+(?:$|[,;\"|&#])|#{2,}+\s++[-+.\d]++(?!\s++[A-Za-z]{2}))"
)
"""Such as #NUM!, #DIV/0!, #N/A, and the ### of a narrow column. They start like comments, and are not."""

_COMMENT = re.compile(
    rf"(?:^|(?<=[\s,;]))(?:(?!{_SPREADSHEET_ERROR})(?:#|%(?=\W{0, 9}\w))|//(?!\s*\d))|^\s*(?:[!%]|//)"
)
_QUOTED = re.compile(r'"[^"]*+"')
_BROKEN_CELL = re.compile(
    r'^(?:[^"\n#]|"[^"\n]*+")*+(?<![^,;\t\n])"[^"\n]*+\n[^"]{0,1000}+"(?=[,;\t]|$).*', re.MULTILINE
)
_BLOCK_COMMENT = re.compile(r"\"[^\"\n]*+\"|\(\*.*?(?:\*\)|\Z)|/\*.*?(?:\*/|\Z)", re.DOTALL)
_DECORATION = re.compile(r"(?:```|~~~)\w*|[-=_+|: ]{3,}|\\(?:hline|(?:top|mid|bottom)rule|(?:begin|end)\{.*)|sep=.")
_STARTS_WITH_NUMBER = re.compile(r"[\s\"'(\[{+-]*+\.?\d")
_ITEM = re.compile(r"\d++(?:\.\d++)?(?:[eE][+-]?\d++)?|\w++|\S|\t")

_ITEMS_IN_AN_ENTRY = 6
"""Besides its number, an entry may have a sign, a name, quotes and a separator."""


class Line(NamedTuple):
    """A line's number in the file, its text, and any comment without the sign that starts it."""

    number: int
    text: str
    comment: str

    @property
    def place(self) -> str:
        return f"line {self.number}"


def plain(text: str) -> str:
    """The text with ASCII in place of typeset signs, quotes and digits."""
    return text.translate(_PLAIN)


def starts_with_number(text: str) -> bool:
    """Whether a digit comes first, after any signs, quotes and brackets."""
    return bool(_STARTS_WITH_NUMBER.match(text))


def read_lines(data: bytes) -> list[Line]:
    """Every line. The last is blank if the file ends with a line ending."""
    require_few_entries(max(data.count(b"\n"), data.count(b"\r")))
    text = plain("\n".join(_decoded(data)))
    if re.search(r"[\x00-\x08]", text):
        raise InputError("it is not text, nor a .npy, .npz or .mat file")
    items = islice(_ITEM.finditer(text), _ITEMS_IN_AN_ENTRY * (limits.SEQUENCE_ENTRIES + 1))
    require_few_entries(sum(1 for _ in items) // _ITEMS_IN_AN_ENTRY)
    if len(re.findall(r"^# name: ", text, re.MULTILINE)) > 1:
        raise InputError("it is Octave's text format, with several variables: save only one, or use save -v7")
    if not _SPACE_BETWEEN_NUMBERS.search(text):
        # Typesetting groups thousands with these spaces, but a web page may put them anywhere.
        text = _SPACE_IN_NUMBER.sub("", text)
    text = re.sub(_SPECIAL_SPACE, " ", text)
    text = _BLOCK_COMMENT.sub(_blanked, text)
    return _without_banners([_parted(number, line) for number, line in _joined(_with_whole_cells(text).split("\n"))])


def _decoded(data: bytes) -> list[str]:
    """The lines in any Unicode encoding, or in a code page. Which one matters only to a title."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if 0 not in data[:1] and even > len(data) // 4 > odd:
        # This is big-endian UTF-16 whose first character, such as a minus sign, does not show it.
        data = b"\xfe\xff" + data
    try:
        return lines_of(data, "it")
    except InputError:
        if even or odd:
            raise
    return lines_of(data.decode("cp1252", errors="replace").encode(), "it")


def _blanked(comment: re.Match[str]) -> str:
    """The line endings of a comment such as (* this *), so that later lines keep their numbers."""
    text = comment.group()
    # Text in quotes stays. So does a comment with no end, to be refused if it is among the terms.
    return "\n" * text.count("\n") if text.endswith(("*)", "*/")) else text


def _with_whole_cells(text: str) -> str:
    """A quoted cell of a spreadsheet may hold line endings. They move to the end of its row."""
    return _BROKEN_CELL.sub(lambda row: row.group().replace("\n", " ") + "\n" * row.group().count("\n"), text)


def _joined(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, with those joined that Mathematica and Maple break at a backslash."""
    pieces: list[str] = []
    for number, line in enumerate(lines, 1):
        end = line.rstrip()
        is_broken = end.endswith("\\") and not end.endswith("\\\\") and not _COMMENT.search(line)
        if is_broken and number < len(lines):
            pieces.append(end[:-1].lstrip() if pieces else end[:-1])
        else:
            # Mathematica's terminal starts each further line with ">".
            yield number - len(pieces), "".join(pieces) + (line.lstrip("> ") if pieces else line)
            pieces = []


def _parted(number: int, line: str) -> Line:
    """A line with its comment set apart. Rules and fences count as blank."""
    if _DECORATION.fullmatch(line.strip().strip('"')):
        return Line(number, "", "")
    # Text in quotes is masked, since JSON may have these signs in a string.
    start = _COMMENT.search(_QUOTED.sub(lambda text: "x" * len(text.group()), line))
    if not start:
        return Line(number, line if line.strip() else "", "")
    text = line[: start.start()].rstrip()
    return Line(number, text, line[start.start() :].lstrip("#%!/ \t"))


def _without_banners(lines: list[Line]) -> list[Line]:
    """Rows of # or * above the terms are a banner if words follow the first. Otherwise they may be lost terms."""
    first = next((place for place, line in enumerate(lines) if starts_with_number(line.text)), len(lines))
    rows = {place for place in range(first) if lines[place].text and not lines[place].text.strip("#* ")}
    following = set(range(min(rows, default=first), first)) - rows
    if not any(lines[place].text or lines[place].comment for place in following):
        return lines
    return [line._replace(text="") if place in rows else line for place, line in enumerate(lines)]
