"""Sentences as LaTeX. They are plain text with no mark around their formulas, so each word is judged by its names."""

import re
from collections.abc import Callable, Sequence

from asymkit.notation.reading.tokens import GREEK, ParseError, Token, tokenise
from asymkit.notation.writing.latex.names import OPERATORS, is_spelled, letters, typeset_name, typeset_number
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

_DECORATION = re.compile(r"((?<![twTW])hat|bar|star)?[0-9]*(_.*)?$")
"""What may follow the letter of a symbol: an accent, digits and a subscript. "that" and "what" have no accent."""

_SCRIPTS = {"^": "^", "primes": "^", "_": "_", "[": "_"}
"""The tokens that start a superscript or a subscript."""

_ACCENT_WITH_SUBSCRIPT = re.compile(r"\{\\(bar|hat)\{.*\}_\{")
"""TeX drops the braces round a lone accent and its scripts, so a further subscript on it would be a double one."""

_COMMON_WORDS = {"dz": "dz", "i": r"\mathrm{i}", "prefactor": r"\text{prefactor}"}
"""Mathematics in any problem: d/dz is the derivative in the inner variable, and the late terms have a prefactor."""

_SIGNS = ("+", "-", "=")
_SIGN_NEXT = re.compile("[-+=] ")


def escaped(words: str) -> str:
    """Text that LaTeX prints and does not run. What its basic fonts lack is replaced."""
    # Two hyphens would be set as one dash.
    return re.sub("-(?=-)", "-{}", "".join(map(_escaped_character, words)))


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
    parts: list[str] = []
    # The words of the formula that is being read, which signs join into one.
    run: list[str] = []
    for match in _WORD.finditer(sentence):
        word, gap = match["word"], match["gap"]
        # The letter a is the English article, unless it is being given a value.
        is_article = word in ("a", "A") and not sentence.startswith("=", match.end())
        formula = None if is_article else _formula(word, spellings)
        if run and match[0].startswith("..."):
            formula, gap = r"\cdots", match[0].removeprefix("...")
        if formula is not None:
            run.append(formula)
            if gap == " " and (word in _SIGNS or _SIGN_NEXT.match(sentence, match.end())):
                continue
        if run:
            parts.append(f"${' '.join(run)}$" + (" " if formula is None else ""))
            run = []
        parts.append(escape(gap if formula is not None else word + gap))
    if run:
        parts.append(f"${' '.join(run)}$ ")
    return "".join(parts)


def _formula(word: str, spellings: Spellings) -> str | None:
    """A word as mathematics, if every name in it is a symbol or a function and LaTeX could set it."""
    try:
        # An exponent is one token, or stands in brackets.
        *tokens, _end = tokenise(re.sub(r"\^(-[A-Za-z0-9]+)", r"^(\1)", word))
    except ParseError:
        return None
    starts_with_script = bool(tokens) and tokens[0].kind in ("^", "_", "[")
    if not word.isascii() or starts_with_script:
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
    """The tokens one by one, with q[...] as a subscript and ^(...) as an exponent. None if a script is malformed."""
    code: list[str] = []
    # The scripts that the latest symbol has so far, and for each open bracket its closer and the scripts after that.
    scripts: set[str] = set()
    brackets: list[tuple[str, set[str]]] = []
    previous = ""
    for token in tokens:
        is_in_script = previous in ("^", "_")
        if is_in_script and (token.kind not in ("number", "name", "(") or _is_function(token.text)):
            return None
        if script := _SCRIPTS.get(token.kind):
            if script in scripts:
                code.append("{}")  # TeX allows one of each kind, so a second needs an empty base.
                scripts = set()
            scripts.add(script)

        if token.kind == "(" and code[-1:] == [r"\operatorname{sqrt}"]:
            code[-1] = r"\sqrt{"
            brackets.append(("}", set()))
            scripts = set()
        elif token.kind == "[" or (token.kind == "(" and is_in_script):
            code.append("_{" if token.kind == "[" else "{")
            brackets.append(("}", scripts))
            scripts = set()
        elif token.kind == "(":
            code.append("(")
            brackets.append((")", set()))
            scripts = set()
        elif token.kind in (")", "]"):
            closer, scripts = brackets.pop() if brackets else (")", set())
            code.append(closer)
        else:
            code.append(_typeset_token(token, spellings))
            if not (script or is_in_script):
                scripts = {"_"} if _ACCENT_WITH_SUBSCRIPT.match(code[-1]) else set()
        previous = token.kind
    if previous in ("^", "_") or any(closer == "}" for closer, _ in brackets):
        return None
    return " ".join(code)


def _typeset_token(token: Token, spellings: Spellings) -> str:
    """Any token but a bracket. A number or a symbol goes in braces, so that it is whole in or under a script."""
    if token.kind == "*":
        return r"\,"
    if token.kind == "number":
        return f"{{{''.join(typeset_number(token.text))}}}"
    if token.kind != "name":
        return token.text
    if token.text in _COMMON_WORDS and not is_spelled(token.text, spellings):
        return f"{{{_COMMON_WORDS[token.text]}}}"
    if _is_function(token.text):
        return rf"\operatorname{{{token.text}}}"
    code = typeset_name(token.text, spellings).code
    # A differential such as d\xi is two symbols, and a script after it belongs to the second.
    is_differential = code.startswith("d\\")
    return code if is_differential else f"{{{code}}}"
