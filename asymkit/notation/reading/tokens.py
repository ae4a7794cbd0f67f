"""Typed mathematics as tokens, each with its column. Unicode forms are made plain here."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum, auto

from asymkit import limits
from asymkit.errors import InputError

_GREEK_LETTERS = "αβγδεϵζηθϑικλμµνξπρστυφϕχψωΓΔΘΛΞΠΣΦΨΩ"
_GREEK_NAMES = """alpha beta gamma delta eps eps zeta eta theta theta iota kappa lambda mu mu nu xi pi rho sigma tau
upsilon phi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
GREEK = dict(zip(_GREEK_LETTERS, _GREEK_NAMES.split(), strict=True))
"""The name of each Greek letter. Unicode has two forms of some."""

ACCENTS = {"\u0304": "bar", "\u0305": "bar", "\u0302": "hat"}
"""The combining macron, overline and circumflex, as endings of a name."""

PRIMES = {"'": 1, "′": 1, "’": 1, "‘": 1, "ʹ": 1, "´": 1, "″": 2, '"': 2, "”": 2, "‴": 3, "⁗": 4}
"""How many derivatives each mark stands for. Word processors turn primes into quotation marks."""

SIGNS = {
    "**": "^",
    "==": "=",
    "{": "(",
    "}": ")",
    **dict.fromkeys("×·⋅∗", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("−–—‐‑‒", "-"),
}
"""Other ways to type a sign, and its plain form."""

_SPELLED_OUT = str.maketrans(GREEK | ACCENTS)
_FULL_SIZE = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "01234567890123456789-")
_ONE_CHARACTER_SIGNS = "".join(sign for sign in SIGNS if len(sign) == 1)

_TOKEN = re.compile(
    rf"""
    (?P<space>[\s\u200b\ufeff]+)                        # with the invisible ones that come with pasted text
    |(?P<number>
        (?:[0-9]+\.?[0-9]*|\.[0-9]+)
        (?:[eE][+−-]?[0-9]+)?)
    |(?P<name>
        (?:[{_GREEK_LETTERS}]|[A-Za-z][A-Za-z0-9]*)     # one Greek letter, or a Latin word
        [{"".join(ACCENTS)}]?
        [0-9₀-₉]*
        (?:_[A-Za-z0-9{_GREEK_LETTERS}]+)*)
    |(?P<primes>[{"".join(PRIMES)}]+)
    |(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    |(?P<sign>
        \*\*|==
        |_(?=[{{(])                                     # the start of an index in brackets
        |[-+*/^=(),\[\]√∞{_ONE_CHARACTER_SIGNS}])
    """,
    re.VERBOSE,
)

_EXCERPT = 80
"""How many characters of the text an error shows: about one line of a terminal."""


class ParseError(InputError):
    """Text that cannot be read. `column` counts from 1."""

    def __init__(self, message: str, text: str = "", column: int = 0) -> None:
        self.column = column
        if column:
            message = f"column {column}: {message}\n{_pointing_at(text, column - 1)}"
        super().__init__(message)


def _pointing_at(text: str, position: int) -> str:
    """Two lines: the text around `position`, and a caret under that place."""
    start = max(position - _EXCERPT // 2, 0)
    excerpt = text[start : start + _EXCERPT]
    shown = "".join(character if character.isprintable() else " " for character in excerpt)
    # An accent is a character of its own, but takes no room.
    before = shown[: position - start]
    visible = [character for character in before if not unicodedata.combining(character)]
    margin = " " * len(visible)
    return f"    {shown}\n    {margin}^"


def ambiguity(first: str, second: str) -> str:
    """The message for text that can be read in two ways. Each reading is written so that it has only one."""
    return f"this is ambiguous: it could be {first} or {second}"


class Gap(IntEnum):
    """The room before a token, from the least to the most."""

    NONE = auto()
    BLANK = auto()  # White space.
    SPACE = auto()  # A space that was asked for, such as LaTeX's \,
    WIDE = auto()  # A \quad, or the indent of a row that goes on with the one before.
    ROW = auto()  # A new row with no indent.


@dataclass(frozen=True)
class Token:
    """`kind` is number, name, primes, raised (a superscript number) or end, or else the sign itself."""

    kind: str
    text: str
    column: int
    gap: Gap = Gap.NONE


def plain_name(name: str) -> str:
    """θ₀, theta_0 and theta0 are one name, and so are q̄ and qbar, and epsilon and eps."""
    name = name.translate(_FULL_SIZE).translate(_SPELLED_OUT)
    name = re.sub(r"^(var)?epsilon\b", "eps", name)
    # An underscore is dropped only between a letter and the final digits, so u_exp keeps its own.
    return re.sub(r"(?<=[A-Za-z])_(?=[0-9]+$)", "", name)


def check_length(text: str) -> None:
    """Refuse what is not text, or is too long, before any work is done on it."""
    if not isinstance(text, str):
        raise InputError(f"an expression must be text, not {text!r}")
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"the expression is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters")


def tokenise(text: str, more: Mapping[str, str] | None = None) -> list[Token]:
    """All the tokens, and one more for the end. `more` gives further kinds of token, each with its pattern."""
    check_length(text)
    kinds = list(more or {})
    further = re.compile("|".join(f"({pattern})" for pattern in more.values())) if more else None
    tokens = []
    position = 0
    gap = Gap.NONE
    while position < len(text):
        if further and (match := further.match(text, position)):
            tokens.append(Token(kinds[(match.lastindex or 1) - 1], match[0], position + 1, gap))
        elif (match := _TOKEN.match(text, position)) is None:
            raise _meaningless(text, position)
        elif match.lastgroup != "space":
            tokens.append(replace(_token(match), gap=gap))
        gap = Gap.BLANK if match.lastgroup == "space" else Gap.NONE
        position = match.end()
    tokens.append(Token("end", "", len(text) + 1))
    return tokens


def _token(match: re.Match[str]) -> Token:
    """What was matched, in its plain form."""
    typed = match[0]
    column = match.start() + 1
    if match["name"]:
        return Token("name", plain_name(typed), column)
    if match["number"]:
        return Token("number", typed, column)
    if match["raised"]:
        return Token("raised", typed.translate(_FULL_SIZE), column)
    if match["primes"]:
        count = sum(PRIMES[mark] for mark in typed)
        return Token("primes", "'" * count, column)
    sign = SIGNS.get(typed, typed)
    return Token(sign, sign, column)


def _meaningless(text: str, position: int) -> ParseError:
    """The error for a character that starts no token."""
    character = text[position]
    message = f"the character {character!r} has no meaning here"
    if character == "\\":
        message += ": write names without a backslash, and a/b for a fraction"
    return ParseError(message, text, position + 1)
