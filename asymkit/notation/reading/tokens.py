"""Typed mathematics as tokens, each with its column. Unicode forms are made plain here."""

import re
import unicodedata
from dataclasses import dataclass

from asymkit import limits
from asymkit.errors import InputError

_SPELLINGS = """alpha beta gamma delta eps eps zeta eta theta theta iota kappa lambda mu mu nu xi pi rho sigma tau
upsilon phi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
GREEK = dict(zip("αβγδεϵζηθϑικλμµνξπρστυφϕχψωΓΔΘΛΞΠΣΦΨΩ", _SPELLINGS.split(), strict=True))
_ACCENTS = {"\u0304": "bar", "\u0305": "bar", "\u0302": "hat"}
_PRIMES = {"'": 1, "′": 1, "’": 1, "‘": 1, "ʹ": 1, "´": 1, "″": 2, '"': 2, "”": 2, "‴": 3, "⁗": 4}
_SIGNS = {"**": "^", "==": "=", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "⁄": "/", "∕": "/"}
_SIGNS |= dict.fromkeys("−–—‐‑‒", "-") | {"{": "(", "}": ")"}
_SMALL = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "01234567890123456789-")

_ACCENT = f"[{''.join(_ACCENTS)}]?"
_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\ufeff]+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+−-]?[0-9]+)?)
    |(?P<name>(?:[{"".join(GREEK)}]|[A-Za-z][A-Za-z0-9]*){_ACCENT}[0-9₀-₉]*(?:_[A-Za-z0-9]+)*)
    |(?P<primes>[{"".join(_PRIMES)}]+)
    |(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    |(?P<sign>\*\*|==|_(?=[{{(])|[-+*/^=(),\[\]√∞{"".join(s for s in _SIGNS if len(s) == 1)}])""",
    re.VERBOSE,
)


class ParseError(InputError):
    """Text that cannot be read. `column` counts from 1."""

    def __init__(self, message: str, text: str = "", column: int = 0) -> None:
        self.column = column
        if column:
            start = max(column - 41, 0)
            shown = "".join(c if c.isprintable() else " " for c in text[start : start + 80])
            before = sum(not unicodedata.combining(c) for c in shown[: column - 1 - start])
            message = f"column {column}: {message}\n    {shown}\n    {' ' * before}^"
        super().__init__(message)


@dataclass(frozen=True)
class Token:
    """`kind` is number, name, primes, raised or end, or else the sign itself."""

    kind: str
    text: str
    column: int


def plain_name(name: str) -> str:
    """θ₀, theta_0 and theta0 are one name, and so are q̄ and qbar."""
    spelled = "".join(GREEK.get(c) or _ACCENTS.get(c) or c for c in name.translate(_SMALL))
    return re.sub(r"(?<=[A-Za-z])_(?=[0-9]+$)", "", re.sub(r"^(var)?epsilon\b", "eps", spelled))


def tokenise(text: str) -> list[Token]:
    """All the tokens, and one more for the end."""
    if not isinstance(text, str):
        raise InputError(f"an expression must be text, not {text!r}")
    if len(text) > limits.EXPRESSION_CHARACTERS:
        raise InputError(f"the expression is longer than the limit of {limits.EXPRESSION_CHARACTERS} characters")
    tokens, position = [], 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            character = text[position]
            hint = ": write names without a backslash, and a/b for a fraction" if character == "\\" else ""
            raise ParseError(f"the character {character!r} has no meaning here{hint}", text, position + 1)
        kind, word = match.lastgroup, match[0]
        if kind == "sign":
            kind = word = _SIGNS.get(word, word)
        elif kind == "name":
            word = plain_name(word)
        elif kind == "primes":
            word = "'" * sum(_PRIMES[c] for c in word)
        if kind and kind != "space":
            tokens.append(Token(kind, word.translate(_SMALL), position + 1))
        position = match.end()
    return [*tokens, Token("end", "", len(text) + 1)]
