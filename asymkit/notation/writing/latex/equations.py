"""Equations as the rows of a display, each short enough for the page."""

from collections.abc import Sequence

import sympy as sp

from asymkit.notation.writing.arranging.sides import arranged_sides
from asymkit.notation.writing.latex.formulas import Printer
from asymkit.notation.writing.latex.lines import rows
from asymkit.notation.writing.layout import Layout
from asymkit.notation.writing.writer import Equation, Spellings
from asymkit.results import Frozen

PAGE = 325
"""The width of a row, in points of 10pt type. The article class gives at least this at 10pt, 11pt and 12pt."""


def equation_lines(equation: Equation, width: float = PAGE) -> list[str]:
    """The rows of an aligned environment, with the terms gathered as an author would print them."""
    return display(arranged_sides(equation), equation.variable, equation.spellings, equation.unknowns, width)


def display(
    sides: Sequence[sp.Expr],
    variable: sp.Symbol | None = None,
    spellings: Spellings = Frozen(),  # noqa: B008
    unknowns: Sequence[sp.Expr] = (),
    width: float = PAGE,
) -> list[str]:
    r"""The rows of an aligned environment for one expression, or for the equality of several, as they stand.

    >>> x = sp.Symbol("x")
    >>> display([sp.Abs(x) / 2, sp.sqrt(x + 1)])
    ['\\frac{\\lvert x \\rvert}{2} = \\sqrt{x + 1}']
    """
    printer = Printer(Layout(unknowns), variable, spellings, width)
    return rows([printer.expression(side) for side in sides], width)
