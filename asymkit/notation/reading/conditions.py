"""What follows a formula in a sentence: punctuation, and a condition such as "for n ≥ 2" or "as n → ∞".

A condition that only says where the formula holds is left out, with a remark. One that holds an equation could change
the meaning, so it is refused, unless it lists the values of an index or chooses one of the problem's signs.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from asymkit.notation.reading.cursor import SECOND_EQUATION, deepening
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import Gap, ParseError, Token

_SHOWN = 60
"""The characters of a condition that a remark repeats."""

_PUNCTUATION = (",", ".")
_OPERATORS = ("+", "-", "*", "/", "=", "~")
_OF_CASES = ("for", "if", "when")
_VALUES = re.compile(r"\w+=(?:(?:[+-]|pm|\d|N)+,)+…(?:,[-+\w]+)?|\w+=(?:\d+,){2,}\d+")
"""n = 2, 3, …, once it is closed up."""


class Cut(NamedTuple):
    """The tokens of the formula itself, and what the rest said."""

    tokens: list[Token]
    remarks: list[str]
    side: int | None = None


def without_condition(text: str, tokens: list[Token], lexicon: Lexicon) -> Cut:
    """Take the trailing punctuation and any condition from `tokens`, whose last is the end."""
    *body, end = tokens
    body = _unpunctuated(body)
    start = _start_of_condition(body)
    if not start:
        return Cut([*body, end], [])

    condition = body[start:]
    openers = [token for token in condition if token.kind == "word" and token.text.split()[0] in _OF_CASES]
    if len(openers) > 1:
        raise ParseError("a second case starts here: give each case a claim of its own", text, openers[1].column)
    sides = lexicon.vocabulary.sides
    side = None
    for clause in _clauses(condition, lexicon):
        if clause in sides:
            side = sides[clause]
        elif ("=" in clause or "~" in clause) and not _VALUES.fullmatch(clause):
            is_worded = condition[0].kind == "word" and condition[0].text != "and"
            message = "a condition that holds an equation cannot be left out: put it into the formula"
            raise ParseError(message if is_worded else SECOND_EQUATION, text, condition[0].column)

    shown = " ".join(text[condition[0].column - 1 :].split("\\end")[0].split()).rstrip(".,;$ ")
    outcome = "is left out" if side is None else "restricts the claim to that side"
    remark = f"the condition '{shown[:_SHOWN]}' {outcome}"
    return Cut([*_unpunctuated(body[:start]), replace(end, column=condition[0].column)], [remark], side)


def _unpunctuated(tokens: list[Token]) -> list[Token]:
    end = len(tokens)
    while end and tokens[end - 1].kind in _PUNCTUATION:
        end -= 1
    kept = tokens[:end]
    # The point of x = 4/5. ends the sentence. That of a lone 0. belongs to the number.
    if kept and kept[-1].kind == "number" and any(token.kind not in ("+", "-") for token in kept[:-1]):
        kept[-1] = replace(kept[-1], text=kept[-1].text.removesuffix("."))
    return kept


def _start_of_condition(tokens: list[Token]) -> int:
    """The place of its first word, or of the last break before its relation. It is 0 if there is no condition."""
    depth = 0
    last_break = 0
    has_link = False
    for place, token in enumerate(tokens):
        if not depth:
            if token.kind == "word":
                return place
            if token.gap >= Gap.WIDE or tokens[place - 1].kind == ",":
                last_break = place
            opener = place
        is_in_bracket = depth == 1 and tokens[opener].kind == "("
        if is_in_bracket and token.kind in ("relation", "=", "word"):
            return opener if tokens[-1].kind == ")" and not any(t.kind == ")" for t in tokens[place:-1]) else 0
        if not depth and token.kind == "relation":
            # A row that starts with an operator goes on with the formula.
            return 0 if tokens[last_break].kind in _OPERATORS else last_break
        if not depth and token.kind == "=" and has_link and _is_assignment(tokens, last_break, place):
            return last_break
        has_link |= token.kind in ("=", "~")
        depth += deepening(token)
    return 0


def _is_assignment(tokens: list[Token], start: int, link: int) -> bool:
    """Whether a lone name stands between a break and a sign of equality, with no operator before it."""
    return link == start + 1 and tokens[start].kind == "name" and tokens[start - 1].kind not in _OPERATORS


def _clauses(tokens: list[Token], lexicon: Lexicon) -> list[str]:
    """The words of a condition, and the parts between them: closed up, without brackets and in asymkit's names."""
    clauses = [""]
    for token in tokens:
        # A comma before a name starts a new clause, unless the name ends a list: 1, 2, …, N.
        if token.kind == "name" and clauses[-1].endswith(",") and not clauses[-1].endswith("…,"):
            clauses.append("")
        if token.kind == "word":
            clauses += [*token.text.split(), ""]
        elif token.kind == "name":
            clauses[-1] += lexicon.ours(token.text)
        elif not deepening(token):
            # The = of ≥ makes no equation.
            clauses[-1] += {"dots": "…", "=": "=", "~": "~"}.get(token.kind, token.text.replace("=", ""))
    return [clause.strip(",") for clause in clauses]
