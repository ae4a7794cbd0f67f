"""A derivation as a report: steps that hold sentences, equations and tables.

This says what a report holds. How it looks in each format is in the package `writing`.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from asymkit.notation.formats import report_file
from asymkit.notation.statements import Statement
from asymkit.notation.writing import python
from asymkit.notation.writing.codes import mathematica, matlab
from asymkit.notation.writing.codes.infix import Section
from asymkit.notation.writing.latex.document import LatexWriter
from asymkit.notation.writing.markdown import MarkdownWriter
from asymkit.notation.writing.text import TextWriter, columns
from asymkit.notation.writing.writer import Spellings, Writer
from asymkit.results import Frozen, plain
from asymkit.storage.destinations import whole_file


@dataclass(frozen=True)
class Table:
    """Rows of text under a header.

    Attributes
    ----------
    header
        The name of each column.
    rows
        The cells of each row, one for each column.
    """

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    def text(self) -> str:
        """The table in aligned columns."""
        return columns(self.header, self.rows)

    def latex(self) -> str:
        """The table as a ``tabular``, or as a list if it is too wide for the page."""
        return LatexWriter().table(self.header, self.rows)

    def _repr_markdown_(self) -> str:
        return MarkdownWriter().table(self.header, self.rows)


@dataclass(frozen=True, repr=False)
class Step:
    """A part of a derivation or an analysis. ``step[name]`` is its equation of that name.

    Attributes
    ----------
    name
        Its key in the `steps` of the result.
    title
        The heading that it is printed under.
    items
        Its sentences, equations and tables, in the order of reading.
    values
        Exact numbers that belong to the step, by name.
    spellings
        The LaTeX for names in its sentences and tables that the general rules do not spell.

    Examples
    --------
    >>> import asymkit
    >>> step = asymkit.derive("singulant").steps["singulant"]
    >>> step.title
    'The singulant'
    >>> list(step.statements)
    ['singulant', 'singulant_solution']
    >>> step["singulant"]
    chi' = a*i*F0^2*q0
    """

    name: str
    title: str
    items: tuple[str | Statement | Table, ...]
    values: Mapping[str, Any] = field(default_factory=Frozen)
    spellings: Spellings = field(default_factory=Frozen)

    @property
    def statements(self) -> Mapping[str, Statement]:
        """Its equations, by name."""
        return Frozen({item.name: item for item in self.items if isinstance(item, Statement)})

    def __getitem__(self, name: str) -> Statement:
        return self.statements[name]

    def text(self) -> str:
        """The step as plain text.

        Returns
        -------
        str
            The title, and then the items, with the name of each equation in square brackets.
        """
        return self._written(TextWriter)

    def latex(self) -> str:
        """The step as LaTeX.

        Returns
        -------
        str
            An unnumbered section, for a document that loads amsmath.
        """
        return self._written(LatexWriter)

    def to_dict(self) -> dict[str, Any]:
        """The step as ``--json`` prints it.

        Returns
        -------
        dict
            The ``title``, the sentences as ``notes``, the ``equations`` as text and LaTeX, and each of `values`.
        """
        notes = [item for item in self.items if isinstance(item, str)]
        equations = {}
        for name, statement in self.statements.items():
            equations[name] = {"text": statement.text(), "latex": statement.latex()}
        return {"title": self.title, "notes": notes, "equations": equations, **plain(self.values)}

    def spelled(self, spellings: Spellings) -> "Step":
        r"""The same step, with more names that have a spelling of their own, in its sentences and its equations.

        Parameters
        ----------
        spellings
            The LaTeX for each name, which is written out as it is. It replaces any that the name had.
            In a sentence, a name that is listed here is never taken for an English word.

        Returns
        -------
        Step
            A copy that differs only in its LaTeX.

        Examples
        --------
        >>> step = Step("flow", "Flow", ("Let Re grow.",))
        >>> print(step.spelled({"Re": r"\mathit{Re}"}).latex())
        \section*{Flow}
        Let ${\mathit{Re}}$ grow.
        """
        items = [item.spelled(spellings) if isinstance(item, Statement) else item for item in self.items]
        return replace(self, items=tuple(items), spellings=Frozen({**self.spellings, **spellings}))

    def _written(self, style: type[Writer]) -> str:
        """The step in the format that `style` writes."""
        writer = style(self.spellings)
        blocks = []
        for item in self.items:
            if isinstance(item, Statement):
                blocks.append(writer.equation(item))
            elif isinstance(item, Table):
                blocks.append(writer.table(item.header, item.rows))
            else:
                blocks.append(writer.sentence(item))
        return writer.step(self.title, blocks)

    def _repr_markdown_(self) -> str:
        return self._written(MarkdownWriter)

    __repr__ = text


class Report:
    r"""A result that has steps, such as those of `derive` and `analyse`. It can be written out and shown in Jupyter.

    A subclass supplies `_steps` and `_heading`.

    Examples
    --------
    >>> import asymkit
    >>> report = asymkit.derive("singulant")
    >>> report.text().splitlines()[0]
    'Parasitic capillary ripples: the order-2 model'
    >>> print(report.latex().splitlines()[0])
    \documentclass{article}
    >>> "chi = sp.Function('chi')" in report.python()
    True
    """

    def _steps(self) -> Sequence[Step]:
        raise NotImplementedError

    def _heading(self) -> str:
        raise NotImplementedError

    def text(self) -> str:
        """The report as plain text.

        Returns
        -------
        str
            A heading and every step. Each equation can be pasted into a claims file.
        """
        return self._written(TextWriter)

    def latex(self) -> str:
        """The report as LaTeX.

        Returns
        -------
        str
            A whole document, which needs only amsmath and eucal.
        """
        return self._written(LatexWriter)

    def python(self) -> str:
        """The report's equations as Python.

        Returns
        -------
        str
            The source of a module whose dictionary `equations` holds each equation by name, as a SymPy object.
        """
        statements = statements_of(self._steps())
        equations = {name: statement.sympy() for name, statement in statements.items()}
        return python.module(equations, self._heading())

    def mathematica(self) -> str:
        """The report's equations in the Wolfram Language.

        Returns
        -------
        str
            A file for ``Get``, whose association `equations` holds each equation by name.
        """
        return mathematica.package(self._sections(), self._heading())

    def matlab(self) -> str:
        """The report's equations for MATLAB or Octave.

        Returns
        -------
        str
            A script whose struct `equations` holds the two sides of each equation as function handles.
        """
        return matlab.script(self._sections(), self._heading())

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> Path:
        """Write the report to a file, whole or not at all.

        Parameters
        ----------
        path
            The file. Its suffix chooses the format: .txt, .tex, .py, .wl or .wls for Mathematica, .m for MATLAB.
        format
            One of text, latex, python, mathematica and matlab, whatever the suffix.

        Returns
        -------
        Path
            The file that was written.

        Raises
        ------
        InputError
            If the format is unknown, or the file cannot be written.
        """
        target, format = report_file(path, format)
        contents = getattr(self, format)().rstrip("\n") + "\n"
        with whole_file(target) as scratch:
            scratch.write_text(contents, encoding="utf-8")
        return target

    def _sections(self) -> list[Section]:
        return [(step.title, list(step.statements.values())) for step in self._steps()]

    def _repr_markdown_(self) -> str:
        return self._written(MarkdownWriter)

    def _written(self, style: type[Writer]) -> str:
        """The report in the format that `style` writes."""
        steps = [step._written(style) for step in self._steps()]
        return style().document(self._heading(), steps)


def statements_of(steps: Iterable[Step]) -> dict[str, Statement]:
    """Every equation of the steps, by name."""
    statements: dict[str, Statement] = {}
    for step in steps:
        statements.update(step.statements)
    return statements
