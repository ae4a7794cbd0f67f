r"""LaTeX in TOML's double-quoted strings, where a backslash starts an escape.

TOML reads ``"\nu*u"`` as a new line and ``u*u``, and refuses ``"\chi"``. A string that is seen to hold LaTeX is
read as it was typed, and any other as TOML says.
"""

import re

# A closing quote is optional, so that text which lacks one is passed over once and left for TOML to refuse.
STRING_OR_COMMENT = re.compile(
    r"#[^\n]*"
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r"|'[^'\n]*'?"
    r'|"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}'
    r'|"(?:[^"\\\n]|\\.)*+"?'
)

_BACKSLASH = re.compile(
    r'(?P<plain>\\(?:["\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[ \t]*\n))'  # Escapes that no command of LaTeX looks like.
    r"|\\(?P<word>[A-Za-z]*)"
)

_COMMANDS = re.compile(
    r"n(?:u|abla|eq|eg|ot|otin|otag|onumber|olimits|orm|ewline|ewcommand|icefrac|egthinspace|leq|geq|sim|um)"
    r"|t(?:au|heta|anh?|ilde|imes|frac|binom|ext[a-z]*|o|op|ag|hinspace|herefore|riangle[a-z]*|t|r|ensor)"
    r"|r(?:ho|ight[a-z]*|angle|[vV]ert|brace|brack|floor|ceil|m|ef|oot|aisebox)"
)
r"""Those that start like a new line, a tab or a return. ``\ne`` and ``\ni`` more likely start a line with e or i."""

_SPACES = ("n", "t", "r")
_CONTROLS = ("b", "f")
"""A backspace and a form feed, which nobody means before a letter."""


def with_latex_kept(text: str) -> str:
    r"""TOML text in which the backslashes of LaTeX are doubled, so that they are read as backslashes.

    >>> print(with_latex_kept(r'a = "\frac{\nu}{2}"  # \nu'))
    a = "\\frac{\\nu}{2}"  # \nu
    >>> print(with_latex_kept(r'a = "x +\ny"'))
    a = "x +\ny"
    """
    return STRING_OR_COMMENT.sub(_as_meant, text)


def _as_meant(match: re.Match[str]) -> str:
    typed = match[0]
    if not typed.startswith('"'):
        return typed
    words = [found["word"] for found in _BACKSLASH.finditer(typed) if not found["plain"]]
    if not any(map(_is_latex, words)):
        return typed
    # One command shows that the others are commands too, such as an author's own \tu.
    return _BACKSLASH.sub(lambda found: found["plain"] or "\\" + found[0], typed)


def _is_latex(word: str) -> bool:
    """Whether a backslash before these letters, which may be none, cannot be meant as an escape of TOML's."""
    if word.startswith(_SPACES):
        return _COMMANDS.fullmatch(word) is not None
    return word not in _CONTROLS
