"""A derivation as a report: steps that hold sentences, equations and tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from textwrap import fill, indent
from typing import Any

from asymkit.notation.statements import Statement
from asymkit.notation.writing import latex, python
from asymkit.notation.writing.text import wrapped
from asymkit.results import Frozen, plain


@dataclass(frozen=True)
class Table:
    """Rows of text under a header."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    def text(self) -> str:
        widths = [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (self.header, *self.rows))

    def latex(self) -> str:
        """A table too wide for the page becomes a list, in which long numbers may break."""
        if max(map(len, self.text().splitlines())) > 95:
            cells = ((f"{name}: {cell}" for name, cell in zip(self.header, row, strict=True)) for row in self.rows)
            entries = (re.sub(r"([0-9]{10})", r"\1\\allowbreak{}", latex.escaped("; ".join(row))) for row in cells)
            return "\n".join([r"\begin{itemize}", *(rf"\item {{}}{entry}" for entry in entries), r"\end{itemize}"])
        head, *body = ("{}" + " & ".join(map(latex.prose, row)) + r" \\" for row in (self.header, *self.rows))
        start = rf"\begin{{center}}\small\begin{{tabular}}{{{'l' * len(self.header)}}}"
        return "\n".join([start, head + r" \hline", *body, r"\end{tabular}\end{center}"])

    def _repr_markdown_(self) -> str:
        return indent(self.text(), "    ")


@dataclass(frozen=True, repr=False)
class Step:
    """A part of a derivation: sentences and equations in the order of reading. ``step[name]`` is an equation."""

    name: str
    title: str
    items: tuple[str | Statement | Table, ...]
    values: Mapping[str, Any] = field(default_factory=Frozen)
    """Exact numbers that belong to the step."""

    @property
    def statements(self) -> Mapping[str, Statement]:
        return Frozen({item.name: item for item in self.items if isinstance(item, Statement)})

    def __getitem__(self, name: str) -> Statement:
        return self.statements[name]

    def text(self) -> str:
        blocks = [f"{self.title}\n{'-' * len(self.title)}"]
        for item in self.items:
            if isinstance(item, str):
                blocks.append(fill(item, 100, break_long_words=False, break_on_hyphens=False))
            elif isinstance(item, Table):
                blocks.append(indent(item.text(), "  "))
            else:
                line = f"[{item.name}]  {item.text()}"
                blocks.append(
                    indent(
                        line if len(line) < 100 else f"[{item.name}]\n{indent(wrapped(item.text(), 96), '  ')}", "  "
                    )
                )
        return "\n".join(blocks)

    def latex(self) -> str:
        blocks = (latex.prose(item) if isinstance(item, str) else item.latex() for item in self.items)
        return "\n".join([rf"\section*{{{latex.prose(self.title)}}}", *blocks])

    def to_dict(self) -> dict[str, Any]:
        equations = {name: {"text": s.text(), "latex": s.latex()} for name, s in self.statements.items()}
        notes = [item for item in self.items if isinstance(item, str)]
        return {"title": self.title, "notes": notes, "equations": equations, **plain(self.values)}

    def _repr_markdown_(self) -> str:
        def words(sentence: str) -> str:
            return "".join(f"&#{ord(c)};" if c in "*_[]<>`$\\&#" else c for c in sentence)

        blocks = (latex.prose(item, words) if isinstance(item, str) else item._repr_markdown_() for item in self.items)
        return "\n\n".join([f"### {words(self.title)}", *blocks])

    __repr__ = text


class Report:
    """Mixed into a result that has steps, so that it can be written out and shown in Jupyter."""

    def _steps(self) -> Sequence[Step]:
        raise NotImplementedError

    def _heading(self) -> str:
        raise NotImplementedError

    def text(self) -> str:
        """For reading; each equation can be pasted into a claims file."""
        return "\n\n".join([self._heading(), *(step.text() for step in self._steps())])

    def latex(self) -> str:
        """A whole document."""
        preamble = [
            r"\documentclass{article}",
            r"\usepackage{amsmath}",
            r"\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}\setlength{\parindent}{0cm}",
            r"\setlength{\textheight}{22cm}\setlength{\topmargin}{-1cm}",
            r"\allowdisplaybreaks\raggedright",
            r"\begin{document}",
            rf"{{\Large {latex.escaped(self._heading())}\par}}",
        ]
        return "\n".join([*preamble, *(step.latex() for step in self._steps()), r"\end{document}", ""])

    def python(self) -> str:
        """A module whose dictionary `equations` holds every equation as a SymPy object."""
        return python.module({name: s.sympy() for name, s in statements_of(self._steps()).items()}, self._heading())

    def _repr_markdown_(self) -> str:
        return "\n\n".join(step._repr_markdown_() for step in self._steps())


def statements_of(steps: Iterable[Step]) -> dict[str, Statement]:
    """Every equation of the steps, by name."""
    return {name: statement for step in steps for name, statement in step.statements.items()}
