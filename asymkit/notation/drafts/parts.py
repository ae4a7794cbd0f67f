"""Telling one equation over several lines from several equations, and both from their side conditions."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from asymkit.notation.drafts.chunks import Chunk, chunks_of
from asymkit.notation.drafts.displays import Cleared
from asymkit.notation.drafts.signs import (
    BREAK,
    COLONS,
    COLUMN,
    CONDITION_WORDS,
    EQUALITIES,
    LINKING_WORDS,
    OPERATORS,
    TAB,
    WIDE,
    Sign,
    latex_of,
)

_SIGNS_OF_A_TERM = ("-", "−", r"\pm", r"\mp")
"""The operators with which an equation may also start."""

_HEADING = re.compile(r"(?:O|\\math[a-z]+\{O\})\([^()]*\)|\((?:[a-z]|[ivx]+|[0-9]+)\)")
"""An order such as O(B), or a number such as (ii), that stands before an equation."""

_CHOICE_OF_SIGN = re.compile(r"[a-z]=(?:\\pm|±)1|a=[+-]?1")


@dataclass
class Part:
    """One equation."""

    signs: list[Sign]
    conditions: list[list[Sign]] = field(default_factory=list)
    """What was left out beside it, each with the words that lead to it."""


def parts_of(display: Cleared) -> list[Part]:
    """The equations of a display, or those of its labelled row. One with no relation at all is one part."""
    *chunks, end = chunks_of(display.signs)
    chunks = _with_lists_joined(_with_lines_joined(chunks, display.numbered))
    parts = _sorted_out(chunks, end, display.numbered)
    if display.row is None or not parts:
        return parts
    row = display.row
    own = [part for part in parts if part.signs[0].row <= row <= part.signs[-1].row]
    above = [part for part in parts if part.signs[-1].row < row][-1:]
    # The label may stand after the last \\, or beside a condition that has the last row to itself.
    is_empty = not any(sign.row == row for chunk in chunks for sign in chunk.signs)
    if not own and above and (is_empty or not any(display.numbered[above[0].signs[-1].row : row])):
        own = above
    return [_up_to(row, part, display.numbered) for part in own]


def _with_lines_joined(chunks: Iterable[Chunk], numbered: Sequence[bool]) -> list[Chunk]:
    """Join each chunk to an earlier one, where a sign at the seam shows that it goes on."""
    joined: list[Chunk] = []
    formula: Chunk | None = None
    for chunk in chunks:
        # A new line goes on with the formula of the last, and not with a comment beside that.
        earlier = formula if BREAK in chunk.marks or not joined else joined[-1]
        if earlier and _goes_on(earlier, chunk, numbered):
            earlier.extend(chunk)
            continue
        joined.append(chunk)
        if not _is_comment(chunk):
            formula = chunk
    return joined


def _goes_on(earlier: Chunk, chunk: Chunk, numbered: Sequence[bool]) -> bool:
    if earlier.last in OPERATORS or earlier.last in EQUALITIES:
        return not chunk.is_set_apart
    if chunk.is_inequality and BREAK not in chunk.marks:
        return False
    # Authors often end each line of a chain with a comma. But words or a comma within a line do part two formulas.
    if chunk.is_set_apart and (BREAK not in chunk.marks or chunk.first in _SIGNS_OF_A_TERM):
        return False
    if chunk.first not in _SIGNS_OF_A_TERM or not (chunk.is_equation and earlier.is_equation):
        return chunk.first in OPERATORS or chunk.first in EQUALITIES
    # "a = b" above "− c = d" may be two equations, or the chain a = b − c = d. Only an indent shows the second.
    relation = next(index for index, text in enumerate(chunk.outer) if text in EQUALITIES)
    is_aligned = TAB in chunk.outer[max(relation - 1, 0) : relation + 2]
    is_indented = BREAK in chunk.marks and chunk.indent > earlier.indent
    return is_indented and not (is_aligned or _is_after_a_number(earlier, chunk, numbered))


def _is_after_a_number(earlier: Chunk, chunk: Chunk, numbered: Sequence[bool]) -> bool:
    """Whether a row that has a number ends between the two."""
    row = earlier.signs[-1].row
    return row < chunk.signs[0].row and numbered[row]


def _with_lists_joined(chunks: Iterable[Chunk]) -> list[Chunk]:
    """Put back the commas of a list such as n = 1, 2, 3, and one that is meant as a decimal point."""
    joined: list[Chunk] = []
    for chunk in chunks:
        is_an_item = not (chunk.is_equation or chunk.is_inequality)
        if joined and chunk.marks == [","] and (is_an_item or not (joined[-1].is_equation or joined[-1].is_inequality)):
            joined[-1].signs += [*chunk.before, *chunk.signs]
            joined[-1].outer += [",", *chunk.outer]
        else:
            joined.append(chunk)
    return joined


def _sorted_out(chunks: Sequence[Chunk], end: Chunk, numbered: Sequence[bool]) -> list[Part]:
    """Each chunk starts an equation, goes on with one as a further factor, or stands beside one."""
    parts: list[Part] = []
    waiting: list[list[Sign]] = []
    current: Chunk | None = None
    for chunk, following in zip(chunks, [*chunks[1:], end], strict=False):
        aside = parts[-1].conditions if parts else waiting
        if _is_beside(chunk, following, is_first=not parts):
            aside.append([*_conditions_in(chunk.before), *chunk.signs])
            current = None
            continue
        aside += [[sign] for sign in _conditions_in(chunk.before)]
        if current and _is_a_factor(current, chunk, numbered):
            current.extend(chunk)
        elif chunk.is_equation or not parts or BREAK in chunk.marks:
            current = chunk
            parts.append(Part(chunk.signs))  # The same list, which grows with the chunk.
        else:
            aside.append(chunk.signs)
    if not parts:
        return [Part(signs) for signs in waiting[:1]]
    parts[0].conditions[:0] = waiting
    parts[-1].conditions += [[sign] for sign in _conditions_in(end.before)]
    # A condition at the end of a row is meant for all its equations, unless one has its own.
    for part, later in reversed(list(pairwise(parts))):
        if not part.conditions and part.signs[-1].row == later.signs[-1].row:
            part.conditions = later.conditions
    return parts


def _is_a_factor(earlier: Chunk, chunk: Chunk, numbered: Sequence[bool]) -> bool:
    """Whether it goes on with a product. Only space may part the two, and only one may have a relation."""
    is_complete = earlier.is_equation and (chunk.is_equation or _is_after_a_number(earlier, chunk, numbered))
    return not (chunk.is_set_apart or is_complete)


def _conditions_in(signs: Iterable[Sign]) -> list[Sign]:
    """Those that are words, unless they only link two equations."""
    return [sign for sign in signs if set(sign.words) - LINKING_WORDS - {"."}]


def _is_comment(chunk: Chunk) -> bool:
    """Whether it is an inequality, or only words, or follows words that make it a condition."""
    inside = [sign for sign in chunk.signs if sign.text not in ("(", ")")]
    is_only_words = len(inside) == 1 and inside[0].is_worded
    leading = [sign.words for sign in chunk.before if sign.text not in (TAB, COLUMN, WIDE)]
    return chunk.is_inequality or is_only_words or (bool(leading) and _leads_to_a_condition(leading[-1]))


def _leads_to_a_condition(words: Sequence[str]) -> bool:
    """Whether the words are the start of one and not the whole, as "for all" is."""
    if CONDITION_WORDS.isdisjoint(words) and "limit" not in words:
        return False
    return words[-1] in (*CONDITION_WORDS, "all", "each", "every", "that", "limit", "case") and "well" not in words


def _is_beside(chunk: Chunk, following: Chunk, is_first: bool) -> bool:
    """Whether it is a comment, a heading or the range of a letter."""
    if _is_comment(chunk) or (following.signs and following.marks[0] in COLONS):
        return True
    text = latex_of(chunk.signs).replace(" ", "")
    if not chunk.is_equation:
        return following.is_equation and BREAK not in following.marks and bool(_HEADING.fullmatch(text))
    return not is_first and BREAK not in chunk.marks and ("," in chunk.outer or bool(_CHOICE_OF_SIGN.fullmatch(text)))


def _up_to(row: int, part: Part, numbered: Sequence[bool]) -> Part:
    """A chain a = b = c without its links below `row` that have numbers of their own."""
    starts = [
        index
        for index, sign in enumerate(part.signs)
        if sign.row > row and sign.text in EQUALITIES and part.signs[index - 1].row < sign.row
    ]
    has_relation = any(sign.text in EQUALITIES for sign in part.signs[: starts[0]]) if starts else False
    for start, end in zip(starts, [*starts[1:], len(part.signs)], strict=False):
        if has_relation and any(numbered[sign.row] for sign in part.signs[start:end]):
            last_row = part.signs[start - 1].row
            return Part(part.signs[:start], [signs for signs in part.conditions if signs[0].row <= last_row])
        has_relation = True
    return part
