r"""The tokens of a formula as they are made, with the room that has been left since the last.

Braces that are no argument print nothing, so they are dropped, and need not nest with the brackets:
\exp{\bigg(x}\bigg) is read as it is printed. They stay only where they show what was meant, as in \sin{2x} and 1/{2x}.
"""

from collections.abc import Sequence
from dataclasses import replace

from asymkit import limits
from asymkit.notation.reading.cursor import deepening, is_d
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, Token

_BROKEN_DIGITS = 16
"""A number goes on in the next row only if it already has more digits than this."""


class Output:
    """`gap` is for the next token."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.tokens: list[Token] = []
        self.gap = Gap.NONE

    @property
    def last(self) -> Token:
        return self.tokens[-1] if self.tokens else Token("start", "", 0)

    def emit(self, kind: str, text: str, column: int) -> None:
        token = Token(kind, text, column, self.gap)
        # TeX ignores blanks. Only beside a bracket do they hint at what was meant: y (x + 1) is a product.
        is_beside_bracket = deepening(token) > 0 or self.last.kind in (")", "]", "\\}")
        if self.gap is Gap.BLANK and not is_beside_bracket:
            token = replace(token, gap=Gap.NONE)
        self.tokens.append(token)
        self.gap = Gap.NONE

    def emit_digits(self, digits: str, column: int) -> None:
        r"""They may end a name, as in \theta0, or go on with a number that is set in threes or broken across rows."""
        last = self.last
        ends_name = last.kind == "name" and self.gap is Gap.NONE and self.lexicon.knows(last.text + digits)
        if ends_name or (last.kind == "number" and _continues(last.text, digits, self.gap)):
            # One character past the limit is enough for the number to be refused.
            self.tokens[-1] = replace(last, text=(last.text + digits)[: limits.NUMBER_CHARACTERS + 1])
            self.gap = Gap.NONE
        else:
            self.emit("number", digits, column)

    def restore_braces(self, start: int, column: int, mark: str) -> None:
        """Put back those of the group whose tokens begin at `start`, if they matter. `mark` is what follows it."""
        before = self.tokens[max(start - 5, 0) : start]
        # The function may have a power, as in \sin^2{x}.
        is_raised = [token.kind for token in before[1:]] == ["^", "{", "number", "}"]
        is_argument = bool(before) and self.lexicon.starts_call(before[0 if is_raised else -1]) and mark != "_"
        is_denominator = bool(before) and before[-1].kind == "/"
        is_base = mark in ("^", "'") and len(self.tokens) > start + 1
        inside = self.tokens[start:] if is_argument or is_denominator or is_base else []
        if inside and not is_d(inside[0]) and _is_balanced(inside):
            self.tokens[start : start + 1] = [Token("{", "{", column, inside[0].gap), replace(inside[0], gap=Gap.NONE)]
            self.tokens.append(Token("}", "}", column))


def _is_balanced(tokens: Sequence[Token]) -> bool:
    depth = 0
    for token in tokens:
        depth += deepening(token)
        if depth < 0:
            return False
    return depth == 0


def _continues(number: str, digits: str, gap: Gap) -> bool:
    """Whether `digits`, after a gap, are more of the same number."""
    if gap < Gap.SPACE or "e" in number.lower() or ("." in number and "." in digits[:-1]):
        return False
    if gap >= Gap.WIDE:
        return len(number) > _BROKEN_DIGITS
    return "." in number or len(digits.partition(".")[0]) == 3
