"""Markdown with LaTeX for its mathematics, which is how Jupyter shows a report."""

from collections.abc import Sequence
from textwrap import indent

from asymkit.notation.writing.latex.equations import equation_lines
from asymkit.notation.writing.latex.prose import prose
from asymkit.notation.writing.text import columns
from asymkit.notation.writing.writer import Equation, Row, Writer

_ENTITIES = {ord(character): f"&#{ord(character)};" for character in "*_[]<>`$\\&#"}
"""The characters that Markdown or HTML would act on, as references that are only shown."""


class MarkdownWriter(Writer):
    """A report for the output of a notebook's cell."""

    def sentence(self, sentence: str) -> str:
        return prose(sentence, self.spellings, _escaped)

    def table(self, header: Row, rows: Sequence[Row]) -> str:
        # Four spaces make a block of code, whose columns stay aligned.
        return indent(columns(header, rows), "    ")

    def equation(self, equation: Equation) -> str:
        lines = r" \\ ".join(equation_lines(equation))
        return r"$$\begin{aligned}" + lines + r"\end{aligned}$$"

    def step(self, title: str, blocks: Sequence[str]) -> str:
        return "\n\n".join([f"### {_escaped(title)}", *blocks])

    def document(self, heading: str, steps: Sequence[str]) -> str:
        """The steps alone, with no heading."""
        return "\n\n".join(steps)


def _escaped(words: str) -> str:
    return words.translate(_ENTITIES)
