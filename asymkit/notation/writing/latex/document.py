"""A report as a whole LaTeX document."""

import re
from collections.abc import Sequence
from textwrap import indent

from asymkit.notation.writing.latex.equations import equation_lines
from asymkit.notation.writing.latex.prose import escaped, prose
from asymkit.notation.writing.text import columns
from asymkit.notation.writing.writer import Equation, Row, Writer

_PREAMBLE = (
    r"\documentclass{article}",
    r"\usepackage{amsmath}",
    r"\usepackage[mathscr]{eucal}",
    r"\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}\setlength{\parindent}{0cm}",
    r"\setlength{\textheight}{22cm}\setlength{\topmargin}{-1cm}",
    r"\raggedright",
)

_SCRIPT_LETTERS = r"\providecommand{\mathscr}{\mathcal}"
"""Lets a part that is pasted into a paper compile with amsmath alone. It gives way to a package of script letters."""

_ROWS_KEPT_TOGETHER = 4
"""In an equation of more than twice as many rows, a page may end after each group of these."""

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
            return self._itemised(header, rows)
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

    def _itemised(self, header: Row, rows: Sequence[Row]) -> str:
        """A table as a list with an item for each row."""
        lines = [r"\begin{itemize}"]
        for row in rows:
            cells = [f"{self.sentence(name)}: {self._entry(cell)}" for name, cell in zip(header, row, strict=True)]
            lines.append(r"\item {}" + "; ".join(cells))
        lines.append(r"\end{itemize}")
        return "\n".join(lines)

    def _entry(self, cell: str) -> str:
        """A long one is left as text, in which its numbers may break."""
        if len(cell) <= _WIDEST_TABLE // 2:
            return self.sentence(cell)
        return _RUN_OF_DIGITS.sub(r"\g<0>\\allowbreak{}", escaped(cell))

    def equation(self, equation: Equation) -> str:
        """Numbered, and with the label eq:NAME."""
        rows = equation_lines(equation)
        environment = "equation" if len(rows) == 1 else "align"
        label = re.sub("[^A-Za-z0-9_]", "-", equation.name)
        body = _joined(rows, r" \notag") + rf" \label{{eq:{label}}}"
        return "\n".join([_comment(equation), rf"\begin{{{environment}}}", body, rf"\end{{{environment}}}"])

    def step(self, title: str, blocks: Sequence[str]) -> str:
        section = rf"\section*{{{self.sentence(title)}}}"
        return _self_contained("\n".join([section, *blocks]))

    def document(self, heading: str, steps: Sequence[str]) -> str:
        words = self.sentence(heading) if " = " in heading else escaped(heading)
        title = rf"{{\Large {words}\par}}"
        lines = [*_PREAMBLE, r"\begin{document}", title, *steps, r"\end{document}"]
        return "\n".join(lines) + "\n"


def unnumbered(equation: Equation) -> str:
    """One equation, to be pasted into any document that loads amsmath."""
    display = "\n".join([r"\begin{align*}", _joined(equation_lines(equation)), r"\end{align*}"])
    return f"{_comment(equation)}\n{_self_contained(display)}"


def _comment(equation: Equation) -> str:
    return f"% {equation.name}"


def _self_contained(code: str) -> str:
    return f"{_SCRIPT_LETTERS}\n{code}" if r"\mathscr" in code else code


def _joined(rows: Sequence[str], ending: str = "") -> str:
    """The rows, indented, with the `ending` after all but the last."""
    is_long = len(rows) > 2 * _ROWS_KEPT_TOGETHER
    lines = []
    for count, row in enumerate(rows[:-1], start=1):
        may_end_page = is_long and count % _ROWS_KEPT_TOGETHER == 0
        lines.append(row + ending + (r" \displaybreak[0] \\" if may_end_page else r" \\"))
    return indent("\n".join([*lines, rows[-1]]), "  ")
