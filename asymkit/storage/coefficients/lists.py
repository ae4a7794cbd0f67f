"""Lists in brackets, as JSON, Python, Mathematica, MATLAB, Maple, Julia and R write them.

One reader serves them all, since they differ only in punctuation. Unlike `json`, it keeps the line of each number.
"""

import json
import re
from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.coefficients.delimited import split_at_spaces
from asymkit.storage.coefficients.indices import counts_up
from asymkit.storage.coefficients.lines import Line, plain, starts_with_number
from asymkit.storage.coefficients.sheet import Cell, quoted

Tree = Cell | list["Tree"] | dict[str, "Tree"]

_CLOSING = {"(": ")", "[": "]", "{": "}", "<|": "|>"}

_MAKER = r"(?:\w++\.)?(?:(?:as)?array|Array|[Mm]atrix|[Vv]ector|[Ll]ist|tensor|Series|c|(?:sym|vpa)(?=\(\[))"
"""Functions that make a list."""

_NAME = r"\s*+(?:(?:Out\[\d++\](?://\w++)?|%\d++|(?P<name>[A-Za-z_][\w.]*+))\s*+(?::=|=|:|<-)\s*+)?"
_OPENING = rf"(?:{_MAKER}(?=[(\[]))?(?:[(\[{{]|<\|)"

_START = re.compile(
    rf"{_NAME}(?=(?:{_MAKER}[(\[]|<\||[\[{{]|\((?=[^()]*+\(|[^(),]*+,|\s*+$))"  # a bracket that is not a number's,
    r"(?!\s*+(?:-[\])]|(?!I\b)[A-Za-z]\w*+[ ,\])}](?! ?:))))"  # nor that of a title or a unit
)
_ASSIGNMENT = re.compile(_NAME)
_LIST = re.compile(_OPENING)
_TOKEN = re.compile(r"\"(?:[^\"\\\n]|\\.)*+\"|'[^'\n]*+'|->|=>|\|>|[^][(){}\"',;:\n|=-]++|.", re.DOTALL)
_SPACE = re.compile(r"\s*+")
_AFTER_LIST = re.compile(r"(?:\.?')?[\s,;:]*+")
_OPTION = re.compile(r"(?:dtype|shape) ?=")
_NUMPY_COMPLEX = re.compile(r"(\.\d*+) ++(?=[+-][\d.]++(?:e[+-]\d++)?j)")
"""NumPy pads a real part with spaces, as in 1.  +2.5j."""


def first_list(lines: Sequence[Line]) -> int | None:
    """Which line starts a list, if one does before any row of a table."""
    for place, line in enumerate(lines):
        if _START.match(line.text):
            return place
        if starts_with_number(line.text) and not re.search(r"[A-Za-z]{3}", line.text):
            break
    return None


def tree_of(lines: Sequence[Line]) -> Tree:
    """The lists in these lines: by name if they are assigned to names, and otherwise in turn."""
    return _Reader(lines).whole()


def _unquoted(text: str) -> str:
    """What a string holds, with JSON's escapes undone. Other text stays as it is."""
    if text.startswith('"'):
        with suppress(ValueError):
            return plain(json.loads(text))
    return re.sub(r"^'(.*)'$", r"\1", text)


def _is_folded(rows: Sequence[Sequence[Tree]], has_name: bool) -> bool:
    """Whether rows with no commas are one vector, as NumPy prints it. A matrix is named, indexed or narrow."""
    if has_name or not rows or len(rows[0]) <= 2:
        return False
    top, side = ([cell.content for cell in edge if isinstance(cell, Cell)] for edge in (rows[0], [r[0] for r in rows]))
    return not counts_up(side) and not (len(rows) == 2 and counts_up(top))


