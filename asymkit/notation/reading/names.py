"""The author's table of names. A key is one symbol in any notation, and a value is in asymkit's plain text."""

import re
from collections.abc import Callable, Mapping

import sympy as sp

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.reading import syntax
from asymkit.notation.reading.lexicon import Definition, Lexicon
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.reading.tree import Kind, Syntax, unbracketed
from asymkit.notation.reading.vocabulary import Vocabulary

Reader = Callable[[str, Lexicon], Syntax]


def authors_names(table: Mapping[str, str], vocabulary: Vocabulary, read: Reader) -> dict[str, Definition]:
    """Each key as the readers spell it, with the tree of its value. `read` tells the notation of a key.

    One table serves claims with different symbols, so the names in a value are looked up only where it is used.
    """
    if len(table) > limits.NAMES:
        raise InputError(f"[names] has more entries than the limit of {limits.NAMES}")
    definitions: dict[str, Definition] = {}
    own = Lexicon(vocabulary)
    for key, value in table.items():
        name = _name_of(key, read)
        if name in definitions and definitions[name].text != value:
            raise InputError(f"under [names], {key!r} is the same symbol as an earlier key, and has another value")
        definitions[name] = _definition(key, value, own)
    return definitions


def _name_of(key: str, read: Reader) -> str:
    if not isinstance(key, str) or len(key) > limits.NAME_CHARACTERS:
        raise InputError(
            f"under [names], a key must be one symbol, within the limit of {limits.NAME_CHARACTERS} characters"
        )
    # Every word of the key is made known, so that Fr is one name, and \varphi or \mathcal{F} keeps its shape.
    words = re.findall("[A-Za-z][A-Za-z0-9]*", key)
    known = [*words, *(f"{word}cal" for word in words), plain_name(key.strip())]
    try:
        found = read(key, Lexicon(Vocabulary({word: sp.Symbol(word) for word in known})))
    except InputError as error:
        raise InputError(f"under [names], the key '{key}' cannot be read: {error}") from None
    symbol = unbracketed(found.trees[0])
    if symbol.kind is Kind.INDEX and symbol.parts[0].name and unbracketed(symbol.parts[1]).name == "n":
        return f"{symbol.parts[0].name}_n"
    if symbol.kind is Kind.ORDER and symbol.parts[0].name and not (order := unbracketed(symbol.parts[1])).parts:
        return f"{symbol.parts[0].name}^{order.token.text}"
    if len(found.trees) > 1 or found.remarks or not symbol.name:
        raise InputError(f"under [names], the key '{key}' must be one symbol, without primes, powers or arguments")
    return symbol.name


def _definition(key: str, value: str, own: Lexicon) -> Definition:
    if not isinstance(value, str):
        raise InputError(f"under [names], the value of '{key}' must be text in quotes, not {value!r}")
    try:
        found = syntax.read(value, own)
    except InputError as error:
        raise InputError(f"under [names], the value of '{key}' cannot be read: {error}") from None
    if len(found.trees) > 1 or found.remarks:
        raise InputError(f"under [names], the value of '{key}' must be a name or an expression, not {value!r}")
    return Definition(value, found.trees[0])
