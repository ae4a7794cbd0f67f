"""How wide LaTeX sets a piece of mathematics, in points of 10pt Computer Modern.

The figures were measured with TeX and rounded up, so that a line that is said to fit does.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

_TOKEN = re.compile(r"\\[Bb]igg?[lr](?:\\[a-z]+|\\?.)|\\[A-Za-z]+|\\.|'+|\S")

_WIDTHS = {
    token: width
    for tokens, width in [
        (r"\bar \hat \mathrm \text", 0),
        (r"\, \mathscr \mathcal", 1.7),
        (r"[ ] | \lvert \rvert . !", 2.8),
        (r"( ) i j l t", 4),
        (r"0 1 2 3 4 5 6 7 8 9 / \{ \} , * b c e q r s \theta \xi \varepsilon", 5),
        (r"a d g k o p u v x y z", 5.7),
        (r"m w", 8.8),
        (r"M N W \int", 11),
        (r"\sqrt \operatorname \infty \quad", 10),
        (r"+ - \times", 12.3),
        (r"=", 13.4),
        (r"\sum", 16.2),
        (r"\qquad", 20),
    ]
    for token in tokens.split()
}
_SMALL_LETTER = 6.5
_CAPITAL = 8.5
_PRIME = 2.5
_SIZED_BRACKETS = {"big": 5, "Big": 6.5, "bigg": 7.5, "Bigg": 8.1}
_FRACTION_MARGIN = 2.4
_SCRIPT_MARGIN = 0.5
_SCRIPT_SCALE = 0.82
"""Type of 7pt is wider than 0.7 of full size."""

_OPERATOR_LETTER = 5.4
"""With its share of the thin spaces round the operator."""

_OPERATOR = re.compile(r"\\(exp|log|arg|(arc)?(sin|cos|tan|cot|sec|csc)h?)")


@lru_cache(maxsize=4096)
def width_of(code: str) -> float:
    r"""The width of the code in a display.

    >>> round(width_of(r"q_{0}' + \frac{1}{2}"))
    29
    """
    return _group(iter(_TOKEN.findall(code)))


def _group(tokens: Iterator[str]) -> float:
    """The width of the tokens up to the brace that closes their group."""
    total = 0.0
    # A subscript and a superscript stand one above the other.
    scripts = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in ("_", "^"):
            scripts = max(scripts, _SCRIPT_SCALE * _item(next(tokens, ""), tokens) + _SCRIPT_MARGIN)
        elif token.startswith("'"):
            scripts = max(scripts, _PRIME * len(token) + _SCRIPT_MARGIN)
        else:
            total += scripts + _item(token, tokens)
            scripts = 0
    return total + scripts


def _item(token: str, rest: Iterator[str]) -> float:
    """The width of one token, with its arguments from the `rest` if they are not set side by side."""
    if token in _WIDTHS:
        return _WIDTHS[token]
    if token == "{":
        return _group(rest)
    if token == r"\frac":
        top = _item(next(rest, ""), rest)
        bottom = _item(next(rest, ""), rest)
        return max(top, bottom) + _FRACTION_MARGIN
    if sized := re.match(r"\\([Bb]igg?)[lr]", token):
        return _SIZED_BRACKETS[sized[1]]
    if _OPERATOR.fullmatch(token):
        return _OPERATOR_LETTER * (len(token) - 1)
    return _CAPITAL if token.lstrip("\\")[:1].isupper() else _SMALL_LETTER
