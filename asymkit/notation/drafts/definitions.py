"""The commands by which an author defines a macro."""

import re
from collections.abc import Callable, Sequence

from asymkit.errors import InputError
from asymkit.notation.drafts.expansion import Expander
from asymkit.notation.drafts.macros import Macro, Parameter
from asymkit.notation.drafts.stream import Stream
from asymkit.notation.drafts.tokens import Token, written

_DIGITS = tuple("123456789")

_LONGEST_DELIMITER = 20
"""In tokens. Real ones have one or two, and each step of the search for one compares it whole."""

_UNDEFINED = (r"\relax", r"\undefined", r"\@undefined")

_SIMPLE_ARGUMENT = re.compile(r"\+?(?:m|O\{(?P<default>[^{}\\]*)\})\s*")
r"""In \NewDocumentCommand: one that is required, or optional with a default."""

_SIMPLE_ARGUMENTS = re.compile(f"(?:{_SIMPLE_ARGUMENT.pattern}){{0,9}}")


class Definer:
    """Reads definitions into the macros of an `Expander`."""

    def __init__(self, expander: Expander) -> None:
        self._expander = expander
        self._macros = expander.macros
        self._is_global = False

    def follow(self, command: Token, stream: Stream) -> bool:
        """Read the definition that `command` starts. False if it starts none."""
        if command.text == r"\global":
            stream.skip_spaces()
            self._is_global = stream.peek() in _READERS
            return True
        if command.text not in _READERS:
            return False
        self._is_global |= command.text in (r"\gdef", r"\xdef")
        try:
            _READERS[command.text](self, command, stream)
        finally:
            self._is_global = False
        return True

    def _define(self, name: str, macro: Macro | None) -> None:
        old = self._macros.get(name)
        if old and macro and self._expander.conditionals.is_in_doubt and old.spelled != macro.spelled:
            macro = Macro(is_in_doubt=True)
        self._macros.define(name, macro, is_global=self._is_global)

    def new_command(self, command: Token, stream: Stream) -> None:
        r"""\newcommand{\name}[count][default]{body}, and its kin."""
        stream.takes("*")
        name = _name(stream)
        parameters = _counted_parameters(stream)
        macro = Macro(_body(stream.argument(), len(parameters)), parameters)
        if not (command.text == r"\providecommand" and self._macros.get(name)):
            self._define(name, macro)

    def new_environment(self, _: Token, stream: Stream) -> None:
        r"""\newenvironment{name}[count][default]{opening}{closing}."""
        stream.takes("*")
        name = stream.word()
        parameters = _counted_parameters(stream)
        self._define(rf"\begin{{{name}}}", Macro(_body(stream.argument(), len(parameters)), parameters))
        self._define(rf"\end{{{name}}}", Macro(_body(stream.argument(), 0)))

    def document_command(self, command: Token, stream: Stream) -> None:
        r"""\NewDocumentCommand{\name}{O{default} m}{body}. With other kinds of argument, it is not followed."""
        name = _name(stream)
        kinds = written(stream.argument()).strip()
        body = stream.argument()
        if not _SIMPLE_ARGUMENTS.fullmatch(kinds):
            self._define(name, Macro(is_opaque=True))
            return
        defaults = [found["default"] for found in _SIMPLE_ARGUMENT.finditer(kinds)]
        parameters = [Parameter(None if text is None else list(map(command.reading, text))) for text in defaults]
        self._define(name, Macro(_body(body, len(parameters)), parameters))

    def primitive(self, command: Token, stream: Stream) -> None:
        r"""\def\name#1,#2{body}. The body of \edef is expanded at once."""
        name = _name(stream)
        stream.skip_spaces()
        # What stands before the first parameter, and after each.
        between: list[list[str]] = [[]]
        while stream.peek() != "{":
            text = stream.single().text
            if text == "#" and stream.peek() in _DIGITS:
                stream.single()
                between.append([])
            elif not text.isspace():
                between[-1].append(text)
            if len(between[-1]) > _LONGEST_DELIMITER or len(between) > len(_DIGITS) + 1:
                raise InputError(f"the definition of {name} has no body")
        prefix, *delimiters = between
        tokens = stream.argument()
        if command.text in (r"\edef", r"\xdef"):
            tokens = self._expander.expanded(tokens)
        parameters = [Parameter(delimiter=delimiter) for delimiter in delimiters]
        self._define(name, Macro(_body(tokens, len(parameters)), parameters, prefix))

    def let(self, command: Token, stream: Stream) -> None:
        r"""\let\name=\other, which keeps what \other means now."""
        name = _name(stream)
        stream.takes("=")
        stream.skip_spaces()
        other = stream.single() if command.text == r"\let" else command.reading(_name(stream))
        if self._expander.conditionals.copy(name, other.text):
            return
        original = Macro([other._replace(is_original=True)])
        self._define(name, None if other.text in _UNDEFINED else self._macros.get(other.text) or original)

    def operator(self, command: Token, stream: Stream) -> None:
        r"""\DeclareMathOperator{\name}{letters}."""
        stream.takes("*")
        name = _name(stream)
        head = map(command.reading, (r"\operatorname", "{"))
        self._define(name, Macro(_body([*head, *stream.argument(), command.reading("}")], 0)))

    def paired_delimiter(self, command: Token, stream: Stream) -> None:
        r"""\DeclarePairedDelimiter{\name}{left}{right}. A call may give a star or a size, which are for the eye."""
        name = _name(stream)
        left = _body([command.reading(r"\left"), *stream.argument()], 0)
        right = _body([command.reading(r"\right"), *stream.argument()], 0)
        self._define(name, Macro([*left, 1, *right], [Parameter(default=()), Parameter()], may_be_starred=True))

    def switch(self, _: Token, stream: Stream) -> None:
        r"""\newif\ifname."""
        self._expander.conditionals.declare(_name(stream))