class _Reader:
    """Reads by recursive descent. Whatever is not punctuation stays text."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        # Dots at the end of a line continue it in MATLAB.
        texts = [re.sub(r"\.\.\.$", " ", line.text.rstrip() + "\n").replace(" \n", " ") for line in lines]
        self._text = "".join(texts)
        self._starts = list(accumulate(map(len, texts), initial=0))[:-1]
        self._at = 0
        self._is_assigned = False

    def whole(self) -> Tree:
        named: dict[str, Tree] = {}
        unnamed: list[Tree] = []
        while self._at < len(self._text):
            place = self._place()
            name = self._take(_ASSIGNMENT)["name"]
            if not _LIST.match(self._text, self._at):
                rest = self._text[self._at :].partition("\n")[0]
                raise InputError(f"{self._place()}: {quoted(rest)} follows the list: remove it, or put # before it")
            if name in named:
                raise InputError(f"{place}: {quoted(name)} is given twice: keep one")
            self._is_assigned = bool(name)
            tree = self._list(depth=1)
            if name:
                named[name] = tree
            else:
                unnamed.append(tree)
            self._take(_AFTER_LIST)
        if named:
            return named | {f"list {number}": tree for number, tree in enumerate(unnamed, 1)}
        return unnamed

    def _place(self) -> str:
        return self._lines[bisect_right(self._starts, self._at) - 1].place

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        match = pattern.match(self._text, self._at)
        if not match:
            raise InputError(f"{self._place()}: the list is not closed, so the file seems cut short")
        self._at = match.end()
        return match

    def _list(self, depth: int) -> Tree:
        """What lies between the bracket here and its partner."""
        self._check(depth)
        opening = self._take(_LIST).group()
        closing = _CLOSING.get(opening) or _CLOSING[opening[-1]]
        rows: list[list[Tree]] = [[]]
        keyed: dict[str, Tree] = {}
        separators: set[str] = set()
        while True:
            # Only in square brackets may spaces part the entries and line endings the rows, as in MATLAB.
            entries, end = self._entry(depth, spaced=opening == "[")
            if end in (":", "->", "=>"):
                key = self._key(entries, keyed)
                entries, end = self._entry(depth, spaced=False)
                keyed[key] = entries[0] if entries else Cell("", self._place())
            elif entries or end != ",":
                rows[-1] += entries
            else:
                rows[-1].append(Cell("", self._place()))
            if end == closing:
                return self._finished(rows, keyed, separators)
            if end not in (",", ";", "\n"):
                raise InputError(f"{self._place()}: {quoted(end)} stands where a comma or {closing!r} should")
            separators.add(end)
            if end != ",":
                rows.append([])

    def _check(self, depth: int) -> None:
        if depth > limits.NESTING:
            raise InputError(f"{self._place()}: brackets are nested deeper than the limit of {limits.NESTING}")

    def _key(self, entries: list[Tree], keyed: dict[str, Tree]) -> str:
        if len(entries) != 1 or not isinstance(entries[0], Cell):
            raise InputError(f"{self._place()}: a colon or an arrow follows something that is no key")
        if entries[0].content in keyed:
            raise entries[0].refusal("is a key twice: keep one")
        return str(entries[0].content)

    def _finished(self, rows: list[list[Tree]], keyed: dict[str, Tree], separators: set[str]) -> Tree:
        rows = [row for row in rows if row]
        if keyed and rows:
            raise InputError(f"{self._place()}: the list has entries with keys and without: write out every term")
        if keyed:
            return keyed
        is_folded = separators == {"\n"} and _is_folded(rows, self._is_assigned)
        if len(rows) > 1 and not is_folded and any(len(row) > 1 for row in rows):
            return list(rows)
        entries = [entry for row in rows for entry in row]
        ends_in_dots = entries and isinstance(entries[-1], Cell) and entries[-1].content == "..."
        return entries[:-1] if ends_in_dots else entries

    def _entry(self, depth: int, spaced: bool) -> tuple[list[Tree], str]:
        """A list, or the text up to the next punctuation, as its entries; and that punctuation."""
        self._take(_SPACE)
        place = self._place()
        if self._starts_list(depth):
            inner = self._list(depth + 1)
            self._take(_SPACE)
            return [inner], "," if _LIST.match(self._text, self._at) else self._take(_TOKEN).group()
        pieces: list[str] = []
        while True:
            token = self._take(_TOKEN).group()
            if token in _CLOSING:
                pieces.append(token + self._enclosed(depth + 1)[0])
            elif token == "\n" and not (spaced and self._ends_row(pieces)):
                pieces.append(" ")
            elif token in (",", ";", "\n", ":", "->", "=>", *_CLOSING.values()):
                break
            else:
                pieces.append(token)
        text = "".join(pieces).strip()
        if not text or _OPTION.match(text):
            return [], ";" if text and token == "," else token
        if not spaced and re.match(r"[^\"']*?\d\s++\d", text):
            raise Cell(text, place).refusal("is not a number: a comma seems to be missing")
        texts = split_at_spaces(_NUMPY_COMPLEX.sub(r"\1", text)) if spaced else [text]
        return [Cell(_unquoted(each), place) for each in texts], token

    def _ends_row(self, pieces: list[str]) -> bool:
        """A line ending does, unless it falls inside a sum or a quotient, or before a comma."""
        following = _SPACE.match(self._text, self._at)
        after = self._text[following.end() : following.end() + 1] if following else ""
        return not pieces[-1].rstrip().endswith(("+", "-", "*", "/")) and after not in (",", "]")

    def _starts_list(self, depth: int) -> bool:
        """A round bracket starts a list only if it holds a comma. Otherwise it is part of a number."""
        opening = _LIST.match(self._text, self._at)
        if not opening or opening.group() != "(":
            return bool(opening)
        before = self._at
        self._at += 1
        _, has_comma = self._enclosed(depth + 1)
        self._at = before
        return has_comma

    def _enclosed(self, depth: int) -> tuple[str, bool]:
        """The text as far as the partner of the bracket just read, and whether a comma lies directly in it."""
        self._check(depth)
        start = self._at
        has_comma = False
        while (token := self._take(_TOKEN).group()) not in _CLOSING.values():
            has_comma |= token == ","
            if token in _CLOSING:
                self._enclosed(depth + 1)
        return self._text[start : self._at], has_comma
