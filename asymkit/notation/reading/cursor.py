"""A place in a list of tokens, what lies ahead of it, and the errors that point there."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from asymkit import limits
from asymkit.notation.reading.tokens import Gap, ParseError, Token

CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|(": "|)", "|": "|"}
"""The kinds of bracket. In LaTeX, { only groups, and |( is a bar that is known to open."""

_DEPTH = {**dict.fromkeys(CLOSERS, 1), **dict.fromkeys(CLOSERS.values(), -1), "|": 0}

SECOND_EQUATION = "a second equation starts here: give each equation a claim of its own"

_ENDS_OF_FACTORS = ("name", "builtin", "number", "primes", "!", *CLOSERS.values())
_MARKS = ("^", "_", "raised", "number", "primes", "accent")


def deepening(token: Token) -> int:
    """1 for a bracket that opens, −1 for one that closes, and otherwise 0."""
    return _DEPTH.get(token.kind, 0)


def is_d(token: Token) -> bool:
    """Whether it can be the d or ∂ of a derivative."""
    return token.kind == "d" or (token.kind == "name" and token.text == "d")


class Cursor:
    """The last of the tokens is the end, which is never passed."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = tokens
        self.position = 0
        self.depth = 0
        self.closers: dict[int, int] = {}
        openers = []
        for place, token in enumerate(tokens):
            if deepening(token) > 0:
                openers.append(place)
            elif deepening(token) < 0 and openers:
                self.closers[openers.pop()] = place
            if len(openers) > limits.NESTING:
                raise self.too_deep(token)

    def peek(self, ahead: int) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    @property
    def next(self) -> Token:
        return self.peek(0)

    @property
    def previous(self) -> Token:
        return self.tokens[max(self.position - 1, 0)]

    def take(self) -> Token:
        token = self.next
        self.position = min(self.position + 1, len(self.tokens) - 1)
        return token

    def expect(self, kind: str) -> Token:
        if self.next.kind != kind:
            raise self.unexpected()
        return self.take()

    @contextmanager
    def nested(self, token: Token) -> Iterator[None]:
        """Every rule that can reach itself does so inside this."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.too_deep(token)
        yield
        self.depth -= 1

    def after_bracket(self, position: int) -> int:
        """The place after the closer of the bracket that opens at `position`."""
        if position not in self.closers:
            raise self.error("this bracket is never closed", self.tokens[position])
        return self.closers[position] + 1

    def at_derivative(self) -> bool:
        """Whether d…/dx comes next, with at most one symbol or bracket after the first d."""
        if not is_d(self.next):
            return False
        ahead = 1
        names = 0
        while (token := self.peek(ahead)).kind != "/":
            names += token.kind == "name"
            if deepening(token) > 0:
                ahead = self.after_bracket(self.position + ahead) - self.position
            elif token.kind in ("name", *_MARKS) and names <= 1:
                ahead += 1
            else:
                return False
        return is_d(self.peek(ahead + 1)) and self.peek(ahead + 2).kind == "name"

    def check_one_equation(self, start: int) -> None:
        """Refuse to take a = b and c = d, set apart only by space, for the chain a = bc = d."""
        depth = 0
        for before, token in pairwise(self.tokens[start : self.position]):
            depth += deepening(before)
            # A row that starts with a minus goes on with the one before only if it is indented.
            is_apart = token.gap is Gap.ROW if token.kind == "-" else token.gap >= Gap.WIDE
            if is_apart and not depth and before.kind in _ENDS_OF_FACTORS and token.kind not in ("+", "*", "/"):
                raise self.error(SECOND_EQUATION, token)

    def error(self, message: str, token: Token | None = None) -> ParseError:
        """An error that points at `token`, by default the next one."""
        culprit = token or self.next
        return ParseError(message, self.text, culprit.column)

    def too_deep(self, token: Token) -> ParseError:
        return self.error(f"brackets are nested deeper than the limit of {limits.NESTING}", token)

    def unexpected(self) -> ParseError:
        """The error for a next token that no rule can take."""
        token = self.next
        if token.kind == "refusal":
            return self.error(token.text)
        if token.kind == "," and self.previous.kind == self.peek(1).kind == "number":
            return self.error("write a decimal with a point, not a comma: 0.4")
        if token.kind == "," and any(later.kind in ("=", "~") for later in self.tokens[self.position :]):
            return self.error(SECOND_EQUATION, self.peek(1))
        if token.kind == "relation":
            return self.error(f"{token.text!r} does not make an equation, and only an equation can be checked")
        if token.kind == "phrase":
            return self.error("these words cannot be read, and leaving them out might change the meaning")
        if token.kind == "d":
            return self.error("this differential belongs to no derivative or integral")
        if token.kind != "end":
            return self.error(f"{token.text!r} is not expected here")
        if self.position == 0:
            return self.error("the expression is empty")
        return self.error("the expression ends too soon")