def _name(stream: Stream) -> str:
    """The command that is being defined."""
    tokens = [token for token in stream.argument() if not token.text.isspace()]
    if len(tokens) != 1 or not tokens[0].is_command:
        raise InputError("a definition does not start with the name of a command")
    return tokens[0].text


def _counted_parameters(stream: Stream) -> list[Parameter]:
    """[count][default], in which the default is that of the first."""
    count = written(stream.optional() or ()).strip() or "0"
    if count not in ("0", *_DIGITS):
        raise InputError("a macro must have from 0 to 9 arguments")
    parameters = [Parameter()] * int(count)
    if parameters and (default := stream.optional()) is not None:
        parameters[0] = Parameter(_characters(default))
    return parameters


def _characters(tokens: Sequence[Token]) -> list[Token]:
    return [character for token in tokens for character in token.characters()]


def _body(tokens: Sequence[Token], count: int) -> list[Token | int]:
    """With an index for each of #1 to #count, and # for ##, which belongs to a definition inside this one."""
    body: list[Token | int] = []
    after_hash = False
    for token in _characters(tokens):
        if after_hash and token.text in _DIGITS[:count]:
            body[-1] = int(token.text) - 1
        elif not (after_hash and token.text == "#"):
            body.append(token)
        after_hash = token.text == "#" and not after_hash
    return body


_READERS: dict[str, Callable[[Definer, Token, Stream], None]] = {
    **dict.fromkeys(
        (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand", r"\newrobustcmd"),
        Definer.new_command,
    ),
    **dict.fromkeys((r"\newenvironment", r"\renewenvironment"), Definer.new_environment),
    **dict.fromkeys(
        (r"\NewDocumentCommand", r"\RenewDocumentCommand", r"\DeclareDocumentCommand"), Definer.document_command
    ),
    **dict.fromkeys((r"\def", r"\gdef", r"\edef", r"\xdef"), Definer.primitive),
    **dict.fromkeys((r"\let", r"\LetLtxMacro", r"\NewCommandCopy"), Definer.let),
    r"\DeclareMathOperator": Definer.operator,
    r"\DeclarePairedDelimiter": Definer.paired_delimiter,
    r"\newif": Definer.switch,
}

DEFINING = frozenset(_READERS)
"""The commands that start a definition."""
