"""A derived equation with its name, which can be written in any notation, or handed to SymPy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from asymkit.algebra.expansion import Definitions, multiplied_out
from asymkit.notation.writing.codes import mathematica, matlab
from asymkit.notation.writing.latex.document import unnumbered
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.markdown import MarkdownWriter
from asymkit.notation.writing.standard import standard
from asymkit.notation.writing.text import equation_text
from asymkit.notation.writing.writer import Spellings
from asymkit.results import Frozen


@dataclass(frozen=True, repr=False)
class Statement:
    r"""One equation, left = right. Indexing a derivation or an analysis by a name gives one.

    Attributes
    ----------
    name
        What a report and a claims file call it.
    left, right
        The two sides. A function and each of its derivatives is a symbol of its own, such as ``q0'``.
    variable
        What a prime differentiates by, or None if nothing is differentiated.
    unknowns
        What the equation is for; if there are none, it is for its left side. Terms are arranged around them.
        A claim that differs by a factor holding one of them is a different equation.
    given
        Relations that a claim about it may use or leave unused.
    spellings
        The LaTeX for names that the general rules do not spell.

    Examples
    --------
    >>> import asymkit
    >>> singulant = asymkit.derive("singulant")["singulant"]
    >>> singulant.text()
    "chi' = a*i*F0^2*q0"
    >>> print(singulant.latex())
    % singulant
    \begin{align*}
      \chi' = a \mathrm{i} F_{0}^{2} q_{0}
    \end{align*}
    >>> singulant.sympy()
    Eq(Derivative(chi(f), f), I*F0**2*a*q0(f))
    """

    name: str
    left: sp.Expr
    right: sp.Expr
    variable: sp.Symbol | None = None
    unknowns: tuple[sp.Expr, ...] = ()
    given: Mapping[sp.Expr, sp.Expr] = field(default_factory=Frozen)
    spellings: Spellings = field(default_factory=Frozen)

    def __post_init__(self) -> None:
        # A side may be given as a Python number, which this product turns into SymPy's.
        object.__setattr__(self, "left", sp.S.One * self.left)
        object.__setattr__(self, "right", sp.S.One * self.right)

    @property
    def expression(self) -> sp.Expr:
        """Left less right."""
        return self.left - self.right

    def text(self) -> str:
        """The equation as plain text.

        Returns
        -------
        str
            One line, in the notation of a claims file.
        """
        return equation_text(self)

    def latex(self) -> str:
        """The equation as LaTeX.

        Returns
        -------
        str
            An ``align*`` environment whose lines fit the page, after a comment with the name. It needs amsmath.
        """
        return unnumbered(self)

    def mathematica(self) -> str:
        """The equation in the Wolfram Language.

        Returns
        -------
        str
            One line, such as ``chi'[f] == a*I*F0^2*q0[f]``. Integrals and sums are inactive.
        """
        return mathematica.equation_code(self)

    def matlab(self) -> str:
        """The equation for MATLAB or Octave.

        Returns
        -------
        str
            Statements that make its two sides function handles, as in the script of a whole report.
        """
        return matlab.equation_code(self)

    def sympy(self) -> sp.Eq:
        """The equation in SymPy's own functions, derivatives, integrals and sums.

        Returns
        -------
        sympy.Eq
            Unevaluated. ``q0'`` becomes the derivative of q0(x), and ``q[n]`` becomes q(n, x), where x is `variable`.
        """
        left = standard(self.left, self.variable)
        right = standard(self.right, self.variable)
        return sp.Eq(left, right, evaluate=False)

    def spelled(self, spellings: Spellings) -> "Statement":
        """The same equation, with more names that have a spelling of their own.

        Parameters
        ----------
        spellings
            The LaTeX for each name, which is written out as it is. It replaces any that the name had.

        Returns
        -------
        Statement
            A copy that differs only in its LaTeX.
        """
        return replace(self, spellings=Frozen({**self.spellings, **spellings}))

    def _repr_latex_(self) -> str:
        return MarkdownWriter().equation(self)

    _repr_markdown_ = _repr_latex_
    __repr__ = text


def balanced(name: str, expression: sp.Expr, unknowns: Sequence[sp.Expr], variable: sp.Symbol | None) -> Statement:
    """The linear equation `expression` = 0, with the terms in its unknowns on the left and the rest on the right."""
    terms = sp.Add.make_args(multiplied_out(expression))
    known_terms = [term for term in terms if not term.has(*unknowns)]
    known = sp.Add(*known_terms)
    left = collected(sp.Add(*terms) - known, unknowns)
    return Statement(name, left, -known, variable, tuple(unknowns))


def defining(definitions: Definitions, variable: sp.Symbol | None) -> list[Statement]:
    """Named sub-expressions as statements."""
    return [Statement(symbol.name, symbol, value, variable) for symbol, value in definitions]
