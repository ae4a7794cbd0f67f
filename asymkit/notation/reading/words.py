"""Names in plain text that are run together: Bq0 for B q0, and the dy of dy/dx."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

from asymkit.notation.reading.lexicon import Lexicon, stem_of
from asymkit.notation.reading.tokens import GREEK, Gap, ParseError, Token, ambiguity, plain_name

_KEYWORDS = ("for", "as", "when", "where")
"""The words that start a condition."""

_WHOLE_WORDS = {*GREEK.values(), *_KEYWORDS, "oo", "inf", "Eq", "Ai", "Bi"}
"""These are never products, even where e, p and s are all known."""

_LONGEST_WORD = 24
"""The longest name that is tried as a product. It keeps a huge name cheap."""

_MOST_LETTERS = 3
"""A longer word in small letters is more likely to be misspelt than to be a product of single letters."""

_DIFFERENTIAL = re.compile(r"d(?P<order>[2-9]?)(?P<name>[A-Za-z].*)?")


def separated(text: str, tokens: list[Token], lexicon: Lexicon, products: bool) -> list[Token]:
    """The tokens, with each unknown name in the one way that it can be made of known ones, if there is one."""
    # A letter that stands alone elsewhere is a symbol, though it may be an index or an unknown that is not yet known.
    letters = {token.text for token in tokens if token.kind == "name" and len(token.text) == 1} - {"d"}

    @cache
    def is_known(name: str) -> bool:
        return name in letters or lexicon.knows(name)

    @cache
    def splits(word: str) -> list[tuple[str, ...]]:
        return _splits(word, is_known, lexicon) if products else []

    def is_open(token: Token) -> bool:
        return token.kind == "name" and stem_of(token.text) not in _WHOLE_WORDS and not is_known(token.text)

    has_derivative = any(
        slash.kind == "/" and is_open(token) and token.text[0] == "d" for slash, token in pairwise(tokens)
    )
    result: list[Token] = []
    for token, following in pairwise(tokens):
        is_free = token.kind == "name" and not is_known(token.text)
        if is_free and token.text in _KEYWORDS and token.gap and following.gap is Gap.BLANK and result:
            result.append(replace(token, kind="word"))
        elif is_free and text.startswith("Pi", token.column - 1) and token.text == "Pi" and following.kind != "primes":
            result.append(replace(token, kind="builtin", text="pi"))
        elif has_derivative and is_open(token) and (differential := _DIFFERENTIAL.fullmatch(token.text)):
            is_below = bool(result) and result[-1].kind == "/"
            result += _differential(token, differential, is_below and not is_known(token.text[1:]))
        elif is_open(token) and (ways := splits(token.text)):
            readings = [*(" ".join(way) for way in ways), *_other_readings(ways[0], lexicon)]
            if len(readings) > 1:
                raise ParseError(ambiguity(*readings[:2]), text, token.column)
            result += _pieces(token, ways[0])
        else:
            result.append(token)
    return [*result, tokens[-1]]


def _differential(token: Token, parts: re.Match[str], may_end_in_order: bool) -> Iterator[Token]:
    """dy, and the d2y and dx2 of a second derivative."""
    column = token.column + 1
    yield replace(token, text="d")
    if parts["order"]:
        yield Token("raised", parts["order"], column)
    name = parts["name"] or ""
    if may_end_in_order and name[-1:].isdigit():
        yield Token("name", name[:-1], column)
        yield Token("raised", name[-1], column)
    elif name:
        yield Token("name", plain_name(name), column)


def _splits(word: str, is_known: Callable[[str], bool], lexicon: Lexicon) -> list[tuple[str, ...]]:
    """Up to two ways to cut a word into known names. A cut through a known name, as in p i for pi, is not one."""
    if len(word) > _LONGEST_WORD:
        return []
    # The ways to make up the word from each place on, of which only those with the fewest pieces are kept.
    ways: dict[int, list[tuple[str, ...]]] = {len(word): [()]}
    for start in reversed(range(len(word))):
        found = []
        for end in range(start + 1, len(word) + 1):
            if ways[end] and word[start].isalpha() and is_known(plain_name(word[start:end])):
                found += [(word[start:end], *rest) for rest in ways[end]]
        fewest = min(map(len, found), default=0)
        ways[start] = [way for way in found if len(way) == fewest][:2]

    def is_likely(way: tuple[str, ...]) -> bool:
        is_spelt_out = len(way) == len(word) > _MOST_LETTERS and word.islower()
        # sinx is sin x, but sinc and sign are functions that are not known.
        is_misspelt = any(
            lexicon.is_function(first) and len(second) == 1 and _is_constant(second, lexicon)
            for first, second in pairwise(way)
        )
        return not is_spelt_out and not is_misspelt

    return list(filter(is_likely, ways[0]))


def _other_readings(way: tuple[str, ...], lexicon: Lexicon) -> Iterator[str]:
    """qn may be q_n, uxx may be u_xx, and asinx may be a sin x."""
    for place, name in enumerate(way):
        before, after = way[:place], way[place + 1 :]
        if after and lexicon.knows(f"{name}_{after[0]}"):
            yield " ".join(
                (*before, f"{name}_{''.join(after)}" if len(set(after)) == 1 else f"{name}_{' '.join(after)}")
            )
        if lexicon.is_function(name) and lexicon.is_function(name[1:]) and lexicon.knows(name[0]):
            yield " ".join((*before, name[0], name[1:], *after))


def _is_constant(letter: str, lexicon: Lexicon) -> bool:
    return letter.islower() and letter not in "xyztu" and not lexicon.is_variable(letter)


def _pieces(token: Token, names: tuple[str, ...]) -> Iterator[Token]:
    offset = 0
    for name in names:
        yield Token("name", plain_name(name), token.column + offset, Gap.NONE if offset else token.gap)
        offset += len(name)
