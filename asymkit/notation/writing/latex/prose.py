"""Sentences as LaTeX. They are plain text with no mark around their formulas, so each word is judged by its names."""

import re
from collections.abc import Callable, Sequence

from asymkit.notation.reading.tokens import GREEK, ParseError, Token, tokenise
from asymkit.notation.writing.latex.names import OPERATORS, is_spelled, letters, typeset_name
from asymkit.notation.writing.writer import Spellings

_ESCAPES = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    **{character: f"\\{character}" for character in "#$%&_{}"},
    # The basic text fonts have other signs in these places.
    **{character: f"${character}$" for character in "<>|"},
}

_WORD = re.compile(
    r"""
    (?P<word>(?:
        [^\s(\[]
        |\([^()]*\)|\[[^\]]*\]      # a space in brackets does not end the word
        |\S                         # a bracket that has no partner
    )+?)
    (?P<gap>[.,:;]*(?:\s+|$))
    """,
    re.VERBOSE,
)

_DECORATION = re.compile(r"((?<![tw])hat|bar|star)?[0-9]*(_.*)?$")
"""What may follow the letter of a symbol: an accent, digits and a subscript. "that" and "what" have no accent."""

_BAD_SCRIPT = re.compile(
    r"""
    [_^]\W*$        # a script with nothing in it
    |^[_^\[]        # a script on nothing
    |\^[-^]         # an exponent that would be only its first sign
    |\]\[           # two subscripts
    """,
    re.VERBOSE,
)

_ACCENT_WITH_SUBSCRIPT = re.compile(r"\{\\(bar|hat)\{.*\}_\{")
"""TeX drops the braces round a lone accent and its scripts, so a further subscript on it would be a double one."""

_COMMON_WORDS = ("dz",)
"""Mathematics in any problem, though not one letter: d/dz is the derivative in the inner variable."""


def escaped(words: str) -> str:
    """Text that LaTeX prints and does not run. What its basic fonts lack is replaced."""
    return "".join(map(_escaped_character, words))


def _escaped_character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isascii() and character.isprintable():
        return character
    if character in GREEK:
        return f"${letters(GREEK[character], spellings={})}$"
    return " " if character.isspace() else "?"


def prose(sentence: str, spellings: Spellings, escape: Callable[[str], str] = escaped) -> str:
    r"""A sentence with its formulas set as mathematics, and the rest passed through `escape`.

    >>> print(prose("Put theta0 in a series.", {}))
    Put ${\theta_{0}}$ in a series.
    """
    parts = []
    for match in _WORD.finditer(sentence):
        word = match["word"]
        # The letter a is the English article, unless it is being given a value.
        is_article = word in ("a", "A") and not sentence.startswith("=", match.end())
        formula = None if is_article else _formula(word, spellings)
        parts.append(escape(word) if formula is None else f"${formula}$")
        parts.append(escape(match["gap"]))
    return "".join(parts)


def _formula(word: str, spellings: Spellings) -> str | None:
    """A word as mathematics, if every name in it is a symbol or a function and LaTeX could set it."""
    try:
        *tokens, _end = tokenise(word)
    except ParseError:
        return None
    if not word.isascii() or _BAD_SCRIPT.search(word):
        return None
    names = [token.text for token in tokens if token.kind == "name"]
    if not all(_is_mathematics(name, spellings) for name in names):
        return None
    return _typeset(tokens, spellings)


def _is_function(name: str) -> bool:
    return name in OPERATORS or name == "sqrt"


def _is_mathematics(name: str, spellings: Spellings) -> bool:
    """Whether a name is a function or a symbol, and not an English word."""
    if _is_function(name) or is_spelled(name, spellings) or name in _COMMON_WORDS:
        return True
    letter = _DECORATION.sub("", name)
    return len(letter) == 1 or letter in GREEK.values()


def _typeset(tokens: Sequence[Token], spellings: Spellings) -> str | None:
    """The tokens one by one, with q[...] as a subscript and ^(...) as an exponent. None if such a script is open."""
    code: list[str] = []
    closers = []
    previous = ""
    for token in tokens:
        starts_subscript = token.kind in ("[", "_")
        if starts_subscript and previous == "name" and _ACCENT_WITH_SUBSCRIPT.match(code[-1]):
            code.append("{}")  # An empty base for the second subscript.
        if token.kind == "[":
            code.append("_{")
            closers.append("}")
        elif token.kind == "(" and previous == "^":
            code.append("{")
            closers.append("}")
        elif token.kind == "(":
            code.append("(")
            closers.append(")")
        elif token.kind in (")", "]"):
            code.append(closers.pop() if closers else ")")
        else:
            code.append(_typeset_token(token, spellings))
        previous = token.kind
    if "}" in closers:
        return None
    return " ".join(code)


def _typeset_token(token: Token, spellings: Spellings) -> str:
    """Any token but a bracket. A number or a symbol goes in braces, so that it is whole in or under a script."""
    if token.kind == "*":
        return r"\,"
    if token.kind == "number":
        return f"{{{token.text}}}"
    if token.kind != "name":
        return token.text
    if _is_function(token.text):
        return rf"\operatorname{{{token.text}}}"
    code = typeset_name(token.text, spellings).code
    # A differential such as d\xi is two symbols, and a script after it belongs to the second.
    is_differential = code.startswith("d\\")
    return code if is_differential else f"{{{code}}}"
