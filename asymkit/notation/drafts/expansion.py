"""Putting in the author's macros."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from asymkit.notation.drafts.conditionals import Conditionals
from asymkit.notation.drafts.macros import Macro, Macros, Parameter
from asymkit.notation.drafts.stream import Budget, Stream
from asymkit.notation.drafts.tokens import Token, each_of

_KEPT = each_of(r"\begin \end \label \tag \nonumber \notag \input \include \usepackage \quad \qquad \par \\")
"""The commands that give a draft its structure. A style that redefines one changes only how it looks."""

_NOTHING = frozenset((r"\xspace", r"\protect", r"\relax", r"\ignorespaces", r"\ignorespacesafterend", r"\unskip"))

_ITS_ARGUMENT = Macro([0], [Parameter()])

_FRACTIONS = r"\frac \dfrac \tfrac \cfrac \nicefrac \sfrac \binom"
_ON_ONE_ARGUMENT = r"\sqrt \hat \widehat \bar \overline \tilde \widetilde \dot \ddot \mathrm \mathcal \mathbf \text"
_ARGUMENTS = {**dict.fromkeys(_FRACTIONS.split(), 2), **dict.fromkeys(_ON_ONE_ARGUMENT.split(), 1)}
r"""Commands of LaTeX's that take a macro whole: \frac\a\b is \frac{\a}{\b}, however long \a turns out to be."""


@dataclass
class Expander:
    """The macros and the switches of a draft, at some place in it."""

    macros: Macros = field(default_factory=Macros)
    conditionals: Conditionals = field(default_factory=Conditionals)
    budget: Budget = field(default_factory=Budget)

    def at(self, time: int | None) -> "Expander":
        """Another, for a formula that is read as if it stood at that `Macros.time`, or here."""
        return Expander(self.macros.at(time), self.conditionals.afresh())

    def macro(self, name: str) -> Macro | None:
        """The definition that is to be put in for `name`, if there is one."""
        macro = None if name in _KEPT else self.macros.get(name)
        if macro is None or macro.is_machinery or self._names_machinery(macro):
            return None
        return macro

    def _names_machinery(self, macro: Macro) -> bool:
        r"""Whether it only gives a name to one call of machinery, as \def\dashint{\Xint-} does."""
        first = macro.body[0] if macro.body else None
        if macro.parameters or not isinstance(first, Token):
            return False
        called = self.macros.get(first.text)
        return bool(called and called.is_machinery and called.parameters)

    def expand(self, command: Token, stream: Stream, in_mathematics: bool) -> bool:
        """Put in what a `command` that has just been taken stands for. False if it stands for itself."""
        name = command.text
        if not command.is_original and (macro := self.macro(name)):
            macro.expand(command, stream)
        elif name == r"\ensuremath":
            _ITS_ARGUMENT.expand(command, stream)
        elif name in _ARGUMENTS and in_mathematics:
            _brace_arguments(command, stream)
            return False
        else:
            return name in _NOTHING or self.conditionals.follow(name, stream, in_mathematics)
        return True

    def expanded(self, tokens: Iterable[Token], define: Callable[[Token, Stream], bool] | None = None) -> list[Token]:
        """A formula with every macro put in. Its own definitions are read by `define`, if that is given."""
        stream = Stream(tokens, self.budget)
        made = []
        while token := stream.take():
            if define and define(token, stream):
                continue
            if not (token.is_command and self.expand(token, stream, in_mathematics=True)):
                made.append(token)
        return made


def _brace_arguments(command: Token, stream: Stream) -> None:
    """Put braces round each argument of `command` that is a lone command or character."""
    tokens = []
    if command.text == r"\sqrt" and (degree := stream.optional()) is not None:
        tokens += [command.reading("["), *degree, command.reading("]")]
    for _ in range(_ARGUMENTS[command.text]):
        stream.skip_spaces()
        # In \bar\mathcal{R} the command brings arguments of its own, so it is not alone.
        if stream.peek() in ("}", "", *_ARGUMENTS):
            break
        argument = stream.argument()
        tokens += [command.reading("{"), *argument, command._replace(text="}", end=max(command.end, stream.end))]
    stream.spend(len(tokens), command)
    stream.put_back(tokens)
