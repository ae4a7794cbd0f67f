"""A report as a whole LaTeX document."""

import re
from collections.abc import Sequence

from asymkit.notation.writing.latex.equations import equation_lines
from asymkit.notation.writing.latex.prose import escaped, prose
from asymkit.notation.writing.text import columns
from asymkit.notation.writing.writer import Equation, Row, Writer

_PREAMBLE = (
    r"\documentclass{article}",
    r"\usepackage{amsmath}",
    r"\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}\setlength{\parindent}{0cm}",
    r"\setlength{\textheight}{22cm}\setlength{\topmargin}{-1cm}",
    r"\allowdisplaybreaks\raggedright",
)

_WIDEST_TABLE = 95
"""About as many characters of small type as fit across the page."""

_RUN_OF_DIGITS = re.compile("[0-9]{10}")
"""A long number in a list may be broken after each of these."""


class LatexWriter(Writer):
    """A report for print."""

    def sentence(self, sentence: str) -> str:
        return prose(sentence, self.spellings)

    def table(self, header: Row, rows: Sequence[Row]) -> str:
        """A table too wide for the page becomes a list."""
        lines = columns(header, rows).splitlines()
        if max(map(len, lines)) > _WIDEST_TABLE:
            return _itemised(header, rows)
        alignment = "l" * len(header)
        return "\n".join(
            [
                rf"\begin{{center}}\small\begin{{tabular}}{{{alignment}}}",
                self._row(header) + r" \hline",
                *map(self._row, rows),
                r"\end{tabular}\end{center}",
            ]
        )

    def _row(self, cells: Row) -> str:
        # The empty group keeps a leading [ or * from being read as an option of the \\ before it.
        return "{}" + " & ".join(map(self.sentence, cells)) + r" \\"

    def equation(self, equation: Equation) -> str:
        lines = " \\\\\n".join(equation_lines(equation))
        return "\n".join([f"% {equation.name}", r"\begin{align*}", lines, r"\end{align*}"])

    def step(self, title: str, blocks: Sequence[str]) -> str:
        section = rf"\section*{{{self.sentence(title)}}}"
        return "\n".join([section, *blocks])

    def document(self, heading: str, steps: Sequence[str]) -> str:
        title = rf"{{\Large {escaped(heading)}\par}}"
        lines = [*_PREAMBLE, r"\begin{document}", title, *steps, r"\end{document}"]
        return "\n".join(lines) + "\n"


def _itemised(header: Row, rows: Sequence[Row]) -> str:
    """A table as a list with an item for each row, in which long numbers may break."""
    lines = [r"\begin{itemize}"]
    for row in rows:
        cells = [f"{name}: {cell}" for name, cell in zip(header, row, strict=True)]
        entry = escaped("; ".join(cells))
        breakable = _RUN_OF_DIGITS.sub(r"\g<0>\\allowbreak{}", entry)
        lines.append(r"\item {}" + breakable)
    lines.append(r"\end{itemize}")
    return "\n".join(lines)
