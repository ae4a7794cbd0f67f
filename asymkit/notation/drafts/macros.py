"""An author's macros: what each makes of its arguments, and which definition is in force where."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from operator import itemgetter

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.conditionals import UNDECIDABLE
from asymkit.notation.drafts.stream import DraftError, Stream
from asymkit.notation.drafts.tokens import Token

_DRAWING = r"""\mathchoice \mathpalette \setbox \sbox \savebox \vcenter \vbox \ooalign \halign \ialign \rlap \llap
\mathrlap \mathllap \raisebox \rotatebox \scalebox \resizebox \stackinset \rule \vrule \hrule \tikz \mathaccent"""

_PROGRAMMING = r"""\expandafter \csname \futurelet \afterassignment \aftergroup \bgroup \catcode \ifthenelse
\ifstrempty \ifblank \iftoggle \ifbool \IfBooleanTF \IfNoValueTF \IfValueTF \IfValueT"""

_MACHINERY = frozenset([*_DRAWING.split(), *_PROGRAMMING.split(), *UNDECIDABLE])
"""Commands that show a macro to be a picture of a symbol, or a program. Its name then says more than its body."""


@dataclass(frozen=True)
class Parameter:
    """How one argument is read. By default it is one token, or a group in braces."""

    default: Sequence[Token] | None = None
    """If there is one, the argument is optional and stands in square brackets."""
    delimiter: Sequence[str] = ()
    r"""What ends it, as the comma does in \def\pair#1,#2."""

    def read(self, stream: Stream) -> Sequence[Token] | None:
        """The argument, or None if it is left out."""
        if self.default is not None:
            return stream.optional()
        return stream.until(self.delimiter) if self.delimiter else stream.argument()


@dataclass(frozen=True)
class Macro:
    """One definition."""

    body: Sequence[Token | int] = ()
    """Commands and single characters, with the index of an argument in the place of each #1, #2, …"""
    parameters: Sequence[Parameter] = ()
    prefix: Sequence[str] = ()
    r"""What must come before the arguments, as the bracket does in \def\at(#1)."""
    may_be_starred: bool = False
    is_opaque: bool = False
    """Whether its definition is of a kind that is not followed."""
    is_in_doubt: bool = False
    """Whether it has two definitions, between which an undecidable conditional chooses."""

    @cached_property
    def is_machinery(self) -> bool:
        """Whether it is left for the reader of formulas. Names with @ are the inner workings of LaTeX."""
        commands = [item.text for item in self.body if isinstance(item, Token) and item.is_command]
        return self.is_opaque or any(name in _MACHINERY or ("@" in name and name != r"\@") for name in commands)

    @cached_property
    def spelled(self) -> str:
        """Its body, by which two definitions are compared."""
        return " ".join(f"#{item}" if isinstance(item, int) else item.text for item in self.body)

    def expand(self, call: Token, stream: Stream) -> None:
        """Take the arguments that follow `call`, and put the result in their place."""
        if self.is_in_doubt:
            raise InputError(f"{call.text} is defined twice, under a condition that asymkit cannot decide")
        stream.end = call.end
        try:
            given = self._arguments(stream)
        except InputError as fault:
            raise InputError(f"in the arguments of {call.text}, {fault}") from None
        source, start, end = call.source, call.start, max(call.end, stream.end)

        def placed(token: Token) -> Token:
            return Token(token.text, source, start, end, token.is_original)

        arguments = [
            list(map(placed, parameter.default or ())) if argument is None else argument
            for parameter, argument in zip(self.parameters, given, strict=True)
        ]
        pieces = [arguments[item] if isinstance(item, int) else [placed(item)] for item in self.body]
        # They are paid for before they are joined, because a long argument that is used often could fill the memory.
        stream.spend(sum(map(len, pieces)), call)
        stream.put_back([token for piece in pieces for token in piece])

    def _arguments(self, stream: Stream) -> list[Sequence[Token] | None]:
        if self.may_be_starred:
            stream.takes("*")
        for text in self.prefix:
            if not stream.takes(text):
                raise InputError(f"{text} is missing")
        return [parameter.read(stream) for parameter in self.parameters]


class Macros:
    """Every definition so far. Each change is one tick of `time`, so that any earlier state can be looked up."""

    def __init__(self, inherited: Callable[[str], Macro | None] = lambda _: None) -> None:
        self.time = 0
        self._inherited = inherited
        self._history: dict[str, list[tuple[int, Macro | None]]] = {}
        self._depth = 0
        self._to_restore: dict[int, dict[str, Macro | None]] = {}
        """For the open group at each depth, what the names that it defines meant before."""

    def get(self, name: str, time: int | None = None) -> Macro | None:
        """The definition in force now, or at an earlier `time`."""
        history = self._history.get(name)
        if not history:
            return self._inherited(name)
        count = len(history) if time is None else bisect_right(history, time, key=itemgetter(0))
        return history[count - 1][1] if count else None

    def at(self, time: int | None) -> "Macros":
        """Those that are in force at `time`, or now. What is defined in them changes nothing here."""
        return Macros(partial(self.get, time=time))

    def define(self, name: str, macro: Macro | None, *, is_global: bool = False) -> None:
        """Unless it is global, the definition lasts to the end of the group."""
        if is_global:
            for earlier in self._to_restore.values():
                earlier.pop(name, None)
        elif self._depth:
            self._to_restore.setdefault(self._depth, {}).setdefault(name, self.get(name))
        self._set(name, macro)

    def _set(self, name: str, macro: Macro | None) -> None:
        self.time += 1
        self._history.setdefault(name, []).append((self.time, macro))

    def begin_group(self) -> None:
        self._depth += 1
        if self._depth > limits.DRAFT_GROUPS:
            raise DraftError(f"braces and environments are nested deeper than the limit of {limits.DRAFT_GROUPS}")

    def end_group(self) -> None:
        for name, macro in self._to_restore.pop(self._depth, {}).items():
            self._set(name, macro)
        self._depth = max(self._depth - 1, 0)
