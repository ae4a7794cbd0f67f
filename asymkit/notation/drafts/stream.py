"""Tokens as TeX reads them: one at a time or as an argument, with those that macros make put in front."""

from collections.abc import Iterable, Sequence

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.tokens import PARAGRAPH, Token, written

_COST_OF_A_CALL = 5
"""In tokens. A call takes about as long as reading this many, and so an endless loop of empty ones ends as soon."""


class DraftError(InputError):
    """A fault that makes the whole draft unreadable. Any other `InputError` spoils only the place where it arose."""


class Budget:
    """How many more tokens the macros of one draft may make."""

    def __init__(self) -> None:
        self.left = limits.DRAFT_MACRO_TOKENS


class Stream:
    """The tokens of one file, or of one formula."""

    def __init__(self, tokens: Iterable[Token], budget: Budget | None = None) -> None:
        self._tokens = iter(tokens)
        self._ahead: list[Token] = []
        """Those that have been looked at but not taken. The next is the last, here and in `_made`."""
        self._made: list[Token] = []
        self._budget = budget or Budget()
        self._spent = 0
        """Since the latest call that stands in the file itself."""
        self.end = 0
        """Where the latest argument ended in the file."""

    def take(self) -> Token | None:
        """The next token, which may be a run of characters. None at the end."""
        if self._made:
            return self._made.pop()
        self._spent = 0
        return self._ahead.pop() if self._ahead else next(self._tokens, None)

    def put_back(self, tokens: Sequence[Token]) -> None:
        """Put tokens in front. They must have been paid for."""
        self._made += reversed(tokens)

    def spend(self, count: int, call: Token) -> None:
        """Pay for the tokens that a `call` makes. Past the limit for one call, all that it has made is dropped."""
        count += _COST_OF_A_CALL
        self._spent += count
        self._budget.left -= min(count, limits.MACRO_TOKENS)
        if self._budget.left < 0:
            raise DraftError(f"the macros of the draft make more than the limit of {limits.DRAFT_MACRO_TOKENS} tokens")
        if self._spent > limits.MACRO_TOKENS:
            self._made.clear()
            raise InputError(
                f"the macro {call.text} makes more than the limit of {limits.MACRO_TOKENS} tokens: does it call itself?"
            )

    def _front(self, split: bool = True) -> list[Token]:
        """The list that ends in the next token, which is no run if `split`. It is empty at the end."""
        if not (self._made or self._ahead) and (token := next(self._tokens, None)):
            self._ahead.append(token)
        front = self._made or self._ahead
        if front and split:
            front += reversed(front.pop().characters())
        return front

    def peek(self) -> str:
        """The next command or character, or "" at the end."""
        front = self._front()
        return front[-1].text if front else ""

    def single(self) -> Token:
        """The next command or character."""
        if not (front := self._front()):
            raise InputError("the text ends where more must follow")
        self.end = front[-1].end
        return front.pop()

    def skip_spaces(self) -> None:
        while self.peek().isspace():
            self._front().pop()

    def takes(self, text: str) -> bool:
        """Whether `text` comes next, after any spaces. If so, it is taken."""
        self.skip_spaces()
        return self.peek() == text and bool(self.single())

    def argument(self) -> list[Token]:
        """One token, or what a pair of braces holds."""
        if not self.takes("{"):
            if self.peek() in ("}", ""):
                raise InputError("an argument is missing")
            return [self.single()]
        tokens: list[Token] = []
        depth = 1
        while front := self._front(split=False):
            token = front.pop()
            depth += (token.text == "{") - (token.text == "}")
            if depth == 0:
                self.end = token.end
                return tokens
            tokens.append(token)
        raise InputError("a brace is never closed")

    def word(self) -> str:
        """An argument that is a name."""
        return written(self.argument()).strip()

    def optional(self) -> list[Token] | None:
        """What a pair of square brackets holds, if one comes next."""
        return self.until(["]"]) if self.takes("[") else None

    def until(self, delimiter: Sequence[str]) -> list[Token]:
        """The tokens before the `delimiter`, which is taken too. It counts only outside braces."""
        tokens: list[Token] = []
        count = len(delimiter)
        while (text := self.peek()) not in ("}", PARAGRAPH, ""):
            if text == "{":
                brace = self._front()[-1]
                tokens += [brace, *self.argument(), brace.reading("}")]
                continue
            tokens.append(self.single())
            if text == delimiter[-1] and [token.text for token in tokens[-count:]] == list(delimiter):
                return tokens[:-count]
        raise InputError(f"an argument lacks its closing {''.join(delimiter)}")
