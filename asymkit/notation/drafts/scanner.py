"""Going through a draft and its inputs once, and acting on each command that gives it structure."""

from collections.abc import Callable
from posixpath import join

from asymkit import limits
from asymkit.errors import InputError
from asymkit.notation.drafts.definitions import Definer
from asymkit.notation.drafts.displays import ENVIRONMENTS, Display
from asymkit.notation.drafts.expansion import Expander
from asymkit.notation.drafts.inputs import Files, Inputs
from asymkit.notation.drafts.labels import Labels
from asymkit.notation.drafts.stream import DraftError, Stream
from asymkit.notation.drafts.tokens import PARAGRAPH, Source, Token, tokenise

_MOST_FAULTS = 3
"""Of those outside equations, that are kept to be told. The first is usually the cause of the others."""


class Scanner:
    """The state of the reading, and what has been found."""

    def __init__(self, files: Files | None) -> None:
        self.expander = Expander()
        self.labels = Labels()
        self.left_out: list[str] = []
        """A sentence for each file that was not read."""
        self.faults: list[str] = []
        """A sentence for each fault outside any equation, which may have hidden a label."""

        self._inputs = Inputs(files)
        self._definer = Definer(self.expander)
        self._hidden: set[str] = set()
        r"""The environments that \excludecomment hides."""
        self._in_preamble = False
        self._in_inline_mathematics = False
        self._document_depth = 0
        r"""That of the file with the first \begin{document}. Any deeper one is that of a subfile."""
        self._live_depth = limits.DRAFT_DEPTH
        """The open files that are deeper than this have come to their end."""

    def read(self, source: Source) -> None:
        """Go through one file."""
        stream = Stream(tokenise(source), self.expander.budget)
        with self._inputs.opened(source):
            depth = self._inputs.depth
            while depth <= self._live_depth and (token := stream.take()):
                try:
                    self._follow(token, stream)
                except DraftError:
                    raise
                except InputError as fault:
                    self._note(str(fault), token)
        if self._live_depth:
            self._live_depth = limits.DRAFT_DEPTH
        if depth == 1:
            self.labels.abandon_display()

    def _note(self, fault: str, token: Token) -> None:
        if self.labels.display:
            self.labels.display.spoil(fault)
        elif len(self.faults) < _MOST_FAULTS:
            self.faults.append(f"{token.place}: {fault}.")

    def _follow(self, token: Token, stream: Stream) -> None:
        display = self.labels.display
        if token.is_command and (
            self._definer.follow(token, stream) or self.expander.expand(token, stream, display is not None)
        ):
            return
        if token.text in _ACTIONS:
            _ACTIONS[token.text](self, token, stream)
        elif display:
            display.add(token)

    # Groups and environments.

    def brace(self, token: Token, _: Stream) -> None:
        self._group(opens=token.text in ("{", r"\begingroup"))
        if self.labels.display and not token.is_command:
            self.labels.display.add(token)

    def _group(self, opens: bool) -> None:
        # Braces round a definition in the preamble are those of an argument, as of \AtBeginDocument.
        if self._in_preamble:
            return
        if opens:
            self.expander.macros.begin_group()
        else:
            self.expander.macros.end_group()

    def begin(self, token: Token, stream: Stream) -> None:
        name = stream.word()
        if name == "document":
            self._in_preamble = False
            self._document_depth = self._document_depth or self._inputs.depth
        elif name in self._hidden:
            _skip_to(r"\end", name, stream)
        else:
            self._group(opens=True)
            self._begin_environment(name, token, stream)

    def _begin_environment(self, name: str, token: Token, stream: Stream) -> None:
        if name.removesuffix("*") in ENVIRONMENTS:
            self._begin_display(name, token)
        elif name == "subequations":
            self.labels.begin_subequations()
        else:
            self._other_edge(token.reading(rf"\begin{{{name}}}"), stream)

    def end(self, token: Token, stream: Stream) -> None:
        name = stream.word()
        if name == "document":
            is_subfile = 0 < self._document_depth < self._inputs.depth
            self._live_depth = self._inputs.depth - 1 if is_subfile else 0
            return
        # The group ends only after the closing code of an environment of the author's.
        stream.put_back([token.reading(r"\endgroup")])
        if name.removesuffix("*") in ENVIRONMENTS:
            self.labels.end_display()
        elif name == "subequations":
            self.labels.end_subequations()
        else:
            self._other_edge(token._replace(text=rf"\end{{{name}}}", end=max(token.end, stream.end)), stream)

    def _other_edge(self, edge: Token, stream: Stream) -> None:
        if macro := self.expander.macro(edge.text):
            macro.expand(edge, stream)
        elif self.labels.display:
            self.labels.display.add(edge)

    def hide(self, _: Token, stream: Stream) -> None:
        self._hidden.add(stream.word())

    # Displays and labels.

    def _begin_display(self, name: str, token: Token) -> None:
        self._in_inline_mathematics = False
        self.labels.begin_display(Display(name, token, self.expander.macros.time))

    def open_display(self, token: Token, _: Stream) -> None:
        r"""\[, or \align for \begin{align}, as it is written inside another environment."""
        self._begin_display(token.text if token.text == r"\[" else token.text[1:], token)

    def close_display(self, *_: object) -> None:
        self.labels.end_display()

    def dollar(self, token: Token, stream: Stream) -> None:
        display = self.labels.display
        is_double = not self._in_inline_mathematics and stream.peek() == "$"
        if is_double and display is None:
            self._begin_display("$$", stream.single())
        elif is_double and display and display.name == "$$":
            stream.single()
            self.labels.end_display()
        else:
            self._in_inline_mathematics = not self._in_inline_mathematics
            if display:
                display.add(token)

    def paragraph(self, *_: object) -> None:
        self._in_inline_mathematics = False
        if self.labels.display and self.labels.display.name in (r"\[", "$$"):
            self.labels.abandon_display()

    def step(self, _: Token, stream: Stream) -> None:
        self.labels.step(stream.word())

    def label(self, token: Token, stream: Stream) -> None:
        stream.optional()
        self.labels.add(self._name(stream), token)

    # Other files.

    def document_class(self, _: Token, stream: Stream) -> None:
        if self._document_depth:
            _skip_to(r"\begin", "document", stream)  # A subfile takes the preamble of the main file.
        else:
            self._in_preamble = True

    def input(self, token: Token, stream: Stream) -> None:
        folder = self._name(stream) if token.text in (r"\import", r"\subimport") else ""
        self._read_other(self._inputs.text, join(folder, self._name(stream).strip('"')), token)

    def packages(self, token: Token, stream: Stream) -> None:
        stream.optional()
        for name in self._name(stream).split(","):
            self._read_other(self._inputs.package, name.strip(), token)

    def _read_other(self, find: Callable[[str], Source | None], name: str, token: Token) -> None:
        try:
            source = find(name)
        except DraftError:
            raise
        except InputError as refusal:
            self.left_out.append(f"{token.place}: {token.text} was not followed: {refusal}.")
            if self.labels.display:
                raise
            return
        if source:
            self.read(source)

    def end_input(self, *_: object) -> None:
        if not self.expander.conditionals.is_in_doubt:
            self._live_depth = self._inputs.depth - 1

    def _name(self, stream: Stream) -> str:
        """That of a label or a file. Without braces it runs to the next space."""
        stream.skip_spaces()
        if stream.peek() == "{":
            tokens = self.expander.expanded(stream.argument())
        else:
            tokens = []
            while len(text := stream.peek()) == 1 and not text.isspace() and text != "}":
                tokens.append(stream.single())
        return " ".join("".join(token.text for token in tokens).split())


def _skip_to(edge: str, environment: str, stream: Stream) -> None:
    while token := stream.take():
        if token.text == edge and stream.word() == environment:
            return


_ACTIONS: dict[str, Callable[[Scanner, Token, Stream], None]] = {
    **dict.fromkeys(("{", "}", r"\begingroup", r"\endgroup"), Scanner.brace),
    r"\begin": Scanner.begin,
    r"\end": Scanner.end,
    r"\excludecomment": Scanner.hide,
    **dict.fromkeys((r"\[", *(f"\\{name}" for name in ENVIRONMENTS)), Scanner.open_display),
    **dict.fromkeys((r"\]", *(rf"\end{name}" for name in ENVIRONMENTS)), Scanner.close_display),
    "$": Scanner.dollar,
    PARAGRAPH: Scanner.paragraph,
    r"\refstepcounter": Scanner.step,
    r"\label": Scanner.label,
    r"\documentclass": Scanner.document_class,
    **dict.fromkeys((r"\input", r"\include", r"\subfile", r"\import", r"\subimport"), Scanner.input),
    **dict.fromkeys((r"\usepackage", r"\RequirePackage"), Scanner.packages),
    r"\endinput": Scanner.end_input,
}
