"""Cutting a display at every place where an equation might end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from asymkit.notation.drafts.signs import (
    BREAK,
    COLONS,
    COLUMN,
    CONDITION_WORDS,
    CONDITIONS,
    EQUALITIES,
    LINKING_WORDS,
    LINKS,
    OPERATORS,
    PUNCTUATION,
    TAB,
    THIN,
    WIDE,
    Sign,
    outside_brackets,
)

_TAKE_A_DELIMITER = (r"\left", r"\right")


@dataclass
class Chunk:
    """Signs between which no equation can end."""

    before: list[Sign] = field(default_factory=list)
    """What parts it from the previous one: spaces, line breaks, punctuation and words."""
    signs: list[Sign] = field(default_factory=list)
    outer: list[str] = field(default_factory=list)
    """The signs that are outside brackets, with the & among them."""

    @property
    def is_equation(self) -> bool:
        return not EQUALITIES.isdisjoint(self.outer)

    @property
    def is_inequality(self) -> bool:
        """Whether it is one, such as n ≥ 2, or a limit. A whole condition may stand in brackets, as in (n = 1, 2)."""
        is_bracketed = not set(self.outer) - {r"\left", r"\right", TAB}
        texts = [sign.text for sign in self.signs]
        if is_bracketed and "(" in texts[:2]:
            return any(text in CONDITIONS or text in EQUALITIES for text in texts)
        return not self.is_equation and not CONDITIONS.isdisjoint(self.outer)

    @property
    def first(self) -> str:
        return self.signs[0].text

    @property
    def last(self) -> str:
        return self.signs[-1].text

    @property
    def marks(self) -> list[str]:
        """The texts of what is `before` it."""
        return [sign.text for sign in self.before]

    @property
    def is_set_apart(self) -> bool:
        """Whether punctuation or words come before it, and not only space."""
        return bool(set(self.marks) - {BREAK, TAB, COLUMN, WIDE})

    @property
    def indent(self) -> int:
        """How many tabs and wide spaces stand before it in its line."""
        marks = self.marks[::-1]
        return marks.index(BREAK) if BREAK in marks else len(marks)

    def extend(self, other: "Chunk") -> None:
        """Go on with `other`. A sign that ends one line and is repeated to start the next counts once."""
        is_repeated = self.last == other.first and (self.last in OPERATORS or self.last in EQUALITIES)
        signs = other.signs[1:] if is_repeated and BREAK in other.marks else other.signs
        self.signs += [_spaced(sign) for sign in signs[:1]] + signs[1:]
        self.outer += other.outer


def _spaced(sign: Sign) -> Sign:
    r"""The sign after a break. A thin space stands for that, as it ends the argument in \sin x \, y."""
    return sign._replace(gap=" " if sign.text in OPERATORS or sign.text in EQUALITIES else THIN)


def chunks_of(signs: Sequence[Sign]) -> Iterator[Chunk]:
    """The chunks in order. The last has no signs, and holds what comes after the end."""
    chunk = Chunk()
    is_after_layout = False
    for index, (sign, is_outside) in enumerate(zip(signs, outside_brackets(signs), strict=True)):
        is_layout = sign.text in (BREAK, TAB, COLUMN, WIDE)
        if is_outside and _parts(signs, index) and not (sign.text == TAB and chunk.signs):
            if chunk.signs:
                yield chunk
                chunk = Chunk()
            chunk.before.append(sign)
            continue
        if is_outside:
            chunk.outer.append(sign.text)
        if not is_layout:
            chunk.signs.append(_spaced(sign) if is_after_layout else sign)
        is_after_layout = is_layout
    if chunk.signs:
        yield chunk
        chunk = Chunk()
    yield chunk


def _parts(signs: Sequence[Sign], index: int) -> bool:
    """Whether the sign at `index`, which is outside brackets, may stand between two equations."""
    sign = signs[index]
    previous = signs[index - 1].text if index else BREAK
    following = signs[index + 1].text if index + 1 < len(signs) else BREAK
    if previous in ("_", "^", *_TAKE_A_DELIMITER):
        return False
    if sign.text == ".":
        # It is no full stop in 0.5, nor in c.c. or in three dots.
        is_abbreviation = previous == "." or (index > 1 and signs[index - 2].text == "." and previous.isalpha())
        return not is_abbreviation and (following in (BREAK, TAB, COLUMN, WIDE) or _is_prose(signs[index + 1]))
    if sign.text in COLONS:
        return following != "="
    if _is_prose(sign):
        # After a plus sign words stand for terms, and with a script they are a name.
        return previous not in OPERATORS and following not in ("_", "^", "'")
    return sign.text in (BREAK, TAB, COLUMN, WIDE, *PUNCTUATION) or sign.text in LINKS


def _is_prose(sign: Sign) -> bool:
    r"""Whether it is words between formulas, and not a symbol in upright letters such as \text{Re}."""
    words = sign.words
    if not words:
        return sign.text in (r"\text{,}", r"\text{;}")
    if sign.text.startswith(r"\mathrm") and not sign.text.islower():
        return False  # It is a name, such as So or At.
    is_phrase = len(words) > 1 and words[0].isalpha() and words[1].isalpha() and not sign.text.startswith(r"\mathrm")
    return is_phrase or words[0] in CONDITION_WORDS or words[0] in LINKING_WORDS or words == ["."]
