r"""TeX's \if … \else … \fi, by which authors hide text."""

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.stream import DraftError, Stream

_TESTS = r"""\if \ifx \ifcat \ifnum \ifdim \ifodd \ifcase \ifdefined \ifcsname \ifvmode \ifhmode \ifinner \ifvoid
\ifhbox \ifvbox \ifeof \ifpdf \ifxetex \ifluatex \ifPDFTeX \ifXeTeX \ifLuaTeX"""

UNDECIDABLE = frozenset(_TESTS.split())
"""Tests whose answer only TeX knows. Both their branches are read."""

_OPERANDS = {r"\ifx": 2, r"\ifdefined": 1}
"""The tests that take commands without running them, and how many."""


class Conditionals:
    """The author's switches, and the conditionals that are open."""

    def __init__(self) -> None:
        self._switches = {r"\iftrue": True, r"\iffalse": False}
        self._setters: dict[str, tuple[str, bool]] = {}
        self._decided: list[bool] = []
        """Whether each open conditional was decided."""

    @property
    def is_in_doubt(self) -> bool:
        """Whether TeX might skip what is being read."""
        return not all(self._decided)

    def afresh(self) -> "Conditionals":
        """Another with the same switches, and no conditional open."""
        other = Conditionals()
        other._switches = dict(self._switches)
        other._setters = dict(self._setters)
        return other

    def declare(self, switch: str) -> None:
        r"""As \newif\ifdraft does, which also makes \drafttrue and \draftfalse."""
        self._switches[switch] = False
        stem = "\\" + switch.removeprefix(r"\if")
        self._setters |= {f"{stem}true": (switch, True), f"{stem}false": (switch, False)}

    def copy(self, switch: str, other: str) -> bool:
        r"""As \let\ifdraft\iftrue does. False if `other` is no switch."""
        if other in self._switches:
            self._switches[switch] = self._switches[other]
        return other in self._switches

    def follow(self, name: str, stream: Stream, in_mathematics: bool) -> bool:
        """Act on the command `name`. False if it is none of these, or a test that cannot be decided."""
        if name in self._setters:
            switch, value = self._setters[name]
            self._switches[switch] = value
        elif name == r"\fi":
            del self._decided[-1:]
        elif name == r"\else":
            if self._decided[-1:] == [True]:
                self._decided.pop()
                self._skip(stream, ends=(r"\fi",))
        elif self._is_test(name):
            return self._open(name, stream, in_mathematics)
        else:
            return False
        return True

    def _is_test(self, name: str) -> bool:
        return name in self._switches or name in UNDECIDABLE or name == r"\ifmmode" or name.startswith(r"\if@")

    def _open(self, test: str, stream: Stream, in_mathematics: bool) -> bool:
        answer = in_mathematics if test == r"\ifmmode" else self._switches.get(test)
        if test == r"\if" and stream.takes("0"):
            answer = stream.takes("0")  # \if0 is a short way to write \iffalse.
        for _ in range(_OPERANDS.get(test, 0)):
            stream.skip_spaces()
            stream.single()
        if answer is not False or self._skip(stream, ends=(r"\else", r"\fi")) == r"\else":
            self._decided.append(answer is not None)
        if len(self._decided) > limits.DRAFT_GROUPS:
            raise DraftError(f"conditionals are nested deeper than the limit of {limits.DRAFT_GROUPS}")
        return answer is not None

    def _skip(self, stream: Stream, ends: tuple[str, ...]) -> str:
        """Pass over a branch and the conditionals inside it, and return the command that ends it."""
        depth = 0
        previous = ""
        while token := stream.take():
            if depth == 0 and token.text in ends:
                return token.text
            if token.is_command:
                depth += (self._is_test(token.text) and previous != r"\newif") - (token.text == r"\fi")
                previous = token.text
        raise InputError(r"a conditional lacks its \fi")
