"""Which letters of LaTeX make one name. Each is a symbol of its own, unless several spell something that is known."""

import re
from collections.abc import Iterator

from asymkit.notation.reading.latex.commands import VARIANTS
from asymkit.notation.reading.lexicon import Lexicon, stem_of
from asymkit.notation.reading.tokens import ambiguity
from asymkit.notation.reading.vocabulary import FUNCTIONS

_UPRIGHT = {"d": "d", "e": "builtin", "i": "builtin"}
"""The kind of token for each letter that has a fixed meaning when it is upright."""

_FUNCTION_WORDS = {*FUNCTIONS, "erf", "erfc", "arg", "abs"} - {"gd"}
"""Those that are known in italics too, where an author has forgotten the backslash."""

_KEYWORDS = {"for", "as", "when", "where", "with", "if", "at", "on", "in", "and", "near"}
_SMALL_TERMS = re.compile(r"(?i:(?:h\.o|e\.s|t\.s)\.t\.?|[a-z -]* terms)|HOT|EST|TST")

_LONGEST_SHOWN = 40

_SCRIPT_LETTER = re.compile(r"\\math(?:cal|scr|frak|bb)\s*\{?\s*[A-Za-z]")
_NOT_SYMBOLS = re.compile(r"%[^\n]*|\\(?:label|tag|text|begin|end|mathrm|operatorname)\{[^{}]*\}|\\[A-Za-z]+")


def phrase(words: str) -> tuple[str, str] | None:
    """The kind and the text of the token for what \\text holds, unless that is a name."""
    words = words.replace("~", " ").strip(" ,")
    if words == "complex conjugate":
        return "name", "cc"
    if _SMALL_TERMS.fullmatch(words) and words.split()[0] not in _KEYWORDS:
        return "dots", "…"
    first, _, rest = words.partition(" ")
    if first in _KEYWORDS:
        return "word", " ".join(re.findall("[A-Za-z]+", words))
    return ("phrase", words.replace(" ", "")) if rest else None


class Letters:
    """The names in one text."""

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.commands = set(re.findall(r"\\[A-Za-z]+", text))
        self.plain = set(_NOT_SYMBOLS.sub("", _SCRIPT_LETTER.sub("", text)))
        self.authors = set(map(stem_of, lexicon.authors))
        words = (word for word in lexicon.stems | _FUNCTION_WORDS | {"Re", "Im"} if len(word) > 1)
        # With the longest first, sinh is not taken for sin h.
        choices = "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))
        self.pattern = re.compile(f"(?P<word>{choices}|[A-Za-z])(?P<digits>[0-9]*)|[0-9]+")

    def names(self, run: str, upright: bool, following: str) -> Iterator[tuple[int, str, str]]:
        """The offset, kind and text of each token in a run of letters and digits, which `following` comes after."""
        if upright and run in _UPRIGHT:
            yield 0, _UPRIGHT[run], run
        elif upright and run[0] == "d" and not self.lexicon.knows(run) and len(run) == 2 and run[1].isalpha():
            yield 0, "d", "d"
            yield 1, "name", run[1]
        elif upright or (following == "(" and self.lexicon.is_operator(run)):
            yield 0, "name", run
        else:
            for match in self.pattern.finditer(run):
                after = run[match.end() : match.end() + 1] or following
                for kind, text in self._italic(match["word"], match["digits"], after):
                    yield match.start(), kind, text

    def _italic(self, word: str, digits: str, following: str) -> Iterator[tuple[str, str]]:
        """A word or a letter, and the digits after it: F0 is a name, but i2π is a product."""
        if digits and self.lexicon.knows(word + digits):
            yield "name", word + digits
            return
        is_product = len(set(word)) > 1 and all(letter in self.lexicon.stems for letter in word)
        if word in ("Re", "Im") and word not in self.lexicon.stems and following in ("^", "_"):
            yield from (("name", letter) for letter in word)
        elif is_product and word in self.lexicon.stems and word not in self.authors:
            yield "refusal", ambiguity(rf"\mathrm{{{word}}}", " ".join(word))
        else:
            yield "name", word
        if digits:
            yield "number", digits

    def calligraphic(self, letter: str) -> str:
        """A script letter is the plain one, unless it has a meaning of its own or the text holds both."""
        name = f"{letter}cal"
        is_taken = letter in self.plain and self.lexicon.transform(letter) is None
        return name if name in self.lexicon.stems or is_taken or letter == "O" else letter

    def command(self, command: str) -> tuple[str, str]:
        """The kind and the text of the token for a command or a character that no table lists."""
        name = command.removeprefix("\\")
        if command in VARIANTS:
            usual = VARIANTS[command]
            return "name", name if name in self.lexicon.stems or f"\\{usual}" in self.commands else usual
        if name == command:
            return "refusal", f"the character {command!r} has no meaning here"
        if name.isalpha() and (name in self.lexicon.stems or self.lexicon.knows(name)):
            return "name", name
        return "refusal", f"the command {command[:_LONGEST_SHOWN]} is not known: define it, or list it under [names]"
