"""Any text as LaTeX that prints it and runs none of it, with only the fonts that every installation has."""

import re
import unicodedata

from asymkit.checking.reports.contents import code_of
from asymkit.notation.reading.tokens import GREEK
from asymkit.notation.writing.latex.names import letters

_LONGEST_WORD = 24
"""In characters. A longer one may be broken after every `_PIECE` of them."""
_PIECE = 6

_PLAIN = re.compile(r"[A-Za-z0-9.,:;()/+=*@!?\[\]-]")
"""The characters that stand for themselves in every font."""

_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#%&_"},
    "'": r"\prim{}",
    "`": r"\raw{18}",
    **dict(zip("–—‘’“”", (r"\textendash{}", r"\textemdash{}", "{`}", "{'}", "{``}", "{''}"), strict=True)),
    **{letter: f"{{\\{name}}}" for letter, name in zip("ßøØæÆ", ("ss", "o", "O", "ae", "AE"), strict=True)},
    **{letter: f"${letters(name, spellings={})}$" for letter, name in GREEK.items()},
    **{sign: f"${{}}^{{{digit}}}$" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{sign: f"${{}}_{{{digit}}}$" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{"′": "$'$", "″": "$''$", "−": "$-$", "⁻": "${}^{-}$", "×": r"$\times$", "·": r"$\cdot$", "±": r"$\pm$"},
    **{"√": r"$\surd$", "∞": r"$\infty$", "≈": r"$\approx$", "∼": r"$\sim$", "≠": r"$\ne$", "…": r"$\ldots$"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "→": r"$\to$", "∂": r"$\partial$", "∫": r"$\int$", "∑": r"$\Sigma$"},
}

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0308\u030c\u0327", "`'^~=\"vc", strict=True))
"""The combining marks, each with LaTeX's command for it."""

_CHARACTER = re.compile(f"[A-Za-z][{''.join(_ACCENTS)}]?|.", re.DOTALL)

DEFINITIONS = (
    r"\newcommand{\raw}[1]{{\normalfont\ttfamily\symbol{#1}}}",
    r"\newcommand{\prim}{'}",
    r"\newcommand{\code}[1]{{\small\ttfamily\frenchspacing\renewcommand{\prim}{\raw{13}}\def\_{\raw{95}}#1}}",
)
"""The preamble that the text needs. The typewriter font alone has every sign of ASCII in its place."""


def literal(text: str) -> str:
    r"""The text, whose lines and indents are kept.

    >>> print(literal(r"\é 5%"))
    \raw{92}\'{e} 5\%
    """
    lines = []
    for line in unicodedata.normalize("NFD", text).strip("\n").split("\n"):
        indent = min(len(line) - len(line.lstrip()), 4 * _LONGEST_WORD)
        lines.append(r"\hbox{\ }\allowbreak{}" * indent + " ".join(map(_word, line.split())))
    return "\\mbox{}\\newline\n".join(lines)


def _word(word: str) -> str:
    codes = [code for found in _CHARACTER.findall(word) for code in _codes(found)]
    step = _PIECE if len(codes) > _LONGEST_WORD else len(codes)
    pieces = ["".join(codes[start : start + step]) for start in range(0, len(codes), step)]
    # Two hyphens would make a dash.
    return re.sub("-(?=-)", "-{}", "\\allowbreak%\n".join(pieces))


def _codes(character: str) -> list[str]:
    """For one character, or a letter with its accent."""
    if len(character) == 2:
        return [f"\\{_ACCENTS[character[1]]}{{{character[0]}}}"]
    if character in _SIGNS or _PLAIN.fullmatch(character):
        return [_SIGNS.get(character, character)]
    if character.isascii():
        return [rf"\raw{{{ord(character)}}}"]
    return [code for part in code_of(character) for code in _codes(part)]
