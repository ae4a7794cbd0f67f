"""Derived equations with their names, gathered in steps and written as text, LaTeX or Python."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import sympy as sp

from asymkit.algebra.expansion import Definitions, multiplied_out
from asymkit.notation.writing import latex, python
from asymkit.notation.writing.layout import Layout, collected
from asymkit.notation.writing.text import text
from asymkit.results import Frozen


@dataclass(frozen=True, repr=False)
class Statement:
    """One equation, left = right."""

    name: str
    left: sp.Expr
    right: sp.Expr
    variable: sp.Symbol | None = None
    """What a prime differentiates by."""
    unknowns: tuple[sp.Expr, ...] = ()
    """A factor that holds one of these changes the equation. By default it is the left side."""
    given: Mapping[sp.Expr, sp.Expr] = field(default_factory=Frozen)
    """Relations that a claim about it may use or leave unused."""

    def __post_init__(self) -> None:
        for side in ("left", "right"):
            object.__setattr__(self, side, sp.S.One * getattr(self, side))

    @property
    def expression(self) -> sp.Expr:
        """Left less right."""
        return self.left - self.right

    def text(self) -> str:
        """In the notation of a claims file."""
        return f"{text(self.left, self.unknowns)} = {text(self.right, self.unknowns)}"

    def latex(self) -> str:
        """An ``align*`` environment."""
        return f"% {self.name}\n\\begin{{align*}}\n" + " \\\\\n".join(self._lines()) + "\n\\end{align*}"

    def sympy(self) -> sp.Eq:
        """With SymPy's own functions, derivatives, integrals and sums."""
        return sp.Eq(*(python.standard(side, self.variable) for side in (self.left, self.right)), evaluate=False)

    def _lines(self) -> list[str]:
        return latex.equation_lines(self.left, self.right, self.variable, Layout(self.unknowns))

    def _repr_latex_(self) -> str:
        return "$$\\begin{aligned}" + " \\\\ ".join(self._lines()) + "\\end{aligned}$$"

    _repr_markdown_ = _repr_latex_
    __repr__ = text


def balanced(name: str, expression: sp.Expr, unknowns: Sequence[sp.Expr], variable: sp.Symbol | None) -> Statement:
    """A linear equation, with the terms in its unknowns on the left and the rest on the right."""
    parts = sp.Add.make_args(multiplied_out(expression))
    known = sp.Add(*(part for part in parts if not part.has(*unknowns)))
    return Statement(name, collected(sp.Add(*parts) - known, unknowns), -known, variable, tuple(unknowns))


def defining(definitions: Definitions, variable: sp.Symbol | None) -> list[Statement]:
    """Named sub-expressions as statements."""
    return [Statement(name.name, name, value, variable) for name, value in definitions]
